"""Whole sheets with a proof: branch and bound over every pattern that could matter.

Solving over the generated columns alone proves nothing, since the best whole plan may use a pattern that the LP never
wanted. But a plan costs at least the LP's optimum plus the reduced cost of any one sheet that it cuts. So a plan that
beats the best one known uses only patterns whose reduced cost is within the gap, and those can be listed.

The search then splits on a fractional variable, v <= floor or v >= ceiling, and drops a side once its LP is infeasible
or cannot beat the best plan. Counts of sheets go first, then of pieces, then single patterns: the early ones move the
cost most.

Why it ends. Each split narrows a bounded range of whole numbers. Supply bounds every variable, and so for an unlimited
sheet does the number of pieces ordered: a sheet that holds none of them need not be cut.
"""

from collections.abc import Sequence
from math import ceil, floor
from operator import mul

from attrs import evolve

from mpcsp_ref.model.numbers import Exact
from mpcsp_ref.model.steps import Steps
from mpcsp_ref.planning.bounds import CostSteps, Standing
from mpcsp_ref.planning.diving import needs_of, rounded_up
from mpcsp_ref.planning.generation import Solved, prices_of, solve_master
from mpcsp_ref.planning.master import Column, Cut, Master, with_cuts, with_program
from mpcsp_ref.pricing.enumeration import near_best
from mpcsp_ref.pricing.graph import Graph, X, Y
from mpcsp_ref.simplex import Basis, Optimal


def prove(root: Solved, optimum: Exact, graph: Graph, steps: CostSteps, best: Standing) -> Steps[None]:
    """Yields a `Standing` for each better plan, and last one that is settled. `root` is the LP's last round."""
    gap = None if best.plan is None else best.plan.cost - steps.step - optimum
    pending = [(yield from _master_within(root, graph, gap))]
    while pending and not best.settled:
        solved = yield from solve_master(pending.pop())
        if isinstance(outcome := solved.outcome, Optimal):
            if (plan := rounded_up(solved.master, outcome.values)) and not best.beats(plan.cost):
                yield (best := best.after(Standing(0, plan)))
            if not best.beats(steps.round_up(outcome.objective)):
                pending += _split(solved.master, outcome.values)
    yield Standing(0, best.plan, best.plan and best.plan.cost)


def _master_within(root: Solved, graph: Graph, gap: Exact | None) -> Steps[Master]:
    master, instance, needs = root.master, root.master.instance, needs_of(root.master)
    area = max(sheet[X] * sheet[Y] for sheet in graph.sheets)
    cuts = []
    for prices in prices_of(root):
        most = [int(min(need, area)) for need in needs[prices.period]]
        for k, front in enumerate((yield from near_best(graph, prices.items, gap, most))):
            for counts, (_, tree) in front.items():
                if gap is None or prices.sheets[k] - sum(map(mul, prices.items, counts)) <= gap:
                    cuts.append(Cut(Column(k, counts, tree), prices.period))

    ordered = sum(item.demand[t] for item in instance.items for t in master.periods)
    stocks = master.program.variables[: master.first_cut]
    variables = [evolve(it, lower=-ordered) if it.lower is None else it for it in stocks]
    return with_cuts(evolve(with_program(master, variables=variables), cuts=(), basis=Basis()), cuts)


def _split(master: Master, values: Sequence[Exact]) -> list[Master]:
    """The two sides, the nearer one last."""
    sheets = [master.sheet_row(k, t) for t in master.periods for k in range(len(master.instance.sheets))]
    groups = (sheets, range(master.first_cut), range(len(values)))
    fractional = next(found for group in groups if (found := [j for j in group if values[j] % 1]))
    j = min(fractional, key=lambda j: abs(2 * (values[j] % 1) - 1))
    variables, value = master.program.variables, values[j]
    sides = [evolve(variables[j], upper=floor(value)), evolve(variables[j], lower=ceil(value))]
    if 2 * (value % 1) < 1:
        sides.reverse()
    return [with_program(master, variables=(*variables[:j], side, *variables[j + 1 :])) for side in sides]
