"""Whole sheets by diving: cut what the LP is surest of, solve the LP of what remains, and repeat.

A choice is passed over if what remains cannot beat the best plan. A dive can still go wrong, so it may take `detours`:
that many times on the way down it goes back and tries the next choice too (limited discrepancy search).

Why it ends. Every step cuts at least one more sheet that the LP wants, and so uses up supply or demand. This is a
heuristic: it finds plans and proves nothing.
"""

from collections.abc import Iterable, Iterator, Sequence
from math import ceil, floor

from attrs import evolve, frozen

from mpcsp_ref.integer.job import WHOLE, Job
from mpcsp_ref.integer.packing import Dice
from mpcsp_ref.integer.residual import Residual, reserves_of, solve_residual
from mpcsp_ref.model.numbers import Exact, quotient
from mpcsp_ref.model.steps import Step, Steps
from mpcsp_ref.relaxation.ledger import after_cutting
from mpcsp_ref.relaxation.master import Master
from mpcsp_ref.relaxation.plans import Batch, Plan, cut_by_row, plan_of
from mpcsp_ref.relaxation.prices import Pricer
from mpcsp_ref.relaxation.solved import Point
from mpcsp_ref.relaxation.standing import Standing

PATIENCE = 4
"""The dead ends after which a dive gives up. Fewer leave time for other dives. No proved answer depends on it."""


@frozen
class Dive:
    """How to go about it."""

    search: Pricer | None
    """For when the greedy filler finds no pattern."""
    hasty: bool = False
    """Cut many sheets at each step, and price little: a plan, soon."""
    reserve: int = 0
    """Sheets of each type that the LP leaves in stock for as long as it can."""
    detours: int = 0
    patience: int = PATIENCE


@frozen
class Fork:
    """A place on the way down that may be come back to."""

    choices: Iterator[Residual]
    """Those not yet tried."""
    detours: int
    """Those left."""
    cost: Exact
    """Of its LP."""


def dive(job: Job, start: Master, settings: Dive, kept: Sequence[Batch] = ()) -> Steps[None]:
    """Yields a `Standing` for each better plan. The `kept` sheets are cut first.

    The master's ledger may have tighter bounds than the job's.
    """
    untouched = Residual(start.ledger, start, reserves_of(job.ledger, settings.reserve))
    top = Fork(iter([_after(untouched, kept)]), settings.detours, 0)
    forks, dead_ends = [top], 0
    while forks and dead_ends < settings.patience:
        fork = forks.pop()
        choice = None if job.best().closes(fork.cost) else next(fork.choices, None)
        if choice is None:
            continue
        enough = max(job.best().bound or 0, fork.cost)  # Pricing will hardly do better than it did above.
        hasty = settings.hasty and fork is not top  # A poor LP at the top would spoil all below it.
        residual, solved = yield from solve_residual(job, choice, settings.search, enough, hasty)
        cost = None if solved.cost is None else job.guessed_up(residual.spent + solved.cost)
        if not job.best().closes(cost):
            yield from plan_by_rounding(job, solved.point, residual.fixed)
        if cost is None or job.best().closes(cost):
            forks.append(fork)
            dead_ends += 1
            continue
        if fork.detours:
            forks.append(evolve(fork, detours=fork.detours - 1))
        forks.append(Fork(_choices(residual, solved.point, settings.hasty), fork.detours, cost))


def most_of(plan: Plan, freed: int, dice: Dice) -> list[Batch]:
    """Its batches, less about so many sheets. A sheet from a small batch is the likeliest to go."""
    ranked = sorted(plan.batches, key=lambda batch: min(batch[1], 3) * (1 + dice(100)))
    return [(column, uses - 1) for column, uses in ranked[:freed] if uses > 1] + ranked[freed:]


def plan_by_rounding(job: Job, point: Point, fixed: Sequence[Batch] = ()) -> Steps[None]:
    """Yields the plan that cuts each pattern a whole number of times, unless the sheets run out."""
    batches = [
        *fixed,
        *((column, ceil(uses - WHOLE) if isinstance(uses, float) else ceil(uses)) for column, uses in point.uses),
    ]
    yield Step(len(batches) * (100 + 10 * len(job.ledger.items)) + 60 * len(job.ledger.balances))
    plan = plan_of(job.ledger, [batch for batch in batches if batch[1]])
    if plan and not job.best().closes(plan.cost):
        yield Standing(plan=plan)


def _choices(residual: Residual, point: Point, hasty: bool) -> Iterator[Residual]:
    """First the whole part of every x, less a sheet to leave room for repair. Then single sheets, largest x first.

    In haste no sheet is spared, a fifth of the patterns get a sheet at once, and only a few smaller choices follow.
    """
    spare, at_once = (0, 1 + len(point.uses) // 5) if hasty else (1, 1)
    whole = [(column, floor(uses + WHOLE if isinstance(uses, float) else uses) - spare) for column, uses in point.uses]
    bulk = [(column, sheets) for column, sheets in whole if sheets > 0]
    if bulk:
        yield _after(residual, bulk)
    ranked = [column for column, _ in sorted(point.uses, key=lambda batch: -batch[1])]
    while at_once > 1:
        yield _after(residual, [(column, 1) for column in ranked[:at_once]])
        at_once //= 3
    for column in ranked[: 3 if hasty else None]:
        yield _after(residual, [(column, 1)])


def _after(residual: Residual, cut: Iterable[Batch]) -> Residual:
    ledger, batches = residual.ledger, tuple(cut)
    cost = sum(ledger.pattern_cost(c.layout.sheet, c.layout.counts, c.period) * uses for c, uses in batches)
    return evolve(
        residual,
        ledger=after_cutting(ledger, cut_by_row(ledger, batches)),
        fixed=residual.fixed + batches,
        spent=residual.spent + quotient(cost, ledger.scale),
    )
