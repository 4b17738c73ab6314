"""The integer model: dive for plans and branch for a proof, in turn, each time with more effort.

Invariant: the standing holds a valid plan, if any, and a valid bound. It is settled when they meet, or when it is
proved that there is no plan. Otherwise the efforts run out; they count work, not time, so the answer is repeatable.
"""

from collections.abc import Iterable, Iterator
from itertools import count, islice

from mpcsp_ref.model.numbers import Exact
from mpcsp_ref.model.steps import Steps, within
from mpcsp_ref.planning.bounds import Standing, cost_steps
from mpcsp_ref.planning.branching import prove
from mpcsp_ref.planning.diving import dive
from mpcsp_ref.planning.generation import Solved
from mpcsp_ref.pricing.graph import Graph


def endless_efforts() -> Iterator[int]:
    return (2_000_000 * 4**turn for turn in count())


EFFORTS = tuple(islice(endless_efforts(), 4))
"""The work limit where there is no time limit."""


def whole_sheets(root: Solved, optimum: Exact, graph: Graph, best: Standing, efforts: Iterable[int]) -> Steps[Standing]:
    """`root` is the last round of column generation, and `optimum` the LP's."""
    steps = cost_steps(root.master)
    yield (best := best.after(Standing(0, bound=steps.round_up(optimum))))
    best = yield from improved(best, dive(root.master, graph, steps, best, 0, haste=20))
    for detours, effort in enumerate(efforts):
        best = yield from improved(best, within(effort, dive(root.master, graph, steps, best, detours, haste=0)))
        if not best.settled:
            best = yield from improved(best, within(effort, prove(root, optimum, graph, steps, best)))
        if best.settled:
            break
    return best


def improved(best: Standing, search: Steps[None]) -> Steps[Standing]:
    for step in search:
        best = best.after(step)
        yield step
    return best
