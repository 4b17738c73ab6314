"""Does a plan obey the model, and cost what it says?

The patterns and their uses are the whole plan: the two balance equations then fix every stock, and the stocks and
patterns fix the cost. So all of it is recomputed, and what the answer states is compared with that.
"""

from collections.abc import Iterator, Sequence
from itertools import accumulate

from attrs import evolve, frozen

from mpcsp_ref.checker.geometry import layout_violations
from mpcsp_ref.checker.violation import Violation, differs, exceeds, malformed, violation
from mpcsp_ref.model.fields import FrozenMap
from mpcsp_ref.model.instance import Instance, Item, Sheet
from mpcsp_ref.model.numbers import Exact, decimal
from mpcsp_ref.model.solution import Pattern, Solution


@frozen
class Account:
    """What goes into one stock and out of it, period by period."""

    of: Item | Sheet
    into: Sequence[Exact]
    out: Sequence[Exact]

    @property
    def stock(self) -> list[Exact]:
        return list(accumulate(gained - lost for gained, lost in zip(self.into, self.out, strict=True)))


def accounts(instance: Instance, patterns: Sequence[Pattern]) -> list[Account]:
    """One for each item, and for each sheet type with a supply."""
    made: dict[str, list[Exact]] = {item.name: [0] * instance.periods for item in instance.items}
    cut: dict[str, list[Exact]] = {sheet.name: [0] * instance.periods for sheet in instance.sheets}
    for pattern, period, uses in _cuts(patterns):
        cut[pattern.sheet][period] += uses
        for name, copies in pattern.tally.items():
            made[name][period] += copies * uses
    return [Account(item, made[item.name], item.demand) for item in instance.items] + [
        Account(sheet, sheet.supply, cut[sheet.name]) for sheet in instance.sheets if sheet.supply is not None
    ]


def period_costs(instance: Instance, patterns: Sequence[Pattern]) -> list[Exact]:
    sheets, areas = {sheet.name: sheet for sheet in instance.sheets}, {item.name: item.area for item in instance.items}
    costs: list[Exact] = [0] * instance.periods
    for pattern, period, uses in _cuts(patterns):
        covered = sum(areas[name] * copies for name, copies in pattern.tally.items())
        costs[period] += uses * (instance.sheet_cost(sheets[pattern.sheet], period) - instance.costs.waste * covered)
    for account in accounts(instance, patterns):
        for period, stock in enumerate(account.stock):
            costs[period] += instance.holding_cost(account.of, period) * stock
    return costs


def _cuts(patterns: Sequence[Pattern]) -> Iterator[tuple[Pattern, int, Exact]]:
    return ((pattern, period, uses) for pattern in patterns for period, uses in enumerate(pattern.uses) if uses)


def plan_violations(instance: Instance, solution: Solution, tolerance: Exact = 0) -> list[Violation]:
    """All that is wrong with `solution.patterns`, and with the stocks, objective and bound stated beside them.

    Of a pattern that has only counts, the form is checked, but not that it can be cut. The plan of an infeasible answer
    is for the periods before the one that it names, and has no objective.
    """
    patterns = solution.patterns or ()
    found = [
        evolve(it, message=f"pattern {index}: {it.message}", witness=FrozenMap({"pattern": index, **it.witness}))
        for index, pattern in enumerate(patterns)
        for it in _pattern_violations(instance, pattern, solution.integer, tolerance)
    ]
    if solution.item_stock is not None:
        found += malformed("item_stock", solution.item_stock, {i.name: False for i in instance.items}, instance.periods)
    if solution.sheet_stock is not None:
        names = {sheet.name: False for sheet in instance.sheets}
        found += malformed("sheet_stock", solution.sheet_stock, names, instance.periods)
    if any(it.kind in ("unknown-name", "shape") for it in found):
        return found  # The sums below would have no meaning.

    periods = (solution.period or 1) - 1 if solution.status == "infeasible" else instance.periods
    for account in accounts(instance, patterns):
        found += _stock_violations(instance, solution, account, periods, tolerance)
    for sheet in instance.sheets:
        if sheet.supply is None and any(
            differs(s, 0, tolerance) for s in (solution.sheet_stock or {}).get(sheet.name, ())
        ):
            found.append(violation("sheet-balance", f"the unlimited sheet {sheet.name!r} has stock", name=sheet.name))
    if solution.status != "infeasible":
        found += _cost_violations(solution, sum(period_costs(instance, patterns)), tolerance)
    return found


