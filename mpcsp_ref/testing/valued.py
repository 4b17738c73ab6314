"""Strategies for pricing problems: an instance, a value for each item, and for a knapsack a limit on its copies.

On a small sheet, items of random sizes hardly ever gain from a fourth stage. So in some problems they are cut from the
first sheet in a spiral, each across the one before, and the larger are worth more for their area.
"""

from collections.abc import Iterable, Iterator
from fractions import Fraction
from itertools import cycle, islice
from typing import TypeAlias

from attrs import evolve
from hypothesis import strategies as st

from mpcsp_ref.conformance.support import FEATURES
from mpcsp_ref.model.instance import Instance
from mpcsp_ref.model.numbers import Exact, as_integers, quotient, simplest
from mpcsp_ref.testing.orders import instances

PricingProblem: TypeAlias = tuple[Instance, tuple[Exact, ...]]
KnapsackProblem: TypeAlias = tuple[Instance, tuple[Exact, ...], tuple[int, ...]]

_SHARES: st.SearchStrategy[Exact] = st.sampled_from(
    [1, 1, Fraction(9, 10), Fraction(8, 7), Fraction(4, 3), Fraction(2, 3), Fraction(1001, 1000), 2, 0, -1]
)
"""Values are mostly near the areas, as duals are: only then is the best pattern a mixed one."""
_COPIES = st.sampled_from([1, 2, 1, 3, 2, 4, 6, 0])
"""Mostly fewer than would fit, or the limit would not matter."""


def pricing_problems(
    *,
    features: Iterable[str] = FEATURES,
    max_items: int = 6,
    max_sheets: int = 2,
    min_side: int = 2,
    max_side: int = 24,
) -> st.SearchStrategy[PricingProblem]:
    """Pairs of an instance and a value for each item. Some values are fractions, zero or negative."""
    sizes = {"max_items": max_items, "max_sheets": max_sheets, "min_side": min_side, "max_side": max_side}
    return _problems(instances(features=features, max_periods=1, **sizes), min_side, max_items)


def knapsack_problems(
    *,
    features: Iterable[str] = FEATURES,
    max_items: int = 6,
    max_sheets: int = 2,
    min_side: int = 2,
    max_side: int = 16,
) -> st.SearchStrategy[KnapsackProblem]:
    """Pricing problems with a third part: the most copies of each item, which may be 0."""
    sizes = {"max_items": max_items, "max_sheets": max_sheets, "min_side": min_side, "max_side": max_side}
    return _with_copies(pricing_problems(features=features, **sizes))


@st.composite
def _with_copies(draw: st.DrawFn, problems: st.SearchStrategy[PricingProblem]) -> KnapsackProblem:
    instance, values = draw(problems)
    return instance, values, tuple(draw(_COPIES) for _ in values)


@st.composite
def _problems(draw: st.DrawFn, orders: st.SearchStrategy[Instance], min_side: int, max_items: int) -> PricingProblem:
    instance = draw(orders)
    if not draw(st.booleans()):
        return instance, tuple(simplest(item.area * draw(_SHARES)) for item in instance.items)
    sizes = list(islice(_spiral(instance, draw(st.sampled_from([0, 1])), min_side), max_items))
    models = zip(sizes, cycle(instance.items))
    items = [evolve(item, name=f"item{i}", length=x, width=y) for i, ((x, y), item) in enumerate(models)]
    instance = evolve(instance, items=items or instance.items)
    whole = instance.sheets[0].area
    return instance, tuple(quotient(item.area * (whole + item.area), whole) for item in instance.items)


def _spiral(instance: Instance, axis: int, min_side: int) -> Iterator[tuple[Exact, Exact]]:
    """Sizes that each take just over half of what is left, and so fit there only once."""
    sheet, cutting = instance.sheets[0], instance.cutting
    (*room, kerf), scale = as_integers([sheet.length - 2 * cutting.trim, sheet.width - 2 * cutting.trim, cutting.kerf])
    while min(room) >= min_side:
        size = list(room)
        size[axis] = max(room[axis] // 2 + 1, min_side)
        yield quotient(size[0], scale), quotient(size[1], scale)
        room[axis] -= size[axis] + kerf
        axis = 1 - axis
