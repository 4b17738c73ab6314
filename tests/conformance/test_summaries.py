"""What a run says of a heuristic, and of a solver that declines most cases."""

from fractions import Fraction

import pytest
from attrs import evolve

from mpcsp_ref import Cutting, Instance, Item, Limits, Sheet, Solution, solve
from mpcsp_ref.conformance.cases import Case
from mpcsp_ref.conformance.declined import declined_lines
from mpcsp_ref.conformance.examiner import Result
from mpcsp_ref.conformance.packers.profile import PACKER_FEATURES, packing
from mpcsp_ref.conformance.protocol import Request
from mpcsp_ref.conformance.quality import quality_of
from mpcsp_ref.conformance.runner import cases_for
from mpcsp_ref.conformance.support import Support, features_of


def needing(sheets):
    return Case(f"needs-{sheets}", Request(packing(1, 1, [Item("a", 1, 1, [sheets])], Cutting()), "integer"))


def claim(cost, status="feasible"):
    return Solution(status, integer=True, objective=cost)


def quality(*answers):
    return quality_of(answers, "1e-6", Limits())


def test_the_excess_is_a_share_of_the_optimum_and_the_worst_case_is_a_small_one():
    found = quality(
        (needing(4), claim(6)),
        (needing(2), claim(3)),
        (needing(5), claim(5, "optimal")),
        (needing(3), claim("3.000000001")),
    )
    assert (found.cases, found.optimal, found.mean_excess, found.worst.case.id) == (4, 2, Fraction(1, 4), "needs-2")
    assert str(found) == "Optimal in 2 of 4 cases (50%). The excess is 25% on average and 50% at worst (3 against 2)."


def test_a_plan_with_no_objective_is_scored_by_its_cost():
    plan = evolve(solve(needing(2).request.instance, integer=True), status="feasible", objective=None)
    assert str(quality((needing(2), plan))) == "Optimal in 1 of 1 case (100%)."


def test_a_miss_where_the_optimum_is_zero_is_counted_but_has_no_excess():
    free = Case("free", Request(Instance([Sheet("S", 1, 1)], [Item("a", 1, 1, [1])]), "integer"))
    found = quality((free, claim(7)))
    assert (found.cases, found.optimal, found.mean_excess, found.worst) == (1, 0, 0, None)


def test_answers_with_no_optimum_to_hold_them_against_are_left_out():
    myopic = evolve(claim(3), policy="period-by-period")
    assert quality((needing(2), myopic), (needing(2), Solution("infeasible"))).cases == 0


def advice(takes, support):
    results = [Result(case, "passed" if takes(case.request) else "unsupported") for case in cases_for(support)]
    return list(declined_lines(results, support))


def is_plain(request):
    return not {"rotation", "kerf", "trim", "stages"}.intersection(features_of(request))


@pytest.mark.parametrize(
    ("takes", "said"),
    [
        (lambda request: False, "give --profile packer"),
        (
            lambda request: request.task == "integer" and request.instance.periods == 1 and is_plain(request),
            ": --profile packer --features none",
        ),
        (
            lambda request: (request.task, request.policy, features_of(request)) == ("lp", "multi-period", []),
            ": --tasks lp --policies multi-period --features none",
        ),
        (lambda request: len(request.instance.items) == 2, "No option"),
    ],
)
def test_a_solver_that_declines_most_cases_is_told_which_options_fit(takes, said):
    first, second = advice(takes, Support())
    assert first.startswith("The solver declined ") and " of 206 cases" in first and said in second


def test_a_packer_is_told_which_features_to_declare():
    def takes(request):
        return request.instance.cutting.stages is None and request.instance.cutting.trim == 0

    _, second = advice(takes, Support(frozenset(PACKER_FEATURES), packer=True))
    assert second.endswith(": --profile packer --features rotation,kerf")


def test_a_solver_that_takes_most_cases_is_told_nothing():
    assert advice(lambda request: request.task != "integer", Support()) == []
