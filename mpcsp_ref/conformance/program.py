"""A solver as a child process, which may hang, flood its pipes, or leave children of its own behind.

It runs in a process group of its own, and that whole group is ended once the case is over, however it ends. Each pipe
has a thread, so none can fill up and block another.
"""

import os
import signal
import subprocess
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from threading import Event, Thread
from time import monotonic
from typing import IO

from attrs import evolve, field, frozen

from mpcsp_ref.model.errors import InvalidInput
from mpcsp_ref.model.numbers import Exact

_LOG_BYTES = 2000
_GRACE = 1
"""Seconds for output that is still on its way when the program has exited."""


@frozen
class Reply:
    output: bytes
    code: int | None = 0
    """The exit code, negative for a signal. None: the program had to be ended."""
    log: bytes = b""
    """The end of its standard error."""


@frozen
class Program:
    command: tuple[str, ...]
    timeout: Exact
    max_bytes: int
    """Output is read until it is longer than this."""
    cancelled: Event = field(factory=Event)

    @contextmanager
    def session(self) -> Iterator["Program"]:
        """A copy for use in other threads. Leaving the block ends its children, which Ctrl-C does not reach."""
        copy = evolve(self, cancelled=Event())
        try:
            yield copy
        finally:
            copy.cancelled.set()

    def __call__(self, request: bytes) -> Reply:
        child, over, output, log = self._start(), Event(), bytearray(), bytearray()
        try:
            _beside(lambda: _feed(child.stdin, request))
            reader = _beside(lambda: self._read_output(child.stdout, output, over))
            logger = _beside(lambda: _read_log(child.stderr, log))
            _beside(lambda: _await_exit(child, over))
            deadline = monotonic() + self.timeout
            while not over.wait(0.05) and monotonic() < deadline and not self.cancelled.is_set():
                pass
            if (code := child.returncode) is not None:
                reader.join(_GRACE)
        finally:
            _end(child)
        reader.join(_GRACE)
        logger.join(_GRACE)
        return Reply(bytes(output), code, bytes(log))

    def _start(self) -> "subprocess.Popen[bytes]":
        pipe = subprocess.PIPE
        try:
            return subprocess.Popen(self.command, 0, stdin=pipe, stdout=pipe, stderr=pipe, start_new_session=True)
        except OSError as error:
            hint = "; give each word as an argument of its own" if " " in self.command[0] else ""
            raise InvalidInput(f"cannot start {self.command[0]!r}: {error.strerror}{hint}") from None

    def _read_output(self, pipe: IO[bytes] | None, output: bytearray, over: Event) -> None:
        assert pipe
        with pipe:
            while len(output) <= self.max_bytes and (chunk := pipe.read(1 << 16)):
                output += chunk
        if len(output) > self.max_bytes:
            over.set()


def _beside(job: Callable[[], None]) -> Thread:
    thread = Thread(target=job, daemon=True)
    thread.start()
    return thread


def _feed(pipe: IO[bytes] | None, request: bytes) -> None:
    assert pipe
    with suppress(OSError), pipe:  # A program need not read its request.
        while request:
            request = request[pipe.write(request) :]


def _read_log(pipe: IO[bytes] | None, log: bytearray) -> None:
    assert pipe
    with pipe:
        while chunk := pipe.read(1 << 16):
            log[:] = (log + chunk)[-_LOG_BYTES:]


def _await_exit(child: "subprocess.Popen[bytes]", over: Event) -> None:
    child.wait()
    over.set()


def _end(child: "subprocess.Popen[bytes]") -> None:
    if sys.platform == "win32":
        child.kill()
    else:
        with suppress(ProcessLookupError, PermissionError):  # Either says that nobody is left in the group.
            os.killpg(child.pid, signal.SIGKILL)
    child.wait()
