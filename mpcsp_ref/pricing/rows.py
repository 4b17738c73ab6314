"""A row of the AND/OR graph: all rectangles of one breadth, cut into parts that lie side by side.

Choosing those parts is an unbounded knapsack. Invariant: `values[length]` is the most that the parts offered so far
yield within that length. Offering one more is a single pass from short to long, in which each length takes the better
of what it has, OR the new part AND the best for the rest. The rest may hold the new part already, so copies come free.
"""

from collections.abc import Iterable, Sequence
from typing import TypeAlias

from attrs import frozen

from mpcsp_ref.pricing.graph import Graph
from mpcsp_ref.pricing.trees import Tree

Part: TypeAlias = tuple[int, int, Tree]
"""A possible first part: its length, its value and its tree."""


@frozen
class Row:
    values: Sequence[int]
    trees: Sequence[Tree]
    """For each length, a pattern that attains its value."""
    work: int


def empty(graph: Graph, axis: int) -> Row:
    return Row([0] * len(graph.points[axis]), [None] * len(graph.points[axis]), work=0)


def extended(graph: Graph, row: Row, axis: int, parts: Iterable[Part]) -> Row:
    values, trees, work = list(row.values), list(row.trees), len(row.values)
    for size, value, tree in parts:
        if value > values[size]:
            for length, rest in enumerate(graph.rests(axis, size), size):
                if (both := value + values[rest]) > values[length]:
                    values[length] = both
                    trees[length] = (axis, tree, trees[rest])
            work += len(values) - size
    return Row(values, trees, work)


def better_of(one: Row, other: Row) -> Row:
    winners = [other if theirs > ours else one for ours, theirs in zip(one.values, other.values, strict=True)]
    return Row(
        [row.values[length] for length, row in enumerate(winners)],
        [row.trees[length] for length, row in enumerate(winners)],
        other.work,
    )
