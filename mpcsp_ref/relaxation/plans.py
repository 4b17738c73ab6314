"""From patterns and their uses to a plan, and from a plan to a solution.

The sheets that are cut settle the rest. Of the pieces that they could yield, each demand is met from the latest that
come in time, which makes every stock as low as it can be. A spare piece becomes surplus if that saves more waste than
it costs to hold, and is otherwise left out. Sheets are scrapped where a cap on their stock demands it.

Say 2 pieces are due in each of two periods, and the sheets could yield 4 and 1. The second period needs 1 from stock,
so the first keeps 3, and leaves 1 out.
"""

from collections.abc import Iterable, Iterator, Sequence
from itertools import accumulate
from typing import TypeAlias

from attrs import frozen

from mpcsp_ref.model.instance import Instance, Policy
from mpcsp_ref.model.numbers import Exact, quotient, simplest
from mpcsp_ref.model.solution import Pattern, Solution
from mpcsp_ref.pricing.geometry import Geometry
from mpcsp_ref.pricing.trees import pieces
from mpcsp_ref.relaxation.ledger import Balance, Ledger
from mpcsp_ref.relaxation.master import Column, Layout

Batch: TypeAlias = tuple[Column, Exact]
"""So many sheets, cut that way."""


@frozen
class Plan:
    """It obeys every row and bound of its ledger, and no piece is still to be left out."""

    batches: tuple[Batch, ...]
    levels: tuple[Exact, ...]
    """For each balance."""
    cost: Exact
    """In the instance's own costs."""


def plan_of(ledger: Ledger, batches: Iterable[Batch]) -> Plan | None:
    """The cheapest plan that cuts these sheets, or None if they yield too few pieces or are more than the supply."""
    by_period: list[list[Batch]] = [[] for _ in ledger.periods]
    for batch in batches:
        by_period[batch[0].period].append(batch)
    yields = cut_by_row(ledger, (batch for period in by_period for batch in period))

    spare: list[list[Exact]] = [[] for _ in ledger.periods]
    for item in ledger.items:
        on_offer = [yields[ledger.item_row(item, t)] for t in ledger.periods]
        unwanted = _unwanted(ledger.item_balances(item), on_offer, ledger.credits[item])
        if unwanted is None:
            return None
        for period, amount in zip(spare, unwanted, strict=True):
            period.append(amount)

    thinned = [batch for period, extra in zip(by_period, spare, strict=True) for batch in _thinned(period, extra)]
    choices = [thinned]
    if not all(any(column.layout.counts) for column, _ in thinned):  # An empty sheet may be cheaper left uncut.
        choices.append([batch for batch in thinned if any(batch[0].layout.counts)])
    plans = [accounted(ledger, [*choice, *_scrapped(ledger, choice)]) for choice in choices]
    return min(filter(None, plans), key=lambda plan: plan.cost, default=None)


def cut_by_row(ledger: Ledger, batches: Iterable[Batch]) -> list[Exact]:
    """The pieces or sheets that are cut, for each balance."""
    cut: list[Exact] = [0] * len(ledger.balances)
    for column, uses in batches:
        cut[ledger.sheet_row(column.layout.sheet, column.period)] += uses
        for row, n in zip(ledger.rows_of(column.period), column.layout.counts, strict=False):
            if n:
                cut[row] += n * uses
    return cut


def _unwanted(balances: Sequence[Balance], on_offer: Sequence[Exact], credit: int) -> list[Exact] | None:
    """For one item, the pieces to leave out in each period; or None if its demand cannot be met."""
    spare, stocks = list(on_offer), [0 * amount for amount in on_offer]
    wanted: Exact = 0
    for t in reversed(range(len(balances))):
        stocks[t], cap = wanted, balances[t].most
        if cap is not None and wanted > cap:
            return None
        wanted += balances[t].due
        taken = min(wanted, spare[t])
        spare[t] -= taken
        wanted -= taken
    if wanted:
        return None

    room: Exact = sum(spare)  # For surplus, under the caps from here to the end.
    for t in reversed(range(len(balances))):
        cap = balances[t].most
        credit -= balances[t].rate  # What a piece of surplus saves, less its holding from here to the end.
        room = room if cap is None else min(room, cap - stocks[t])
        if credit <= 0 or not room:
            break
        surplus = min(room, spare[t])
        spare[t] -= surplus
        room -= surplus
    return spare


