"""A strategy for linear programs with bounds, each built around the proof of its status.

Bounds drawn at random nearly always contradict each other. So a point is drawn first, and the bounds are laid around
it, often right through it, which makes the program degenerate. Some rows are made of earlier ones. Then:

optimal      The costs are made from duals that hold the point where it is.
infeasible   One more row asks for less than the least that such costs can come to.
unbounded    A ray is drawn. The bounds that it would meet are taken away, and the costs fall along it.
"""

from collections.abc import Callable, Iterable, Mapping, Sequence
from fractions import Fraction
from operator import mul
from typing import TypeAlias

from attrs import evolve, frozen
from hypothesis import strategies as st

from mpcsp_ref.model import fields as f
from mpcsp_ref.model.errors import InvalidInput
from mpcsp_ref.model.numbers import Exact
from mpcsp_ref.simplex import LinearProgram, Row, Variable

Vector: TypeAlias = Sequence[Exact]
Slacks: TypeAlias = Sequence[Exact | None]
"""Choices for the distance from the point to a bound. A 0 makes for degeneracy, and None is no bound."""
Style: TypeAlias = tuple[Slacks, Slacks]
"""The slacks of a program's variables, and those of its rows."""

STATUSES = ("optimal", "infeasible", "unbounded")

_NONZERO: tuple[Exact, ...] = (1, -1, 2, -2, 1, 3, -5, Fraction(1, 2), Fraction(-1, 10))
_NUMBERS = st.sampled_from([0, *_NONZERO, 0])
_MIXED: Slacks = (0, 1, None, 0, 3, None, Fraction(1, 2))
_TIGHT: Slacks = (0, 0, 0, None)
_RANGED: Slacks = (1, 3, 0, Fraction(1, 2))
_OPEN: Slacks = (None, None, 0, 2)
_STYLES: Sequence[Style] = ((_MIXED, _MIXED), (_TIGHT, _TIGHT), (_OPEN, _RANGED), (_MIXED, _RANGED))
_CORRIDORS: Sequence[Style] = (*_STYLES, *[(_OPEN, _RANGED)] * 4)
"""For unbounded programs, mostly open variables between ranged rows. That is where presolvers lose the ray."""
_GAPS: st.SearchStrategy[Exact] = st.sampled_from([1, 4, Fraction(1, 2), Fraction(1, 100)])
"""By how much a program is infeasible or its cost falls. The least is slight, yet far above a float's tolerance."""
_DUALS: st.SearchStrategy[Exact] = st.sampled_from([1, 0, 2, Fraction(1, 2), 1])
"""The size of a dual at a bound that is met. A 0 leaves ties between optima."""
_SELDOM = st.sampled_from([False, False, False, True])


def linear_programs(
    *, max_variables: int = 5, max_rows: int = 4, statuses: Iterable[str] = STATUSES
) -> st.SearchStrategy[LinearProgram]:
    """Programs with one of these statuses, with free, fixed and boxed variables, ranges and redundant rows."""
    widths = range(1, f.count(f.size(max_variables, "max_variables"), "max_variables") + 1)
    most_rows = f.count(max_rows, "max_rows")
    wanted = f.listed(f.one_of(*STATUSES))(statuses, "statuses")
    possible = [status for status in wanted if most_rows or status != "infeasible"]
    if not possible:
        raise InvalidInput("statuses must name one that can be drawn; an infeasible program needs max_rows above 0")
    return _programs(possible, [*widths, *widths[1:], *widths[2:]], most_rows)


@st.composite
def _programs(draw: st.DrawFn, statuses: Sequence[str], widths: Sequence[int], most_rows: int) -> LinearProgram:
    build = _BUILDERS[draw(st.sampled_from(statuses))]
    point = [draw(_NUMBERS) for _ in range(draw(st.sampled_from(widths)))]
    height = draw(st.sampled_from([0, *[*range(1, most_rows + 1)] * 3]))
    return build(draw, point, height)


@frozen
class _Constraint:
    """Bounds on a sum of the variables. Those of one variable alone are a constraint too."""

    coefficients: Vector
    lower: Exact | None
    upper: Exact | None


def _optimal(draw: st.DrawFn, point: Vector, height: int) -> LinearProgram:
    constraints = _around(draw, point, _matrix(draw, height, lambda: [draw(_NUMBERS) for _ in point]))
    return _program(draw, _costs_least_at(draw, point, constraints), constraints)


def _infeasible(draw: st.DrawFn, point: Vector, height: int) -> LinearProgram:
    constraints = _around(draw, point, _matrix(draw, height - 1, lambda: [draw(_NUMBERS) for _ in point]))
    least_here = _costs_least_at(draw, point, constraints)
    too_little = _dot(least_here, point) - draw(_GAPS)
    at_most = _Constraint(least_here, None, too_little)
    at_least = _Constraint([-entry for entry in least_here], -too_little, None)
    contradiction = draw(st.sampled_from([at_most, at_least, evolve(at_most, lower=too_little)]))
    constraints.insert(draw(st.integers(len(point), len(constraints))), contradiction)
    return _program(draw, [draw(_NUMBERS) for _ in point], constraints)


