"""A plain column-generation solver that answers in floats, with a seam for each bug that planted/ puts in."""

import json
from collections import Counter
from collections.abc import Mapping
from itertools import count

from attrs import asdict, evolve

from mpcsp_ref import Duals, Item, Pattern, Solution, price, solve
from mpcsp_ref.conformance.program import Reply
from mpcsp_ref.conformance.protocol import bare, request_from_json
from mpcsp_ref.simplex import Infeasible, LinearProgram, Row, Variable, solve_lp


class Sound:
    """A row is (item or sheet, period). A cut is (sheet, pieces, period)."""

    shows_in_value = True
    """Whether the bug, if there is one, can be seen in the status and the objective alone."""

    def __init__(self, terse=False):
        self.terse = terse

    def __call__(self, text):
        answer = self.answer(self.understood(request_from_json(json.loads(text))))
        return Reply(json.dumps(bare(answer) if self.terse else answer, default=_plain).encode())

    def understood(self, request):
        return evolve(request, instance=self.read(request.instance))

    def read(self, instance):
        return instance

    def answer(self, request):
        if request.task == "price":
            return {"sheets": [asdict(best) for best in self.best(request.instance, request.values)]}
        if request.task == "knapsack":
            found = self.knapsack(request.instance, request.values, request.copies)
            return {"sheets": [asdict(best) for best in found]}
        if request.policy == "period-by-period":
            solution = solve(request.instance, request.policy, integer=request.task == "integer")
        else:
            solution = (self.integer if request.task == "integer" else self.lp)(request.instance, request.policy)
        return asdict(solution, filter=lambda field, _: field.name not in ("policy", "integer"))

    def knapsack(self, instance, values, copies):
        return price(instance, values, copies=copies)

    def integer(self, instance, policy):
        return solve(instance, policy, integer=True)

    def lp(self, instance, policy):
        cuts, outcome = self.generate(instance, policy)
        y = self.duals(instance, outcome)
        tables = ({of.name: [y.get((of, t), 0) for t in periods(instance)] for of in it} for it in owners(instance))
        if isinstance(outcome, Infeasible):
            return Solution("infeasible", duals=Duals(*tables))
        plan = self.plan(instance, cuts, outcome.values)
        return Solution("optimal", objective=outcome.objective, patterns=plan, duals=Duals(*tables))

    def plan(self, instance, cuts, values):
        return [
            Pattern(sheet.name, [uses * (t == period) for t in periods(instance)], pieces)
            for (sheet, pieces, period), uses in zip(cuts, values[len(values) - len(cuts) :], strict=True)
            if uses
        ]

    def generate(self, instance, policy):
        cuts, basis = [], None
        for item in instance.items:
            alone = self.best(instance, [int(it is item) for it in instance.items])
            for sheet, best in zip(instance.sheets, alone, strict=True):
                cuts += [(sheet, best.pieces, t) for t in periods(instance) if best.pieces]
        for done in count():
            outcome = solve_lp(self.program(instance, policy, cuts), basis)
            new = [] if self.stops(outcome, done) else [it for it in self.offers(instance, outcome) if it not in cuts]
            if not new:
                return cuts, outcome
            cuts, basis = cuts + new, outcome.basis

    def stops(self, outcome, rounds):
        return False

    def duals(self, instance, outcome):
        return dict(zip(rows(instance), outcome.ray if isinstance(outcome, Infeasible) else outcome.duals, strict=True))

    def prices(self, instance, outcome):
        return self.duals(instance, outcome)

    def offers(self, instance, outcome):
        y, weight = self.prices(instance, outcome), int(not isinstance(outcome, Infeasible))
        for t in periods(instance):
            values = [weight * instance.costs.waste * item.area + y[item, t] for item in instance.items]
            for sheet, best in zip(instance.sheets, self.best(instance, values), strict=True):
                cost = weight * instance.sheet_cost(sheet, t)
                if self.pays(cost - y.get((sheet, t), 0) - best.value, cost, best.pieces):
                    yield sheet, best.pieces, t

    def pays(self, reduced_cost, sheet_cost, pieces):
        return reduced_cost < 0

    def best(self, instance, values):
        return price(instance, values)

    def program(self, instance, policy, cuts):
        index = {row: number for number, row in enumerate(rows(instance))}
        columns = [*self.stocks(instance, policy), *(self.column(instance, *cut) for cut in cuts)]
        variables = [
            Variable(cost, {index[row]: a for row, a in entries.items() if row in index}, upper=cap)
            for cost, entries, cap in columns
        ]
        return LinearProgram(variables, [self.balance(of, t) for of, t in index])

    def balance(self, of, t):
        amount = of.demand[t] if isinstance(of, Item) else of.supply[t]
        return Row(amount, amount)

    def stocks(self, instance, policy):
        return [self.stock(instance, policy, of, t) for of, t in rows(instance)]

    def stock(self, instance, policy, of, t):
        sign = -1 if isinstance(of, Item) else 1
        return instance.holding_cost(of, t), {(of, t): sign, (of, t + 1): -sign}, instance.stock_cap(of, t, policy)

    def column(self, instance, sheet, pieces, t):
        tally = Counter(piece.item for piece in pieces)
        covered = sum(item.area * tally[item.name] for item in instance.items)
        entries = {(item, t): tally[item.name] for item in instance.items} | {(sheet, t): 1}
        return instance.sheet_cost(sheet, t) - instance.costs.waste * covered, entries, None


def _plain(value):
    return dict(value) if isinstance(value, Mapping) else float(value)


def periods(instance):
    return range(instance.periods)


def owners(instance):
    return instance.items, instance.sheets


def rows(instance):
    limited = [sheet for sheet in instance.sheets if sheet.supply is not None]
    return [(of, t) for t in periods(instance) for of in (*instance.items, *limited)]
