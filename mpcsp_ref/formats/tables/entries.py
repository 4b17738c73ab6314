"""A table's rows as entries: an item or sheet type each, with its quantities by period, from one row or several."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from functools import partial
from itertools import count
from reprlib import repr as brief
from typing import Any
from unicodedata import normalize

from attrs import evolve, frozen

from mpcsp_ref.formats.tables.cells import folded, number
from mpcsp_ref.formats.tables.grain import may_rotate
from mpcsp_ref.formats.tables.grid import Line
from mpcsp_ref.formats.tables.periods import Period, period_named
from mpcsp_ref.formats.tables.sizes import Sizes
from mpcsp_ref.formats.tables.table import Table
from mpcsp_ref.formats.tables.vocabulary import UNLIMITED
from mpcsp_ref.model import fields as f
from mpcsp_ref.model.errors import InvalidInput
from mpcsp_ref.model.numbers import Exact, decimal, exact

_NUMBERS: Mapping[str, Callable[[object, str], Exact]] = {
    "cut_cost": f.amount,
    "holding_cost": f.amount,
    "max_stock": f.count,
    "value": exact,
}


@frozen
class Entry:
    line: int
    name: str
    facts: Mapping[str, Any]
    """By the model's field names, and "value". An empty cell gives none."""
    quantities: Mapping[Period | None, int | None]
    """By period, or under None in a table with no periods. A quantity of None is unlimited."""
    renamed: bool = False
    """Whether its name was changed, to tell it from an earlier entry."""


def item_entries(table: Table, sizes: Sizes) -> list[Entry]:
    return list(_told_apart(_merged(_item_entry(table, row, sizes[row.number]) for row in table.rows)))


def sheet_entries(table: Table, sizes: Sizes) -> list[Entry]:
    if table.has("period") and not table.has("quantity"):
        raise InvalidInput(f"{table.source}: beside its periods, give a column of quantities")
    return list(_told_apart(_merged(_sheet_entry(table, row, sizes[row.number]) for row in table.rows)))


def _item_entry(table: Table, row: Line, size: tuple[Exact, Exact]) -> Entry:
    """Where the table has no quantities, a row is one piece."""
    entry = _entry(table, row, size)
    counted = table.has("quantity") or table.columns.periods
    quantities = entry.quantities if counted else {_own_period(table, row): 1}
    return evolve(entry, facts={**entry.facts, "rotate": may_rotate(table, row)}, quantities=quantities)


def _sheet_entry(table: Table, row: Line, size: tuple[Exact, Exact]) -> Entry:
    """A row that gives no quantity is unlimited."""
    entry = _entry(table, row, size)
    return entry if entry.quantities else evolve(entry, quantities={None: None})


def _entry(table: Table, row: Line, size: tuple[Exact, Exact]) -> Entry:
    """A row with no name is named by its size."""
    facts: dict[str, Any] = {"length": size[0], "width": size[1]}
    for name, check in _NUMBERS.items():
        if table.cell(row, name):
            facts[name] = table.read(row, table.column(row, name), partial(_number, table.mark, check))
    own = _own_period(table, row)
    columns = {own: table.column(row, "quantity")} if table.has("quantity") else table.columns.periods
    quantities = {
        period: table.read(row, column, partial(_quantity, table.mark))
        for period, column in columns.items()
        if row.cells[column] or own
    }
    return Entry(row.number, table.cell(row, "name") or "x".join(map(decimal, size)), facts, quantities)


def _number(mark: str | None, check: Callable[[object, str], Exact], cell: str) -> Exact:
    return check(number(cell, mark), "it")


def _quantity(mark: str | None, cell: str) -> int | None:
    if folded(cell) in UNLIMITED:
        return None
    return 0 if cell in ("", "-", "\u2013", "\u2014") else f.count(number(cell, mark), "it")


def _own_period(table: Table, row: Line) -> Period | None:
    if table.has("period") and table.columns.periods:
        raise InvalidInput(f"{table.source}: give periods in one column or as headings, not both; see --ignore-column")
    return table.read(row, table.column(row, "period"), _period) if table.has("period") else None


def _period(cell: str) -> Period:
    period = None if cell.startswith("-") else period_named(cell)
    if period is None:
        raise InvalidInput(f"expected a period such as 2, week 2, Feb or 2030-12-31, not {brief(cell)}")
    return period


def _merged(rows: Iterable[Entry]) -> list[Entry]:
    """Rows add up if they differ only in their quantities and in the case of their name."""
    entries: dict[object, Entry] = {}
    for row in rows:
        key = normalize("NFC", row.name.casefold()), frozenset(row.facts.items())
        entries[key] = _added(entries[key], row) if key in entries else row
    return list(entries.values())


def _added(entry: Entry, row: Entry) -> Entry:
    quantities = dict(entry.quantities)
    for period, more in row.quantities.items():
        so_far = quantities.get(period, 0)
        quantities[period] = None if so_far is None or more is None else so_far + more
    return evolve(entry, quantities=quantities)


def _told_apart(entries: Sequence[Entry]) -> Iterator[Entry]:
    """A second door is called door (2), or has the next number that is free."""
    written = {entry.name.casefold() for entry in entries}
    numbers: dict[str, Iterator[int]] = {}
    for entry in entries:
        if entry.name.casefold() in numbers:
            names = (f"{entry.name} ({number})" for number in numbers[entry.name.casefold()])
            yield evolve(entry, name=next(name for name in names if name.casefold() not in written), renamed=True)
        else:
            numbers[entry.name.casefold()] = count(2)
            yield entry
