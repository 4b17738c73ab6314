"""The verifier on proofs with splits: what each side binds, and what its dual may earn."""

import pytest
from attrs import evolve

from mpcsp_ref.model.proof import SheetsCut, SheetsHolding, Split, Stock, Strips
from tests.checker.proofs import ARGUMENTS, HAIR, leaf, on_strips, packing, said, shows_just, violations
from tests.judge.answers import order

# Splits on levels.

TWO_SIZES = order([(10, 10, None, 5), (5, 5, None, 2)], [(5, 5, [3])], 0)
"""Three tiles take one large sheet at 5, or three small ones at 2."""
NO_LARGE, SOME_LARGE = leaf(1, [2], [-3, 0]), leaf(1, [0], [5, 0])


def test_a_split_on_the_sheets_cut():
    assert shows_just(TWO_SIZES, 4, leaf(4, [5], [0, 0]))
    assert shows_just(TWO_SIZES, 5, Split(SheetsCut("S", 1), 0), NO_LARGE, SOME_LARGE)
    assert shows_just(TWO_SIZES, 3, Split(SheetsCut("S", 1), 1), NO_LARGE, SOME_LARGE)
    assert shows_just(TWO_SIZES, 0, Split(SheetsCut("S", 1), -1), NO_LARGE, SOME_LARGE)
    assert shows_just(TWO_SIZES, -3, Split(SheetsCut("T", 1), 0), NO_LARGE, SOME_LARGE)


def test_the_sides_of_a_split_cannot_be_swapped():
    assert said(TWO_SIZES, 1, Split(SheetsCut("S", 1), 0), SOME_LARGE, NO_LARGE) == "weak-bound"


def test_a_looser_split_takes_nothing_away():
    first, looser, lower = (Split(SheetsCut("S", 1), n) for n in (0, 2, -3))
    assert shows_just(TWO_SIZES, 5, first, looser, NO_LARGE, NO_LARGE, lower, SOME_LARGE, SOME_LARGE)


def test_a_split_binds_only_the_leaves_below_it():
    nodes = Split(SheetsCut("T", 1), 0), Split(SheetsCut("S", 1), 0), NO_LARGE, SOME_LARGE, SOME_LARGE
    [found] = violations(TWO_SIZES, 5, *nodes)
    assert found.witness == {"leaf": 3, "node": 4, "shown": 0}


def test_a_leaf_that_no_plan_reaches_still_needs_its_duals():
    below_zero = Split(SheetsCut("S", 1), -1)
    assert shows_just(packing((5, 5, [5])), 2, below_zero, leaf(0, [0], [-1]), leaf(4, [1]))
    assert said(packing((5, 5, [5])), 2, below_zero, leaf(0, [0], [0]), leaf(4, [1])) == "ray"


HALVES = order([(10, 10, None, 10)], [(10, 5, [1, 1], {"holding_cost": 3})], 0)
"""A half in each period: one sheet at 10 and a stock at 3, or two sheets."""
NO_STOCK, SOME_STOCK = leaf(1, [[10, 10]], [[0, 0]], "limited"), leaf(1, [[5, 5]], [[0, 0]])


def test_a_split_on_a_stock_also_limits_the_copies():
    assert shows_just(HALVES, 13, Split(Stock("a", 1), 0), NO_STOCK, SOME_STOCK)
    assert said(HALVES, 13, Split(Stock("a", 1), 1), NO_STOCK, SOME_STOCK) == "missed-pattern"
    assert said(HALVES, 13, Split(Stock("a", 2), 0), NO_STOCK, SOME_STOCK) == "missed-pattern"


def test_a_proof_for_lot_for_lot_is_none_for_multi_period():
    assert shows_just(HALVES, 20, NO_STOCK, policy="lot-for-lot")
    assert said(HALVES, 20, NO_STOCK) == "missed-pattern"


# Splits that make quotas.


@pytest.mark.parametrize("rules", [{}, {"exact": True}, {"kerf": "0.5"}, {"kerf": 2}, {"trim": "0.25"}])
def test_a_split_on_strips(rules):
    along_x = packing((4, 6, [3]), stages=2, first_cut="y", **rules)
    along_y = packing((6, 4, [3]), stages=2, first_cut="x", **rules)
    assert shows_just(along_x, 2, *on_strips()) and shows_just(along_y, 2, *on_strips(first_cut="x"))
    assert said(along_x, 2, *on_strips(6 + HAIR)) == said(along_x, 2, *on_strips(first_cut="x")) == "missed-pattern"


