"""The primal method: from a feasible vertex to an optimal one.

If no variable can move against the sign of its reduced cost, the vertex is optimal. Otherwise one does, and the levels
follow it along an edge. The ratio test finds what stops it first. If that is its own other bound, it flips and the
basis stays. If it is a basic variable's bound, the two swap. If nothing stops it, the edge is an unbounded ray.

Which one enters. The reduced cost is the gain for each unit of one variable, but the gain for each unit of length
along the whole edge takes far fewer pivots. The float pass estimates those lengths as it goes (Harris's devex).

Why it ends. A move of positive length lowers the cost, so no vertex comes back across it. A long run of moves of
length zero switches to Bland's rule, the lowest index both to enter and to leave, which cannot cycle.
"""

from collections.abc import Mapping, Sequence
from operator import mul
from typing import Generic

from attrs import evolve, frozen

from mpcsp_ref.model.numbers import magnitude
from mpcsp_ref.model.steps import Steps
from mpcsp_ref.simplex import vertex as moves
from mpcsp_ref.simplex.factors import solve_right
from mpcsp_ref.simplex.form import Form, N
from mpcsp_ref.simplex.vertex import Pivot, Swap, Vertex, pivoted, priced, shifted, tableau_row


@frozen
class Blocker(Generic[N]):
    """What ends a move along an edge."""

    distance: N
    row: int | None
    """The row whose basic variable reaches a bound, or None for a flip."""
    at_upper: bool = False


def to_optimal(form: Form[N], vertex: Vertex[N]) -> Steps[tuple[Vertex[N], int | None]]:
    """From a feasible vertex, the last one; and the variable that can move without end from there, if one can."""
    while True:
        start = yield from priced(form, vertex)
        vertex, endless = yield from _descent(form, start)
        if vertex is start or endless is not None:  # Otherwise look again: updated floats drift.
            return vertex, endless


def _descent(form: Form[N], vertex: Vertex[N]) -> Steps[tuple[Vertex[N], int | None]]:
    """As `to_optimal`, but trusting the reduced costs that the vertex comes with."""
    tolerance, stalled = form.arithmetic.tolerance, 0
    unit_moves: list[N] = list(vertex.directions)  # How far each variable moves along one unit of its edge.
    while True:
        bland = stalled >= moves.BLAND_AFTER
        entering = _entering(form, vertex, None if bland else unit_moves)
        if entering is None:
            return vertex, None
        column = solve_right(form, vertex.factors, form.columns[entering])
        blocker = _ratio_test(form, vertex, entering, column, bland)
        if blocker is None:
            return vertex, entering
        change = vertex.directions[entering] * blocker.distance
        stalled = 0 if blocker.distance > tolerance else stalled + 1

        if blocker.row is None:
            vertex = _flipped(vertex, entering, column, change)
            unit_moves[entering] = -unit_moves[entering]
            yield Pivot(len(unit_moves) + 25 * form.arithmetic.effort * len(column))
        else:
            swap = Swap(entering, change, column, blocker.row, tableau_row(form, vertex, blocker.row), blocker.at_upper)
            leaving = vertex.basic[blocker.row]
            vertex = yield from pivoted(form, vertex, swap)
            if tolerance:  # Only floats estimate the edges.
                _lengthen_edges(form, unit_moves, swap, leaving, vertex.directions[leaving])
            else:
                unit_moves = list(vertex.directions)


def _entering(form: Form[N], vertex: Vertex[N], unit_moves: Sequence[N] | None) -> int | None:
    """The variable with the steepest edge downhill, or with no `unit_moves` the first that has one."""
    least = -form.arithmetic.tolerance
    if unit_moves is None:
        rates = map(mul, vertex.reduced_costs, vertex.directions)
        return next((j for j, rate in enumerate(rates) if rate < least), None)
    slopes = list(map(mul, vertex.reduced_costs, unit_moves))
    if not slopes:
        return None
    steepest = slopes.index(min(slopes))
    return steepest if vertex.reduced_costs[steepest] * vertex.directions[steepest] < least else None


def _lengthen_edges(form: Form[N], unit_moves: list[N], swap: Swap[N], leaving: int, direction: int) -> None:
    """Devex, in place. A pivot adds a multiple of the entering edge to each other: take the longer of the two."""
    # How far the leaving variable moves along one unit of the entering edge.
    pace = magnitude(unit_moves[swap.entering] * swap.tableau_row[swap.entering])
    for j, entry in swap.tableau_row.items():
        if abs(unit_moves[j] * entry) > pace:
            unit_moves[j] = pace / abs(entry) if unit_moves[j] > 0 else -pace / abs(entry)
    unit_moves[swap.entering], unit_moves[leaving] = 0, direction * min(pace, 1)


def _ratio_test(
    form: Form[N], vertex: Vertex[N], entering: int, column: Mapping[int, N], bland: bool
) -> Blocker[N] | None:
    """What stops the move first, if anything does. A tie goes to the largest pivot, or under Bland to the first."""
    divide, tolerance, least_pivot = form.arithmetic.divide, form.arithmetic.tolerance, form.arithmetic.least_pivot
    basic, levels, direction = vertex.basic, vertex.levels, vertex.directions[entering]
    blockers = []  # Each as (distance, speed, row, at_upper). The speed is the size of its pivot.
    for row, entry in column.items():
        fall = entry * direction
        if fall > least_pivot:
            if (bound := form.lower[basic[row]]) is not None:
                blockers.append((divide(levels[row] - bound, fall), fall, row, False))
        elif fall < -least_pivot and (bound := form.upper[basic[row]]) is not None:
            blockers.append((divide(levels[row] - bound, fall), -fall, row, True))

    # Any that is reached before some bound is broken by more than the tolerance counts as tied for first.
    reach = min([distance + divide(tolerance, speed) for distance, speed, _, _ in blockers], default=None)
    lower, upper = form.lower[entering], form.upper[entering]
    if lower is not None and upper is not None and (reach is None or upper - lower <= reach):
        return Blocker(upper - lower, None)
    if reach is None:
        return None
    tied = [blocker for blocker in blockers if blocker[0] <= reach]
    distance, _, row, at_upper = min(tied, key=lambda blocker: basic[blocker[2]] if bland else -blocker[1])
    return Blocker(max(distance, 0), row, at_upper)


def _flipped(vertex: Vertex[N], variable: int, column: Mapping[int, N], change: N) -> Vertex[N]:
    directions = list(vertex.directions)
    directions[variable] = -directions[variable]
    return evolve(vertex, levels=shifted(vertex.levels, column, change), directions=directions)
