"""Solvers with one bug each. `flag` is the class of that bug, as the vectors name it."""

from fractions import Fraction
from math import ceil, floor

from attrs import evolve

from mpcsp_ref import BestPattern, Duals, Item, Sheet, Solution, price, solve
from mpcsp_ref.model.instance import at
from mpcsp_ref.simplex import Infeasible, Optimal, Row, solve_lp
from tests.conformance.sound import Sound, rows


def with_rules(instance, **rules):
    return evolve(instance, cutting=evolve(instance.cutting, **rules))


def with_each(instance, field, change):
    return evolve(instance, **{field: [evolve(it, **change(it)) for it in getattr(instance, field)]})


# Column generation


class ThreeRounds(Sound):
    flag = "pricing-stops-early"

    def stops(self, outcome, rounds):
        return isinstance(outcome, Optimal) and rounds >= 3


class LooseReducedCost(Sound):
    flag = "loose-reduced-cost"

    def pays(self, reduced_cost, sheet_cost, pieces):
        return reduced_cost < -Fraction(sheet_cost, 100)


class BoundFromUnfinishedPricing(ThreeRounds):
    flag, shows_in_value = "unfinished-bound", False

    def lp(self, instance, policy):
        found = super().lp(instance, policy)
        return evolve(found, status="feasible", bound=found.objective) if found.status == "optimal" else found


class NoPricingInPhaseOne(Sound):
    flag = "phase-one"

    def stops(self, outcome, rounds):
        return isinstance(outcome, Infeasible)


class BigM(Sound):
    flag = "big-m"

    def stocks(self, instance, policy):
        return [(10**9, {row: 1}, None) for row in rows(instance)] + super().stocks(instance, policy)

    def lp(self, instance, policy):
        _, outcome = self.generate(instance, policy)
        return Solution("infeasible") if any(outcome.values[: len(rows(instance))]) else super().lp(instance, policy)


class ArtificialLeftInBasis(Sound):
    """That of a row with nothing on its right side, which phase 2 then lets grow."""

    flag = "redundant-rows"

    def stocks(self, instance, policy):
        idle = [(0, {(of, t): -1}, None) for of, t in rows(instance) if isinstance(of, Item) and not any(of.demand)]
        return idle + super().stocks(instance, policy)


class PricesWithWrongSheetSign(Sound):
    flag = "dual-sign"

    def prices(self, instance, outcome):
        return {row: -y if isinstance(row[0], Sheet) else y for row, y in self.duals(instance, outcome).items()}


class ReportsNegatedDuals(Sound):
    flag, shows_in_value = "reported-duals", False

    def lp(self, instance, policy):
        found = super().lp(instance, policy)
        tables = (found.duals.items, found.duals.sheets)
        return evolve(found, duals=Duals(*({name: [-y for y in ys] for name, ys in it.items()} for it in tables)))


class StaleDuals(Sound):
    """It reads them after the first feasible master, and never again."""

    flag = "stale-duals"

    def generate(self, instance, policy):
        self.first = None
        return super().generate(instance, policy)

    def prices(self, instance, outcome):
        if isinstance(outcome, Optimal):
            self.first = outcome = self.first or outcome
        return self.duals(instance, outcome)


class FullPatternsOnly(Sound):
    """A pattern with a piece left out is taken to be dominated."""

    flag = "dominance"

    def best(self, instance, values):
        worth = {item.name: value for item, value in zip(instance.items, values, strict=True)}
        full = price(instance, [max(value, Fraction(1, 1000)) for value in values])
        return [evolve(best, value=sum(worth[piece.item] for piece in best.pieces)) for best in full]


class NoEmptyPattern(Sound):
    flag = "empty-pattern"

    def pays(self, reduced_cost, sheet_cost, pieces):
        return reduced_cost < 0 and bool(pieces)


# The model


class SheetsNotCarriedOver(Sound):
    flag = "sheet-carry-over"

    def stock(self, instance, policy, of, t):
        cost, entries, cap = super().stock(instance, policy, of, t)
        return cost, {(of, t): 1} if isinstance(of, Sheet) else entries, cap


class AtLeastDemand(Sound):
    flag = "overproduction"

    def balance(self, of, t):
        return Row(lower=of.demand[t]) if isinstance(of, Item) else super().balance(of, t)


class LastHoldingCostDropped(Sound):
    flag = "last-holding-cost"

    def stock(self, instance, policy, of, t):
        cost, entries, cap = super().stock(instance, policy, of, t)
        return cost * (t + 1 < instance.periods), entries, cap


def misreads(flag, name, read):
    return type(name, (Sound,), {"flag": flag, "read": staticmethod(read)})


def mistakes_policy(flag, name, asked, solved):
    def understood(self, request):
        return evolve(request, policy=solved) if request.policy == asked else request

    return type(name, (Sound,), {"flag": flag, "understood": understood})


def _each_stock(instance, change):
    return with_each(with_each(instance, "items", change), "sheets", change)


def _first_costs(instance):
    first = _each_stock(instance, lambda it: {"holding_cost": it.holding_cost and at(it.holding_cost, 0)})
    return with_each(first, "sheets", lambda it: {"cut_cost": at(it.cut_cost, 0)})


def _without_misfits(instance):
    def fits(item):
        return any(best.pieces for best in price(evolve(instance, items=[item])))

    return with_each(instance, "items", lambda it: {} if fits(it) else {"demand": [0] * instance.periods})


def _at_most(stages):
    return lambda it: it if it.cutting.stages else with_rules(it, stages=stages, first_cut="any", exact=False)


def _in_binary(instance):
    def rounded(it):
        return {"length": Fraction(float(it.length)), "width": Fraction(float(it.width))}

    return _each_stock(instance, rounded)


