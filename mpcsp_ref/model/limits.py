"""How large a job may be. The defaults lie above real order books, and refuse the absurd before memory grows."""

# Mypy cannot follow a converter that a call returns, and says so under this code.
# mypy: disable-error-code="misc"

from attrs import field, frozen

from mpcsp_ref.model import fields as f


@frozen(kw_only=True)
class Limits:
    """Each has a command-line flag of the same name: `max_states` is --max-states."""

    max_bytes: int = field(default=32_000_000, converter=f.checked(f.count))
    """The size of a file that is read, or of another solver's reply."""
    max_pieces: int = field(default=100_000, converter=f.checked(f.count))
    """The pieces of one item that fit on one sheet."""
    max_states: int = field(default=10_000_000, converter=f.checked(f.count))
    """The rectangles that the pattern search examines in one stage."""


DEFAULT_LIMITS = Limits()
