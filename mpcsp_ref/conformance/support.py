"""What a solver has declared that it takes. It is sent nothing else."""

from collections.abc import Iterator
from fractions import Fraction

from attrs import astuple, frozen, has

from mpcsp_ref.conformance.protocol import TASKS, Request
from mpcsp_ref.model.instance import POLICIES, Item, Sheet
from mpcsp_ref.model.numbers import Exact

FEATURES = ("rotation", "kerf", "trim", "stages", "decimals", "unlimited", "costs", "caps", "no-surplus")
"""All that a request may have beyond the paper's model in whole numbers."""


@frozen
class Support:
    features: frozenset[str] = frozenset(FEATURES)
    tasks: frozenset[str] = frozenset(TASKS)
    policies: frozenset[str] = frozenset(POLICIES)

    def covers(self, request: Request) -> bool:
        asked = request.task in self.tasks and (request.task == "price" or request.policy in self.policies)
        return asked and self.features.issuperset(features_of(request))


def features_of(request: Request) -> list[str]:
    instance, cutting = request.instance, request.instance.cutting
    stocked: tuple[Item | Sheet, ...] = (*instance.items, *instance.sheets)
    present = {
        "rotation": any(item.rotate for item in instance.items),
        "kerf": cutting.kerf != 0,
        "trim": cutting.trim != 0,
        "stages": cutting.stages is not None,
        "decimals": any(number.denominator != 1 for number in numbers_in(request)),
        "unlimited": any(sheet.supply is None for sheet in instance.sheets),
        "costs": any(s.cut_cost != 0 for s in instance.sheets) or any(it.holding_cost is not None for it in stocked),
        "caps": any(it.max_stock is not None for it in stocked),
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
