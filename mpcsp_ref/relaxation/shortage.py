"""Why there is no plan: the first period that cannot be met.

A Farkas ray that is zero after some period shows that the periods up to that one already fail. Drop that period and
all later ones, and try again. If what is left is feasible, that period was the first. If not, there is a ray that ends
earlier, so this ends.
"""

from mpcsp_ref.model.instance import Instance
from mpcsp_ref.model.steps import Phase, Steps
from mpcsp_ref.pricing.geometry import Geometry
from mpcsp_ref.pricing.graph import Graph
from mpcsp_ref.relaxation.generation import Round, generate
from mpcsp_ref.relaxation.ledger import window
from mpcsp_ref.relaxation.master import Master, with_columns
from mpcsp_ref.relaxation.searching import Searcher, quicker_graphs
from mpcsp_ref.relaxation.solved import Solved
from mpcsp_ref.relaxation.standing import Result, Standing


def first_shortage(solved: Solved, graph: Graph) -> Steps[Result]:
    """From a ray that holds for all patterns, the first period that fails and a ray that is zero after it."""
    ledger, pricer = solved.master.ledger, Searcher(quicker_graphs(graph), graph)
    while True:
        ray = solved.duals()
        period = ledger.period_of(max(row for row, entry in enumerate(ray) if entry))
        if period:
            yield Phase("shortage")
            columns = (column for column in solved.master.columns if column.period < period)
            earlier = with_columns(Master(window(ledger, range(period), ())), columns)
            solved = (yield from generate(earlier, pricer, exactly=True, enough=_is_feasible)).solved
        if not period or solved.cost is not None:
            ray += [0] * (len(ledger.balances) - len(ray))
            return Result(Standing(bound=None), duals=ray, short=period, is_final=True)


def _is_feasible(last: Round) -> bool:
    return last.solved.cost is not None


def in_words(instance: Instance, geometry: Geometry, period: int, myopic: bool) -> str:
    """Why that period cannot be met. `myopic`: the earlier periods were cut with no thought for it."""
    fitting = {shape.item for shape in geometry.shapes}
    misfits = [item for i, item in enumerate(instance.items) if i not in fitting and any(item.demand)]
    blamed = [f"item {item.name!r} is ordered, but fits no sheet" for item in misfits]
    if not any(item.demand[period] for item in misfits):
        sheets = "that period-by-period has left by then" if myopic else "supplied by then"
        rule = "" if myopic or not period else ", within the limits on stock"
        blamed.insert(0, f"the sheets {sheets} are too few for the demand{rule}")
    return f"period {period + 1} cannot be met: {'; '.join(blamed)}"
