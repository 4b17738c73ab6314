"""The three policies, from an instance to a solution.

Multi-period and lot-for-lot are one master each; they differ only in the caps on stock. Period-by-period is one master
for each period, and each is handed the sheets that the one before it left.
"""

from collections.abc import Iterable, Sequence

from attrs import evolve

from mpcsp_ref.model.instance import Instance, Policy
from mpcsp_ref.model.numbers import Exact
from mpcsp_ref.model.solution import Duals, Solution
from mpcsp_ref.model.steps import Step, Steps, translated
from mpcsp_ref.planning.bounds import Standing
from mpcsp_ref.planning.diving import first_plan
from mpcsp_ref.planning.generation import Solved, first_cuts
from mpcsp_ref.planning.integer import EFFORTS, whole_sheets
from mpcsp_ref.planning.master import Master, empty_master, with_cuts
from mpcsp_ref.planning.plans import Plan, patterns_of, solution_of, thinned
from mpcsp_ref.planning.relaxation import relax
from mpcsp_ref.planning.shortage import first_shortage, in_words
from mpcsp_ref.pricing.graph import Graph
from mpcsp_ref.simplex import Infeasible, Optimal

OUT_OF_WORK = "the search for whole sheets reached its work limit; give a time limit to search for longer"
NO_WHOLE_PLAN = "fractions of sheets could meet the demand, but no plan in whole sheets does"


def plan(instance: Instance, policy: Policy, graph: Graph, integer: bool, efforts: Iterable[int]) -> Steps[Solution]:
    """Yields a `Standing` whenever it finds a plan or a bound. `efforts` limit the search for whole sheets."""
    master = empty_master(instance, "lot-for-lot" if policy == "period-by-period" else policy, range(instance.periods))
    root, best = yield from relax(with_cuts(master, first_cuts(master, graph)), graph, integer)
    if policy == "period-by-period":
        if integer and best.bound is not None:  # Should time run out, a lot-for-lot plan obeys the same rules.
            yield from first_plan(root.master, graph)
        return (yield from _period_by_period(root.master, graph, integer, best.bound))
    if isinstance(root.outcome, Infeasible):
        period, ray = yield from first_shortage(root.master, graph, root.outcome.ray)
        reason = in_words(instance, graph, period, myopic=False)
        return Solution("infeasible", policy, integer, duals=_duals(instance, ray), period=period + 1, reason=reason)
    if not integer:
        return evolve(answer(instance, policy, graph, integer, best), duals=_duals(instance, root.outcome.duals))
    best = yield from whole_sheets(root, root.outcome.objective, graph, best, efforts)
    return answer(instance, policy, graph, integer, best)


def answer(instance: Instance, policy: Policy, graph: Graph, integer: bool, best: Standing) -> Solution:
    """All that a standing allows us to say."""
    if best.bound is None:
        return Solution("infeasible", policy, integer, reason=NO_WHOLE_PLAN)
    if best.plan is None:
        return Solution("unknown", policy, integer, bound=best.bound, reason=OUT_OF_WORK)
    solution = evolve(solution_of(instance, policy, graph, best.plan), integer=integer, bound=best.bound)
    return evolve(solution, status="optimal") if best.settled else evolve(solution, reason=OUT_OF_WORK)


def _period_by_period(whole: Master, graph: Graph, integer: bool, bound: Exact | None) -> Steps[Solution]:
    """`whole` is the solved lot-for-lot master. It lends its patterns, and its `bound` if a period stays unproved."""
    instance, so_far, proved = whole.instance, Plan((), (), 0), True
    policy: Policy = "period-by-period"
    duals: list[Exact] = []
    for t in whole.periods:
        master = empty_master(instance, policy, range(t, t + 1), _sheets_left(instance, so_far, t))
        master = with_cuts(master, (cut for cut in whole.cuts if cut.period == t))
        root, best = yield from translated(relax(master, graph, integer), _of_one_period)
        if isinstance(root.outcome, Optimal):
            duals += root.outcome.duals
            if integer:
                search = whole_sheets(root, root.outcome.objective, graph, best, EFFORTS)
                best = yield from translated(search, _of_one_period)
        proved &= best.settled
        if best.plan is None and not proved:
            return Solution("unknown", policy, integer, bound=bound or 0, reason=f"period {t + 1}: {OUT_OF_WORK}")
        if best.plan is None:
            return _ran_out(root, graph, integer, so_far)
        so_far += best.plan
    solution = answer(instance, policy, graph, integer, Standing(0, so_far, so_far.cost if proved else bound))
    return solution if integer else evolve(solution, duals=_duals(instance, duals))


def _of_one_period(step: Step) -> list[Step]:
    """A plan or a bound for one period is neither for the instance."""
    return [] if isinstance(step, Standing) else [step]


def _sheets_left(instance: Instance, before: Plan, period: int) -> list[Exact]:
    left: list[Exact] = [sum((sheet.supply or ())[:period]) for sheet in instance.sheets]
    for cut, uses in before.batches:
        left[cut.column.sheet] -= uses
    return left


def _ran_out(root: Solved, graph: Graph, integer: bool, before: Plan) -> Solution:
    """The plan for the periods before this one, and this one's ray if even its LP is infeasible."""
    instance, t = root.master.instance, root.master.periods.start
    patterns, reason = patterns_of(instance, graph, thinned(before)), in_words(instance, graph, t, myopic=t > 0)
    solution = Solution("infeasible", "period-by-period", integer, patterns=patterns, period=t + 1, reason=reason)
    if isinstance(root.outcome, Optimal):
        return solution
    ray = [y if period == t else 0 for period in range(instance.periods) for y in root.outcome.ray]
    return evolve(solution, duals=_duals(instance, ray))


def _duals(instance: Instance, by_row: Sequence[Exact]) -> Duals:
    items, rows = len(instance.items), len(instance.items) + len(instance.sheets)
    return Duals(
        {item.name: by_row[i::rows] for i, item in enumerate(instance.items)},
        {sheet.name: by_row[items + k :: rows] for k, sheet in enumerate(instance.sheets)},
    )
