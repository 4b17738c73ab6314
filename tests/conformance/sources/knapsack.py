"""The vectors of the knapsack task. Each is its flags and its request."""

from attrs import evolve

from tests.conformance.sources.default import THREE_STAGES, pattern

FLAGS = {
    "copy-limit": "The limit on copies is ignored.",
    "zero-copies": "A limit of 0 is taken as no limit.",
    "excess-dropped": "The best pattern without limits is found, and the pieces that are too many are taken out.",
    "item-dominance": "An item is dropped because another is no larger and worth more, though its copies run out.",
    "block-dominance": "Only the most valuable block of each size is kept, though it uses up copies needed elsewhere.",
}


def limited(sheet, items, copies, **rules):
    return evolve(pattern(sheet, items, **rules), task="knapsack", copies=copies)


VECTORS = {
    "knapsack-three-of-four": ("copy-limit", limited((4, 4), [(2, 2, 5)], [3])),
    "knapsack-none-allowed": ("copy-limit zero-copies", limited((4, 2), [(2, 2, 9), (1, 2, 1)], [0, 3])),
    "knapsack-second-best-item": ("excess-dropped", limited((6, 2), [(2, 2, 5), (3, 2, 6)], [1, 2])),
    "knapsack-dominated-item": ("item-dominance", limited((5, 3), [(2, 2, 7), (3, 3, 6)], [1, 1])),
    "knapsack-poorer-block": ("block-dominance", limited((4, 2), [(2, 2, 5), (2, 2, 4)], [1, 1])),
    "knapsack-limit-spans-strips": ("copy-limit", limited((6, 4), [(3, 2, 7), (2, 2, 4)], [3, 2], stages=2)),
    "knapsack-limit-spans-turns": ("copy-limit", limited((5, 3), [(3, 2, 6, True), (1, 1, "1/2")], [1, 4])),
    "knapsack-three-stages": ("copy-limit", limited(*THREE_STAGES, [2, 1, 2])),
    "knapsack-pinwheel": ("copy-limit", limited((5, 5), [(3, 2, 6), (2, 3, 6), (1, 1, 1)], [2, 2, 1])),
    "knapsack-kerf-and-trim": ("copy-limit", limited((13, 7), [(3, 2, 2), (2, 5, 3)], [3, 1], kerf=1, trim=1)),
}
