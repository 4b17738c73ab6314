"""Instances and plans that the tests of the reports share. The plans are worked out by hand."""

from attrs import evolve

from mpcsp_ref.model.instance import Costs, Cutting, Instance, Item, Sheet
from mpcsp_ref.model.solution import Pattern, Piece, Solution

AWKWARD = [
    "<script>alert(1)</script>",
    "R&D \"top\" 'left' &amp;",
    "porta dianteira, maçã",
    "]]> --> </style></title>",
    "a\x1b[2Jb\x00c\x9b\r\n\u202e\uffff",
    "../../棚板",
    "W" * 300,
]


def shop(door="door", board="board"):
    """A 10 x 6 board holds two doors and a shelf, with 4 of waste; or one door, with 36."""
    return Instance(
        [Sheet(board, 10, 6, supply=[3, 1], holding_cost=1)],
        [Item(door, 4, 6, demand=[1, 3]), Item("shelf", 2, 4, demand=[0, 1])],
        Costs(item_holding="1/8"),
        Cutting(stages=2),
    )


def early(door="door", board="board"):
    """One full board in each period: waste 4 + 4, pieces held 4 + 1, boards held 2 + 2. One shelf is surplus."""
    pieces = [Piece(door, 0, 0), Piece(door, 4, 0), Piece("shelf", 8, 0)]
    return Solution("optimal", objective=17, bound=17, patterns=[Pattern(board, [1, 1], pieces)])


def late(door="door", board="board"):
    """Nothing is cut early: waste 36 + 36 + 4, and boards held 2 + 1."""
    full = evolve(early(door, board).patterns[0], uses=[0, 1])
    patterns = [Pattern(board, [1, 1], [Piece(door, 0, 0)]), full]
    return Solution("optimal", "lot-for-lot", objective=79, bound=79, patterns=patterns)


def grid(along, across, kerf=0):
    """A sheet that is full of 3 x 2 tiles."""
    sheet = Sheet("plate", along * (3 + kerf) - kerf, across * (2 + kerf) - kerf)
    instance = Instance([sheet], [Item("tile", 3, 2, demand=[along * across])], cutting=Cutting(kerf=kerf))
    pieces = [Piece("tile", i * (3 + kerf), j * (2 + kerf)) for i in range(along) for j in range(across)]
    return instance, Pattern("plate", [1], pieces)


def pinwheel():
    instance = Instance([Sheet("square", 3, 3)], [Item("blade", 2, 1, demand=[4], rotate=True)])
    places = [(0, 0, False), (2, 0, True), (1, 2, False), (0, 1, True)]
    return instance, Pattern("square", [1], [Piece("blade", *place) for place in places])
