"""Grids of equal pieces. A pattern of thousands is drawn as a few of these, not piece by piece."""

from collections.abc import Iterable

from attrs import evolve, frozen

from mpcsp_ref.model.instance import Item
from mpcsp_ref.model.numbers import Exact
from mpcsp_ref.report.cuts import Area


@frozen
class Block:
    """Pieces of one item, turned the same way, that lie a kerf apart and fill `area`."""

    item: Item
    rotated: bool
    area: Area
    copies: tuple[int, int] = (1, 1)
    """Along x and along y."""


def merged(blocks: Iterable[Block], kerf: Exact) -> list[Block]:
    """Neighbours joined into rows, and equal rows into grids."""
    return _joined(_joined(blocks, 0, kerf), 1, kerf)


def _joined(blocks: Iterable[Block], axis: int, kerf: Exact) -> list[Block]:
    def line(block: Block) -> tuple[str, bool, tuple[Exact, Exact]]:
        return block.item.name, block.rotated, block.area[1 - axis]

    joined: list[Block] = []
    for block in sorted(blocks, key=lambda block: (line(block), block.area[axis])):
        if joined and line(joined[-1]) == line(block) and joined[-1].area[axis][1] + kerf == block.area[axis][0]:
            joined[-1] = _extended(joined[-1], block, axis)
        else:
            joined.append(block)
    return joined


def _extended(block: Block, following: Block, axis: int) -> Block:
    (x, y), (along, across) = block.area, block.copies
    if axis == 0:
        return evolve(block, area=((x[0], following.area[0][1]), y), copies=(along + following.copies[0], across))
    return evolve(block, area=(x, (y[0], following.area[1][1])), copies=(along, across + following.copies[1]))
