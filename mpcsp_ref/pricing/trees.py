"""Cut trees: a pattern as one complete path through the AND/OR graph.

A tree is waste, a piece, or a cut with two trees beside each other. Trees are shared and never copied, and a search
makes millions, so a cut is a bare tuple. A tree holds no positions: pushing everything towards the origin gives them.

A row of n pieces is a tree n deep. The functions here therefore loop along a row, and recurse only from one stage to
the next.
"""

from collections.abc import Iterator, Sequence
from typing import TypeAlias

from mpcsp_ref.model.instance import Instance
from mpcsp_ref.model.numbers import quotient
from mpcsp_ref.model.solution import Piece
from mpcsp_ref.pricing.graph import Graph, Shape, Size, X, Y, copies

Cut: TypeAlias = "tuple[int, Tree, Tree]"
"""The axis that is divided, the first part, and the rest."""
Tree: TypeAlias = "Shape | Cut | None"


def parts(cut: Cut) -> list[Tree]:
    """Everything that one round of parallel cuts separates, in order."""
    found: list[Tree] = []
    rest: Tree = cut
    while isinstance(rest, tuple) and rest[0] == cut[0]:
        _, first, rest = rest
        found.append(first)
    return found if rest is None else [*found, rest]


def counts(tree: Tree, items: int) -> tuple[int, ...]:
    """How many pieces of each item the tree holds."""
    found, pending = [0] * items, [tree]
    while pending:
        if isinstance(node := pending.pop(), tuple):
            pending += node[1:]
        elif node is not None:
            found[node.item] += 1
    return tuple(found)


def in_a_row(axis: int, trees: Sequence[Tree]) -> Tree:
    """These trees side by side, in this order."""
    row: Tree = None
    for tree in reversed(trees):
        row = (axis, tree, row)
    return row


def homogeneous(shape: Shape, sheet: Size) -> Tree:
    """As many copies of one shape as fit, in a grid. Two exact stages cut it, whichever comes first."""
    along, across = copies(shape, sheet)
    return in_a_row(Y, [in_a_row(X, [shape] * along)] * across)


def pieces(instance: Instance, graph: Graph, tree: Tree, wanted: Sequence[int]) -> tuple[Piece, ...]:
    """The first `wanted[i]` pieces of each item, placed on the real sheet. Any others are left out, as waste."""
    placed, left = [], list(wanted)
    for shape, corner in _placed(tree):
        if left[shape.item]:
            left[shape.item] -= 1
            x, y = (instance.cutting.trim + quotient(distance, graph.scale) for distance in corner)
            placed.append(Piece(instance.items[shape.item].name, x, y, shape.rotated))
    return tuple(placed)


def _placed(tree: Tree) -> Iterator[tuple[Shape, Size]]:
    """Each piece with its corner. A part starts where the one before it ends."""
    if isinstance(tree, Shape):
        yield tree, (0, 0)
    elif tree is not None:
        axis, end = tree[0], 0
        for part in parts(tree):
            start = end
            for shape, (x, y) in _placed(part):
                corner = (x + start, y) if axis == X else (x, y + start)
                end = max(end, corner[axis] + shape.size[axis])
                yield shape, corner
