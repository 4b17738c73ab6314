"""`check` as a command."""

import json

import pytest

TILES = {
    "sheets": [{"name": "board", "length": 10, "width": 10}],
    "items": [{"name": "tile", "length": 5, "width": 4, "demand": [6]}],
    "surplus": False,
}


@pytest.fixture
def check(run, file):
    def run_check(solution, *flags):
        answer = file("answer.json", solution if isinstance(solution, str) else json.dumps(solution))
        ran = run("check", file("order.json", json.dumps(TILES)), answer, *flags)
        return ran.code, ran.out, ran.err

    return run_check


@pytest.mark.parametrize(
    ("objective", "flags", "code", "said"),
    [
        (30.000001, [], 0, "verified: 30.000001 is the least cost"),
        (30.000001, ["--tolerance", 0], 1, "wrong (not-optimal): 30.000001 is called optimal, but the optimum is 30"),
        (30, ["--integer"], 1, "the optimum is 80"),
        (30, ["--max-states", 1], 4, "undecided: whether"),
        (30, ["--time-limit", 0], 4, "the time limit was reached"),
    ],
)
def test_the_exit_code_is_the_verdict(check, objective, flags, code, said):
    ran = check({"status": "optimal", "objective": objective}, *flags)
    assert ran[0] == code and said in ran[1]


def test_json_has_the_kind_and_the_witness(check):
    pieces = [{"item": "tile", "x": x, "y": 0} for x in (0, 4.5)]
    code, out, _ = check(
        {"status": "feasible", "patterns": [{"sheet": "board", "uses": [3], "pieces": pieces}]}, "--json"
    )
    verdict = json.loads(out)
    assert (code, verdict["ok"]) == (1, False)
    assert [(it["kind"], it["witness"]) for it in verdict["violations"]] == [
        ("overlap", {"pattern": 0, "pieces": [0, 1]})
    ]


@pytest.mark.parametrize("flags", [[], ["--integer"]])
def test_the_witness_against_a_false_infeasible_is_a_valid_plan(check, flags):
    [found] = json.loads(check({"status": "infeasible"}, "--json", *flags)[1])["violations"]
    assert found["kind"] == "false-infeasible" and check({"status": "feasible", **found["witness"]}, *flags)[0] == 0


def test_it_passes_what_solve_writes(run, file, check):
    order = file("order.json", json.dumps(TILES))
    for flags in ([], ["--integer"]):
        assert check(run("solve", order, "--json", *flags).out, "--tolerance", 0)[0] == 0


def test_many_violations_are_cut_short(check):
    code, out, _ = check({"status": "feasible", "patterns": [{"sheet": "other", "uses": [1]}] * 50})
    assert code == 1 and out.count("wrong (") == 20 and "30 more violations" in out


@pytest.mark.parametrize("text", ["", "{", '{"status": "best"}', '{"status": "optimal", "objective": NaN}'])
def test_a_file_that_is_no_answer_is_bad_input(check, text):
    code, out, err = check(text)
    assert (code, out, err.count("\n")) == (2, "", 1) and "answer.json" in err


def test_a_verdict_names_what_it_judged_and_what_it_did_not_read(check):
    answer = {"format": "mpcsp-solution/1", "status": "optimal", "objective": 80, "plan": [{"uses": 2}], "log": None}
    code, out, _ = check(answer, "--integer", "--policy", "lot-for-lot")
    assert code == 0 and out.splitlines()[-2:] == ["judged as: lot-for-lot, integer (whole sheets)", "not read: 'plan'"]
    verdict = json.loads(check(answer, "--json")[1])
    assert (verdict["policy"], verdict["integer"], verdict["unread"]) == ("multi-period", False, ["plan"])


def test_unread_keys_are_named_once_at_any_depth(check):
    pieces = [{"item": "tile", "x": x, "y": 0, "colour": "red"} for x in (0, 5)]
    patterns = [{"sheet": "board", "uses": [3], "pieces": pieces, "waste": 60}]
    answer = {"status": "feasible", "patterns": patterns, "duals": {"items": {"tile": [0]}, "caps": []}, "unread": 1}
    unread = json.loads(check(answer, "--json")[1])["unread"]
    assert unread == ["patterns.pieces.colour", "patterns.waste", "duals.caps", "unread"]
