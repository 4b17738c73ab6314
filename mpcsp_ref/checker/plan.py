"""Does a plan obey the model, and cost what it says?

The patterns and their uses are the whole plan. The balance equations then fix every stock, and the stocks and
patterns fix the cost. So all of it is recomputed, and what the answer states is compared with that.
"""

from collections.abc import Iterator, Sequence
from itertools import accumulate
from operator import sub

from attrs import evolve, frozen

from mpcsp_ref.checker.geometry import box_violations, boxes_of, piece_violations
from mpcsp_ref.checker.violation import Violation, located, malformed, violation
from mpcsp_ref.model.fields import FrozenMap
from mpcsp_ref.model.instance import Instance, Item, Sheet
from mpcsp_ref.model.numbers import Exact, decimal
from mpcsp_ref.model.solution import Pattern, Solution


@frozen
class Account:
    """What goes into one stock and out of it, period by period."""

    owner: Item | Sheet
    into: Sequence[Exact]
    out: Sequence[Exact]

    @property
    def kind(self) -> str:
        return "item" if isinstance(self.owner, Item) else "sheet"

    @property
    def stock(self) -> list[Exact]:
        return list(accumulate(map(sub, self.into, self.out)))


def accounts(instance: Instance, patterns: Sequence[Pattern]) -> list[Account]:
    """One for each item, and for each sheet type with a supply."""
    made: dict[str, list[Exact]] = {item.name: [0] * instance.periods for item in instance.items}
    cut: dict[str, list[Exact]] = {sheet.name: [0] * instance.periods for sheet in instance.sheets}
    for pattern, period, uses in _uses(patterns):
        cut[pattern.sheet][period] += uses
        for name, copies in pattern.tally.items():
            made[name][period] += copies * uses
    return [Account(item, made[item.name], item.demand) for item in instance.items] + [
        Account(sheet, sheet.supply, cut[sheet.name]) for sheet in instance.sheets if sheet.supply is not None
    ]


def pattern_cost(instance: Instance, pattern: Pattern, period: int) -> Exact:
    """The model's c: the cost of cutting one sheet this way."""
    sheet, tally = next(sheet for sheet in instance.sheets if sheet.name == pattern.sheet), pattern.tally
    covered = sum(item.area * tally[item.name] for item in instance.items if item.name in tally)
    return instance.sheet_cost(sheet, period) - instance.costs.waste * covered


def period_costs(instance: Instance, patterns: Sequence[Pattern]) -> list[Exact]:
    """For each period, the cost of what is cut in it and of what is in stock at its end."""
    costs: list[Exact] = [0] * instance.periods
    for pattern, period, uses in _uses(patterns):
        costs[period] += uses * pattern_cost(instance, pattern, period)
    for account in accounts(instance, patterns):
        for period, stock in enumerate(account.stock):
            costs[period] += instance.holding_cost(account.owner, period) * stock
    return costs


def _uses(patterns: Sequence[Pattern]) -> Iterator[tuple[Pattern, int, Exact]]:
    """Each pattern, with each period in which it is used and how often."""
    return ((pattern, period, uses) for pattern in patterns for period, uses in enumerate(pattern.uses) if uses)


def planned_periods(instance: Instance, solution: Solution) -> int:
    """How many periods the plan is for. That of an infeasible answer is for those before the one that it names."""
    return (solution.period or 1) - 1 if solution.status == "infeasible" else instance.periods


def plan_violations(instance: Instance, solution: Solution) -> list[Violation]:
    """All that is wrong with `solution.patterns`, and with the stocks, objective and bound stated beside them.

    Of a pattern that has only counts, the form is checked, but not that it can be cut.
    """
    found = list(form_violations(instance, solution))
    if any(fault.kind in ("unknown-name", "shape") for fault in found):
        return found  # What follows would have no meaning.
    sheets = {sheet.name: sheet for sheet in instance.sheets}
    for index, pattern in enumerate(solution.patterns or ()):
        faults = box_violations(boxes_of(instance, pattern.pieces), sheets[pattern.sheet], instance.cutting)
        found += (in_pattern(index, fault) for fault in faults)
    return [*found, *stock_violations(instance, solution), *statement_violations(instance, solution)]


def in_pattern(index: int, found: Violation) -> Violation:
    return located(found, f"pattern {index}", pattern=index)


def form_violations(instance: Instance, solution: Solution) -> Iterator[Violation]:
    """Unknown names, lists of the wrong length, and uses or counts that no plan can have."""
    for index, pattern in enumerate(solution.patterns or ()):
        faults = (*_use_violations(instance, pattern, solution.integer), *_content_violations(instance, pattern))
        yield from (in_pattern(index, fault) for fault in faults)
    for field, owners in (("item_stock", instance.items), ("sheet_stock", instance.sheets)):
        table = getattr(solution, field) or {}
        yield from malformed(field, table, {owner.name: False for owner in owners}, instance.periods)


