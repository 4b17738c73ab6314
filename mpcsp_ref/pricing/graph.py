"""The nodes of the AND/OR graph: the rectangles that are worth considering.

One change of geometry removes every rule but the stages. Trim shrinks the sheet. Adding one kerf to each piece and to
the sheet turns "sizes + (n - 1) kerfs <= sheet" into "sizes <= sheet". A rotated item is a second shape. A common
denominator makes all sizes whole.

Discretisation (Herz). Push every piece of a pattern towards the origin: each cut then lies at a sum of piece sizes, a
normal point. So a rectangle is worth as much as its sides rounded down to normal points.

Raster points (Scheithauer and Terno). Of those, only what can be left of a sheet matters: the set R of sheet side
minus a normal point, rounded down. No optimum is lost. Cut a part of normal size s from a side x in R. The rest,
x - s rounded down, is in R, and so is x minus that rest, rounded down, which is at least s. So s can be rounded up to
a point of R without taking anything from the rest.
"""

from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Sequence
from itertools import groupby
from typing import TypeAlias

from attrs import field, frozen

from mpcsp_ref.model.errors import LimitExceeded
from mpcsp_ref.model.instance import Cutting, Instance
from mpcsp_ref.model.limits import Limits
from mpcsp_ref.model.numbers import as_integers

X, Y = 0, 1
"""The axes. 1 - axis is the other one."""
Size: TypeAlias = tuple[int, int]
"""Along X and along Y."""


@frozen
class Shape:
    """An item in one orientation."""

    item: int
    rotated: bool
    size: Size

    def fits(self, room: Size) -> bool:
        return self.size[X] <= room[X] and self.size[Y] <= room[Y]


@frozen
class Graph:
    """What every search of one instance shares, whatever the item values."""

    cutting: Cutting
    scale: int
    """Whole units in one unit of the instance."""
    sheets: tuple[Size, ...]
    shapes: tuple[Shape, ...]
    """Those that fit some sheet."""
    points: tuple[tuple[int, ...], tuple[int, ...]]
    """The raster points along each axis, from 0 up. A node is a pair of indices into them."""
    _rests: dict[tuple[int, int], list[int]] = field(factory=dict, init=False, eq=False, repr=False)
    """The memo of `rests`, which depends on the points alone."""

    @property
    def first_axes(self) -> tuple[int, ...]:
        """The axes that the first round of cuts may divide."""
        return {"x": (X,), "y": (Y,), "any": (X, Y)}[self.cutting.first_cut] if self.cutting.stages else (X,)

    @property
    def exact(self) -> bool:
        """Whether the trimming cut is forbidden. With unlimited stages it is just one more round."""
        return self.cutting.exact and self.cutting.stages is not None

    @property
    def states(self) -> int:
        """The nodes of one stage. With two stages, a strip is only ever as broad as some piece."""
        if self.cutting.stages == 2:
            return len(self.shapes) * max(map(len, self.points))
        return len(self.points[X]) * len(self.points[Y])

    def within(self, axis: int, size: int) -> int:
        """The index of the last point that is at most `size`."""
        return bisect_right(self.points[axis], size) - 1

    def holding(self, axis: int, size: int) -> int:
        """The index of the first point that is at least `size`."""
        return bisect_left(self.points[axis], size)

    def by_breadth(self, axis: int, shapes: Iterable[Shape]) -> dict[int, list[list[Shape]]]:
        """For strips along `axis`: the shapes that first fit at each breadth, in groups of exactly equal breadth."""
        groups: dict[int, list[list[Shape]]] = {}
        ordered = sorted(shapes, key=lambda shape: (shape.size[1 - axis], shape.size[axis]))
        for breadth, alike in groupby(ordered, key=lambda shape: shape.size[1 - axis]):
            groups.setdefault(self.holding(1 - axis, breadth), []).append(list(alike))
        return groups

    def rests(self, axis: int, part: int) -> list[int]:
        """For each point from index `part` on, the index of what is left of it once that part is cut off."""
        if (axis, part) not in self._rests:
            points, size = self.points[axis], self.points[axis][part]
            self._rests[axis, part] = [bisect_right(points, point - size) - 1 for point in points[part:]]
        return self._rests[axis, part]


def graph_of(instance: Instance, limits: Limits) -> Graph:
    kerf, trim = instance.cutting.kerf, instance.cutting.trim
    sides = [max(side - 2 * trim + kerf, 0) for sheet in instance.sheets for side in (sheet.length, sheet.width)]
    sides += [side + kerf for item in instance.items for side in (item.length, item.width)]
    whole, scale = as_integers(sides)
    sizes = list(zip(whole[0::2], whole[1::2], strict=True))
    sheets, items = tuple(sizes[: len(instance.sheets)]), sizes[len(instance.sheets) :]

    shapes = [Shape(i, False, size) for i, size in enumerate(items)]
    shapes += [Shape(i, True, (y, x)) for i, (x, y) in enumerate(items) if instance.items[i].rotate and x != y]
    shapes = [shape for shape in shapes if any(map(shape.fits, sheets))]
    _check_pieces(instance, sheets, shapes, limits)

    xs, ys = (_raster([s[axis] for s in sheets], {s.size[axis] for s in shapes}, limits) for axis in (X, Y))
    graph = Graph(instance.cutting, scale, sheets, tuple(shapes), (xs, ys))
    if graph.states > limits.max_states:
        raise _too_many_states(f"{graph.states:,} rectangles, and the limit is {limits.max_states:,}")
    return graph


def copies(shape: Shape, sheet: Size) -> Size:
    """How many fit side by side along each axis."""
    return sheet[X] // shape.size[X], sheet[Y] // shape.size[Y]


def _raster(sides: Sequence[int], sizes: Iterable[int], limits: Limits) -> tuple[int, ...]:
    normal, longest, most = {0}, max(sides), limits.max_states // 32
    for size in sorted(sizes):
        reached = set() if size in normal else normal
        while reached := {point + size for point in reached if point + size <= longest} - normal:
            normal |= reached
            if len(normal) > most:
                raise _too_many_states(f"more than {most:,} cuts along one side, a 32nd of the limit on states")
    ordered = sorted(normal)
    left = {side - point for side in sides for point in ordered if point <= side}
    return tuple(sorted({ordered[bisect_right(ordered, room) - 1] for room in left}))


def _too_many_states(amount: str) -> LimitExceeded:
    return LimitExceeded(
        f"the pattern search would examine {amount}; round the sizes more coarsely, allow only 2 stages, "
        "or raise --max-states"
    )


def _check_pieces(instance: Instance, sheets: Sequence[Size], shapes: Sequence[Shape], limits: Limits) -> None:
    for sheet, size in zip(instance.sheets, sheets, strict=True):
        for shape in shapes:
            along, across = copies(shape, size)
            if along * across > limits.max_pieces:
                raise LimitExceeded(
                    f"sheet {sheet.name!r} holds more than {limits.max_pieces:,} pieces of item "
                    f"{instance.items[shape.item].name!r}; check that both are in the same unit, or raise --max-pieces"
                )
