"""The exceptions, each of which says whose fault it is. An infeasible instance is not one: it is an answer."""


class InvalidInput(ValueError):
    """The caller's fault. The message names the place and the cause."""


class LimitExceeded(InvalidInput):
    """Valid input that is larger than `Limits` allows."""


class InternalError(RuntimeError):
    """Our fault: an answer failed its own check, and is withheld."""
