"""The peer's pricer: Gilmore and Gomory's dynamic program in NumPy, one stage of cuts at a time.

A stage is a knapsack along one axis, whose parts are the rectangles of the stage below. With no limit on stages,
they are added until one improves nothing. Sizes are whole numbers, so what fits is never a matter of rounding;
values are floats.
"""

from fractions import Fraction
from itertools import count
from math import lcm
from typing import NamedTuple

import numpy as np

NOISE = 1e-12


class Stage(NamedTuple):
    """Strips of each breadth, cut across `axis` into parts."""

    axis: int
    breadths: np.ndarray
    sizes: np.ndarray  # of the parts, along the axis
    worth: np.ndarray  # [breadth, size]: the value of one part
    points: np.ndarray  # the sums of pieces' sizes along the axis
    best: np.ndarray  # [breadth, point]: the value of a strip that long


def floor(points, at):
    return np.searchsorted(points, at, side="right") - 1


def doublings(size, longest):
    """1, 2, 4, ...: each taken once at most, they make any number of copies that fits."""
    return [1 << power for power in range(int(longest // size).bit_length())]


def sums(sizes, longest):
    points = np.array([0])
    for size in sizes:
        if size not in points:
            for copies in doublings(size, longest):
                points = np.union1d(points, points[points <= longest - copies * size] + copies * size)
    return points


def knapsacks(axis, breadths, sizes, worth, points):
    """Fill a strip of every breadth at once. A part is skipped where smaller ones are worth as much."""
    best = np.zeros((len(breadths), len(points)))
    for size, value, at in zip(sizes, worth.T, floor(points, sizes), strict=True):
        rows = np.flatnonzero(value > best[:, at] * (1 + NOISE))
        if len(rows):
            block = best[rows]
            for copies in doublings(size, points[-1]):
                first = np.searchsorted(points, copies * size)
                rest = block[:, floor(points, points[first:] - copies * size)]
                np.maximum(block[:, first:], rest + copies * value[rows, None], out=block[:, first:])
            best[rows] = block
    return Stage(axis, breadths, sizes, worth, points, best)


class Pricer:
    """Best patterns for one instance. Each piece and each sheet grows by one kerf, which is then forgotten."""

    def __init__(self, instance):
        rules = instance.get("cutting", {})
        self.stages, self.exact = rules.get("stages") and int(rules["stages"]), rules.get("exact", False)
        self.first_axes = {"x": [0], "y": [1], "any": [0, 1]}[rules.get("first_cut", "any")] if self.stages else [0]
        kerf, self.trim = Fraction(rules.get("kerf", 0)), Fraction(rules.get("trim", 0))
        items = [[Fraction(item[side]) + kerf for side in ("length", "width")] for item in instance["items"]]
        scale = lcm(*(side.denominator for item in items for side in item))
        self.unit = Fraction(1, scale)
        self.sheets = [
            [max(0, int((Fraction(sheet[side]) - 2 * self.trim + kerf) * scale)) for side in ("length", "width")]
            for sheet in instance["sheets"]
        ]
        self.shapes = [
            (i, rotated, size)
            for i, (length, width) in enumerate(items)
            for rotated in {False, instance["items"][i].get("rotate", False)}
            for size in [(int(length * scale), int(width * scale))[:: -1 if rotated else 1]]
            if any(size[0] <= sheet[0] and size[1] <= sheet[1] for sheet in self.sheets)
        ]

    def best(self, values):
        """For each sheet type, its best value and the pieces (item, x, y, rotated) that reach it."""
        shapes = [shape for shape in self.shapes if values[shape[0]] > 0]
        if not shapes:
            return [(0.0, []) for _ in self.sheets]
        plans = [self.solve(values, shapes, axis) for axis in self.first_axes]
        layouts = [[list(self.layout(*plan, (0, 0), sheet)) for plan in plans] for sheet in self.sheets]
        return [max((sum(values[piece[0]] for piece in each), each) for each in choice) for choice in layouts]

    def solve(self, values, shapes, first_axis):
        """The stages from the last cuts to the first, and the piece in each cell that the last cuts leave."""
        sizes = np.array([size for _, _, size in shapes])
        sides = [np.unique(sizes[:, axis]) for axis in (0, 1)]
        points = [sums(sides[axis], max(sheet[axis] for sheet in self.sheets)) for axis in (0, 1)]
        axis = (first_axis + (self.stages or 1) - 1) % 2
        breadths = sides[1 - axis][:, None, None]
        across = sizes[:, 1 - axis] == breadths if self.exact and self.stages else sizes[:, 1 - axis] <= breadths
        worth = (across & (sizes[:, axis] == sides[axis][:, None])) * np.array([values[i] for i, _, _ in shapes])
        stages = [knapsacks(axis, sides[1 - axis], sides[axis], worth.max(axis=2), points[axis])]
        for number in count(2):
            below = stages[-1]
            last = number == self.stages
            breadths = np.unique([sheet[below.axis] for sheet in self.sheets]) if last else below.points
            parts = below.best[:, floor(below.points, breadths)].T
            stages.append(knapsacks(1 - below.axis, breadths, below.breadths, parts, points[1 - below.axis]))
            if last or (number > 2 and np.all(stages[-1].best <= parts * (1 + NOISE))):
                return stages, [[shapes[shape] for shape in row] for row in worth.argmax(axis=2)]

    def layout(self, stages, cells, corner, size):
        """Walk the tables back, and place the pieces of the best rectangle of this size."""
        stage = stages[-1]
        row, room = floor(stage.breadths, size[1 - stage.axis]), size[stage.axis]
        corner, size = list(corner), list(size)
        while (fitting := np.flatnonzero((stage.sizes <= room) & (stage.worth[row] > 0))).size:
            rest = stage.best[row, floor(stage.points, room - stage.sizes[fitting])]
            part = fitting[np.argmax(stage.worth[row, fitting] + rest)]
            size[stage.axis] = int(stage.sizes[part])
            if len(stages) > 1:
                yield from self.layout(stages[:-1], cells, corner, size)
            else:
                item, rotated, _ = cells[row][part]
                yield item, self.trim + corner[0] * self.unit, self.trim + corner[1] * self.unit, rotated
            corner[stage.axis] += size[stage.axis]
            room -= size[stage.axis]
