"""What any duals prove, exactly, however they were rounded.

The checker accepts duals whose reduced costs are negative within the tolerance. That shows them to be nearly right, but
proves nothing: a small error times a large variable is a large error. Here each negative reduced cost is charged in
full, at the most that its variable can be (Neumaier and Shcherbina). The identity in `checker/certificate.py` then
gives a true bound, with no tolerance in it.

No more sheets are cut than arrive. Of an unlimited type, one for each piece ordered is enough, since leaving a sheet
that holds no ordered piece uncut breaks no rule and costs nothing. These sheets bound the stock of pieces in turn.
"""

from collections.abc import Iterator

from mpcsp_ref.checker.recursion import best_values
from mpcsp_ref.judge.problems import Problem
from mpcsp_ref.model.instance import Instance, Item, Sheet
from mpcsp_ref.model.numbers import Exact, as_integers, quotient
from mpcsp_ref.model.steps import Steps


def safe_bound(problem: Problem, weight: int) -> Steps[Exact]:
    """No plan costs less, with its costs multiplied by `weight`. So at weight 0, a positive bound means no plan."""
    instance = problem.instance
    least: list[Exact] = [0] * len(instance.sheets)
    searched: dict[tuple[Exact, ...], list[int]] = {}
    for t in range(instance.periods):
        values = tuple(weight * instance.costs.waste * item.area + _dual(problem, item, t) for item in instance.items)
        worth, scale = as_integers(values)
        if values not in searched:
            searched[values] = yield from best_values(instance, worth)
        for k, (sheet, best) in enumerate(zip(instance.sheets, searched[values], strict=True)):
            reduced = weight * instance.sheet_cost(sheet, t) - _dual(problem, sheet, t) - quotient(best, scale)
            least[k] = min(least[k], reduced)
    cuts = sum(reduced * _most(instance, sheet) for reduced, sheet in zip(least, instance.sheets, strict=True))
    return quotient(cuts + sum(_stock_terms(problem, weight)), problem.scale)


def _stock_terms(problem: Problem, weight: int) -> Iterator[Exact]:
    """For each balance equation, its right side times its dual, and the worst that its stock can do."""
    instance = problem.instance
    stocked: tuple[Item | Sheet, ...] = (*instance.items, *instance.sheets)
    for of in stocked:
        sign, amounts = (1, of.demand) if isinstance(of, Item) else (-1, of.supply or ())
        for t, amount in enumerate(amounts):
            now, cap = _dual(problem, of, t), instance.stock_cap(of, t, problem.policy)
            reduced = weight * instance.holding_cost(of, t) + sign * (now - _dual(problem, of, t + 1))
            yield now * amount + min(reduced, 0) * (_most(instance, of) if cap is None else cap)


def _dual(problem: Problem, of: Item | Sheet, period: int) -> Exact:
    if problem.duals is None or (isinstance(of, Sheet) and of.supply is None):
        return 0
    series = (problem.duals.items if isinstance(of, Item) else problem.duals.sheets).get(of.name, ())
    return series[period] if period < min(len(series), problem.instance.periods) else 0


def _most(instance: Instance, of: Item | Sheet) -> int:
    if isinstance(of, Item):
        return sum(_most(instance, sheet) * (sheet.area // of.area) for sheet in instance.sheets)
    return sum(of.supply or (sum(item.demand) for item in instance.items))
