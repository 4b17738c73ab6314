"""Column generation (Gilmore and Gomory): solve the LP over all patterns, while writing down only a few.

Solve the master. Its duals put a price on each piece and each sheet. A pattern would lower the cost if its reduced cost

    c - sum pi a - mu   =   (cost of the empty sheet - mu)  -  sum over its pieces of (waste rate * area + pi)

is below zero. Only the last sum depends on the pattern, so the one to try is the most valuable at those values. If it
pays, add it and solve again. If none pays, the duals hold for every pattern, and the master's optimum is the model's.

The master may be infeasible at first. The simplex then gives a ray: prices at which the demand is worth more than all
that its columns can make (Farkas). The same search, with every cost taken as zero, finds a pattern that breaks the ray.
If there is none, the model itself is infeasible.

Why it ends. No column of the master pays, so each one that is added is new, and there are finitely many.
"""

from collections.abc import Iterator, Mapping, Sequence

from mpcsp_ref.model.errors import InternalError
from mpcsp_ref.model.instance import Instance, Policy
from mpcsp_ref.model.numbers import Exact, as_integers
from mpcsp_ref.simplex import Infeasible, Optimal, Unbounded, solve_lp
from mpcsp_ref.textbook.master import Column, RowName, homogeneous_columns, pattern_column, program, rows, stock_columns
from mpcsp_ref.textbook.patterns import best_patterns, pieces_of


def generate(instance: Instance, policy: Policy) -> tuple[Sequence[Column], Optimal | Infeasible]:
    """The last master's columns, and its outcome, which holds for all patterns."""
    named_rows = rows(instance)
    columns = stock_columns(instance, policy) + homogeneous_columns(instance)
    basis = None
    while True:
        outcome = solve_lp(program(named_rows, columns), basis)
        match outcome:
            case Optimal(duals=prices):
                cost_weight = 1
            case Infeasible(ray=prices):
                cost_weight = 0
            case Unbounded():
                raise InternalError("the master is unbounded, though no cost is negative")
        paying = list(paying_columns(instance, dict(zip(named_rows, prices, strict=True)), cost_weight))
        if not paying:
            return columns, outcome
        columns, basis = columns + paying, outcome.basis


def paying_columns(instance: Instance, prices: Mapping[RowName, Exact], cost_weight: int) -> Iterator[Column]:
    """For each period and sheet type, the best pattern, if its reduced cost is below zero.

    `cost_weight` is 1 if the prices are duals, and 0 if they are a ray, where costs do not count.
    """
    waste_rate = cost_weight * instance.costs.waste
    for t in range(instance.periods):
        values = [waste_rate * item.area + prices["demand", item.name, t] for item in instance.items]
        whole_values, _ = as_integers(values)  # The same ranking, with no fractions to add.
        for sheet, best in zip(instance.sheets, best_patterns(instance, whole_values), strict=True):
            column = pattern_column(instance, sheet, pieces_of(best), t)
            earnings = sum(prices[row] * entry for row, entry in column.entries.items())
            if cost_weight * column.cost - earnings < 0:
                yield column
