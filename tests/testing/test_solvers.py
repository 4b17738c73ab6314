"""Solvers and pricers with one planted bug each are caught by a default run, and right ones pass in floats."""

import json
from pathlib import Path

import pytest
from attrs import evolve

from mpcsp_ref import Cutting, price, solve
from mpcsp_ref.formats.instance_json import instance_to_json
from mpcsp_ref.testing import RELATIONS, instances, verify_pricer, verify_relation, verify_solver

pytestmark = pytest.mark.usefixtures("unshrunk")
FEW = 20


def optimum(instance, *policy, **options):
    """The least that a solver can say."""
    solution = solve(instance, *policy, **options)
    return "infeasible" if solution.status == "infeasible" else float(solution.objective)


def best_values(instance, values):
    return [float(best.value) for best in price(instance, values)]


def rules(instance, **changes):
    return evolve(instance, cutting=evolve(instance.cutting, **changes))


def items(instance, **changes):
    return evolve(instance, items=[evolve(it, **changes) for it in instance.items])


def sheets(instance, **changes):
    return evolve(instance, sheets=[evolve(it, **changes) for it in instance.sheets])


def kerf_at_the_edge(instance):
    return rules(instance, trim=instance.cutting.trim + instance.cutting.kerf / 2)


def turned_dual_signs(instance):
    duals = (solution := solve(instance)).duals
    return evolve(solution, duals=evolve(duals, items={name: [-y for y in ys] for name, ys in duals.items.items()}))


SOLVERS = {
    "never cuts ahead": lambda it: optimum(it, "lot-for-lot"),
    "two stages only": lambda it: optimum(rules(it, stages=2)),
    "kerf at the edge": lambda it: optimum(kerf_at_the_edge(it)),
    "rotates locked items": lambda it: optimum(items(it, rotate=True)),
    "ignores caps on items": lambda it: optimum(items(it, max_stock=None)),
    "ignores supply": lambda it: optimum(sheets(it, supply=None)),
    "ignores cut costs": lambda it: optimum(sheets(it, cut_cost=0)),
    "always allows surplus": lambda it: optimum(evolve(it, surplus=True)),
    "big M for infeasible": lambda it: 1e9 if (found := optimum(it)) == "infeasible" else found,
    "rounds to cents": lambda it: found if (found := optimum(it)) == "infeasible" else round(found, 2),
    "wrong dual signs": turned_dual_signs,
    "loses a pattern": lambda it: evolve(found := solve(it), patterns=found.patterns and found.patterns[1:]),
}

PRICERS = {
    "two stages only": lambda it, values: best_values(rules(it, stages=2), values),
    "three stages at most": lambda it, values: best_values(rules(it, stages=min(it.cutting.stages or 3, 3)), values),
    "never exact": lambda it, values: best_values(rules(it, exact=False), values),
    "any first cut": lambda it, values: best_values(rules(it, first_cut="any"), values),
    "kerf at the edge": lambda it, values: best_values(kerf_at_the_edge(it), values),
    "never rotates": lambda it, values: best_values(items(it, rotate=False), values),
    "drops signs": lambda it, values: best_values(it, [abs(value) for value in values]),
    "whole values only": lambda it, values: best_values(it, [round(value) for value in values]),
    "loses a piece": lambda it, values: [evolve(best, pieces=best.pieces[1:]) for best in price(it, values)],
}


def plus_one(found):
    return found if found == "infeasible" else found + 1


BREAKERS = {
    "transposing": lambda it: optimum(evolve(it, cutting=Cutting(stages=2, first_cut="x", exact=True))),
    "reordering": lambda it: optimum(evolve(it, sheets=it.sheets[:1])),
    "scaling-sizes": lambda it: optimum(rules(it, kerf=1)),
    "scaling-costs": lambda it: plus_one(optimum(it)),
    "scaling-amounts": lambda it: optimum(sheets(it, supply=[2] * it.periods)),
    "allowing-rotation": lambda it: plus_one(optimum(it)) if it.items[0].rotate else optimum(it),
    "more-stages": lambda it: optimum(it) if it.cutting.stages else plus_one(optimum(it)),
    "more-supply": lambda it: optimum(sheets(it, max_stock=0)),
}


@pytest.mark.parametrize("bug", SOLVERS)
def test_a_wrong_solver_is_caught(bug):
    with pytest.raises(AssertionError, match=r"^(?!unreadable)[a-z-]+: "):
        verify_solver(SOLVERS[bug])


@pytest.mark.parametrize("bug", PRICERS)
def test_a_wrong_pricer_is_caught(bug):
    with pytest.raises(AssertionError, match=r"^(not-best|above-best|value): "):
        verify_pricer(PRICERS[bug])


@pytest.mark.parametrize("relation", RELATIONS)
def test_each_relation_catches_a_solver_that_breaks_it(relation):
    with pytest.raises(AssertionError, match=f"^{relation}: the answer goes from "):
        verify_relation(BREAKERS[relation], relation)


def test_an_lp_value_does_not_pass_for_whole_sheets():
    with pytest.raises(AssertionError, match=r"^[a-z-]+: "):
        verify_solver(optimum, instances(max_items=2, max_side=6), integer=True)


def test_bare_floats_pass():
    verify_solver(optimum, examples=FEW)
    verify_solver(lambda it: optimum(it, "lot-for-lot"), policy="lot-for-lot", examples=FEW)
    verify_relation(optimum, "scaling-costs", examples=FEW)
    verify_pricer(best_values, examples=FEW)


def test_the_floating_point_peer_passes(monkeypatch):
    monkeypatch.syspath_prepend(Path(__file__).parents[2] / "benchmarks")
    peer = pytest.importorskip("peer")

    def over_json(task, instance, **more):
        return json.loads(json.dumps(peer.answer({"task": task, "instance": instance_to_json(instance), **more})))

    verify_solver(lambda it: over_json("solve", it), examples=2 * FEW)
    verify_pricer(lambda it, values: over_json("price", it, values=list(map(str, values))), examples=2 * FEW)
