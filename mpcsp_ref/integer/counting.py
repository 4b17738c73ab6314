"""Bounds that need no search for patterns: the pieces on a sheet cannot cover more than its area, kerf included.

Large pieces. Along one axis, choose a length `small` of at most half the sheet's side. Count a side that is shorter as
nothing, and one that leaves less than `small` of the sheet as all of it. Sides that fit in a row still do, since a
large one has only short ones beside it. So the pieces' areas, measured that way along both axes, still add up to no
more than the sheet's (Fekete and Schepers). With half the side along both, it says that two parts that are more than
half as long and half as wide never share a sheet.

On 10 x 10, three pieces of 6 x 6 cover 1.08 sheets by area, and 3 by that measure.

As a pricer, this offers stand-ins for patterns: a sheet that is all one item, however many pieces that makes. The LP
over those spreads the area over sheet types and periods, and branching on the sheets rounds it up in each period.
"""

from collections.abc import Sequence
from fractions import Fraction
from math import floor
from typing import TypeAlias, cast

from mpcsp_ref.integer.job import Job
from mpcsp_ref.model.numbers import Exact, quotient
from mpcsp_ref.model.steps import Step, Steps
from mpcsp_ref.pricing.geometry import Geometry, Size, X, Y
from mpcsp_ref.relaxation.master import Layout
from mpcsp_ref.relaxation.prices import Pricer, Prices, Quote, best_offers

Small: TypeAlias = tuple[Exact, Exact]
"""Along X and along Y. For each sheet it is cut down to half the side."""

TRIED = 24
"""The most lengths that are tried along each axis. More may find a better bound. No proved answer depends on it."""


def measures(geometry: Geometry, sheet: Size, small: Small) -> dict[int, int]:
    """For each item that fits the sheet, its area by that measure, in the orientation that has least."""
    found: dict[int, int] = {}
    for shape in geometry.shapes:
        if shape.fits(sheet):
            area = _counted(shape.size[X], sheet[X], small[X]) * _counted(shape.size[Y], sheet[Y], small[Y])
            found[shape.item] = min(area, found.get(shape.item, area))
    return found


def _counted(side: int, whole: int, small: Exact) -> int:
    if 2 * side < whole:
        return 0 if side < small else side
    return whole if 2 * side > whole and whole - side < small else side


def best_small(job: Job) -> Steps[Small]:
    """The lengths by which the order fills most of the largest sheets."""
    geometry, sheet = job.geometry, max(job.geometry.sheets, key=lambda size: size[X] * size[Y])
    ordered = [sum(balance.due for balance in job.ledger.item_balances(item)) for item in job.ledger.items]

    def worth_trying(axis: int) -> list[Exact]:
        """Just enough for some large side to count in full."""
        large = sorted({s.size[axis] for s in geometry.shapes if sheet[axis] < 2 * s.size[axis] < 2 * sheet[axis]})
        return [0, *(sheet[axis] - side + Fraction(1, 2) for side in large[:: 1 + len(large) // TRIED])]

    best: tuple[Exact, Small] = -1, (0, 0)
    for along_x in worth_trying(X):
        for along_y in worth_trying(Y):
            areas = measures(geometry, sheet, (floor(along_x + Fraction(1, 2)), floor(along_y + Fraction(1, 2))))
            total = sum([area * ordered[item] for item, area in areas.items()])
            best = max(best, (total, (along_x, along_y)), key=lambda pair: pair[0])
            yield Step(100 + 15 * len(geometry.shapes))
    return best[1]


def by_area(job: Job, small: Small) -> Pricer:
    """A piece that counts as nothing comes free with every sheet, as often as its true area allows."""
    layouts = []
    for k, sheet in enumerate(job.geometry.sheets):
        areas, copies = measures(job.geometry, sheet, small), job.geometry.most_copies(sheet, len(job.ledger.items))
        free: list[Exact] = [copies[item] if areas.get(item) == 0 else 0 for item in job.ledger.items]
        fillings = [
            [*free[:item], quotient(sheet[X] * sheet[Y], area), *free[item + 1 :]]
            for item, area in areas.items()
            if area
        ]
        # The LP takes any counts. They need to be whole only to be cut, which these never are.
        layouts += [Layout(k, cast("tuple[int, ...]", tuple(counts)), None) for counts in (free, *fillings)]

    def quote(periods: Sequence[Prices]) -> Steps[Quote]:
        offers, least = [], []
        for prices in periods:
            reduced = [(layout.sheet, prices.reduced_cost(layout)) for layout in layouts]
            least.append([floor(min(cost for sheet, cost in reduced if sheet == k)) for k in job.ledger.sheets])
            offers += best_offers(prices, layouts, len(layouts))
            yield Step(len(layouts) * (200 + 10 * len(prices.worth)))
        return Quote(offers, least)

    return quote
