"""A floating-point solver for the same problem: column generation with HiGHS and NumPy.

It shares no code with mpcsp_ref, and serves twice: as the yardstick for speed, and as an example of a solver under
test. It reads one request of the conformance protocol from standard input and writes one answer:

    mpcsp-ref conform -- python benchmarks/peer.py
"""

import json
import sys
from fractions import Fraction

import highspy
import numpy as np
from peer_pricing import Pricer

TOLERANCE = 1e-9


def number(written):
    return float(Fraction(written))


def area(rectangle):
    return number(rectangle["length"]) * number(rectangle["width"])


def table(owners, key, periods, default=lambda owner: 0):
    """A field as a matrix [period, owner]. It may be a list, one number for all periods, or left out."""
    columns = [default(owner) if owner.get(key) is None else owner[key] for owner in owners]
    columns = [column if isinstance(column, list) else [column] * periods for column in columns]
    return np.array([[cell if cell == np.inf else number(cell) for cell in column] for column in columns]).T


class Model:
    """An instance as matrices. A period has one row for each item and then one for each sheet type."""

    def __init__(self, instance, policy):
        self.items, self.sheets, self.pricer = instance["items"], instance["sheets"], Pricer(instance)
        self.periods, self.m = periods, m = len(self.items[0]["demand"]), len(self.items)
        rates = {"waste": 1, "item_holding": 0, "sheet_holding": 0} | instance.get("costs", {})
        waste, item_rate, sheet_rate = (number(rates[key]) for key in ("waste", "item_holding", "sheet_holding"))
        self.credit = np.array([waste * area(item) for item in self.items])
        self.sheet_cost = table(self.sheets, "cut_cost", periods) + [waste * area(sheet) for sheet in self.sheets]
        self.limited = np.array([True] * m + [sheet.get("supply") is not None for sheet in self.sheets])
        self.target = np.hstack([table(self.items, "demand", periods), table(self.sheets, "supply", periods)])
        item_holding = table(self.items, "holding_cost", periods, lambda item: item_rate * area(item))
        sheet_holding = table(self.sheets, "holding_cost", periods, lambda sheet: sheet_rate * area(sheet))
        self.holding = np.hstack([item_holding, sheet_holding])
        self.cap = table(self.items + self.sheets, "max_stock", periods, lambda _: np.inf)
        self.cap[:, ~self.limited] = 0
        if policy != "multi-period":
            self.cap[:-1, :m] = 0
        if not instance.get("surplus", True):
            self.cap[-1, :m] = 0


