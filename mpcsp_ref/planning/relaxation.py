"""The LP of one master, solved so that there is something to show at any moment.

Column generation runs first with two-stage patterns alone. They are valid under any rule and far cheaper to price, so a
good plan exists early even where exact pricing takes long. It then goes on under the instance's own rule, and only
those rounds give bounds.
"""

from collections.abc import Iterator

from attrs import evolve

from mpcsp_ref.model.steps import Step, Steps, translated
from mpcsp_ref.planning.bounds import Standing, lagrangian
from mpcsp_ref.planning.diving import rounded_up
from mpcsp_ref.planning.generation import Priced, Solved, generate
from mpcsp_ref.planning.master import Master
from mpcsp_ref.planning.plans import plan_of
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

    if graph.cutting.stages != 2:
        master = (yield from translated(generate(master, _two_stage(graph)), tell)).master
    root = yield from translated(generate(master, graph), tell)
    return root, evolve(standing(root), bound=root.outcome.objective if isinstance(root.outcome, Optimal) else None)


def _two_stage(graph: Graph) -> Graph:
    """Its trimming cut is a third round at most, so whatever it cuts, three exact stages with that first cut do."""
    first_cut = graph.cutting.first_cut if graph.cutting.stages else "any"
    return evolve(graph, cutting=evolve(graph.cutting, stages=2, first_cut=first_cut, exact=False))
