"""Each policy is judged right, and the more it may look ahead, the less it pays."""

from functools import partial
from math import inf

import pytest
from hypothesis import given

from mpcsp_ref import solve
from mpcsp_ref.model.instance import POLICIES
from mpcsp_ref.testing import RELATIONS, instances, verify_relation, verify_solver
from property_tests.cases import examples, times, tiny


def costs(instance, integer=False):
    solutions = [solve(instance, policy, integer=integer) for policy in POLICIES]
    return [inf if it.status == "infeasible" else it.objective for it in solutions]


@pytest.mark.parametrize("policy", POLICIES)
def test_every_answer_passes_the_judge_exactly(policy):
    verify_solver(partial(solve, policy=policy), policy=policy, tolerance=0, examples=examples(1 / 2))


@given(instances())
def test_looking_further_ahead_never_costs_more(instance):
    multi_period, lot_for_lot, period_by_period = costs(instance)
    assert multi_period <= lot_for_lot <= period_by_period


@times(1 / 2)
@given(tiny)
def test_nor_does_it_in_whole_sheets(instance):
    multi_period, lot_for_lot, period_by_period = costs(instance, integer=True)
    assert multi_period <= lot_for_lot <= period_by_period


@given(instances(max_periods=1))
def test_with_one_period_the_policies_are_one(instance):
    assert len(set(costs(instance))) == 1


@pytest.mark.parametrize("relation", RELATIONS)
@pytest.mark.parametrize(("policy", "share"), [("multi-period", 1 / 2), ("lot-for-lot", 1 / 6)])
def test_a_change_of_the_instance_has_its_known_effect(policy, share, relation):
    verify_relation(partial(solve, policy=policy), relation, tolerance=0, examples=examples(share))


@pytest.mark.parametrize("relation", RELATIONS)
def test_and_so_it_has_in_whole_sheets(relation):
    orders = instances(max_items=2, max_periods=2, max_side=8, max_demand=3)
    verify_relation(partial(solve, integer=True), relation, orders, integer=True, tolerance=0, examples=examples(1 / 4))
