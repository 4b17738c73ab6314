"""Why there is no plan: the first period that cannot be met.

A Farkas ray that is zero after some period shows that the periods up to that one already fail. Drop that period's rows
and all later ones, and try again. If what is left is feasible, that period was the first. If not, there is a ray that
ends earlier, so this ends.
"""

from mpcsp_ref.model.instance import Instance
from mpcsp_ref.model.numbers import Exact
from mpcsp_ref.model.steps import Stage, Steps
from mpcsp_ref.planning.generation import generate
from mpcsp_ref.planning.master import Master, with_program
from mpcsp_ref.pricing.graph import Graph
from mpcsp_ref.simplex import Infeasible, Row


def first_shortage(master: Master, graph: Graph, ray: tuple[Exact, ...]) -> Steps[tuple[int, tuple[Exact, ...]]]:
    """The first period that fails, and a ray that is zero after it."""
    while True:
        last_row = max(row for row, y in enumerate(ray) if y)
        period = max(t for t in master.periods if master.item_row(0, t) <= last_row)
        if period == master.periods.start:
            return period, ray
        yield Stage(0, "shortage")
        kept = master.program.rows[: master.item_row(0, period)]
        rows = kept + (Row(),) * (len(master.program.rows) - len(kept))
        end = yield from generate(with_program(master, rows=rows), graph, until_feasible=True)
        if not isinstance(end.outcome, Infeasible):
            return period, ray
        master, ray = end.master, end.outcome.ray


def in_words(instance: Instance, graph: Graph, period: int, myopic: bool) -> str:
    """`myopic`: the earlier periods were cut with no thought for this one."""
    fitting = {shape.item for shape in graph.shapes}
    misfits = [item for i, item in enumerate(instance.items) if i not in fitting and any(item.demand)]
    blamed = [f"item {item.name!r} is ordered, but fits no sheet" for item in misfits]
    if not any(item.demand[period] for item in misfits):
        sheets = "that period-by-period has left by then" if myopic else "supplied by then"
        rule = "" if myopic or not period else ", within the limits on stock"
        blamed.insert(0, f"the sheets {sheets} are too few for the demand{rule}")
    return f"period {period + 1} cannot be met: {'; '.join(blamed)}"
