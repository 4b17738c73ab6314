"""The LP of one master, solved so that there is something to show at any moment.

The drafts come first, and then column generation under the instance's own rule. Each feasible master is a plan. Only
exact pricing under the instance's own rule gives a bound.
"""

from collections.abc import Iterator

from attrs import evolve

from mpcsp_ref.model.steps import Stage, Step, Steps, translated
from mpcsp_ref.planning.bounds import Standing, lagrangian
from mpcsp_ref.planning.drafts import two_stage, with_pooled_patterns
from mpcsp_ref.planning.generation import Priced, Solved, generate
from mpcsp_ref.planning.master import Master
from mpcsp_ref.planning.plans import plan_of
from mpcsp_ref.planning.rounding import rounded_up
from mpcsp_ref.pricing.graph import Graph
from mpcsp_ref.simplex import Optimal


def relax(master: Master, graph: Graph, integer: bool) -> Steps[tuple[Solved, Standing]]:
    """The last round, and what it shows. If `integer`, the plans shown are rounded up to whole sheets."""

    def standing(solved: Solved) -> Standing:
        if not isinstance(solved.outcome, Optimal):
            return Standing(0)
        return Standing(0, (rounded_up if integer else plan_of)(solved.master, solved.outcome.values))

    def tell(step: Step) -> Iterator[Step]:
        yield step
        match step:
            case Solved():
                yield standing(step)
            case Priced(solved=Solved(outcome=Optimal(objective=optimum))) if step.graph is graph:
                yield Standing(0, bound=lagrangian(master.instance, optimum, step.offers))

    draft = two_stage(graph)
    master = yield from with_pooled_patterns(master, draft or graph)
    if draft:
        yield Stage(0, "two-stage draft")
        master = (yield from translated(generate(master, draft), tell)).master
    yield Stage(0, "relaxation")
    root = yield from translated(generate(master, graph), tell)
    return root, evolve(standing(root), bound=root.outcome.objective if isinstance(root.outcome, Optimal) else None)
