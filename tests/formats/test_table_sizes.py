from fractions import Fraction

import pytest

from mpcsp_ref.formats.tables.cells import Measure, measure
from mpcsp_ref.model.errors import InvalidInput

PLY = "length,width\n96,48\n"


def sizes(things):
    return [(it.length, it.width) for it in things]


@pytest.mark.parametrize(
    ("cell", "amount", "unit"),
    [
        ("~ 720 mm", 720, "mm"),
        ("≈72,5cm", "145/2", "cm"),
        ("2' 6\"", 30, "in"),
        ("2'-6 1/2\"", "61/2", "in"),
        ("2\u2032 6¼\u2033", "121/4", "in"),
        ("2 ft 6 in", 30, "in"),
        ("1' 1/2''", "25/2", "in"),
        ("8'", 96, "in"),
        ("8 ft", 8, "ft"),
        ("23½", "47/2", None),
        ("23 ⅛ in.", "185/8", "in"),
        ("¾", "3/4", None),
        ("11-3/4", "47/4", None),
        ("11 - 3\u20444", "47/4", None),
        ("1'200", 1200, None),
    ],
)
def test_a_size_as_it_is_typed(cell, amount, unit):
    assert measure(cell, None) == Measure(Fraction(amount), unit)


@pytest.mark.parametrize("cell", ["2' 6 mm", "2' 6'", "720 yd", "11-12", "720 x 560"])
def test_what_is_no_size_is_refused(cell):
    with pytest.raises(InvalidInput, match="must be a finite number"):
        measure(cell, None)


@pytest.mark.parametrize(
    ("items", "sheets", "size", "note"),
    [
        ("L (cm),W (cm)\n72,56.05\n", "L (mm),W (mm)\n2440,1220\n", (720, Fraction(1121, 2)), "cm are converted to mm"),
        ("L [mm],W\n254,100\n", 'L,W\n96",48"\n', (10, Fraction(500, 127)), "mm are converted to inches"),
        ("L,W\nm,cm\n0.72,56\n", "L,W,Unit\n2440,1220,mm\n", (720, 560), "cm and m are converted to mm"),
        ("L,W,Units\n72,56,cm\n", "L,W\n2440 mm,1220\n", (720, 560), "cm are converted to mm"),
        ("L,W\n2 ft,18 in\n", PLY, (24, 18), "feet are converted to inches"),
        (
            "L (inch),W (inch)\n30,22\n",
            PLY,
            (30, 22),
            "s.csv: it names no unit, so its sizes are taken to be in inches",
        ),
        ("L,W\n30,22\n", "L,W\n8',4'\n", (30, 22), "i.csv: it names no unit"),
    ],
)
def test_units_are_converted_to_the_sheets_or_assumed_aloud(read, items, sheets, size, note):
    document = read(items, sheets)
    assert sizes(document.instance.items) == [size]
    assert note in "\n".join(document.notes)


def test_a_size_with_no_unit_is_refused_among_sizes_that_are_converted(read):
    with pytest.raises(InvalidInput, match="line 3 has no unit"):
        read("L,W\n72 cm,56 cm\n720,560\n", "L (mm),W (mm)\n2440,1220\n")


@pytest.mark.parametrize(
    ("items", "sheets", "item", "sheet"),
    [
        ("23.125;12", PLY, (Fraction(185, 8), 12), (96, 48)),
        ("23,125;1,125", PLY, (Fraction(185, 8), Fraction(9, 8)), (96, 48)),
        ("720;560", "L;W\n2.440;1.220\n", (720, 560), (2440, 1220)),
        ("1.200;560", "L;W\n2.440;1.220\n", (1200, 560), (2440, 1220)),
        ("1.200 m;1 m", "L (mm);W\n2440;1220\n", (1200, 1000), (2440, 1220)),
    ],
)
def test_a_doubtful_number_is_read_where_only_one_reading_fits(read, items, sheets, item, sheet):
    document = read(f"L;W\n{items}\n", sheets)
    assert (sizes(document.instance.items), sizes(document.instance.sheets)) == ([item], [sheet])
    assert "--decimal-mark" in "\n".join(document.notes)


@pytest.mark.parametrize("length", ["1.200", "2.500"])
def test_it_is_refused_where_both_fit_or_the_item_may_just_be_too_long(read, length):
    with pytest.raises(InvalidInput, match="--decimal-mark"):
        read(f"L;W\n{length};300\n")
