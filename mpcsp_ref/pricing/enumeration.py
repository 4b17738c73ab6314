"""Every pattern that could matter: the recursion of `search.py`, with sets of patterns in place of best values.

A node holds a front: the count vectors that it can yield, less those that are of no use.

- Pieces beyond `most` are not counted, as they would be left out.
- A vector with no more of any item than another is dropped: leaving pieces out of the other gives it.
- A vector worth over `slack` less than the node's best is dropped. Putting that best in its place would gain any
  pattern over `slack`, so such a pattern is not within `slack` of the most valuable one.

Values must not be negative. It ends as the search does: fronts only gain, and patterns are finitely many.
"""

from collections.abc import Iterable, Iterator, Sequence
from itertools import count, groupby, islice
from operator import add, le, mul
from typing import TypeAlias

from attrs import frozen

from mpcsp_ref.model.numbers import Exact, as_integers
from mpcsp_ref.model.steps import Step, Steps
from mpcsp_ref.pricing.geometry import Shape
from mpcsp_ref.pricing.graph import Graph
from mpcsp_ref.pricing.trees import Tree

Counts: TypeAlias = tuple[int, ...]
Front: TypeAlias = dict[Counts, tuple[int, Tree]]
"""Each vector's value and tree, the most valuable first. A front is never changed once it is made."""
Entry: TypeAlias = tuple[Counts, tuple[int, Tree]]
Row: TypeAlias = list[Front]

BATCH = 64
"""Vectors that are sifted in one step. Each is compared with a whole front, and fronts can hold thousands."""


@frozen
class Sieve:
    most: Sequence[int]
    worth: Sequence[int]
    slack: int | None

    def least(self, front: Front) -> int:
        """The value that a vector needs to join this front."""
        return 0 if self.slack is None else next(iter(front.values()))[0] - self.slack

    def gains(self, front: Front, more: Front) -> Front:
        least = self.least(front)
        return {it: more[it] for it in more if it not in front and more[it][0] >= least and not _covered(it, front)}

    def merged(self, front: Front, more: Front) -> Front:
        if not (gains := self.gains(front, more)):
            return front
        kept: Front = {}
        for counts, found in sorted((front | gains).items(), key=lambda it: (-it[1][0], -sum(it[0]))):
            if not kept or (found[0] >= self.least(kept) and not _covered(counts, kept if counts in gains else gains)):
                kept[counts] = found
        return kept

    def beside(self, axis: int, firsts: Front, rests: Front, least: int) -> Iterator[Entry]:
        """The AND of two fronts: each of the one next to each of the other, where they are worth enough."""
        for first, (value, tree) in firsts.items():
            for rest, (more, other) in rests.items():
                if value + more < least:
                    break
                counts = tuple(map(min, map(add, first, rest), self.most))
                yield counts, (sum(map(mul, self.worth, counts)), (axis, tree, other))

    def absorbed(self, front: Front, entries: Iterable[Entry]) -> Steps[Front]:
        for batch in _batches(entries):
            front = self.merged(front, batch)
            yield Step(50 + len(batch) * (3 * len(self.most) + 5 * len(front)))
        return front

    def each_absorbed(self, fronts: Row, others: Row) -> Steps[Row]:
        both = []
        for front, other in zip(fronts, others, strict=True):
            both.append((yield from self.absorbed(front, other.items())))
        return both


def _batches(entries: Iterable[Entry]) -> Iterator[Front]:
    left = iter(entries)
    while batch := dict(islice(left, BATCH)):
        yield batch


def _covered(counts: Counts, others: Iterable[Counts]) -> bool:
    return any(all(map(le, counts, other)) for other in others)


def near_best(graph: Graph, values: Sequence[Exact], slack: Exact | None, most: Sequence[int]) -> Steps[list[Front]]:
    """For each sheet, patterns that cover all those within `most` and within `slack` of the best with no `most`."""
    (*worth, whole_slack), _ = as_integers([*values, slack or 0])
    sieve = Sieve(most, worth, None if slack is None else whole_slack)
    found = [_nothing(sieve) for _ in graph.sheets]
    for first_axis in graph.first_axes:
        fronts = yield from _staged(graph, sieve, first_axis)
        found = yield from sieve.each_absorbed(found, fronts)
    return found


def _staged(graph: Graph, sieve: Sieve, first_axis: int) -> Steps[list[Front]]:
    stages = graph.cutting.stages
    strips: list[Row] = []
    for rounds in count(1):
        axis = (first_axis + (stages or 0) + rounds) % 2
        pieces = _by_breadth(graph, axis, (shape for shape in graph.shapes if sieve.most[shape.item]))
        rows: list[Row] = [[_nothing(sieve)] * len(graph.points[axis])]
        for breadth in range(1, len(graph.points[1 - axis])):
            row = rows[-1]
            if rounds > 1:
                row = yield from _extended(graph, sieve, row, axis, enumerate(strip[breadth] for strip in strips))
            for alike in pieces.get(breadth, ()) if rounds == 1 else ():
                parts = [(graph.holding(axis, shape.size[axis]), _alone(shape, sieve)) for shape in alike]
                strip = yield from _extended(graph, sieve, rows[0] if graph.no_trimming else row, axis, parts)
                row = (yield from sieve.each_absorbed(row, strip)) if graph.no_trimming else strip
            rows.append(row)
        if rounds == stages or (rounds > 2 and _same(rows, strips)):
            return [rows[graph.within(1 - axis, s[1 - axis])][graph.within(axis, s[axis])] for s in graph.sheets]
        strips = rows
    raise AssertionError("count() has no end")


def _by_breadth(graph: Graph, axis: int, shapes: Iterable[Shape]) -> dict[int, list[list[Shape]]]:
    groups: dict[int, list[list[Shape]]] = {}
    ordered = sorted(shapes, key=lambda shape: (shape.size[1 - axis], shape.size[axis]))
    for breadth, alike in groupby(ordered, key=lambda shape: shape.size[1 - axis]):
        groups.setdefault(graph.holding(1 - axis, breadth), []).append(list(alike))
    return groups


def _nothing(sieve: Sieve) -> Front:
    return {(0,) * len(sieve.most): (0, None)}


def _alone(shape: Shape, sieve: Sieve) -> Front:
    return {tuple(int(item == shape.item) for item in range(len(sieve.most))): (sieve.worth[shape.item], shape)}


def _extended(graph: Graph, sieve: Sieve, row: Row, axis: int, parts: Iterable[tuple[int, Front]]) -> Steps[Row]:
    row = list(row)
    for size, front in parts:
        for batch in _batches(front.items()):
            gains = sieve.gains(row[size], batch)
            yield Step(20 + 5 * len(batch))
            for length, rest in enumerate(graph.rests(axis, size), size) if gains else ():
                both = sieve.beside(axis, gains, row[rest], sieve.least(row[length]))
                row[length] = yield from sieve.absorbed(row[length], both)
    return row


def _same(rows: list[Row], crosswise: list[Row]) -> bool:
    return all(front.keys() == crosswise[s][b].keys() for b, row in enumerate(rows) for s, front in enumerate(row))
