"""The bounded revised simplex method: the dual method finds a feasible vertex, and the primal one the best.

Both end in exact arithmetic. The float pass has no such guarantee, and so has a budget.
"""

from collections.abc import Sequence
from typing import Generic

from attrs import frozen

from mpcsp_ref.model.numbers import Exact, simplest
from mpcsp_ref.model.steps import Steps, finish, within
from mpcsp_ref.simplex.dual import to_feasible
from mpcsp_ref.simplex.factors import solve_right
from mpcsp_ref.simplex.form import Form, N, exact_form, float_form
from mpcsp_ref.simplex.primal import to_optimal
from mpcsp_ref.simplex.program import Basis, Infeasible, LinearProgram, Optimal, Outcome, Unbounded
from mpcsp_ref.simplex.vertex import Vertex, duals_at, vertex_of

GUESS_WORK = 2000
"""Times the square of the program's size: more than a float pass needs unless it cycles. No answer depends on it."""


@frozen
class End(Generic[N]):
    """Where the method stopped."""

    vertex: Vertex[N]
    feasible: bool
    duals: Sequence[N]
    """Or if not feasible, a Farkas ray."""
    endless: int | None = None
    """A variable that can move without end."""


def solve_lp(program: LinearProgram, basis: Basis | None = None) -> Outcome:
    """Solve exactly, starting from the `basis` of an earlier outcome if one is given."""
    return finish(simplex(program, basis or Basis()))


def simplex(program: LinearProgram, basis: Basis) -> Steps[Outcome]:
    """Floats guess the last basis. Exact arithmetic confirms it, or pivots on from there."""
    form = exact_form(program)
    try:
        guessed = yield from guess(float_form(form), basis)
    except OverflowError:  # Numbers that floats cannot hold.
        guessed = None
    end = yield from pivots(form, guessed.vertex.basis if guessed else basis)
    return outcome(program, form, end)


def guess(form: Form[float], basis: Basis) -> Steps[End[float] | None]:
    """The float pass, or None if rounding errors wreck it."""
    size = len(form.columns) + form.height
    try:
        return (yield from within(GUESS_WORK * size * size, pivots(form, basis)))
    except (ArithmeticError, ValueError, KeyError):  # Infinities, or a pivot that its row and column disagree on.
        return None


def pivots(form: Form[N], basis: Basis) -> Steps[End[N]]:
    """The whole method, in the form's own arithmetic, from any basis."""
    vertex = yield from vertex_of(form, basis)
    vertex, ray = yield from to_feasible(form, vertex)
    if ray is not None:
        return End(vertex, False, ray)
    vertex, endless = yield from to_optimal(form, vertex)
    return End(vertex, True, duals_at(form, vertex), endless)


def outcome(program: LinearProgram, form: Form[Exact], end: End[Exact]) -> Outcome:
    """Read the answer off the last vertex, leaving out the rows' own variables."""
    vertex, basis, duals = end.vertex, end.vertex.basis, tuple(map(simplest, end.duals))
    if not end.feasible:
        return Infeasible(duals, basis)
    values = tuple(map(simplest, vertex.values(form)[form.height :]))
    if end.endless is not None:
        direction = vertex.directions[end.endless]
        column = solve_right(form, vertex.factors, form.columns[end.endless])
        rates = {vertex.basic[row]: -direction * entry for row, entry in column.items()} | {end.endless: direction}
        ray = tuple(simplest(rates.get(j, 0)) for j in range(form.height, len(form.columns)))
        return Unbounded(values, ray, basis)
    cost = sum(variable.cost * value for variable, value in zip(program.variables, values, strict=True) if value)
    return Optimal(simplest(program.offset + cost), values, duals, basis)