@pytest.mark.parametrize(
    ("item", "first_cut"),
    [((4, 6, [3]), "any"), ((4, 6, [3], True), "y"), ((3, 6, [3]), "y")],
    ids=["cut the other way", "turned", "three in a strip"],
)
def test_a_quota_on_strips_does_not_bind_the_patterns_that_escape_it(item, first_cut):
    [found] = violations(packing(item, stages=2, first_cut=first_cut), 2, *on_strips())
    assert (found.kind, found.witness["leaf"]) == ("missed-pattern", 1)


def test_each_strip_earns_the_bonus():
    [found] = violations(packing((4, 5, [3]), stages=2, first_cut="y"), 2, *on_strips(5))
    assert (found.kind, found.witness["leaf"]) == ("missed-pattern", 2)


def test_a_split_on_the_pieces_in_strips():
    instance = packing((4, 6, [3]), (1, 1, [0]), stages=2, first_cut="y")
    leaves = leaf(0, [1, 0], splits=[1]), leaf(2, [0, 0], splits=[1])
    assert shows_just(instance, 2, Split(Strips("S", 1, "y", 6, "a"), 2), *leaves)
    assert shows_just(instance, 1, Split(Strips("S", 1, "y", 6, "a"), 1), *leaves)
    assert said(instance, 2, Split(Strips("S", 1, "y", 6, "a"), 3), *leaves) == "ray"
    assert said(instance, 2, Split(Strips("S", 1, "y", 6, "b"), 2), *leaves) == "missed-pattern"


FEW_PAIRS, MANY_PAIRS = leaf(1, [1], argument="limited", splits=[1]), leaf(1, [0], argument="limited", splits=[1])
"""For three halves. With one pair at most, the third takes a sheet. With more, each pair takes one."""


def test_a_split_on_the_sheets_that_hold_some_pieces():
    def pairs(pieces, at_most):
        return Split(SheetsHolding("S", 1, {"a": pieces}), at_most), FEW_PAIRS, MANY_PAIRS

    assert shows_just(packing((10, 5, [3])), 2, *pairs(2, 1))
    assert shows_just(packing((10, 5, [3])), 1, *pairs(2, 0)) and shows_just(packing((10, 5, [3])), 1, *pairs(2, 2))
    assert said(packing((10, 5, [3])), 2, *pairs(3, 1)) == "missed-pattern"
    assert said(packing((10, 3, [3])), 2, *pairs(2, 1)) == "missed-pattern"


def test_the_duals_of_quotas_add_up():
    split = Split(SheetsHolding("S", 1, {"a": 2}), 1)
    twice = leaf(2, [2], argument="limited", splits=[1, 1])
    assert shows_just(packing((10, 5, [3])), 2, split, split, twice, evolve(FEW_PAIRS, splits=[1, 0]), MANY_PAIRS)
    [found] = violations(packing((10, 5, [3])), 3, split, split, twice, twice, MANY_PAIRS)
    assert found.witness == {"leaf": 1, "node": 2, "shown": 2}


def test_a_quota_binds_one_sheet_type_in_one_period():
    split = Split(SheetsHolding("S", 1, {"a": 2}), 1)
    other_type = order([(10, 10, None, 1)] * 2, [(10, 5, [3])], 0)
    [found] = violations(other_type, 2, split, *[leaf(1, [1], [0, 0], "limited", splits=[1])] * 2)
    assert found.witness == {"leaf": 1, "node": 1, "sheet": "T", "period": 1}
    [found] = violations(packing((10, 5, [0, 3])), 2, split, *[leaf(1, [[1, 1]], [[0, 0]], "limited", splits=[1])] * 2)
    assert found.witness == {"leaf": 1, "node": 1, "sheet": "S", "period": 2}


@pytest.mark.parametrize("argument", ARGUMENTS)
@pytest.mark.parametrize(
    ("quantity", "heeded_by"),
    [
        (Strips("S", 1, "y", 5), "unlimited"),
        (SheetsHolding("S", 1, {"a": 1}), "limited"),
        (SheetsCut("S", 1), None),
        (Stock("a", 1), None),
    ],
)
def test_a_dual_that_the_argument_would_not_charge_for_is_refused(argument, quantity, heeded_by):
    instance, idle = packing((10, 10, [1]), stages=2), leaf(1, [1], argument=argument, splits=[0])
    assert said(instance, 1, Split(quantity, 0), idle, idle) == "ok"
    kind = said(instance, 1, Split(quantity, 0), idle, leaf(1, [0], argument=argument, splits=[1]))
    assert kind == ("ok" if argument == heeded_by else "argument")
