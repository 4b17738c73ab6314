"""The pricer with limited copies equals brute force, with either of its bounds."""

from operator import mul
from unittest.mock import patch

import pytest
from hypothesis import given
from hypothesis import strategies as st

from mpcsp_ref import price
from mpcsp_ref.testing import pricing_problems
from property_tests.cases import times, with_rules
from property_tests.references.grid import can_be_cut, full_patterns
from property_tests.references.plans import counts_of

copy_limits = st.lists(st.integers(0, 4), min_size=5, max_size=5)
either_bound = pytest.mark.parametrize("patience", [-1, 10**9], ids=["table", "area"])


def assert_best(instance, values, copies, patience):
    copies, gains = copies[: len(values)], [max(value, 0) for value in values]
    with patch("mpcsp_ref.pricing.limited.TABLE_WORK_PER_NODE", patience):
        answers = price(instance, values, copies=copies)
    for sheet, best in zip(instance.sheets, answers, strict=True):
        assert best.value == max(
            sum(map(mul, gains, map(min, full, copies))) for full in full_patterns(instance, sheet)
        )
        held = counts_of(instance, best.pieces)
        assert all(n <= most for n, most in zip(held, copies, strict=True))
        assert sum(map(mul, values, held)) == best.value
        assert can_be_cut(instance, sheet, best.pieces)


@either_bound
@given(pricing_problems(max_items=4, max_side=10), copy_limits)
def test_it_equals_brute_force(patience, problem, copies):
    assert_best(*problem, copies, patience)


@either_bound
@times(1 / 2)
@given(pricing_problems(max_items=4, max_side=10), copy_limits, st.sampled_from([2, 3]), st.booleans())
def test_dominance_under_few_stages_with_no_greedy_start(patience, problem, copies, stages, exact):
    """There, a smaller block is not always a better one."""
    with patch("mpcsp_ref.pricing.limited.greedy", no_patterns):
        assert_best(with_rules(problem[0], stages=stages, exact=exact), problem[1], copies, patience)


def no_patterns(*_):
    yield from ()
    return []


@times(1 / 2)
@given(pricing_problems(max_items=3, max_side=12))
def test_limits_that_do_not_bind_change_nothing(problem):
    instance, values = problem
    limited = price(instance, values, copies=[10**30] * len(values))
    assert [best.value for best in limited] == [best.value for best in price(instance, values)]
