"""The default run passes solvers that are right, and catches every one with a planted bug."""

import json
from collections import Counter
from fractions import Fraction
from functools import cache
from hashlib import sha256
from pathlib import Path

import pytest

from mpcsp_ref.conformance.examiner import Examiner
from mpcsp_ref.conformance.program import Reply
from mpcsp_ref.conformance.protocol import bare, request_from_json, request_to_json, respond
from mpcsp_ref.conformance.runner import cases_for, run
from mpcsp_ref.conformance.shrinking import shrink, size
from mpcsp_ref.conformance.support import FEATURES, Support, features_of, numbers_in
from tests.conformance.planted import PLANTED
from tests.conformance.sound import Sound

CASES = cases_for(Support())
RANDOM = [case for case in CASES if case.id.startswith("random")]
BY_NAME = {it.__name__: it for it in PLANTED}


def first_failure(solver, cases):
    return next((result for result in run(Examiner(solver), cases) if result.outcome == "failed"), None)


@cache
def our_reply(text):
    return json.dumps(respond(request_from_json(json.loads(text))))


def ours(change):
    return lambda text: Reply(json.dumps(change(json.loads(our_reply(text)))).encode())


@cache
def sound_reply(text):
    return Sound()(text)


def terse_sound_reply(text):
    return Reply(json.dumps(bare(json.loads(sound_reply(text).output))).encode())


def as_counts(answer):
    for pattern in answer.get("patterns", ()):
        pattern["counts"] = Counter(piece["item"] for piece in pattern.pop("pieces"))
    return {key: value for key, value in answer.items() if key != "duals"}


@pytest.mark.parametrize(
    "examiner",
    [
        pytest.param(Examiner(ours(dict), tolerance=0), id="ours, exactly"),
        pytest.param(Examiner(ours(bare), tolerance=0), id="ours, status and objective"),
        pytest.param(Examiner(ours(as_counts), tolerance=0), id="ours, counts"),
        pytest.param(Examiner(sound_reply), id="floats"),
        pytest.param(Examiner(terse_sound_reply), id="floats, status and objective"),
    ],
)
def test_a_solver_that_is_right_passes_every_case(examiner):
    assert [(it.case.id, it.message) for it in run(examiner, CASES) if it.outcome != "passed"] == []


def test_the_peer_passes_the_default_run(monkeypatch):
    monkeypatch.syspath_prepend(Path(__file__).parents[2] / "benchmarks")
    peer = pytest.importorskip("peer")

    def solver(text):
        return Reply(json.dumps(peer.answer(json.loads(text, parse_float=Fraction))).encode())

    outcomes = Counter(result.outcome for result in run(Examiner(solver, strict=True), CASES))
    assert outcomes == {"passed": 166, "unsupported": 40}


def test_the_default_run_is_the_one_that_was_released():
    """Solvers pass it, and lists of known failures name its cases. New cases belong to an option of their own."""
    listed = json.dumps([(case.id, request_to_json(case.request)) for case in CASES], sort_keys=True)
    assert sha256(listed.encode()).hexdigest()[:16] == "ba2d0ef987b3fc46"


@pytest.mark.parametrize(
    ("planted", "terse"),
    [(it, terse) for it in PLANTED for terse in (False, True) if it.shows_in_value or not terse],
)
def test_the_default_run_catches_it(planted, terse):
    assert first_failure(planted(terse), CASES).kind not in ("crash", "unreadable", "other-question")


@pytest.mark.parametrize("name", ["SheetsNotCarriedOver", "KerfAtEdge", "AtLeastDemand", "RotatesAll", "RoundsUp"])
def test_a_random_failure_shrinks_to_a_tiny_one(name):
    examine = Examiner(BY_NAME[name](terse=True))
    found = first_failure(examine.solver, RANDOM)
    small = shrink(examine, found, Support())
    instance = small.case.request.instance
    assert examine(small.case).kind == found.kind and size(small.case.request) < size(found.case.request)
    assert len(instance.items) <= 2 and instance.periods <= 2 and max(numbers_in(instance)) <= 10


def test_shrinking_keeps_to_its_attempts_and_to_what_is_supported():
    support, asked = Support(frozenset(), frozenset(["integer"]), frozenset(["lot-for-lot"])), []
    examine = Examiner(BY_NAME["RoundsUp"](terse=True))
    found = first_failure(examine.solver, cases_for(support))
    shrink(lambda case: asked.append(case.request) or examine(case), found, support, attempts=20)
    assert len(set(asked)) == len(asked) == 20 and all(map(support.covers, asked))


def test_the_random_cases_reach_every_feature_task_and_status():
    assert {feature for case in RANDOM for feature in features_of(case.request)} == set(FEATURES)
    reached = Counter((case.request.task, respond(case.request).get("status")) for case in RANDOM)
    assert len(reached) == 5 and min(reached.values()) >= 5


@pytest.mark.parametrize("features", [(), *((feature,) for feature in FEATURES)])
def test_a_solver_is_sent_only_what_it_has_declared(features):
    support = Support(frozenset(features), frozenset(["lp", "price"]), frozenset(["lot-for-lot"]))
    requests = [case.request for case in cases_for(support, draws=60)]
    assert {feature for request in requests for feature in features_of(request)} == set(features)
    assert {(it.task, it.policy) for it in requests} == {("lp", "lot-for-lot"), ("price", "multi-period")}


def test_a_seed_fixes_the_cases():
    assert cases_for(Support(), seed=0) == CASES
    assert not {case.request for case in RANDOM} & {case.request for case in cases_for(Support(), seed=1)}


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(1, 11))
def test_a_float_solver_passes_on_other_seeds(seed):
    assert first_failure(Sound(), cases_for(Support(), seed)) is None