def _use_violations(instance: Instance, pattern: Pattern, integer: bool) -> Iterator[Violation]:
    if len(pattern.uses) != instance.periods:
        yield violation("shape", f"uses has {len(pattern.uses)} numbers for {instance.periods} periods")
    for period, uses in enumerate(pattern.uses, 1):
        if uses < 0 or (integer and uses.denominator != 1):
            kind = "negative-uses" if uses < 0 else "fractional"
            yield violation(kind, f"used {decimal(uses)} times in period {period}", period=period, uses=uses)


def _content_violations(instance: Instance, pattern: Pattern) -> Iterator[Violation]:
    if all(sheet.name != pattern.sheet for sheet in instance.sheets):
        yield violation("unknown-name", f"the instance has no sheet {pattern.sheet!r}", name=pattern.sheet)
    yield from piece_violations(instance, pattern.pieces)
    if pattern.counts is None:
        return
    for name, copies in pattern.counts.items():
        if all(item.name != name for item in instance.items):
            yield violation("unknown-name", f"counts names the unknown item {name!r}", name=name)
        elif copies < 0 or copies.denominator != 1:
            yield violation("counts", f"holds {decimal(copies)} pieces of {name!r}", name=name, count=copies)
    placed = evolve(pattern, counts=None).tally
    if placed and placed != {name: copies for name, copies in pattern.counts.items() if copies}:
        yield violation("counts", "its counts are not those of its pieces", placed=FrozenMap(placed))


def stock_violations(instance: Instance, solution: Solution) -> Iterator[Violation]:
    """Each stock that is above its cap or below zero, with that `limit`. A shortage is named again only if it grows."""
    for account in accounts(instance, solution.patterns or ()):
        owner, is_item, stocks = account.owner, isinstance(account.owner, Item), account.stock
        lowest_before = list(accumulate([0, *stocks], min))
        for t in range(planned_periods(instance, solution)):
            stock, cap = stocks[t], instance.stock_cap(owner, t, solution.policy)
            where = f"{account.kind} {owner.name!r} in period {t + 1}"
            facts = {"name": owner.name, "period": t + 1, "stock": stock}
            if stock < lowest_before[t]:
                kind, short = ("demand", "short of demand") if is_item else ("supply", "more than were supplied")
                yield violation(kind, f"{where}: {decimal(-stock)} {short}", **facts, limit=0)
            elif cap is not None and stock > cap:
                surplus = is_item and t == instance.periods - 1 and not instance.surplus
                rule = "surplus is off" if surplus else f"{solution.policy} on this instance allows {cap}"
                message = f"{where}: {decimal(stock)} left, but {rule}"
                yield violation("surplus" if surplus else "stock-cap", message, **facts, limit=cap)


def statement_violations(instance: Instance, solution: Solution) -> Iterator[Violation]:
    """The stated stocks, objective and bound that are not true of the plan. An infeasible answer has no cost."""
    for account in accounts(instance, solution.patterns or ()):
        yield from _balance_violations(instance, solution, account)
    for sheet in instance.sheets:
        if sheet.supply is None and any((solution.sheet_stock or {}).get(sheet.name, ())):
            yield violation("sheet-balance", f"the unlimited sheet {sheet.name!r} has stock", name=sheet.name)
    if solution.status == "infeasible":
        return
    cost = sum(period_costs(instance, solution.patterns or ()))
    if solution.objective is not None and solution.objective != cost:
        message = f"the objective is given as {decimal(solution.objective)}, but the plan costs {decimal(cost)}"
        yield violation("objective", message, stated=solution.objective, cost=cost)
    if solution.bound is not None and solution.bound > cost:
        message = f"the bound {decimal(solution.bound)} is above the cost of the plan itself, {decimal(cost)}"
        yield violation("bound", message, stated=solution.bound, cost=cost)


def _balance_violations(instance: Instance, solution: Solution, account: Account) -> Iterator[Violation]:
    """A table of stocks may leave out a name whose stock is always zero."""
    name, table = account.owner.name, solution.item_stock if account.kind == "item" else solution.sheet_stock
    if table is None:
        return
    for t, stock in enumerate(account.stock[: planned_periods(instance, solution)]):
        stated = table[name][t] if name in table else 0
        if stated != stock:
            where = f"{account.kind} {name!r} in period {t + 1}"
            message = f"{where}: the stock is given as {decimal(stated)}, but the plan leaves {decimal(stock)}"
            yield violation(f"{account.kind}-balance", message, name=name, period=t + 1, stock=stock, stated=stated)
