"""Seeded random cases, small enough for brute force.

Random sizes and amounts are mostly dull: nothing fits, or sheets abound. So items are sized by the sheets and supply by
the demand, which puts most instances near the border of feasibility. Each case has a generator of its own, so
it does not depend on the cases before it.
"""

from collections.abc import Mapping, Sequence
from fractions import Fraction
from random import Random
from typing import Any, TypeVar

from attrs import evolve, frozen

from mpcsp_ref.conformance.cases import Case
from mpcsp_ref.conformance.dice import Dice, seeded
from mpcsp_ref.conformance.packers.draws import draw_packing
from mpcsp_ref.conformance.protocol import PRICING_TASKS, Request, Task
from mpcsp_ref.conformance.support import FEATURES, Support
from mpcsp_ref.model.instance import POLICIES, Costs, Cutting, Instance, Item, Sheet
from mpcsp_ref.model.numbers import Exact

T = TypeVar("T")

_TASKS: tuple[Task, ...] = ("lp", "lp", "lp", "integer", "price", "knapsack")
"""A task that is listed more often is drawn more often. So it is with every list of choices here."""
_SCALES: Mapping[Task, tuple[int, int]] = {"lp": (16, 4), "integer": (10, 3), "price": (20, 6), "knapsack": (16, 6)}
"""The longest side and the most items: large enough for mixed patterns, and small enough for any method."""
_POLICIES = ("multi-period", "multi-period", *POLICIES)
_OF_GEOMETRY = ("rotation", "kerf", "trim", "stages", "decimals")
_PRICES = (0, 1, 2, 5, 20)
_COPIES = (1, 1, 2, 2, 3, 4, 6, 0)


@frozen
class _Dice(Dice):
    features: frozenset[str]
    """Those that this case may have."""

    def given(self, feature: str, choices: Sequence[T], plain: T) -> T:
        return self.pick(choices) if feature in self.features else plain

    def unit(self, *choices: Exact) -> Exact:
        return self.given("decimals", choices, 1)

    def per_period(self, choices: Sequence[int], periods: int) -> list[Any]:
        """Choices for a field that may be one number or a list."""
        return [self.pick(choices), [self.pick(choices) for _ in range(periods)]]


def random_case(seed: int, number: int, support: Support) -> Case:
    random = Random(f"{seed}/{number}")
    if support.packer:
        instance, plan = draw_packing(seeded(random), support.features)
        return Case(f"packer-random-{seed}-{number}", Request(instance, "integer"), plan=plan)
    return Case(f"random-{seed}-{number}", _request(random, support))


def _request(random: Random, support: Support) -> Request:
    plain = seeded(random)
    task = plain.pick([task for task in _TASKS if task in support.tasks])
    share = plain.pick([0, 0.2, 0.3, 0.6])
    drawn = [feature for feature in (_OF_GEOMETRY if task in PRICING_TASKS else FEATURES) if random.random() < share]
    dice = _Dice(plain.index_below, support.features.intersection(drawn))
    instance = _instance(dice, task)
    if task not in PRICING_TASKS:
        return Request(instance, task, dice.pick([policy for policy in _POLICIES if policy in support.policies]))
    values = [_value(dice, item) for item in instance.items]
    copies = [dice.pick(_COPIES) for _ in instance.items] if task == "knapsack" else None
    return Request(instance, task, values=values, copies=copies)


def _instance(dice: _Dice, task: Task) -> Instance:
    longest, most_items = _SCALES[task]
    periods, cutting = 1 if task in PRICING_TASKS else dice.pick([1, 2, 2, 3, 3]), _cutting(dice)
    sides = range(longest // 2 + 2 * int(cutting.trim), longest + 1)
    sizes = [(dice.pick(sides), dice.pick(sides)) for _ in range(dice.pick([1, 1, 2]))]
    count = dice.between(most_items // 2, most_items)
    items = [_item(dice, "abcdef"[i], dice.pick(sizes), int(cutting.trim), periods) for i in range(count)]
    sheets = [_sheet(dice, "ST"[k], size, _needs(items, cutting, size, len(sizes))) for k, size in enumerate(sizes)]
    costs = Costs() if task in PRICING_TASKS else _costs(dice)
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
    taken = [[(item.length + cutting.kerf) * (item.width + cutting.kerf) * n for n in item.demand] for item in items]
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
        sheets=[evolve(sheet, length=sheet.length * unit, width=sheet.width * unit) for sheet in instance.sheets],
        items=[evolve(item, length=item.length * unit, width=item.width * unit) for item in instance.items],
        cutting=evolve(cutting, kerf=cutting.kerf * unit, trim=cutting.trim * unit),
    )
