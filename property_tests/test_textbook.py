"""The textbook method is the specification: the fast pricer and the fast LP must equal it."""

import pytest
from attrs import evolve
from hypothesis import given

from mpcsp_ref import Cutting, price, solve
from mpcsp_ref.testing import instances, pricing_problems
from mpcsp_ref.textbook.patterns import best_patterns, pieces_of
from property_tests.cases import times
from property_tests.references.grid import can_be_cut
from property_tests.references.plans import assert_valid


def as_in_the_paper(instance):
    return evolve(instance, cutting=Cutting(), items=[evolve(item, rotate=False) for item in instance.items])


@times(2)
@given(pricing_problems(max_items=5, max_side=30))
def test_the_fast_pricer_equals_the_recursion(problem):
    instance, values = as_in_the_paper(problem[0]), problem[1]
    assert [best.value for best in price(instance, values)] == [node.value for node in best_patterns(instance, values)]


@given(pricing_problems(max_items=3, max_side=8))
def test_the_recursion_gives_patterns_that_can_be_cut_and_are_worth_what_it_says(problem):
    instance, values = as_in_the_paper(problem[0]), problem[1]
    value_of = {item.name: value for item, value in zip(instance.items, values, strict=True)}
    for sheet, node in zip(instance.sheets, best_patterns(instance, values), strict=True):
        assert can_be_cut(instance, sheet, pieces_of(node))
        assert sum(value_of[piece.item] for piece in pieces_of(node)) == node.value


@pytest.mark.parametrize("policy", ["multi-period", "lot-for-lot"])
@given(instances().map(as_in_the_paper))
def test_the_fast_lp_equals_the_loop_of_gilmore_and_gomory(policy, instance):
    fast, printed = solve(instance, policy), solve(instance, policy, method="textbook")
    assert (fast.status, fast.objective) == (printed.status, printed.objective)
    if printed.status == "optimal":
        assert_valid(instance, printed)
