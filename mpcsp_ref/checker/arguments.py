"""Three arguments that no pattern pays: that none earns more than its sheet's hurdle.

A pattern earns the worth of its pieces, and for each quota that counts it, that quota's dual: a bonus.

area       Its pieces cover no more than the sheet. That stays true if short sides count as 0 and very long ones as the
           whole side, since beside a very long one there is room only for short ones (Fekete and Schepers).
unlimited  Even the best pattern with any number of copies does not pay (`recursion.py`). With quotas on strips: a strip
           is its broadest piece and a run of others, and a sheet is a run of strips.
limited    No pattern pays that keeps to the pieces which its period can use (`blocks.py`).
"""

from collections.abc import Mapping, Sequence
from functools import cache
from typing import TypeAlias

from attrs import frozen

from mpcsp_ref.checker.blocks import some_block_pays
from mpcsp_ref.checker.recursion import best_values
from mpcsp_ref.checker.sizes import Size, Sizes
from mpcsp_ref.model.instance import Instance
from mpcsp_ref.model.numbers import Exact, quotient
from mpcsp_ref.model.proof import Argument, Leaf, SheetsHolding, Strips
from mpcsp_ref.model.steps import Step, Steps

Bonuses: TypeAlias = Sequence[tuple[Strips | SheetsHolding, int]]
PRICED_BY: Mapping[type, Argument] = {Strips: "unlimited", SheetsHolding: "limited"}
"""The one argument that heeds the bonuses of each kind of quota."""


@frozen
class Prices:
    """One period's."""

    worth: Sequence[Exact]
    """For each item. None is negative."""
    hurdles: Sequence[Exact]
    """For each sheet type."""
    bonuses: Bonuses


def paying_sheet(
    instance: Instance, sizes: Sizes, leaf: Leaf, prices: Prices, most: Sequence[int]
) -> Steps[int | None]:
    """The first sheet type for which the leaf's argument fails, if any. `most` has the usable pieces of each item."""
    names = [item.name for item in instance.items]
    unlimited = (yield from best_values(sizes, prices.worth)) if leaf.argument == "unlimited" else []
    for k, (sheet, hurdle) in enumerate(zip(sizes.sheets, prices.hurdles, strict=True)):
        bonuses = [(quota, dual) for quota, dual in prices.bonuses if quota.sheet == instance.sheets[k].name]
        if leaf.argument == "area":
            pays = _by_area(sizes, sheet, prices.worth, leaf.small) > hurdle
        elif leaf.argument == "limited":
            asked = [([q.pieces.get(n, 0) for n in names], dual) for q, dual in bonuses if isinstance(q, SheetsHolding)]
            pays = yield from some_block_pays(sizes, sheet, prices.worth, most, asked, hurdle)
        elif bonuses:
            on_strips = [(quota, dual) for quota, dual in bonuses if isinstance(quota, Strips)]
            earned = yield from _by_strips(sizes, sheet, dict(zip(names, prices.worth, strict=True)), on_strips)
            pays = earned > hurdle
        else:
            pays = unlimited[k] > hurdle
        if pays:
            return k
    return None


def _by_area(sizes: Sizes, sheet: Size, worth: Sequence[Exact], small: Sequence[Exact]) -> Exact:
    """The sheet full of what is worth most for its measure, and as many as could fit of all that measures nothing."""
    measures: dict[int, int] = {}
    for item, size in sizes.fitting(sheet):
        x, y = (_measured(size[axis], sheet[axis], small[axis] * sizes.scale) for axis in (0, 1))
        measures[item] = min(x * y, measures.get(item, x * y))
    free = sum(worth[item] * copies for item, copies in sizes.most_copies(sheet).items() if not measures[item])
    densities = [quotient(worth[item], measure) for item, measure in measures.items() if measure]
    return free + max(densities, default=0) * sheet[0] * sheet[1]


def _measured(side: int, whole: int, small: Exact) -> int:
    if 2 * side < whole and side < small:
        return 0
    return whole if 2 * side > whole and whole - side < small else side


def _by_strips(
    sizes: Sizes, sheet: Size, worth: Mapping[str, Exact], bonuses: Sequence[tuple[Strips, int]]
) -> Steps[Exact]:
    """The most that a two-stage pattern earns."""
    shapes, best = sizes.fitting(sheet), []
    work = 0

    @cache
    def run(axis: int, parts: tuple[tuple[int, Exact], ...]) -> Sequence[Exact]:
        """The line of these (length, value) side by side."""
        nonlocal work
        side = sizes.sides[axis]
        line, taken = side.knapsack(side.empty_line(), sorted((side.within(length), value) for length, value in parts))
        work += taken
        return line

    for axis in sizes.first_axes:
        along, strips = 1 - axis, []
        for leader, size in shapes:
            breadth = size[axis]
            true_breadth = quotient(breadth, sizes.scale) - sizes.cutting.kerf
            counting = [
                (q.item, dual) for q, dual in bonuses if q.first_cut == "xy"[axis] and q.breadth <= true_breadth
            ]
            earns = [value + sum(dual for item, dual in counting if item == name) for name, value in worth.items()]
            others = [(i, s) for i, s in shapes if s[axis] == breadth or (s[axis] < breadth and not sizes.flush)]
            line = run(along, tuple((s[along], earns[i]) for i, s in others))
            rest = line[sizes.sides[along].within(sheet[along] - size[along])]
            strips.append((breadth, earns[leader] + rest + sum(dual for item, dual in counting if item is None)))
        best.append(run(axis, tuple(strips))[sizes.sides[axis].within(sheet[axis])])
    yield Step(work)
    return max(best)
