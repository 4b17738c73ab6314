"""The knapsack task is sent only when it is named, passes a right solver, and catches those with a planted bug."""

import json

import pytest

from mpcsp_ref.conformance.examiner import Examiner
from mpcsp_ref.conformance.program import Reply
from mpcsp_ref.conformance.runner import cases_for, run
from mpcsp_ref.conformance.shrinking import shrink
from mpcsp_ref.conformance.support import Support
from tests.conformance.planted import PLANTED_KNAPSACKS
from tests.conformance.sound import Sound

SUPPORT = Support(tasks=frozenset(["knapsack"]))
CASES = cases_for(SUPPORT)
CORNERS = [{"item": "a", "x": x, "y": y} for x in (0, 2) for y in (0, 2)]


def test_it_is_sent_only_where_it_is_named():
    assert {case.request.task for case in CASES} == {"knapsack"}
    assert "knapsack" not in {case.request.task for case in cases_for(Support())}


def test_a_solver_that_is_right_passes_in_floats():
    assert {result.outcome for result in run(Examiner(Sound()), CASES[:70])} == {"passed"}


@pytest.mark.parametrize("planted", PLANTED_KNAPSACKS)
def test_the_random_cases_alone_catch_a_planted_bug_from_its_value(planted):
    examine = Examiner(planted(terse=True))
    results = run(examine, [case for case in CASES if case.id.startswith("random")])
    found = next(result for result in results if result.outcome == "failed")
    small = shrink(examine, found, SUPPORT, attempts=60).case.request
    assert found.kind in ("not-best", "above-best") and len(small.copies) == len(small.instance.items) <= 3


@pytest.mark.parametrize(
    ("best", "kind"),
    [
        ({"value": 15.000000001, "pieces": CORNERS[:3]}, ""),
        ({"value": 20}, "above-best"),
        ({"value": 10, "pieces": CORNERS[:2]}, "not-best"),
        ({"value": 15, "pieces": CORNERS}, "copies"),
        ({"value": 15, "pieces": CORNERS[:2]}, "value"),
        ({"value": 15, "pieces": CORNERS[:1] * 3}, "overlap"),
        ({"value": 15, "pieces": [{"item": "z", "x": 0, "y": 0}]}, "unknown-name"),
        ({"value": 15, "sheet": "T"}, "unknown-name"),
    ],
)
def test_each_part_of_an_answer_is_judged(best, kind):
    reply = Reply(json.dumps({"sheets": [{"sheet": "S"} | best]}).encode())
    [three_of_four] = [case for case in CASES if case.id == "knapsack-three-of-four"]
    result = Examiner(lambda _: reply)(three_of_four)
    assert (result.kind, result.outcome) == (kind, "failed" if kind else "passed")
