import re
from xml.etree import ElementTree

import pytest
from attrs import evolve
from attrs.exceptions import FrozenInstanceError
from hypothesis import given
from hypothesis import strategies as st

from mpcsp_ref.model.errors import InvalidInput
from mpcsp_ref.model.instance import Instance, Item, Sheet
from mpcsp_ref.model.solution import BestPattern, Pattern, Piece, Solution
from mpcsp_ref.report.blocks import Block, merged
from mpcsp_ref.report.drawing import draw, pattern_files
from mpcsp_ref.report.picture import keys
from mpcsp_ref.report.words import printable
from tests.report.samples import AWKWARD, early, grid, late, pinwheel, shop


def parsed(instance, pattern):
    return ElementTree.fromstring(draw(instance, pattern).svg.encode())


def words(node):
    return [text.text for text in node.iterfind(".//{*}text")]


def of_class(root, name):
    return root.findall(f".//*[@class='{name}']")


def places(root, sheet):
    """The drawn pieces, in the sheet's own unit."""
    (outline,) = of_class(root, "sheet")
    scale = float(outline.get("width")) / sheet.length
    assert float(outline.get("height")) == pytest.approx(scale * sheet.width, abs=0.01)
    shapes = [piece.find("{*}rect") for piece in of_class(root, "piece")]
    return [tuple(round(float(it.get(key)) / scale, 1) for key in ("x", "y", "width", "height")) for it in shapes]


def test_pieces_are_to_scale_with_names_sizes_and_numbered_cuts():
    root = parsed(shop(), early().patterns[0])
    assert root.tag == "{http://www.w3.org/2000/svg}svg"
    assert places(root, shop().sheets[0]) == [(0, 0, 4, 6), (4, 0, 4, 6), (8, 0, 2, 4)]
    assert words(of_class(root, "piece")[2]) == ["shelf", "2 \N{MULTIPLICATION SIGN} 4"]
    assert [words(badge) for badge in of_class(root, "number")] == [["1"], ["2"], ["3"]]
    assert [cut.get("d") for cut in of_class(root, "cut")] == ["M273.6 0V410.4", "M547.2 0V410.4", "M547.2 273.6H684"]
    assert words(root)[1:3] == ["2 sheets: 1 in period 1, 1 in period 2; waste 4 (6.67%)", "2 stages"]


def test_a_layout_that_breaks_a_rule_is_drawn_and_says_so():
    instance, pattern = pinwheel()
    root = parsed(instance, pattern)
    assert places(root, instance.sheets[0]) == [(0, 0, 2, 1), (2, 0, 1, 2), (1, 2, 2, 1), (0, 1, 1, 2)]
    assert any(text.startswith("This cannot be cut: no edge-to-edge cut") for text in words(root))
    assert not of_class(root, "cut")


def test_a_best_pattern_shows_its_value_and_shows_itself_in_a_notebook():
    drawing = draw(shop(), BestPattern("board", 56, early().patterns[0].pieces))
    assert "value 56" in drawing.svg
    assert drawing._repr_svg_() == drawing.svg
    assert len(repr(drawing)) < 80
    with pytest.raises(FrozenInstanceError):
        drawing.svg = ""


def test_a_scrapped_sheet_is_all_waste():
    assert "waste 60 (100%)" in draw(shop(), Pattern("board", [1, 0])).svg


@pytest.mark.parametrize("pattern", [Pattern("board", [1, 1], counts={"door": 2}), BestPattern("board", 56)])
def test_a_pattern_without_positions_is_refused(pattern):
    with pytest.raises(InvalidInput, match="where its pieces lie"):
        draw(shop(), pattern)


@pytest.mark.parametrize("name", AWKWARD)
def test_names_stay_text(name):
    root = parsed(shop(name, name), early(name, name).patterns[0])
    assert {node.tag.split("}")[1] for node in root.iter()} == {"svg", "title", "g", "rect", "path", "text", "circle"}
    assert of_class(root, "piece")[0].find("{*}title").text.startswith(printable(name))


@given(st.text(min_size=1))
def test_any_name_gives_well_formed_xml(name):
    assert parsed(shop(name + "!", name), early(name + "!", name).patterns[0])[0].text.startswith(printable(name))


def test_a_name_that_does_not_fit_gives_way_to_the_letter_in_the_legend():
    name = "a very long name for so small a piece"
    instance = Instance([Sheet("s", 100, 60)], [Item("other", 1, 1, [0]), Item(name, 3, 3, [1])])
    root = parsed(instance, Pattern("s", [1], [Piece(name, 0, 0)]))
    assert words(of_class(root, "piece")[0]) == ["B"]
    assert words(root)[-2] == "B" and name in words(root)[-1]


@pytest.mark.parametrize("unit", ["1e-400", "1e400"])
def test_sizes_beyond_a_float_are_drawn(unit):
    instance = Instance([Sheet("s", unit, unit)], [Item("a", unit, unit, [1])])
    shape = of_class(parsed(instance, Pattern("s", [1], [Piece("a", 0, 0)])), "piece")[0].find("{*}rect")
    assert shape.get("width") == shape.get("height") == "460"


@pytest.mark.parametrize(("along", "across", "kerf"), [(60, 50, 1), (2000, 1, 0)])
def test_thousands_of_pieces_make_a_small_file(along, across, kerf):
    instance, pattern = grid(along, across, kerf)
    svg = draw(instance, pattern).svg
    assert len(svg) < 10_000
    assert f"{along * across} pieces" in svg


@given(st.dictionaries(st.tuples(st.integers(0, 4), st.integers(0, 4)), st.sampled_from("aab"), min_size=8))
def test_blocks_cover_exactly_their_pieces(cells):
    items = {name: Item(name, 3, 2, [1]) for name in "ab"}
    singles = [Block(items[name], False, ((4 * i, 4 * i + 3), (3 * j, 3 * j + 2))) for (i, j), name in cells.items()]
    covered = []
    for block in merged(singles, 1):
        (x, right), (y, bottom) = block.area
        assert (right + 1 - x, bottom + 1 - y) == (4 * block.copies[0], 3 * block.copies[1])
        covered += [((i // 4, j // 3), block.item.name) for i in range(x, right, 4) for j in range(y, bottom, 3)]
    assert sorted(covered) == sorted(cells.items())


def test_there_is_a_file_for_each_pattern_that_is_used():
    first, second = late(board="Maçã 18 mm").patterns
    solution = evolve(late(), patterns=[first, evolve(first, uses=[0, 0]), second])
    assert pattern_files(shop(board="Maçã 18 mm"), solution) == {
        "pattern-01-maca-18-mm.svg": draw(shop(board="Maçã 18 mm"), first).svg,
        "pattern-03-maca-18-mm.svg": draw(shop(board="Maçã 18 mm"), second).svg,
    }
    assert pattern_files(shop(), Solution("infeasible")) == {}


@pytest.mark.parametrize("name", AWKWARD)
def test_file_names_are_safe(name):
    (file,) = pattern_files(shop(board=name), early(board=name))
    assert re.fullmatch(r"pattern-01[a-z0-9-]{0,40}\.svg", file)


def test_forty_items_have_forty_colours_and_forty_keys():
    many = keys(Instance([Sheet("s", 1, 1)], [Item(f"i{n}", 1, 1, [1]) for n in range(40)])).values()
    assert len({key.fill for key in many}) == len({key.letters for key in many}) == 40
