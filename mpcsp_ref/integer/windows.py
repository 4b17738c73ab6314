"""Whole sheets over a long horizon, a few periods at a time. A dive through all of them at once would take too long.

As in the LP's rolling draft, a window holds the next few periods, with the rest behind them in coarse form. Its LP
keeps a reserve of sheets. Of its first periods we cut the whole sheets, and first fit finds room in the reserve for the
pieces that are then still due. The next window starts from the stocks that this leaves, and restores the reserve.

Why it ends. The window moves on, or tries again with a larger reserve, of which there are only a few. This is a
heuristic: it finds plans and proves nothing.
"""

from collections.abc import Sequence

from attrs import evolve

from mpcsp_ref.integer.first_plan import first_batches
from mpcsp_ref.integer.job import Job
from mpcsp_ref.integer.residual import Residual, reserves_of, solve_residual
from mpcsp_ref.model.numbers import Exact
from mpcsp_ref.model.steps import Step, Steps
from mpcsp_ref.relaxation.coarse import coarse
from mpcsp_ref.relaxation.ledger import Ledger, window
from mpcsp_ref.relaxation.master import Column, Master
from mpcsp_ref.relaxation.plans import Batch, cut_by_row
from mpcsp_ref.relaxation.prices import Pricer
from mpcsp_ref.relaxation.relax import homogeneous_layouts
from mpcsp_ref.relaxation.rolling import KEPT, carried_over

RESERVES = (2, 4, 8, 16, 32)
"""Sheets of each type, tried in turn. Fewer cost less, and fail more often. No proved answer depends on them."""


def window_batches(job: Job, search: Pricer, ahead: Sequence[int]) -> Steps[list[Batch] | None]:
    """Sheets that yield all that is due, if any are found. A window sees the periods `ahead` of those that it keeps."""
    seen = [*range(KEPT), *(KEPT + distance for distance in ahead)]
    layouts = homogeneous_layouts(job.geometry, len(job.ledger.items))
    batches: list[Batch] = []
    rest = job.ledger
    before: Master | None = None
    for first in job.ledger.periods[::KEPT]:
        last = rest.periods[-1]
        view, kept = coarse(rest, [*(t for t in seen if t < last), last]), window(rest, rest.periods[:KEPT], ())
        yield Step(30 * len(rest.balances))

        for reserve in RESERVES:
            residual = Residual(view, carried_over(view, layouts, before), reserves_of(view, reserve))
            _, solved = yield from solve_residual(job, residual, search, enough=0, hasty=before is not None)
            relaxed = [(column, uses) for column, uses in solved.point.uses if column.period in kept.periods]
            cut = None if solved.cost is None else (yield from first_batches(evolve(job, ledger=kept), relaxed))
            if cut is None:
                return None
            before, closing = solved.master, _closing_levels(kept, cut)
            if closing is not None:
                break
        else:
            return None

        batches += [(Column(column.layout, first + column.period), uses) for column, uses in cut]
        if last >= KEPT:
            rest = window(rest, rest.periods[KEPT:], closing)
    return batches


def _closing_levels(ledger: Ledger, batches: Sequence[Batch]) -> list[Exact] | None:
    """None if a supply is overdrawn. Sheets and pieces that are over their caps are thrown away."""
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
