"""The most that any pattern is worth: the plain recursion of Gilmore and Gomory, sharing no code with the pricer.

A round of cuts lays strips side by side, so it is a knapsack over what the next round makes of each strip. The last
round lays single pieces. Cuts are tried at every sum of piece sizes. Rounds are added up to the stage rule, or until
one more improves no rectangle, after which none ever can. A kerf is added to each piece and to the sheet.
"""

from bisect import bisect_right
from collections.abc import Iterable, Sequence
from functools import cache
from itertools import count

from mpcsp_ref.model.instance import Instance
from mpcsp_ref.model.numbers import Exact, as_integers
from mpcsp_ref.model.steps import Step, Steps

Size = tuple[int, int]


def best_values(instance: Instance, worth: Sequence[int]) -> Steps[list[int]]:
    """For each sheet type, the largest sum of `worth` over the pieces of one pattern."""
    cutting = instance.cutting
    margin = cutting.kerf - 2 * cutting.trim
    sides: list[Exact] = [max(s + margin, 0) for sheet in instance.sheets for s in (sheet.length, sheet.width)]
    sides += [side + cutting.kerf for item in instance.items for side in (item.length, item.width)]
    whole, _ = as_integers(sides)
    sizes = list(zip(whole[::2], whole[1::2], strict=True))
    sheets, items = sizes[: len(instance.sheets)], sizes[len(instance.sheets) :]
    pieces = [
        ((x, y), value)
        for item, size, value in zip(instance.items, items, worth, strict=True)
        for x, y in ([size, size[::-1]] if item.rotate else [size])
        if value > 0 and any(x <= length and y <= width for length, width in sheets)
    ]
    best = [0] * len(sheets)
    for first in {"x": [0], "y": [1], "any": [0, 1]}[cutting.first_cut] if cutting.stages else [0]:
        found = yield from _staged(sheets, pieces, first, cutting.stages, cutting.exact and bool(cutting.stages))
        best = list(map(max, best, found))
    return best


def _staged(
    sheets: list[Size], pieces: list[tuple[Size, int]], first: int, stages: int | None, exact: bool
) -> Steps[list[int]]:
    points = [_sums({size[axis] for size, _ in pieces}, max(sheet[axis] for sheet in sheets)) for axis in (0, 1)]

    def within(axis: int, length: int) -> int:
        return bisect_right(points[axis], length) - 1

    @cache
    def rests(axis: int, size: int) -> list[int]:
        return [bisect_right(points[axis], point - size) - 1 for point in points[axis] if point >= size]

    def knapsack(axis: int, parts: Iterable[tuple[int, int]]) -> Steps[list[int]]:
        """The most that copies of these (size, value) yield within each point of the axis."""
        row, passes = [0] * len(points[axis]), 1
        for size, value in sorted(parts):
            if value > row[start := within(axis, size)]:  # Otherwise smaller parts do as well in its place.
                passes += 1
                for here, rest in enumerate(rests(axis, size), start):
                    if row[here] < value + row[rest]:
                        row[here] = value + row[rest]
        yield Step(passes * len(row))
        return row

    # table[b] is the row along `axis` for strips of breadth b. The last round needs only the pieces' own breadths.
    axis = (first + (stages or 1) - 1) % 2
    table: dict[int, list[int]] = {}
    for breadth in sorted({size[1 - axis] for size, _ in pieces}):
        fitting = [(s[axis], v) for s, v in pieces if (s[1 - axis] == breadth if exact else s[1 - axis] <= breadth)]
        table[breadth] = yield from knapsack(axis, fitting)
    total = -1
    for rounds in count(2):
        axis, strips, table = 1 - axis, table, {}
        needed = {within(1 - axis, sheet[1 - axis]) for sheet in sheets} if rounds == stages else None
        for b in needed or range(len(points[1 - axis])):
            table[points[1 - axis][b]] = yield from knapsack(axis, [(size, row[b]) for size, row in strips.items()])
        if rounds == stages or total == (total := sum(map(sum, table.values()))):
            break
    return [table[points[1 - axis][within(1 - axis, s[1 - axis])]][within(axis, s[axis])] for s in sheets]


def _sums(sizes: set[int], most: int) -> list[int]:
    """Every sum of these sizes, repeats allowed, up to `most`."""
    sums = {0}
    for size in sizes:
        for start in sorted(sums):
            while (start := start + size) <= most and start not in sums:
                sums.add(start)
    return sorted(sums)
