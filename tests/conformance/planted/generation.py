"""Bugs in column generation and in the pricer."""

from fractions import Fraction

from attrs import evolve

from mpcsp_ref import BestPattern, Duals, Item, Sheet, Solution, price
from mpcsp_ref.simplex import Infeasible, Optimal
from tests.conformance.sound import Sound, rows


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
