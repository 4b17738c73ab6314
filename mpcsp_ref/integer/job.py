"""What all the searches for whole sheets share.

Whole steps. A plan pays for its sheets and its stocks, less a credit for each piece: a fixed sum for those ordered, and
more for any surplus. So the costs of two plans differ by whole multiples of those prices, and so of their greatest
common divisor. A bound can be rounded up to the next cost that can occur. Where the cost counts sheets, 2.1 becomes 3.
"""

from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import cached_property
from math import gcd

from attrs import frozen

from mpcsp_ref.model.numbers import Exact, quotient, simplest
from mpcsp_ref.pricing.geometry import Geometry
from mpcsp_ref.pricing.graph import Graph
from mpcsp_ref.relaxation.bounds import lean
from mpcsp_ref.relaxation.ledger import Ledger
from mpcsp_ref.relaxation.master import Column, Layout
from mpcsp_ref.relaxation.standing import Standing

WHOLE = 1e-6
"""A guessed value that is nearer than this to a whole number is taken for it. No proved answer depends on it."""
FEW_COPIES = 12
"""Pieces of an item in a period, on average. Up to here, moving single pieces pays. No proved answer depends on it."""


@frozen
class Job:
    ledger: Ledger
    geometry: Geometry
    """A `Graph`, unless that would be over the limits."""
    best: Callable[[], Standing]
    """The standing as it is now, after all that any search has found."""

    @property
    def graph(self) -> Graph | None:
        return self.geometry if isinstance(self.geometry, Graph) else None

    @cached_property
    def lean(self) -> Ledger:
        """With both bounds on every level."""
        return lean(self.ledger, self.geometry)

    @cached_property
    def has_few_copies(self) -> bool:
        due = [balance.due for item in self.ledger.items for balance in self.ledger.item_balances(item) if balance.due]
        return sum(due) <= FEW_COPIES * len(due)

    @cached_property
    def has_surplus(self) -> bool:
        return any(self.lean.item_balances(item)[-1].most for item in self.ledger.items)

    @cached_property
    def carries_stock(self) -> bool:
        return any(balance.most for item in self.ledger.items for balance in self.lean.item_balances(item)[:-1])

    @cached_property
    def _cost_steps(self) -> tuple[Exact, int]:
        """In the ledger's costs, every lean plan costs the first plus a whole number of times the second."""
        ledger = self.lean
        prices = [cost for costs in ledger.sheet_costs for cost in costs]
        prices += [balance.rate for balance in ledger.balances if balance.least != balance.most]
        prices += [ledger.credits[item] for item in ledger.items if ledger.item_balances(item)[-1].most]
        base = sum(balance.rate * ((balance.least or 0) - balance.no_stock) for balance in ledger.balances)
        base -= sum(ledger.credits[i] * balance.due for i in ledger.items for balance in ledger.item_balances(i))
        return base, gcd(*prices) or ledger.scale

    def rounded_up(self, cost: Exact) -> Exact:
        """The least cost that can occur and is not below this one."""
        base, step = self._cost_steps
        steps = -((base - cost * self.ledger.scale) // step)
        return simplest(quotient(base + steps * step, self.ledger.scale))

    def guessed_up(self, cost: Exact) -> Exact:
        """The same for a cost that floats have guessed, and which may be a hair too high."""
        dearest_sheet = quotient(max(map(max, self.ledger.sheet_costs)), self.ledger.scale)
        return self.rounded_up(cost - quotient(abs(Fraction(cost)) + dearest_sheet, 10**10))


def most_needed(ledger: Ledger) -> list[list[int]]:
    """For each period and item, the most pieces that can be cut: the demand, and the most that the stock can rise."""
    needs: list[list[int]] = [[] for _ in ledger.periods]
    for item in ledger.items:
        before: Exact = 0
        for period, balance in zip(needs, ledger.item_balances(item), strict=True):
            assert balance.most is not None, "the ledger must be lean"
            period.append(max(0, int(balance.due + balance.most - before)))
            before = balance.least or 0
    return needs


def limited_to(needs: Sequence[Sequence[int]], column: Column) -> Column:
    """The same column, with the pieces left out that are not needed in its period."""
    layout = column.layout
    counts = tuple(map(min, layout.counts, needs[column.period]))
    if counts == layout.counts and not layout.strips:
        return column
    return Column(Layout(layout.sheet, counts, layout.tree), column.period)
