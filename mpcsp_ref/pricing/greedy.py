"""Good patterns with no more pieces than are needed. A heuristic: it proposes columns, and proves nothing.

The search takes any number of copies of an item, and where few are needed its patterns are mostly waste once the extra
pieces are left out. Here a sheet is filled strip by strip, and the needs are counted down on the way. Each strip is the
most valuable for its breadth of several, one for each piece that could lead it. Two stages cut the result.

Why it ends. Each strip takes up some of the sheet.
"""

from collections.abc import Sequence

from attrs import frozen

from mpcsp_ref.model.steps import Step, Steps
from mpcsp_ref.pricing.geometry import Geometry, Shape, Size
from mpcsp_ref.pricing.trees import Tree, side_by_side

STARTS = 4
"""The best few strips each start a pattern. More are slower and find more. No answer depends on it."""


@frozen
class FilledStrip:
    """A strip, with its pieces chosen."""

    breadth: int
    value: int
    pieces: Sequence[Shape]
    left: Sequence[int]
    """What is still needed after it."""


@frozen
class Filler:
    """One sheet, with the axis that its first round of cuts divides."""

    sheet: Size
    axis: int
    shapes: Sequence[Shape]
    """In the order in which they are tried."""
    worth: Sequence[int]
    flush: bool
    """Whether the pieces of a strip must be equally broad."""

    def patterns(self, needs: Sequence[int]) -> Steps[list[Tree]]:
        """One for each of the best first strips, each completed with the best strip that still fits, and so on."""
        trees = []
        for first in (yield from self.strips(self.sheet[self.axis], needs))[:STARTS]:
            chosen, room = [first], self.sheet[self.axis] - first.breadth
            more = yield from self.strips(room, first.left)
            while more:
                chosen.append(more[0])
                room -= more[0].breadth
                more = yield from self.strips(room, more[0].left)
            trees.append(self.tree(chosen))
        return trees

    def first_fit(self, needs: Sequence[int]) -> Tree:
        """One pattern with no choice made: each strip is led by the first shape that is still needed and fits."""
        chosen, room = [], self.sheet[self.axis]
        for leader in self.shapes:
            while needs[leader.item] and leader.size[self.axis] <= room:
                chosen.append(self.strip(leader, self.shapes, needs))
                needs, room = chosen[-1].left, room - chosen[-1].breadth
        return self.tree(chosen)

    def tree(self, strips: Sequence[FilledStrip]) -> Tree:
        return side_by_side(self.axis, [side_by_side(1 - self.axis, strip.pieces) for strip in strips])

    def strips(self, room: int, needs: Sequence[int]) -> Steps[list[FilledStrip]]:
        """The most valuable for their breadth first."""
        fitting = [shape for shape in self.shapes if needs[shape.item] and shape.size[self.axis] <= room]
        found = [self.strip(leader, fitting, needs) for leader in fitting]
        yield Step(2 * len(found) ** 2 + sum(20 + len(strip.pieces) for strip in found))
        return sorted(found, key=lambda strip: -strip.value * self.sheet[self.axis] // strip.breadth)

    def strip(self, leader: Shape, others: Sequence[Shape], needs: Sequence[int]) -> FilledStrip:
        """The leader, which sets the breadth, and then of each other shape as many as fit and are needed."""
        across, along = self.axis, 1 - self.axis
        breadth, room = leader.size[across], self.sheet[along] - leader.size[along]
        pieces, left = [leader], list(needs)
        left[leader.item] -= 1
        for shape in others:
            length, spare = shape.size[along], breadth - shape.size[across]
            if length <= room and (spare == 0 if self.flush else spare >= 0):
                copies = min(left[shape.item], room // length)
                pieces += [shape] * copies
                left[shape.item] -= copies
                room -= copies * length
        return FilledStrip(breadth, sum(self.worth[shape.item] for shape in pieces), pieces, left)


def greedy(geometry: Geometry, sheet: Size, worth: Sequence[int], needs: Sequence[int]) -> Steps[list[Tree]]:
    """A few valuable patterns, with at most `needs[i]` pieces of item i."""
    shapes = [shape for shape in geometry.shapes if worth[shape.item] > 0 and needs[shape.item] and shape.fits(sheet)]
    trees: list[Tree] = []
    for axis in geometry.first_axes:
        ranked = sorted(shapes, key=lambda shape: -worth[shape.item] * sheet[1 - axis] // shape.size[1 - axis])
        trees += yield from Filler(sheet, axis, ranked, worth, _flush(geometry)).patterns(needs)
    return trees


def first_fits(geometry: Geometry, sheet: Size, needs: Sequence[int]) -> list[Tree]:
    """The quickest way to fill a sheet: the broadest pieces first. One pattern for each way to make the first cut."""
    shapes = [shape for shape in geometry.shapes if needs[shape.item] and shape.fits(sheet)]
    trees = []
    for axis in geometry.first_axes:
        ranked = sorted(shapes, key=lambda shape: (-shape.size[axis], -shape.size[1 - axis]))
        trees.append(Filler(sheet, axis, ranked, [0] * len(needs), _flush(geometry)).first_fit(needs))
    return trees


def _flush(geometry: Geometry) -> bool:
    """With three stages or more, the trimming cut of a two-stage pattern is allowed as a stage."""
    return geometry.no_trimming and geometry.cutting.stages == 2
