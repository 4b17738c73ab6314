"""Do these duals prove what they are said to?

Multiply each balance equation by its dual and subtract it from the cost. For every plan that obeys the equations,

    cost = sum pi d + sum mu e + sum over all variables of (reduced cost * variable).

If no pattern and no uncapped stock has a negative reduced cost, then the right side is at least the dual objective:
the first two sums, plus each negative reduced cost times its stock's cap. So no plan costs less than that. A plan that
costs just that is optimal. With every cost taken as zero the same sum reads 0 >= dual objective, so duals that make it
positive show that there is no plan at all: a Farkas ray.

"No pattern" means all of them, not only those that the solver met. The recursion settles it.
"""

from collections.abc import Iterator, Sequence

from attrs import frozen

from mpcsp_ref.checker.plan import accounts, period_costs
from mpcsp_ref.checker.recursion import best_values
from mpcsp_ref.checker.violation import Violation, differs, exceeds, malformed, violation
from mpcsp_ref.model.fields import FrozenMap
from mpcsp_ref.model.instance import Instance, Item, Sheet
from mpcsp_ref.model.numbers import Exact, as_integers, decimal, magnitude, quotient
from mpcsp_ref.model.solution import Duals, Solution
from mpcsp_ref.model.steps import Steps


@frozen
class Claim:
    """Duals, and what they are to be read against."""

    instance: Instance
    solution: Solution
    duals: Duals
    tolerance: Exact
    weight: int
    """What costs are multiplied by: 1 for optimal duals, 0 for a ray."""
    unit: Exact
    """What duals are divided by. A ray has no scale of its own, so it is brought to one that a tolerance can judge."""

    def dual(self, of: Item | Sheet, period: int) -> Exact:
        series = (self.duals.items if isinstance(of, Item) else self.duals.sheets).get(of.name)
        return quotient(series[period], self.unit) if series else 0


def certificate_violations(instance: Instance, solution: Solution, tolerance: Exact = 0) -> Steps[list[Violation]]:
    """All that is wrong with `solution.duals`. Any plan beside them must have passed `plan_violations`.

    They must be a ray if the answer is infeasible, and otherwise dual feasible. For an optimal LP answer they must
    also reach its cost. Under period-by-period each period is its own LP, given the sheets that the plan hands it.
    """
    duals, ray = solution.duals or Duals({}, {}), solution.status == "infeasible"
    found = [
        *malformed("duals.items", duals.items, {item.name: True for item in instance.items}, instance.periods),
        *malformed("duals.sheets", duals.sheets, {s.name: bool(s.supply) for s in instance.sheets}, instance.periods),
    ]
    if solution.period is not None and not 1 <= solution.period <= instance.periods:
        found.append(violation("shape", f"the instance has no period {solution.period}", period=solution.period))
    if found:
        return found
    largest = max(magnitude(y) for series in (*duals.items.values(), *duals.sheets.values()) for y in series)
    claim = Claim(instance, solution, duals, tolerance, 0 if ray else 1, (ray and tolerance and largest) or 1)

    spans = _spans(instance, solution)
    for span in spans:
        found += _sign_violations(claim, span)
        found += _objective_violations(claim, span)
    return found + (yield from _missed_patterns(claim, [period for span in spans for period in span]))


def _spans(instance: Instance, solution: Solution) -> list[range]:
    """The runs of periods that were solved as one LP. A ray speaks only of the periods up to the one that it names."""
    last = solution.period if solution.status == "infeasible" and solution.period else instance.periods
    if solution.policy != "period-by-period" or solution.patterns is None:
        return [range(last)]
    return [range(t, t + 1) for t in range(last - 1 if solution.status == "infeasible" else 0, last)]


def _stocks(claim: Claim, span: range) -> Iterator[tuple[Item | Sheet, int, Exact, int | None, Exact]]:
    """Each stock variable: whose it is, its period, its reduced cost, its cap, and the size of that cost's terms."""
    instance = claim.instance
    stocked: list[Item | Sheet] = [*instance.items, *(sheet for sheet in instance.sheets if sheet.supply)]
    for of in stocked:
        for t in span:
            now, later = claim.dual(of, t), claim.dual(of, t + 1) if t + 1 in span else 0
            reduced = claim.weight * instance.holding_cost(of, t) + (
                now - later if isinstance(of, Item) else later - now
            )
            yield of, t, reduced, instance.stock_cap(of, t, claim.solution.policy), now


