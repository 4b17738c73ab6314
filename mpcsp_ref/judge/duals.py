"""Are an answer's duals optimal, or a ray?

The checker says which conditions fail and by how much. A failure is forgiven if the rounding of the duals in that
condition explains it. This shows only that the duals are nearly right. What they prove is worked out in
`safe_bound.py`, where nothing is forgiven.
"""

from collections.abc import Iterator
from typing import cast

from mpcsp_ref.checker.duals import Fault, balance_faults, multipliers_of, pattern_faults, shape_violations, spans
from mpcsp_ref.judge.oracle import GaveUp, Oracle
from mpcsp_ref.judge.plans import judge_shape
from mpcsp_ref.judge.rounding import of_costs, of_prices
from mpcsp_ref.judge.verdict import Verdict, undecided, unless
from mpcsp_ref.model.instance import Instance
from mpcsp_ref.model.numbers import Exact, magnitude
from mpcsp_ref.model.solution import Duals, Solution


def judge_duals(oracle: Oracle, instance: Instance, answer: Solution, duals: Duals) -> Iterator[Verdict]:
    """Unless the answer is infeasible or an optimal LP, duals claim nothing. They serve as evidence for its bound."""
    yield judge_shape(instance, "duals.items", duals.items, instance.items)
    yield judge_shape(instance, "duals.sheets", duals.sheets, instance.sheets)
    ray = answer.status == "infeasible"
    if not ray and (answer.status != "optimal" or answer.integer):
        return
    claim = f"the duals are {'a Farkas ray' if ray else 'optimal'}, against all patterns"
    if answer.policy == "period-by-period" and answer.patterns is None:
        yield undecided(f"whether {claim}: without a plan, the sheets that each period had are not known")
        return
    yield Verdict(tuple(shape_violations(instance, answer)))
    try:
        faults = _faults(oracle, instance, answer)
        yield unless((fault.violation for fault in _unforgiven(faults, instance, answer, oracle.tolerance)), claim)
    except GaveUp as why:
        yield undecided(f"whether {claim}: {why}")


def _faults(oracle: Oracle, instance: Instance, answer: Solution) -> Iterator[Fault]:
    """If any pattern has a negative reduced cost, then the most valuable one for its sheet and period has."""
    multipliers = multipliers_of(instance, answer)
    yield from balance_faults(instance, answer)
    for t in (period for span in spans(instance, answer) for period in span):
        for sheet, counts in zip(instance.sheets, oracle.best_counts(instance, multipliers.values(t)), strict=True):
            yield from pattern_faults(multipliers, sheet, t, counts)


def _unforgiven(faults: Iterator[Fault], instance: Instance, answer: Solution, tolerance: Exact) -> Iterator[Fault]:
    """Optimal duals are prices. A ray has no unit but its own largest entry."""
    duals, costs = multipliers_of(instance, answer).duals, of_costs(instance, tolerance)
    largest = max(magnitude(dual) for series in (*duals.items.values(), *duals.sheets.values()) for dual in series)
    rounding = of_prices(tolerance, largest if answer.status == "infeasible" else costs.unit, largest)
    for fault in faults:
        slack = sum(coefficient * rounding.slack(dual) for coefficient, dual in fault.terms)
        if fault.violation.kind == "duality-gap":  # The cost is rounded too.
            meanings = costs.meanings(cast(Exact, fault.violation.witness["cost"]))
            slack += meanings.high - meanings.low
        if not slack or fault.miss > slack:
            yield fault
