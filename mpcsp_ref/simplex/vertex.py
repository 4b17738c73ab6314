"""A basic solution, and the move from one to the next.

Variables outside the basis rest at a bound, and the basic ones take whatever levels make M z = 0. A move lets one
variable enter: it leaves its bound, and the basic levels follow along an edge. The ratio test finds what stops it
first. If that is its own other bound, it flips and the basis stays. If it is a basic variable's bound, the two swap.

Invariant: a level within its bounds stays within them. A level outside them stops the move when it comes back to the
bound that it broke, so along one move the total violation is a linear function.
"""

from typing import Generic

from attrs import frozen

from mpcsp_ref.model.numbers import magnitude
from mpcsp_ref.model.steps import Steps
from mpcsp_ref.simplex.factors import Eta, factorise, solve_right
from mpcsp_ref.simplex.form import Form, N
from mpcsp_ref.simplex.program import Basis


@frozen
class Vertex(Generic[N]):
    basis: Basis
    levels: tuple[N, ...]
    """The value of the variable that is basic in each row."""
    etas: tuple[Eta[N], ...]


@frozen
class Edge(Generic[N]):
    entering: int
    direction: int
    """+1 if the entering variable rises, -1 if it falls."""
    column: tuple[N, ...]
    """Its column in terms of the basis: each level changes at the rate -direction * column[row]."""


@frozen
class Stop(Generic[N]):
    distance: N
    row: int | None
    """The row whose basic variable leaves, or None for a flip."""
    at_upper: bool
    """The bound that is reached."""


def vertex_of(form: Form[N], basis: Basis) -> Steps[Vertex[N]]:
    """Factorise afresh. What does not suit this program, in a basis taken from another, is dropped."""
    basic, etas = yield from factorise(form, (j for j in basis.basic if 0 <= j < len(form.columns)))
    outside = sorted(set(range(len(form.columns))).difference(basic))
    at_upper = frozenset(
        j for j in outside if form.upper[j] is not None and (j in basis.at_upper or form.lower[j] is None)
    )
    owed = [(row, -entry * z) for j in outside if (z := form.resting(j, at_upper)) for row, entry in form.columns[j]]
    return Vertex(Basis(basic, at_upper), tuple(solve_right(form, etas, owed)), etas)


def violations(form: Form[N], vertex: Vertex[N]) -> list[int]:
    """For each row, +1 if its level is above its upper bound, -1 if below its lower, and otherwise 0."""
    lower, upper, tolerance = form.lower, form.upper, form.arithmetic.tolerance
    return [
        ((high := upper[j]) is not None and level > high + tolerance)
        - ((low := lower[j]) is not None and level < low - tolerance)
        for j, level in zip(vertex.basis.basic, vertex.levels, strict=True)
    ]


def ratio_test(form: Form[N], vertex: Vertex[N], edge: Edge[N], broken: list[int], bland: bool) -> Stop[N] | None:
    """What stops the move first, if anything does. A tie goes to the largest pivot, or under Bland to the first."""
    divide, tolerance, basic = form.arithmetic.divide, form.arithmetic.tolerance, vertex.basis.basic
    stops = []
    for row, entry in enumerate(edge.column):
        if (speed := magnitude(entry)) > form.arithmetic.least_pivot:
            heading = -edge.direction if entry > 0 else edge.direction
            to_upper = (broken[row] or heading) > 0
            bound = (form.upper if to_upper else form.lower)[basic[row]]
            if bound is not None and broken[row] != heading:
                stops.append((divide(heading * (bound - vertex.levels[row]), speed), speed, row, to_upper))

    reach = min([distance + divide(tolerance, speed) for distance, speed, _, _ in stops], default=None)
    low, high = form.lower[edge.entering], form.upper[edge.entering]
    if low is not None and high is not None and (reach is None or high - low <= reach):
        return Stop(high - low, None, at_upper=edge.direction > 0)
    if reach is None:
        return None
    tied = [stop for stop in stops if stop[0] <= reach]
    distance, _, row, to_upper = min(tied, key=lambda stop: basic[stop[2]] if bland else -stop[1])
    return Stop(max(distance, 0), row, to_upper)


def moved(form: Form[N], vertex: Vertex[N], edge: Edge[N], stop: Stop[N]) -> Vertex[N]:
    change = edge.direction * stop.distance
    levels = [level - change * entry for level, entry in zip(vertex.levels, edge.column, strict=True)]
    basic, leaving = list(vertex.basis.basic), edge.entering
    etas: tuple[Eta[N], ...] = vertex.etas
    if stop.row is not None:
        leaving, basic[stop.row] = basic[stop.row], edge.entering
        levels[stop.row] = form.resting(edge.entering, vertex.basis.at_upper) + change
        noise = form.arithmetic.noise
        others = [(row, it) for row, it in enumerate(edge.column) if magnitude(it) > noise and row != stop.row]
        etas += ((stop.row, edge.column[stop.row], others),)
    at_upper = vertex.basis.at_upper - {edge.entering} | ({leaving} if stop.at_upper else set())
    return Vertex(Basis(tuple(basic), at_upper), tuple(levels), etas)
