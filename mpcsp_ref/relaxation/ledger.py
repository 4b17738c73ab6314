"""The model's rows as plain numbers, with nothing left of names, sizes or policies.

Items and sheets obey the same equation, once each has a level at the end of every period:

    cut in this period  +  the level before  -  the level  =  what is due

An item's level is its stock, and its demand is due. A sheet type's level is the running total of sheets cut, and
nothing is due. Its stock is what has been supplied less that total, so the supply is an upper bound on the level, a cap
on stock is a lower one, and each sheet cut saves its holding cost. An unlimited type has no bounds, so its dual is 0.

With a supply of 4 and then 2, and at most 3 in stock, the level lies in [1, 4] and then in [3, 6].

The duals of these rows are the model's pi and mu.
"""

from collections.abc import Iterator, Sequence
from functools import cached_property
from operator import mul

from attrs import evolve, frozen

from mpcsp_ref.model.instance import Instance, Item, Policy, Sheet
from mpcsp_ref.model.numbers import Exact, as_integers


@frozen
class Balance:
    """One row, with its level. Its owner is the item or sheet type that it is about."""

    due: Exact
    least: Exact | None
    most: Exact | None
    """The bounds on the level. None is no bound."""
    rate: int
    """What holding costs, for each unit of the level. It is negative for sheets."""
    no_stock: Exact = 0
    """The level at which nothing is held."""


@frozen
class Ledger:
    """Each period has a balance for each item, and then one for each sheet type. All costs are whole."""

    balances: tuple[Balance, ...]
    sheet_costs: tuple[tuple[int, ...], ...]
    """For each period and sheet type, the cost of the empty pattern."""
    credits: tuple[int, ...]
    """For each item, what a piece takes off that cost, since its area is not wasted."""
    scale: int
    """What the instance's costs were multiplied by."""

    @cached_property
    def items(self) -> range:
        return range(len(self.credits))

    @cached_property
    def sheets(self) -> range:
        return range(len(self.sheet_costs[0]))

    @cached_property
    def periods(self) -> range:
        return range(len(self.sheet_costs))

    @cached_property
    def rows_per_period(self) -> int:
        return len(self.items) + len(self.sheets)

    def item_row(self, item: int, period: int) -> int:
        return period * self.rows_per_period + item

    def sheet_row(self, sheet: int, period: int) -> int:
        return period * self.rows_per_period + len(self.credits) + sheet

    def rows_of(self, period: int) -> range:
        return range(period * self.rows_per_period, (period + 1) * self.rows_per_period)

    def period_of(self, row: int) -> int:
        return row // self.rows_per_period

    def row_after(self, row: int) -> int | None:
        """The same item's or sheet's row in the next period, if there is one."""
        after = row + self.rows_per_period
        return after if after < len(self.balances) else None

    def item_balances(self, item: int) -> Sequence[Balance]:
        """One for each period."""
        return self.balances[self.item_row(item, 0) :: self.rows_per_period]

    def sheet_balances(self, sheet: int) -> Sequence[Balance]:
        return self.balances[self.sheet_row(sheet, 0) :: self.rows_per_period]

    def pattern_cost(self, sheet: int, counts: Sequence[int], period: int) -> int:
        """The model's c."""
        cost: int = self.sheet_costs[period][sheet] - sum(map(mul, self.credits, counts))
        return cost

    def with_balance(self, row: int, balance: Balance) -> "Ledger":
        return evolve(self, balances=(*self.balances[:row], balance, *self.balances[row + 1 :]))


def ledger_of(instance: Instance, policy: Policy) -> Ledger:
    periods = range(instance.periods)
    stocked: list[Item | Sheet] = [*instance.items, *instance.sheets]
    credits = [instance.costs.waste * item.area for item in instance.items]
    sheet_costs = [[instance.sheet_cost(sheet, t) for sheet in instance.sheets] for t in periods]
    holding = [instance.holding_cost(owner, t) for t in periods for owner in stocked]
    _, scale = as_integers([*credits, *(cost for costs in sheet_costs for cost in costs), *holding])

    by_owner = [
        [
            Balance(item.demand[t], 0, instance.stock_cap(item, t, policy), int(instance.holding_cost(item, t) * scale))
            for t in periods
        ]
        for item in instance.items
    ]
    by_owner += [list(_sheet_balances(instance, policy, sheet, scale)) for sheet in instance.sheets]
    return Ledger(
        tuple(balances[t] for t in periods for balances in by_owner),
        tuple(tuple(int(cost * scale) for cost in costs) for costs in sheet_costs),
        tuple(int(credit * scale) for credit in credits),
        scale,
    )


def _sheet_balances(instance: Instance, policy: Policy, sheet: Sheet, scale: int) -> Iterator[Balance]:
    supplied = 0
    for t in range(instance.periods):
        if sheet.supply is None:
            yield Balance(0, None, None, 0)
        else:
            supplied += sheet.supply[t]
            cap, rate = instance.stock_cap(sheet, t, policy), int(instance.holding_cost(sheet, t) * scale)
            yield Balance(0, None if cap is None else supplied - cap, supplied, -rate, no_stock=supplied)


def window(ledger: Ledger, periods: range, opening: Sequence[Exact]) -> Ledger:
    """Those periods alone. `opening` has the levels before them, in the order of one period's rows."""
    balances = ledger.balances[ledger.rows_of(periods[0]).start : ledger.rows_of(periods[-1]).stop]
    sheet_costs = ledger.sheet_costs[periods.start : periods.stop]
    return after_cutting(Ledger(balances, sheet_costs, ledger.credits, ledger.scale), opening)


def after_cutting(ledger: Ledger, cut_by_row: Sequence[Exact]) -> Ledger:
    """What is left to do once so many pieces or sheets are cut. The running totals start again from 0.

    The amounts may stop short. Given for the first period alone, they are the levels that it opens with.
    """
    balances, cut = list(ledger.balances), dict(enumerate(cut_by_row))
    for item in ledger.items:
        for t in ledger.periods:
            row = ledger.item_row(item, t)
            if cut.get(row):
                balances[row] = evolve(balances[row], due=balances[row].due - cut[row])
    for sheet in ledger.sheets:
        total: Exact = 0
        for t in ledger.periods:
            row = ledger.sheet_row(sheet, t)
            total += cut.get(row, 0)
            if total:
                old = balances[row]
                least, most = (None if bound is None else bound - total for bound in (old.least, old.most))
                balances[row] = Balance(0, least, most, old.rate, old.no_stock - total)
    return evolve(ledger, balances=tuple(balances))
