"""Layouts with rounded positions. Each is written as rectangles (x, y, length, width)."""

from fractions import Fraction
from random import Random

import pytest

from mpcsp_ref import Cutting, Instance, Item, Piece, Sheet
from mpcsp_ref.judge.layouts import position_violations

HAIR = Fraction(1, 10**7)


def kinds(rectangles, sheet, tolerance=Fraction(1, 10**6), turned=False, **rules):
    """`turned` mirrors everything in the diagonal."""
    if turned:
        rectangles, sheet = [(y, x, width, length) for x, y, length, width in rectangles], sheet[::-1]
        rules["first_cut"] = {"x": "y", "y": "x"}.get(rules.get("first_cut"), "any")
    items = [Item(f"i{n}", length, width, [0]) for n, (_, _, length, width) in enumerate(rectangles)]
    instance = Instance([Sheet("S", *sheet)], items, cutting=Cutting(**rules))
    pieces = [Piece(f"i{n}", x, y) for n, (x, y, _, _) in enumerate(rectangles)]
    return sorted({found.kind for found in position_violations(instance, instance.sheets[0], pieces, tolerance)})


def shaken(rectangles, by):
    """Each corner is moved a little, in a direction of its own."""
    return [(x + by * (-1) ** n, y + by * (-1) ** (n // 2), *size) for n, (x, y, *size) in enumerate(rectangles)]


both_ways = pytest.mark.parametrize("turned", [False, True])


@both_ways
@pytest.mark.parametrize(("length", "found"), [("916.666", []), ("2750/3", []), ("916.667", ["outside"])])
def test_the_exact_sizes_decide(length, found, turned):
    assert kinds([(n * 2750 / 3, 0, length, 9) for n in range(3)], (2750, 9), turned=turned) == found


@both_ways
@pytest.mark.parametrize(("kerf", "trim"), [(0, 0), (2, 0), (0, 3), (2, 3)])
def test_a_full_sheet_has_no_room_for_a_hair_more(kerf, trim, turned):
    """A band along the bottom, and above it a tall piece beside two stacked ones."""
    left, right, low, middle, top = trim, trim + 10 + kerf, trim, trim + 5 + kerf, trim + 9 + 2 * kerf
    layout = [(left, low, 17 + kerf, 5), (left, middle, 10, 10 + kerf), (right, middle, 7, 4), (right, top, 7, 6)]
    length, width, rules = 17 + kerf + 2 * trim, 15 + 2 * kerf + 2 * trim, {"kerf": kerf, "trim": trim}
    for by in (HAIR, -HAIR):
        assert kinds(shaken(layout, by), (length, width), turned=turned, **rules) == []
        assert kinds(shaken(layout, by), (length - HAIR, width), turned=turned, **rules) == ["outside"]
        assert kinds(shaken(layout, by), (length, width - HAIR), turned=turned, **rules) == ["outside"]
        assert kinds(shaken(layout, by), (length, width), 0, turned=turned, **rules) != []


@both_ways
@pytest.mark.parametrize(("depth", "found"), [("0.0001", []), ("0.00011", ["overlap"])])
def test_the_tolerance_is_a_share_of_that_side(depth, found, turned):
    assert kinds([(0, 0, 20, 1), (20 - Fraction(depth), 0, 30, 1)], (100, 1000), turned=turned) == found


@both_ways
@pytest.mark.parametrize(
    ("x", "found"), [("-0.0001", []), ("-0.001", ["outside"]), ("80.0001", []), ("80.001", ["outside"])]
)
def test_a_piece_that_would_fit_must_still_lie_on_the_sheet(x, found, turned):
    assert kinds([(x, 0, 20, 1)], (100, 1), turned=turned) == found


@both_ways
def test_a_whole_piece_is_never_rounding_however_long_the_sheet(turned):
    def overlapping(depth):
        return kinds([(5, 0, 1, 7), (6 - Fraction(depth), 0, 1, 7)], (10**9, 7), turned=turned)

    assert [overlapping(depth) for depth in ("0.01", "0.5", 1)] == [[], ["overlap"], ["overlap"]]


@both_ways
def test_edges_that_nearly_meet_are_not_taken_for_a_cut(turned):
    """Above a band, beside a tall piece, two strips are cut 0.0001 apart. One cut through both would not fit."""
    near = Fraction("300.0001")
    strips = [(100, 1, 300, 1), (400, 1, 600, 1), (100, 2, near, 1), (100 + near, 2, 900 - near, 1)]
    crossed = [(0, 0, 1000, 1), (0, 1, 100, 2), *strips]
    assert kinds(shaken(crossed, Fraction(1, 10**13)), (1000, 3), turned=turned) == []
    assert kinds(shaken(strips, HAIR), (1000, 3), Fraction(1, 10**6), turned=turned) == []


@both_ways
def test_the_stage_rule_is_held_against_the_picture_and_the_exact_sizes(turned):
    def strip(y, width, **rules):
        return kinds([(-HAIR, 0, 2, 3), (2, y, 2, width)], (4, 4), turned=turned, stages=2, first_cut="y", **rules)

    assert [strip(HAIR, 3, exact=True), strip(HAIR, 3 - HAIR, exact=True)] == [[], ["stages"]]
    assert [strip(HAIR, 1), strip(2 - HAIR, 1), strip(1, 1)] == [[], [], ["stages"]]


def test_a_shaken_pinwheel_is_still_one():
    pinwheel = [(0, 0, 3, 2), (3, 0, 2, 3), (2, 3, 3, 2), (0, 2, 2, 3)]
    assert kinds(shaken(pinwheel, HAIR), (5, 5)) == ["not-guillotine"]


def tiling(random, x, y, length, width, kerf, depth=4):
    """Random cuts, alternating in direction, that leave no waste."""
    if not depth:
        return [(x, y, length, width)]
    first = (length - kerf) * Fraction(random.randint(30, 70), 101)
    parts = [(x, first), (x + first + kerf, length - first - kerf)]
    turned = (tiling(random, y, start, width, size, kerf, depth - 1) for start, size in parts)
    return [(b, a, d, c) for part in turned for a, b, c, d in part]


@both_ways
@pytest.mark.parametrize(("kerf", "trim"), [(0, 0), (2, 3), (3, 1)])
def test_a_deep_tiling_fits_its_sheet_and_none_smaller(kerf, trim, turned):
    layout, rules = tiling(Random(kerf), trim, trim, 90, 70, kerf), {"kerf": kerf, "trim": trim, "turned": turned}
    length, width = 90 + 2 * trim, 70 + 2 * trim
    for by in (HAIR, -HAIR):
        assert kinds(shaken(layout, by), (length, width), **rules) == []
        assert kinds(shaken(layout, by), (length - HAIR, width), **rules) == ["outside"]
        assert kinds(shaken(layout, by), (length, width - HAIR), **rules) == ["outside"]


def test_a_cross_of_cuts_may_be_read_in_either_direction():
    """Four pieces meet within the tolerance. Only a first cut along the length parts them at their exact sizes."""
    more, less = 1 + HAIR / 10**7, 1 - HAIR / 10**7
    cross = [(0, 0, more, 1), (1, 0, less, 1), (0, 1, less, 1), (1, 1, more, 1)]
    assert [kinds(cross, (2, 2), turned=turned, first_cut="x") for turned in (False, True)] == [[], []]
    assert kinds(cross, (2, 2), stages=2, first_cut="x") == kinds(cross, (2, 2 - HAIR)) == ["outside"]


@both_ways
def test_the_slack_is_never_near_a_small_piece_far_from_the_corner(turned):
    assert kinds([(10**6, 0, 1, 7), (10**6 + Fraction(1, 2), 0, 1, 7)], (10**9, 7), turned=turned) == ["overlap"]
