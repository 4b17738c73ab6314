"""The checker accepts a layout exactly when some sequence of cuts on the unit grid frees its pieces."""

from attrs import evolve
from hypothesis import given
from hypothesis import strategies as st

from mpcsp_ref import price
from mpcsp_ref.checker.geometry import layout_violations
from mpcsp_ref.testing import pricing_problems
from property_tests.cases import times, with_rules
from property_tests.references.grid import can_be_cut, unit_of


@st.composite
def layouts(draw):
    """Some pieces of a best pattern, one of them perhaps moved or turned, under another stage rule."""
    instance, values = draw(pricing_problems(max_sheets=1, max_side=14))
    [best] = price(with_rules(instance, stages=None), values)
    pieces = [piece for piece in best.pieces[:12] if draw(st.sampled_from([True, True, True, False]))]
    if pieces and draw(st.booleans()):
        piece = pieces.pop(draw(st.sampled_from(range(len(pieces)))))
        right, up = (draw(st.sampled_from([0, 0, 1, -1])) * unit_of(instance) for _ in range(2))
        turned = draw(st.sampled_from([False] * 5 + [True]))
        pieces.append(evolve(piece, x=piece.x + right, y=piece.y + up, rotated=piece.rotated != turned))
    return with_rules(instance, stages=draw(st.sampled_from([None, 2, 2, 3, 4])), exact=draw(st.booleans())), pieces


@times(3)
@given(layouts())
def test_the_checker_equals_brute_force(layout):
    instance, pieces = layout
    [sheet] = instance.sheets
    assert can_be_cut(instance, sheet, pieces) == (not list(layout_violations(instance, sheet, pieces)))