def _laid_flat(item):
    turned = item.rotate and item.length < item.width
    return {"rotate": False} | ({"length": item.width, "width": item.length} if turned else {})


_OTHER_AXIS = {"x": "y", "y": "x", "any": "any"}
MISREADINGS = [
    misreads("surplus-ignored", "SurplusAlwaysOn", lambda it: evolve(it, surplus=True)),
    misreads("surplus-forbidden", "SurplusAlwaysOff", lambda it: evolve(it, surplus=False)),
    misreads("stock-caps", "CapsIgnored", lambda it: _each_stock(it, lambda _: {"max_stock": None})),
    misreads("zero-as-absent", "ZeroIsNone", lambda i: _each_stock(i, lambda it: {"max_stock": it.max_stock or None})),
    misreads("own-costs", "OwnHoldingIgnored", lambda it: _each_stock(it, lambda _: {"holding_cost": None})),
    misreads("period-costs", "FirstPeriodsCosts", _first_costs),
    misreads("dropped-pieces", "MisfitsDropped", _without_misfits),
    misreads(
        "unlimited-sheets",
        "HundredIsUnlimited",
        lambda i: with_each(i, "sheets", lambda it: {"supply": it.supply or [100] * i.periods}),
    ),
    misreads("too-few-stages", "TwoStagesOnly", _at_most(2)),
    misreads("deep-patterns", "ThreeStagesOnly", _at_most(3)),
    misreads("stage-limit", "StagesIgnored", lambda it: with_rules(it, stages=None)),
    misreads("first-cut", "FirstCutSwapped", lambda it: with_rules(it, first_cut=_OTHER_AXIS[it.cutting.first_cut])),
    misreads("exact-stages", "ExactInverted", lambda it: with_rules(it, exact=not it.cutting.exact)),
    misreads("kerf-ignored", "KerfIgnored", lambda it: with_rules(it, kerf=0)),
    misreads("kerf-at-edge", "KerfAtEdge", lambda i: with_rules(i, trim=i.cutting.trim + Fraction(i.cutting.kerf, 2))),
    misreads("trim", "TrimOnTwoEdges", lambda it: with_rules(it, trim=Fraction(it.cutting.trim, 2))),
    misreads("rotates-locked", "RotatesAll", lambda it: with_each(it, "items", lambda _: {"rotate": True})),
    misreads("rotation-ignored", "RotatesNone", lambda it: with_each(it, "items", lambda _: {"rotate": False})),
    misreads("rotation-forced", "LaysPiecesFlat", lambda it: with_each(it, "items", _laid_flat)),
    misreads("float-fit", "BinarySizes", _in_binary),
    mistakes_policy("item-carry-over", "NeverCutsEarly", "multi-period", "lot-for-lot"),
    mistakes_policy("lot-for-lot", "AlwaysCutsEarly", "lot-for-lot", "multi-period"),
    mistakes_policy("foresight", "LooksAhead", "period-by-period", "lot-for-lot"),
]


# Pricing


class OneItemPatterns(Sound):
    flag = "greedy-pricing"

    def best(self, instance, values):
        alone = [price(instance, [v * (i == j) for j, v in enumerate(values)]) for i in range(len(values))]
        return [max(found, key=lambda best: best.value) for found in zip(*alone, strict=True)]


class NeverLeavesASheetEmpty(Sound):
    flag = "negative-values"

    def best(self, instance, values):
        return [it if it.pieces else BestPattern(it.sheet, max(values), ()) for it in price(instance, values)]


class ValuesAsIntegers(Sound):
    flag = "truncated-values"

    def best(self, instance, values):
        return price(instance, map(int, values))


# Whole sheets


class FractionsForWholeSheets(Sound):
    flag = "integrality"

    def integer(self, instance, policy):
        return solve(instance, policy)


class RoundsUp(Sound):
    """The LP's plan, each use rounded up, is called optimal."""

    flag = "rounding"

    def integer(self, instance, policy):
        cuts, outcome = self.generate(instance, policy)
        if isinstance(outcome, Optimal):
            program, first = self.program(instance, policy, cuts), len(rows(instance))
            whole = [ceil(value) for value in outcome.values[first:]]
            fixed = [evolve(it, lower=n, upper=n) for it, n in zip(program.variables[first:], whole, strict=True)]
            outcome = solve_lp(evolve(program, variables=[*program.variables[:first], *fixed]))
        if isinstance(outcome, Infeasible):
            return super().integer(instance, policy)
        return Solution("optimal", objective=outcome.objective, patterns=self.plan(instance, cuts, outcome.values))


class BranchesOnGeneratedColumns(Sound):
    flag = "restricted-master"

    def integer(self, instance, policy):
        cuts, _ = self.generate(instance, policy)
        pending, best = [self.program(instance, policy, cuts)], None
        while pending:
            outcome = solve_lp(program := pending.pop())
            if isinstance(outcome, Optimal) and (best is None or outcome.objective < best.objective):
                halves = _halves(program, outcome.values)
                pending, best = pending + halves, best if halves else outcome
        if best is None:
            return Solution("infeasible")
        return Solution("optimal", objective=best.objective, patterns=self.plan(instance, cuts, best.values))


def _halves(program, values):
    for j, value in enumerate(values):
        if value != floor(value):
            before, it, after = program.variables[:j], program.variables[j], program.variables[j + 1 :]
            halves = (evolve(it, lower=ceil(value)), evolve(it, upper=floor(value)))
            return [evolve(program, variables=[*before, half, *after]) for half in halves]
    return []


PLANTED = [it for it in list(globals().values()) if isinstance(it, type) and hasattr(it, "flag")] + MISREADINGS
