"""The files in released/ were written by version 1.0.0, and are never written again. A format may only gain keys.

vectors-1.json holds three of that version's vectors, with their flags.
"""

import json
from fractions import Fraction
from pathlib import Path

import pytest

from mpcsp_ref import (
    Costs,
    Cutting,
    Instance,
    Item,
    Sheet,
    read_instance,
    read_proof,
    read_solution,
    write_proof,
    write_solution,
)

RELEASED = Path(__file__).parent / "released"
INSTANCE, SOLUTION = RELEASED / "instance-1.json", RELEASED / "solution-1.json"
WHOLE_SOLUTION, PROOF = RELEASED / "whole-solution-1.json", RELEASED / "proof-1.json"
VECTORS = json.loads((RELEASED / "vectors-1.json").read_bytes())


def within(new, old):
    """`new`, less the keys that `old` lacks."""
    if isinstance(new, dict) and isinstance(old, dict):
        return {key: within(value, old[key]) for key, value in new.items() if key in old}
    if isinstance(new, list) and isinstance(old, list) and len(new) == len(old):
        return list(map(within, new, old))
    return new


def test_the_instance_keeps_its_meaning_and_its_keys(run):
    assert read_instance(INSTANCE) == Instance(
        [Sheet("board", 12, "8.5", [2, 2], [1, "1.5"], "0.1", 3), Sheet("offcut", 7, 4, cut_cost=30)],
        [Item("pé", 5, "2.5", [3, 2], True, max_stock=[2, 0]), Item("door", 4, 5, [1, 2], holding_cost=["1/3", 1])],
        Costs(1, "0.05", "0.01"),
        Cutting("0.25", "0.5", 2, "y"),
        surplus=False,
    )
    old = json.loads(INSTANCE.read_bytes())
    assert within(run("convert", INSTANCE).json, old) == old


def test_the_solution_is_still_right_and_keeps_its_keys(run, tmp_path):
    old = json.loads(SOLUTION.read_bytes())
    assert run("check", INSTANCE, SOLUTION, "--tolerance", 0).code == 0
    write_solution(tmp_path / "new.json", read_solution(SOLUTION, read_instance(INSTANCE)))
    assert within(json.loads((tmp_path / "new.json").read_bytes()), old) == old
    solved = run("solve", INSTANCE, "--json").json
    assert (Fraction(solved["objective"]), solved.keys() >= old.keys()) == (Fraction(old["objective"]), True)


def test_the_proof_still_verifies_and_keeps_its_keys(run, tmp_path):
    old = json.loads(PROOF.read_bytes())
    assert run("verify", INSTANCE, WHOLE_SOLUTION, PROOF, "--tolerance", 0).code == 0
    write_proof(tmp_path / "new.json", read_proof(PROOF))
    assert within(json.loads((tmp_path / "new.json").read_bytes()), old) == old


@pytest.mark.parametrize("vector", VECTORS["vectors"], ids=lambda vector: vector["id"])
def test_a_vector_is_still_answered_and_exported(run, file, vector):
    answer = run("respond", file("request.json", json.dumps(vector["request"]))).json
    assert within(answer, vector["expected"]) == vector["expected"]
    exported = run("vectors").json
    [same] = [it for it in exported["vectors"] if it["id"] == vector["id"]]
    assert (exported["format"], same.keys() >= vector.keys()) == (VECTORS["format"], True)
    assert set(vector["flags"]) <= exported["flags"].keys()
