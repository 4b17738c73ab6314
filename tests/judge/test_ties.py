"""Period-by-period: every way to break a tie is right, and nothing else is passed."""

import pytest
from attrs import evolve

from mpcsp_ref import Pattern, Solution, solve
from tests.judge.answers import order, said

POLICY = "period-by-period"
ITEMS = [(1, 1, [1, 0]), (1, 1, [0, 1])]
TIED = order([(1, 1, [1, 0], {"cut_cost": [1, 2]}), (1, 1, [1, 0], {"cut_cost": [1, 6]})], ITEMS)
"""Either sheet costs 1 in period 1. The other then costs 2 or 6."""
UNTIED = order([(1, 1, [1, 0], {"cut_cost": [1, 2]}), (1, 1, [1, 0], {"cut_cost": ["1.00001", 6]})], ITEMS)
MAY_RUN_OUT = order([(2, 1, [1, 0]), (1, 1, [1, 0])], [(1, 1, [1, 0]), (2, 1, [0, 1])], 0)
"""Nothing costs anything, but period 2 needs the long sheet."""


def plan(first, second=None):
    return [Pattern(first, [1, 0], counts={"a": 1}), *([Pattern(second, [0, 1], counts={"b": 1})] if second else [])]


@pytest.mark.parametrize(
    ("objective", "in_the_lp", "in_whole_sheets"),
    [
        (3, "ok", "ok"),
        (7, "ok", "ok"),
        (5, "ok", "undecided"),
        (8, "undecided", "undecided"),
        (2, "below-optimum", "below-optimum"),
    ],
)
def test_a_value_that_depends_on_a_tie(objective, in_the_lp, in_whole_sheets):
    assert said(TIED, Solution("optimal", POLICY, False, objective)) == in_the_lp
    assert said(TIED, Solution("optimal", POLICY, True, objective)) == in_whole_sheets


@pytest.mark.parametrize("integer", [False, True])
@pytest.mark.parametrize(("objective", "verdict"), [(7, "ok"), (5, "below-optimum"), (8, "not-optimal")])
def test_with_no_tie_there_is_one_value(objective, verdict, integer):
    assert said(UNTIED, Solution("optimal", POLICY, integer, objective)) == verdict


def test_a_plan_is_judged_one_period_at_a_time():
    assert said(TIED, Solution("optimal", POLICY, patterns=plan("S", "T"))) == "ok"
    assert said(TIED, Solution("optimal", POLICY, patterns=plan("T", "S"))) == "ok"
    assert said(UNTIED, Solution("optimal", POLICY, patterns=plan("T", "S"))) == "not-optimal"
    assert said(UNTIED, Solution("feasible", POLICY, patterns=plan("T", "S"))) == "ok"


@pytest.mark.parametrize(
    ("solution", "verdict"),
    [
        (Solution("optimal", objective=0), "ok"),
        (Solution("infeasible"), "ok"),
        (Solution("infeasible", period=2), "ok"),
        (Solution("infeasible", period=2, patterns=plan("S")), "ok"),
        (Solution("infeasible", period=2, patterns=plan("T")), "false-infeasible"),
        (Solution("infeasible", period=1), "false-infeasible"),
        (Solution("infeasible", patterns=plan("S")), "undecided"),
    ],
)
def test_running_out_may_depend_on_a_tie(solution, verdict):
    assert said(MAY_RUN_OUT, evolve(solution, policy=POLICY)) == verdict


def test_with_no_tie_running_out_is_settled():
    short = order([(1, 1, [1, 0, 0])], [(1, 1, [1, 1, 1])])
    assert said(UNTIED, Solution("infeasible", POLICY)) == "false-infeasible"
    assert said(short, Solution("optimal", POLICY, objective=0)) == "false-feasible"
    assert [said(short, Solution("infeasible", POLICY, period=t)) for t in (2, 3)] == ["ok", "period"]


@pytest.mark.parametrize(("instance", "bound", "verdict"), [(UNTIED, 7, "ok"), (UNTIED, 8, "bound"), (TIED, 3, "ok")])
def test_a_bound(instance, bound, verdict):
    assert said(instance, Solution("unknown", POLICY, bound=bound)) == verdict


def test_duals_cannot_be_read_without_the_plan():
    alone = evolve(solve(UNTIED, POLICY), patterns=None, item_stock=None, sheet_stock=None)
    assert said(UNTIED, alone) == "undecided"
