"""The form on which the simplex works, in either of two arithmetics.

Each row gets a variable of its own that equals its entry of A x and takes over its bounds. With z = (rows, variables)
and M = (-I, A), what is left is

    minimise c z   subject to   M z = 0,   lower <= z <= upper.

Equations, inequalities and ranges are now one case, and the rows' variables are always a basis, however many rows are
redundant.

The method is written once and runs twice: in floats, to guess the final basis quickly, and then exactly, to decide.
Exact arithmetic is the case where every tolerance is zero.
"""

from collections.abc import Callable, Sequence
from operator import truediv
from typing import Generic, TypeAlias, TypeVar

from attrs import frozen

from mpcsp_ref.model.numbers import Exact, as_integers, quotient
from mpcsp_ref.simplex.program import LinearProgram

N = TypeVar("N", float, Exact)
Sparse: TypeAlias = Sequence[tuple[int, N]]
"""The nonzero entries of a vector, as (index, value)."""


@frozen
class Arithmetic(Generic[N]):
    divide: Callable[[N, N], N]
    scaled: Callable[[list[N]], tuple[Sequence[N], int]]
    """A positive multiple of a vector that is quick to compute with, and the factor."""
    tolerance: N
    """A smaller reduced cost, or breach of a bound, counts as zero."""
    noise: N
    """A smaller entry is not stored."""
    least_pivot: N
    """A smaller entry is not divided by."""
    pivot_share: N
    """A pivot of the factorisation is at least this share of its column's largest entry, lest errors grow."""
    effort: int
    """The work in one operation."""


FLOATS = Arithmetic[float](
    truediv, lambda vector: (vector, 1), tolerance=1e-9, noise=1e-14, least_pivot=1e-7, pivot_share=0.05, effort=1
)
EXACT = Arithmetic[Exact](quotient, as_integers, tolerance=0, noise=0, least_pivot=0, pivot_share=0, effort=20)


@frozen
class Form(Generic[N]):
    arithmetic: Arithmetic[N]
    height: int
    """The number of rows."""
    columns: Sequence[Sparse[N]]
    costs: Sequence[N]
    lower: Sequence[N | None]
    upper: Sequence[N | None]

    def resting(self, variable: int, at_upper: frozenset[int]) -> N:
        """The value of a variable outside the basis."""
        return (self.upper if variable in at_upper else self.lower)[variable] or 0


def exact_form(program: LinearProgram) -> Form[Exact]:
    rows, variables = program.rows, program.variables
    return Form[Exact](
        EXACT,
        height=len(rows),
        columns=[((row, -1),) for row in range(len(rows))] + [variable.entries for variable in variables],
        costs=[0] * len(rows) + [variable.cost for variable in variables],
        lower=[row.lower for row in rows] + [variable.lower for variable in variables],
        upper=[row.upper for row in rows] + [variable.upper for variable in variables],
    )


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
