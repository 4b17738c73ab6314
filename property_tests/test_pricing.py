"""The pricer equals brute force on the unit grid, and no reduction of its search loses an optimum.

The reductions are always on. So each is tested on problems made for it to bite, against the checker's plain recursion.
"""

from fractions import Fraction

from attrs import evolve
from hypothesis import given
from hypothesis import strategies as st

from mpcsp_ref import price
from mpcsp_ref.checker.recursion import best_values
from mpcsp_ref.checker.sizes import sizes_of
from mpcsp_ref.model.numbers import as_integers
from mpcsp_ref.model.steps import finish
from mpcsp_ref.testing import pricing_problems, verify_pricer
from property_tests.cases import examples, with_rules
from property_tests.references.grid import best_value, can_be_cut


def plain_recursion(instance, values):
    worth, scale = as_integers(values)
    return [Fraction(best, scale) for best in finish(best_values(sizes_of(instance), worth))]


def brute_force(instance, values):
    return [best_value(instance, sheet, values) for sheet in instance.sheets]


def assert_no_loss(instance, values):
    assert [best.value for best in price(instance, values)] == plain_recursion(instance, values)


def test_the_pricer_equals_brute_force_on_the_unit_grid():
    verify_pricer(brute_force, pricing_problems(max_side=16), tolerance=0, examples=examples(2))


@given(pricing_problems(max_side=16))
def test_so_does_the_plain_recursion(problem):
    assert plain_recursion(*problem) == brute_force(*problem)


@given(pricing_problems(max_side=16))
def test_the_best_pattern_can_be_cut_and_is_worth_its_value(problem):
    instance, values = problem
    worth = {item.name: value for item, value in zip(instance.items, values, strict=True)}
    for sheet, best in zip(instance.sheets, price(instance, values), strict=True):
        assert can_be_cut(instance, sheet, best.pieces)
        assert sum(worth[piece.item] for piece in best.pieces) == best.value


@given(pricing_problems(min_side=9, max_side=90))
def test_raster_points(problem):
    """Where pieces are large, they are far fewer than the normal points."""
    assert_no_loss(*problem)


@given(pricing_problems(max_sheets=5, min_side=4, max_side=50))
def test_one_search_for_all_sheet_types(problem):
    assert_no_loss(*problem)


@given(pricing_problems(), st.lists(st.sampled_from([1, 0, -1]), min_size=6, max_size=6))
def test_dropping_items_that_are_worth_nothing(problem, signs):
    instance, values = problem
    assert_no_loss(instance, [value * sign for value, sign in zip(values, signs, strict=False)])


@given(pricing_problems(max_items=3, max_side=40), st.data())
def test_skipping_parts_that_do_not_beat_the_row(problem, data):
    """Each item gets a rival of twice its length or width, worth about two of it."""
    instance, values = problem
    rivals = []
    for item in instance.items:
        side = data.draw(st.sampled_from(["length", "width"]))
        rivals.append(
            evolve(item, name=f"double {item.name}", **{side: 2 * getattr(item, side) + instance.cutting.kerf})
        )
    more = [2 * value + data.draw(st.sampled_from([0, Fraction(1, 100), Fraction(-1, 100)])) for value in values]
    assert_no_loss(evolve(instance, items=[*instance.items, *rivals]), [*values, *more])


@given(pricing_problems(max_side=40), st.sampled_from([2, 3, 4]), st.booleans())
def test_starting_a_row_from_the_narrower_one(problem, stages, exact):
    """Exact stages are the danger: there, a narrower piece may not join a strip."""
    assert_no_loss(with_rules(problem[0], stages=stages, exact=exact), problem[1])


@given(pricing_problems(max_items=8, max_side=48), st.sampled_from([None, 5, 6, 9]))
def test_ending_once_a_round_gains_nothing(problem, stages):
    assert_no_loss(with_rules(problem[0], stages=stages), problem[1])


@given(pricing_problems(min_side=1, max_side=14))
def test_ending_at_the_bound_by_area(problem):
    """With small pieces that are worth the room they take, most sheets can be filled."""
    instance, kerf = problem[0], problem[0].cutting.kerf
    assert_no_loss(instance, [(item.length + kerf) * (item.width + kerf) for item in instance.items])


@given(pricing_problems(max_side=40), st.lists(st.integers(-(10**25), 10**25), min_size=6, max_size=6))
def test_values_that_differ_by_less_than_a_float_can_tell(problem, noise):
    instance = problem[0]
    assert_no_loss(instance, [it.area + Fraction(n, 10**45) for it, n in zip(instance.items, noise, strict=False)])
