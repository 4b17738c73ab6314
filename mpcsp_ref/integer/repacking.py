"""A better plan from the best one: give up a sheet, or change it for a cheaper one, and pack its pieces into the rest.

The rest are the sheets of the same period, or a selection if those hold many pieces; now and then also those of the
periods just before, if the pieces may be kept in stock. Each attempt that fails doubles the work that the next may
take.

It can start from sheets that are more than the supply, and then works to give those up first.
"""

from collections import Counter
from collections.abc import Sequence
from operator import mul

from attrs import evolve, frozen

from mpcsp_ref.integer.job import Job
from mpcsp_ref.integer.packing import Dice, Start, batch_of, dice_from, pack, start_from, wanted_piece
from mpcsp_ref.integer.slots import Wanted
from mpcsp_ref.integer.turns import Waiting
from mpcsp_ref.model.numbers import Exact
from mpcsp_ref.model.steps import Step, Steps, within
from mpcsp_ref.pricing.geometry import X, Y
from mpcsp_ref.relaxation.ledger import Ledger
from mpcsp_ref.relaxation.master import Column
from mpcsp_ref.relaxation.plans import Batch, Plan, plan_of
from mpcsp_ref.relaxation.standing import Standing

# These trade the number of attempts against the chance of each. No proved answer depends on them.
MOST_PIECES = 350
"""In one attempt."""
FIRST_BUDGET, GROWTH = 400_000, 2
"""The work for a first attempt, and its factor after each failure."""
HOPELESS = 100
"""Moves in a row that fail by area alone, after which the search waits for another plan."""


@frozen
class Move:
    kept: Sequence[Column]
    """One for each sheet that is repacked."""
    dropped: Sequence[Column]
    added: Sequence[int]
    """Sheet types, in the period of those dropped."""


def repacking(job: Job, batches: Sequence[Batch]) -> Steps[None]:
    """Yields a `Standing` for each better plan. The batches must yield what is due, but may overdraw the supply."""
    overdrawn = _without_supplies(job.ledger)
    current, dice = plan_of(overdrawn, batches), dice_from(1)
    budget, hopeless = FIRST_BUDGET, 0
    while current:
        best = job.best().plan
        if best and _rank(job, best) < _rank(job, current):
            current, budget, hopeless = best, FIRST_BUDGET, 0
        move = _some_move(job, current, dice)
        yield Step(500 + 30 * len(current.batches) + 10 * len(current.levels))
        if move is None:
            hopeless = (hopeless + 1) % HOPELESS
            if not hopeless:
                yield Waiting()
            continue
        repacked = yield from within(budget, _tried(job, move, dice))
        hopeless, budget = 0, budget * GROWTH
        if repacked is not None:
            plan = plan_of(overdrawn, [*_less(current.batches, [*move.kept, *move.dropped]), *repacked])
            yield Step(300 * len(current.levels))
            if plan and _rank(job, plan) < _rank(job, current):
                current, budget = plan, FIRST_BUDGET
                yield Standing(plan=plan_of(job.ledger, plan.batches))


def _without_supplies(ledger: Ledger) -> Ledger:
    rows = {ledger.sheet_row(k, t) for k in ledger.sheets for t in ledger.periods}
    balances = [evolve(balance, most=None) if row in rows else balance for row, balance in enumerate(ledger.balances)]
    return evolve(ledger, balances=tuple(balances))


def _rank(job: Job, plan: Plan) -> tuple[Exact, Exact]:
    """By how far it overdraws the supply, and then by its cost."""
    pairs = zip(plan.levels, job.ledger.balances, strict=True)
    return sum([level - b.most for level, b in pairs if b.most is not None and level > b.most]), plan.cost


