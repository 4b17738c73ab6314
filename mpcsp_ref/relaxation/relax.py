"""The LP of one ledger, from start to end: drafts, column generation in floats, and then the same exactly.

A draft is a smaller problem whose patterns are a good start for the real one. It only proposes, so it loses nothing.

- Coarse. With all demand pooled in one period, the LP is T times smaller, and a round takes one search in place of T.
  Two items due (6, 0) and (0, 4) become 6 and 4, due at once. A pattern that mixes them well is then offered to both
  periods. Over a long horizon a few periods are chosen in place of one, for a closer bound.
- Rolling, over a long horizon.
"""

from collections.abc import Sequence

from mpcsp_ref.model.steps import Phase, Steps
from mpcsp_ref.pricing.geometry import Geometry
from mpcsp_ref.pricing.graph import Graph
from mpcsp_ref.pricing.trees import homogeneous
from mpcsp_ref.relaxation.bounds import bound_after
from mpcsp_ref.relaxation.coarse import coarse
from mpcsp_ref.relaxation.generation import Round, generate
from mpcsp_ref.relaxation.ledger import Ledger
from mpcsp_ref.relaxation.master import Layout, Master, layout_of, offering
from mpcsp_ref.relaxation.prices import Pricer
from mpcsp_ref.relaxation.rolling import plan_near, rolled
from mpcsp_ref.relaxation.searching import Searcher, quicker_graphs
from mpcsp_ref.relaxation.solved import starting_at
from mpcsp_ref.relaxation.standing import Standing

# These say when a draft saves more than it costs. No answer depends on them.
FEW_ROWS = 16
"""So small a master is solved exactly from the start."""
MANY_ROWS = 30
"""From here on, the coarse draft is made."""
MANY_PERIODS = 8
"""From here on, the rolling draft is made too, and whole sheets are planned the same way."""
COARSE_PERIODS = 5
"""Those that are chosen of a long horizon."""
SHORT_SIGHT, LONG_SIGHT = (0,), (0, 1, 6)
"""The periods that a rolling window sees, counted from the end of those that it keeps."""
LONG_SIGHT_PAYS = range(24, 120)
"""The horizons that get the long sight. Over fewer periods the full LP soon mends a rough start; over more, a first
plan would come too late. A horizon that reaches this range is also long enough for `COARSE_PERIODS`."""


def relax(ledger: Ledger, graph: Graph, known: Sequence[Layout] = ()) -> Steps[Round]:
    """The last round, which is exact and has found that no pattern pays. `known` patterns may speed it up."""
    quicker = quicker_graphs(graph)
    pricer = Searcher(quicker, graph)
    quick_pricer = Searcher(quicker[:1], None, pricer.pool) if quicker else pricer
    layouts = [*homogeneous_layouts(graph, len(ledger.items)), *known]
    pricer.remember(layouts)

    master = None
    if len(ledger.periods) > 1 and len(ledger.balances) >= MANY_ROWS:
        layouts += yield from _coarse_draft(ledger, graph, layouts, quick_pricer)
        if len(ledger.periods) >= MANY_PERIODS:
            master = yield from _rolling_draft(ledger, layouts, quick_pricer)
    yield Phase("relaxation")
    master = master or offering(Master(ledger), layouts)
    last = yield from generate(master, pricer, exactly=len(ledger.balances) <= FEW_ROWS)
    if not last.solved.exact:
        last = yield from generate(last.solved.master, pricer, exactly=True)
    return last


def homogeneous_layouts(geometry: Geometry, items: int) -> list[Layout]:
    """The paper's start: each sheet filled with copies of one shape."""
    return [
        layout_of(k, homogeneous(shape, sheet, geometry.first_axes[-1]), items)
        for k, sheet in enumerate(geometry.sheets)
        for shape in geometry.shapes
        if shape.fits(sheet)
    ]


def _coarse_draft(ledger: Ledger, graph: Graph, layouts: Sequence[Layout], pricer: Pricer) -> Steps[list[Layout]]:
    """The patterns that it uses."""
    yield Phase("coarse draft")
    last_period, gaps = ledger.periods[-1], COARSE_PERIODS - 1
    chosen = [last_period * j // gaps for j in range(gaps)] if len(ledger.periods) >= LONG_SIGHT_PAYS.start else []
    last = yield from generate(offering(Master(coarse(ledger, [*chosen, last_period])), layouts), pricer)
    yield Standing(bound=bound_after(last, graph))
    return [column.layout for column in last.solved.master.basic_columns]


def _rolling_draft(ledger: Ledger, layouts: Sequence[Layout], pricer: Pricer) -> Steps[Master | None]:
    """A master that starts from its plan, if it finds one."""
    yield Phase("rolling draft")
    ahead = LONG_SIGHT if len(ledger.periods) in LONG_SIGHT_PAYS else SHORT_SIGHT
    point = yield from rolled(ledger, layouts, pricer, ahead)
    if point is None:
        return None
    yield Standing(plan=plan_near(ledger, point))
    return (yield from starting_at(ledger, point))
