"""The schema of proofs accepts what we write, and refuses what the reader refuses."""

import json
from pathlib import Path

import pytest
from attrs import fields_dict

from mpcsp_ref import InvalidInput, Proof, prove, read_instance
from mpcsp_ref.conformance.cases import data_text
from mpcsp_ref.formats.proof_json import proof_from_json, proof_text
from mpcsp_ref.model.proof import Leaf, SheetsCut, SheetsHolding, Split, Stock, Strips

Validator = pytest.importorskip("jsonschema").Draft202012Validator
SCHEMA = Validator(json.loads(data_text("proof.schema.json")))
LEAF = Leaf(10**5000, {"pé": [-(10**5000)]}, {"S": [0]}, "area", [1], ["1/2", 3])
QUANTITIES = {
    "sheets-cut": SheetsCut("S", 1),
    "stock": Stock("pé", 1),
    "strips": Strips("S", 1, "x", "2.5", "pé"),
    "sheets-holding": SheetsHolding("S", 1, {"pé": 2}),
}


def test_it_is_a_schema_with_the_model_s_fields():
    Validator.check_schema(SCHEMA.schema)
    parts = SCHEMA.schema["$defs"]
    assert set(parts["leaf"]["properties"]) == set(fields_dict(Leaf))
    for name, quantity in QUANTITIES.items():
        assert set(parts[name]["properties"]) == {"split", "at_most", *fields_dict(type(quantity))}


@pytest.mark.parametrize("quantity", [*QUANTITIES.values(), Strips("S", 1, "y", 2)])
def test_each_kind_of_node_is_written_as_it_says_and_read_back(quantity):
    proof = Proof([Split(quantity, -1), LEAF, Leaf(0, {}, {}, "limited")])
    written = json.loads(proof_text(proof))
    SCHEMA.validate(written)
    assert proof_from_json(written) == proof


def test_a_file_has_a_line_for_each_node_and_no_defaults():
    plain = Leaf(2, {"pé": [1]}, {}, "area")
    assert proof_text(Proof([Split(Strips("S", 1, "y", "2.5"), 0), plain, plain])).split("\n") == [
        '{"format": "mpcsp-proof/1", "nodes": [',
        '{"split": "strips", "sheet": "S", "period": 1, "first_cut": "y", "breadth": "5/2", "at_most": 0},',
        '{"denominator": 2, "items": {"pé": [1]}, "sheets": {}, "argument": "area"},',
        '{"denominator": 2, "items": {"pé": [1]}, "sheets": {}, "argument": "area"}',
        "]}",
        "",
    ]


def test_it_accepts_the_solver_s_proof():
    _, proof = prove(read_instance(Path(__file__).parent / "released" / "instance-1.json"))
    assert SCHEMA.is_valid(json.loads(proof_text(proof)))


def is_read(data):
    try:
        proof_from_json(data)
    except InvalidInput:
        return False
    return True


NUMBERS = [0, 1, -1, 0.5, "0", "7", "-2", "0.1", "22/7", "1/0", "25e-1"]
OTHERS = ["x", "area", "", True, None, [], {}]
SCALARS = NUMBERS + OTHERS
VALUES = [*SCALARS, *(shape for it in SCALARS for shape in ([it], [it, 1], [it, 1, 1], {"a": it}, {"a": [it]}))]


@pytest.mark.parametrize("name", ["leaf", *QUANTITIES])
def test_it_agrees_with_the_reader_on_each_key(name):
    leaf = Leaf(1, {"a": [1]}, {"S": [0]}, "area", [1], [1, 1])
    nodes = [leaf] if name == "leaf" else [Split(QUANTITIES[name], 0), leaf, leaf]
    written = json.loads(proof_text(Proof(nodes)))
    first, *rest = written["nodes"]
    for key in [*first, "colour"]:
        without = {other: value for other, value in first.items() if other != key}
        for node in [without, *({**first, key: value} for value in VALUES)]:
            data = {**written, "nodes": [node, *rest]}
            assert SCHEMA.is_valid(data) == is_read(data), node
