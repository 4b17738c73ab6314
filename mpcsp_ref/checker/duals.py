"""What duals must satisfy to prove something.

Multiply each balance equation by its dual and subtract it from the cost. For every plan that obeys the equations,

    cost = sum pi d + sum mu e + sum over all variables of (reduced cost * variable).

If no pattern and no uncapped stock has a negative reduced cost, then the right side is at least the dual objective:
the first two sums, plus each negative reduced cost times its stock's cap. So no plan costs less than that. A plan that
costs just that is optimal. With every cost taken as zero the same sum reads 0 >= dual objective, so duals that make it
positive show that there is no plan at all: a Farkas ray.
"""

from collections.abc import Iterator, Mapping
from typing import TypeAlias

from attrs import frozen

from mpcsp_ref.checker.plan import accounts, period_costs
from mpcsp_ref.checker.violation import Violation, malformed, violation
from mpcsp_ref.model.instance import Instance, Item, Policy, Sheet
from mpcsp_ref.model.numbers import Exact, decimal
from mpcsp_ref.model.solution import Duals, Solution

Term: TypeAlias = tuple[Exact, Exact]
"""A coefficient, and the dual that it multiplies."""


@frozen
class Fault:
    """A condition on the duals that fails: by how much, and the terms that it depends on."""

    violation: Violation
    miss: Exact
    terms: tuple[Term, ...]


@frozen
class StockVariable:
    """An r or an s, as the duals see it."""

    owner: Item | Sheet
    period: int
    cap: int | None
    reduced_cost: Exact
    duals: tuple[Exact, Exact]
    """Of the two equations that it stands in: its own period's, and the next."""


@frozen
class Multipliers:
    """Duals, and the model whose equations they multiply."""

    instance: Instance
    policy: Policy
    duals: Duals
    weight: int
    """What costs are multiplied by: 1 for optimal duals, 0 for a ray."""

    def dual(self, owner: Item | Sheet, period: int) -> Exact:
        """Zero where none is given, and for an unlimited sheet type, which has no equation."""
        if isinstance(owner, Sheet) and owner.supply is None:
            return 0
        series = (self.duals.items if isinstance(owner, Item) else self.duals.sheets).get(owner.name)
        return series[period] if series else 0

    def values(self, period: int) -> tuple[Exact, ...]:
        """For each item, what one piece takes off a pattern's reduced cost."""
        waste = self.weight * self.instance.costs.waste
        return tuple(waste * item.area + self.dual(item, period) for item in self.instance.items)

    def reduced_cost(self, sheet: Sheet, period: int, counts: Mapping[str, int]) -> Exact:
        """Of the pattern with these counts."""
        names = [item.name for item in self.instance.items]
        gain = sum(value * counts.get(name, 0) for name, value in zip(names, self.values(period), strict=True))
        return self.weight * self.instance.sheet_cost(sheet, period) - self.dual(sheet, period) - gain

    def stocks(self, span: range) -> Iterator[StockVariable]:
        """The stock variables of the LP over these periods."""
        for owner in self._stocked():
            for t in span:
                now, later = self.dual(owner, t), self.dual(owner, t + 1) if t + 1 in span else 0
                carried = now - later if isinstance(owner, Item) else later - now
                reduced = self.weight * self.instance.holding_cost(owner, t) + carried
                yield StockVariable(owner, t, self.instance.stock_cap(owner, t, self.policy), reduced, (now, later))

    def right_sides(self, span: range) -> list[Term]:
        """Each demand and supply in these periods, with its dual."""
        amounts = ((owner, owner.demand if isinstance(owner, Item) else owner.supply) for owner in self._stocked())
        return [(series[t], self.dual(owner, t)) for owner, series in amounts if series for t in span]

    def _stocked(self) -> list[Item | Sheet]:
        return [*self.instance.items, *(sheet for sheet in self.instance.sheets if sheet.supply)]


def multipliers_of(instance: Instance, solution: Solution) -> Multipliers:
    """The answer's duals: a ray if it is infeasible."""
    weight = 0 if solution.status == "infeasible" else 1
    return Multipliers(instance, solution.policy, solution.duals or Duals({}, {}), weight)


def shape_violations(instance: Instance, solution: Solution) -> Iterator[Violation]:
    """Every item and every limited sheet type needs a dual for each period. The other checks rely on this one."""
    duals = multipliers_of(instance, solution).duals
    yield from malformed("duals.items", duals.items, {item.name: True for item in instance.items}, instance.periods)
    limited = {sheet.name: sheet.supply is not None for sheet in instance.sheets}
    yield from malformed("duals.sheets", duals.sheets, limited, instance.periods)
    if solution.period is not None and not 1 <= solution.period <= instance.periods:
        yield violation("shape", f"the instance has no period {solution.period}", period=solution.period)