def _thinned(batches: list[Batch], unwanted: Sequence[Exact]) -> list[Batch]:
    """One period's batches, with so many pieces of each item left out. The least used give up theirs first."""
    batches = sorted(batches, key=lambda batch: (batch[1], sum(batch[0].layout.counts)))
    for item, owed in enumerate(unwanted):
        if owed:
            before, batches = batches, []
            for column, uses in before:
                taken = min(owed, uses * column.layout.counts[item])
                owed -= taken
                each, more = divmod(taken, uses)  # Every sheet gives up `each` pieces, and `more` sheets a further one.
                parts = ((each + 1, more), (each, uses - more))
                batches += [(_fewer(column, item, fewer), sheets) for fewer, sheets in parts if sheets]
    return batches


def _fewer(column: Column, item: int, fewer: int) -> Column:
    if not fewer:
        return column
    counts = list(column.layout.counts)
    counts[item] -= fewer
    return Column(Layout(column.layout.sheet, tuple(counts), column.layout.tree), column.period)


def _scrapped(ledger: Ledger, batches: Sequence[Batch]) -> Iterator[Batch]:
    """The empty sheets that keep the stocks within their caps, as late as can be."""
    cut: dict[tuple[int, int], Exact] = {}
    for column, uses in batches:
        cut[column.layout.sheet, column.period] = cut.get((column.layout.sheet, column.period), 0) + uses
    for sheet in ledger.sheets:
        total: Exact = 0
        for t, balance in enumerate(ledger.sheet_balances(sheet)):
            total += cut.get((sheet, t), 0)
            if balance.least is not None and total < balance.least:
                yield Column(Layout(sheet, (0,) * len(ledger.items), None), t), balance.least - total
                total = balance.least


def accounted(ledger: Ledger, batches: Sequence[Batch]) -> Plan | None:
    """Just these batches, with their levels and cost; or None if a level is above its bound, such as a supply."""
    levels = cut_by_row(ledger, batches)
    cost = sum(ledger.pattern_cost(c.layout.sheet, c.layout.counts, c.period) * uses for c, uses in batches)
    for row, balance in enumerate(ledger.balances):
        before = levels[row - ledger.rows_per_period] if row >= ledger.rows_per_period else 0
        levels[row] = simplest(before + levels[row] - balance.due)
        if balance.most is not None and levels[row] > balance.most:
            return None
        if balance.rate:
            cost += balance.rate * (levels[row] - balance.no_stock)
    return Plan(tuple(batches), tuple(levels), simplest(quotient(cost, ledger.scale)))


def patterns_of(instance: Instance, geometry: Geometry, batches: Iterable[Batch]) -> list[Pattern]:
    """One for each layout, in the order of first use, and of those the most used first, and then the fullest."""
    uses: dict[tuple[int, tuple[int, ...]], tuple[Layout, list[Exact]]] = {}

    def rank(batch: Batch) -> tuple[int, int, Exact, int]:
        column, sheets = batch
        return column.period, column.layout.sheet, -sheets, -sum(column.layout.counts)

    for column, sheets in sorted(batches, key=rank):
        layout = column.layout
        _, by_period = uses.setdefault((layout.sheet, layout.counts), (layout, [0] * instance.periods))
        by_period[column.period] += sheets
    return [
        Pattern(instance.sheets[layout.sheet].name, by_period, pieces(instance, geometry, layout.tree, layout.counts))
        for layout, by_period in uses.values()
    ]


def solution_of(instance: Instance, policy: Policy, geometry: Geometry, plan: Plan) -> Solution:
    """The plan with its stocks and cost, and no claim about how good it is."""
    rows_per_period = len(instance.items) + len(instance.sheets)
    by_owner = [plan.levels[row::rows_per_period] for row in range(rows_per_period)]  # In the ledger's order.
    item_levels, sheet_levels = by_owner[: len(instance.items)], by_owner[len(instance.items) :]
    sheet_stock = {}
    for sheet, levels in zip(instance.sheets, sheet_levels, strict=True):
        totals = zip(accumulate(sheet.supply or ()), levels, strict=False)
        sheet_stock[sheet.name] = [supplied - cut for supplied, cut in totals] or [0] * instance.periods
    return Solution(
        "feasible",
        policy,
        objective=plan.cost,
        patterns=patterns_of(instance, geometry, plan.batches),
        item_stock={item.name: levels for item, levels in zip(instance.items, item_levels, strict=True)},
        sheet_stock=sheet_stock,
    )
