"""Worker processes that end with their study, however it ends.

A plain pool finishes its running calls after Ctrl-C, and outlives a parent that is killed. Here each worker watches
a pipe whose other end only the parent holds, and leaves as soon as that end closes.
"""

import os
import signal
from collections.abc import Callable, Iterator
from concurrent.futures import Executor, Future, ProcessPoolExecutor
from contextlib import contextmanager
from multiprocessing import get_context
from multiprocessing.connection import Connection, wait
from threading import Thread
from typing import Any


def cores() -> int:
    """Those that this process may use."""
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


class _Pool(ProcessPoolExecutor):
    """Its calls cannot be cancelled: they fail when the workers leave.

    Python 3.11 fails every queued call then, and prints a traceback if one of them was cancelled.
    """

    def submit(self, function: Callable[..., Any], /, *arguments: Any, **keywords: Any) -> Future[Any]:
        future = super().submit(function, *arguments, **keywords)
        future.cancel = lambda: False  # type: ignore[method-assign]
        return future


@contextmanager
def workers(jobs: int) -> Iterator[Executor]:
    context = get_context("spawn")  # A forked worker would hold the parent's end as well.
    theirs, ours = context.Pipe(duplex=False)
    with theirs, ours:
        executor = _Pool(jobs, context, initializer=_watch, initargs=(theirs,))
        try:
            yield executor
        except BaseException:
            executor.shutdown(wait=False)
            raise
        executor.shutdown()


def _watch(parent: Connection) -> None:
    def leave() -> None:
        wait([parent])
        os._exit(0)

    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C reaches every process; the parent answers for them all.
    Thread(target=leave, daemon=True).start()
