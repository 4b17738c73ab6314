"""The basis matrix B as a product of simple matrices, so that B x = b and y B = c are quick to solve.

An eta matrix is the identity with one column replaced. Dividing a vector by one takes a pass over that column, or
nothing if the vector is zero in that column's row. Gaussian elimination writes B = L U, and L and U are each a product
of etas, one for each column; so are their transposes. A pivot of the simplex multiplies B by one more eta.

Rows and columns are never permuted: the variable whose pivot lies in row r is "basic in row r".
"""

from collections.abc import Iterable, Mapping, Sequence
from heapq import heapify, heappop, heappush
from itertools import compress, count
from typing import Generic, TypeAlias

from attrs import frozen

from mpcsp_ref.model.numbers import magnitude
from mpcsp_ref.model.steps import Step, Steps
from mpcsp_ref.simplex.form import Form, N

Eta: TypeAlias = tuple[int, N, dict[int, N]]
"""The index of the replaced column, its entry on the diagonal, and its other entries."""


@frozen
class Factors(Generic[N]):
    etas: Sequence[Eta[N]]
    """Those of L, then those of U."""
    transposed: Sequence[Eta[N]]
    """Those of U's transpose, then those of L's."""
    updates: tuple[Eta[N], ...] = ()
    """One for each pivot since."""


def solve_right(form: Form[N], factors: Factors[N], column: Iterable[tuple[int, N]]) -> dict[int, N]:
    """The nonzero entries of the x with B x = column."""
    x: list[N] = [0] * form.height
    for row, entry in column:
        x[row] += entry
    _divide(form, x, factors.etas)
    _divide(form, x, factors.updates)
    return _nonzero(form, x)


def solve_left(form: Form[N], factors: Factors[N], costs: Mapping[int, N]) -> dict[int, N]:
    """The nonzero entries of the y with y B = costs."""
    known = dict(costs)
    for row, diagonal, others in reversed(factors.updates):
        rest = known.get(row, 0)
        for other in known.keys() & others.keys():
            rest -= known[other] * others[other]
        if rest or row in known:
            known[row] = form.arithmetic.divide(rest, diagonal)
    y: list[N] = [0] * form.height
    for row, entry in known.items():
        y[row] = entry
    _divide(form, y, factors.transposed)
    return _nonzero(form, y)


def _divide(form: Form[N], x: list[N], etas: Iterable[Eta[N]]) -> None:
    """By each of the etas in turn, in place."""
    divide = form.arithmetic.divide
    for row, diagonal, others in etas:
        if x[row]:
            x[row] = share = divide(x[row], diagonal)
            for other, entry in others.items():
                x[other] -= entry * share


def _nonzero(form: Form[N], x: list[N]) -> dict[int, N]:
    if noise := form.arithmetic.noise:
        return {row: x[row] for row in compress(count(), x) if not -noise < x[row] < noise}
    return {row: x[row] for row in compress(count(), x)}


def factorise(form: Form[N], wanted: Iterable[int]) -> Steps[tuple[list[int], Factors[N]]]:
    """The variable that is basic in each row, and the factors of that basis.

    A wanted variable that depends on the others is left out, and a row that remains gets its own variable. To keep
    the factors sparse, each pivot is taken in the shortest column, and there in the shortest row (after Markowitz).
    """
    arithmetic = form.arithmetic
    active = {j: dict(form.columns[j]) for j in wanted}  # Entries in the rows that have no pivot yet.
    settled: dict[int, dict[int, N]] = {j: {} for j in active}  # Entries in the others: a column of U.
    in_row: list[set[int]] = [set() for _ in range(form.height)]
    for j, column in active.items():
        for other in column:
            in_row[other].add(j)

    basic = list(range(form.height))
    lower: list[Eta[N]] = []
    upper: list[Eta[N]] = []
    shortest = [(len(column), j) for j, column in active.items()]
    heapify(shortest)
    work = 0
    while shortest:
        length, j = heappop(shortest)
        if j not in active or length != len(active[j]):
            continue  # The column has changed since, and is queued again.
        column = active.pop(j)
        for other in column:
            in_row[other].remove(j)
        row = _pivot_row(form, column, in_row)
        if row is None:
            continue
        basic[row], diagonal = j, column.pop(row)
        multipliers = {other: arithmetic.divide(entry, diagonal) for other, entry in column.items()}
        lower.append((row, 1, multipliers))
        upper.append((row, diagonal, settled[j]))
        for k in in_row[row]:
            settled[k][row] = active[k].pop(row)
            _subtract(k, active[k], settled[k][row], multipliers, in_row)
            heappush(shortest, (len(active[k]), k))
        work += 100 + len(in_row[row]) * (15 + 3 * arithmetic.effort * len(multipliers))
        if work > 100_000:
            yield Step(work)
            work = 0
    yield Step(work)

    for row in sorted(set(range(form.height)) - {row for row, _, _ in upper}):
        lower.append((row, 1, {}))
        upper.append((row, -1, {}))
    upper.reverse()
    return basic, Factors(_needed(lower + upper), _needed(_transposed(upper) + _transposed(lower)))


def _pivot_row(form: Form[N], column: dict[int, N], in_row: list[set[int]]) -> int | None:
    """The shortest row among those where the column's entry is large enough, or None if the column is zero."""
    largest = max(map(magnitude, column.values()), default=0)
    if largest <= form.arithmetic.tolerance:
        return None
    least = form.arithmetic.pivot_share * largest
    return min([(len(in_row[row]), row) for row, entry in column.items() if not least or magnitude(entry) >= least])[1]


def _subtract(j: int, column: dict[int, N], times: N, multipliers: dict[int, N], in_row: list[set[int]]) -> None:
    """One step of elimination on column j, in the working tables of `factorise`."""
    for row, multiplier in multipliers.items():
        if entry := column.get(row, 0) - times * multiplier:
            column[row] = entry
            in_row[row].add(j)
        else:
            column.pop(row, None)
            in_row[row].discard(j)


def _transposed(triangle: Sequence[Eta[N]]) -> list[Eta[N]]:
    """The etas of a triangular matrix's transpose: its rows, in the opposite order."""
    rows: dict[int, dict[int, N]] = {row: {} for row, _, _ in triangle}
    for row, _, others in triangle:
        for other, entry in others.items():
            rows[other][row] = entry
    return [(row, diagonal, rows[row]) for row, diagonal, _ in reversed(triangle)]


def _needed(etas: Sequence[Eta[N]]) -> list[Eta[N]]:
    """Without those that are the identity."""
    return [eta for eta in etas if eta[2] or eta[1] != 1]
