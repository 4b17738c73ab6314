"""A basic solution, and the pivot from one to the next. The primal and the dual method share both.

A basis is one variable for each row, and B is their columns of M. Variables outside it rest at a bound, and the basic
ones take whatever values make M z = 0: their levels. The duals y solve y B = c. A variable's reduced cost, c - y M, is
what the cost changes by for each unit that the variable rises.

A pivot swaps one variable into the basis and one out. It needs one column and one row of the tableau, which is M in
terms of the basis: the column says how the levels change, and the row how the reduced costs do. "Revised" means that
only those two are ever computed.
"""

from collections.abc import Mapping, Sequence
from itertools import compress, count
from typing import Generic

from attrs import evolve, frozen

from mpcsp_ref.model.steps import Step, Steps
from mpcsp_ref.simplex.factors import Eta, Factors, factorise, solve_left, solve_right
from mpcsp_ref.simplex.form import Form, N
from mpcsp_ref.simplex.program import Basis

REFACTORISE_AFTER = 30
"""Pivots. Each slows the solves with its eta, and a fresh start costs as much as some ten. No answer depends on it."""
BLAND_AFTER = 200
"""Pivots in a row that gain nothing. Bland's rule cannot cycle but is slow, so it comes last. Any number is safe."""


@frozen
class Vertex(Generic[N]):
    basic: Sequence[int]
    """The variable that is basic in each row."""
    levels: Sequence[N]
    """And its value."""
    factors: Factors[N]
    directions: Sequence[int]
    """For each variable: +1 if it rests where it can rise, -1 where it can fall, and 0 if it is basic or fixed."""
    reduced_costs: Sequence[N] = ()
    """For each variable, up to a common positive factor. Only those of the variables that can move mean anything."""

    @property
    def basis(self) -> Basis:
        return Basis(tuple(self.basic), frozenset([j for j, direction in enumerate(self.directions) if direction < 0]))

    def resting(self, form: Form[N], variable: int) -> N:
        """The value of a variable outside the basis."""
        return (form.upper if self.directions[variable] < 0 else form.lower)[variable] or 0

    def values(self, form: Form[N]) -> list[N]:
        """Of all the variables."""
        bounds = zip(self.directions, form.lower, form.upper, strict=True)
        values = [(upper if direction < 0 else lower) or 0 for direction, lower, upper in bounds]
        for j, level in zip(self.basic, self.levels, strict=True):
            values[j] = level
        return values


@frozen
class Swap(Generic[N]):
    """A pivot that is about to be made."""

    entering: int
    change: N
    """How far that variable rises; negative if it falls."""
    column: dict[int, N]
    """Its column of the tableau. For each unit that it rises, the level in each row falls by that row's entry."""
    row: int
    """Where it becomes basic."""
    tableau_row: Mapping[int, N]
    leaves_at_upper: bool


@frozen
class Pivot(Step):
    """One move was made: a swap, or a flip of one variable to its other bound."""


def vertex_of(form: Form[N], basis: Basis) -> Steps[Vertex[N]]:
    """Factorise afresh. What does not suit this program, in a basis taken from another, is dropped."""
    basic, factors = yield from factorise(form, [j for j in basis.basic if 0 <= j < len(form.columns)])
    directions = [0] * len(form.columns)
    for j in form.movable:
        at_upper = form.upper[j] is not None and (j in basis.at_upper or form.lower[j] is None)
        directions[j] = -1 if at_upper else +1
    for j in basic:
        directions[j] = 0

    no_levels: list[N] = [0] * form.height
    outside = Vertex(basic, no_levels, factors, directions).values(form)
    owed = [(row, -entry * value) for j, value in enumerate(outside) if value for row, entry in form.columns[j]]
    levels = solve_right(form, factors, owed)
    yield Step(10 * len(form.columns) + 20 * form.arithmetic.effort * form.height)
    return Vertex(basic, [levels.get(row, 0) for row in range(form.height)], factors, directions)


def duals_at(form: Form[N], vertex: Vertex[N]) -> list[N]:
    duals = solve_left(form, vertex.factors, {row: form.costs[j] for row, j in enumerate(vertex.basic)})
    return [duals.get(row, 0) for row in range(form.height)]


def priced(form: Form[N], vertex: Vertex[N]) -> Steps[Vertex[N]]:
    """With its reduced costs computed afresh. A free variable is set to move the way that lowers the cost."""
    duals, scale = form.arithmetic.scaled(duals_at(form, vertex))
    reduced_costs = [cost * scale for cost in form.costs]
    for dual, entries in zip(duals, form.rows, strict=True):
        if dual:
            for j, entry in entries:
                reduced_costs[j] -= dual * entry
    directions = list(vertex.directions)
    for j, lower in enumerate(form.lower):
        if lower is None and directions[j] and form.upper[j] is None:
            directions[j] = -1 if reduced_costs[j] > 0 else +1
    yield Step(2 * sum(map(len, form.rows)) + 20 * form.arithmetic.effort * form.height)
    return Vertex(vertex.basic, vertex.levels, vertex.factors, directions, reduced_costs)


def tableau_row(form: Form[N], vertex: Vertex[N], row: int) -> dict[int, N]:
    """One row of B's inverse, times the columns of the variables that can move. It is given up to a positive factor."""
    inverse = solve_left(form, vertex.factors, {row: 1})
    weights, _ = form.arithmetic.scaled(list(inverse.values()))
    sums: list[N] = [0] * len(form.columns)
    for other, weight in zip(inverse, weights, strict=True):
        for j, entry in form.rows[other]:
            sums[j] += weight * entry
    return {j: sums[j] for j in compress(count(), sums)}


def shifted(levels: Sequence[N], column: Mapping[int, N], change: N) -> list[N]:
    """The levels, once the variable with this column of the tableau has risen by `change`."""
    moved = list(levels)
    if change:
        for row, entry in column.items():
            moved[row] -= change * entry
    return moved


def pivoted(form: Form[N], vertex: Vertex[N], swap: Swap[N]) -> Steps[Vertex[N]]:
    """The vertex after the swap, with its levels, reduced costs and factors brought up to date."""
    entering, leaving = swap.entering, vertex.basic[swap.row]
    basic, directions = list(vertex.basic), list(vertex.directions)
    basic[swap.row], directions[entering] = entering, 0
    if form.lower[leaving] != form.upper[leaving]:
        directions[leaving] = -1 if swap.leaves_at_upper else +1

    levels = shifted(vertex.levels, swap.column, swap.change)
    levels[swap.row] = vertex.resting(form, entering) + swap.change

    reduced_costs = list(vertex.reduced_costs)
    ratio = form.arithmetic.divide(reduced_costs[entering], swap.tableau_row[entering])
    reduced_costs[leaving] = 0
    if ratio:
        for j, entry in swap.tableau_row.items():
            reduced_costs[j] -= ratio * entry

    others = dict(swap.column)
    eta: Eta[N] = (swap.row, others.pop(swap.row), others)
    updates: tuple[Eta[N], ...] = vertex.factors.updates
    updates += (eta,)
    factors = Factors(vertex.factors.etas, vertex.factors.transposed, updates)
    after = Vertex(basic, levels, factors, directions, reduced_costs)
    touched = 25 * len(swap.column) + 15 * len(swap.tableau_row)
    yield Pivot(500 + 3 * form.height + len(directions) + form.arithmetic.effort * touched)
    if len(factors.updates) < REFACTORISE_AFTER:
        return after
    fresh = yield from vertex_of(form, after.basis)
    return evolve(fresh, reduced_costs=reduced_costs)
