"""The most valuable guillotine pattern, when each item has a value and may be cut any number of times.

A rectangle is left as waste, OR yields one piece, OR is cut in two at some place. A cut is worth the best of its first
part AND the best of its second. That is a recursion, and the same rectangles come up again and again, so it is cached.

Where to cut (Herz). Push every piece of a pattern towards the corner. Each cut then lies at a sum of piece sizes, so
only those places need trying: the discretisation set. For the same reason, a side may be rounded down to such a sum.

With pieces of 4 and 6, the set for a side of 13 is 0, 4, 6, 8, 10, 12. A cut at 4 leaves 9, which is as good as 8.
"""

from bisect import bisect_right
from collections.abc import Iterable, Iterator, Sequence
from functools import cache
from heapq import heappop, heappush

from attrs import frozen

from mpcsp_ref.model.instance import Instance, Item
from mpcsp_ref.model.numbers import Exact
from mpcsp_ref.model.solution import Piece


@frozen
class Node:
    """A way to use a rectangle. With neither an item nor parts, it is waste."""

    value: Exact = 0
    item: Item | None = None
    parts: "tuple[tuple[Exact, Exact, Node], ...]" = ()
    """The two sides of a cut, each with the x and y of its corner."""


def discretisation(sizes: Iterable[Exact], side: Exact) -> Iterator[Exact]:
    """Every sum of these sizes that fits the side, from 0 up.

    >>> list(discretisation([4, 6], 13))
    [0, 4, 6, 8, 10, 12]
    """
    steps = set(sizes)
    waiting: list[Exact] = [0]
    seen = set(waiting)
    while waiting:
        point = heappop(waiting)
        yield point
        for further in {point + step for step in steps if point + step <= side} - seen:
            seen.add(further)
            heappush(waiting, further)


def rounded_down(size: Exact, points: Sequence[Exact]) -> Exact:
    """The last of these rising points that is at most `size`."""
    return points[bisect_right(points, size) - 1]


def cuts_of(side: Exact, points: Sequence[Exact]) -> list[tuple[Exact, Exact]]:
    """The two parts of each cut. One beyond the middle would only mirror one before it.

    >>> cuts_of(12, [0, 4, 6, 8, 10, 12])
    [(4, 8), (6, 6)]
    """
    return [(first, rounded_down(side - first, points)) for first in points if 0 < 2 * first <= side]


def best_patterns(instance: Instance, values: Sequence[Exact]) -> list[Node]:
    """One for each sheet type. `values` has a number for each item."""
    wanted = [(item, value) for item, value in zip(instance.items, values, strict=True) if value > 0]
    lengths = list(discretisation([item.length for item, _ in wanted], max(s.length for s in instance.sheets)))
    widths = list(discretisation([item.width for item, _ in wanted], max(s.width for s in instance.sheets)))
    cuts_of_length = {length: cuts_of(length, lengths) for length in lengths}
    cuts_of_width = {width: cuts_of(width, widths) for width in widths}

    @cache
    def best(length: Exact, width: Exact) -> Node:
        choice = Node()  # Waste,
        for item, value in wanted:  # OR one piece,
            if item.length <= length and item.width <= width and value > choice.value:
                choice = Node(value, item)
        for first, rest in cuts_of_length[length]:  # OR a cut across the length: left AND right,
            left, right = best(first, width), best(rest, width)
            if left.value + right.value > choice.value:
                choice = Node(left.value + right.value, parts=((0, 0, left), (first, 0, right)))
        for first, rest in cuts_of_width[width]:  # OR a cut across the width: lower AND upper.
            lower, upper = best(length, first), best(length, rest)
            if lower.value + upper.value > choice.value:
                choice = Node(lower.value + upper.value, parts=((0, 0, lower), (0, first, upper)))
        return choice

    # Asking for the small rectangles first means that each call finds its parts in the cache, and none goes deep.
    for length in lengths:
        for width in widths:
            best(length, width)
    found = [best(rounded_down(s.length, lengths), rounded_down(s.width, widths)) for s in instance.sheets]
    best.cache_clear()
    return found


def pieces_of(root: Node) -> tuple[Piece, ...]:
    """The leaves of its tree of cuts, each at its place on the sheet."""
    pieces = []
    waiting: list[tuple[Exact, Exact, Node]] = [(0, 0, root)]
    while waiting:
        x, y, node = waiting.pop()
        if node.item is not None:
            pieces.append(Piece(node.item.name, x, y))
        waiting += [(x + part_x, y + part_y, part) for part_x, part_y, part in reversed(node.parts)]
    return tuple(pieces)
