"""Whatever bytes a solver writes, the result is a verdict and never an exception."""

import json
from itertools import cycle

import pytest
from hypothesis import given
from hypothesis import strategies as st

from mpcsp_ref.conformance.cases import vectors
from mpcsp_ref.conformance.examiner import Examiner
from mpcsp_ref.conformance.program import Reply
from mpcsp_ref.conformance.protocol import respond

CASES = {case.id: case for case in vectors()}
RIGHT = '{"status": "optimal", "objective": 40}'


def examined(output, case="one-item", code=0, **options):
    output = output.encode() if isinstance(output, str) else output
    result = Examiner(lambda _: Reply(output, code), **options)(CASES[case])
    return result.kind or result.outcome


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_any_unicode_is_read(encoding):
    assert examined(f"{RIGHT}\r\n".encode(encoding)) == "passed"


@pytest.mark.parametrize(
    "output",
    [
        "",
        "[]",
        "null",
        b"\xff\x00\x01",
        f"Solving...\n{RIGHT}",
        RIGHT * 2,
        RIGHT[:-1],
        "[" * 100_000,
        '{"objective": 40}',
        '{"status": "Optimal", "objective": 40}',
        '{"status": "optimal", "objetive": 40}',
        '{"status": "optimal", "objective": 1, "objective": 40}',
        *(RIGHT.replace("40", it) for it in ("NaN", "Infinity", "true", '"1/0"', "1e999999999", "9" * 200_000, "[40]")),
    ],
    ids=lambda output: ascii(output[:50]),
)
def test_what_is_no_answer_fails(output):
    assert examined(output) == "unreadable"


def test_a_reply_is_judged_under_the_question_that_was_put():
    cut_early = '{"status": "optimal", "objective": 40%s}'
    assert examined(cut_early % "", "fill-the-gap-early") == "passed"
    assert examined(cut_early % "", "fill-the-gap-lot-for-lot") == "below-optimum"
    assert examined(cut_early % ', "policy": "multi-period"', "fill-the-gap-lot-for-lot") == "other-question"
    assert examined(cut_early % ', "integer": true', "fill-the-gap-early") == "other-question"


def test_only_the_exit_code_of_its_status_is_no_crash():
    assert examined('{"status": "infeasible"}', "sheets-come-late", code=3) == "passed"
    assert examined('{"status": "infeasible"}', "sheets-come-late", code=1) == "crash"
    assert examined(RIGHT, code=3) == examined('{"status": "unsupported"}', code=1) == examined("", code=-11) == "crash"


@pytest.mark.parametrize(
    ("output", "outcome"),
    [
        ('{"status": "feasible", "objective": 50, "bound": 0}', "passed as feasible"),
        ('{"status": "unknown", "bound": 0}', "undecided"),
        ('{"status": "unknown"}', "undecided"),
    ],
)
def test_a_modest_answer_fails_only_a_strict_run(output, outcome):
    assert (examined(output), examined(output, strict=True)) == (outcome, "not-settled")


def test_twice_compares_answers_but_not_a_solvers_own_keys():
    def twice(*answers):
        replies = cycle(Reply(json.dumps(it).encode()) for it in answers)
        return Examiner(lambda _: next(replies), twice=True)(CASES["price-many-layouts"]).kind

    answer = respond(CASES["price-many-layouts"].request)
    [best] = answer["sheets"]
    turned = [{"item": "ab"[it["item"] == "a"], "x": it["y"], "y": it["x"]} for it in best["pieces"]]
    other = {"sheets": [best | {"pieces": turned}]}
    assert twice(answer | {"seconds": 1}, answer | {"seconds": 2}) == twice(other) == ""
    assert twice(answer, other) == "not-repeatable"


def places(data):
    for key, value in data.items() if isinstance(data, dict) else enumerate(data) if isinstance(data, list) else ():
        yield data, key
        yield from places(value)


DAMAGE = [
    None,
    True,
    0,
    -1,
    2,
    0.5,
    1e300,
    -1e300,
    "",
    "a",
    "S",
    "infeasible",
    "unknown",
    "feasible",
    [],
    {},
    [0],
    [[]],
]


@pytest.mark.parametrize(
    "name", ["early-sheets", "no-foresight", "runs-out-for-want-of-foresight", "a-sheet-and-a-half", "price-a-mix"]
)
@given(data=st.data())
def test_a_damaged_answer_gets_a_verdict(name, data):
    answer = respond(CASES[name].request)
    for _ in range(data.draw(st.integers(1, 2))):
        if found := list(places(answer)):
            holder, key = found[data.draw(st.sampled_from(range(len(found))))]
            holder[key] = json.loads(data.draw(st.sampled_from([json.dumps(it) for it in DAMAGE])))
    result = Examiner(lambda _: Reply(json.dumps(answer).encode()))(CASES[name])
    assert result.outcome == "passed" or result.message
