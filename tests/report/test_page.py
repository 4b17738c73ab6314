from fractions import Fraction
from xml.etree import ElementTree

import pytest
from attrs import evolve
from hypothesis import given
from hypothesis import strategies as st

from mpcsp_ref.model.instance import Instance, Item, Sheet
from mpcsp_ref.model.solution import Pattern, Piece, Solution
from mpcsp_ref.report.chart import ticks
from mpcsp_ref.report.page import html_page
from mpcsp_ref.report.words import printable
from tests.report.samples import AWKWARD, early, grid, late, pinwheel, shop


def parsed(instance, solutions):
    """But for its two `meta` elements the page is also XML, whose parser forgives nothing."""
    lines = html_page(instance, solutions).split("\n")
    return ElementTree.fromstring("\n".join(line.partition("<meta ")[0] for line in lines))


def text(node):
    return "".join(node.itertext())


def rows(node):
    return [[text(cell) for cell in row] for row in node.iter("tr")]


def bars(figure):
    return {bar[0].text: float(bar.get("height")) for bar in figure.iterfind(".//{*}rect[{*}title]")}


def test_the_policies_are_compared_in_words_numbers_and_bars():
    page = parsed(shop(), [early(), late()])
    assert "multi-period saves 62 (78.5%) against lot-for-lot." in text(page)
    assert ["Cost", "17", "79"] in rows(page)
    figures = {figure[0].text: figure for figure in page.iter("figure")}
    assert list(figures) == ["Sheets cut", "Waste", "Pieces in stock", "Sheets in stock"]
    heights = bars(figures["Waste"])
    unit = heights["lot-for-lot, period 2: 40"] / 40
    assert {title: round(height / unit, 2) for title, height in heights.items()} == {
        "multi-period, period 1: 4": 4,
        "multi-period, period 2: 4": 4,
        "lot-for-lot, period 1: 36": 36,
        "lot-for-lot, period 2: 40": 40,
    }


def test_each_pattern_of_the_first_solution_has_its_picture_pieces_and_cuts():
    first, second = parsed(shop(), [late(), early()]).iter("article")
    assert "2 sheets: 1 in period 1, 1 in period 2; waste 36 (60%)" in text(first)
    assert len(second.findall(".//*[@class='piece']")) == 3
    assert ["Bshelf", "2 \N{MULTIPLICATION SIGN} 4", "1"] in rows(second)
    assert ["3", "2", "x 8 to 10", "y = 4"] in rows(second)


@pytest.mark.parametrize("name", AWKWARD)
def test_names_stay_text(name):
    def shape(name):
        page = parsed(shop(name, name), [early(name, name), Solution("unknown", "lot-for-lot", reason=name)])
        return page, {(node.tag, key) for node in page.iter() for key in ["", *node.attrib]}

    page, parts = shape(name)
    assert parts == shape("plain")[1]
    assert [printable(name), "1", "0"] in rows(page)


def test_the_page_runs_and_fetches_nothing():
    page = html_page(shop(), [early(), late()]).replace('xmlns="http://www.w3.org/2000/svg"', "")
    assert page.startswith("<!DOCTYPE html>") and '<meta charset="utf-8">' in page and "@media print" in page
    assert not [sign for sign in ("<script", "<link", "src=", "href=", "url(", "@import", "http") if sign in page]


@pytest.mark.parametrize("status", ["infeasible", "unknown"])
def test_any_solution_may_have_no_plan(status):
    none = Solution(status, "period-by-period", reason="the boards run out")
    for solutions, charts, patterns in [([none], 0, 0), ([none, late()], 4, 0), ([early(), none], 4, 1)]:
        page = parsed(shop(), solutions)
        assert "the boards run out" in text(page)
        assert (len(page.findall(".//figure")), len(page.findall(".//article"))) == (charts, patterns)


def test_an_order_for_nothing_has_a_page():
    instance = Instance([Sheet("board", 1, 1)], [Item("tile", 1, 1, [0])])
    page = parsed(instance, [Solution("optimal", objective=0, patterns=[])])
    assert [list(bars(figure).values()) for figure in page.iter("figure")] == [[0], [0], [0]]


def test_another_solvers_patterns_are_shown_as_far_as_they_can_be():
    counts = evolve(early(), patterns=[Pattern("board", [1, 1], counts={"door": 2, "shelf": 1})])
    assert "It gives no positions." in text(parsed(shop(), [counts]))
    instance, pattern = pinwheel()
    assert "This cannot be cut" in text(parsed(instance, [Solution("optimal", patterns=[pattern])]))


def test_a_long_exact_cost_is_given_in_full():
    cost = Fraction(7**90, 3**150)
    assert str(cost) in text(parsed(shop(), [evolve(early(), objective=cost)]))


def test_thousands_of_pieces_make_a_small_page():
    instance, pattern = grid(60, 50)
    assert len(html_page(instance, [Solution("optimal", objective=0, patterns=[pattern])])) < 25_000


def test_a_long_cut_list_is_whole():
    items = [Item(f"slat {n}", 1, n, [1]) for n in range(1, 61)]
    pattern = Pattern("s", [1], [Piece(item.name, x, 0) for x, item in enumerate(items)])
    page = parsed(Instance([Sheet("s", 60, 60)], items), [Solution("optimal", patterns=[pattern])])
    assert [row[0] for row in rows(page)[-60:]] == ["1\N{EN DASH}59", *map(str, range(60, 119))]


@given(st.fractions(min_value=0) | st.integers(0, 10**400))
def test_the_axis_just_covers_the_tallest_bar(top):
    marks = ticks(top)
    assert marks[0] == 0 and 2 <= len(marks) <= 5
    assert marks[-2] < top <= marks[-1] or top == 0