def _sign_violations(claim: Claim, span: range) -> Iterator[Violation]:
    for of, t, reduced, cap, size in _stocks(claim, span):
        if cap is None and exceeds(0, reduced, claim.tolerance, size):
            message = f"the stock of {of.name!r} in period {t + 1} has no cap, and the reduced cost {decimal(reduced)}"
            yield violation("dual-sign", message, name=of.name, period=t + 1, reduced_cost=reduced)
    for sheet in claim.instance.sheets:
        if sheet.supply is None and any(differs(claim.dual(sheet, t), 0, claim.tolerance) for t in span):
            yield violation("dual-sign", f"the unlimited sheet {sheet.name!r} has a dual other than 0", name=sheet.name)


def _objective_violations(claim: Claim, span: range) -> Iterator[Violation]:
    instance, solution = claim.instance, claim.solution
    terms = [claim.dual(item, t) * item.demand[t] for item in instance.items for t in span]
    terms += [claim.dual(sheet, t) * sheet.supply[t] for sheet in instance.sheets if sheet.supply for t in span]
    terms += [reduced * cap for _, _, reduced, cap, _ in _stocks(claim, span) if cap and reduced < 0]
    if span.start:
        handed_on = (it for it in accounts(instance, solution.patterns or ()) if isinstance(it.of, Sheet))
        terms += [claim.dual(account.of, span.start) * account.stock[span.start - 1] for account in handed_on]

    proved, facts = sum(terms), {"periods": tuple(t + 1 for t in span), "dual_objective": sum(terms)}
    if solution.status == "infeasible" and proved <= 0:
        yield violation("ray", f"the ray's dual objective is {decimal(proved)}, and must be positive", **facts)
    elif solution.status == "optimal" and not solution.integer:
        if solution.patterns is None:
            cost = solution.objective or 0
        else:
            cost = sum(period_costs(instance, solution.patterns)[span.start : span.stop])
        if differs(proved, cost, claim.tolerance):
            message = f"the duals prove a cost of at least {decimal(proved)}, not {decimal(cost)}"
            yield violation("duality-gap", message, cost=cost, **facts)


def _missed_patterns(claim: Claim, periods: Sequence[int]) -> Steps[list[Violation]]:
    """A pattern's reduced cost is that of the empty sheet, less a value for each piece."""
    instance, found = claim.instance, []
    searched: dict[tuple[Exact, ...], list[int]] = {}
    for t in periods:
        values = tuple(claim.weight * instance.costs.waste * item.area + claim.dual(item, t) for item in instance.items)
        worth, scale = as_integers(values)
        if values not in searched:
            searched[values] = yield from best_values(instance, worth)
        for k, (sheet, best) in enumerate(zip(instance.sheets, searched[values], strict=True)):
            cost, mu, gain = claim.weight * instance.sheet_cost(sheet, t), claim.dual(sheet, t), quotient(best, scale)
            if exceeds(gain, cost - mu, claim.tolerance, mu):
                counts, reduced = (yield from _best_counts(instance, worth, k)), cost - mu - gain
                message = f"cutting {dict(counts)} from {sheet.name!r} in period {t + 1} has the reduced cost"
                facts = {"sheet": sheet.name, "period": t + 1, "counts": counts, "reduced_cost": reduced}
                found.append(violation("missed-pattern", f"{message} {decimal(reduced)}", **facts))
                return found  # One is enough, and each costs a search.
    return found


def _best_counts(instance: Instance, worth: Sequence[int], sheet: int) -> Steps[FrozenMap[int]]:
    """What the best pattern holds. Each item's worth gets an extra low digit of its own, which counts its pieces."""
    items = instance.items
    base = int(instance.sheets[sheet].area // min(item.area for item in items)) + 1
    tagged = [value * base ** len(items) + base**i if value > 0 else 0 for i, value in enumerate(worth)]
    best = (yield from best_values(instance, tagged))[sheet]
    return FrozenMap({item.name: copies for i, item in enumerate(items) if (copies := best // base**i % base)})
