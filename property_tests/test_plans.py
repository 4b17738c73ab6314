"""A plan conserves items, sheets and area, and each of its patterns can be cut."""

from itertools import combinations

from attrs import evolve
from hypothesis import given
from hypothesis import strategies as st

from mpcsp_ref import Costs, solve
from mpcsp_ref.testing import FEATURES, instances
from property_tests.cases import policies
from property_tests.references.grid import can_be_cut
from property_tests.references.plans import assert_conserved, assert_valid, cut, sheet_of


@st.composite
def plans(draw, orders):
    return draw(st.builds(_solved, orders, policies).filter(lambda found: found[1].status == "optimal"))


def _solved(instance, policy):
    return instance, solve(instance, policy)


@given(plans(instances()))
def test_items_and_sheets_are_conserved(plan):
    assert_conserved(*plan)


@given(plans(instances()))
def test_the_objective_is_what_the_plan_costs(plan):
    assert_valid(*plan)


@given(plans(instances(features=set(FEATURES) - {"costs"}).map(lambda order: evolve(order, costs=Costs(waste=1)))))
def test_the_area_cut_is_demand_and_surplus_and_waste(plan):
    instance, solution = plan
    area_cut = sum(sheet.area * cut(solution, sheet, t) for sheet in instance.sheets for t in range(instance.periods))
    kept = sum(item.area * (sum(item.demand) + solution.item_stock[item.name][-1]) for item in instance.items)
    assert area_cut == kept + solution.objective


@given(plans(instances(max_side=20)))
def test_pieces_lie_within_the_trim_and_a_kerf_apart(plan):
    instance, solution = plan
    items, kerf, trim = {item.name: item for item in instance.items}, instance.cutting.kerf, instance.cutting.trim

    def spans(piece):
        item = items[piece.item]
        length, width = (item.width, item.length) if piece.rotated else (item.length, item.width)
        return (piece.x, piece.x + length), (piece.y, piece.y + width)

    for pattern in solution.patterns:
        sheet, boxes = sheet_of(instance, pattern), [spans(piece) for piece in pattern.pieces]
        for (left, right), (bottom, top) in boxes:
            assert trim <= min(left, bottom) and right <= sheet.length - trim and top <= sheet.width - trim
        for one, other in combinations(boxes, 2):
            assert any(a[1] + kerf <= b[0] or b[1] + kerf <= a[0] for a, b in zip(one, other, strict=True))


@given(plans(instances(max_items=6, max_periods=1, max_side=16)))
def test_every_pattern_is_a_guillotine_pattern(plan):
    instance, solution = plan
    assert all(can_be_cut(instance, sheet_of(instance, it), it.pieces) for it in solution.patterns)


@given(instances(), policies)
def test_the_same_instance_gives_the_same_plan(instance, policy):
    assert solve(instance, policy) == solve(evolve(instance), policy)
