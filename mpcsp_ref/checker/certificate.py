"""Do these duals prove what they are said to?

They must meet the conditions in `duals.py`, one of which is that no pattern has a negative reduced cost. "No pattern"
means all of them, not only those that the solver met. The recursion settles it.
"""

from collections.abc import Sequence

from mpcsp_ref.checker.duals import Multipliers, balance_faults, multipliers_of, pattern_faults, shape_violations, spans
from mpcsp_ref.checker.recursion import best_values
from mpcsp_ref.checker.sizes import sizes_of
from mpcsp_ref.checker.violation import Violation
from mpcsp_ref.model.fields import FrozenMap
from mpcsp_ref.model.instance import Instance
from mpcsp_ref.model.numbers import Exact, as_integers, quotient
from mpcsp_ref.model.solution import Solution
from mpcsp_ref.model.steps import Steps


def certificate_violations(instance: Instance, solution: Solution) -> Steps[list[Violation]]:
    """All that is wrong with `solution.duals`. Any plan beside them must have passed `plan_violations`.

    They must be a ray if the answer is infeasible, and otherwise dual feasible. For an optimal LP answer they must
    also reach its cost. Under period-by-period each period is its own LP, given the sheets that the plan hands it.
    """
    misshapen = list(shape_violations(instance, solution))
    if misshapen:
        return misshapen
    periods = [period for span in spans(instance, solution) for period in span]
    missed = yield from _missed_pattern(multipliers_of(instance, solution), periods)
    return [fault.violation for fault in balance_faults(instance, solution)] + missed


def _missed_pattern(multipliers: Multipliers, periods: Sequence[int]) -> Steps[list[Violation]]:
    """The first with a negative reduced cost, if there is one. To name each further one would cost a search."""
    instance, sizes = multipliers.instance, sizes_of(multipliers.instance)
    searched: dict[tuple[Exact, ...], list[Exact]] = {}
    for t in periods:
        values = multipliers.values(t)
        worth, scale = as_integers(values)
        if values not in searched:
            searched[values] = yield from best_values(sizes, worth)
        for k, sheet in enumerate(instance.sheets):
            if quotient(searched[values][k], scale) > multipliers.reduced_cost(sheet, t, {}):
                counts = yield from _best_counts(instance, worth, k)
                [fault] = pattern_faults(multipliers, sheet, t, counts)
                return [fault.violation]
    return []


def _best_counts(instance: Instance, worth: Sequence[int], sheet: int) -> Steps[FrozenMap[int]]:
    """What the best pattern holds. Each item's worth gets an extra low digit of its own, which counts its pieces."""
    items = instance.items
    base = int(instance.sheets[sheet].area // min(item.area for item in items)) + 1
    tagged = [value * base ** len(items) + base**i if value > 0 else 0 for i, value in enumerate(worth)]
    best = int((yield from best_values(sizes_of(instance), tagged))[sheet])
    digits = {item.name: best // base**i % base for i, item in enumerate(items)}
    return FrozenMap({name: copies for name, copies in digits.items() if copies})
