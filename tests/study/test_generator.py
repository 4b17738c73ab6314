"""The generator follows section 4.1 of the paper, and a seed means the same instance for ever."""

import json
from fractions import Fraction

import pytest

from mpcsp_ref.cli.main import main
from mpcsp_ref.formats.instance_json import instance_from_json
from mpcsp_ref.model.errors import InvalidInput
from mpcsp_ref.model.instance import Costs, Cutting
from mpcsp_ref.study import generate


def test_a_seed_is_pinned():
    """From `printf '1 1 length' | sha256sum`, and so on, modulo 61 or 200."""
    first = generate(1).items[0]
    assert (first.length, first.width, first.demand) == (70, 78, (19, 175))


def test_seeds_differ():
    assert len({generate(seed) for seed in range(50)}) == 50


def test_sides_and_demands_fill_the_papers_ranges():
    items = generate(1, items=2000).items
    assert {item.length for item in items} == {item.width for item in items} == set(range(20, 81))
    assert {count for item in items for count in item.demand} == set(range(1, 201))
    assert 0 < sum(item.length == item.width for item in items) < 100


def test_the_rest_is_as_printed():
    instance = generate(1)
    assert [(sheet.length, sheet.width) for sheet in instance.sheets] == [(140, 120), (100, 100)]
    assert (instance.costs, instance.cutting, instance.surplus) == (Costs(1, 0, 0), Cutting(), True)
    assert not any(item.rotate for item in instance.items)
    assert instance == generate(1, supply_factor=Fraction(11, 10))


@pytest.mark.parametrize("factor", ["1.1", "1.6", "2/3"])
@pytest.mark.parametrize("seed", range(5))
def test_each_sheet_type_supplies_half_the_area_rounded_up(seed, factor):
    instance = generate(seed, items=10, periods=3, supply_factor=factor)
    for period in range(3):
        half = Fraction(factor) / 2 * sum(item.area * item.demand[period] for item in instance.items)
        for sheet in instance.sheets:
            assert (sheet.supply[period] - 1) * sheet.area < half <= sheet.supply[period] * sheet.area


def test_options_extend_a_draw_and_leave_its_numbers_alone():
    small, large = generate(4), generate(4, items=9, periods=30, supply_factor=2, rotate=True, surplus=False)
    assert [(i.length, i.width, i.demand) for i in small.items] == [
        (i.length, i.width, i.demand[:2]) for i in large.items[:5]
    ]
    assert all(item.rotate for item in large.items) and not large.surplus


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"seed": None}, "seed must be"),
        ({"seed": 1.0}, "seed must be"),
        ({"items": 0}, "items must be positive"),
        ({"periods": "2.5"}, "periods must be a whole"),
        ({"items": 10**9}, "at most"),
        ({"supply_factor": "nan"}, "supply_factor must be"),
        ({"rotate": "yes"}, "rotate must be"),
    ],
)
def test_bad_options_are_refused(options, message):
    with pytest.raises(InvalidInput, match=message):
        generate(**{"seed": 1} | options)


def test_the_command_writes_the_same_instance(capsys, tmp_path):
    assert main(["generate", "--class", "7", "--seed", "x"]) == 0
    assert instance_from_json(json.loads(capsys.readouterr().out)) == generate("x", items=20, periods=3)
    flags = ["--items", "3", "--periods", "4", "--supply-factor", "1.5", "--rotate", "--no-surplus"]
    assert main(["generate", *flags, "-o", str(tmp_path / "drawn.json")]) == 0
    wanted = generate(1, items=3, periods=4, supply_factor="1.5", rotate=True, surplus=False)
    assert instance_from_json(json.loads((tmp_path / "drawn.json").read_text())) == wanted


def test_the_command_names_a_bad_flag(capsys):
    assert main(["generate", "--periods", "0"]) == 2
    assert "--periods must be positive" in capsys.readouterr().err
