"""The LP of what remains, once some whole sheets are cut.

It is again a master, with less demand and supply. In it each pattern is limited to the pieces that are still needed, so
that the LP cannot meet the need for one piece with a fifth of a sheet that holds five. New patterns come from the
greedy filler, which respects those needs; and when it has none, from the search, with the extra pieces left out.

A reserve is a lower bound on each stock of sheets. Without one, the LP spends every sheet on cutting early, and has
none left for the last few pieces that are due. It is given up a sheet at a time, where a Farkas ray blames it.

Why it ends. Each round adds a column or lowers a reserve. The result is a guide for the dive, and no bound.
"""

from collections.abc import Sequence

from attrs import evolve

from mpcsp_ref.model.numbers import Exact
from mpcsp_ref.model.steps import Steps
from mpcsp_ref.planning.generation import Offer, Prices, Solved, best_offers, price_master, prices_of, solve_master
from mpcsp_ref.planning.master import Column, Cut, Master, column_of, variable_of, with_cuts, with_program
from mpcsp_ref.planning.rounding import Needs, needs_of
from mpcsp_ref.pricing.graph import Graph
from mpcsp_ref.pricing.greedy import greedy
from mpcsp_ref.simplex import Infeasible, Optimal

HASTY_ROUNDS = 2


def solve_residual(master: Master, graph: Graph, enough: Exact, hasty: bool) -> Steps[Solved]:
    """Until the cost is down to `enough`, or pricing stalls. If `hasty`, only a few rounds once it is feasible."""
    needs, rounds = needs_of(master), 0
    master = _limited_master(master, needs)
    while True:
        solved = yield from solve_master(master)
        match solved.outcome:
            case Optimal(objective=cost) if cost <= enough or (hasty and rounds >= HASTY_ROUNDS):
                return solved
            case Infeasible(ray=ray) if eased := _eased(solved.master, ray):
                master = eased
                continue
        prices, rounds = [_limited_prices(period, needs) for period in prices_of(solved)], rounds + 1
        offers = yield from _greedy_offers(graph, prices, needs)
        if not offers and not (hasty and isinstance(solved.outcome, Optimal)):
            offers = yield from price_master(graph, prices)
        master = with_cuts(solved.master, (_limited_cut(offer.cut, needs) for offer in offers))
        if len(master.cuts) == len(solved.master.cuts):
            return solved


def _greedy_offers(graph: Graph, prices: Sequence[Prices], needs: Needs) -> Steps[tuple[Offer, ...]]:
    offers: list[Offer] = []
    for period in prices:
        columns: dict[Column, None] = {}
        for k, sheet in enumerate(graph.sheets):
            trees = yield from greedy(graph, sheet, period.items, needs[period.period])
            columns |= {column_of(k, tree, len(period.items)): None for tree in trees}
        offers += best_offers(period, columns)
    return tuple(offers)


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


def with_reserve(master: Master, sheets: int) -> Master:
    variables = list(master.program.variables)
    for j in master.sheet_stocks if sheets else ():
        if (stock := variables[j]).lower is not None:
            variables[j] = evolve(stock, lower=sheets if stock.upper is None else min(sheets, stock.upper))
    return with_program(master, variables=variables)


def _eased(master: Master, ray: Sequence[Exact]) -> Master | None:
    """With one sheet less in each reserve that the ray blames, if it blames any."""
    variables = list(master.program.variables)
    for j in master.sheet_stocks:
        stock = variables[j]
        if stock.lower and stock.lower > 0 and sum(ray[row] * entry for row, entry in stock.entries) < 0:
            variables[j] = evolve(stock, lower=stock.lower - 1)
    return None if tuple(variables) == master.program.variables else with_program(master, variables=variables)
