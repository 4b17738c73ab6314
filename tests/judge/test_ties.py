"""Period-by-period: every way to break a tie is right, and nothing else is passed."""

import pytest
from attrs import evolve

from mpcsp_ref import Duals, Limits, Pattern, Solution, check, solve
from mpcsp_ref.judge import myopic
from mpcsp_ref.judge.oracle import Oracle
from mpcsp_ref.judge.problems import Problem
from mpcsp_ref.judge.ties import endings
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


def costs_of_endings(instance):
    return [ending.cost for ending in endings(Oracle(0, Limits(), None), Problem(instance, POLICY, False))]


@pytest.mark.parametrize("holding", [0, 1])
@pytest.mark.parametrize("limited_first", [False, True])
def test_both_ways_to_break_a_tie_are_found_once(holding, limited_first):
    """In period 1 the limited sheet is as dear as the other, less what holding it would cost. Later it is cheaper."""
    limited = (1, 1, [1, 0], {"cut_cost": [1 + holding, 2], "holding_cost": [holding, 0]})
    sheets = [(1, 1, {"cut_cost": [1, 6]}), limited]
    instance = order(sheets[::-1] if limited_first else sheets, ITEMS)
    assert sorted(costs_of_endings(instance)) == [3 + holding, 7 + holding]


def test_ties_in_two_periods_are_all_followed():
    sheets = [(1, 1, {"cut_cost": [1, 1, 6]}), (1, 1, [1, 1, 0], {"cut_cost": [1, 1, 2]})]
    assert sorted(costs_of_endings(order(sheets, [(1, 1, [1, 1, 2])]))) == [6, 10, 10, 14]


def test_only_so_many_endings_are_tried(monkeypatch):
    monkeypatch.setattr(myopic, "MOST_ENDINGS", 2)
    sheets = [(1, 1, {"cut_cost": [1, 1, 6]}), (1, 1, [1, 1, 0], {"cut_cost": [1, 1, 2]})]
    instance = order(sheets, [(1, 1, [1, 1, 2])])
    assert {said(instance, Solution("optimal", POLICY, True, cost)) for cost in (6, 10, 14)} == {"ok", "undecided"}


def test_a_shortage_that_depends_on_a_tie_is_still_not_later_than_lot_for_lots():
    """Period 2 may run out, and period 3 must."""
    instance = order([(2, 1, [1, 0, 0, 0]), (1, 1, [1, 0, 0, 0])], [(1, 1, [1, 0, 0, 0]), (2, 1, [0, 1, 1, 0])], 0)
    assert [said(instance, Solution("infeasible", POLICY, period=t)) for t in (2, 3, 4)] == ["ok", "ok", "period"]
    verdict = check(TIED, Solution("infeasible", POLICY))
    assert (len(verdict.undecided), verdict.verified, verdict.violations) == (1, (), ())


def test_a_plan_that_is_not_shown_may_hold_no_stock():
    """Cutting both pieces in period 1 would cost 2."""
    instance = order([(1, 1, {"cut_cost": [1, 5]})], [(1, 1, [1, 1])])
    assert [said(instance, Solution("feasible", POLICY, objective=cost)) for cost in (2, 6)] == ["below-optimum", "ok"]
    assert said(instance, Solution("unknown", POLICY, bound=6), tolerance=0) == "ok"
    assert said(UNTIED, Solution("unknown", POLICY, bound=7), tolerance=0) == "ok"


@pytest.mark.parametrize(
    ("demand", "patterns", "verdict"),
    [([0, 2], [], "ok"), ([0, 2], None, "undecided"), ([1, 2], [], "undecided")],
)
def test_an_empty_plan_is_a_plan_only_for_periods_with_no_demand(demand, patterns, verdict):
    """A ray can be read only beside the plan."""
    instance, ray = order([(1, 1, [1, 0])], [(1, 1, demand)], 0, surplus=False), Duals({"a": [0, 1]}, {"S": [0, -1]})
    instance = evolve(instance, sheets=[evolve(instance.sheets[0], cut_cost=1)])
    assert said(instance, Solution("infeasible", POLICY, patterns=patterns, duals=ray, period=2)) == verdict


def test_the_stocks_beside_the_plan_for_the_first_periods_are_checked():
    answer = Solution("infeasible", POLICY, period=2, patterns=plan("S"), item_stock={"a": [1, 0]})
    assert said(MAY_RUN_OUT, answer) == "item-balance"


def test_a_plan_for_no_named_period_is_not_held_against_the_answer():
    assert said(MAY_RUN_OUT, Solution("infeasible", POLICY, patterns=plan("T"))) == "undecided"
    assert said(UNTIED, Solution("infeasible", POLICY, patterns=plan("T"))) == "false-infeasible"