def _unbounded(draw: st.DrawFn, point: Vector, height: int) -> LinearProgram:
    """Most rows lie along the ray. They keep both bounds, so that the ray runs down a corridor between them.

    Half of these programs have one row at most. A presolver settles those alone, with no simplex to put it right.
    """
    height = draw(st.sampled_from([min(height, 1), height]))
    ray = [draw(st.sampled_from([1, -1, 2, -2, 0])) for _ in point]
    pivot = draw(st.integers(0, len(point) - 1))
    ray[pivot] = draw(st.sampled_from([1, -1]))

    def with_rate(rate: Exact) -> Vector:
        """A vector whose product with the ray is `rate`."""
        vector = [draw(st.sampled_from(_NONZERO)) for _ in point]
        vector[pivot] += (rate - _dot(vector, ray)) * ray[pivot]
        return vector

    def out_of_the_way(constraint: _Constraint) -> _Constraint:
        rate = _dot(constraint.coefficients, ray)
        return evolve(constraint, upper=None) if rate > 0 else evolve(constraint, lower=None) if rate else constraint

    matrix = _matrix(draw, height, lambda: with_rate(draw(_NUMBERS) if draw(_SELDOM) else 0))
    constraints = [out_of_the_way(constraint) for constraint in _around(draw, point, matrix, _CORRIDORS)]
    return _program(draw, with_rate(-draw(_GAPS)), constraints)


_BUILDERS: Mapping[str, Callable[[st.DrawFn, Vector, int], LinearProgram]] = {
    "optimal": _optimal,
    "infeasible": _infeasible,
    "unbounded": _unbounded,
}


def _matrix(draw: st.DrawFn, height: int, new_row: Callable[[], Vector]) -> list[Vector]:
    """A redundant row is an earlier one, plus a multiple of another or of itself."""
    rows: list[Vector] = []
    for _ in range(height):
        is_redundant = draw(_SELDOM)
        if rows and is_redundant:
            one, other = draw(st.sampled_from(rows)), draw(st.sampled_from(rows))
            factor = draw(st.sampled_from([1, 0, -2]))
            rows.append([a + factor * b for a, b in zip(one, other, strict=True)])
        else:
            rows.append(new_row())
    return rows


def _around(
    draw: st.DrawFn, point: Vector, matrix: Sequence[Vector], styles: Sequence[Style] = _STYLES
) -> list[_Constraint]:
    """Constraints that the point meets: one for each variable, and then one for each row.

    The variables share a style of bounds, and so do the rows. A bug that needs several bounds of one sort at once would
    hardly ever meet them if each were drawn from all sorts.
    """

    def bounded(coefficients: Vector, slacks: Slacks) -> _Constraint:
        level = _dot(coefficients, point)
        below, above = draw(st.sampled_from(slacks)), draw(st.sampled_from(slacks))
        lower = None if below is None else level - below
        upper = None if above is None else level + above
        return _Constraint(coefficients, lower, upper)

    for_variables, for_rows = draw(st.sampled_from(styles))
    identity = [[int(i == j) for j in range(len(point))] for i in range(len(point))]
    return [bounded(unit, for_variables) for unit in identity] + [bounded(row, for_rows) for row in matrix]


def _costs_least_at(draw: st.DrawFn, point: Vector, constraints: Sequence[_Constraint]) -> Vector:
    """A sum of constraints whose bounds the point lies on, each signed so that leaving its bound costs more."""
    duals: list[Exact] = []
    for constraint in constraints:
        level = _dot(constraint.coefficients, point)
        signs = [sign for sign, bound in ((1, constraint.lower), (-1, constraint.upper)) if bound == level]
        duals.append(draw(st.sampled_from(signs)) * draw(_DUALS) if signs else 0)
    columns = zip(*(constraint.coefficients for constraint in constraints), strict=True)
    return [_dot(duals, column) for column in columns]


def _program(draw: st.DrawFn, costs: Vector, constraints: Sequence[_Constraint]) -> LinearProgram:
    bounds, rows = constraints[: len(costs)], constraints[len(costs) :]
    variables = []
    for j, (cost, bound) in enumerate(zip(costs, bounds, strict=True)):
        column = {i: row.coefficients[j] for i, row in enumerate(rows)}
        variables.append(Variable(cost, column, bound.lower, bound.upper))
    return LinearProgram(variables, [Row(row.lower, row.upper) for row in rows], offset=draw(_NUMBERS))


def _dot(one: Vector, other: Vector) -> Exact:
    total: Exact = sum(map(mul, one, other))
    return total
