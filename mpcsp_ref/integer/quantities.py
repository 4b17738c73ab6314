"""What the search branches on: quantities that are whole in every plan, the coarsest first.

1. The running total of sheets of a type, the last period first. It settles most of the cost.
2. The stock of an item. These two are levels, so a branch is only a bound, and pricing is unchanged.
3. With two stages, the strips of at least some breadth. That settles how the sheets are stacked.
4. The pieces of an item in those strips. What is left is then packing in one dimension, where the LP is seldom wrong.
5. The sheets that hold at least so many pieces of each of some items (Vanderbeck). If all of these are whole, then so
   is the use of every pattern: take a fractional one that no other fractional one contains. So the search ends.

The last three are tallies over the sheets of one type in one period, and a branch is a quota.
"""

from collections.abc import Collection, Iterator, Sequence
from itertools import accumulate
from math import floor
from operator import ge
from typing import TypeAlias

from attrs import evolve, frozen

from mpcsp_ref.integer.job import WHOLE
from mpcsp_ref.model.numbers import Exact
from mpcsp_ref.relaxation.master import Column, Master, Quota, with_quota
from mpcsp_ref.relaxation.solved import Solved


@frozen(cache_hash=True)
class Level:
    row: int


@frozen(cache_hash=True)
class BroadStrips:
    sheet: int
    period: int
    axis: int
    breadth: int
    item: int | None = None
    """Whose pieces are counted. With None, the strips themselves are."""

    def count(self, column: Column) -> int:
        if column.period != self.period or column.layout.sheet != self.sheet:
            return 0
        broad = [held for axis, breadth, held in column.layout.strips if axis == self.axis and breadth >= self.breadth]
        return len(broad) if self.item is None else sum([held.count(self.item) for held in broad])


@frozen(cache_hash=True)
class Holding:
    sheet: int
    period: int
    counts: tuple[int, ...]

    def count(self, column: Column) -> int:
        alike = column.period == self.period and column.layout.sheet == self.sheet
        return int(alike and all(map(ge, column.layout.counts, self.counts)))


Quantity: TypeAlias = Level | BroadStrips | Holding
Candidate: TypeAlias = tuple[Quantity, Exact | float]
"""With its value at a node, which is not whole."""


@frozen
class Branch:
    """One side of a split."""

    quantity: Quantity
    at_most: int
    above: bool
    """Whether this is the side on which the quantity is more than that."""

    @property
    def quota(self) -> Quota | None:
        if isinstance(self.quantity, Level):
            return None
        return Quota(self.quantity, self.at_most + 1, None) if self.above else Quota(self.quantity, None, self.at_most)


def branched(master: Master, branch: Branch) -> Master:
    if not isinstance(branch.quantity, Level):
        assert branch.quota is not None
        return with_quota(master, branch.quota)
    row = branch.quantity.row
    old = master.ledger.balances[row]
    new = evolve(old, least=branch.at_most + 1) if branch.above else evolve(old, most=branch.at_most)
    return evolve(master, ledger=master.ledger.with_balance(row, new))


def sheet_totals(solved: Solved) -> list[Candidate]:
    """Those of the last period that has any."""
    ledger = solved.master.ledger
    by_period = (_levels(solved, [ledger.sheet_row(k, t) for k in ledger.sheets]) for t in reversed(ledger.periods))
    return next(filter(None, by_period), [])


def stocks(solved: Solved) -> list[Candidate]:
    ledger = solved.master.ledger
    return _levels(solved, [ledger.item_row(item, t) for t in ledger.periods for item in ledger.items])


def strips(solved: Solved, periods: Collection[int]) -> tuple[list[Candidate], list[Candidate]]:
    """In those periods: the numbers of strips, and the numbers of pieces in them."""
    by_breadth: dict[tuple[int, int, int, int | None], dict[int, Exact | float]] = {}
    for column, uses in solved.point.uses:
        for axis, breadth, held in column.layout.strips if column.period in periods else ():
            for item in (None, *held):
                totals = by_breadth.setdefault((column.layout.sheet, column.period, axis, item), {})
                totals[breadth] = totals.get(breadth, 0) + uses
    of_strips: list[Candidate] = []
    of_pieces: list[Candidate] = []
    for (sheet, period, axis, item), totals in by_breadth.items():
        breadths = sorted(totals, reverse=True)
        for breadth, total in zip(breadths, accumulate(map(totals.__getitem__, breadths)), strict=True):
            (of_strips if item is None else of_pieces).append((BroadStrips(sheet, period, axis, breadth, item), total))
    return _fractional(solved, of_strips), _fractional(solved, of_pieces)


def holdings(solved: Solved) -> list[Candidate]:
    """For each sheet type and period, some that name as few items as can be found."""
    groups: dict[tuple[int, int], list[tuple[Column, Exact | float]]] = {}
    for column, uses in solved.point.uses:
        groups.setdefault((column.layout.sheet, column.period), []).append((column, uses))
    return [candidate for place, batches in groups.items() for candidate in _holdings_among(solved, place, batches)]


def _holdings_among(
    solved: Solved, place: tuple[int, int], batches: Sequence[tuple[Column, Exact | float]]
) -> list[Candidate]:
    """Ask for more of one item at a time, keeping some fractional pattern in, until the total is not whole."""
    fractional = [column.layout.counts for column, uses in batches if not _is_whole(uses)]
    asked = (0,) * len(solved.master.ledger.items)
    while len(fractional) > 1:
        narrower = [Holding(*place, counts) for counts in dict.fromkeys(_raised(asked, fractional))]
        totals = [sum([uses for column, uses in batches if holding.count(column)]) for holding in narrower]
        found = _fractional(solved, list(zip(narrower, totals, strict=True)))
        if found or not narrower:
            return found
        asked = narrower[0].counts
        fractional = [counts for counts in fractional if all(map(ge, counts, asked))]
    return []


def _raised(asked: tuple[int, ...], patterns: Sequence[tuple[int, ...]]) -> Iterator[tuple[int, ...]]:
    """Each way to ask for more of one item that some of the patterns meet, but not all."""
    for item, held in enumerate(zip(*patterns, strict=True)):
        for n in sorted(set(held))[1:]:
            yield (*asked[:item], n, *asked[item + 1 :])


def _levels(solved: Solved, rows: Sequence[int]) -> list[Candidate]:
    balances, levels = solved.master.ledger.balances, solved.point.levels
    inside = [row for row in rows if (balances[row].least or 0) < levels[row] < (balances[row].most or 0)]
    return [(Level(row), levels[row]) for row in inside if not _is_whole(levels[row])]


def _fractional(solved: Solved, candidates: Sequence[Candidate]) -> list[Candidate]:
    """Those that are not whole, without any that floats have put outside a quota."""
    quotas = solved.master.quotas
    split = {(quota.tally, quota.most if quota.least is None else quota.least - 1) for quota in quotas}
    return [pair for pair in candidates if not _is_whole(pair[1]) and (pair[0], floor(pair[1])) not in split]


def _is_whole(value: Exact | float) -> bool:
    return abs(value - round(value)) < WHOLE if isinstance(value, float) else value.denominator == 1
