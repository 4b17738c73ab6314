"""A plan at once: period by period, fill a sheet first-fit, and cut it as often as its pieces are still due.

Of the sheet types that are in stock, the one that costs least for the area of its pieces is taken. If none that will do
is left, one is cut all the same. That is no plan yet, but `repacking.py` may make it one.

It can also complete a plan of the LP. Each period then starts with the whole sheets of that plan, as far as there are
sheets for them.

Why it ends. Each pattern at least halves what is still due of some item.
"""

from collections.abc import Sequence
from fractions import Fraction
from math import floor
from operator import mul

from mpcsp_ref.integer.job import Job
from mpcsp_ref.model.numbers import Exact
from mpcsp_ref.model.steps import Step, Steps
from mpcsp_ref.pricing.greedy import first_fits
from mpcsp_ref.relaxation.master import Column, Layout, layout_of
from mpcsp_ref.relaxation.plans import Batch


def first_batches(job: Job, relaxed: Sequence[tuple[Column, Exact | float]] = ()) -> Steps[list[Batch] | None]:
    """Sheets that yield all that is due, in time; or None if an item fits no sheet. `relaxed` is a plan of the LP."""
    ledger, batches = job.ledger, []
    whole_parts: list[list[tuple[Layout, int]]] = [[] for _ in ledger.periods]
    for column, uses in relaxed:
        whole_parts[column.period].append((column.layout, floor(uses)))
    cut, stock = [0] * len(ledger.sheets), [0] * len(ledger.items)  # A stock below zero is still due.

    def left(sheet: int, period: int) -> int | None:
        supplied = ledger.balances[ledger.sheet_row(sheet, period)].most
        return None if supplied is None else int(supplied) - cut[sheet]

    def take(layout: Layout, period: int, wanted: int) -> None:
        """As many as are wanted, or as are left if some are."""
        sheets = left(layout.sheet, period)
        uses = wanted if sheets is None or sheets <= 0 else min(wanted, sheets)
        batches.append((Column(layout, period), uses))
        cut[layout.sheet] += uses
        stock[:] = [held + uses * n for held, n in zip(stock, layout.counts, strict=True)]

    def in_stock(sheet: int, period: int) -> bool:
        sheets = left(sheet, period)
        return sheets is None or sheets > 0

    for t in ledger.periods:
        stock[:] = [held - int(ledger.balances[ledger.item_row(item, t)].due) for item, held in enumerate(stock)]
        for layout, uses in whole_parts[t]:
            if uses and in_stock(layout.sheet, t):
                take(layout, t, uses)
        while min(stock) < 0:
            due = [max(0, -held) for held in stock]
            best = _best_layout(job, t, due, [in_stock(sheet, t) for sheet in ledger.sheets])
            if best is None:
                return None
            take(best, t, min(wanted // n for wanted, n in zip(due, best.counts, strict=True) if n))
            yield Step(len(ledger.sheets) * (300 + 60 * len(job.geometry.shapes) + 30 * sum(best.counts)))
        caps = [ledger.balances[ledger.item_row(item, t)].most for item in ledger.items]
        stock[:] = [held if cap is None else min(held, int(cap)) for held, cap in zip(stock, caps, strict=True)]
    return list(batches)


def _best_layout(job: Job, period: int, due: Sequence[int], in_stock: Sequence[bool]) -> Layout | None:
    geometry, costs = job.geometry, job.ledger.sheet_costs[period]
    areas = geometry.piece_areas(len(due))

    def rank(layout: Layout) -> tuple[bool, Fraction, int]:
        covered = sum(map(mul, areas, layout.counts))
        return not in_stock[layout.sheet], Fraction(costs[layout.sheet], covered), -covered

    trees = [(k, tree) for k, sheet in enumerate(geometry.sheets) for tree in first_fits(geometry, sheet, due)]
    return min((layout_of(k, tree, len(due)) for k, tree in trees if tree), key=rank, default=None)