def spans(instance: Instance, solution: Solution) -> list[range]:
    """The runs of periods that were solved as one LP. A ray speaks only of the periods up to the one that it names."""
    ray = solution.status == "infeasible"
    last = solution.period if ray and solution.period else instance.periods
    if solution.policy != "period-by-period" or solution.patterns is None:
        return [range(last)]
    return [range(t, t + 1) for t in range(last - 1 if ray else 0, last)]


def balance_faults(instance: Instance, solution: Solution) -> Iterator[Fault]:
    """The conditions that need no pattern: the signs, and the dual objective."""
    multipliers = multipliers_of(instance, solution)
    for span in spans(instance, solution):
        yield from _sign_faults(multipliers, span)
        yield from _objective_faults(multipliers, solution, span)


def pattern_faults(multipliers: Multipliers, sheet: Sheet, period: int, counts: Mapping[str, int]) -> Iterator[Fault]:
    """One fault if this pattern has a negative reduced cost, and otherwise none."""
    reduced = multipliers.reduced_cost(sheet, period, counts)
    if reduced < 0:
        message = f"cutting {dict(counts)} from {sheet.name!r} in period {period + 1} has the reduced cost"
        facts = {"sheet": sheet.name, "period": period + 1, "counts": counts, "reduced_cost": reduced}
        pieces = ((counts.get(item.name, 0), multipliers.dual(item, period)) for item in multipliers.instance.items)
        terms = ((1, multipliers.dual(sheet, period)), *pieces)
        yield Fault(violation("missed-pattern", f"{message} {decimal(reduced)}", **facts), -reduced, terms)


def _sign_faults(multipliers: Multipliers, span: range) -> Iterator[Fault]:
    for stock in multipliers.stocks(span):
        name, period, reduced = stock.owner.name, stock.period + 1, stock.reduced_cost
        if stock.cap is None and reduced < 0:
            message = f"the stock of {name!r} in period {period} has no cap, and the reduced cost {decimal(reduced)}"
            found = violation("dual-sign", message, name=name, period=period, reduced_cost=reduced)
            yield Fault(found, -reduced, tuple((1, dual) for dual in stock.duals))
    for sheet in multipliers.instance.sheets:
        given = multipliers.duals.sheets.get(sheet.name, ())[span.start : span.stop]
        if sheet.supply is None and any(given):
            message = f"the unlimited sheet {sheet.name!r} has a dual other than 0"
            largest = max(max(given), -min(given))
            yield Fault(violation("dual-sign", message, name=sheet.name), largest, ((1, largest),))


def _objective_faults(multipliers: Multipliers, solution: Solution, span: range) -> Iterator[Fault]:
    proved, terms = _dual_objective(multipliers, solution, span)
    facts = {"periods": tuple(t + 1 for t in span), "dual_objective": proved}
    if solution.status == "infeasible" and proved <= 0:
        message = f"the ray's dual objective is {decimal(proved)}, and must be positive"
        yield Fault(violation("ray", message, **facts), -proved, ())
    elif solution.status == "optimal" and not solution.integer:
        if solution.patterns is None:
            cost = solution.objective or 0
        else:
            cost = sum(period_costs(multipliers.instance, solution.patterns)[span.start : span.stop])
        if proved != cost:
            message = f"the duals prove a cost of at least {decimal(proved)}, not {decimal(cost)}"
            yield Fault(violation("duality-gap", message, cost=cost, **facts), max(proved - cost, cost - proved), terms)


def _dual_objective(multipliers: Multipliers, solution: Solution, span: range) -> tuple[Exact, tuple[Term, ...]]:
    """Its value and its terms. An LP that starts late has the sheets that the plan hands it as further supply."""
    terms = multipliers.right_sides(span)
    if span.start:
        for account in accounts(multipliers.instance, solution.patterns or ()):
            if isinstance(account.owner, Sheet):
                terms.append((account.stock[span.start - 1], multipliers.dual(account.owner, span.start)))
    value = sum(amount * dual for amount, dual in terms)
    for stock in multipliers.stocks(span):
        if stock.cap and stock.reduced_cost < 0:
            value += stock.cap * stock.reduced_cost
            terms += [(stock.cap, dual) for dual in stock.duals]
    return value, tuple(terms)
