"""The master's duals, as the pricer sees them.

With duals pi and mu, the reduced cost of any pattern, in the master or not, is

    (cost of the empty sheet - mu)  -  sum over its pieces of (waste rate * area + pi)  -  the duals of its quotas
     `----------- hurdle ---------'                          `-------- worth -------'      `-------- bonus ------'

So the pattern of least reduced cost is the one with most worth and bonus, and it pays if those clear the hurdle.

While the master is infeasible, its Farkas ray stands in for the duals, and every cost is taken as zero. A pattern that
pays then breaks the ray.
"""

from collections.abc import Callable, Iterable, Sequence
from operator import itemgetter, mul
from typing import TypeAlias

from attrs import frozen

from mpcsp_ref.model.steps import Steps
from mpcsp_ref.relaxation.master import Column, Layout, Master, Tally
from mpcsp_ref.relaxation.solved import Multipliers


@frozen
class Prices:
    """One period's, in the units of the multipliers."""

    period: int
    worth: tuple[int, ...]
    """For each item. None is negative, since a piece may be left out."""
    hurdles: tuple[int, ...]
    """For each sheet type."""
    bonuses: tuple[tuple[Tally, int], ...]
    """For each unit of a tally that has a quota."""
    noise: int
    """A smaller reduced cost may be an error of rounding, and does not pay."""

    def reduced_cost(self, layout: Layout) -> int:
        reduced: int = self.hurdles[layout.sheet] - sum(map(mul, self.worth, layout.counts))
        for tally, bonus in self.bonuses:
            reduced -= bonus * tally.count(Column(layout, self.period))
        return reduced


@frozen
class Offer:
    """A column that pays."""

    reduced_cost: int
    column: Column


@frozen
class Quote:
    """What a pricer has to say."""

    offers: Sequence[Offer]
    least: Sequence[Sequence[int]] | None = None
    """For each period and sheet type, a reduced cost that no pattern is below; if that much is known."""


Pricer: TypeAlias = Callable[[Sequence[Prices]], Steps[Quote]]
"""It is given the prices of every period."""


def quota_duals(master: Master, multipliers: Multipliers) -> list[int]:
    """One for each quota. One that leans on a bound that is not there is an error of rounding, and is taken as 0."""
    duals = [multipliers.by_row[row] for row in master.quota_rows]
    return [
        0 if (quota.least if dual > 0 else quota.most) is None else dual
        for quota, dual in zip(master.quotas, duals, strict=True)
    ]


def prices_of(master: Master, multipliers: Multipliers) -> list[Prices]:
    """One for each period."""
    ledger, weight, duals = master.ledger, multipliers.weight, multipliers.by_row
    tallies = [quota.tally for quota in master.quotas]
    by_tally = zip(tallies, quota_duals(master, multipliers), strict=True)
    bonuses = tuple((tally, dual) for tally, dual in by_tally if dual)
    return [
        Prices(
            t,
            tuple([max(0, weight * ledger.credits[i] + duals[ledger.item_row(i, t)]) for i in ledger.items]),
            tuple([weight * ledger.sheet_costs[t][k] - duals[ledger.sheet_row(k, t)] for k in ledger.sheets]),
            bonuses,
            multipliers.noise,
        )
        for t in ledger.periods
    ]


def best_offers(prices: Prices, layouts: Iterable[Layout], most: int) -> list[Offer]:
    """Those of the layouts that pay best in that period: at most so many for each sheet type."""
    paying: list[list[tuple[int, Layout]]] = [[] for _ in prices.hurdles]
    for layout in layouts:
        reduced = prices.reduced_cost(layout)
        if reduced < -prices.noise:
            paying[layout.sheet].append((reduced, layout))
    return [
        Offer(reduced, Column(layout, prices.period))
        for found in paying
        for reduced, layout in sorted(found, key=itemgetter(0))[:most]
    ]
