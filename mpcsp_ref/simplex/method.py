"""The bounded revised simplex method.

At a vertex, solve y B = c for the duals. A variable's reduced cost c - y M is what the cost changes by for each unit
that the variable rises. If none can move against the sign of its reduced cost, the vertex is optimal and y proves it.
Otherwise one does, as far as the ratio test allows; if nothing stops it, its edge is an unbounded ray.

Phase 1 is the same loop with other costs. While any basic level breaks a bound, the cost is the total violation: +1
on levels that are too high, -1 on those too low, 0 on the rest. If that cannot be lowered, its duals are a Farkas ray.
There are no artificial variables and no big M, and any basis can start: that is the warm start.

Why it ends. A move of positive length lowers the violation, or with none the cost, so no vertex comes back across it.
A long run of moves of length zero switches to Bland's rule, the lowest index both to enter and to leave, which
cannot cycle. There are finitely many vertices. The float pass has no such guarantee, and so has a budget.
"""

from collections.abc import Iterable, Sequence
from typing import Generic

from attrs import frozen

from mpcsp_ref.model.numbers import Exact, simplest
from mpcsp_ref.model.steps import Step, Steps, finish, within
from mpcsp_ref.simplex.factors import solve_left, solve_right
from mpcsp_ref.simplex.form import Form, N, exact_form, float_form
from mpcsp_ref.simplex.program import Basis, Infeasible, LinearProgram, Optimal, Outcome, Unbounded
from mpcsp_ref.simplex.vertex import Edge, Vertex, moved, ratio_test, vertex_of, violations

REFACTORISE_AFTER = 30
"""Pivots, each of which adds a dense eta."""
BLAND_AFTER = 200
"""Moves of length zero in a row. Bland's rule is safe but slow, so it comes last."""
SHORTLIST = 100
"""Variables that are priced between one full scan and the next."""


@frozen
class Pivot(Step):
    """One move was made."""

    basis: Basis


@frozen
class End(Generic[N]):
    """Where the method stopped."""

    vertex: Vertex[N]
    feasible: bool
    duals: Sequence[N]
    endless: Edge[N] | None = None


def solve_lp(program: LinearProgram, basis: Basis | None = None) -> Outcome:
    """Solve exactly, starting from the `basis` of an earlier outcome if one is given."""
    return finish(simplex(program, basis or Basis()))


def simplex(program: LinearProgram, basis: Basis) -> Steps[Outcome]:
    """Floats guess the last basis. Exact arithmetic confirms it, or pivots on from there."""
    form = exact_form(program)
    guess = yield from _guess(form, basis)
    end = yield from pivots(form, guess)
    return outcome(program, form, end)


def _guess(form: Form[Exact], basis: Basis) -> Steps[Basis]:
    size = len(form.columns) + form.height
    try:
        end = yield from within(2000 * size * size, pivots(float_form(form), basis))
    except (ArithmeticError, ValueError):  # Numbers that floats cannot hold.
        return basis
    return end.vertex.basis if end else basis


def pivots(form: Form[N], basis: Basis) -> Steps[End[N]]:
    vertex = yield from vertex_of(form, basis)
    movable = [j for j, low in enumerate(form.lower) if low is None or low != form.upper[j]]
    shortlist: list[int] = []
    stalled = updates = 0
    while True:
        broken = violations(form, vertex)
        feasible, bland = not any(broken), stalled >= BLAND_AFTER
        duals = solve_left(form, vertex.etas, [form.costs[j] for j in vertex.basis.basic] if feasible else broken)

        # Those that looked best at the last full scan are tried first.
        scanned = shortlist
        attractive = [] if bland else _attractive(form, vertex.basis, duals, feasible, shortlist)
        if len(attractive) <= len(shortlist) // 4:
            scanned = movable
            attractive = _attractive(form, vertex.basis, duals, feasible, movable)
            shortlist = [j for _, j, _ in attractive[:SHORTLIST]]
        if not attractive:
            yield Step(form.arithmetic.effort * 20 * form.height + 20 * len(scanned))
            return End(vertex, feasible, duals)

        _, entering, direction = min(attractive, key=lambda choice: choice[1]) if bland else attractive[0]
        edge = Edge(entering, direction, tuple(solve_right(form, vertex.etas, form.columns[entering])))
        if (stop := ratio_test(form, vertex, edge, broken, bland)) is None:
            return End(vertex, feasible, duals, endless=edge)
        vertex = moved(form, vertex, edge, stop)
        stalled = 0 if stop.distance > form.arithmetic.tolerance else stalled + 1
        if (updates := updates + 1) % REFACTORISE_AFTER == 0:
            vertex = yield from vertex_of(form, vertex.basis)
        yield Pivot(form.arithmetic.effort * 60 * form.height + 8 * len(scanned), vertex.basis)


def _attractive(
    form: Form[N], basis: Basis, duals: list[N], feasible: bool, among: Iterable[int]
) -> list[tuple[N, int, int]]:
    """The variables that can move and so lower the cost, as (rate, variable, direction), steepest first."""
    y, scale = form.arithmetic.scaled(duals)
    columns, costs, lower, tolerance = form.columns, form.costs, form.lower, form.arithmetic.tolerance
    basic, at_upper = set(basis.basic), basis.at_upper
    found = []
    for j in among:
        if j not in basic:
            reduced = costs[j] * scale if feasible else 0
            for row, entry in columns[j]:
                reduced -= y[row] * entry
            if reduced < -tolerance:
                if j not in at_upper:
                    found.append((reduced, j, +1))
            elif (j in at_upper or lower[j] is None) and reduced > tolerance:
                found.append((-reduced, j, -1))
    return sorted(found)


def outcome(program: LinearProgram, form: Form[Exact], end: End[Exact]) -> Outcome:
    """Read the answer off the last vertex, leaving out the rows' own variables."""
    basis, duals = end.vertex.basis, tuple(map(simplest, end.duals))
    if not end.feasible:
        return Infeasible(duals, basis)
    variables = range(form.height, len(form.columns))
    levels = dict(zip(basis.basic, map(simplest, end.vertex.levels), strict=True))
    values = tuple([levels[j] if j in levels else form.resting(j, basis.at_upper) for j in variables])
    if edge := end.endless:
        rates = {j: -edge.direction * entry for j, entry in zip(basis.basic, edge.column, strict=True)}
        rates[edge.entering] = edge.direction
        return Unbounded(values, tuple(simplest(rates.get(j, 0)) for j in variables), basis)
    cost = sum(form.costs[j] * value for j, value in zip(variables, values, strict=True) if value)
    return Optimal(simplest(program.offset + cost), values, duals, basis)
