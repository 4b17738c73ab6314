"""The integer model: three kinds of search in turn, each time with more effort.

1. Dive from the LP's optimum, hastily and then with care, for a plan.
2. Branch on the numbers of sheets cut. That changes only bounds on stocks, so column generation still solves each
   node over all patterns. It raises the bound on an instance of any size, and each node with whole numbers of sheets
   is a new place to dive from. Sheet stocks are whole just when the numbers cut are.
3. Branch on everything, for a proof. The generated columns alone would prove nothing, since the best whole plan may
   use a pattern that the LP never wanted. But a plan costs at least the LP's optimum plus the reduced cost of any one
   sheet that it cuts. So a better plan uses only patterns whose reduced cost is within the gap, and those are listed.

Invariant: the standing holds a valid plan, if any, and a valid bound. It is settled when they meet, or when it is
proved that there is no plan. Otherwise the efforts run out; they count work, not time, so the answer is repeatable.
"""

from collections.abc import Iterable, Iterator
from functools import partial
from itertools import count, islice
from operator import mul

from attrs import evolve

from mpcsp_ref.model.numbers import Exact
from mpcsp_ref.model.steps import Stage, Steps, within
from mpcsp_ref.planning.bounds import Standing, cost_steps, improved
from mpcsp_ref.planning.branching import Search, branch
from mpcsp_ref.planning.diving import Dive, dive, first_plan
from mpcsp_ref.planning.generation import Solved, generate, prices_of, solve_master
from mpcsp_ref.planning.master import Column, Cut, Master, with_cuts, with_program
from mpcsp_ref.planning.rounding import needs_of
from mpcsp_ref.pricing.enumeration import near_best
from mpcsp_ref.pricing.geometry import X, Y
from mpcsp_ref.pricing.graph import Graph
from mpcsp_ref.simplex import Basis


def endless_efforts() -> Iterator[int]:
    return (2_000_000 * 4**turn for turn in count())


EFFORTS = tuple(islice(endless_efforts(), 4))
"""The work limit where there is no time limit."""


def whole_sheets(root: Solved, optimum: Exact, graph: Graph, best: Standing, efforts: Iterable[int]) -> Steps[Standing]:
    """`root` is the last round of column generation, and `optimum` the LP's."""
    yield Stage(0, "whole sheets")
    master, how = root.master, Dive(graph, cost_steps(root.master))
    by_sheets = Search(partial(generate, graph=graph), [master.sheet_stocks], how)
    yield (best := best.after(Standing(0, bound=how.steps.round_up(optimum))))
    if not best.settled:
        best = yield from improved(best, first_plan(master, graph))
    for turn, effort in enumerate(efforts):
        for search in (
            partial(dive, master, evolve(how, hasty=True, reserve=turn % 3, detours=turn // 3)),
            partial(dive, master, evolve(how, reserve=turn % 2, detours=turn)),
            partial(branch, master, by_sheets),
            partial(_prove, root, optimum, how),
        ):
            if best.settled:
                return best
            best = yield from improved(best, within(effort, search(best)))
    return best


def _prove(root: Solved, optimum: Exact, how: Dive, best: Standing) -> Steps[None]:
    gap = None if best.plan is None else best.plan.cost - how.steps.step - optimum
    master = yield from _master_within(root, how.graph, gap)
    groups = [master.sheet_stocks, range(master.first_cut), range(len(master.program.variables))]
    yield from branch(master, Search(solve_master, groups, how), best)


def _master_within(root: Solved, graph: Graph, gap: Exact | None) -> Steps[Master]:
    """The master whose patterns, with pieces left out, give every one whose reduced cost is within `gap`."""
    master, needs, cuts = root.master, needs_of(root.master), []
    area = max(sheet[X] * sheet[Y] for sheet in graph.sheets)
    for prices in prices_of(root):
        most = [int(min(need, area)) for need in needs[prices.period]]
        for k, front in enumerate((yield from near_best(graph, prices.items, gap, most))):
            for counts, (_, tree) in front.items():
                if gap is None or prices.sheets[k] - sum(map(mul, prices.items, counts)) <= gap:
                    cuts.append(Cut(Column(k, counts, tree), prices.period))
    bare = with_program(master, variables=master.program.variables[: master.first_cut])
    return with_cuts(evolve(bare, cuts=(), basis=Basis()), cuts)