def _pattern_violations(instance: Instance, pattern: Pattern, integer: bool, tolerance: Exact) -> Iterator[Violation]:
    if len(pattern.uses) != instance.periods:
        yield violation("shape", f"uses has {len(pattern.uses)} numbers for {instance.periods} periods")
    for period, uses in enumerate(pattern.uses, 1):
        if exceeds(0, uses, tolerance):
            yield violation("negative-uses", f"used {decimal(uses)} times in period {period}", period=period, uses=uses)
        elif integer and differs(uses - round(uses), 0, tolerance):
            yield violation("fractional", f"used {decimal(uses)} times in period {period}", period=period, uses=uses)

    for name, copies in (pattern.counts or {}).items():
        if all(item.name != name for item in instance.items):
            yield violation("unknown-name", f"counts names the unknown item {name!r}", name=name)
        elif round(copies) < 0 or differs(copies - round(copies), 0, tolerance):
            yield violation("counts", f"holds {decimal(copies)} pieces of {name!r}", name=name, count=copies)
    if pattern.pieces and pattern.counts is not None:
        placed = evolve(pattern, counts=None).tally
        if {name: round(copies) for name, copies in pattern.counts.items() if round(copies)} != placed:
            yield violation("counts", "its counts are not those of its pieces", placed=FrozenMap(placed))

    if sheet := next((sheet for sheet in instance.sheets if sheet.name == pattern.sheet), None):
        yield from layout_violations(instance, sheet, pattern.pieces, tolerance)
    else:
        yield violation("unknown-name", f"the instance has no sheet {pattern.sheet!r}", name=pattern.sheet)


def _stock_violations(
    instance: Instance, solution: Solution, account: Account, periods: int, tolerance: Exact
) -> Iterator[Violation]:
    name, is_item = account.of.name, isinstance(account.of, Item)
    kind, stated = ("item", solution.item_stock) if is_item else ("sheet", solution.sheet_stock)
    for t, (stock, flow) in enumerate(zip(account.stock[:periods], accumulate(account.out), strict=False)):
        cap = instance.stock_cap(account.of, t, solution.policy)
        where, facts = f"{kind} {name!r} in period {t + 1}", {"name": name, "period": t + 1, "stock": stock}
        if exceeds(0, stock, tolerance, flow):
            short = "short of demand" if is_item else "more than were supplied"
            yield violation("demand" if is_item else "supply", f"{where}: {decimal(-stock)} {short}", **facts)
            return  # Later periods would only repeat it.
        if cap is not None and exceeds(stock, cap, tolerance, flow):
            surplus = is_item and t == instance.periods - 1 and not instance.surplus
            rule = "surplus is off" if surplus else f"{solution.policy} on this instance allows {cap}"
            yield violation(
                "surplus" if surplus else "stock-cap", f"{where}: {decimal(stock)} left, but {rule}", **facts
            )
        # A table of stocks may leave out a name whose stock is always zero.
        if stated is not None and differs(said := stated[name][t] if name in stated else 0, stock, tolerance, flow):
            message = f"{where}: the stock is given as {decimal(said)}, but the plan leaves {decimal(stock)}"
            yield violation(f"{kind}-balance", message, stated=said, **facts)


def _cost_violations(solution: Solution, cost: Exact, tolerance: Exact) -> Iterator[Violation]:
    if solution.objective is not None and differs(solution.objective, cost, tolerance):
        message = f"the objective is given as {decimal(solution.objective)}, but the plan costs {decimal(cost)}"
        yield violation("objective", message, stated=solution.objective, cost=cost)
    if solution.bound is not None and exceeds(solution.bound, cost, tolerance):
        message = f"the bound {decimal(solution.bound)} is above the cost of the plan itself, {decimal(cost)}"
        yield violation("bound", message, stated=solution.bound, cost=cost)
