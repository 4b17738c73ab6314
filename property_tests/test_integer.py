"""Plans in whole sheets are valid, cost no less than the LP, and equal brute force."""

from functools import partial

import pytest
from attrs import evolve
from hypothesis import given

from mpcsp_ref import Instance, Item, Sheet, solve
from mpcsp_ref.model.instance import POLICIES
from mpcsp_ref.testing import verify_solver
from mpcsp_ref.testing.relations import multiplied, resized
from property_tests.cases import examples, optimising_policies, searchable, times, tiny
from property_tests.references.model import in_period, integer_optimum
from property_tests.references.plans import assert_valid, cut, period_cost


@pytest.mark.parametrize("policy", ["multi-period", "lot-for-lot"])
@given(searchable)
def test_the_optimum_is_that_of_brute_force(policy, instance):
    solution, optimum = solve(instance, policy, integer=True), integer_optimum(instance, policy)
    assert (solution.status, solution.objective) == ("infeasible" if optimum is None else "optimal", optimum)
    if optimum is not None:
        assert_valid(instance, solution)


def period_alone(instance, solution, t):
    """What period-by-period faces in period t, once this plan has been followed up to it."""

    def now(of, **amounts):
        return evolve(of, holding_cost=in_period(of.holding_cost, t), max_stock=in_period(of.max_stock, t), **amounts)

    def on_hand(sheet):
        return sheet.supply and [sum(sheet.supply[: t + 1]) - sum(cut(solution, sheet, s) for s in range(t))]

    sheets = [now(it, supply=on_hand(it), cut_cost=in_period(it.cut_cost, t)) for it in instance.sheets]
    items = [now(it, demand=[it.demand[t]]) for it in instance.items]
    return evolve(instance, sheets=sheets, items=items, surplus=instance.surplus and t == instance.periods - 1)


@given(searchable)
def test_period_by_period_is_that_of_brute_force_in_each_period(instance):
    solution = solve(instance, "period-by-period", integer=True)
    if solution.status == "infeasible":
        assert integer_optimum(period_alone(instance, solution, solution.period - 1), "lot-for-lot") is None
        return
    assert solution.status == "optimal"
    assert_valid(instance, solution)
    for t in range(instance.periods):
        assert period_cost(instance, solution, t) == integer_optimum(period_alone(instance, solution, t), "lot-for-lot")


@given(tiny, optimising_policies)
def test_the_lp_costs_no_more(instance, policy):
    relaxed, whole = solve(instance, policy), solve(instance, policy, integer=True)
    assert whole.status == "infeasible" or relaxed.objective <= whole.bound <= whole.objective


@pytest.mark.parametrize("policy", POLICIES)
def test_every_answer_passes_the_judge_exactly(policy):
    solver = partial(solve, policy=policy, integer=True)
    verify_solver(solver, tiny, policy=policy, integer=True, tolerance=0, examples=examples(1 / 3))


@times(1 / 2)
@given(tiny)
def test_costs_beyond_floats_scale_the_optimum(instance):
    factor = 10**200
    larger = multiplied(resized(instance, factor), factor**2, "cut_cost", "holding_cost")
    small, large = (solve(it, integer=True).objective for it in (instance, larger))
    assert large == (small and small * factor**2)


def test_a_demand_beyond_floats():
    instance = Instance([Sheet("board", 10, 10)], [Item("tile", 5, 4, [4 * 10**330 + 1])])
    assert solve(instance, integer=True).objective == 20 * (10**330 + 1)
