"""A strategy for instances.

Random sizes and amounts are mostly dull: nothing fits, or sheets abound. So items are sized by the sheets, and supply
by the demand, which puts most instances near the border of feasibility. Every choice shrinks towards the paper's model
with small numbers.
"""

from collections.abc import Iterable, Sequence
from fractions import Fraction
from math import ceil
from typing import Any, TypeVar

from attrs import evolve, frozen
from hypothesis import strategies as st

from mpcsp_ref.conformance.support import FEATURES
from mpcsp_ref.model import fields as f
from mpcsp_ref.model.errors import InvalidInput
from mpcsp_ref.model.instance import Costs, Cutting, Instance, Item, Sheet
from mpcsp_ref.model.numbers import Exact
from mpcsp_ref.testing.relations import resized

T = TypeVar("T")

_UNITS = st.sampled_from([Fraction(1, 10), Fraction(1, 4)])
_WASTE_RATES = st.sampled_from([1, 1, 1, 2, Fraction(1, 2), 0])
_HOLDING_RATES = st.sampled_from([0, 1, Fraction(1, 10), Fraction(1, 100), 0, 3])
_PRICES = st.sampled_from([0, 1, 2, 5, 20, Fraction(1, 2)])


@frozen
class _Scope:
    features: frozenset[str]
    max_items: int
    max_sheets: int
    max_periods: int
    min_side: int
    max_side: int
    max_demand: int


def instances(
    *,
    features: Iterable[str] = FEATURES,
    max_items: int = 4,
    max_sheets: int = 2,
    max_periods: int = 3,
    min_side: int = 2,
    max_side: int = 12,
    max_demand: int = 6,
) -> st.SearchStrategy[Instance]:
    """Small instances, feasible and not. With `features=()` they keep to the paper's model.

    Sides are whole numbers from `min_side` to `max_side`, in a unit that is 1 unless "decimals" is a feature.
    """
    known = f.listed(f.one_of(*FEATURES))(features if isinstance(features, str) else list(features), "features")
    sizes = {"max_items": max_items, "max_sheets": max_sheets, "max_periods": max_periods, "min_side": min_side}
    sizes |= {"max_side": max_side, "max_demand": max_demand}
    scope = _Scope(frozenset(known), **{name: f.count(f.size(size, name), name) for name, size in sizes.items()})
    if scope.min_side > scope.max_side:
        raise InvalidInput(f"min_side is {min_side}, which is above max_side, {max_side}")
    return _instances(scope)


@frozen
class _Drawer:
    """Draws the parts of one instance."""

    draw: st.DrawFn
    scope: _Scope
    periods: int

    def instance(self) -> Instance:
        cutting, scope = self.cutting(), self.scope
        sides = _between(max(scope.min_side, scope.max_side // 2), scope.max_side)
        sizes = [(self.draw(sides), self.draw(sides)) for _ in range(self.draw(_up_to(scope.max_sheets)))]
        rooms = st.sampled_from([[side - 2 * int(cutting.trim) for side in size] for size in sizes])
        items = [self.item(f"item{i}", self.draw(rooms)) for i in range(self.draw(_up_to(scope.max_items)))]
        needs, sheets = self.needs(items, cutting.kerf), []
        for k, (length, width) in enumerate(sizes):
            supply = tuple(self.draw(_supplies(need / (length * width * len(sizes)))) for need in needs)
            sheets.append(self.sheet(f"sheet{k}", length, width, supply))
        costs = Costs(self.draw(_WASTE_RATES), self.draw(_HOLDING_RATES), self.draw(_HOLDING_RATES))
        instance = Instance(sheets, items, costs, cutting, surplus=not self.has("no-surplus"))
        return resized(instance, self.maybe("decimals", _UNITS, Fraction(1)))

    def cutting(self) -> Cutting:
        kerf, trim = self.maybe("kerf", st.sampled_from([1, 1, 2]), 0), self.maybe("trim", st.sampled_from([0, 1]), 0)
        return evolve(self.maybe("stages", _stage_rules(), Cutting()), kerf=kerf, trim=trim)

    def item(self, name: str, room: Sequence[int]) -> Item:
        length, width = (self.draw(_item_sides(self.scope, side)) for side in room)
        demand = [self.draw(_between(0, self.scope.max_demand)) for _ in range(self.periods)]
        return Item(name, length, width, demand, self.has("rotation"), **self.stocking())

    def needs(self, items: Sequence[Item], kerf: Exact) -> list[Fraction]:
        """The area that each period's supply is measured by: that of its demand, but in a drought none."""
        areas = [
            sum((item.length + kerf) * (item.width + kerf) * item.demand[t] for item in items)
            for t in range(self.periods)
        ]
        drought = self.draw(st.sampled_from([self.periods] * 2 * self.periods + [*range(1, self.periods)]))
        return [Fraction(area if t < drought else 0) for t, area in enumerate(areas)]

    def sheet(self, name: str, length: int, width: int, supply: tuple[int, ...]) -> Sheet:
        arriving = self.maybe("unlimited", st.sampled_from([supply, None]), supply)
        return Sheet(name, length, width, arriving, self.maybe("costs", self.per_period(_PRICES), 0), **self.stocking())

    def stocking(self) -> dict[str, Any]:
        cost, cap = self.per_period(_PRICES), self.per_period(st.integers(0, 3))
        return {"holding_cost": self.maybe("costs", cost, None), "max_stock": self.maybe("caps", cap, None)}

    def per_period(self, strategy: st.SearchStrategy[Any]) -> st.SearchStrategy[Any]:
        return strategy | st.tuples(*[strategy] * self.periods)

    def maybe(self, feature: str, strategy: st.SearchStrategy[T], plain: T) -> T:
        return self.draw(strategy) if self.has(feature) else plain

    def has(self, feature: str) -> bool:
        return feature in self.scope.features and self.draw(st.booleans())


@st.composite
def _instances(draw: st.DrawFn, scope: _Scope) -> Instance:
    return _Drawer(draw, scope, draw(_up_to(scope.max_periods))).instance()


def _between(low: int, high: int) -> st.SearchStrategy[int]:
    """Evenly, where `integers` would favour the ends."""
    return st.sampled_from(range(low, high + 1))


def _up_to(most: int) -> st.SearchStrategy[int]:
    """From 1, which is the dull case and so the rarest."""
    return st.sampled_from([1, *range(2, most + 1), *range(2, most + 1)])


def _stage_rules() -> st.SearchStrategy[Cutting]:
    stages, first_cuts = st.sampled_from([2, 2, 3, 3, 4]), st.sampled_from(["any", "x", "y"])
    return st.builds(Cutting, stages=stages, first_cut=first_cuts, exact=st.booleans())


def _item_sides(scope: _Scope, room: int) -> st.SearchStrategy[int]:
    """Most fit twice or more, some once, and a few not at all."""
    small, fitting = (list(range(scope.min_side, most + 1)) for most in (room // 2, room))
    return st.sampled_from([*small * 6, *fitting * 3, min(max(room + 1, scope.min_side), scope.max_side)])


def _supplies(need: Fraction) -> st.SearchStrategy[int]:
    """Mostly a few times the sheets that would be needed if there were no waste."""
    factors: list[Exact] = [2, 3, Fraction(3, 2), 2, 4, 1, Fraction(5, 4), 1]
    return st.sampled_from([*(ceil(need * factor) for factor in factors), ceil(need) + 2, 0])
