"""Where new patterns come from: the cheap ways first, and the next only when those find none that pays.

1. The pool. A search gives runners-up as well as the best pattern, and one that suits a period often suits another, or
   the same one a few rounds on. Looking through them costs far less than a search.
2. Searches with fewer stages than the rule allows, where the full search is large. Their patterns obey the rule too.
3. The search under the instance's own rule. It alone can say that no pattern pays.

In a round of searches, a period is passed over if the searches for earlier periods have found patterns for it.
"""

from collections.abc import Sequence

from attrs import evolve, field, frozen

from mpcsp_ref.model.steps import Step, Steps
from mpcsp_ref.pricing.graph import Graph
from mpcsp_ref.pricing.search import search
from mpcsp_ref.relaxation.master import Layout, layout_of
from mpcsp_ref.relaxation.prices import Offer, Prices, Quote, best_offers

# These trade the number of rounds against the work in each. No answer depends on them.
CANDIDATES = 20
"""Patterns taken from one search, for each sheet type."""
OFFERS = 10
"""The most that one round adds, for each sheet type and period."""
POOL = 1500
"""Patterns that are remembered."""
FEW_OFFERS = 4
"""A pool that has no more for each period is not worth a round."""
MANY_STATES = 20_000
"""A search that is smaller is not worth putting off."""


def quicker_graphs(graph: Graph) -> list[Graph]:
    """Those with fewer stages that are worth trying first, the quickest first.

    A trimming cut is one more round at most, so k stages with trimming obey a rule of more than k, exact or not.
    """
    rule = graph.cutting
    if graph.states < MANY_STATES:
        return []
    first_cut = rule.first_cut if rule.stages else "any"
    fewer = [stages for stages in (2, 3) if rule.stages is None or stages < rule.stages]
    return [evolve(graph, cutting=evolve(rule, stages=stages, first_cut=first_cut, exact=False)) for stages in fewer]


@frozen
class Searcher:
    """A pricer that does not search for bonuses. It lives for one solve, and the pool is its memo."""

    quicker: Sequence[Graph]
    """Those with fewer stages, which are tried first."""
    graph: Graph | None
    """Under the instance's own rule. Without it, the pricer only proposes."""
    pool: dict[Layout, None] = field(factory=dict)
    """The most lately useful last."""

    def __call__(self, periods: Sequence[Prices]) -> Steps[Quote]:
        offers = []
        for prices in periods:
            offers += best_offers(prices, self.pool, OFFERS)
            yield Step(len(self.pool) * (10 + len(prices.worth)))
        quote = Quote(offers if len(offers) > FEW_OFFERS * len(periods) else [])
        for graph in self.quicker:
            if not quote.offers:
                found = yield from self._searched(graph, periods)
                quote = Quote(found.offers)  # Its `least` holds only for patterns of so few stages.
        if self.graph and not quote.offers:
            quote = yield from self._searched(self.graph, periods)
        self.remember([offer.column.layout for offer in quote.offers])
        return quote

    def remember(self, layouts: Sequence[Layout]) -> None:
        """Put them last in the pool, and forget the oldest if it is too full."""
        for layout in layouts:
            self.pool.pop(layout, None)
            self.pool[layout] = None
        for layout in list(self.pool)[:-POOL]:
            del self.pool[layout]

    def _searched(self, graph: Graph, periods: Sequence[Prices]) -> Steps[Quote]:
        """A round of searches in that graph. The quote has a `least` only if it searched at every period's worths."""
        found: dict[Layout, None] = {}
        best_values: dict[tuple[int, ...], list[int]] = {}  # Periods with the same worths share a search.
        offers: list[Offer] = []
        for prices in periods:
            paying = best_offers(prices, found, OFFERS)
            if not paying and prices.worth not in best_values:
                by_sheet = yield from search(graph, prices.worth, CANDIDATES)
                best_values[prices.worth] = [int(patterns[0].value) for patterns in by_sheet]
                for k, patterns in enumerate(by_sheet):
                    found |= {layout_of(k, pattern.tree, len(prices.worth)): None for pattern in patterns}
                paying = best_offers(prices, found, OFFERS)
            offers += paying
            yield Step(len(found) * (10 + len(prices.worth)))
        self.remember(list(found))
        if any(prices.worth not in best_values for prices in periods):
            return Quote(offers)
        least = [[hurdle - best for hurdle, best in zip(p.hurdles, best_values[p.worth], strict=True)] for p in periods]
        return Quote(offers, least)
