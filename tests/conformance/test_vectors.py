"""The vectors are up to date, their answers are right, and each has the property that it is flagged for."""

import json
from fractions import Fraction

import pytest

from mpcsp_ref import Piece, price, solve
from mpcsp_ref.checker.geometry import layout_violations
from mpcsp_ref.conformance.cases import data_text, vectors
from mpcsp_ref.conformance.examiner import Examiner
from property_tests.references.model import integer_optimum
from tests.conformance.make_vectors import FLAGS, vectors_text
from tests.conformance.planted import PLANTED
from tests.conformance.sound import rows

VECTORS = vectors()
EXPECTED = {it["id"]: it["expected"] for it in json.loads(data_text("vectors.json"))["vectors"]}


def is_infeasible(request):
    return solve(request.instance, request.policy, integer=request.task == "integer").status == "infeasible"


def is_degenerate(request):
    best = solve(request.instance, request.policy)
    series = [*(it.uses for it in best.patterns), *best.item_stock.values(), *best.sheet_stock.values()]
    return sum(value > 0 for values in series for value in values) < len(rows(request.instance))


def pinwheel_is_worth_more(request):
    instance, pinwheel = request.instance, [Piece("a", 0, 0), Piece("b", 3, 0), Piece("a", 2, 3), Piece("b", 0, 2)]
    kinds = [it.kind for it in layout_violations(instance, instance.sheets[0], pinwheel)]
    return kinds == ["not-guillotine"] and 2 * sum(request.values) > price(instance, request.values)[0].value


def either_item_alone_is_best(request):
    a, b = request.values
    return len({price(request.instance, values)[0].value for values in ([a, b], [a, 0], [0, b])}) == 1


PROPERTIES = {
    "infeasible": is_infeasible,
    "degenerate": is_degenerate,
    "not-guillotine": pinwheel_is_worth_more,
    "many-optima": either_item_alone_is_best,
}


def test_the_file_is_what_its_source_makes():
    assert data_text("vectors.json") == vectors_text(), "run: python -m tests.conformance.make_vectors"


def test_every_flag_has_a_meaning_a_vector_and_a_way_to_check_it():
    assert (
        set(FLAGS) == {flag for case in VECTORS for flag in case.flags} == {it.flag for it in PLANTED} | {*PROPERTIES}
    )


@pytest.mark.parametrize(("case", "flag"), [pytest.param(c, f, id=f"{c.id}:{f}") for c in VECTORS for f in c.flags])
def test_a_vector_exposes_what_it_is_flagged_for(case, flag):
    if flag in PROPERTIES:
        assert PROPERTIES[flag](case.request)
    for planted in (it for it in PLANTED if it.flag == flag):
        assert Examiner(planted(terse=planted.shows_in_value))(case).outcome == "failed"


@pytest.mark.parametrize("case", [it for it in VECTORS if it.request.task == "integer"], ids=lambda it: it.id)
def test_an_integer_answer_is_that_of_brute_force(case):
    """The peer confirms the other vectors."""
    stated = EXPECTED[case.id].get("objective")
    assert integer_optimum(case.request.instance, case.request.policy) == (stated and Fraction(stated))
