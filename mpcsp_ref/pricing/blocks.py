"""Blocks: patterns built from the bottom up. A block is a piece, or two blocks joined along X or along Y.

Every pattern is a block that fits the sheet, since it can be pushed into the sheet's corner.

Stages. A block knows how many it needs, for each axis that the first may divide. A piece needs none. Joining along an
axis takes one stage, which it shares with any joins along that axis just below. If the other axis comes first, that is
one more stage, which makes no cut. Where trimming is forbidden, joining unequal breadths takes a stage to even them.

Dominance. One rule is used. A block is dropped if another is worth as much, holds just as many pieces of each item
whose limit can bind, is no larger along either axis, and needs no more stages whichever axis comes first. That other
can take its place in any pattern, which loses no value and keeps to the limits. Where trimming is forbidden, the
breadth of a single strip decides whether the next join needs the evening stage, so there a strip stands in only for
one of its own size.
"""

from collections.abc import Sequence
from typing import NamedTuple, TypeAlias

from attrs import frozen

from mpcsp_ref.pricing.geometry import Geometry, Size, X, Y
from mpcsp_ref.pricing.trees import Tree

Outline: TypeAlias = tuple[int, int, int, int]
"""All that joining asks of a block: its size along X and Y, then its stages if X is divided first and if Y is."""


class Block(NamedTuple):
    outline: Outline
    value: int
    counts: int
    """The pieces of each item whose limit can bind, as `Digits`."""
    tree: Tree


@frozen
class Digits:
    """Counts of pieces as the digits of one int, so that one addition joins two blocks and tests every limit.

    Each digit has a spare top bit. Adding `headroom` lifts just the counts that are over their limit into that bit.
    """

    bits: int
    headroom: int
    top_bits: int

    def one(self, item: int) -> int:
        return 1 << (self.bits * item)

    def unpacked(self, counts: int, items: int) -> list[int]:
        mask = (1 << self.bits) - 1
        return [(counts >> shift) & mask for shift in range(0, self.bits * items, self.bits)]


def digits_for(copies: Sequence[int]) -> Digits:
    bits = max(copies).bit_length() + 1
    top = 1 << (bits - 1)
    headroom = sum((top - 1 - most) << (bits * item) for item, most in enumerate(copies))
    return Digits(bits, headroom, sum(top << (bits * item) for item in range(len(copies))))


def joined(geometry: Geometry, axis: int, one: Outline, other: Outline) -> Outline:
    """The outline of two blocks side by side. With unlimited stages, none are counted."""
    along, across = one[axis] + other[axis], max(one[1 - axis], other[1 - axis])
    if geometry.cutting.stages is None:
        return (along, across, 0, 0) if axis == X else (across, along, 0, 0)
    uneven = geometry.no_trimming and one[1 - axis] != other[1 - axis]
    stages = max(1 + uneven, one[2 + axis], other[2 + axis])
    return (along, across, stages, stages + 1) if axis == X else (across, along, stages + 1, stages)


def allowed(geometry: Geometry, outline: Outline) -> bool:
    """Whether it obeys the limit on stages. If not, no block that contains it does."""
    limit = geometry.cutting.stages
    return limit is None or any(outline[2 + axis] <= limit for axis in geometry.first_axes)


def taken_up(geometry: Geometry, sheet: Size, outline: Outline, smallest: Size) -> Size:
    """The block's size, out to the sheet's edge along any axis on which not even the `smallest` sides can join it."""

    def side(axis: int) -> int:
        has_room = outline[axis] + smallest[axis] <= sheet[axis]
        has_stages = allowed(geometry, joined(geometry, axis, outline, outline))
        return outline[axis] if has_room and has_stages else sheet[axis]

    return side(X), side(Y)


def dominates(geometry: Geometry, block: Block, rival: Block) -> bool:
    """Of two blocks with the same counts, whether the first can stand in for the second."""
    one, other = block.outline, rival.outline
    if block.value < rival.value or (geometry.no_trimming and min(other[2:]) <= 1 and one[:2] != other[:2]):
        return False
    return one[0] <= other[0] and one[1] <= other[1] and one[2] <= other[2] and one[3] <= other[3]
