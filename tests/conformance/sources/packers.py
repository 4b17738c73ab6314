"""The vectors of the packer profile. Each is its flags, its request, and any plan that it was made from."""

from attrs import evolve

from mpcsp_ref import Cutting, Item
from mpcsp_ref.conformance.dice import Dice
from mpcsp_ref.conformance.packers.profile import packing
from mpcsp_ref.conformance.packers.tilings import Cell, Saw, replaced
from mpcsp_ref.conformance.protocol import Request

FLAGS = {
    "not-guillotine": "A layout is used that no edge-to-edge cuts can make.",
    "joined-offcuts": "A guillotine packer joins neighbouring offcuts, and places a piece across the cut between them.",
    "first-fit": "First-fit loses a sheet, and calls its plan optimal.",
    "one-unit-over": "A piece is placed where it is one unit too large.",
    "area-bound": "The sheets are counted by area, with no layout.",
    "demand-ignored": "One piece of each item is cut, whatever its demand.",
    "twin-items": "Items of one size are taken for one item.",
    "rotation-ignored": "No item is rotated.",
    "kerf-ignored": "No kerf is left between pieces.",
    "trim": "Trim is not taken off all four edges.",
    "first-cut": "The first cut runs in the wrong direction.",
    "exact-stages": "The uncounted last cut is allowed or forbidden wrongly.",
}


def listed(flags, sheet, items, turning=False, **rules):
    """An item is (length, width), and then its demand if that is not 1."""
    ordered = [Item(f"p{n}", *row[:2], row[2:] or [1], turning) for n, row in enumerate(items, 1)]
    return flags, Request(packing(*sheet, ordered, Cutting(**rules)), "integer")


def cut_from(flags, sheet, trees, turning=False):
    """A tree is one sheet. It is a piece's size, or a list of trees that lie side by side: along x, then y, ..."""

    def cells(tree, corner, axis):
        if isinstance(tree, tuple):
            return [Cell(corner, tree)]
        found = []
        for part in tree:
            found += cells(part, corner, 1 - axis)
            corner = replaced(corner, axis, max(cell.corner[axis] + cell.size[axis] for cell in found))
        return found

    saw = Saw(Dice(lambda count: count // 2), Cutting(), turning)
    instance, plan = saw.order_with_plan(sheet, [tuple(cells(tree, (0, 0), 0)) for tree in trees])
    return flags, Request(instance, "integer"), plan


def with_rotation(vector):
    flags, request = vector
    items = [evolve(item, rotate=True) for item in request.instance.items]
    return flags, evolve(request, instance=evolve(request.instance, items=items))


SPIRAL = [[(7, 13), [(10, 5), [(4, 8), [(6, 3), [(2, 5), [(4, 2), (4, 3)]]]]]]]
MOSAICS = [
    [[(9, 4), [(4, 11), (5, 11)]], [(11, 6), [(3, 9), [(8, 2), (8, 7)]]]],
    [[(13, 10), [(6, 5), (7, 5)]], [(7, 3), (7, 12)]],
    [(2, 15), [(18, 1), [(10, 14), [(8, 6), (8, 8)]]]],
]
PANELS = [
    [[(1730, 715), [(905, 505), (825, 505)]], [(710, 380), (710, 840)]],
    [(596, 1220), [(1844, 447), [(1102, 773), (742, 773)]]],
]
BARS = [[[(11, 2), (7, 2), (6, 1), (3, 1), [(1, 4), (2, 2), (2, 4)]], (2, 12), (2, 10)]]

ALIKE_WITH_ROTATION = {
    "packer-four-quarters": listed("demand-ignored", (10, 8), [(5, 4, 4)]),
    "packer-whole-sheets": listed("demand-ignored", (7, 5), [(7, 5, 3)]),
    "packer-twins": listed("twin-items", (6, 4), [(3, 4), (3, 4), (3, 4)]),
    "packer-just-over-half": listed("one-unit-over area-bound", (9, 9), [(5, 5, 3)]),
    "packer-square-pinwheel": listed("area-bound", (5, 5), [(3, 2, 2), (2, 3, 2), (1, 1)]),
    "packer-first-fit-loses": listed("first-fit", (20, 20), [(10, 20), (8, 20), (7, 20), (6, 20), (5, 20), (4, 20)]),
    "packer-kerf-between-pieces": listed("kerf-ignored", (10, 10), [(5, 5, 4)], kerf=1),
    "packer-no-kerf-at-the-edge": listed("kerf-ignored", (11, 11), [(5, 5, 4)], kerf=1),
    "packer-trim-on-four-edges": listed("trim", (11, 11), [(5, 5, 4)], trim=1),
}

VECTORS = {
    **ALIKE_WITH_ROTATION,
    "packer-pinwheel": listed("not-guillotine area-bound", (3, 7), [(1, 2), (1, 6), (2, 5), (2, 1)]),
    "packer-joined-offcuts": listed("joined-offcuts", (3, 6), [(2, 2), (1, 2), (1, 4, 2), (2, 1)]),
    "packer-joined-offcuts-with-room": cut_from("joined-offcuts", (15, 17), BARS),
    "packer-spiral": cut_from("first-fit", (17, 13), SPIRAL),
    "packer-three-mosaics": cut_from("first-fit", (20, 15), MOSAICS),
    "packer-panels": cut_from("first-fit", (2440, 1220), PANELS),
    "packer-first-cut": listed("first-cut", (6, 6), [(4, 3), (2, 3), (3, 3, 2)], stages=2, first_cut="x"),
    "packer-no-trimming-cut": listed("exact-stages", (5, 4), [(3, 4), (2, 3)], stages=2, first_cut="y", exact=True),
    # Every item may turn
    **{f"{name}-turning": with_rotation(vector) for name, vector in ALIKE_WITH_ROTATION.items()},
    "packer-must-turn": listed("rotation-ignored", (10, 4), [(4, 10), (2, 5, 4)], True),
    "packer-pinwheel-turning": listed("not-guillotine", (8, 9), [(3, 2), (3, 1), (3, 2), (2, 2, 2), (2, 3)], True),
    "packer-joined-offcuts-turning": listed(
        "joined-offcuts", (7, 8), [(3, 3, 2), (2, 6), (1, 4), (3, 2), (4, 1)], True
    ),
    "packer-spiral-turning": cut_from("first-fit", (17, 13), SPIRAL, True),
    "packer-three-mosaics-turning": cut_from("first-fit", (20, 15), MOSAICS, True),
    "packer-panels-turning": cut_from("first-fit", (2440, 1220), PANELS, True),
}
