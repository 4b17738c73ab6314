"""A floating-point solver for small orders in whole sheets: one MIP for HiGHS, over strips and stacks of strips.

It shares no code with mpcsp_ref. It reads one `solve` request of the conformance protocol from standard input, and
writes a status, an objective and a bound. Its one argument, if any, is a time limit in seconds.

It takes two stages with strips along the length, a last cut to free a piece, and no surplus. A sheet is cut into a
stack of strips, and a strip into pieces. Any piece may be left out and any strip may take a taller one's place, so the
model needs only the strips that have no room for another piece, and the stacks that have none for a taller strip.
"""

import json
import sys
from collections import defaultdict
from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import pairwise
from typing import Any, NamedTuple

import highspy
from peer import Model

Json = dict[str, Any]
Counts = tuple[int, ...]
Terms = list[tuple[int, float]]
"""A linear expression, as columns with their coefficients."""


class Shape(NamedTuple):
    """An item, turned or not, with one kerf added to each size."""

    item: int
    length: Fraction
    height: Fraction


class Program:
    """A MIP in whole variables that are not negative."""

    def __init__(self) -> None:
        self.highs = highspy.Highs()
        self.highs.setOptionValue("output_flag", False)
        self.highs.setOptionValue("mip_rel_gap", 0)

    def variable(self, cost: float = 0, upper: float = highspy.kHighsInf) -> int:
        column = self.highs.getNumCol()
        self.highs.addCol(cost, 0, upper, 0, [], [])
        self.highs.changeColIntegrality(column, highspy.HighsVarType.kInteger)
        return column

    def equal(self, terms: Terms, value: float) -> None:
        self.highs.addRow(value, value, len(terms), *zip(*terms, strict=True))

    def not_negative(self, terms: Terms) -> None:
        self.highs.addRow(0, highspy.kHighsInf, len(terms), *zip(*terms, strict=True))


