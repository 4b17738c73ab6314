"""What a reader returns: an instance, and what its file says beyond the model."""

from attrs import frozen

from mpcsp_ref.model.instance import Instance
from mpcsp_ref.model.numbers import Exact


@frozen
class Document:
    instance: Instance
    values: tuple[Exact, ...] | None = None
    """What each item is worth to `price`, if the file says."""
    notes: tuple[str, ...] = ()
    """What was passed over or assumed, in words. The commands print these on standard error."""
    knapsack: bool = False
    """Whether the file asks for the best single pattern with the demand as a limit on copies, and not for a plan."""
