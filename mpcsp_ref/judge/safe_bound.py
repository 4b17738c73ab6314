"""What any duals prove, exactly, however they were rounded.

Duals whose reduced costs are a little below zero are nearly right, but prove nothing as they stand: a small error times
a large variable is a large error. Here each negative reduced cost is charged in full, at the most that its variable can
be (Neumaier and Shcherbina). The identity in `checker/duals.py` then gives a true bound, with no tolerance in it.

No more sheets are cut than arrive. Of an unlimited type, one for each piece ordered is enough, since leaving a sheet
that holds no ordered piece uncut breaks no rule and costs nothing. These sheets bound the stock of pieces in turn.
"""

from mpcsp_ref.checker.duals import Multipliers
from mpcsp_ref.judge.oracle import GaveUp, Oracle
from mpcsp_ref.judge.problems import Problem
from mpcsp_ref.model.instance import Instance, Item, Sheet
from mpcsp_ref.model.numbers import Exact, quotient


def safe_bound(oracle: Oracle, problem: Problem, weight: int) -> Exact:
    """No plan costs less, with its costs multiplied by `weight`. So at weight 0, a positive bound means no plan.

    It is 0 if there are no duals, or if a limit cuts the search for patterns short.
    """
    if problem.duals is None:
        return 0
    instance, periods = problem.instance, range(problem.instance.periods)
    multipliers = Multipliers(instance, problem.policy, problem.duals, weight)
    try:
        best = [oracle.best_counts(instance, multipliers.values(t)) for t in periods]
    except GaveUp:
        return 0
    bound = sum(amount * dual for amount, dual in multipliers.right_sides(periods))
    for k, sheet in enumerate(instance.sheets):
        least = min(multipliers.reduced_cost(sheet, t, best[t][k]) for t in periods)
        bound += min(least, 0) * _most(instance, sheet)
    for stock in multipliers.stocks(periods):
        bound += min(stock.reduced_cost, 0) * (_most(instance, stock.owner) if stock.cap is None else stock.cap)
    return quotient(bound, problem.scale)


def _most(instance: Instance, owner: Item | Sheet) -> int:
    """The most pieces or sheets of this kind that an optimal plan needs to cut, or to hold."""
    if isinstance(owner, Item):
        return sum(_most(instance, sheet) * (sheet.area // owner.area) for sheet in instance.sheets)
    return sum(owner.supply or (sum(item.demand) for item in instance.items))
