"""Cheap problems whose patterns are a good start for the real one. They only propose columns, so they lose nothing.

- Two-stage patterns are valid under any rule, and far cheaper to price. Column generation with those alone gives a
  good plan early, even where exact pricing takes long.
- With all demand and supply pooled in one period, the LP is T times smaller and a round takes one search in place of
  T. Patterns that suit the pooled demand tend to suit each period's.

A small instance is solved sooner without either.
"""

from attrs import evolve

from mpcsp_ref.model.instance import Instance, Item, Sheet, at
from mpcsp_ref.model.steps import Stage, Steps
from mpcsp_ref.planning.generation import first_cuts, generate
from mpcsp_ref.planning.master import Cut, Master, empty_master, with_cuts
from mpcsp_ref.pricing.graph import Graph

MANY_ROWS = 30
MANY_STATES = 20_000


def two_stage(graph: Graph) -> Graph | None:
    """The graph of the two-stage patterns, if that is much less to search.

    Their trimming cut is a third round at most, so even three exact stages with the same first cut can cut them.
    """
    if graph.cutting.stages == 2 or graph.states < MANY_STATES:
        return None
    first_cut = graph.cutting.first_cut if graph.cutting.stages else "any"
    return evolve(graph, cutting=evolve(graph.cutting, stages=2, first_cut=first_cut, exact=False))


def worth_pooling(master: Master) -> bool:
    return len(master.periods) > 1 and len(master.program.rows) >= MANY_ROWS


def with_pooled_patterns(master: Master, graph: Graph) -> Steps[Master]:
    """The master, with the basic patterns of the pooled LP offered to every period."""
    yield Stage(0, "pooled draft")
    pooled = empty_master(_pooled(master.instance), "multi-period", range(1))
    pooled = (yield from generate(with_cuts(pooled, first_cuts(pooled, graph)), graph)).master
    first = len(pooled.program.rows) + pooled.first_cut
    columns = [pooled.cuts[j - first].column for j in pooled.basis.basic if j >= first]
    return with_cuts(master, (Cut(column, period) for period in master.periods for column in columns))


def _pooled(instance: Instance) -> Instance:
    items = [Item(it.name, it.length, it.width, [sum(it.demand)], it.rotate) for it in instance.items]
    sheets = [
        Sheet(it.name, it.length, it.width, it.supply and [sum(it.supply)], at(it.cut_cost, 0))
        for it in instance.sheets
    ]
    return evolve(instance, items=items, sheets=sheets)
