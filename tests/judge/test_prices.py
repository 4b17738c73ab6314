"""A pricer's answer in floats."""

import pytest

from mpcsp_ref import BestPattern, InvalidInput, Piece
from mpcsp_ref.judge.judge import check_prices
from tests.judge.answers import order

TWO_SHEETS = order([(1, 1), (2, 1)], [(1, 1, [0]), (1, 1, [0])])


def kinds(values, first, second, **options):
    answer = [BestPattern("S", *first), BestPattern("T", *second)]
    return [found.kind for found in check_prices(TWO_SHEETS, values, answer, **options).violations]


@pytest.mark.parametrize("unit", [1e-12, 1, 1e12])
def test_each_sheet_is_judged_in_any_unit(unit):
    values = [3 * unit, unit]
    assert kinds(values, [3.000001 * unit], [5.999995 * unit]) == []
    assert kinds(values, [3 * unit], [5.99999 * unit]) == ["not-best"]


@pytest.mark.parametrize(
    ("values", "noise", "found"),
    [([-3, 0], 3e-9, []), ([-3, 0], 4e-9, ["above-best"]), ([0, 0], 1e-30, ["above-best"])],
)
def test_the_empty_pattern_may_be_worth_dust(values, noise, found):
    assert kinds(values, [0], [noise]) == found


def test_positions_may_be_rounded():
    pieces = [Piece("a", -1e-9, 0), Piece("a", 1.000000001, 0)]
    assert [kinds([1, 0], [1], [2, pieces], tolerance=tolerance) for tolerance in (1e-6, 0)] == [[], ["outside"] * 2]


@pytest.mark.parametrize(("other", "found"), [("0.9999999999999999", []), ("0.999999999", ["not-best"])])
def test_pieces_that_are_shown_must_be_the_best_to_the_last_digits(other, found):
    assert kinds([1, other], [1, [Piece("b", 0, 0)]], [2]) == found


def test_an_answer_must_be_a_list_of_best_patterns():
    with pytest.raises(InvalidInput, match=r"^answer\[0\] must be of type BestPattern"):
        check_prices(TWO_SHEETS, None, [1, 2])
