"""Can a pattern be cut, when only its counts are known?"""

from collections.abc import Mapping

from attrs import evolve

from mpcsp_ref.checker.geometry import layout_violations
from mpcsp_ref.conformance.oracle import GaveUp
from mpcsp_ref.model.errors import InternalError
from mpcsp_ref.model.instance import Instance, Sheet
from mpcsp_ref.model.limits import Limits
from mpcsp_ref.model.solution import Piece
from mpcsp_ref.model.steps import Steps, within
from mpcsp_ref.pricing.enumeration import near_best
from mpcsp_ref.pricing.graph import graph_of
from mpcsp_ref.pricing.search import search
from mpcsp_ref.pricing.trees import pieces

WORK = 50_000_000


def layout_of(
    instance: Instance, sheet: Sheet, counts: Mapping[str, int], limits: Limits
) -> Steps[tuple[Piece, ...] | None]:
    small = evolve(instance, sheets=[sheet], items=[item for item in instance.items if item.name in counts])
    graph, wanted = graph_of(small, limits), tuple(counts[item.name] for item in small.items)
    areas = [item.area for item in small.items]
    [[best]] = yield from search(graph, areas)
    slack = best.value - sum(a * n for a, n in zip(areas, wanted, strict=True))
    if slack < 0:
        return None
    fronts = yield from within(WORK, near_best(graph, areas, slack, wanted))
    if fronts is None:
        raise GaveUp("the search for a layout reached its work limit; give its pieces")
    if wanted not in fronts[0]:
        return None
    placed = pieces(small, graph, fronts[0][wanted], wanted)
    if len(placed) != sum(wanted) or any(layout_violations(small, sheet, placed)):
        raise InternalError("a layout of ours failed its own check")
    return placed
