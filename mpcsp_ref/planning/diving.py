"""Whole sheets by diving: cut what the LP is surest of, solve the LP of what remains, and repeat.

What remains is again a master, with less demand and supply. In it each pattern is limited to the pieces that are still
needed, so that the LP cannot meet the need for one piece with a fifth of a sheet that holds five.

A choice is passed over if what remains cannot beat the best plan. A dive can still go wrong, so it may take `detours`:
that many times on the way down it goes back and tries the next choice too (limited discrepancy search).

Why it ends. Every step cuts at least one more sheet that the LP wants, and so uses up supply or demand. This is a
heuristic: it finds plans and proves nothing.
"""

from collections.abc import Iterator, Sequence
from math import floor

from attrs import evolve, frozen

from mpcsp_ref.model.numbers import Exact
from mpcsp_ref.model.steps import Steps
from mpcsp_ref.planning.bounds import CostSteps, Standing, cost_steps, improved
from mpcsp_ref.planning.generation import Prices, Solved, price_master, prices_of, solve_master
from mpcsp_ref.planning.master import Column, Cut, Master, variable_of, with_cuts, with_program
from mpcsp_ref.planning.plans import Batch
from mpcsp_ref.planning.rounding import Needs, needs_of, rounded_up
from mpcsp_ref.pricing.graph import Graph
from mpcsp_ref.simplex import Infeasible, Optimal, Row


@frozen
class Dive:
    graph: Graph
    steps: CostSteps
    detours: int = 0
    hasty: bool = False
    """Cut many sheets at each step, and price only to stay feasible: a first plan, soon."""
    reserve: int = 0
    """Sheets of each type that the LP must leave in stock for as long as it can. It would spend them all on cutting
    early, and have none left for the last few pieces that are due."""


@frozen
class Residual:
    master: Master
    fixed: tuple[Batch, ...]
    """The sheets cut so far. Their cost is the master's offset."""


def first_plans(root: Master, graph: Graph, best: Standing) -> Steps[None]:
    """Hasty dives, with reserves large and small where sheets can run out."""
    steps = cost_steps(root)
    for reserve in (4, 0, 1, 16) if any(sheet.supply for sheet in root.instance.sheets) else (0,):
        best = yield from improved(best, dive(root, Dive(graph, steps, hasty=True, reserve=reserve), best))


def dive(root: Master, how: Dive, best: Standing) -> Steps[None]:
    """Yields a `Standing` for each better plan."""
    start = Residual(_reserving(root, how.reserve), ())
    pending: list[tuple[Iterator[Residual], int, Exact]] = [(iter([start]), how.detours, 0)]
    while pending and not best.settled:
        choices, detours, least = pending.pop()
        if best.beats(least) or (node := next(choices, None)) is None:
            continue
        solved = yield from _solve_residual(node.master, how, best)
        if isinstance(outcome := solved.outcome, Optimal):
            if (plan := rounded_up(solved.master, outcome.values, node.fixed)) and not best.beats(plan.cost):
                yield (best := best.after(Standing(0, plan)))
            if not best.beats(cost := how.steps.round_up(outcome.objective)):
                pending += [(choices, detours - 1, least)] if detours else []
                pending += [(_choices(Residual(solved.master, node.fixed), outcome.values, how.hasty), detours, cost)]
                continue
        pending.append((choices, detours, least))


def _solve_residual(master: Master, how: Dive, best: Standing) -> Steps[Solved]:
    """Column generation with limited patterns, until it stalls or could gain nothing."""
    needs = needs_of(master)
    master = _limited_master(master, needs)
    while True:
        solved = yield from solve_master(master)
        if isinstance(outcome := solved.outcome, Optimal) and (
            how.hasty or how.steps.round_up(outcome.objective) <= (best.bound or 0)
        ):
            return solved
        if isinstance(outcome, Infeasible) and how.reserve and (eased := _eased(solved.master, outcome.ray)):
            master = eased
            continue
        offers = yield from price_master(how.graph, [_limited_prices(prices, needs) for prices in prices_of(solved)])
        master = with_cuts(solved.master, (_limited_cut(offer.cut, needs) for offer in offers))
        if len(master.cuts) == len(solved.master.cuts):
            return solved


def _reserving(master: Master, sheets: int) -> Master:
    variables = list(master.program.variables)
    for j in master.sheet_stocks if sheets else ():
        if (stock := variables[j]).lower is not None:
            variables[j] = evolve(stock, lower=sheets if stock.upper is None else min(sheets, stock.upper))
    return with_program(master, variables=variables)


def _eased(master: Master, ray: Sequence[Exact]) -> Master | None:
    """With one sheet less in each reserve that the ray blames, if it blames any."""
    variables = list(master.program.variables)
    for j in master.sheet_stocks:
        if (stock := variables[j]).lower and sum(ray[row] * entry for row, entry in stock.entries) < 0:
            variables[j] = evolve(stock, lower=stock.lower - 1)
    return None if tuple(variables) == master.program.variables else with_program(master, variables=variables)


def _choices(node: Residual, values: Sequence[Exact], hasty: bool) -> Iterator[Residual]:
    """First the whole part of every x, less a sheet to leave room for repair. Then single sheets, largest x first."""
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


def _limited_prices(prices: Prices, needs: Needs) -> Prices:
    worth = [value if need else 0 for value, need in zip(prices.items, needs[prices.period], strict=True)]
    return evolve(prices, items=tuple(worth))


def _limited_cut(cut: Cut, needs: Needs) -> Cut:
    counts = tuple([int(min(n, need)) for n, need in zip(cut.column.counts, needs[cut.period], strict=True)])
    return cut if counts == cut.column.counts else Cut(Column(cut.column.sheet, counts, cut.column.tree), cut.period)


def _limited_master(master: Master, needs: Needs) -> Master:
    cuts, variables = [_limited_cut(cut, needs) for cut in master.cuts], list(master.program.variables)
    for j, (cut, before) in enumerate(zip(cuts, master.cuts, strict=True), master.first_cut):
        if cut is not before:
            variables[j] = variable_of(master, cut)
    return evolve(with_program(master, variables=variables), cuts=tuple(cuts))
