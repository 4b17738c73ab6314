import os
import sys
from fractions import Fraction

import pytest

from mpcsp_ref.formats.files import write_text
from mpcsp_ref.formats.loading import read_instance, read_solution, write_solution
from mpcsp_ref.model.errors import InvalidInput
from mpcsp_ref.model.instance import Instance, Item, Sheet
from mpcsp_ref.model.solution import Duals, Pattern, Solution

TEXT = """{"sheets": [{"name": "chapa", "length": 10, "width": "22/7"}],
"items": [{"name": "peça", "length": 0.1, "width": 2, "demand": [1, 2]}]}"""
INSTANCE = Instance([Sheet("chapa", 10, Fraction(22, 7))], [Item("peça", Fraction(1, 10), 2, [1, 2])])


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"])
def test_any_encoding_is_read_exactly(file, encoding):
    assert read_instance(file("a.json", TEXT.replace("\n", "\r\n").encode(encoding))) == INSTANCE


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ('"demand"', '"demnad"', "items[0] ('peça'): unknown key 'demnad'; did you mean 'demand'?"),
        ('"width": 2', '"width": 2, "width": 3', "items[0]: the key 'width' is given 2 times"),
        ('"22/7"}', '1}, {"name": "chapa", "length": 1, "width": 1}', "2 sheets are called 'chapa'"),
        ('"22/7"', '1, "supply": [1]', "supply has length 1"),
        ("0.1", "-1", "length must be positive"),
        ("0.1", "0", "length must be positive"),
        ("0.1", "NaN", "items[0].length: NaN is not a finite number"),
        ("0.1", "true", "length must be a number, not True"),
        ("0.1", '"1/0"', "divides by zero"),
        ("0.1", "1e999999999", "exponent beyond 400"),
        ("0.1", "9" * 5000, "more than 4000 digits"),
        ("0.1", "[" * 100 + "]" * 100, "nested more than 64 deep"),
        ("0.1", "[" * 100_000, "nested more than 64 deep"),
        ("[1, 2]", "[1, 2.5]", "demand[1] must be a whole number"),
        ("[1, 2]", "[1, 2,]", "line 2, column"),
        ('{"sheets"', '{"format": "mpcsp-solution/1", "sheets"', "an instance has the format 'mpcsp-instance/1'"),
    ],
    ids=lambda text: text[:20],
)
def test_bad_input_gets_one_message_with_file_and_place(run, file, old, new, message):
    refusal = run("convert", path := file("a.json", TEXT.replace(old, new))).refusal
    assert refusal.startswith(f"mpcsp-ref: {path}: ")
    assert message in refusal


def test_what_is_not_an_instance_is_named(run, file, tmp_path):
    assert "only --items and --sheets may be workbooks" in run("convert", file("a.xlsx", b"PK\x03\x04...")).refusal
    assert "--items FILE --sheets FILE" in run("convert", file("a.csv", "length,width\n1,2\n")).refusal
    assert "cannot read it" in run("convert", tmp_path / "absent.json").refusal
    assert "cannot read it" in run("convert", tmp_path).refusal


def test_the_size_limit_can_be_raised(run, file):
    path, size = file("a.json", TEXT), len(TEXT.encode())
    assert "--max-bytes" in run("convert", path, "--max-bytes", size - 1).refusal
    assert run("convert", path, "--max-bytes", size).code == 0


def test_another_solver_may_give_less_and_add_its_own(file):
    text = '{"status": "optimal", "seconds": 3, "patterns": [{"sheet": "a", "uses": [0.1], "counts": {"b": 2}}]}'
    expected = Solution("optimal", patterns=[Pattern("a", [Fraction(1, 10)], counts={"b": 2})])
    assert read_solution(file("a.json", text), INSTANCE) == expected
    with pytest.raises(InvalidInput, match="did you mean 'objective'"):
        read_solution(file("a.json", '{"status": "optimal", "objectve": 1}'), INSTANCE)


def test_very_long_answers_read_back_whatever_pythons_own_limit(tmp_path):
    limit, long = sys.get_int_max_str_digits(), Fraction(-(7**12000), 3**20000)
    duals = Duals({"b": [long, 10**5000]}, {})
    solution = Solution("optimal", objective=long, bound=10**3900, patterns=[Pattern("a", [long, 1])], duals=duals)
    write_solution(tmp_path / "a.json", solution)
    assert read_solution(tmp_path / "a.json", INSTANCE) == solution
    assert sys.get_int_max_str_digits() == limit


def test_an_answer_has_a_limit_too(file):
    with pytest.raises(InvalidInput, match="more than 100000 digits"):
        read_solution(file("a.json", f'{{"status": "optimal", "objective": "1/{"3" * 100_000}"}}'), INSTANCE)


def test_a_failed_write_leaves_the_old_file_and_nothing_else(tmp_path, monkeypatch):
    def disk_full(_):
        raise OSError(28, "No space left on device")

    write_text(tmp_path / "out", "old")
    monkeypatch.setattr(os, "fsync", disk_full)
    with pytest.raises(InvalidInput, match="No space left"):
        write_text(tmp_path / "out", "new")
    assert [(path.name, path.read_text()) for path in tmp_path.iterdir()] == [("out", "old")]
