"""The master problem: model (1), with only the patterns met so far. For period t, item i, sheet type k and pattern j:

    minimise    sum c[j,k,t] x[j,k,t] + sum cr[i,t] r[i,t] + sum cs[k,t] s[k,t]
    subject to  sum_jk a[i,j,k] x[j,k,t] + r[i,t-1] - r[i,t] = d[i,t]       the demand rows, with duals pi
                sum_j x[j,k,t] - s[k,t-1] + s[k,t]           = e[k,t]       the supply rows, with duals mu

x counts the sheets cut to a pattern, r the pieces in stock and s the sheets in stock; c, cr and cs are their costs.
A pattern holds a[i] pieces of item i; d is demand and e supply. Lot-for-lot, which cuts nothing early, caps r at 0.

Rows and variables have names here. They get numbers only on the way to the simplex.
"""

from collections.abc import Mapping, Sequence
from typing import Literal, TypeAlias

from attrs import frozen

from mpcsp_ref.model.instance import Instance, Policy, Sheet
from mpcsp_ref.model.numbers import Exact
from mpcsp_ref.model.solution import Piece
from mpcsp_ref.simplex import LinearProgram, Row, Variable

RowName: TypeAlias = tuple[Literal["demand", "supply"], str, int]
"""With the name of its item or sheet type, and its period."""


@frozen
class Column:
    """A variable of the model: all that the LP knows of it."""

    name: tuple[Literal["x", "r", "s"], str, int]
    """With the name of its item or sheet type, and its period."""
    cost: Exact
    entries: Mapping[RowName, int]
    cap: int | None = None
    pieces: tuple[Piece, ...] = ()
    """For an x, its pattern."""


def rows(instance: Instance) -> dict[RowName, Row]:
    """A sheet type with no supply is unlimited. Its rows have no bounds, so their duals are 0."""
    found: dict[RowName, Row] = {}
    for t in range(instance.periods):
        for item in instance.items:
            found["demand", item.name, t] = Row(item.demand[t], item.demand[t])
        for sheet in instance.sheets:
            found["supply", sheet.name, t] = Row(sheet.supply[t], sheet.supply[t]) if sheet.supply else Row()
    return found


def stock_columns(instance: Instance, policy: Policy) -> list[Column]:
    """Every r and s. A stock leaves one period's row, and enters the next."""
    columns = []
    for t in range(instance.periods):
        for item in instance.items:
            cost, cap = instance.holding_cost(item, t), instance.stock_cap(item, t, policy)
            entries: dict[RowName, int] = {("demand", item.name, t): -1, ("demand", item.name, t + 1): +1}
            columns.append(Column(("r", item.name, t), cost, entries, cap))
        for sheet in instance.sheets:
            if sheet.supply:
                cost, cap = instance.holding_cost(sheet, t), instance.stock_cap(sheet, t, policy)
                entries = {("supply", sheet.name, t): +1, ("supply", sheet.name, t + 1): -1}
                columns.append(Column(("s", sheet.name, t), cost, entries, cap))
    return columns


def pattern_column(instance: Instance, sheet: Sheet, pieces: tuple[Piece, ...], t: int) -> Column:
    """One x. It takes a sheet, yields a[i] pieces of each item, and costs c: its waste, and any price of the cut."""
    entries: dict[RowName, int] = {("supply", sheet.name, t): 1}
    cost = instance.sheet_cost(sheet, t)
    for item in instance.items:
        copies = sum(piece.item == item.name for piece in pieces)
        entries["demand", item.name, t] = copies
        cost -= instance.costs.waste * item.area * copies
    return Column(("x", sheet.name, t), cost, entries, pieces=pieces)


def homogeneous_columns(instance: Instance) -> list[Column]:
    """The start: each sheet type filled with a grid of one item, in each period."""
    columns = []
    for sheet in instance.sheets:
        for item in instance.items:
            along, across = range(sheet.length // item.length), range(sheet.width // item.width)
            grid = tuple(Piece(item.name, i * item.length, j * item.width) for i in along for j in across)
            columns += [pattern_column(instance, sheet, grid, t) for t in range(instance.periods)]
    return columns


def program(named_rows: Mapping[RowName, Row], columns: Sequence[Column]) -> LinearProgram:
    """Rows and variables, numbered in the order given. There is no row after the last period, so its entries go."""
    number = {name: position for position, name in enumerate(named_rows)}
    variables = []
    for column in columns:
        entries = {number[name]: entry for name, entry in column.entries.items() if name in number}
        variables.append(Variable(column.cost, entries, upper=column.cap))
    return LinearProgram(variables, named_rows.values())
