"""The three policies, from an instance to a solution.

Multi-period and lot-for-lot are one ledger each; they differ only in the caps on stock. Period-by-period is one ledger
for each period, and each is handed the sheets that the one before it left.

So that a stopped run has a plan of that policy, it goes through the periods in passes, with more work for each period
in each pass. A period that is settled is not solved again, unless it is handed other sheets. The last whole pass
stands, even if an earlier one happened to be cheaper. No such plan beats lot-for-lot, which gives the bound.
"""

from collections.abc import Callable, Sequence
from functools import partial
from typing import TYPE_CHECKING, TypeAlias

from attrs import evolve, frozen

from mpcsp_ref.model.errors import LimitExceeded
from mpcsp_ref.model.instance import Instance, Policy
from mpcsp_ref.model.limits import Limits
from mpcsp_ref.model.numbers import Exact
from mpcsp_ref.model.solution import Duals, Solution
from mpcsp_ref.model.steps import Phase, Step, Steps, Stop, stopped_after, translated
from mpcsp_ref.pricing.geometry import Geometry, geometry_of
from mpcsp_ref.pricing.graph import graph_of
from mpcsp_ref.relaxation.anytime import solve_relaxation
from mpcsp_ref.relaxation.ledger import Ledger, ledger_of, window
from mpcsp_ref.relaxation.master import Column, Layout
from mpcsp_ref.relaxation.plans import Batch, accounted, patterns_of, solution_of
from mpcsp_ref.relaxation.shortage import in_words
from mpcsp_ref.relaxation.standing import Afresh, Result, Standing

if TYPE_CHECKING:
    from mpcsp_ref.model.proof import Proof

Solver: TypeAlias = Callable[[Ledger, Sequence[Layout]], Steps[Result]]
"""From a ledger, and some patterns that may serve."""

NO_WHOLE_PLAN = "no plan in whole sheets meets the demand"
# These trade an early plan against work that is done twice. No optimal answer depends on them, but its ties may.
FIRST_PASS = 4_000_000
"""The work that the periods share in the first pass."""
LEAST_FOR_A_PERIOD = 200_000
GROWTH = 5
"""Each pass may take this many times the work of the one before."""


@frozen
class Answer:
    solution: Solution
    proof: "Proof | None" = None


def plan(instance: Instance, policy: Policy, integer: bool, limits: Limits, with_proof: bool) -> Steps[Answer]:
    """Yields a `Standing` whenever it finds a plan or a bound. If it is stopped, it returns the best of those."""
    ledger = ledger_of(instance, "lot-for-lot" if policy == "period-by-period" else policy)
    if not integer:
        graph = graph_of(instance, limits)
        solution = yield from _solved(instance, policy, graph, ledger, partial(solve_relaxation, graph))
        return Answer(solution)

    # Imported only now, which keeps the start of an LP short.
    from mpcsp_ref.integer.proofs import proof_of
    from mpcsp_ref.integer.search import solve_whole

    geometry = _graph_or_geometry(instance, limits)
    proved = None

    def whole_sheets(ledger: Ledger, _: Sequence[Layout]) -> Steps[Result]:
        nonlocal proved
        result, proved = yield from solve_whole(ledger, geometry)
        return result

    solution = yield from _solved(instance, policy, geometry, ledger, whole_sheets, integer=True)
    if with_proof and proved is not None and proved.bound == solution.objective:
        return Answer(solution, proof_of(instance, geometry, ledger, proved.leaves))
    return Answer(solution)


def _graph_or_geometry(instance: Instance, limits: Limits) -> Geometry:
    """The graph, unless it is over the limits. Plans and the bound by area need only the geometry."""
    try:
        return graph_of(instance, limits)
    except LimitExceeded:
        return geometry_of(instance, limits)


