"""The LP, with an answer at any moment.

Each round that searches all patterns gives a bound. Each feasible master is a plan, but only a guessed one: it is
solved exactly if and when the search is stopped.
"""

from collections.abc import Iterator, Sequence

from mpcsp_ref.model.numbers import exact
from mpcsp_ref.model.steps import Step, Steps, Stop, translated
from mpcsp_ref.pricing.graph import Graph
from mpcsp_ref.relaxation.bounds import bound_after
from mpcsp_ref.relaxation.generation import Round
from mpcsp_ref.relaxation.ledger import Ledger
from mpcsp_ref.relaxation.master import Layout
from mpcsp_ref.relaxation.plans import Plan, plan_of
from mpcsp_ref.relaxation.relax import relax
from mpcsp_ref.relaxation.rolling import plan_near
from mpcsp_ref.relaxation.shortage import first_shortage
from mpcsp_ref.relaxation.solved import Solved, solve_master
from mpcsp_ref.relaxation.standing import Result, Standing

MOST_EXACT_ROWS = 1500
"""A larger master would keep a stopped search waiting, so its uses are only rounded up. No optimum depends on it."""


def solve_relaxation(graph: Graph, ledger: Ledger, known: Sequence[Layout] = ()) -> Steps[Result]:
    """The optimum with its duals, or a ray; or if it is stopped, the best plan and bound so far."""
    best = Standing()
    latest: Solved | None = None

    def note(step: Step) -> Iterator[Step]:
        nonlocal best, latest
        best = best.after(step)
        # A draft has a ledger of its own, and its masters are no plans of this one.
        if isinstance(step, Solved) and step.master.ledger is ledger and step.cost is not None:
            latest = step
        if isinstance(step, Round) and step.solved.master.ledger is ledger and step.quote.least:
            best = best.after(Standing(bound=bound_after(step, graph)))
            yield best
        yield step

    try:
        solved = (yield from translated(relax(ledger, graph, known), note)).solved
        if solved.cost is None:
            return (yield from first_shortage(solved, graph))
    except Stop:
        if latest is None:
            return Result(best)
        if len(ledger.balances) > MOST_EXACT_ROWS:
            return Result(best.after(Standing(plan=plan_near(ledger, latest.point))), layouts=_used(latest))
        solved = yield from solve_master(latest.master, exactly=True)
        return Result(best.after(Standing(plan=_plan(solved))), layouts=_used(solved))
    optimum = Standing(plan=_plan(solved), bound=solved.cost)
    return Result(optimum, solved.duals(), layouts=_used(solved), is_final=True)


def _plan(solved: Solved) -> Plan | None:
    if solved.cost is None:
        return None
    return plan_of(solved.master.ledger, [(column, exact(uses)) for column, uses in solved.point.uses])


def _used(solved: Solved) -> list[Layout]:
    return [column.layout for column in solved.master.basic_columns]
