"""A small LP by enumeration of its vertices.

The program may have none, or no least one. So it is solved within a large box, and again within one twice the size:
it is unbounded if that helps. The box holds every vertex of a program with a few small coefficients.
"""

from fractions import Fraction
from itertools import combinations, product

BOX = 10**15


def enumerated(program):
    """The optimum, "infeasible" or "unbounded"."""
    width = len(program.variables)
    matrix = [[dict(it.entries).get(i, 0) for it in program.variables] for i in range(len(program.rows))]
    matrix += [[int(j == k) for k in range(width)] for j in range(width)]
    inverses = {rows: _inverse([matrix[i] for i in rows]) for rows in combinations(range(len(matrix)), width)}
    near, far = (min(_vertex_costs(program, matrix, inverses, box), default=None) for box in (BOX, 2 * BOX))
    return "infeasible" if near is None else near if near == far else "unbounded"


def _vertex_costs(program, matrix, inverses, box):
    bounds = [(row.lower, row.upper) for row in program.rows]
    bounds += [
        (-box if it.lower is None else it.lower, box if it.upper is None else it.upper) for it in program.variables
    ]
    for rows, inverse in inverses.items():
        for levels in product(*(set(bounds[i]) - {None} for i in rows)) if inverse else ():
            x = [_dot(line, levels) for line in inverse]
            if all(_within(_dot(line, x), *limits) for line, limits in zip(matrix, bounds, strict=True)):
                yield program.offset + _dot([it.cost for it in program.variables], x)


def _within(level, low, high):
    return (low is None or low <= level) and (high is None or level <= high)


def _dot(one, other):
    return sum(a * b for a, b in zip(one, other, strict=True) if a)


def _inverse(square):
    """By Gauss and Jordan. None if there is none."""
    size = len(square)
    lines = [[*line, *(int(i == j) for j in range(size))] for i, line in enumerate(square)]
    for j in range(size):
        if (pivot := next((i for i in range(j, size) if lines[i][j]), None)) is None:
            return None
        lines[j], lines[pivot] = lines[pivot], lines[j]
        lines[j] = [Fraction(entry) / lines[j][j] for entry in lines[j]]
        for i in range(size):
            if i != j and (times := lines[i][j]):
                lines[i] = [entry - times * other for entry, other in zip(lines[i], lines[j], strict=True)]
    return [line[size:] for line in lines]
