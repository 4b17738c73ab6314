"""Can a layout be cut from its sheet?

A guillotine cut can pass wherever the pieces' shadows on an axis leave a gap of one kerf. Making every possible cut of
a round is never worse than making some, since any subset of a layout that can be cut can be cut too. So there is
nothing to search: cut everywhere, turn, and repeat. Each round but the first splits its group or fails, so this ends.
"""

from collections.abc import Iterator, Sequence

from attrs import frozen

from mpcsp_ref.checker.violation import Violation, violation
from mpcsp_ref.model.instance import Cutting, Instance, Item, Sheet
from mpcsp_ref.model.numbers import Exact, decimal
from mpcsp_ref.model.solution import Piece


@frozen
class Box:
    """The place that a piece takes, along x and along y."""

    index: int
    item: str
    low: tuple[Exact, Exact]
    high: tuple[Exact, Exact]

    def __str__(self) -> str:
        return f"piece {self.index} ({self.item!r} at {decimal(self.low[0])}, {decimal(self.low[1])})"


def layout_violations(
    instance: Instance, sheet: Sheet, pieces: Sequence[Piece], tolerance: Exact = 0
) -> Iterator[Violation]:
    items, cutting = {item.name: item for item in instance.items}, instance.cutting
    slack = (tolerance * sheet.length, tolerance * sheet.width)
    usable = (sheet.length - cutting.trim + slack[0], sheet.width - cutting.trim + slack[1])
    boxes = []
    for index, piece in enumerate(pieces):
        if (item := items.get(piece.item)) is None:
            yield violation("unknown-name", f"piece {index} is of the unknown item {piece.item!r}", pieces=(index,))
            continue
        boxes.append(box := _box(index, item, piece))
        if piece.rotated and not item.rotate:
            yield violation("rotation", f"{box} is rotated, which its item does not allow", pieces=(index,))
        if any(box.low[axis] < cutting.trim - slack[axis] or box.high[axis] > usable[axis] for axis in (0, 1)):
            edge = "the trimmed sheet" if cutting.trim else "the sheet"
            yield violation("outside", f"{box} reaches beyond {edge}", pieces=(index,))

    # With unlimited stages, a failure is a matter of geometry. If only the stage rule fails, it is to blame.
    first_axes = {"x": (0,), "y": (1,), "any": (0, 1)}[cutting.first_cut]
    if stuck := _inseparable(boxes, cutting.kerf, slack):
        yield _why_inseparable(stuck, cutting.kerf, slack)
    elif cutting.stages and all(left := [_after_the_stages(boxes, axis, cutting, slack) for axis in first_axes]):
        rule = f"{cutting.stages} {'exact ' * cutting.exact}stages with first cut {cutting.first_cut!r}"
        yield violation("stages", f"{rule} do not free {left[0][0]}", pieces=tuple(box.index for box in left[0]))


def _box(index: int, item: Item, piece: Piece) -> Box:
    along, across = (item.width, item.length) if piece.rotated else (item.length, item.width)
    return Box(index, item.name, (piece.x, piece.y), (piece.x + along, piece.y + across))


def _split(boxes: list[Box], axis: int, gap: Exact) -> list[list[Box]]:
    """The groups that all possible cuts across this axis leave."""
    groups: list[list[Box]] = []
    reach: Exact = 0
    for box in sorted(boxes, key=lambda box: box.low[axis]):
        if groups and box.low[axis] < reach + gap:
            groups[-1].append(box)
            reach = max(reach, box.high[axis])
        else:
            groups.append([box])
            reach = box.high[axis]
    return groups


def _inseparable(boxes: list[Box], kerf: Exact, slack: tuple[Exact, Exact]) -> list[Box]:
    """Several pieces that no cut parts, if there are such."""
    pending = [boxes]
    while pending:
        if len(group := pending.pop()) > 1:
            if len(groups := _split(group, 0, kerf - slack[0])) == 1:
                groups = _split(group, 1, kerf - slack[1])
            if len(groups) == 1:
                return group
            pending += groups
    return []


def _why_inseparable(boxes: list[Box], kerf: Exact, slack: tuple[Exact, Exact]) -> Violation:
    ordered = sorted(boxes, key=lambda box: box.low)
    for kind, gap, fault in (("overlap", 0, "overlaps"), ("kerf", kerf, "is less than a kerf from")):
        for position, one in enumerate(ordered):
            for other in (ordered[later] for later in range(position + 1, len(ordered))):
                if other.low[0] >= one.high[0] + gap - slack[0]:
                    break
                if len(_split([one, other], 1, gap - slack[1])) == 1:
                    return violation(kind, f"{one} {fault} {other}", pieces=(one.index, other.index))
    indices = tuple(sorted(box.index for box in boxes))
    return violation(
        "not-guillotine", f"no edge-to-edge cut parts {boxes[0]} and {len(boxes) - 1} more", pieces=indices
    )


def _after_the_stages(boxes: list[Box], axis: int, cutting: Cutting, slack: tuple[Exact, Exact]) -> list[Box]:
    """Pieces that are not free once the stages are used up, if there are such."""
    strips = [boxes] if boxes else []
    for _ in range(min(cutting.stages or 0, len(boxes) + 3) - 1):
        strips = [group for strip in strips for group in _split(strip, axis, cutting.kerf - slack[axis])]
        axis = 1 - axis
    # The last round cuts each strip into single pieces. Waste beside a piece takes the uncounted cut, once at most.
    for strip in strips:
        low, high = min(box.low[1 - axis] for box in strip), max(box.high[1 - axis] for box in strip)
        for group in _split(strip, axis, cutting.kerf - slack[axis]):
            gaps = (group[0].low[1 - axis] - low, high - group[0].high[1 - axis])
            if len(group) > 1 or sum(gap > slack[1 - axis] for gap in gaps) > (0 if cutting.exact else 1):
                return group
    return []
