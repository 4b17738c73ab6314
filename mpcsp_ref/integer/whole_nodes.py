"""Plans at a node of the search tree, once its numbers of sheets are whole.

The node then says how many sheets of each type to cut in each period, and nearly what to cut from them. With few pieces
the packer tries to do just that, a period at a time, and a success costs what the node's LP does. With many pieces, a
dive starts from the node. This may take a fixed share of the tree's work, and each new try at the same task gets more.
"""

from bisect import bisect_left
from collections import Counter
from collections.abc import Sequence
from itertools import accumulate
from math import floor
from typing import NamedTuple

from attrs import field, frozen

from mpcsp_ref.integer.diving import Dive, dive
from mpcsp_ref.integer.job import WHOLE, Job
from mpcsp_ref.integer.nodes import Pricing
from mpcsp_ref.integer.packing import Dice, batch_of, dice_from, pack, start_from, wanted_piece
from mpcsp_ref.model.numbers import Exact
from mpcsp_ref.model.steps import Step, Steps, within
from mpcsp_ref.relaxation.plans import Batch, plan_of
from mpcsp_ref.relaxation.prices import Pricer
from mpcsp_ref.relaxation.solved import Solved
from mpcsp_ref.relaxation.standing import Standing

# These trade plans against proof. No proved answer depends on them.
MOST_PIECES = 350
WORK_PER_PAIR = 60
"""A first try at a task may take this much for each pair of its pieces."""


class Task(NamedTuple):
    period: int
    pieces: tuple[int, ...]
    """Of each item."""
    sheets: tuple[int, ...]
    """Of each type."""


@frozen
class Packer:
    """It lives for one job, and is a memo of the tasks that it was set."""

    job: Job
    search: Pricer | None = None
    """For dives."""
    done: dict[Task, list[Batch]] = field(factory=dict)
    tries: dict[Task, int] = field(factory=dict)
    trouble: Counter[tuple[int, tuple[int, ...]]] = field(factory=Counter)
    """Failures less successes, for a period with so many sheets."""
    dice: Dice = field(factory=lambda: dice_from(2))

    def suits(self, solved: Solved) -> bool:
        """Whether there are so few pieces that they can be packed one by one."""
        sizes = (max(sum(task.pieces), sum(task.sheets)) for task in self._tasks(solved))
        return self.job.has_few_copies and max(sizes) <= MOST_PIECES

    def plans_at(self, solved: Solved, pricing: Pricing) -> Steps[None]:
        """Yields a `Standing` if it finds a better plan."""
        if self.suits(solved):
            yield from self._pack_all(solved)
        elif pricing.has_patterns and self.job.best().plan:  # A first plan needs dives that keep a reserve.
            yield from dive(self.job, solved.master, Dive(self.search, hasty=True))

    def _pack_all(self, solved: Solved) -> Steps[None]:
        tasks = self._tasks(solved)
        for task in self._hardest_first(tasks):
            tries = self.tries[task] = self.tries.get(task, 0) + 1
            budget = WORK_PER_PAIR * (5 + sum(task.pieces)) ** 2 * min(tries, 4)
            batches = yield from within(budget, self._packed(task, solved))
            self.trouble[task.period, task.sheets] += 1 if batches is None else -1
            if batches is None:
                return
            self.done[task] = batches
        plan = plan_of(self.job.ledger, [batch for task in tasks for batch in self.done[task]])
        yield Step(300 * len(self.job.ledger.balances))
        if plan and not self.job.best().closes(plan.cost):
            yield Standing(plan=plan)

    def hard_periods(self, solved: Solved) -> list[int]:
        """Those that have not been packed, the one that has resisted most first."""
        return [task.period for task in self._hardest_first(self._tasks(solved))]

    def _hardest_first(self, tasks: Sequence[Task]) -> list[Task]:
        """Those that are not done."""
        return sorted(
            (t for t in tasks if t not in self.done), key=lambda task: -self.trouble[task.period, task.sheets]
        )

    def _tasks(self, solved: Solved) -> list[Task]:
        """With the stocks rounded down."""
        ledger = self.job.ledger
        levels = [_rounded_down(level) for level in solved.point.levels]
        before: Sequence[int] = [0] * ledger.rows_per_period + levels
        cut = [
            max(0, int(b.due) + level - earlier)
            for b, level, earlier in zip(ledger.balances, levels, before, strict=False)
        ]
        return [
            Task(
                t,
                tuple(cut[ledger.item_row(i, t)] for i in ledger.items),
                tuple(cut[ledger.sheet_row(k, t)] for k in ledger.sheets),
            )
            for t in ledger.periods
        ]

    def _packed(self, task: Task, solved: Solved) -> Steps[list[Batch]]:
        """It starts from some of the LP's patterns, each drawn with a chance in proportion to its use."""
        geometry, period = self.job.geometry, range(task.period, task.period + 1)
        loose = [wanted_piece(geometry, item, period) for item, n in enumerate(task.pieces) for _ in range(n)]
        starts = []
        for k, sheets in enumerate(task.sheets):
            used = [(c, uses) for c, uses in solved.point.uses if c.period == task.period and c.layout.sheet == k]
            ends, offset = list(accumulate(uses for _, uses in used)), (1 + self.dice(99)) / 100
            for drawn in range(sheets):
                column, _ = used[min(bisect_left(ends, drawn + offset), len(used) - 1)]
                start, loose = start_from(geometry, column, loose)
                starts.append(start)
        return [batch_of(sheet, len(task.pieces)) for sheet in (yield from pack(geometry, starts, loose, self.dice))]


def _rounded_down(level: Exact | float) -> int:
    return floor(level + WHOLE if isinstance(level, float) else level)
