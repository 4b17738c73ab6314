"""Good patterns with no more pieces than are needed. A heuristic: it proposes columns, and proves nothing.

The search takes any number of copies of an item, and where few are needed its patterns are mostly waste once the extra
pieces are left out. Here a sheet is filled strip by strip, and the needs are counted down on the way. Each strip is the
most valuable for its breadth of several, one for each piece that could lead it. Two stages cut the result.

Why it ends. Each strip takes up some of the sheet.
"""

from collections.abc import Sequence

from attrs import frozen

from mpcsp_ref.model.numbers import Exact, as_integers
from mpcsp_ref.model.steps import Step, Steps
from mpcsp_ref.pricing.geometry import Geometry, Shape, Size
from mpcsp_ref.pricing.trees import Tree, side_by_side

STARTS = 4
"""The best few strips each start a pattern."""


@frozen
class Strip:
    breadth: int
    value: int
    pieces: Sequence[Shape]
    left: Sequence[float]
    """What is still needed after it."""


@frozen
class Filler:
    """One sheet, with the axis that its first round of cuts divides."""

    sheet: Size
    axis: int
    shapes: Sequence[Shape]
    """The most valuable for their length first."""
    worth: Sequence[int]
    flush: bool
    """Whether the pieces of a strip must be equally broad."""

    def patterns(self, needs: Sequence[float]) -> Steps[list[Tree]]:
        trees = []
        for first in (yield from self.strips(self.sheet[self.axis], needs))[:STARTS]:
            chosen, room = [first], self.sheet[self.axis] - first.breadth
            while more := (yield from self.strips(room, chosen[-1].left)):
                chosen.append(more[0])
                room -= more[0].breadth
            trees.append(side_by_side(self.axis, [side_by_side(1 - self.axis, strip.pieces) for strip in chosen]))
        return trees

    def strips(self, room: int, needs: Sequence[float]) -> Steps[list[Strip]]:
        """The most valuable for their breadth first."""
        fitting = [shape for shape in self.shapes if needs[shape.item] and shape.size[self.axis] <= room]
        found = [self.strip(leader, fitting, needs) for leader in fitting]
        yield Step(2 * len(found) ** 2 + sum(20 + len(strip.pieces) for strip in found))
        return sorted(found, key=lambda strip: -strip.value * self.sheet[self.axis] // strip.breadth)

    def strip(self, leader: Shape, others: Sequence[Shape], needs: Sequence[float]) -> Strip:
        across, along = self.axis, 1 - self.axis
        breadth, room, pieces, left = leader.size[across], self.sheet[along] - leader.size[along], [leader], list(needs)
        left[leader.item] -= 1
        for shape in others:
            length, spare = shape.size[along], breadth - shape.size[across]
            if length <= room and (spare == 0 if self.flush else spare >= 0):
                copies = int(min(left[shape.item], room // length))
                pieces += [shape] * copies
                left[shape.item] -= copies
                room -= copies * length
        return Strip(breadth, sum(self.worth[shape.item] for shape in pieces), pieces, left)


def greedy(geometry: Geometry, sheet: Size, values: Sequence[Exact], needs: Sequence[float]) -> Steps[list[Tree]]:
    """`needs` are whole numbers, or infinity."""
    (worth, _), flush = as_integers(values), geometry.no_trimming and geometry.cutting.stages == 2
    shapes = [shape for shape in geometry.shapes if worth[shape.item] > 0 and shape.fits(sheet)]
    trees: list[Tree] = []
    for axis in geometry.first_axes:
        ranked = sorted(shapes, key=lambda shape: -worth[shape.item] * sheet[1 - axis] // shape.size[1 - axis])
        trees += yield from Filler(sheet, axis, ranked, worth, flush).patterns(needs)
    return trees
