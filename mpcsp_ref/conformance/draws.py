"""Seeded random cases, small enough for brute force.

Random sizes and amounts are mostly dull: nothing fits, or sheets abound. So items are sized by the sheets and supply by
the demand, which puts most instances near the border of feasibility. Each case has a generator of its own, and asks it
only for `random()`, whose sequence Python keeps from version to version.
"""

from collections.abc import Sequence
from fractions import Fraction
from random import Random
from typing import Any, TypeVar

from attrs import evolve, frozen

from mpcsp_ref.conformance.cases import Case
from mpcsp_ref.conformance.protocol import Request, Task
from mpcsp_ref.conformance.support import FEATURES, Support
from mpcsp_ref.model.instance import POLICIES, Costs, Cutting, Instance, Item, Sheet
from mpcsp_ref.model.numbers import Exact

T = TypeVar("T")

_TASKS: tuple[Task, ...] = ("lp", "lp", "lp", "integer", "price")
_POLICIES = ("multi-period", "multi-period", *POLICIES)
_OF_GEOMETRY = ("rotation", "kerf", "trim", "stages", "decimals")
_PRICES = (0, 1, 2, 5, 20)


@frozen
class _Dice:
    random: Random
    features: frozenset[str] = frozenset()

    def pick(self, choices: Sequence[T]) -> T:
        return choices[int(self.random.random() * len(choices))]

    def between(self, low: int, high: int) -> int:
        return self.pick(range(low, max(low, high) + 1))

    def given(self, feature: str, choices: Sequence[T], plain: T) -> T:
        return self.pick(choices) if feature in self.features else plain

    def unit(self, *choices: Exact) -> Exact:
        return self.given("decimals", choices, 1)

    def per_period(self, choices: Sequence[int], periods: int) -> list[Any]:
        """Choices for a field that may be one number or a list."""
        return [self.pick(choices), [self.pick(choices) for _ in range(periods)]]


def random_case(seed: int, number: int, support: Support) -> Case:
    dice = _Dice(Random(f"{seed}/{number}"))
    task = dice.pick([task for task in _TASKS if task in support.tasks])
    share = dice.pick([0, 0.2, 0.3, 0.6])
    drawn = [it for it in (_OF_GEOMETRY if task == "price" else FEATURES) if dice.random.random() < share]
    dice = evolve(dice, features=support.features.intersection(drawn))
    instance = _instance(dice, task)
    if task == "price":
        request = Request(instance, task, values=[_value(dice, item) for item in instance.items])
    else:
        request = Request(instance, task, dice.pick([policy for policy in _POLICIES if policy in support.policies]))
    return Case(f"random-{seed}-{number}", request)


def _instance(dice: _Dice, task: Task) -> Instance:
    longest, most_items = {"lp": (16, 4), "integer": (10, 3), "price": (20, 6)}[task]
    periods, cutting = 1 if task == "price" else dice.pick([1, 2, 2, 3, 3]), _cutting(dice)
    sides = range(longest // 2 + 2 * int(cutting.trim), longest + 1)
    sizes = [(dice.pick(sides), dice.pick(sides)) for _ in range(dice.pick([1, 1, 2]))]
    count = dice.between(most_items // 2, most_items)
    items = [_item(dice, "abcdef"[i], dice.pick(sizes), int(cutting.trim), periods) for i in range(count)]
    sheets = [_sheet(dice, "ST"[k], size, _needs(items, cutting, size, len(sizes))) for k, size in enumerate(sizes)]
    costs = Costs() if task == "price" else _costs(dice)
    instance = Instance(sheets, items, costs, cutting, surplus="no-surplus" not in dice.features)
    return _in_units_of(instance, dice.unit(Fraction(1, 10), Fraction(3, 10), Fraction(1, 4)))


def _cutting(dice: _Dice) -> Cutting:
    rule = Cutting(stages=dice.pick([2, 2, 3]), first_cut=dice.pick(["x", "y", "any"]), exact=dice.pick([False, True]))
    rule = dice.given("stages", [rule], Cutting())
    return evolve(rule, kerf=dice.given("kerf", [1, 1, 2], 0), trim=dice.given("trim", [1], 0))


def _item(dice: _Dice, name: str, sheet: tuple[int, int], trim: int, periods: int) -> Item:
    """Most sides fit twice or more."""
    rooms = [side - 2 * trim for side in sheet]
    length, width = (dice.between(max(2, room // 5), dice.pick([room // 2, room // 2, room])) for room in rooms)
    demand = [dice.pick([0, 1, 2, 3, 4, 5, 7]) for _ in range(periods)]
    return Item(name, length, width, demand, dice.given("rotation", [True, True, False], False), *_held(dice, periods))


def _needs(items: Sequence[Item], cutting: Cutting, size: tuple[int, int], types: int) -> list[Fraction]:
    """For each period, this type's share of the sheets that the demand would take if there were no waste."""
    room = (size[0] - 2 * cutting.trim + cutting.kerf) * (size[1] - 2 * cutting.trim + cutting.kerf) * types
    taken = [[(it.length + cutting.kerf) * (it.width + cutting.kerf) * n for n in it.demand] for it in items]
    return [Fraction(sum(areas), room) for areas in zip(*taken, strict=True)]


def _sheet(dice: _Dice, name: str, size: tuple[int, int], needs: Sequence[Fraction]) -> Sheet:
    supply = [round(need * Fraction(dice.pick([4, 5, 6, 7, 8, 12]), 4)) + dice.pick([0, 0, 1]) for need in needs]
    cut_cost = dice.given("costs", dice.per_period(_PRICES, len(needs)), 0)
    return Sheet(name, *size, dice.given("unlimited", [None, None, supply], supply), cut_cost, *_held(dice, len(needs)))


def _held(dice: _Dice, periods: int) -> tuple[Any, Any]:
    """A holding cost and a cap."""
    cost = dice.given("costs", [None, *dice.per_period(_PRICES, periods)], None)
    return cost, dice.given("caps", [None, *dice.per_period(range(4), periods)], None)


def _costs(dice: _Dice) -> Costs:
    """Holding is mostly cheaper than waste, or nothing would be cut early."""
    waste, unit = dice.pick([1, 2, 5, 10]), dice.unit(1, Fraction(1, 10), Fraction(1, 3))
    return Costs(waste * unit, dice.pick([0, 1, 1, 3]) * unit, dice.pick([0, 0, 1]) * unit)


def _value(dice: _Dice, item: Item) -> Exact:
    """Mostly near a multiple of the area, as duals are: only then is the best pattern a mixed one."""
    return item.area * dice.pick([7, 8, 9, 10, 10, 11, 12, 13, 0, -5]) * dice.unit(Fraction(1, 7))


def _in_units_of(instance: Instance, unit: Exact) -> Instance:
    cutting = instance.cutting
    return evolve(
        instance,
        sheets=[evolve(it, length=it.length * unit, width=it.width * unit) for it in instance.sheets],
        items=[evolve(it, length=it.length * unit, width=it.width * unit) for it in instance.items],
        cutting=evolve(cutting, kerf=cutting.kerf * unit, trim=cutting.trim * unit),
    )
