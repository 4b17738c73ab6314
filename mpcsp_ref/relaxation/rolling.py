"""A long horizon, planned a few periods at a time. It only proposes, so it loses nothing.

A window holds the next few periods, with the rest behind them in coarse form so that they are not forgotten. Its first
periods are kept, and it moves on. Each window has the same rows as the one before and starts from its basis, so the
whole takes time in proportion to T. That gives a plan long before the full LP could, and a start for that LP.

A window may find that the ones before it have spent too much. It then takes them back in, and tries again.
"""

from collections.abc import Sequence
from fractions import Fraction
from itertools import count
from math import ceil

from attrs import evolve

from mpcsp_ref.model.numbers import Exact
from mpcsp_ref.model.steps import Steps
from mpcsp_ref.relaxation.coarse import coarse
from mpcsp_ref.relaxation.generation import Round, generate
from mpcsp_ref.relaxation.ledger import Ledger, after_cutting, window
from mpcsp_ref.relaxation.master import Column, Layout, Master, offering, with_columns
from mpcsp_ref.relaxation.plans import Plan, plan_of
from mpcsp_ref.relaxation.prices import Pricer
from mpcsp_ref.relaxation.solved import Point, Solved

# These trade the time of the draft against its quality. No answer depends on them.
KEPT = 2
"""The periods that a window settles."""
MOST_KEPT = 16
"""A window that has grown past this is given up."""
ROUNDS = 3
"""Of pricing, once a window is feasible."""
GRAIN = Fraction(1, 10**7)
"""The plan's uses are rounded up to this, which makes it exact and keeps its numbers short."""
MARGIN = Fraction(1, 100)
"""The sheets that a window leaves uncut, to allow for that."""


def rolled(ledger: Ledger, layouts: Sequence[Layout], pricer: Pricer, ahead: Sequence[int]) -> Steps[Point | None]:
    """A feasible point, in floats, if one is found. A window sees the periods that lie `ahead` of its kept ones."""
    settled: list[Point] = []  # One for each period.
    before, kept = None, KEPT
    while len(settled) < len(ledger.periods):
        view = _view(ledger, settled, kept, ahead)
        solved = yield from _solved(carried_over(view, layouts, before), pricer)
        if solved.cost is not None:
            first, opening = len(settled), settled[-1] if settled else None
            for t in range(min(kept, len(ledger.periods) - first)):
                settled.append(_one_period(solved, t, first + t, opening))
            before, kept = solved.master, KEPT
        elif settled and kept < MOST_KEPT:
            del settled[-kept:]
            kept *= 2
        else:
            return None
    levels = [level for each in settled for level in each.levels]
    left_out = [pieces for each in settled for pieces in each.left_out]
    return Point(levels, left_out, [batch for each in settled for batch in each.uses])


def plan_near(ledger: Ledger, point: Point) -> Plan | None:
    """An exact plan that cuts a little more than that point."""
    return plan_of(ledger, [(column, (1 + ceil(Fraction(uses) / GRAIN)) * GRAIN) for column, uses in point.uses])


def in_sight(rest: Ledger, kept: int, ahead: Sequence[int]) -> Ledger:
    """Its coarse form over the first `kept` periods, those that lie so far `ahead` of them, and the last."""
    chosen, last = [*range(kept), *(kept + distance for distance in ahead)], rest.periods[-1]
    return coarse(rest, [*(t for t in chosen if t < last), last])


def _view(ledger: Ledger, settled: Sequence[Point], kept: int, ahead: Sequence[int]) -> Ledger:
    """A window's ledger: the coarse form of all that is not settled, with the margin taken off each supply."""
    rest = window(ledger, ledger.periods[len(settled) :], ())
    view = in_sight(rest, kept, ahead)
    view = after_cutting(view, [Fraction(level) for level in settled[-1].levels] if settled else ())
    balances = list(view.balances)
    for row in (view.sheet_row(k, t) for k in view.sheets for t in view.periods):
        least, most = balances[row].least, balances[row].most
        if most is not None:
            most = most - MARGIN if most > MARGIN else 0
            balances[row] = evolve(balances[row], least=least and min(least, most), most=most)
    return evolve(view, balances=tuple(balances))


def carried_over(view: Ledger, layouts: Sequence[Layout], before: Master | None) -> Master:
    """A window's master. It has the columns and basis of the one before, or if their rows differ, its patterns."""
    if before and before.ledger.periods == view.periods:
        return evolve(with_columns(Master(view), before.columns), basis=before.basis)
    used = [column.layout for column in before.basic_columns] if before else []
    return offering(Master(view), [*layouts, *used])


def _solved(master: Master, pricer: Pricer) -> Steps[Solved]:
    """Column generation, cut short once it has been feasible for a few rounds."""
    feasible_rounds = count(1)

    def enough(last: Round) -> bool:
        return last.solved.cost is not None and next(feasible_rounds) >= ROUNDS

    return (yield from generate(master, pricer, enough=enough)).solved


def _one_period(solved: Solved, t: int, period: int, opening: Point | None) -> Point:
    """The window's period t, as that period of the whole. Its running totals go on from the `opening` ones."""
    view, point = solved.master.ledger, solved.point
    levels: list[Exact | float] = [point.levels[row] for row in view.rows_of(t)]
    if opening:
        for k in view.sheets:
            levels[view.sheet_row(k, 0)] += opening.levels[view.sheet_row(k, 0)]
    uses = [(Column(column.layout, period), n) for column, n in point.uses if column.period == t]
    return Point(levels, point.left_out[t * len(view.items) : (t + 1) * len(view.items)], uses)
