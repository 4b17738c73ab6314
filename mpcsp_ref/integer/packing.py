"""Given pieces into given sheets, by ruin and recreate (after Gardeyn and Wauters). A heuristic: it proves nothing.

Take a few parts out, and put all loose pieces back, the large ones first, each where it spoils the least room. A result
is the better the less is left over, and the more its free room lies in a few large slots. Keep it if it is better than
before, or only a little worse (threshold accepting), so that the search can climb out of a hollow. A piece that stays
loose counts for more and more, until it is worth putting others out for it.

The choices look random, but come from a fixed sequence, so every run makes the same ones.
"""

from collections.abc import Callable, Sequence
from functools import partial
from math import isqrt
from typing import NamedTuple, TypeAlias

from mpcsp_ref.integer.slots import (
    Packed,
    Part,
    Path,
    Placed,
    Run,
    Slot,
    Wanted,
    obeys_stages,
    packed,
    pieces_in,
    run_of,
    tree_of,
    with_piece,
    without,
)
from mpcsp_ref.model.steps import Step, Steps
from mpcsp_ref.pricing.geometry import Geometry, Shape
from mpcsp_ref.pricing.trees import Tree, parts
from mpcsp_ref.relaxation.master import Column, layout_of
from mpcsp_ref.relaxation.plans import Batch

Dice: TypeAlias = Callable[[int], int]
"""It gives a number below the one that it is given."""
Start: TypeAlias = tuple[int, int, Run | None]
"""A sheet type, a period, and what lies on the sheet already."""
Remake: TypeAlias = Callable[[int, int, Run | None], Packed]
"""From those three, the sheet with its slots."""

# These trade the speed of a turn against its reach. No proved answer depends on them.
RUIN = 8
"""The most parts that one turn takes out."""
SLACK = 100
"""A turn may make things worse by up to the mean area of a piece, divided by this."""
DOUBLING = 300
"""The turns that a piece must be loose for, to count twice its area."""
DEEPER = 2
"""A run of n parts is taken out whole once in n times this; otherwise something within it is."""
BLINK = 20
"""One good slot in this many is overlooked, and likewise one way to turn a piece."""


class Trial(NamedTuple):
    sheets: Sequence[Packed]
    loose: Sequence[Wanted]

    @property
    def credit(self) -> int:
        """For its free room. One slot alone would count with a third of its area."""
        return isqrt(sum([sheet.roominess for sheet in self.sheets])) // 3

    @property
    def score(self) -> int:
        """The lower, the better."""
        return sum([wanted.urgency for wanted in self.loose]) - self.credit


def dice_from(seed: int) -> Dice:
    """A linear congruential generator, with Knuth's constants."""
    state = seed

    def below(bound: int) -> int:
        nonlocal state
        state = (state * 6364136223846793005 + 1442695040888963407) & (2**64 - 1)
        return (state >> 32) % bound

    return below


def pack(geometry: Geometry, starts: Sequence[Start], loose: Sequence[Wanted], dice: Dice) -> Steps[list[Packed]]:
    """The sheets, with the loose pieces on them too. It never gives up, so its caller must."""
    all_wanted = [*loose, *(piece.wanted for _, _, root in starts for piece in pieces_in(root))]
    sizes = {shape.size for wanted in all_wanted for shape in wanted.shapes}
    remake = partial(packed, geometry, (min((x for x, _ in sizes), default=0), min((y for _, y in sizes), default=0)))

    slack = sum(wanted.urgency for wanted in all_wanted) // (SLACK * len(all_wanted) or 1)

    current = Trial([remake(*start) for start in starts], loose)
    current = (yield from _recreated(geometry, remake, current, dice, sum(w.urgency for w in loose))) or current
    while current.loose:
        current = Trial(current.sheets, [_more_urgent(wanted) for wanted in current.loose])
        acceptable = current.score + (1 + slack) * dice(101) // 100
        hopeless = acceptable + 2 * current.credit
        trial = yield from _recreated(geometry, remake, _ruined(remake, current, dice), dice, hopeless)
        if trial and (not trial.loose or trial.score <= acceptable):
            current = trial
    return list(current.sheets)


