"""What a solver has declared that it takes. It is sent nothing else."""

from collections.abc import Iterator
from fractions import Fraction

from attrs import astuple, frozen, has

from mpcsp_ref.conformance.packers.profile import counts_sheets
from mpcsp_ref.conformance.protocol import PRICING_TASKS, Request
from mpcsp_ref.model.instance import POLICIES, Item, Sheet
from mpcsp_ref.model.numbers import Exact

FEATURES = ("rotation", "kerf", "trim", "stages", "decimals", "unlimited", "costs", "caps", "no-surplus")
"""All that a request may have beyond the paper's model in whole numbers."""
DEFAULT_TASKS = ("lp", "integer", "price")
"""`knapsack` is sent only to a solver that asks for it."""
_OF_EVERY_PACKING = ("unlimited", "costs", "no-surplus")


@frozen
class Support:
    features: frozenset[str] = frozenset(FEATURES)
    tasks: frozenset[str] = frozenset(DEFAULT_TASKS)
    policies: frozenset[str] = frozenset(POLICIES)
    packer: bool = False
    """Whether it takes the packer profile alone. That settles the task and the policy."""

    def covers(self, request: Request) -> bool:
        if self.packer:
            return self._covers_as_packer(request)
        asked = request.task in self.tasks and (request.task in PRICING_TASKS or request.policy in self.policies)
        return asked and self.features.issuperset(features_of(request))

    def _covers_as_packer(self, request: Request) -> bool:
        """Most packers have one switch for rotation, so it is on for every item or for none."""
        is_packing = (request.task, request.policy) == ("integer", "multi-period") and counts_sheets(request.instance)
        turn_alike = all(item.rotate == ("rotation" in self.features) for item in request.instance.items)
        allowed = self.features.union(_OF_EVERY_PACKING) - {"decimals"}
        return is_packing and turn_alike and allowed.issuperset(features_of(request))


def features_of(request: Request) -> list[str]:
    instance, cutting = request.instance, request.instance.cutting
    stocked: tuple[Item | Sheet, ...] = (*instance.items, *instance.sheets)
    has_cut_costs = any(sheet.cut_cost != 0 for sheet in instance.sheets)
    present = {
        "rotation": any(item.rotate for item in instance.items),
        "kerf": cutting.kerf != 0,
        "trim": cutting.trim != 0,
        "stages": cutting.stages is not None,
        "decimals": any(number.denominator != 1 for number in numbers_in(request)),
        "unlimited": any(sheet.supply is None for sheet in instance.sheets),
        "costs": has_cut_costs or any(part.holding_cost is not None for part in stocked),
        "caps": any(part.max_stock is not None for part in stocked),
        "no-surplus": not instance.surplus,
    }
    return [feature for feature in FEATURES if present[feature]]


def numbers_in(data: object) -> Iterator[Exact]:
    """At any depth, with true and false as 1 and 0."""
    if isinstance(data, int | Fraction):
        yield data
    elif isinstance(data, tuple):
        for part in data:
            yield from numbers_in(part)
    elif has(type(data)):
        yield from numbers_in(astuple(data, recurse=False))  # type: ignore[arg-type]
