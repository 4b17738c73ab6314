"""Can a layout be cut? Each is written as rectangles (x, y, length, width)."""

from fractions import Fraction

import pytest

from mpcsp_ref import Cutting, Instance, Item, Piece, Sheet
from mpcsp_ref.checker.geometry import layout_violations

PINWHEEL = [(0, 0, 3, 2), (3, 0, 2, 3), (2, 3, 3, 2), (0, 2, 2, 3)]
STRIPS = [(0, 0, 3, 2), (3, 0, 2, 2), (0, 2, 2, 3), (2, 2, 3, 3)]
"""Two, along the length."""
UNEVEN = [(0, 0, 3, 2), (3, 0, 2, 1), (0, 2, 2, 3), (2, 2, 3, 3)]
"""One piece is narrower than its strip."""
STACKED = [(0, 0, 5, 1), (0, 1, 3, 4), (3, 1, 2, 2), (3, 3, 2, 2)]
SPIRAL = [(0, 0, 5, 1), (0, 1, 1, 4), (1, 1, 4, 1), (1, 2, 1, 3), (2, 2, 3, 1), (2, 3, 3, 2)]


def found(rectangles, **rules):
    items = [Item(f"i{n}", length, width, [0]) for n, (_, _, length, width) in enumerate(rectangles)]
    instance = Instance([Sheet("S", 5, 5)], items, cutting=Cutting(**rules))
    pieces = [Piece(f"i{n}", x, y) for n, (x, y, _, _) in enumerate(rectangles)]
    return list(layout_violations(instance, instance.sheets[0], pieces))


def kinds(*given, **rules):
    return [it.kind for it in found(*given, **rules)]


def test_a_pinwheel_fails_though_any_three_of_its_pieces_pass():
    [violation] = found(PINWHEEL)
    assert (violation.kind, violation.witness["pieces"]) == ("not-guillotine", (0, 1, 2, 3))
    assert all(kinds(PINWHEEL[:n] + PINWHEEL[n + 1 :]) == [] for n in range(4))


def test_a_pinwheel_is_found_behind_a_first_cut():
    halved = [tuple(Fraction(n, 2) for n in rectangle) for rectangle in PINWHEEL]
    assert [it.witness["pieces"] for it in found([(3, 0, 2, 5), *halved])] == [(1, 2, 3, 4)]


def test_an_overlap_names_its_two_pieces():
    [violation] = found([(0, 0, 2, 2), (0, 3, 5, 2), (1, 1, 2, 2)])
    assert (violation.kind, violation.witness["pieces"]) == ("overlap", (0, 2))


@pytest.mark.parametrize("rectangle", [(-1, 0, 2, 2), (0, -1, 2, 2), (4, 0, 2, 2), (0, 4, 2, 2)])
def test_each_edge_bounds_a_piece(rectangle):
    assert kinds([rectangle]) == ["outside"]


@pytest.mark.parametrize("rectangle", [(0, 1, 3, 3), (1, 0, 3, 3), (2, 1, 3, 3), (1, 2, 3, 3)])
def test_trim_is_lost_on_each_edge_with_no_further_kerf(rectangle):
    assert (kinds([rectangle], trim=1), kinds([(1, 1, 3, 3)], trim=1, kerf=1)) == (["outside"], [])


def test_a_kerf_lies_between_pieces_and_never_at_an_edge():
    corners = [(x, y, 2, 2) for x in (0, 3) for y in (0, 3)]
    assert (kinds(corners, kerf=1), kinds(corners, kerf="1.001")) == ([], ["kerf"])


def test_a_cut_needs_its_kerf_along_its_whole_length():
    """No two pieces are too close, and with no kerf a cut at y = 2 parts them."""
    rectangles = [(0, 0, 3, 1), (4, 0, 1, 2), (2, 3, 3, 2), (0, 2, 1, 3)]
    assert (kinds(rectangles), kinds(rectangles, kerf=1)) == ([], ["not-guillotine"])


def test_rotation_needs_leave_and_turns_the_piece():
    instance = Instance([Sheet("S", 2, 5)], [Item("free", 5, 2, [0], rotate=True), Item("locked", 5, 2, [0])])

    def of(name, rotated):
        return [it.kind for it in layout_violations(instance, instance.sheets[0], [Piece(name, 0, 0, rotated)])]

    assert [of("free", True), of("free", False), of("locked", True)] == [[], ["outside"], ["rotation"]]
    assert of("other", False) == ["unknown-name"]


@pytest.mark.parametrize(
    ("layout", "stages", "first_cut", "exact", "passes"),
    [
        (STRIPS, 2, "y", True, True),
        (STRIPS, 2, "any", True, True),
        (STRIPS, 2, "x", False, False),
        (STRIPS, 3, "x", True, True),  # The first round makes no cut.
        (UNEVEN, 2, "y", False, True),
        (UNEVEN, 2, "y", True, False),
        (UNEVEN, 3, "y", True, True),
        (STACKED, 2, "any", False, False),  # The uncounted cut may not part two pieces.
        (STACKED, 3, "y", True, True),
        (STACKED, 3, "x", False, False),
        (SPIRAL, 4, "any", False, False),
        (SPIRAL, 5, "y", True, True),
        (SPIRAL, 10**9, "x", True, True),
        ([(0, 0, 2, 3), (2, 1, 2, 1)], 2, "y", False, False),  # Waste on both sides takes two cuts.
        ([(1, 1, 2, 2)], 2, "x", True, True),
    ],
)
def test_the_stage_rule(layout, stages, first_cut, exact, passes):
    assert kinds(layout) == []
    assert kinds(layout, stages=stages, first_cut=first_cut, exact=exact) == ([] if passes else ["stages"])


def test_an_empty_sheet_needs_no_stage():
    instance = Instance([Sheet("S", 5, 5)], [Item("a", 1, 1, [0])], cutting=Cutting(stages=2))
    assert list(layout_violations(instance, instance.sheets[0], [])) == []


def test_a_pinwheel_is_found_though_its_neighbour_is_cut_further():
    halved = [tuple(Fraction(n, 2) for n in rectangle) for rectangle in PINWHEEL]
    assert kinds([*halved, (3, 0, 2, 2), (3, 2, 2, 3)]) == ["not-guillotine"]