def _more_urgent(wanted: Wanted) -> Wanted:
    turns = wanted.loose_turns + 1
    return Wanted(wanted.shapes, wanted.periods, wanted.shapes[0].area * (DOUBLING + turns) // DOUBLING, turns)


def _ruined(remake: Remake, trial: Trial, dice: Dice) -> Trial:
    sheets, loose = list(trial.sheets), list(trial.loose)
    roots: dict[int, Run | None] = {}  # Of the sheets that have changed.
    for _ in range(1 + dice(RUIN) if sheets else 0):
        at = dice(len(sheets))
        root = roots.get(at, sheets[at].root)
        if root:
            roots[at], part = without(root, () if dice(1 + sheets[at].parts) == 0 else _some_path(root, dice))
            loose += [piece.wanted for piece in pieces_in(part)]
    for at, root in roots.items():
        sheets[at] = remake(sheets[at].sheet, sheets[at].period, root)
    return Trial(sheets, loose)


def _some_path(run: Run, dice: Dice) -> Path:
    """To one of its parts, or mostly to something within that part."""
    position = dice(len(run.parts))
    part = run.parts[position]
    if isinstance(part, Run) and dice(DEEPER * len(part.parts)):
        return (position, *_some_path(part, dice))
    return (position,)


def _recreated(geometry: Geometry, remake: Remake, trial: Trial, dice: Dice, hopeless: int) -> Steps[Trial | None]:
    """With the loose pieces put back where they can be; or None, as soon as more than `hopeless` is left over."""
    sheets, loose, work = list(trial.sheets), [], 1500
    slots = sum([1 + len(sheet.slots) for sheet in sheets])
    for wanted in sorted(trial.loose, key=lambda wanted: -wanted.urgency * (64 + dice(64))):
        choice = _best_slot(geometry, sheets, wanted, dice)
        work += 60 + 4 * len(wanted.shapes) * slots
        if choice is None:
            loose.append(wanted)
            hopeless -= wanted.urgency
            if hopeless < 0:
                break
            continue
        at, slot, shape = choice
        root = with_piece(sheets[at].root, slot.axis, slot.path, Placed(shape.size, shape, wanted))
        sheets[at] = remake(sheets[at].sheet, sheets[at].period, root)
        work += 150 + 12 * sheets[at].parts
    yield Step(work)
    return None if hopeless < 0 else Trial(sheets, loose)


def _best_slot(
    geometry: Geometry, sheets: Sequence[Packed], wanted: Wanted, dice: Dice
) -> tuple[int, Slot, Shape] | None:
    """Where the piece takes least from the sum of the squares of the slots' areas: the sheet's position, and more."""
    best, least_loss, flush = None, None, geometry.no_trimming
    shapes = wanted.shapes if len(wanted.shapes) == 1 or dice(BLINK) else (wanted.shapes[dice(2)],)
    for at, sheet in enumerate(sheets):
        if sheet.period not in wanted.periods:
            continue
        for slot in sheet.slots:
            axis, length, breadth, spare, spare_length, last_stage, _ = slot
            for shape in shapes:
                along = shape.size[axis]
                if along > length:
                    continue
                across = shape.size[1 - axis]
                if across > breadth + spare or (flush and last_stage and across != breadth):
                    continue
                loss = (length * breadth) ** 2
                if across > breadth:
                    loss += (spare * spare_length) ** 2 - ((spare + breadth - across) * spare_length) ** 2
                    loss -= ((length - along) * across) ** 2
                else:
                    loss -= ((length - along) * breadth) ** 2 + (0 if last_stage else (along * (breadth - across)) ** 2)
                if least_loss is None or (loss < least_loss and dice(BLINK)):
                    best, least_loss = (at, slot, shape), loss
    return best


def batch_of(sheet: Packed, items: int) -> Batch:
    return Column(layout_of(sheet.sheet, tree_of(sheet.root), items), sheet.period), 1


def wanted_piece(geometry: Geometry, item: int, periods: range) -> Wanted:
    shapes = tuple(shape for shape in geometry.shapes if shape.item == item)
    return Wanted(shapes, periods, urgency=shapes[0].area)


def start_from(geometry: Geometry, column: Column, wanted: Sequence[Wanted]) -> tuple[Start, list[Wanted]]:
    """A sheet cut as the column's tree is, with those of the wanted pieces that have a place in it; and the others."""
    for axis in geometry.first_axes:
        unplaced = list(wanted)
        root = run_of(axis, _parts(column.layout.tree, axis, unplaced))
        if root and obeys_stages(geometry, root):
            return (column.layout.sheet, column.period, root), unplaced
    return (column.layout.sheet, column.period, None), list(wanted)


def _parts(tree: Tree, axis: int, unplaced: list[Wanted]) -> list[Part | None]:
    """The tree's parts along the axis, with only pieces from the list. It takes those off the list."""
    found: list[Part | None] = []
    for part in parts(tree, axis):
        if not isinstance(part, Shape):
            found.append(run_of(1 - axis, _parts(part, 1 - axis, unplaced)))
            continue
        position = next((at for at, wanted in enumerate(unplaced) if part in wanted.shapes), None)
        if position is not None:
            found.append(Placed(part.size, part, unplaced.pop(position)))
    return found
