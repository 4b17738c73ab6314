"""Signals that end a run.

The solver has a process group of its own, so no signal that is meant for us reaches it. If we died of one, it would
live on. So each is turned into the exception of Ctrl-C, on whose way out the solver's processes are ended.
"""

import signal
from collections.abc import Iterator
from contextlib import contextmanager
from typing import NoReturn

_ENDING_SIGNALS = ("SIGINT", "SIGTERM", "SIGHUP", "SIGQUIT")
"""Ctrl-C, a CI server that cancels, a terminal that closes, and Ctrl-backslash. Windows has the first two alone."""


@contextmanager
def signals_as_interrupts() -> Iterator[None]:
    """Within the block, the first ending signal raises KeyboardInterrupt. Later ones cannot cut the clean-up short.

    A signal that is being ignored, as under `nohup`, stays ignored.
    """
    numbers = [getattr(signal, name) for name in _ENDING_SIGNALS if hasattr(signal, name)]
    heeded = [number for number in numbers if signal.getsignal(number) != signal.SIG_IGN]

    def interrupt(*_: object) -> NoReturn:
        for number in heeded:
            signal.signal(number, lambda *_: None)
        raise KeyboardInterrupt

    handlers_before = {number: signal.signal(number, interrupt) for number in heeded}
    try:
        yield
    finally:
        for number, handler in handlers_before.items():
            signal.signal(number, handler)