def _solved(
    instance: Instance, policy: Policy, geometry: Geometry, ledger: Ledger, solver: Solver, integer: bool = False
) -> Steps[Solution]:
    """Run the solver as the policy says, and put its result in the instance's own names."""
    myopic = policy == "period-by-period"
    before: list[Batch] = []
    if myopic:
        result, before = yield from _period_by_period(ledger, solver)
    else:
        result = yield from solver(ledger, ())
    best = result.best
    duals = _by_name(instance, ledger, result.duals) if result.duals else None
    if best.bound is None:
        short = result.short
        reason = NO_WHOLE_PLAN if short is None else in_words(instance, geometry, short, myopic and short > 0)
        patterns = patterns_of(instance, geometry, before) if myopic else None
        period = None if short is None else short + 1
        return Solution("infeasible", policy, integer, patterns=patterns, duals=duals, period=period, reason=reason)
    if best.plan is None:
        return Solution("unknown", policy, integer, bound=best.bound)
    solution = solution_of(instance, policy, geometry, best.plan)
    return evolve(
        solution, status="optimal" if result.is_final else "feasible", integer=integer, bound=best.bound, duals=duals
    )


def _period_by_period(ledger: Ledger, solver: Solver) -> Steps[tuple[Result, list[Batch]]]:
    """The result, by passes; and if some period has no plan, the batches before it."""
    best, budget = Standing(), max(FIRST_PASS // len(ledger.periods), LEAST_FOR_A_PERIOD)
    earlier: dict[int, tuple[Ledger, Result]] = {}
    try:
        while True:
            results = yield from translated(_one_pass(ledger, solver, budget, earlier), _only_work)
            batches = [
                (Column(column.layout, t), uses)
                for t, result in enumerate(results)
                for column, uses in (result.best.plan.batches if result.best.plan else ())
            ]
            if all(result.is_final for result in results):
                return _joined(ledger, results, batches), batches
            if results[-1].best.plan:
                best = Standing(plan=accounted(ledger, batches), bound=best.bound)
                yield Afresh(plan=best.plan, bound=best.bound)
            yield Phase("lot-for-lot")
            lot_for_lot = stopped_after(budget * len(ledger.periods) // 4, solver(ledger, ()))
            bound = (yield from translated(lot_for_lot, _only_work)).best.bound
            best = best.after(Standing(bound=bound or 0))
            budget *= GROWTH
            yield best
    except Stop:
        return Result(best), []


def _one_pass(
    ledger: Ledger, solver: Solver, budget: int, earlier: dict[int, tuple[Ledger, Result]]
) -> Steps[list[Result]]:
    """Up to the first period that is left without a plan. `earlier` is the memo of the passes so far."""
    results: list[Result] = []
    opening: list[Exact] = [0] * ledger.rows_per_period
    for t in ledger.periods:
        period = window(ledger, range(t, t + 1), opening)
        before, result = earlier.get(t, (None, Result(Standing())))
        if before != period or not result.is_final:
            yield Phase("period", t)
            known = [*result.layouts, *(results[-1].layouts if results else ())]
            result = yield from stopped_after(budget, solver(period, known))
            earlier[t] = period, result
        results.append(result)
        if result.best.plan is None:
            break
        opening = [level + more for level, more in zip(opening, result.best.plan.levels, strict=True)]
    return results


def _joined(ledger: Ledger, results: Sequence[Result], batches: Sequence[Batch]) -> Result:
    """The result of the whole, from final ones for its periods."""
    last = results[-1]
    if last.best.plan is None:
        zeros: list[Exact] = [0] * ledger.rows_per_period
        short = len(results) - 1
        ray = last.duals and [dual for t in ledger.periods for dual in (last.duals if t == short else zeros)]
        return Result(last.best, ray, short=short, is_final=True)
    whole = accounted(ledger, batches)
    duals = [dual for result in results for dual in result.duals or ()]
    return Result(Standing(plan=whole, bound=whole.cost if whole else None), duals or None, is_final=True)


def _only_work(step: Step) -> list[Step]:
    """A plan or a bound for one period is neither for the instance."""
    return [] if isinstance(step, Standing) else [step]


def _by_name(instance: Instance, ledger: Ledger, by_row: Sequence[Exact]) -> Duals:
    return Duals(
        {item.name: [by_row[ledger.item_row(i, t)] for t in ledger.periods] for i, item in enumerate(instance.items)},
        {
            sheet.name: [by_row[ledger.sheet_row(k, t)] for t in ledger.periods]
            for k, sheet in enumerate(instance.sheets)
        },
    )