def _some_move(job: Job, plan: Plan, dice: Dice) -> Move | None:
    """One by chance, or None if it could not gain or the pieces' area is too large."""
    if not plan.batches:
        return None
    areas, ledger = job.geometry.piece_areas(len(job.ledger.items)), job.ledger
    period = plan.batches[dice(len(plan.batches))][0].period
    earliest = period - (dice(3) if dice(2) else 0)
    nearby = [(column, uses) for column, uses in plan.batches if earliest <= column.period <= period]

    def room(sheet: int) -> int:
        return job.geometry.sheets[sheet][X] * job.geometry.sheets[sheet][Y]

    def unused(column: Column) -> int:
        free: int = room(column.layout.sheet) - sum(map(mul, areas, column.layout.counts))
        return free

    sheets = [column for column, uses in nearby for _ in range(int(min(uses, MOST_PIECES)))]
    sheets.sort(key=lambda column: -unused(column) * (16 + dice(16)))
    drops = 2 if dice(3) == 0 and len(ledger.sheets) > 1 else 1
    dropped = [column for column in sheets if column.period == period][:drops]
    most_added = len(dropped) + (dice(4) == 0)
    added = [dice(len(ledger.sheets)) for _ in range(dice(most_added + 1))]
    kept, pieces = [], sum(sum(column.layout.counts) for column in dropped)
    for column in dropped:
        sheets.remove(column)
    for column in sheets:
        pieces += sum(column.layout.counts)
        if pieces <= MOST_PIECES:
            kept.append(column)

    change = Counter(added)
    change.subtract(column.layout.sheet for column in dropped)
    to_place = sum(room(column.layout.sheet) - unused(column) for column in dropped)
    fits = to_place <= sum(map(unused, kept)) + sum(map(room, added))
    small = sum(sum(column.layout.counts) for column in dropped) <= MOST_PIECES
    return Move(kept, dropped, added) if fits and small and _gains(job, plan, period, change) else None


def _gains(job: Job, plan: Plan, period: int, change: Counter[int]) -> bool:
    """Whether so many more sheets of each type, in that period, overdraw the supply less, or else cost less."""
    ledger, overdraft, cost = job.ledger, 0, 0
    for sheet, more in change.items():
        cost += more * ledger.sheet_costs[period][sheet]
        for row in (ledger.sheet_row(sheet, t) for t in ledger.periods[period:]):
            balance, level = ledger.balances[row], plan.levels[row]
            cost += more * balance.rate
            if balance.most is not None:
                overdraft += int(max(0, level + more - balance.most) - max(0, level - balance.most))
    return (overdraft, cost) < (0, 0)


def _tried(job: Job, move: Move, dice: Dice) -> Steps[list[Batch]]:
    """The sheets that take the place of the move's, if and when they are found."""
    starts: list[Start] = [(sheet, move.dropped[0].period, None) for sheet in move.added]
    loose = [wanted for column in move.dropped for wanted in _wanted_from(job, column)]
    for column in move.kept:
        start, unplaced = start_from(job.geometry, column, _wanted_from(job, column))
        starts.append(start)
        loose += unplaced
    sheets = yield from pack(job.geometry, starts, loose, dice)
    return [batch_of(sheet, len(job.ledger.items)) for sheet in sheets]


def _wanted_from(job: Job, column: Column) -> list[Wanted]:
    """Its pieces. Each may be cut earlier, as far back as its stock is not capped at 0."""
    found = []
    for item, n in enumerate(column.layout.counts):
        earliest = column.period
        while n and earliest > column.period - 3 and earliest and job.lean.item_balances(item)[earliest - 1].most:
            earliest -= 1
        found += [wanted_piece(job.geometry, item, range(earliest, column.period + 1))] * n if n else []
    return found


def _less(batches: Sequence[Batch], sheets: Sequence[Column]) -> list[Batch]:
    left: dict[Column, Exact] = {}
    for column, uses in (*batches, *((column, -1) for column in sheets)):
        left[column] = left.get(column, 0) + uses
    return [(column, uses) for column, uses in left.items() if uses]
