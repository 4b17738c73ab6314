"""Whole sheets by diving: cut what the LP is surest of, solve the LP of what remains, and repeat.

What remains is again a master, with less demand and supply. In it each pattern is limited to the pieces that are still
needed, so that the LP cannot meet the need for one piece with a fifth of a sheet that holds five.

A dive can go wrong. So it may be repeated with `detours`: that many times on the way down it takes a later choice than
the first (limited discrepancy search). Every step cuts at least one more sheet of those that the LP wants, and a dive
is given up once it cannot beat the best plan. This is a heuristic: it finds plans and proves nothing.
"""

from collections.abc import Iterator, Sequence
from math import ceil, floor, inf

from attrs import evolve, frozen

from mpcsp_ref.model.numbers import Exact
from mpcsp_ref.model.steps import Steps
from mpcsp_ref.planning.bounds import CostSteps, Standing
from mpcsp_ref.planning.generation import Solved, price_master, prices_of, solve_master
from mpcsp_ref.planning.master import Column, Cut, Master, variable_of, with_cuts, with_program
from mpcsp_ref.planning.plans import Batch, Plan, plan_of
from mpcsp_ref.pricing.graph import Graph
from mpcsp_ref.simplex import Optimal, Row

Needs = dict[int, tuple[float, ...]]
"""For each period, the most pieces of each item that are worth cutting in it: a whole number, or infinity."""


@frozen
class Residual:
    master: Master
    fixed: tuple[Batch, ...]
    detours: int


def dive(root: Master, graph: Graph, steps: CostSteps, best: Standing, detours: int, haste: int) -> Steps[None]:
    """Yields a `Standing` for each better plan."""
    pending: list[Iterator[Residual]] = [iter([Residual(root, (), detours)])]
    while pending and not best.settled:
        if (node := next(pending[-1], None)) is None:
            pending.pop()
            continue
        solved = yield from _solve_residual(node.master, graph, steps, best, haste)
        if isinstance(outcome := solved.outcome, Optimal):
            if (plan := rounded_up(solved.master, outcome.values, node.fixed)) and not best.beats(plan.cost):
                yield (best := best.after(Standing(0, plan)))
            if not best.beats(steps.round_up(outcome.objective)):
                pending.append(_choices(evolve(node, master=solved.master), outcome.values, haste))


def _solve_residual(master: Master, graph: Graph, steps: CostSteps, best: Standing, haste: int) -> Steps[Solved]:
    """Column generation with limited patterns."""
    needs = needs_of(master)
    master = _limited(master, needs)
    while True:
        solved = yield from solve_master(master)
        if isinstance(solved.outcome, Optimal):
            if haste or steps.round_up(solved.outcome.objective) <= (best.bound or 0):
                return solved
        prices = [
            evolve(it, items=tuple(value if need else 0 for value, need in zip(it.items, needs[it.period], strict=True)))
            for it in prices_of(solved)
        ]
        offers = yield from price_master(graph, prices)
        master = with_cuts(solved.master, (limited(offer.cut, needs) for offer in offers))
        if len(master.cuts) == len(solved.master.cuts):
            return solved


def _choices(node: Residual, values: Sequence[Exact], haste: int) -> Iterator[Residual]:
    """Cut the whole part of every x, and round up the largest fraction, or on a detour a smaller one."""
    uses = dict(enumerate(values[node.master.first_cut :]))
    whole = {j: floor(x) for j, x in uses.items() if x >= 1}
    fractional = sorted((j for j, x in uses.items() if x % 1), key=lambda j: -(uses[j] % 1))
    if whole:
        yield _after_cutting(node, whole, node.detours)
        return
    for rank, j in enumerate(fractional[: node.detours + 1]):
        more = fractional[rank + 1 : rank + 1 + len(fractional) * haste // 100]
        yield _after_cutting(node, dict.fromkeys([j, *more], 1), node.detours - rank)


def _after_cutting(node: Residual, sheets: dict[int, int], detours: int) -> Residual:
    master, program = node.master, node.master.program
    left, offset = [row.lower or 0 for row in program.rows], program.offset
    for j, uses in sheets.items():
        variable = program.variables[master.first_cut + j]
        offset += variable.cost * uses
        for row, entry in variable.entries:
            left[row] -= entry * uses
    fixed = node.fixed + tuple((master.cuts[j], uses) for j, uses in sheets.items())
    return Residual(with_program(master, rows=[Row(it, it) for it in left], offset=offset), fixed, detours)


def needs_of(master: Master) -> Needs:
    """A period needs its demand, and what it may stock for the next. Surplus is needed only as it saves waste."""
    later = [inf if master.instance.costs.waste else 0] * len(master.instance.items)
    needs = {}
    for t in reversed(master.periods):
        for i, wanted in enumerate(later):
            row = master.item_row(i, t)
            due, cap = master.program.rows[row].lower, master.program.variables[row].upper
            later[i] = max(0, int(due or 0) + (wanted if cap is None else min(int(cap), wanted)))
        needs[t] = tuple(later)
    return needs


def limited(cut: Cut, needs: Needs) -> Cut:
    counts = tuple([int(min(n, need)) for n, need in zip(cut.column.counts, needs[cut.period], strict=True)])
    return cut if counts == cut.column.counts else Cut(Column(cut.column.sheet, counts, cut.column.tree), cut.period)


def _limited(master: Master, needs: Needs) -> Master:
    cuts, variables = [limited(cut, needs) for cut in master.cuts], list(master.program.variables)
    for j, (cut, before) in enumerate(zip(cuts, master.cuts, strict=True), master.first_cut):
        if cut is not before:
            variables[j] = variable_of(master, cut)
    return evolve(with_program(master, variables=variables), cuts=tuple(cuts))


def rounded_up(master: Master, values: Sequence[Exact], fixed: tuple[Batch, ...] = ()) -> Plan | None:
    """Round cuts up and item stocks down, and leave out the extra pieces. It works unless the sheets run out."""
    program, items = master.program, len(master.instance.items)
    whole: list[Exact] = [0] * master.first_cut + [ceil(uses) for uses in values[master.first_cut :]]
    short = [row.lower or 0 for row in program.rows]

    def settle(j: int, value: Exact) -> None:
        whole[j] = value
        for row, entry in program.variables[j].entries if value else ():
            short[row] -= entry * value

    for j in range(master.first_cut, len(whole)):
        settle(j, whole[j])
    for t in master.periods:
        for i in range(items):
            settle(row := master.item_row(i, t), floor(values[row]))
            settle(master.left_out(i, t), -short[row])
        for k, sheet in enumerate(master.instance.sheets):
            if short[row := master.sheet_row(k, t)] < 0 and sheet.supply is not None:
                return None
            settle(row, short[row])
    return plan_of(master, whole, fixed)
