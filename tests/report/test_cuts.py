"""The cuts are replayed on a saw that knows nothing of how they were found."""

from fractions import Fraction
from itertools import compress

import pytest
from attrs import evolve
from hypothesis import given, settings
from hypothesis import strategies as st

from mpcsp_ref.model.instance import Cutting, Instance, Item, Sheet
from mpcsp_ref.model.solution import Piece
from mpcsp_ref.report.cuts import Pass, cut_list, passes
from mpcsp_ref.solving import price
from tests.report.samples import early, grid, pinwheel, shop


def rectangles(instance, pieces):
    sizes = {item.name: (item.length, item.width) for item in instance.items}
    turned = [(piece, sizes[piece.item][:: -1 if piece.rotated else 1]) for piece in pieces]
    return {((piece.x, piece.x + size[0]), (piece.y, piece.y + size[1])) for piece, size in turned}


def holds(part, piece):
    return all(low <= start and end <= high for (low, high), (start, end) in zip(part, piece, strict=True))


def replay(instance, pieces, way):
    """Each cut must run from edge to edge of one part on the bench, and at the end each piece must be a part."""
    rules, sheet, wanted = instance.cutting, instance.sheets[0], rectangles(instance, pieces)
    bench = {((rules.trim, sheet.length - rules.trim), (rules.trim, sheet.width - rules.trim))}
    assert [one.stage for one in way] == sorted(one.stage for one in way)
    assert len({(one.stage + one.axis) % 2 for one in way}) <= 1, "stages alternate"
    for one in way:
        if rules.stages and rules.first_cut != "any":
            assert "xy"[(one.axis + one.stage - 1) % 2] == rules.first_cut
        for at in one.at:
            crossed = [p for p in bench if p[one.axis][0] < at + rules.kerf and at < p[one.axis][1]]
            parts = [part for part in crossed if part[1 - one.axis] == one.span]
            assert len(parts) == 1, "the cut runs from edge to edge"
            (low, high), inside = parts[0][one.axis], [piece for piece in wanted if holds(parts[0], piece)]
            halves = [(one.span, s) if one.axis else (s, one.span) for s in ((low, at), (at + rules.kerf, high))]
            assert inside, "no cut is spent on waste"
            assert all(any(holds(half, piece) for half in halves) for piece in inside), "the cut spares every piece"
            if rules.stages and one.stage > rules.stages:
                assert not rules.exact and len(inside) == 1 and inside[0] in halves, "one last cut frees one piece"
            bench = bench - {parts[0]} | {half for half in halves if half[one.axis][0] < half[one.axis][1]}
    assert wanted <= bench, "every piece is free"


@st.composite
def layouts(draw):
    """A best pattern with some pieces left out and perhaps mirrored, so that waste lies on every side of a piece."""
    stages, exact = draw(st.sampled_from([None, 2, 3, 4])), draw(st.booleans())
    kerf, trim = draw(st.sampled_from([0, Fraction(1, 2), 1, 2])), draw(st.sampled_from([0, Fraction(1, 4), 1]))
    cutting = Cutting(kerf, trim, stages, draw(st.sampled_from(["x", "y", "any"])), exact)
    sizes = draw(st.lists(st.tuples(st.integers(2, 9), st.integers(2, 9)), min_size=3, max_size=5, unique=True))
    items = [Item(f"i{n}", *size, demand=[1], rotate=draw(st.booleans())) for n, size in enumerate(sizes)]
    sheet = Sheet("s", draw(st.integers(12, 23)), draw(st.integers(12, 23)))
    instance = Instance([sheet], items, cutting=cutting)
    values = [(item.length + kerf) * (item.width + kerf) * (200 + item.area) for item in items]
    pieces = price(instance, values)[0].pieces
    pieces = list(compress(pieces, [draw(st.integers(0, 5)) < 5 for _ in pieces]))
    if draw(st.booleans()):
        ends = [next(iter(rectangles(instance, [piece]))) for piece in pieces]
        pieces = [
            evolve(p, x=sheet.length - x[1], y=sheet.width - y[1]) for p, (x, y) in zip(pieces, ends, strict=True)
        ]
    return instance, pieces


@settings(max_examples=4 * settings.default.max_examples)
@given(layouts())
def test_the_cuts_free_every_piece_and_cross_none(layout):
    instance, pieces = layout
    replay(instance, pieces, passes(instance, instance.sheets[0], pieces))


@pytest.mark.parametrize(
    ("way", "fault"),
    [
        ([Pass(1, 0, (4, 8), (0, 6))], "every piece is free"),
        ([Pass(1, 0, (3, 8), (0, 6))], "spares every piece"),
        ([Pass(1, 1, (4,), (8, 10))], "edge to edge"),
    ],
)
def test_the_saw_refuses_wrong_cuts(way, fault):
    with pytest.raises(AssertionError, match=fault):
        replay(shop(), early().patterns[0].pieces, way)


def test_a_small_pattern_has_the_cuts_one_would_make():
    way = passes(shop(), shop().sheets[0], early().patterns[0].pieces)
    assert cut_list(way, 2)[1:] == [["1\N{EN DASH}2", "1", "y 0 to 6", "x = 4, 8"], ["3", "2", "x 8 to 10", "y = 4"]]


def test_the_cut_that_the_rules_do_not_count_is_called_extra():
    items = [Item("a", 1, 2, demand=[1]), Item("b", 1, 1, demand=[1])]
    instance = Instance([Sheet("s", 2, 3)], items, cutting=Cutting(stages=2, first_cut="y"))
    way = passes(instance, instance.sheets[0], [Piece("a", 0, 0), Piece("b", 1, 0)])
    assert [(row[1], row[3]) for row in cut_list(way, 2)[1:]] == [("1", "y = 2"), ("2", "x = 1"), ("extra", "y = 1")]


def test_waste_narrower_than_the_blade_is_still_cut_off():
    instance = Instance([Sheet("s", 12, 5)], [Item("a", 10, 5, demand=[1])], cutting=Cutting(kerf=3))
    assert passes(instance, instance.sheets[0], [Piece("a", 1, 0)]) == [Pass(1, 0, (-2, 11), (0, 5))]


def test_any_first_cut_takes_the_direction_that_keeps_to_the_stages():
    items = [Item("a", 2, 1, demand=[1]), Item("b", 1, 1, demand=[2])]
    instance = Instance([Sheet("s", 2, 2)], items, cutting=Cutting(stages=2))
    pieces = [Piece("a", 0, 0), Piece("b", 0, 1), Piece("b", 1, 1)]
    assert passes(instance, instance.sheets[0], pieces) == [Pass(1, 1, (1,), (0, 2)), Pass(2, 0, (1,), (1, 2))]


def test_a_layout_that_cannot_be_cut_has_no_cuts():
    instance, pattern = pinwheel()
    assert passes(instance, instance.sheets[0], pattern.pieces) is None


def test_thousands_of_cuts_take_two_rows():
    instance, pattern = grid(60, 50, kerf=1)
    assert cut_list(passes(instance, instance.sheets[0], pattern.pieces), None)[1:] == [
        ["1\N{EN DASH}59", "1", "y 0 to 149", "x = 3 to 235 every 4"],
        ["60\N{EN DASH}2999", "2", "x 0 to 239, in 60 parts", "y = 2 to 146 every 3"],
    ]
