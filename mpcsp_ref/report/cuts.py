"""From the pieces' positions to the cuts that free them, in the order in which a saw can make them.

Once the trim is off, each stage cuts every part wherever its pieces' shadows leave room for the blade, and so shrinks
each new part to its pieces. The next stage does the same across the other axis. This is the checker's argument that a
layout can be cut, so it needs no more stages than the rules allow, and it ends on every layout that the checker passes.

The blade always lies beyond a cut's position: a cut at x = a turns a <= x <= a + kerf into dust.
"""

from collections.abc import Iterator, Sequence
from itertools import groupby
from typing import Literal, TypeAlias

from attrs import evolve, frozen

from mpcsp_ref.checker.geometry import layout_violations
from mpcsp_ref.model.instance import Instance, Item, Sheet
from mpcsp_ref.model.numbers import Exact
from mpcsp_ref.model.solution import Piece
from mpcsp_ref.report.tables import Table
from mpcsp_ref.report.words import precise

Span: TypeAlias = tuple[Exact, Exact]
Area: TypeAlias = tuple[Span, Span]
"""A rectangle, as its span along x and its span along y."""

AXES: tuple[Literal["x", "y"], ...] = ("x", "y")


@frozen
class Pass:
    """The parallel cuts that one stage makes in one part, from edge to edge of it."""

    stage: int
    axis: int
    """0 for cuts at x = constant, 1 for cuts at y = constant."""
    at: tuple[Exact, ...]
    span: Span
    """Where each of the cuts starts and ends, on the other axis."""


def area_of(item: Item, piece: Piece) -> Area:
    along, across = (item.width, item.length) if piece.rotated else (item.length, item.width)
    return (piece.x, piece.x + along), (piece.y, piece.y + across)


def passes(instance: Instance, sheet: Sheet, pieces: Sequence[Piece]) -> list[Pass] | None:
    """The cuts, stage by stage, or None if the layout breaks a rule. Of two first directions, the one with fewer."""
    cutting, items = instance.cutting, {item.name: item for item in instance.items}
    areas = [area_of(items[piece.item], piece) for piece in pieces]
    trimmed = (cutting.trim, sheet.length - cutting.trim), (cutting.trim, sheet.width - cutting.trim)
    ways = [
        list(_passes(trimmed, areas, axis, cutting.kerf))
        for axis, name in enumerate(AXES)
        if not cutting.stages or cutting.first_cut in (name, "any")
        if not any(layout_violations(evolve(instance, cutting=evolve(cutting, first_cut=name)), sheet, pieces))
    ]
    return min(ways, key=lambda way: (count(way), way[-1].stage if way else 0), default=None)


def count(way: Sequence[Pass]) -> int:
    return sum(len(one.at) for one in way)


def _passes(board: Area, areas: list[Area], axis: int, kerf: Exact) -> Iterator[Pass]:
    parts, stage = [(board, areas)], 1
    while parts := [(part, inside) for part, inside in parts if inside not in ([], [part])]:
        smaller = []
        for part, inside in parts:
            shadows = _shadows(inside, axis, kerf)
            if at := _positions(part[axis], [span for span, _ in shadows], kerf):
                yield Pass(stage, axis, at, part[1 - axis])
            smaller += [((part[0], span) if axis else (span, part[1]), group) for span, group in shadows]
        parts, stage, axis = smaller, stage + 1, 1 - axis


def _shadows(areas: list[Area], axis: int, kerf: Exact) -> list[tuple[Span, list[Area]]]:
    """The stretches of an axis that no cut may cross, each with the pieces that lie there."""
    shadows: list[tuple[Span, list[Area]]] = []
    for area in sorted(areas, key=lambda area: area[axis]):
        start, end = area[axis]
        group: list[Area] = []
        if shadows and start < shadows[-1][0][1] + kerf:
            (start, reach), group = shadows.pop()
            end = max(end, reach)
        group.append(area)
        shadows.append(((start, end), group))
    return shadows


def _positions(part: Span, shadows: list[Span], kerf: Exact) -> tuple[Exact, ...]:
    """A cut at each end of each shadow, but for the edges of the part. Shadows one kerf apart share a cut."""
    before = {start - kerf for start, _ in shadows if start > part[0]}
    return tuple(sorted(before | {end for _, end in shadows if end < part[1]}))


def cut_list(way: Sequence[Pass], stages: int | None) -> Table:
    """The cuts, numbered as in the drawing. Successive parts that are cut alike share a row.

    The last cut that frees a piece from waste, where the rules allow one after the `stages`, is "extra".
    """
    rows, done = [["Cuts", "Stage", "Across", "At"]], 0
    for (stage, axis, at), group in groupby(way, key=lambda one: (one.stage, one.axis, one.at)):
        spans = [one.span for one in group]
        first, done = done + 1, done + len(at) * len(spans)
        across = f"{AXES[1 - axis]} {precise(spans[0][0])} to {precise(spans[-1][1])}"
        parts = f", in {len(spans)} parts" if len(spans) > 1 else ""
        numbers = f"{first}\N{EN DASH}{done}" if done > first else f"{first}"
        counted = "extra" if stages and stage > stages else f"{stage}"
        rows.append([numbers, counted, across + parts, f"{AXES[axis]} = {listed(at)}"])
    return rows


def listed(positions: Sequence[Exact]) -> str:
    """A long run in equal steps is given by its ends.

    >>> listed([2, 5, 8, 11, 14, 17, 20, 21, 40])
    '2 to 20 every 3, 21, 40'
    """
    words, first = [], 0
    while first < len(positions):
        last = min(first + 1, len(positions) - 1)
        step = positions[last] - positions[first]
        while last + 1 < len(positions) and positions[last + 1] - positions[last] == step:
            last += 1
        long = last - first >= 6
        words.append(precise(positions[first]) + (f" to {precise(positions[last])} every {precise(step)}" * long))
        first = last + 1 if long else first + 1
    return ", ".join(words)
