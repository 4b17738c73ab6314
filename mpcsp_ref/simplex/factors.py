"""The basis matrix B as a product of simple matrices, so that B x = b and y B = c are quick to solve.

An eta matrix is the identity with one column replaced; dividing by one takes a pass over that column. Gaussian
elimination writes B = L U, and L and U are each a product of etas, one for each column. A pivot of the simplex
multiplies B by one more. So a single list B = E1 E2 ... En holds both the factorisation and its updates.

Rows and columns are never permuted: the variable whose pivot lies in row r is "basic in row r".
"""

from collections.abc import Iterable, Sequence
from heapq import heapify, heappop, heappush
from typing import TypeAlias

from mpcsp_ref.model.numbers import magnitude
from mpcsp_ref.model.steps import Step, Steps
from mpcsp_ref.simplex.form import Form, N, Sparse

Eta: TypeAlias = tuple[int, N, Sparse[N]]
"""The index of the replaced column, its entry on the diagonal, and its other entries."""


def solve_right(form: Form[N], etas: Sequence[Eta[N]], column: Iterable[tuple[int, N]]) -> list[N]:
    """The x with B x = column."""
    divide = form.arithmetic.divide
    x: list[N] = [0] * form.height
    for row, entry in column:
        x[row] += entry
    for row, diagonal, others in etas:
        if x[row]:
            x[row] = share = divide(x[row], diagonal)
            for other, entry in others:
                x[other] -= entry * share
    return x


def solve_left(form: Form[N], etas: Sequence[Eta[N]], costs: Iterable[N]) -> list[N]:
    """The y with y B = costs."""
    divide = form.arithmetic.divide
    y = list(costs)
    for row, diagonal, others in reversed(etas):
        rest = y[row]
        for other, entry in others:
            rest -= entry * y[other]
        y[row] = divide(rest, diagonal)
    return y


def factorise(form: Form[N], wanted: Iterable[int]) -> Steps[tuple[tuple[int, ...], tuple[Eta[N], ...]]]:
    """The variable that is basic in each row, and the etas of that basis.

    A wanted variable that depends on the others is left out, and a row that remains gets its own variable. To keep
    the factors sparse, each pivot is taken in the shortest column, and there in the shortest row (after Markowitz).
    """
    arithmetic = form.arithmetic
    active = {j: dict(form.columns[j]) for j in wanted}  # Entries in the rows that have no pivot yet.
    settled: dict[int, list[tuple[int, N]]] = {j: [] for j in active}  # Entries in the others: a column of U.
    in_row: list[set[int]] = [set() for _ in range(form.height)]
    for j, column in active.items():
        for row in column:
            in_row[row].add(j)

    basic = list(range(form.height))
    lower: list[Eta[N]] = []
    upper: list[Eta[N]] = []
    shortest = [(len(column), j) for j, column in active.items()]
    heapify(shortest)
    while shortest:
        length, j = heappop(shortest)
        if j not in active or length != len(active[j]):
            continue  # The column has changed since, and is queued again.
        column = active.pop(j)
        for row in column:
            in_row[row].remove(j)
        if (row := _pivot_row(form, column, in_row)) < 0:
            continue
        basic[row], diagonal = j, column.pop(row)
        upper.append((row, diagonal, settled[j]))
        multipliers = [(other, arithmetic.divide(entry, diagonal)) for other, entry in column.items()]
        for k in in_row[row]:
            settled[k].append((row, entry := active[k].pop(row)))
            _subtract(k, active[k], entry, multipliers, in_row)
            heappush(shortest, (len(active[k]), k))
        if multipliers:
            lower.append((row, 1, multipliers))
            yield Step(arithmetic.effort * 3 * len(multipliers) * len(in_row[row]))

    pivoted = {row for row, _, _ in upper}
    upper += [(row, -1, ()) for row in range(form.height) if row not in pivoted]
    return tuple(basic), tuple(lower + upper[::-1])


def _pivot_row(form: Form[N], column: dict[int, N], in_row: list[set[int]]) -> int:
    """The shortest row among those where the column's entry is large enough, or -1 if the column is zero."""
    largest = max(map(magnitude, column.values()), default=0)
    if largest <= form.arithmetic.tolerance:
        return -1
    least = form.arithmetic.pivot_share * largest
    return min((len(in_row[row]), row) for row, entry in column.items() if not least or magnitude(entry) >= least)[1]


def _subtract(j: int, column: dict[int, N], times: N, multipliers: Sparse[N], in_row: list[set[int]]) -> None:
    """One step of elimination on column j, in the working tables of `factorise`."""
    for row, multiplier in multipliers:
        if entry := column.get(row, 0) - times * multiplier:
            column[row] = entry
            in_row[row].add(j)
        else:
            column.pop(row, None)
            in_row[row].discard(j)
