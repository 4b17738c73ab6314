"""The dual method: from any vertex to a feasible one, or to a proof that there is none.

Take a level that breaks a bound, and its row of the tableau. If no variable can move so as to bring the level back,
that row is a Farkas ray. Otherwise one enters, and the broken one leaves at its bound. The one to enter is the one that
costs least for what it mends, and so a vertex that no move could make cheaper stays that way.

That needs such a vertex to start from. Feasibility does not depend on costs, so any reduced cost of the wrong sign is
simply taken with the right one, and the primal method sets that straight afterwards. After a change of bounds, as in
branching, none is wrong, and a few pivots give the optimum. There are no artificial variables and no big M, and any
basis can start: that is the warm start.

Why it ends. A pivot with a ratio above zero raises the cost, so no vertex comes back across it. A long run of ratios of
zero switches to Bland's rule.
"""

from collections.abc import Iterable, Mapping

from attrs import evolve

from mpcsp_ref.model.numbers import magnitude
from mpcsp_ref.model.steps import Steps
from mpcsp_ref.simplex import vertex as moves
from mpcsp_ref.simplex.factors import solve_left, solve_right
from mpcsp_ref.simplex.form import Form, N
from mpcsp_ref.simplex.vertex import Swap, Vertex, pivoted, priced, tableau_row

NUDGE = 100
"""In floats each reduced cost grows by up to this many tolerances, which breaks ties. No answer depends on it."""


def to_feasible(form: Form[N], vertex: Vertex[N]) -> Steps[tuple[Vertex[N], list[N] | None]]:
    """A feasible vertex and None; or the last vertex and a Farkas ray."""
    breaches = _breaches(form, vertex, range(form.height))
    if breaches:
        vertex = _seemingly_optimal(form, (yield from priced(form, vertex)))
    stalled = 0
    while breaches:
        bland = stalled >= moves.BLAND_AFTER
        row = min(breaches, key=lambda row: vertex.basic[row] if bland else -magnitude(breaches[row]))
        sign = +1 if breaches[row] > 0 else -1
        entries = tableau_row(form, vertex, row)
        entering = _ratio_test(form, vertex, entries, sign, bland)
        if entering is None:
            ray = solve_left(form, vertex.factors, {row: sign})
            return vertex, [ray.get(other, 0) for other in range(form.height)]
        stalled = 0 if magnitude(vertex.reduced_costs[entering]) > form.arithmetic.tolerance else stalled + 1

        column = solve_right(form, vertex.factors, form.columns[entering])
        change = form.arithmetic.divide(breaches[row], column[row])
        vertex = yield from pivoted(form, vertex, Swap(entering, change, column, row, entries, sign > 0))
        # With no updates, the basis was just factorised afresh, and any level may have moved a little.
        changed = breaches.keys() | column.keys() if vertex.factors.updates else range(form.height)
        breaches = _breaches(form, vertex, changed)
    return vertex, None


def _breaches(form: Form[N], vertex: Vertex[N], rows: Iterable[int]) -> dict[int, N]:
    """Those of the rows whose level is out of bounds, with how far it is above the bound; negative if below."""
    tolerance, found = 10 * form.arithmetic.tolerance, {}
    for row in rows:
        level, lower, upper = vertex.levels[row], form.lower[vertex.basic[row]], form.upper[vertex.basic[row]]
        if lower is not None and level < lower - tolerance:
            found[row] = level - lower
        elif upper is not None and level > upper + tolerance:
            found[row] = level - upper
    return found


def _seemingly_optimal(form: Form[N], vertex: Vertex[N]) -> Vertex[N]:
    """The same vertex under other costs, at which no move lowers the cost."""
    nudge = form.arithmetic.divide(form.arithmetic.tolerance, 100) * NUDGE
    # 1 + 37 * j % 100 scatters the variables over 1 to 100, the same way in every run.
    reduced_costs = [
        0 if form.is_free(j) else direction * (magnitude(reduced) + nudge * (1 + 37 * j % 100))
        for j, (direction, reduced) in enumerate(zip(vertex.directions, vertex.reduced_costs, strict=True))
    ]
    return evolve(vertex, reduced_costs=reduced_costs)


def _ratio_test(form: Form[N], vertex: Vertex[N], entries: Mapping[int, N], sign: int, bland: bool) -> int | None:
    """Of the variables that can move the level by -sign, the one that costs least for it. Ties are as in the primal."""
    divide, tolerance, least_pivot = form.arithmetic.divide, form.arithmetic.tolerance, form.arithmetic.least_pivot
    directions, reduced_costs = vertex.directions, vertex.reduced_costs
    choices = []  # Each as (ratio, speed, variable).
    for j, entry in entries.items():
        speed = entry * sign * directions[j]
        if speed > least_pivot:
            choices.append((divide(reduced_costs[j] * directions[j], speed), speed, j))
        elif speed < -least_pivot and form.lower[j] is None and form.upper[j] is None:
            choices.append((0, -speed, j))
    if not choices:
        return None
    reach = min([ratio + divide(tolerance, speed) for ratio, speed, _ in choices])
    tied = [choice for choice in choices if choice[0] <= reach]
    return min(tied, key=lambda choice: choice[2] if bland else -choice[1])[2]
