"""The most valuable guillotine pattern: Morabito's AND/OR graph, searched by a memoized recursion.

A node is a rectangle. It may be cut here OR there; a cut leaves a first part AND the rest, and is worth their sum.
Let best(k, axis, length, breadth) be the most that a rectangle yields in k rounds of cuts, the first of which divides
`length`, its side along `axis`. The first part has k - 1 rounds left, and they start along the other axis:

    best(k, axis, length, breadth) = max over s <= length of
        best(k - 1, other axis, breadth, s)  +  best(k, axis, length - s, breadth)

With no round left, a rectangle holds its best single piece. Nodes that differ only in `length` lean on each other, so
the memo holds them together, as a row. Sizes are indices into the graph's points, and values are whole.

Three reductions, none of which loses an optimum:

- An item worth nothing is dropped, since any piece may be left out.
- A first part is skipped unless it beats what the row already holds at its size. Whatever the row holds there is
  itself a run of parts, and can stand in for it in any pattern.
- A row starts from the next narrower one, whose patterns all fit it too. With the rule above, only the few parts
  that need the extra breadth are ever tried.

Why it ends. Each call is on fewer rounds or a narrower row. With unlimited stages, rounds are added until one improves
no node: the table then gains from a cut in neither direction, so it is the optimum. Values only rise, and there are
finitely many patterns. It also ends once no sheet could hold more value even at the best value per area (Herz's bound).
"""

from collections.abc import Callable, Iterator, Sequence
from itertools import count
from typing import TypeAlias

from attrs import field, frozen

from mpcsp_ref.model.numbers import Exact, as_integers, quotient
from mpcsp_ref.model.steps import Step, Steps
from mpcsp_ref.pricing.graph import Graph, Shape, Size, X, Y
from mpcsp_ref.pricing.rows import Part, Row, better_of, empty, extended
from mpcsp_ref.pricing.trees import Tree

Best: TypeAlias = Callable[[int, int, int], Row]
"""The recursion: from rounds, axis and breadth to a row."""


@frozen
class Found:
    value: Exact
    tree: Tree


def search(graph: Graph, values: Sequence[Exact], keep: int = 1) -> Steps[list[list[Found]]]:
    """For each sheet, its best pattern at these item values and then runners-up: from 1 to `keep` in all."""
    worth, scale = as_integers(values)
    shapes = [shape for shape in graph.shapes if worth[shape.item] > 0]
    best = Recursion(graph, [graph.by_breadth(axis, shapes) for axis in (X, Y)], worth).best
    ceilings = [_ceiling(sheet, shapes, worth) for sheet in graph.sheets]

    patterns: list[list[tuple[int, Tree]]] = [[(0, None)] for _ in graph.sheets]
    for first_axis in graph.first_axes:
        for axis, strips in (yield from _below_the_root(graph, best, first_axis, ceilings)):
            for sheet, found in zip(graph.sheets, patterns, strict=True):
                found += _first_cuts(graph, sheet, axis, strips)
                yield Step(len(strips) * 20)
    ranked = (sorted(found, key=lambda pattern: -pattern[0])[:keep] for found in patterns)
    return [[Found(quotient(value, scale), tree) for value, tree in found] for found in ranked]


@frozen
class Recursion:
    """The recursion above. Its memos last for one search."""

    graph: Graph
    pieces: Sequence[dict[int, list[list[Shape]]]]
    """For each axis, by the breadth at which they first fit."""
    worth: Sequence[int]
    rows: dict[tuple[int, int, int], Row] = field(factory=dict)
    tables: dict[tuple[int, int], list[Row]] = field(factory=dict)

    def best(self, rounds: int, axis: int, breadth: int) -> Row:
        if (key := (rounds, axis, breadth)) not in self.rows:
            self.rows[key] = self._row(rounds, axis, breadth) if breadth else empty(self.graph, axis)
        return self.rows[key]

    def table(self, rounds: int, axis: int) -> list[Row]:
        """The rows of every breadth."""
        if (key := (rounds, axis)) not in self.tables:
            self.tables[key] = [self.best(rounds, axis, breadth) for breadth in range(len(self.graph.points[1 - axis]))]
        return self.tables[key]

    def _row(self, rounds: int, axis: int, breadth: int) -> Row:
        graph, row = self.graph, self.best(rounds, axis, breadth - 1)
        if rounds > 1:
            return extended(graph, row, axis, _gains(row, self.table(rounds - 1, 1 - axis), breadth))
        for alike in self.pieces[axis].get(breadth, ()):
            parts = [(graph.holding(axis, shape.size[axis]), self.worth[shape.item], shape) for shape in alike]
            if graph.exact:  # With no trimming cut, pieces of different breadths cannot share a strip.
                row = better_of(row, extended(graph, empty(graph, axis), axis, parts))
            else:
                row = extended(graph, row, axis, parts)
        return row


def _gains(row: Row, strips: Sequence[Row], breadth: int) -> list[Part]:
    """The first parts of this breadth that beat `row`. A part of length s is a node of the crosswise row strips[s]."""
    held = row.values
    return [(s, it.values[breadth], it.trees[breadth]) for s, it in enumerate(strips) if it.values[breadth] > held[s]]


def _below_the_root(
    graph: Graph, best: Best, first_axis: int, ceilings: Sequence[int]
) -> Steps[list[tuple[int, list[Row]]]]:
    """Every round but the first, as (an axis for the first round, the rows that its parts come from).

    Asking for the nodes from small to large keeps the recursion shallow: it finds all that it needs in the memo.
    """
    stages = graph.cutting.stages
    before: list[Row] = []
    for rounds in count(1):
        axis = (first_axis + (stages or 0) + rounds) % 2
        rows: list[Row] = []
        for breadth in range(len(graph.points[1 - axis])):
            rows.append(row := best(rounds, axis, breadth))
            if breadth and row is not rows[-2]:
                yield Step(row.work)
        held = [rows[graph.within(1 - axis, s[1 - axis])].values[graph.within(axis, s[axis])] for s in graph.sheets]
        if rounds + 1 == stages or held == ceilings:
            return [(1 - axis, rows)]
        if rounds > 2 and _total(rows) == _total(before):
            return [(1 - axis, rows), (axis, before)]
        before = rows
    raise AssertionError("count() has no end")


def _first_cuts(graph: Graph, sheet: Size, axis: int, strips: Sequence[Row]) -> Iterator[tuple[int, Tree]]:
    """The root's OR arcs: for each first part that fits, the best pattern that starts with it."""
    length, breadth = graph.within(axis, sheet[axis]), graph.within(1 - axis, sheet[1 - axis])
    nothing = empty(graph, axis)
    parts = _gains(nothing, strips[: length + 1], breadth)
    root, smaller = extended(graph, nothing, axis, parts), 0
    for size, value, tree in parts:
        if value > smaller:
            rest = graph.within(axis, graph.points[axis][length] - graph.points[axis][size])
            yield value + root.values[rest], (axis, tree, root.trees[rest])
            smaller = value


def _ceiling(sheet: Size, shapes: Sequence[Shape], worth: Sequence[int]) -> int:
    """What the sheet would yield if all of it were covered at the best value per area."""
    area = sheet[X] * sheet[Y]
    return max((area * worth[s.item] // (s.size[X] * s.size[Y]) for s in shapes if s.fits(sheet)), default=0)


def _total(rows: Sequence[Row]) -> int:
    return sum(sum(row.values) for row in rows)
