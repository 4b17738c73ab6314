"""A sheet that single pieces can be put into and taken out of, under any rule on stages.

Its pattern is a run: parts side by side along one axis, each a piece or a run along the other. A run is no larger than
its parts need, so its depth is its stage, and the room that is left shows at the ends of the runs. Each such end is a
slot. So is the room beside a piece, where a new run can start. A piece that is broader than a slot may still go in, if
the run above has room for that slot's run to broaden.

    +-----+---+--------+
    |  A  | B |  slot  |      the first strip: A and B, with a slot at its end
    |     +---+        |      beside B, a slot for a run of the third stage
    +-----+---+--------+
    |       slot       |      the end of the first stage
    +------------------+
"""

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple, TypeAlias

from mpcsp_ref.pricing.geometry import Geometry, Shape, Size, X, Y
from mpcsp_ref.pricing.trees import Tree, side_by_side


class Wanted(NamedTuple):
    """A piece that is to be cut."""

    shapes: tuple[Shape, ...]
    """Its orientations."""
    area: int
    periods: range
    """When it may be cut."""


class Placed(NamedTuple):
    size: Size
    shape: Shape
    wanted: Wanted


class Run(NamedTuple):
    size: Size
    axis: int
    parts: "tuple[Part, ...]"


Part: TypeAlias = Run | Placed
Path: TypeAlias = tuple[int, ...]
"""From the root, the position of a part in each run."""


class Slot(NamedTuple):
    axis: int
    length: int
    breadth: int
    spare: int
    """By how much it may broaden."""
    spare_length: int
    """How long the room is that it would take that from."""
    last_stage: bool
    path: Path
    """To the run, or to the piece that would start it."""


class Packed(NamedTuple):
    """One sheet."""

    sheet: int
    period: int
    root: Run | None
    slots: Sequence[Slot]
    """Those that are not too small for every piece."""
    paths: Sequence[Path]
    """To each of its parts."""
    roominess: int
    """The sum of the squares of the slots' areas. It favours a few large ones."""


def run_of(axis: int, parts: Iterable[Part | None]) -> Run | None:
    """These parts side by side. A run of one part is that part, and runs along the same axis merge."""
    flat: list[Part] = []
    for part in parts:
        if isinstance(part, Run) and len(part.parts) == 1:
            part = part.parts[0]
        if isinstance(part, Run) and part.axis == axis:
            flat += part.parts
        elif part is not None:
            flat.append(part)
    if not flat:
        return None
    length, breadth = sum([part.size[axis] for part in flat]), max([part.size[1 - axis] for part in flat])
    return Run((length, breadth) if axis == X else (breadth, length), axis, tuple(flat))


def with_piece(part: Part | None, axis: int, path: Path, piece: Placed) -> Run | None:
    """With the piece at the end of the run that the path leads to, which lies along `axis`."""
    if not path or not isinstance(part, Run):
        return run_of(axis, (part, piece) if not isinstance(part, Run) else (*part.parts, piece))
    parts: list[Part | None] = list(part.parts)
    parts[path[0]] = with_piece(parts[path[0]], axis, path[1:], piece)
    return run_of(part.axis, parts)


def without(part: Part, path: Path) -> tuple[Run | None, Part]:
    """What is left once the part that the path leads to is taken out, and that part."""
    if not path or not isinstance(part, Run):
        return None, part
    parts: list[Part | None] = list(part.parts)
    parts[path[0]], taken = without(part.parts[path[0]], path[1:])
    return run_of(part.axis, parts), taken


def pieces_in(part: Part | None) -> Iterator[Placed]:
    if isinstance(part, Placed):
        yield part
    elif part is not None:
        for inner in part.parts:
            yield from pieces_in(inner)


def tree_of(part: Part | None) -> Tree:
    if isinstance(part, Run):
        return side_by_side(part.axis, [tree_of(inner) for inner in part.parts])
    return part.shape if part else None


def packed(geometry: Geometry, smallest: Size, sheet: int, period: int, root: Run | None) -> Packed:
    """The sheet with its slots. No piece is shorter than `smallest` along either axis."""
    room = geometry.sheets[sheet]
    if root is None:
        slots = [Slot(axis, room[axis], room[1 - axis], 0, 0, False, ()) for axis in geometry.first_axes]
        return Packed(sheet, period, None, slots, (), (room[X] * room[Y]) ** 2)

    slots, paths, roominess = [], [], 0
    pending: list[tuple[Part, Path, int, int, int, int]] = [(root, (), root.axis, room[root.axis], 0, 0)]
    while pending:
        part, path, axis, reach, spare, spare_length = pending.pop()
        length, breadth = reach - part.size[axis], part.size[1 - axis] if path else room[1 - axis]
        last_stage = len(path) + 1 == geometry.cutting.stages
        roominess += (length * breadth) ** 2
        if length >= smallest[axis] and breadth + spare >= smallest[1 - axis]:
            slots.append(Slot(axis, length, breadth, spare, spare_length, last_stage, path))
        paths.append(path)
        if isinstance(part, Run):
            if last_stage:
                paths += [(*path, position) for position in range(len(part.parts))]
            else:
                pending += [
                    (inner, (*path, at), 1 - axis, breadth, length, breadth) for at, inner in enumerate(part.parts)
                ]
    return Packed(sheet, period, root, slots, paths, roominess)


def obeys_stages(geometry: Geometry, part: Part, stage: int = 1) -> bool:
    """Whether a run at this stage keeps to the rule."""
    stages = geometry.cutting.stages
    if stages is None or not isinstance(part, Run):
        return True
    if stage < stages:
        return all(obeys_stages(geometry, inner, stage + 1) for inner in part.parts)
    flush = all(inner.size[1 - part.axis] == part.size[1 - part.axis] for inner in part.parts)
    return all(isinstance(inner, Placed) for inner in part.parts) and (flush or not geometry.no_trimming)
