"""The strategies reach the cases that matter, often, and keep within what they are asked for."""

from collections import Counter

import pytest
from attrs import evolve
from hypothesis import Phase, find, given, settings

from mpcsp_ref import InvalidInput, price, solve
from mpcsp_ref.simplex import Optimal, solve_lp
from mpcsp_ref.testing import FEATURES, instances, linear_programs, pricing_problems

DRAWS = 200


def shares(strategy, traits, draws=DRAWS):
    """The share of draws that have each trait."""
    seen = []

    @settings(max_examples=draws)
    @given(strategy)
    def look(case):
        seen.append([name for name, present in traits(case).items() if present])

    look()
    return {name: times / len(seen) for name, times in Counter(name for names in seen for name in names).items()}


def assert_reached(found, **least):
    assert {name: found.get(name, 0) for name, share in least.items() if found.get(name, 0) < share} == {}


def is_degenerate(instance, solution):
    """Fewer variables are strictly within their bounds than there are rows, so some basic one is at a bound."""
    stocks = [(it, solution.item_stock[it.name]) for it in instance.items]
    stocks += [(it, solution.sheet_stock[it.name]) for it in instance.sheets if it.supply]
    inside = [n not in (0, instance.stock_cap(of, t, solution.policy)) for of, ns in stocks for t, n in enumerate(ns)]
    return sum(inside) + sum(uses > 0 for it in solution.patterns for uses in it.uses) < len(inside)


def outcomes(instance):
    best, lot_for_lot = solve(instance), solve(instance, "lot-for-lot")
    if best.status == "infeasible":
        return {"infeasible": True, "shortage": "too few" in best.reason, "late": best.period > 1}
    return {
        "feasible": True,
        "degenerate": is_degenerate(instance, best),
        "anticipating": best.objective != lot_for_lot.objective,
        "mixed": any(len(it.tally) > 1 for it in best.patterns),
        "fractional": any(uses % 1 for it in best.patterns for uses in it.uses),
        "surplus": any(stock[-1] for stock in best.item_stock.values()),
    }


@pytest.mark.parametrize("features", [FEATURES, ()], ids=["all", "paper"])
def test_instances_reach_every_kind_of_outcome(features):
    found = shares(instances(features=features), outcomes)
    assert_reached(found, feasible=0.5, infeasible=0.05, degenerate=0.1, anticipating=0.1)
    assert_reached(found, mixed=0.2, fractional=0.3, surplus=0.1, shortage=0.02, late=0.005)


def test_some_items_fit_no_sheet():
    patient = settings(max_examples=1000, phases=[Phase.generate])
    found = find(instances(features=()), lambda it: "fits no sheet" in (solve(it).reason or ""), settings=patient)
    assert any(all(it.length > sheet.length or it.width > sheet.width for sheet in found.sheets) for it in found.items)


def features_of(instance):
    parts, cutting = (*instance.items, *instance.sheets), instance.cutting
    return {
        "rotation": any(it.rotate for it in instance.items),
        "kerf": cutting.kerf,
        "trim": cutting.trim,
        "stages": cutting.stages,
        "decimals": any(it.length % 1 or it.width % 1 for it in parts),
        "unlimited": any(it.supply is None for it in instance.sheets),
        "costs": any(it.holding_cost is not None for it in parts) or any(it.cut_cost for it in instance.sheets),
        "caps": any(it.max_stock is not None for it in parts),
        "no-surplus": not instance.surplus,
    }


@pytest.mark.parametrize("feature", FEATURES)
def test_a_feature_is_drawn_and_no_other(feature):
    assert set(shares(instances(features=[feature], max_items=2), features_of, draws=30)) == {feature}


@given(instances(features=(), max_items=2, max_sheets=3, max_periods=2, min_side=5, max_side=9, max_demand=1))
def test_instances_keep_within_their_sizes(instance):
    assert len(instance.items) <= 2 and len(instance.sheets) <= 3 and instance.periods <= 2
    assert all(5 <= side <= 9 for it in (*instance.items, *instance.sheets) for side in (it.length, it.width))
    assert all(max(item.demand) <= 1 for item in instance.items)
    assert not any(features_of(instance).values())


@given(pricing_problems(features=(), min_side=3, max_side=20))
def test_so_do_pricing_problems(problem):
    instance, values = problem
    assert len(values) == len(instance.items) and not any(features_of(instance).values())
    assert all(3 <= side <= 20 for it in instance.items for side in (it.length, it.width))


def test_pricing_problems_need_deep_patterns():
    def depths(problem):
        instance, values = problem
        rules = (evolve(instance.cutting, stages=stages, exact=False) for stages in (2, 3, None))
        two, three, more = ([it.value for it in price(evolve(instance, cutting=rule), values)] for rule in rules)
        return {"three": two != three, "more": three != more, "negative": min(values) < 0}

    assert_reached(shares(pricing_problems(), depths), three=0.1, more=0.02, negative=0.02)


def tight(program, values):
    """How many variables and rows are at a bound."""
    terms = [(row, entry * x) for it, x in zip(program.variables, values, strict=True) for row, entry in it.entries]
    levels = [*values, *(sum(term for row, term in terms if row == i) for i in range(len(program.rows)))]
    return sum(x in (it.lower, it.upper) for it, x in zip((*program.variables, *program.rows), levels, strict=True))


def test_programs_reach_every_kind_of_outcome():
    def kinds(program):
        outcome, bounds = solve_lp(program), [(it.lower, it.upper) for it in program.variables]
        return {
            type(outcome).__name__: True,
            "degenerate": isinstance(outcome, Optimal) and tight(program, outcome.values) > len(bounds),
            "free": (None, None) in bounds,
            "fixed": any(low is not None and low == high for low, high in bounds),
        }

    found = shares(linear_programs(), kinds)
    assert_reached(found, Optimal=0.2, Infeasible=0.2, Unbounded=0.2, degenerate=0.05, free=0.05, fixed=0.1)


@pytest.mark.parametrize("status", ["optimal", "infeasible", "unbounded"])
def test_a_program_has_the_status_that_it_was_built_for(status):
    found = shares(linear_programs(statuses=[status]), lambda lp: {type(solve_lp(lp)).__name__.lower(): True}, draws=60)
    assert found == {status: 1}


@pytest.mark.parametrize(
    ("strategy", "options", "words"),
    [
        (instances, {"features": ["rotate"]}, "must be one of 'rotation'"),
        (instances, {"features": "kerf"}, "features must be a list"),
        (instances, {"max_items": 0}, "max_items must be positive"),
        (pricing_problems, {"min_side": 30}, "min_side is 30, which is above max_side"),
        (linear_programs, {"max_rows": 0, "statuses": ["infeasible"]}, "needs max_rows above 0"),
        (linear_programs, {"max_rows": -1}, "max_rows must be zero or more"),
    ],
)
def test_bad_options_are_refused_at_once(strategy, options, words):
    with pytest.raises(InvalidInput, match=words):
        strategy(**options)
