"""The packer profile: its cases keep to the contract and are settled, and they tell good packers from bad ones."""

from collections import Counter
from functools import cache

import pytest
from attrs import evolve

from mpcsp_ref import Costs, Cutting, Item, Limits, Pattern, Piece, solve
from mpcsp_ref.conformance.examiner import Examiner
from mpcsp_ref.conformance.packers.profile import PACKER_FEATURES, counts_sheets, packing, proved_by_area
from mpcsp_ref.conformance.runner import cases_for, run
from mpcsp_ref.conformance.shrinking import shrink
from mpcsp_ref.conformance.support import Support, features_of
from tests.conformance.packers import PLANTED_PACKERS, as_program, boasting, rectpack, shelves

NEEDS = {
    "rotation-ignored": ("rotation",),
    "kerf-ignored": ("kerf",),
    "trim": ("trim",),
    "first-cut": ("stages",),
    "exact-stages": ("stages",),
}
"""The features without which a planted bug cannot show."""


def packer_of(*features):
    return Support(frozenset(features), packer=True)


@cache
def cases(*features):
    return cases_for(packer_of(*features))


def drawn(*features):
    return [case for case in cases(*features) if "random" in case.id]


def first_failure(packer, chosen):
    return next((result for result in run(Examiner(as_program(packer)), chosen) if result.outcome == "failed"), None)


@pytest.mark.parametrize("features", [(), *((feature,) for feature in PACKER_FEATURES)])
def test_the_cases_keep_to_the_profile_and_to_the_declared_features(features):
    requests = [case.request for case in cases(*features)]
    for request in requests:
        instance, [sheet] = request.instance, request.instance.sheets
        assert (request.task, request.policy, instance.periods) == ("integer", "multi-period", 1)
        assert (sheet.supply, sheet.cut_cost, instance.costs, instance.surplus) == (None, 1, Costs(waste=0), False)
        assert all(item.demand[0] > 0 and item.rotate == ("rotation" in features) for item in instance.items)
    used = {feature for request in requests for feature in features_of(request)}
    assert used == {"unlimited", "costs", "no-surplus", *features}


@pytest.mark.parametrize("features", [(), PACKER_FEATURES])
def test_every_case_is_settled_and_most_with_no_search(features):
    unplanned = [case for case in cases(*features) if case.plan is None]
    assert all(case.known_optimum() for case in cases(*features) if case.plan is not None)
    assert {solve(case.request.instance, integer=True).status for case in unplanned} == {"optimal"}
    assert 3 * len(unplanned) < len(cases(*features))


def test_our_own_solver_finds_the_constructed_optima():
    small = [case for case in drawn(*PACKER_FEATURES) if case.plan and len(case.request.instance.items) <= 7]
    assert len(small) > 10
    for case in small:
        assert solve(case.request.instance, integer=True).objective == case.known_optimum().objective


HALVES = packing(4, 2, [Item("a", 2, 2, [2])], Cutting())
LEFT, RIGHT = Piece("a", 0, 0), Piece("a", 2, 0)


@pytest.mark.parametrize(
    ("instance", "pattern", "is_proof"),
    [
        pytest.param(HALVES, Pattern("S", [1], [LEFT, RIGHT]), True, id="sound"),
        pytest.param(HALVES, Pattern("S", [2], [LEFT]), False, id="above the bound"),
        pytest.param(HALVES, Pattern("S", [1], [LEFT]), False, id="a piece short"),
        pytest.param(HALVES, Pattern("S", [1], [LEFT, LEFT]), False, id="overlapping"),
        pytest.param(HALVES, Pattern("S", [1], counts={"a": 2}), False, id="no layout"),
        pytest.param(evolve(HALVES, costs=Costs()), Pattern("S", [1], [LEFT, RIGHT]), False, id="another objective"),
    ],
)
def test_a_plan_is_never_trusted(instance, pattern, is_proof):
    assert (proved_by_area(instance, (pattern,)) is not None) == is_proof


def test_an_item_must_fit_the_trimmed_sheet_turned_or_not():
    def fits(rotate, trim):
        return counts_sheets(packing(6, 4, [Item("a", 3, 5, [1], rotate)], Cutting(trim=trim)))

    assert (fits(True, 0), fits(False, 0), fits(True, 1)) == (True, False, False)


@pytest.mark.parametrize("features", [(), PACKER_FEATURES])
def test_an_honest_shelf_packer_passes(features):
    outcomes = Counter(result.outcome for result in run(Examiner(as_program(shelves)), cases(*features)))
    assert outcomes == {"passed as feasible": len(cases(*features))}


def test_rectpack_passes_once_it_stops_joining_offcuts():
    assert first_failure(rectpack("GuillotineBssfMaxas", merge=False), cases()) is None


@pytest.mark.parametrize("features", [(), ("rotation",)])
@pytest.mark.parametrize("algorithm", ["MaxRectsBssf", "SkylineBl", "GuillotineBssfMaxas", "GuillotineBafLas"])
def test_the_random_cases_alone_catch_rectpack(algorithm, features):
    assert first_failure(rectpack(algorithm), drawn(*features)).kind == "not-guillotine"


@pytest.mark.parametrize("bug", sorted(PLANTED_PACKERS.keys() - {"twin-items"}))
def test_the_random_cases_alone_catch_a_planted_bug(bug):
    """Twins are left to a vector: a draw makes one item of the pieces of one size."""
    assert first_failure(PLANTED_PACKERS[bug], drawn(*NEEDS.get(bug, ()))).kind not in ("crash", "unreadable")


def test_a_false_optimum_is_refuted_by_the_plan_where_no_search_is_allowed():
    examine = Examiner(as_program(boasting(shelves)), limits=Limits(max_states=0), judging_seconds=0)
    [mosaics] = [case for case in cases() if case.id == "packer-three-mosaics"]
    assert examine(mosaics).kind == "not-optimal"
    assert examine(evolve(mosaics, plan=None)).outcome == "undecided"


def test_counts_are_settled_by_the_plan_only_where_it_holds_them():
    [mosaics] = [case for case in cases() if case.id == "packer-three-mosaics"]

    def outcome(*tallies):
        patterns = [{"sheet": "S", "uses": [1], "counts": tally} for tally in tallies]
        packer = as_program(lambda instance: {"status": "feasible", "patterns": patterns})
        return Examiner(packer, limits=Limits(max_states=0))(mosaics).outcome

    first, second, third = (pattern.tally for pattern in mosaics.plan)
    assert outcome(first, second, third) == "passed as feasible"
    assert outcome(first + second, third) == "failed"


def test_a_failure_shrinks_within_the_profile_and_keeps_its_proof():
    examine, asked = Examiner(as_program(boasting(shelves)), limits=Limits(max_states=0), judging_seconds=0), []
    found = examine(next(case for case in cases() if case.id == "packer-three-mosaics"))
    small = shrink(lambda case: asked.append(case.request) or examine(case), found, packer_of(), attempts=60)
    assert small.kind == "not-optimal" and small.case.known_optimum() and all(map(packer_of().covers, asked))
    assert 2 * len(small.case.request.instance.items) <= len(found.case.request.instance.items)
