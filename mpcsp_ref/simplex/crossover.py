"""From a feasible point that is no vertex to a basis, without losing feasibility on the way.

The variables that are off their bounds should all be basic, but there may be more of them than a basis holds. Each that
is left over rests at a bound, and a stand-in carries the difference: a copy of it that runs from 0 to 1, and starts at
1. The point is then a vertex of a slightly larger program, and the primal method can start from it. At that program's
optimum, a stand-in that is still at 1 has its original in the basis, or gains nothing by being there.
"""

from collections.abc import Mapping

from mpcsp_ref.model.steps import Steps
from mpcsp_ref.simplex.form import Form
from mpcsp_ref.simplex.method import guess
from mpcsp_ref.simplex.program import Basis
from mpcsp_ref.simplex.vertex import vertex_of


def crossover(form: Form[float], inside: Mapping[int, float], at_upper: frozenset[int]) -> Steps[Basis]:
    """A guess at the optimal basis. `inside` has the values of the variables that are off their bounds."""
    vertex = yield from vertex_of(form, Basis(tuple(inside), at_upper))
    left_over = sorted(inside.keys() - set(vertex.basic))
    columns, costs = list(form.columns), list(form.costs)
    for j in left_over:
        difference = inside[j] - vertex.resting(form, j)
        columns.append([(row, entry * difference) for row, entry in form.columns[j]])
        costs.append(form.costs[j] * difference)
    lower, upper = [*form.lower, *[0.0] * len(left_over)], [*form.upper, *[1.0] * len(left_over)]
    larger = Form[float](form.arithmetic, form.height, columns, costs, lower, upper)

    originals = dict(enumerate(left_over, len(form.columns)))
    end = yield from guess(larger, Basis(tuple(vertex.basic), at_upper.union(originals)))
    if end is None:
        return vertex.basis
    return Basis(tuple(originals.get(j, j) for j in end.vertex.basic), end.vertex.basis.at_upper.difference(originals))
