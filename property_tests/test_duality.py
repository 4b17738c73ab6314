"""Column generation solves the LP over all patterns, and its duals and rays hold for every one of them."""

from operator import mul

from attrs import evolve
from hypothesis import assume, given

from mpcsp_ref import Item, solve
from property_tests.cases import listable, optimising_policies
from property_tests.references.grid import all_patterns
from property_tests.references.model import cap, cut_cost, holding_cost, limited_sheets, lp_optimum
from property_tests.references.plans import counts_of, sheet_of, stocks


def dual(solution, of, t):
    series = (solution.duals.items if isinstance(of, Item) else solution.duals.sheets)[of.name]
    return series[t] if t < len(series) else 0


def pattern_rate(instance, solution, sheet, counts, t):
    """Its reduced cost. Against a ray, nothing has a cost."""
    cost = cut_cost(instance, sheet, counts, t) if solution.status == "optimal" else 0
    return cost - sum(map(mul, counts, (dual(solution, it, t) for it in instance.items))) - dual(solution, sheet, t)


def stock_rate(instance, solution, of, t):
    cost = holding_cost(instance, of, t) if solution.status == "optimal" else 0
    return cost + (dual(solution, of, t) - dual(solution, of, t + 1)) * (1 if isinstance(of, Item) else -1)


def dual_objective(instance, solution):
    """What the duals prove, once they are seen to be feasible."""
    total = 0
    for t in range(instance.periods):
        for of in (*instance.items, *limited_sheets(instance)):
            total += dual(solution, of, t) * (of.demand if isinstance(of, Item) else of.supply)[t]
            if (rate := stock_rate(instance, solution, of, t)) < 0:
                most = cap(instance, of, t, solution.policy)
                assert most is not None
                total += rate * most
    for sheet in instance.sheets:
        assert sheet.supply is not None or not any(solution.duals.sheets[sheet.name])
        for counts in all_patterns(instance, sheet):
            assert all(pattern_rate(instance, solution, sheet, counts, t) >= 0 for t in range(instance.periods))
    return total


@given(listable, optimising_policies)
def test_column_generation_equals_the_lp_over_all_patterns(instance, policy):
    assert solve(instance, policy).objective == lp_optimum(instance, policy)


@given(listable, optimising_policies)
def test_strong_duality_or_a_farkas_ray(instance, policy):
    solution = solve(instance, policy)
    proved = dual_objective(instance, solution)
    assert proved > 0 if solution.status == "infeasible" else proved == solution.objective == solution.bound


@given(listable, optimising_policies)
def test_complementary_slackness(instance, policy):
    assume((solution := solve(instance, policy)).status == "optimal")
    for t in range(instance.periods):
        for it in solution.patterns:
            rate = pattern_rate(instance, solution, sheet_of(instance, it), counts_of(instance, it.pieces), t)
            assert rate * it.uses[t] == 0
        for of, stock in stocks(instance, solution):
            rate = stock_rate(instance, solution, of, t)
            assert rate == 0 or stock[t] == (0 if rate > 0 else cap(instance, of, t, policy))


def halving_the_supply(instance):
    sheets = [evolve(it, supply=it.supply and [(n + 1) // 2 for n in it.supply]) for it in instance.sheets]
    return evolve(instance, sheets=sheets)


@given(listable.map(halving_the_supply), optimising_policies)
def test_the_period_named_is_the_first_that_cannot_be_met(instance, policy):
    failing = (t for t in range(1, instance.periods + 1) if lp_optimum(instance, policy, periods=t) is None)
    assert solve(instance, policy).period == next(failing, None)
