"""A plan at once: period by period, fill a sheet first-fit, and cut it as often as its pieces are still due.

Of the sheet types that are in stock, the one that costs least for the area of its pieces is taken. If none that will do
is left, one is cut all the same. That is no plan yet, but `repacking.py` may make it one.

Why it ends. Each pattern at least halves what is still due of some item.
"""

from collections.abc import Sequence
from fractions import Fraction
from operator import mul

from mpcsp_ref.integer.job import Job
from mpcsp_ref.model.steps import Step, Steps
from mpcsp_ref.pricing.greedy import first_fits
from mpcsp_ref.relaxation.master import Column, Layout, layout_of
from mpcsp_ref.relaxation.plans import Batch


def first_batches(job: Job) -> Steps[list[Batch] | None]:
    """Sheets that yield all that is due, each in its period; or None if an item fits no sheet."""
    ledger, batches = job.ledger, []
    cut = [0] * len(ledger.sheets)
    for t in ledger.periods:
        due = [int(ledger.balances[ledger.item_row(item, t)].due) for item in ledger.items]
        while any(due):
            supplied = [ledger.balances[ledger.sheet_row(k, t)].most for k in ledger.sheets]
            left = [sum(due) if most is None else int(most) - used for most, used in zip(supplied, cut, strict=True)]
            layout = _best_layout(job, t, due, left)
            if layout is None:
                return None
            uses = min(wanted // n for wanted, n in zip(due, layout.counts, strict=True) if n)
            if left[layout.sheet] > 0:
                uses = min(uses, left[layout.sheet])
            batches.append((Column(layout, t), uses))
            cut[layout.sheet] += uses
            due = [wanted - uses * n for wanted, n in zip(due, layout.counts, strict=True)]
            yield Step(len(ledger.sheets) * (300 + 60 * len(job.geometry.shapes) + 30 * sum(layout.counts)))
    return list(batches)


def _best_layout(job: Job, period: int, due: Sequence[int], left: Sequence[int]) -> Layout | None:
    geometry, costs = job.geometry, job.ledger.sheet_costs[period]
    areas = geometry.piece_areas(len(due))

    def rank(layout: Layout) -> tuple[bool, Fraction, int]:
        covered = sum(map(mul, areas, layout.counts))
        return left[layout.sheet] <= 0, Fraction(costs[layout.sheet], covered), -covered

    trees = [(k, tree) for k, sheet in enumerate(geometry.sheets) for tree in first_fits(geometry, sheet, due)]
    return min((layout_of(k, tree, len(due)) for k, tree in trees if tree), key=rank, default=None)
