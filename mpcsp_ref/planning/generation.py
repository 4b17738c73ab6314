"""Column generation (Gilmore and Gomory): solve the LP over all patterns while writing down only a few.

Solve the master, and take its duals pi and mu. The reduced cost of any pattern, in the master or not, is

    (cost of the empty sheet - mu)  -  sum over its pieces of (waste rate * area + pi),

so the pattern of least reduced cost is the most valuable one at those item values, and the pricer finds it. If it is
negative, add it and solve again. If not, the duals hold for every pattern, and the master's optimum is the model's.

While the master is infeasible, its Farkas ray stands in for the duals, and every cost is taken as zero. A pattern of
negative reduced cost then breaks the ray. If there is none, the ray holds for every pattern: the model is infeasible.

Why it ends. No column of the master has a negative reduced cost, so each round adds a new one, of finitely many.
"""

from collections.abc import Iterable, Sequence
from operator import mul

from attrs import evolve, frozen

from mpcsp_ref.model.errors import InternalError
from mpcsp_ref.model.numbers import Exact, as_integers, quotient
from mpcsp_ref.model.steps import Step, Steps
from mpcsp_ref.planning.master import Column, Cut, Master, column_of, with_cuts
from mpcsp_ref.pricing.graph import Graph
from mpcsp_ref.pricing.search import search
from mpcsp_ref.pricing.trees import homogeneous
from mpcsp_ref.simplex import Infeasible, Optimal, Unbounded
from mpcsp_ref.simplex.method import simplex

CANDIDATES = 30
"""Patterns taken from one search, for each sheet type."""
NEW_COLUMNS = 25
"""The most that one round adds, for each sheet type and period."""


@frozen
class Prices:
    """One period's duals, as the pricer sees them."""

    period: int
    items: tuple[Exact, ...]
    """What a piece is worth."""
    sheets: tuple[Exact, ...]
    """What a pattern must be worth to pay for its sheet."""


@frozen
class Offer:
    reduced_cost: Exact
    cut: Cut


@frozen
class Solved(Step):
    """The master was solved."""

    master: Master
    outcome: Optimal | Infeasible


@frozen
class Priced(Step):
    """And then its duals were priced."""

    solved: Solved
    graph: Graph
    offers: tuple[Offer, ...]
    """Cuts of negative reduced cost; among them, for each sheet type and period, the least."""


def first_cuts(master: Master, graph: Graph) -> list[Cut]:
    """The paper's start: the maximal homogeneous patterns."""
    trees = [
        (k, homogeneous(s, sheet, 1)) for k, sheet in enumerate(graph.sheets) for s in graph.shapes if s.fits(sheet)
    ]
    columns = [column_of(k, tree, len(master.instance.items)) for k, tree in trees]
    return [Cut(column, period) for period in master.periods for column in columns]


def generate(master: Master, graph: Graph, until_feasible: bool = False) -> Steps[Solved]:
    """The last master, and its outcome."""
    while True:
        solved = yield from solve_master(master)
        if until_feasible and isinstance(solved.outcome, Optimal):
            return solved
        offers = yield from price_master(graph, prices_of(solved))
        yield Priced(0, solved, graph, offers)
        if not offers:
            return solved
        master = with_cuts(solved.master, (offer.cut for offer in offers))


def solve_master(master: Master) -> Steps[Solved]:
    outcome = yield from simplex(master.program, master.basis)
    if isinstance(outcome, Unbounded):
        raise InternalError("the master is unbounded, though no cost is negative")
    yield (solved := Solved(60 * len(master.cuts), evolve(master, basis=outcome.basis), outcome))
    return solved


def prices_of(solved: Solved) -> list[Prices]:
    master, instance = solved.master, solved.master.instance
    y, weight = (solved.outcome.duals, 1) if isinstance(solved.outcome, Optimal) else (solved.outcome.ray, 0)
    waste = weight * instance.costs.waste
    return [
        Prices(
            t,
            tuple(waste * item.area + y[master.item_row(i, t)] for i, item in enumerate(instance.items)),
            tuple(
                weight * instance.sheet_cost(s, t) - y[master.sheet_row(k, t)] for k, s in enumerate(instance.sheets)
            ),
        )
        for t in master.periods
    ]


def price_master(graph: Graph, prices: Sequence[Prices]) -> Steps[tuple[Offer, ...]]:
    """Periods with the same item values share a search, and every pattern found is offered to every period."""
    columns: dict[Column, None] = {}
    for values in dict.fromkeys(period.items for period in prices):
        for k, found in enumerate((yield from search(graph, values, CANDIDATES))):
            columns |= {column_of(k, it.tree, len(values)): None for it in found}
    offers: list[Offer] = []
    for period in prices:
        offers += best_offers(period, columns)
        yield Step(len(columns) * len(period.items))
    return tuple(offers)


def best_offers(prices: Prices, columns: Iterable[Column]) -> list[Offer]:
    whole, scale = as_integers(prices.items + prices.sheets)
    worth, hurdles = whole[: len(prices.items)], whole[len(prices.items) :]
    paying: list[list[tuple[int, Column]]] = [[] for _ in hurdles]
    for column in columns:
        if (reduced := hurdles[column.sheet] - sum(map(mul, worth, column.counts))) < 0:
            paying[column.sheet].append((reduced, column))
    return [
        Offer(quotient(reduced, scale), Cut(column, prices.period))
        for found in paying
        for reduced, column in sorted(found, key=lambda pair: pair[0])[:NEW_COLUMNS]
    ]
