"""The patterns listed for the integer proof are real, and leave out none that could matter."""

from fractions import Fraction
from operator import mul
from unittest.mock import patch

from hypothesis import given
from hypothesis import strategies as st

from mpcsp_ref import Limits
from mpcsp_ref.model.steps import finish
from mpcsp_ref.pricing.enumeration import near_best
from mpcsp_ref.pricing.graph import graph_of
from mpcsp_ref.pricing.trees import pieces
from mpcsp_ref.testing import pricing_problems
from property_tests.cases import times
from property_tests.references.grid import can_be_cut, contains, full_patterns
from property_tests.references.plans import counts_of


@st.composite
def questions(draw):
    """An instance, item values, how far below the best a pattern may be, and the most pieces that count."""
    instance, values = draw(pricing_problems(max_items=4, max_side=10))
    share = draw(st.sampled_from([0, Fraction(1, 20), Fraction(1, 5), Fraction(1, 2), None]))
    most = [draw(st.sampled_from([100, 0, 1, 2, 3, 5])) for _ in values]
    return instance, [max(value, 0) for value in values], share and share * instance.sheets[0].area, most


@times(2)
@given(questions(), st.sampled_from([1, 2, 64]))
def test_every_pattern_near_the_best_is_part_of_a_listed_one(question, batch):
    """The best is that of all patterns, whether within `most` or not."""
    instance, values, slack, most = question
    with patch("mpcsp_ref.pricing.enumeration.BATCH", batch):
        fronts = finish(near_best(graph_of(instance, Limits()), values, slack, most))
    for sheet, front in zip(instance.sheets, fronts, strict=True):
        patterns = full_patterns(instance, sheet)
        least = 0 if slack is None else max(sum(map(mul, counts, values)) for counts in patterns) - slack
        for counts in {tuple(map(min, counts, most)) for counts in patterns}:
            assert sum(map(mul, counts, values)) < least or any(contains(listed, counts) for listed in front)


@given(questions())
def test_every_listed_pattern_can_be_cut_and_none_is_part_of_another(question):
    instance, values, slack, most = question
    graph = graph_of(instance, Limits())
    for sheet, front in zip(instance.sheets, finish(near_best(graph, values, slack, most)), strict=True):
        for counts, (_, tree) in front.items():
            placed = pieces(instance, graph, tree, counts)
            assert counts_of(instance, placed) == counts and contains(most, counts)
            assert can_be_cut(instance, sheet, placed)
            assert [other for other in front if contains(other, counts)] == [counts]
