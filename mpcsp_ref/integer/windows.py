"""Whole sheets over a long horizon, a few periods at a time. A dive through all of them at once would take too long.

As in the LP's rolling draft, a window holds the next few periods, with the rest behind them in coarse form. Its LP
keeps a reserve of sheets. Of its first periods we cut the whole sheets, and first fit finds room in the reserve for the
pieces that are then still due. The next window starts from the stocks that this leaves, and restores the reserve.

Say 10 sheets are in stock and 2 are the reserve. The LP cuts 5.6 one way and 2.4 another, so we cut 5 and 2. What the
0.6 and the 0.4 were to yield may take two sheets and not one, and 3 are left for it.

Why it ends. The window moves on, or tries again with a larger reserve, of which there are only a few. This is a
heuristic: it finds plans and proves nothing.
"""

from collections.abc import Sequence

from attrs import evolve, frozen

from mpcsp_ref.integer.first_plan import first_batches
from mpcsp_ref.integer.job import Job
from mpcsp_ref.integer.residual import Residual, reserves_of, solve_residual
from mpcsp_ref.model.numbers import Exact
from mpcsp_ref.model.steps import Step, Steps
from mpcsp_ref.relaxation.ledger import Ledger, window
from mpcsp_ref.relaxation.master import Column, Layout, Master
from mpcsp_ref.relaxation.plans import Batch, cut_by_row
from mpcsp_ref.relaxation.prices import Pricer
from mpcsp_ref.relaxation.relax import homogeneous_layouts
from mpcsp_ref.relaxation.rolling import KEPT, carried_over, in_sight

RESERVES = (2, 4, 8, 16, 32)
"""Sheets of each type, tried in turn. Fewer cost less, and fail more often. No proved answer depends on them."""


@frozen
class Settled:
    """The first periods of a window, in whole sheets."""

    batches: list[Batch]
    closing: list[Exact]
    """The levels that they leave."""
    master: Master
    """The window's, as a start for the next."""


def window_batches(job: Job, search: Pricer, ahead: Sequence[int]) -> Steps[list[Batch] | None]:
    """Sheets that yield all that is due, if any are found. A window sees the periods `ahead` of those that it keeps."""
    batches: list[Batch] = []
    layouts = homogeneous_layouts(job.geometry, len(job.ledger.items))
    rest, before = job.ledger, None
    for first in job.ledger.periods[::KEPT]:
        yield Step(30 * len(rest.balances))
        kept = window(rest, rest.periods[:KEPT], ())
        settled = yield from _settle(job, search, in_sight(rest, KEPT, ahead), kept, layouts, before)
        if settled is None:
            return None
        batches += [(Column(column.layout, first + column.period), uses) for column, uses in settled.batches]
        if later := rest.periods[KEPT:]:
            rest, before = window(rest, later, settled.closing), settled.master
    return batches


def _settle(
    job: Job, search: Pricer, view: Ledger, kept: Ledger, layouts: Sequence[Layout], before: Master | None
) -> Steps[Settled | None]:
    """Solve the LP of the `view`, and round its `kept` periods, with the least reserve that leaves room for that."""
    for reserve in RESERVES:
        residual = Residual(view, carried_over(view, layouts, before), reserves_of(view, reserve))
        _, solved = yield from solve_residual(job, residual, search, enough=0, hasty=before is not None)
        if solved.cost is None:
            return None
        relaxed = [(column, uses) for column, uses in solved.point.uses if column.period in kept.periods]
        batches = yield from first_batches(evolve(job, ledger=kept), relaxed)
        if batches is None:
            return None
        closing = _closing_levels(kept, batches)
        if closing is not None:
            return Settled(batches, closing, solved.master)
        before = solved.master
    return None


def _closing_levels(ledger: Ledger, batches: Sequence[Batch]) -> list[Exact] | None:
    """The stocks and the totals of sheets cut; or None if a supply is overdrawn. What is over a cap is thrown away."""
    cut = cut_by_row(ledger, batches)
    stocks: list[Exact] = [0] * len(ledger.items)
    totals: list[Exact] = [0] * len(ledger.sheets)
    for t in ledger.periods:
        for item in ledger.items:
            row = ledger.item_row(item, t)
            stock, cap = stocks[item] + cut[row] - ledger.balances[row].due, ledger.balances[row].most
            stocks[item] = stock if cap is None else min(stock, cap)
        for sheet in ledger.sheets:
            row = ledger.sheet_row(sheet, t)
            least, supplied = ledger.balances[row].least, ledger.balances[row].most
            totals[sheet] = max(totals[sheet] + cut[row], least or 0)
            if supplied is not None and totals[sheet] > supplied:
                return None
    return [*stocks, *totals]
