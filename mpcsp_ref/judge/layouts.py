"""A layout whose positions are rounded. The floats say where the cuts are; the exact sizes say whether it all fits.

1. Edges that differ only by rounding are moved onto one line. What is still wrong with that picture is no rounding.
2. The cuts are read from the picture, and the pieces are laid along them at their exact sizes, with no gap but the
   kerf. That layout must pass the checker as it is.

So three pieces of 916.667 never fit a sheet of 2750, however close the positions come.
"""

from collections.abc import Iterable, Sequence
from fractions import Fraction

from attrs import define, evolve, field

from mpcsp_ref.checker.geometry import Box, box_violations, boxes_of, first_axes, split
from mpcsp_ref.checker.violation import Violation, located
from mpcsp_ref.judge.rounding import Rounding
from mpcsp_ref.model.instance import Cutting, Instance, Sheet
from mpcsp_ref.model.numbers import Exact, quotient
from mpcsp_ref.model.solution import Piece

SHARPNESS = (Fraction(1, 10**6), Fraction(1, 1000), 1)
"""Shares of the tolerance, tried in turn. The whole tolerance may join edges that truly differ, and so see a cut that
is not there. More steps would find the sharpest picture more surely, and be slower to refuse a layout."""


def position_violations(instance: Instance, sheet: Sheet, pieces: Sequence[Piece], tolerance: Exact) -> list[Violation]:
    """Nothing if the positions stand for a layout that can be cut. Pieces of unknown items are passed over."""
    boxes, cutting = boxes_of(instance, pieces), instance.cutting
    found = list(box_violations(boxes, sheet, cutting))
    for share in SHARPNESS:
        if found and tolerance:
            picture = _aligned(boxes, sheet, cutting, tolerance * share)
            found = list(box_violations(picture, sheet, cutting)) or _at_exact_sizes(picture, boxes, sheet, cutting)
    return found


def _aligned(boxes: list[Box], sheet: Sheet, cutting: Cutting, tolerance: Exact) -> list[Box]:
    """With a kerf added to each far edge, a piece ends just where its neighbour starts."""
    kerf, trim, lines = cutting.kerf, cutting.trim, []
    for axis, side in enumerate((sheet.length, sheet.width)):
        walls = (trim, side - trim + kerf)
        edges = {*walls, *(box.low[axis] for box in boxes), *(box.high[axis] + kerf for box in boxes)}
        narrowest = min(box.high[axis] - box.low[axis] for box in boxes)
        # Each edge is joined to the one before it, and not even a chain of all of them may span a piece.
        slack = Rounding(tolerance, side, whole=quotient(narrowest, len(edges))).slack(0)
        lines.append(_lines(edges, walls, slack))
    x, y = lines
    return [
        evolve(
            box, low=(x[box.low[0]], y[box.low[1]]), high=(x[box.high[0] + kerf] - kerf, y[box.high[1] + kerf] - kerf)
        )
        for box in boxes
    ]


def _lines(edges: Iterable[Exact], walls: Sequence[Exact], slack: Exact) -> dict[Exact, Exact]:
    """For each edge, the line that it shares with those near it: a wall, if one is among them."""
    runs: list[list[Exact]] = []
    for edge in sorted(edges):
        if runs and edge - runs[-1][-1] <= slack:
            runs[-1].append(edge)
        else:
            runs.append([edge])
    lines = (next((wall for wall in walls if wall in run), run[0]) for run in runs)
    return {edge: line for run, line in zip(runs, lines, strict=True) for edge in run}


def _at_exact_sizes(picture: list[Box], boxes: list[Box], sheet: Sheet, cutting: Cutting) -> list[Violation]:
    """What is wrong once the picture's cuts are made, starting in whichever direction does better."""
    sizes = {box.index: [box.high[axis] - box.low[axis] for axis in (0, 1)] for box in boxes}
    layouts = (_packed(_cut_tree(picture, axis, cutting.kerf), sizes, cutting) for axis in first_axes(cutting))
    found = min((list(box_violations(layout, sheet, cutting)) for layout in layouts), key=len)
    return [located(fault, "with the exact sizes added up") for fault in found]


@define
class _Panel:
    """A node of the cut tree: some pieces, and the parts that one round of cuts across `axis` makes of them."""

    boxes: list[Box]
    axis: int
    parts: list["_Panel"] = field(factory=list)
    size: list[Exact] = field(factory=list)
    corner: list[Exact] = field(factory=list)


def _cut_tree(picture: list[Box], first_axis: int, kerf: Exact) -> list[_Panel]:
    """All its nodes, each before its parts. The picture has passed the checker, so the leaves are single pieces."""
    panels = [_Panel(picture, first_axis)]
    for panel in panels:
        if len(panel.boxes) > 1:
            panel.parts = [_Panel(group, 1 - panel.axis) for group in split(panel.boxes, panel.axis, kerf)]
            panels += panel.parts
    return panels


def _packed(panels: list[_Panel], sizes: dict[int, list[Exact]], cutting: Cutting) -> list[Box]:
    """Sizes are added up from the leaves, and then corners are handed down from the root."""
    for panel in reversed(panels):
        panel.size = _joint_size(panel, cutting.kerf) if panel.parts else sizes[panel.boxes[0].index]
    panels[0].corner, boxes = [cutting.trim, cutting.trim], []
    for panel in panels:
        corner = list(panel.corner)
        for part in panel.parts:
            part.corner = list(corner)
            corner[panel.axis] += part.size[panel.axis] + cutting.kerf
        if not panel.parts:
            (x, y), (length, width) = panel.corner, panel.size
            boxes.append(evolve(panel.boxes[0], low=(x, y), high=(x + length, y + width)))
    return boxes


def _joint_size(panel: _Panel, kerf: Exact) -> list[Exact]:
    along = sum(part.size[panel.axis] + kerf for part in panel.parts) - kerf
    across = max(part.size[1 - panel.axis] for part in panel.parts)
    return [across, along] if panel.axis else [along, across]
