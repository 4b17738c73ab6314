"""Whole sheets by diving: cut what the LP is surest of, solve the LP of what remains, and repeat.

A choice is passed over if what remains cannot beat the best plan. A dive can still go wrong, so it may take `detours`:
that many times on the way down it goes back and tries the next choice too (limited discrepancy search).

Why it ends. Every step cuts at least one more sheet that the LP wants, and so uses up supply or demand. This is a
heuristic: it finds plans and proves nothing.
"""

from collections.abc import Iterator, Sequence
from math import floor

from attrs import frozen

from mpcsp_ref.model.numbers import Exact
from mpcsp_ref.model.steps import Steps
from mpcsp_ref.planning.bounds import CostSteps, Standing, cost_steps, improved
from mpcsp_ref.planning.master import Master, with_program
from mpcsp_ref.planning.plans import Batch
from mpcsp_ref.planning.residual import solve_residual, with_reserve
from mpcsp_ref.planning.rounding import rounded_up
from mpcsp_ref.pricing.graph import Graph
from mpcsp_ref.simplex import Optimal, Row


@frozen
class Dive:
    graph: Graph
    steps: CostSteps
    detours: int = 0
    hasty: bool = False
    """Cut many sheets at each step, and price little: a plan, soon."""
    reserve: int = 0
    """Sheets of each type that the LP leaves in stock for as long as it can."""


@frozen
class Residual:
    master: Master
    fixed: tuple[Batch, ...]
    """The sheets cut so far. Their cost is the master's offset."""


def first_plan(root: Master, graph: Graph) -> Steps[None]:
    """Hasty dives until one finds a plan, each with another reserve."""
    steps = cost_steps(root)
    for reserve in (4, 16, 0) if any(sheet.supply for sheet in root.instance.sheets) else (0,):
        how = Dive(graph, steps, hasty=True, reserve=reserve)
        if (yield from improved(Standing(0), dive(root, how, Standing(0)))).plan:
            return


def dive(root: Master, how: Dive, best: Standing) -> Steps[None]:
    """Yields a `Standing` for each better plan."""
    start = Residual(with_reserve(root, how.reserve), ())
    # For each level that may be revisited: its choices not yet tried, the detours left, and its LP's cost.
    pending: list[tuple[Iterator[Residual], int, Exact]] = [(iter([start]), how.detours, 0)]
    while pending and not best.settled:
        choices, detours, least = pending.pop()
        if best.beats(least) or (node := next(choices, None)) is None:
            continue
        solved = yield from solve_residual(node.master, how.graph, how.steps.round_up(best.bound or 0), how.hasty)
        if isinstance(outcome := solved.outcome, Optimal):
            if (plan := rounded_up(solved.master, outcome.values, node.fixed)) and not best.beats(plan.cost):
                yield (best := best.after(Standing(0, plan)))
            if not best.beats(cost := how.steps.round_up(outcome.objective)):
                pending += [(choices, detours - 1, least)] if detours else []
                pending += [(_choices(Residual(solved.master, node.fixed), outcome.values, how.hasty), detours, cost)]
                continue
        pending.append((choices, detours, least))


def _choices(node: Residual, values: Sequence[Exact], hasty: bool) -> Iterator[Residual]:
    """First the whole part of every x, less a sheet to leave room for repair. Then single sheets, largest x first.

    In haste no sheet is spared, a fifth of the patterns get a sheet at once, and only a few smaller choices follow.
    """
    uses = {j: x for j, x in enumerate(values[node.master.first_cut :]) if x}
    spare, at_once = (0, 1 + len(uses) // 5) if hasty else (1, 1)
    if bulk := {j: floor(x) - spare for j, x in uses.items() if x >= 1 + spare}:
        yield _after_cutting(node, bulk)
    ranked = sorted(uses, key=lambda j: -uses[j])
    while at_once > 1:
        yield _after_cutting(node, dict.fromkeys(ranked[:at_once], 1))
        at_once //= 3
    for j in ranked[: 3 if hasty else None]:
        yield _after_cutting(node, {j: 1})


def _after_cutting(node: Residual, sheets: dict[int, int]) -> Residual:
    master, program = node.master, node.master.program
    left, offset = [row.lower or 0 for row in program.rows], program.offset
    for j, uses in sheets.items():
        variable = program.variables[master.first_cut + j]
        offset += variable.cost * uses
        for row, entry in variable.entries:
            left[row] -= entry * uses
    fixed = node.fixed + tuple((master.cuts[j], uses) for j, uses in sheets.items())
    return Residual(with_program(master, rows=[Row(it, it) for it in left], offset=offset), fixed)
