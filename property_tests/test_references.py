"""The brute force is itself held to cases that can be worked out on paper."""

import pytest

from mpcsp_ref import Cutting, Instance, Item, Piece, Sheet
from property_tests.references.grid import all_patterns, best_value, can_be_cut
from property_tests.references.model import integer_optimum, lp_optimum


def order(sheet, items, **rules):
    items = [Item(f"{length}x{width}", length, width, [1]) for length, width in items]
    return Instance([Sheet("sheet", *sheet)], items, cutting=Cutting(**rules))


@pytest.mark.parametrize(
    ("sheet", "rules", "pieces"),
    [((8, 2), {}, 4), ((8, 2), {"kerf": 1}, 3), ((7, 2), {"kerf": 1}, 2), ((8, 4), {"trim": 1}, 3)],
)
def test_kerf_and_trim(sheet, rules, pieces):
    instance = order(sheet, [(2, 2)], **rules)
    assert all_patterns(instance, instance.sheets[0]) == [(n,) for n in range(pieces + 1)]


@pytest.mark.parametrize(
    ("rules", "covered"),
    [({"first_cut": "y"}, 13), ({"first_cut": "y", "exact": True}, 9), ({"first_cut": "x", "exact": True}, 13)],
)
def test_two_stages(rules, covered):
    instance = order((5, 3), [(3, 3), (2, 2)], stages=2, **rules)
    assert best_value(instance, instance.sheets[0], [9, 4]) == covered


def test_a_pinwheel_cannot_be_cut_though_any_three_of_its_pieces_can():
    instance = order((5, 5), [(3, 2), (2, 3)])
    wheel = [Piece("3x2", 0, 0), Piece("2x3", 3, 0), Piece("3x2", 2, 3), Piece("2x3", 0, 2)]
    assert not can_be_cut(instance, instance.sheets[0], wheel)
    assert all(can_be_cut(instance, instance.sheets[0], wheel[:i] + wheel[i + 1 :]) for i in range(4))


def test_six_tiles_from_boards_that_hold_four():
    instance = Instance([Sheet("board", 10, 10)], [Item("tile", 5, 4, [3, 3])], surplus=False)
    assert lp_optimum(instance, "multi-period") == 150 - 120
    assert integer_optimum(instance, "multi-period") == 200 - 120
