"""Every pattern that could matter: the recursion of `search.py`, with sets of patterns in place of best values.

A node holds a front: the count vectors that it can yield, less those that are of no use.

- Pieces beyond `most` are not counted, as they would be left out.
- A vector with no more of any item than another is dropped: leaving pieces out of the other gives it.
- A vector worth over `slack` less than the node's best is dropped. Putting that best in its place would gain any
  pattern over `slack`, so such a pattern is not within `slack` of the most valuable one.

Values must not be negative. It ends as the search does: fronts only gain, and patterns are finitely many.
"""

from collections.abc import Iterable, Sequence
from itertools import count
from operator import add, le, mul
from typing import TypeAlias

from attrs import frozen

from mpcsp_ref.model.numbers import Exact, as_integers
from mpcsp_ref.model.steps import Step, Steps
from mpcsp_ref.pricing.graph import Graph, Shape
from mpcsp_ref.pricing.trees import Tree

Counts: TypeAlias = tuple[int, ...]
Front: TypeAlias = dict[Counts, Tree]
"""Never changed once it is made."""
Row: TypeAlias = list[Front]


@frozen
class Sieve:
    most: Sequence[int]
    worth: Sequence[int]
    slack: int | None

    def merged(self, front: Front, more: Front) -> Front:
        """The front of both, or the very same one if `more` adds nothing."""
        new = [counts for counts in more if counts not in front]
        if new and self.slack is not None:
            value = {counts: sum(map(mul, self.worth, counts)) for counts in (*front, *new)}
            least = max(value.values()) - self.slack
            new = [counts for counts in new if value[counts] >= least]
        kept: list[Counts] = []
        for counts in sorted(new, key=sum, reverse=True):
            if not _covered(counts, front) and not _covered(counts, kept):
                kept.append(counts)
        if not kept:
            return front
        old = (counts for counts in front if self.slack is None or value[counts] >= least)
        return {it: front[it] for it in old if not _covered(it, kept)} | {it: more[it] for it in kept}


def _covered(counts: Counts, others: Iterable[Counts]) -> bool:
    return any(all(map(le, counts, other)) for other in others)


def near_best(graph: Graph, values: Sequence[Exact], slack: Exact | None, most: Sequence[int]) -> Steps[list[Front]]:
    """For each sheet, patterns that cover every one within `most` that is worth at most `slack` less than the best."""
    (*worth, whole_slack), _ = as_integers([*values, slack or 0])
    sieve = Sieve(most, worth, None if slack is None else whole_slack)
    found: list[Front] = [{} for _ in graph.sheets]
    for first_axis in graph.first_axes:
        fronts = yield from _staged(graph, sieve, first_axis)
        found = list(map(sieve.merged, found, fronts))
    return found


def _staged(graph: Graph, sieve: Sieve, first_axis: int) -> Steps[list[Front]]:
    stages = graph.cutting.stages
    strips: list[Row] = []
    for rounds in count(1):
        axis = (first_axis + (stages or 0) + rounds) % 2
        pieces = graph.by_breadth(axis, (shape for shape in graph.shapes if sieve.most[shape.item]))
        rows: list[Row] = [[{(0,) * len(sieve.most): None}] * len(graph.points[axis])]
        for breadth in range(1, len(graph.points[1 - axis])):
            row = rows[-1]
            if rounds > 1:
                row = yield from _extended(graph, sieve, row, axis, enumerate(strip[breadth] for strip in strips))
            for alike in pieces.get(breadth, ()) if rounds == 1 else ():
                parts = [(graph.holding(axis, shape.size[axis]), _alone(shape, sieve)) for shape in alike]
                strip = yield from _extended(graph, sieve, rows[0] if graph.exact else row, axis, parts)
                row = list(map(sieve.merged, row, strip)) if graph.exact else strip
            rows.append(row)
        if rounds == stages or (rounds > 2 and _same(rows, strips)):
            return [rows[graph.within(1 - axis, s[1 - axis])][graph.within(axis, s[axis])] for s in graph.sheets]
        strips = rows
    raise AssertionError("count() has no end")


def _alone(shape: Shape, sieve: Sieve) -> Front:
    return {tuple(int(item == shape.item) for item in range(len(sieve.most))): shape}


def _extended(graph: Graph, sieve: Sieve, row: Row, axis: int, parts: Iterable[tuple[int, Front]]) -> Steps[Row]:
    row = list(row)
    for size, front in parts:
        gains = {it: tree for it, tree in sieve.merged(row[size], front).items() if it not in row[size]}
        yield Step(20 + len(front) * len(sieve.most))
        for length, rest in enumerate(graph.rests(axis, size), size) if gains else ():
            for first, tree in gains.items():
                both: Front = {
                    tuple(map(min, map(add, first, counts), sieve.most)): (axis, tree, other)
                    for counts, other in row[rest].items()
                }
                row[length] = sieve.merged(row[length], both)
                yield Step((len(both) + 2) * (4 * len(sieve.most) + 5 * len(row[length]) + 20))
    return row


def _same(rows: list[Row], crosswise: list[Row]) -> bool:
    return all(front.keys() == crosswise[s][b].keys() for b, row in enumerate(rows) for s, front in enumerate(row))