def fillings(sizes: Sequence[Fraction], most: Sequence[int], room: Fraction) -> Iterator[tuple[Counts, Fraction]]:
    """Each way to fill the room so that nothing more fits, with at most so many of each size; and the room left."""

    def extend(counts: Counts, left: Fraction) -> Iterator[tuple[Counts, Fraction]]:
        if (j := len(counts)) < len(sizes):
            for count in range(min(most[j], left // sizes[j]) + 1):
                yield from extend((*counts, count), left - count * sizes[j])
        elif all(size > left or count == limit for size, count, limit in zip(sizes, counts, most, strict=True)):
            yield counts, left

    return extend((), room)


def strips(shapes: Sequence[Shape], wanted: Sequence[int], length: Fraction) -> dict[Counts, Fraction]:
    """The pieces of each item in a full strip, with the least height that holds them."""
    found: dict[Counts, Fraction] = {}
    for height in sorted({shape.height for shape in shapes}):
        low = [shape for shape in shapes if shape.height <= height]
        for counts, _ in fillings([shape.length for shape in low], [wanted[shape.item] for shape in low], length):
            pieces = [0] * len(wanted)
            for shape, count in zip(low, counts, strict=True):
                pieces[shape.item] += count
            found.setdefault(tuple(map(min, pieces, wanted)), height)
    return found


def stacks(heights: Sequence[Fraction], width: Fraction) -> Iterator[Counts]:
    """The strips of each height, from the lowest up, in a stack where none can be added or made taller."""
    steps = [taller - lower for lower, taller in pairwise(heights)]
    for counts, left in fillings(heights, [width // height for height in heights], width):
        if not any(count and step <= left for count, step in zip(counts, steps, strict=False)):
            yield counts


def add_cutting(program: Program, sheets: int, sheet: Json, instance: Json, wanted: Sequence[int]) -> list[Terms]:
    """Add the stacks and strips of one sheet type in one period, whose count of sheets is the column `sheets`.

    Returns the pieces that they have room for, by item.
    """
    kerf, trim = (Fraction(instance["cutting"].get(key, 0)) for key in ("kerf", "trim"))
    length, width = (Fraction(sheet[side]) - 2 * trim + kerf for side in ("length", "width"))
    shapes = []
    for i, item in enumerate(instance["items"]):
        along, across = Fraction(item["length"]) + kerf, Fraction(item["width"]) + kerf
        shapes += [Shape(i, along, across), *([Shape(i, across, along)] if item.get("rotate") else [])]
    shapes = [shape for shape in shapes if wanted[shape.item] and shape.length <= length and shape.height <= width]

    room: list[Terms] = [[] for _ in wanted]
    spare: dict[Fraction, Terms] = defaultdict(list)  # By height: the places in stacks, less the strips cut.
    for pieces, height in strips(shapes, wanted, length).items():
        strip = program.variable()
        spare[height].append((strip, -1))
        for i, count in enumerate(pieces):
            room[i] += [(strip, count)] if count else []
    heights, total = sorted(spare), [(sheets, -1)]
    for counts in stacks(heights, width):
        stack = program.variable()
        total.append((stack, 1))
        for height, count in zip(heights, counts, strict=True):
            spare[height] += [(stack, count)] if count else []
    program.equal(total, 0)
    for lower, taller in pairwise(heights):
        handed_down = program.variable()
        spare[taller].append((handed_down, -1))
        spare[lower].append((handed_down, 1))
    for terms in spare.values():
        program.not_negative(terms)
    return room


def formulate(instance: Json, policy: str) -> Program:
    """Whole strips would make pieces and stocks whole, but HiGHS is quicker when it may branch on those too."""
    model, program = Model(instance, policy), Program()
    m, opening = model.m, {}
    for t in range(model.periods):
        wanted = [int(min(model.target[t:, i].sum(), model.target[t, i] + model.cap[t, i])) for i in range(m)]
        cut = [program.variable(-model.credit[i], wanted[i]) for i in range(m)]
        cut += [program.variable(cost) for cost in model.sheet_cost[t]]
        rooms = [add_cutting(program, cut[m + k], sheet, instance, wanted) for k, sheet in enumerate(model.sheets)]
        for i in range(m):
            program.not_negative([(cut[i], -1), *(term for room in rooms for term in room[i])])
        for row in model.limited.nonzero()[0]:
            sign = -1 if row < m else 1
            closing = program.variable(model.holding[t, row], model.cap[t, row])
            carried = [(opening[row], -sign)] if t else []
            program.equal([(cut[row], 1), (closing, sign), *carried], model.target[t, row])
            opening[row] = closing
    return program


def supported(request: Json) -> bool:
    if request["task"] != "solve" or not request.get("integer") or request.get("policy") == "period-by-period":
        return False
    cutting = request["instance"].get("cutting", {})
    in_strips = cutting.get("stages") == 2 and cutting.get("first_cut") == "y" and not cutting.get("exact")
    return in_strips and not request["instance"].get("surplus", True)


def answer(request: Json, seconds: float = highspy.kHighsInf) -> Json:
    if not supported(request):
        return {"status": "unsupported"}
    policy = request.get("policy", "multi-period")
    highs = formulate(request["instance"], policy).highs
    highs.setOptionValue("time_limit", seconds)
    highs.run()
    ended, info, claim = highs.getModelStatus(), highs.getInfo(), {"policy": policy, "integer": True}
    if ended == highspy.HighsModelStatus.kInfeasible:
        return {"status": "infeasible"} | claim
    if ended not in (highspy.HighsModelStatus.kOptimal, highspy.HighsModelStatus.kTimeLimit):
        raise RuntimeError(f"HiGHS stopped with {ended}")
    if info.objective_function_value == highspy.kHighsInf:
        return {"status": "unknown"} | claim
    status = "optimal" if ended == highspy.HighsModelStatus.kOptimal else "feasible"
    return {"status": status, "objective": info.objective_function_value, "bound": max(0, info.mip_dual_bound)} | claim


if __name__ == "__main__":
    print(json.dumps(answer(json.load(sys.stdin.buffer, parse_float=Fraction), *map(float, sys.argv[1:2]))))
