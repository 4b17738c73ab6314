"""The LP of one master, solved so that there is something to show at any moment.

The drafts come first, and then column generation under the instance's own rule. Each feasible master is a plan. Only
exact pricing under the instance's own rule gives a bound.

If whole sheets are wanted, each plan is rounded up. That is quick but wasteful, so a long run also stops for a dive
each time that its work has doubled.
"""

from collections.abc import Iterator

from attrs import evolve

from mpcsp_ref.model.steps import Stage, Step, Steps, translated, within
from mpcsp_ref.planning.bounds import Standing, lagrangian
from mpcsp_ref.planning.diving import first_plan
from mpcsp_ref.planning.drafts import two_stage, with_pooled_patterns, worth_pooling
from mpcsp_ref.planning.generation import Priced, Solved, generate, solve_master
from mpcsp_ref.planning.master import Master
from mpcsp_ref.planning.plans import plan_of
from mpcsp_ref.planning.rounding import rounded_up
from mpcsp_ref.pricing.graph import Graph
from mpcsp_ref.simplex import Optimal

LONG = 20_000_000
"""The work after which a run counts as long: a second or two."""


def relax(master: Master, graph: Graph, integer: bool) -> Steps[tuple[Solved, Standing]]:
    """The last round, and what it shows."""
    work, next_dive = 0, LONG

    def tell(step: Step) -> Iterator[Step]:
        nonlocal work, next_dive
        work += step.work
        yield step
        match step:
            case Solved():
                yield _standing(step, integer)
            case Priced(solved=Solved(master=current, outcome=Optimal(objective=optimum))):
                if step.graph is graph:
                    yield Standing(0, bound=lagrangian(master.instance, optimum, step.offers))
                if integer and step.offers and work > next_dive:
                    next_dive = 2 * work
                    yield from within(work, first_plan(current, draft or graph))

    draft = two_stage(graph)
    if worth_pooling(master):
        yield _standing((yield from solve_master(master)), integer)  # The pooled draft itself shows no plan.
        master = yield from with_pooled_patterns(master, draft or graph)
    if draft:
        yield Stage(0, "two-stage draft")
        master = (yield from translated(generate(master, draft), tell)).master
        if integer and work > LONG:
            yield from first_plan(master, draft)
    yield Stage(0, "relaxation")
    root = yield from translated(generate(master, graph), tell)
    optimum = root.outcome.objective if isinstance(root.outcome, Optimal) else None
    return root, evolve(_standing(root, integer), bound=optimum)


def _standing(solved: Solved, integer: bool) -> Standing:
    if not isinstance(solved.outcome, Optimal):
        return Standing(0)
    return Standing(0, (rounded_up if integer else plan_of)(solved.master, solved.outcome.values))