class Master:
    """The restricted master over some periods. Its columns are stocks, then artificials, then patterns."""

    def __init__(self, model, periods, opening_stock):
        self.model, self.periods, self.columns, self.costs = model, periods, {}, []
        self.phase, self.lp = 1, highspy.Highs()
        self.lp.setOptionValue("output_flag", False)
        self.lp.setOptionValue("presolve", "off")
        self.lp.setOptionValue("simplex_strategy", 4)  # Primal: a basis stays feasible when columns are added.
        target = model.target[periods]
        target[0, model.m :] += opening_stock[model.m :]
        self.rows = np.arange(target.size).reshape(target.shape)
        for value in target.flat:
            self.lp.addRow(value, value, 0, [], [])
        for t, row in np.ndindex(self.rows.shape):
            rows, sign = self.rows[t : t + 2, row], -1 if row < model.m else 1
            self.add(model.holding[periods[t], row], model.cap[periods[t], row], rows, [sign, -sign][: len(rows)])
        for index in self.rows.flat:
            self.add(0, np.inf, [index], [1])
        self.artificials = np.arange(target.size, 2 * target.size)
        self.lp.changeColsCost(target.size, self.artificials, np.ones(target.size))

    def add(self, cost, upper, rows, entries):
        self.costs.append(cost)
        self.lp.addCol(cost if self.phase == 2 else 0, 0, upper, len(rows), rows, entries)

    def offer(self, k, pieces):
        """Give a pattern of sheet type k to every period. Says whether it is new."""
        model = self.model
        column = np.bincount([piece[0] for piece in pieces] + [model.m + k], minlength=len(model.limited))
        if (key := column.tobytes()) in self.columns:
            return False
        self.columns[key] = k, pieces, len(self.costs)
        rows = np.flatnonzero(column * model.limited)
        for t, period in enumerate(self.periods):
            cost = max(0, model.sheet_cost[period, k] - model.credit @ column[: model.m])
            self.add(cost, np.inf, self.rows[t, rows], column[rows])
        return True

    def generate(self):
        """Solve and price until no pattern improves, or phase 1 has reached zero. Returns the objective."""
        model, improved, charged = self.model, True, self.phase == 2
        while improved:
            self.lp.run()
            if self.lp.getModelStatus() != highspy.HighsModelStatus.kOptimal:
                raise RuntimeError(f"HiGHS stopped with {self.lp.getModelStatus()}")
            objective, solution, improved = self.lp.getObjectiveValue(), self.lp.getSolution(), False
            self.values = np.maximum(solution.col_value, 0)
            self.duals = np.reshape(solution.row_dual, self.rows.shape) * model.limited
            if not charged and objective < TOLERANCE:
                break
            for period, duals in zip(self.periods, self.duals, strict=True):
                for k, (value, pieces) in enumerate(model.pricer.best(duals[: model.m] + charged * model.credit)):
                    price = charged * model.sheet_cost[period, k] - duals[model.m + k]
                    if value - price > TOLERANCE * max(1, abs(price)):
                        improved |= self.offer(k, pieces)
        return objective

    def solve(self):
        """The optimum, or None; then the duals of phase 1 are a Farkas ray."""
        for values in np.eye(self.model.m + 1, self.model.m):  # The homogeneous patterns, and the empty one.
            for k, (_, pieces) in enumerate(self.model.pricer.best(values)):
                self.offer(k, pieces)
        if self.generate() > 100 * TOLERANCE:
            return None
        self.phase, zeros = 2, np.zeros(len(self.artificials))
        self.lp.changeColsBounds(len(zeros), self.artificials, zeros, zeros)
        self.lp.changeColsCost(len(self.costs), np.arange(len(self.costs)), self.costs)
        return self.generate()

    def patterns(self):
        for k, pieces, first in self.columns.values():
            uses = np.zeros(self.model.periods)
            uses[self.periods] = self.values[first : first + len(self.periods)]
            if uses.any():
                sheet = self.model.sheets[k]["name"]
                yield {"sheet": sheet, "uses": uses.tolist(), "pieces": pieces_json(self.model.items, pieces)}


def pieces_json(items, pieces):
    return [{"item": items[i]["name"], "x": str(x), "y": str(y), "rotated": rotated} for i, x, y, rotated in pieces]


def by_name(model, matrix):
    """A matrix [period, row] as the items' series and the sheets'."""
    series = matrix.T.tolist()
    items = {item["name"]: series[i] for i, item in enumerate(model.items)}
    return {"items": items, "sheets": {sheet["name"]: series[model.m + k] for k, sheet in enumerate(model.sheets)}}


def solve(instance, policy):
    model, myopic = Model(instance, policy), policy == "period-by-period"
    horizon = list(range(model.periods))
    stock, duals = np.zeros_like(model.target), np.zeros_like(model.target)
    total, patterns = 0, []
    for periods in [[period] for period in horizon] if myopic else [horizon]:
        master = Master(model, periods, opening_stock=stock[periods[0] - 1])  # Still zero before the first period.
        objective = master.solve()
        duals[periods] = master.duals
        if objective is None:
            so_far = {"period": periods[0] + 1, "patterns": patterns} if myopic else {}
            return {"status": "infeasible", "policy": policy, "duals": by_name(model, duals)} | so_far
        stock[periods] = master.values[master.rows]
        total += objective
        patterns += master.patterns()
    plan = {"objective": total, "patterns": patterns, "duals": by_name(model, duals)}
    return {"status": "optimal", "policy": policy} | plan


def price(instance, values):
    values = [number(value) for value in values] if values else [area(item) for item in instance["items"]]
    best = zip(instance["sheets"], Pricer(instance).best(values), strict=True)
    return {
        "sheets": [
            {"sheet": sheet["name"], "value": value, "pieces": pieces_json(instance["items"], pieces)}
            for sheet, (value, pieces) in best
        ]
    }


def answer(request):
    if request["task"] == "price":
        return price(request["instance"], request.get("values"))
    if request["task"] == "solve" and not request.get("integer"):
        return solve(request["instance"], request.get("policy", "multi-period"))
    return {"status": "unsupported"}


if __name__ == "__main__":
    print(json.dumps(answer(json.load(sys.stdin.buffer, parse_float=Fraction))))
