"""The kit forgives rounding as `check` does: alike in every unit of cost."""

from fractions import Fraction

import pytest

from mpcsp_ref import Costs, Instance, Item, Sheet, Solution
from mpcsp_ref.simplex import LinearProgram, Row, Variable, solve_lp
from mpcsp_ref.testing.lp_answers import LpAnswer, judge_lp, lp_answer
from mpcsp_ref.testing.relations import Pair, judge_pair

TOLERANCE = Fraction(1, 10**6)
units = pytest.mark.parametrize("unit", [Fraction(1, 10**12), 1, 10**12])


def is_right(program, **fields):
    return judge_lp(program, LpAnswer("optimal", **fields), lp_answer(solve_lp(program)), TOLERANCE).ok


@units
@pytest.mark.parametrize(("error", "right"), [("1e-7", True), ("1e-5", False)])
@pytest.mark.parametrize("need", [0, 1])
def test_an_lp_answer(unit, error, right, need):
    program, error = (
        LinearProgram([Variable(unit, {0: 1}, upper=1), Variable(unit, {0: 1})], [Row(need)]),
        Fraction(error),
    )
    assert is_right(program, objective=(need + error) * unit) == right
    assert is_right(program, values=[need, -error]) == right
    assert is_right(program, objective=need * unit, duals=[(1 + error) * unit]) == right


@units
def test_a_value_a_hair_below_zero_earns_nothing(unit):
    program = LinearProgram([Variable(unit, {0: 1}), Variable(10**7 * unit, {})], [Row(1)])
    assert [is_right(program, values=[x, -1e-7]) for x in (1, 2)] == [True, False]


@units
@pytest.mark.parametrize(
    ("before", "after", "relaxed", "right"),
    [
        (30, "60.00001", False, True),
        (30, "60.001", False, False),
        (30, "59.999", False, False),
        (30, "59.999", True, True),
        (30, "60.001", True, False),
        ("-1e-9", "1e-9", False, True),
        (0, "1e-3", False, False),
    ],
)
def test_a_relation(unit, before, after, relaxed, right):
    instance = Instance([Sheet("S", 10, 10)], [Item("a", 5, 4, [6])], Costs(unit))
    answers = (Solution("optimal", objective=Fraction(cost) * unit) for cost in (before, after))
    assert judge_pair("scaling", Pair(instance, instance, 2, relaxed), *answers, TOLERANCE).ok == right
