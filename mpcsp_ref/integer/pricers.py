"""The pricers of the search for whole sheets, beside those of `counting.py` and of the LP.

One pays heed to quotas on strips. The other keeps to the copies that are needed, and pays heed to quotas on what a
sheet holds: it is the only one that sees the whole truth, and by far the slowest.
"""

from collections.abc import Sequence
from functools import cache, partial
from operator import ge

from mpcsp_ref.integer.quantities import BroadStrips, Holding
from mpcsp_ref.model.steps import Step, Steps
from mpcsp_ref.pricing.building import Knapsack, ever_better
from mpcsp_ref.pricing.geometry import Geometry
from mpcsp_ref.pricing.graph import Graph
from mpcsp_ref.pricing.greedy import greedy
from mpcsp_ref.pricing.strips import search_strips, strips_in
from mpcsp_ref.pricing.trees import Tree, counts
from mpcsp_ref.relaxation.master import Layout, layout_of
from mpcsp_ref.relaxation.prices import Offer, Prices, Quote, best_offers

OFFERS = 6
"""The most that a round adds, for each sheet type and period.

It trades rounds for pivots. No proved answer depends on it."""


def with_strips(sheet: int, tree: Tree, items: int) -> Layout:
    return Layout(sheet, counts(tree, items), tree, strips_in(tree))


def by_strips(graph: Graph, periods: Sequence[Prices]) -> Steps[Quote]:
    """Two stages, and any number of copies."""
    offers, least = [], []
    for prices in periods:
        tallies = [(t, dual) for t, dual in prices.bonuses if isinstance(t, BroadStrips) and t.period == prices.period]
        to_beat = [hurdle + prices.noise for hurdle in prices.hurdles]
        results = search_strips(graph, cache(partial(_earnings, prices.worth, tallies)), to_beat)
        layouts = [with_strips(k, f.tree, len(prices.worth)) for k, (_, found) in enumerate(results) for f in found]
        offers += best_offers(prices, dict.fromkeys(layouts), OFFERS)
        least.append([hurdle - best for hurdle, (best, _) in zip(prices.hurdles, results, strict=True)])
        yield Step(
            len(graph.first_axes) * (graph.states + 200 * len(graph.shapes) * len(results)) + 1000 * len(layouts)
        )
    return Quote(offers, least)


def _earnings(
    worth: Sequence[int], tallies: Sequence[tuple[BroadStrips, int]], sheet: int, axis: int, breadth: int
) -> tuple[int, tuple[int, ...]]:
    bonus, worths = 0, list(worth)
    for tally, dual in tallies:
        if tally.sheet == sheet and tally.axis == axis and breadth >= tally.breadth:
            if tally.item is None:
                bonus += dual
            else:
                worths[tally.item] += dual
    return bonus, tuple(worths)


def greedy_offers(
    geometry: Geometry, needs: Sequence[Sequence[int]], periods: Sequence[Prices]
) -> Steps[Sequence[Offer]]:
    offers = []
    for prices in periods:
        layouts: dict[Layout, None] = {}
        for k, sheet in enumerate(geometry.sheets):
            trees = yield from greedy(geometry, sheet, prices.worth, needs[prices.period])
            layouts |= {layout_of(k, tree, len(prices.worth)): None for tree in trees}
        offers += best_offers(prices, layouts, OFFERS)
    return offers


def with_few_copies(geometry: Geometry, needs: Sequence[Sequence[int]], periods: Sequence[Prices]) -> Steps[Quote]:
    """The greedy filler first, and the exact search if that finds nothing."""
    offers = list((yield from greedy_offers(geometry, needs, periods)))
    if offers:
        return Quote(offers)
    least = []
    for prices in periods:
        layouts, reduced_costs = [], []
        for k, hurdle in enumerate(prices.hurdles):
            found = yield from ever_better(_knapsack(geometry, k, prices, needs[prices.period]), max(hurdle, 0))
            layouts += [layout_of(k, tree, len(prices.worth)) for tree in (None, *(each.tree for each in found))]
            reduced_costs.append(hurdle - int(found[-1].value if found else max(hurdle, 0)))
            yield Step(1000 + 200 * len(geometry.shapes))
        offers += best_offers(prices, layouts, OFFERS)
        least.append(reduced_costs)
    return Quote(offers, least)


def _knapsack(geometry: Geometry, sheet: int, prices: Prices, needs: Sequence[int]) -> Knapsack:
    """A piece that is worth nothing is of use only as far as it helps to earn a bonus."""
    place, size = (sheet, prices.period), geometry.sheets[sheet]
    bonuses = [
        (t.counts, dual) for t, dual in prices.bonuses if isinstance(t, Holding) and (t.sheet, t.period) == place
    ]
    gains = [(asked, dual) for asked, dual in bonuses if dual > 0]
    useful = [
        fitting if worth else max((asked[item] for asked, _ in gains), default=0)
        for item, (worth, fitting) in enumerate(zip(prices.worth, geometry.most_copies(size, len(needs)), strict=True))
    ]

    def bonus(held: Sequence[int]) -> int:
        return sum([dual for asked, dual in bonuses if all(map(ge, held, asked))])

    copies = list(map(min, useful, needs))
    return Knapsack(geometry, size, prices.worth, copies, bonus if bonuses else None, sum(dual for _, dual in gains))
