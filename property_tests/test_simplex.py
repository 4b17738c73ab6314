"""The simplex equals vertex enumeration, proves what it says, starts from any basis, and does not cycle.

At tolerance 0, `verify_simplex` checks values, duals and both kinds of ray by arithmetic alone.
"""

from fractions import Fraction
from functools import partial

import pytest
from attrs import evolve
from hypothesis import given
from hypothesis import strategies as st

from mpcsp_ref.model.steps import finish, within
from mpcsp_ref.simplex import Basis, LinearProgram, Optimal, Row, Variable, method, solve_lp, vertex
from mpcsp_ref.simplex.form import exact_form
from mpcsp_ref.testing import linear_programs, verify_simplex
from property_tests.cases import examples
from property_tests.references.vertices import enumerated

larger = linear_programs(max_variables=12, max_rows=9)
WORK_LIMIT = 10**8


def without_floats(program, basis=None):
    """The exact pass alone. After the float pass it seldom has a pivot left to make."""
    form = exact_form(program)
    end = finish(within(WORK_LIMIT, method.pivots(form, basis or Basis())))
    assert end is not None, "it cycles"
    return method.outcome(program, form, end)


def test_it_equals_vertex_enumeration():
    verify_simplex(enumerated, linear_programs(max_variables=4, max_rows=3), tolerance=0, examples=examples(2))


@pytest.mark.parametrize("simplex", [solve_lp, without_floats])
def test_every_outcome_carries_its_proof(simplex):
    verify_simplex(simplex, larger, tolerance=0, examples=examples(2))


def test_blands_rule_alone_solves_them_too(monkeypatch):
    monkeypatch.setattr(vertex, "BLAND_AFTER", 0)
    verify_simplex(without_floats, larger, tolerance=0, examples=examples(1))


def with_fewer_columns(program):
    return evolve(program, variables=program.variables[: len(program.variables) // 2])


def with_other_bounds(program):
    variables = [evolve(it, lower=-1, upper=1) for it in program.variables]
    return evolve(program, variables=variables, rows=program.rows[::-1])


def with_other_costs(program):
    return evolve(program, variables=[evolve(it, cost=1 - it.cost) for it in program.variables])


@pytest.mark.parametrize("simplex", [solve_lp, without_floats])
@pytest.mark.parametrize("earlier", [with_fewer_columns, with_other_bounds, with_other_costs])
def test_a_warm_start_from_an_earlier_program(simplex, earlier):
    def warm(program):
        return simplex(program, solve_lp(earlier(program)).basis)

    verify_simplex(warm, larger, tolerance=0, examples=examples(1 / 2))


@given(larger, st.lists(st.integers(-1, 25)), st.frozensets(st.integers(-1, 25)))
def test_a_start_from_a_basis_that_makes_no_sense(program, basic, at_upper):
    verify_simplex(partial(solve_lp, basis=Basis(tuple(basic), at_upper)), st.just(program), tolerance=0)


@given(larger)
def test_a_start_from_its_own_optimum_makes_no_pivot(program):
    first = solve_lp(program)
    pivots = [step for step in method.simplex(program, first.basis) if isinstance(step, vertex.Pivot)]
    assert not (isinstance(first, Optimal) and pivots)


@st.composite
def beyond_floats(draw):
    """Columns scaled past what a float holds, and costs that differ by less than one can tell."""
    program, variables = draw(larger), []
    for it in program.variables:
        scale = Fraction(10) ** draw(st.sampled_from([0, 0, 12, -12, 170, -170, 350, -350]))
        cost = (it.cost + Fraction(draw(st.sampled_from([0, 1, -1])), 10**20)) * scale
        lower, upper = (bound and bound / scale for bound in (it.lower, it.upper))
        variables.append(Variable(cost, {row: entry * scale for row, entry in it.entries}, lower, upper))
    return evolve(program, variables=variables)


def test_numbers_that_mislead_the_float_pass():
    verify_simplex(solve_lp, beyond_floats(), tolerance=0, examples=examples(1))


def at_most(costs, matrix, limits):
    columns = [dict(enumerate(column)) for column in zip(*matrix, strict=True)]
    return LinearProgram(list(map(Variable, costs, columns)), [Row(upper=limit) for limit in limits])


CYCLING = {
    "beale": at_most([-0.75, 20, -0.5, 6], [[0.25, -8, -1, 9], [0.5, -12, -0.5, 3], [0, 0, 1, 0]], [0, 0, 1]),
    "chvatal": at_most([-10, 57, 9, 24], [[0.5, -5.5, -2.5, 9], [0.5, -1.5, -0.5, 1], [1, 0, 0, 0]], [0, 0, 1]),
    "kuhn": at_most([-2, -3, 1, 12], [[-2, -9, 1, 9], ["1/3", 1, "-1/3", -2], [2, 3, -1, -12]], [0, 0, 2]),
    "hall-mckinnon": at_most([-2.3, -2.15, 13.55, 0.4], [[0.4, 0.2, -1.4, -0.2], [-7.8, -1.4, 7.8, 0.4]], [0, 0]),
}


@pytest.mark.parametrize("simplex", [solve_lp, without_floats])
@pytest.mark.parametrize("name", CYCLING)
def test_programs_on_which_the_textbook_rules_cycle(name, simplex):
    verify_simplex(simplex, st.just(CYCLING[name]), tolerance=0)
