"""The form on which the simplex works, in either of two arithmetics.

Each row gets a variable of its own that equals its entry of A x and takes over its bounds. With z = (rows, variables)
and M = (-I, A), what is left is

    minimise c z   subject to   M z = 0,   lower <= z <= upper.

Equations, inequalities and ranges are now one case, and the rows' variables are always a basis, however many rows are
redundant.

The method is written once and runs twice: in floats, to guess the final basis quickly, and then exactly, to decide.
Exact arithmetic is the case where every tolerance is zero. So no answer depends on the floats' constants, which trade
a quick guess against a good one.
"""

from collections.abc import Callable, Sequence
from functools import cached_property
from operator import truediv
from typing import Generic, TypeAlias, TypeVar

from attrs import frozen

from mpcsp_ref.model.numbers import Exact, as_integers, quotient
from mpcsp_ref.simplex.program import LinearProgram

N = TypeVar("N", float, Exact)
Sparse: TypeAlias = Sequence[tuple[int, N]]
"""The nonzero entries of a vector, as (index, value)."""
Bounds: TypeAlias = tuple[N | None, N | None]
"""Lower and upper. None is no bound."""


@frozen
class Arithmetic(Generic[N]):
    divide: Callable[[N, N], N]
    scaled: Callable[[list[N]], tuple[Sequence[N], int]]
    """A positive multiple of a vector that is quick to compute with, and the factor."""
    tolerance: N
    """A smaller reduced cost counts as zero, and so does a breach of a bound by up to ten times this."""
    noise: N
    """A smaller entry is not stored."""
    least_pivot: N
    """A smaller entry is not divided by."""
    pivot_share: N
    """A pivot of the factorisation is at least this share of its column's largest entry, lest errors grow."""
    effort: int
    """The work in one operation."""


FLOATS = Arithmetic[float](
    truediv, lambda vector: (vector, 1), tolerance=1e-10, noise=1e-13, least_pivot=1e-7, pivot_share=0.05, effort=1
)
EXACT = Arithmetic[Exact](quotient, as_integers, tolerance=0, noise=0, least_pivot=0, pivot_share=0, effort=30)


@frozen
class Form(Generic[N]):
    arithmetic: Arithmetic[N]
    height: int
    """The number of rows."""
    columns: Sequence[Sparse[N]]
    costs: Sequence[N]
    lower: Sequence[N | None]
    upper: Sequence[N | None]

    @cached_property
    def movable(self) -> list[int]:
        """The variables that are not fixed."""
        return [j for j, lower in enumerate(self.lower) if lower is None or lower != self.upper[j]]

    @cached_property
    def rows(self) -> list[list[tuple[int, N]]]:
        """The entries of the movable variables, row by row."""
        rows: list[list[tuple[int, N]]] = [[] for _ in range(self.height)]
        for j in self.movable:
            for row, entry in self.columns[j]:
                rows[row].append((j, entry))
        return rows

    def is_free(self, variable: int) -> bool:
        return self.lower[variable] is None and self.upper[variable] is None


def form_of(
    arithmetic: Arithmetic[N],
    rows: Sequence[Bounds[N]],
    columns: Sequence[Sparse[N]],
    costs: Sequence[N],
    bounds: Sequence[Bounds[N]],
) -> Form[N]:
    """From the bounds of the rows, and each variable's column, cost and bounds."""
    all_columns: list[Sparse[N]] = [((row, -1),) for row in range(len(rows))]
    all_costs: list[N] = [0] * len(rows)
    all_bounds = list(rows) + list(bounds)
    lower: list[N | None] = [pair[0] for pair in all_bounds]
    upper: list[N | None] = [pair[1] for pair in all_bounds]
    return Form(arithmetic, len(rows), all_columns + list(columns), all_costs + list(costs), lower, upper)


def exact_form(program: LinearProgram) -> Form[Exact]:
    rows: list[Bounds[Exact]] = [(row.lower, row.upper) for row in program.rows]
    bounds: list[Bounds[Exact]] = [(variable.lower, variable.upper) for variable in program.variables]
    costs = [variable.cost for variable in program.variables]
    return form_of(EXACT, rows, [variable.entries for variable in program.variables], costs, bounds)


def float_form(form: Form[Exact]) -> Form[float]:
    """The same, rounded, with costs scaled to at most 1 so that one tolerance suits them all."""
    costs = [float(cost) for cost in form.costs]
    largest = max(map(abs, costs), default=0) or 1
    return Form[float](
        FLOATS,
        form.height,
        columns=[[(row, float(entry)) for row, entry in column] for column in form.columns],
        costs=[cost / largest for cost in costs],
        lower=[None if bound is None else float(bound) for bound in form.lower],
        upper=[None if bound is None else float(bound) for bound in form.upper],
    )
