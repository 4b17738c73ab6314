"""One material and one thickness, in both tables. In the model any item may be cut from any sheet, so no more."""

from collections.abc import Sequence
from typing import TypeAlias

from attrs import evolve

from mpcsp_ref.formats.places import listed
from mpcsp_ref.formats.tables.cells import Measure, doubtful_mark, folded, is_number, measure, unit_named
from mpcsp_ref.formats.tables.grid import Line
from mpcsp_ref.formats.tables.table import Table
from mpcsp_ref.model.errors import InvalidInput

Value: TypeAlias = Measure | str
"""A thickness, or a name without its case and accents."""


def narrowed(tables: Sequence[Table], material: str | None, thickness: str | None) -> list[Table]:
    """The tables with only the rows that are asked for. A table that does not say is kept whole."""
    asked = {"material": material, "thickness": thickness}
    for meaning, wanted in asked.items():
        if wanted is not None:
            value = _as_in(tables, meaning, _value(" ".join(wanted.split()), meaning, None))
            tables = [_keeping(table, meaning, value, wanted) for table in tables]
    for meaning in asked:
        for table in tables:
            _refuse_several(table, meaning)
        _refuse_different(tables, meaning)
    return list(tables)


def _value(cell: str, meaning: str, unit: str | None) -> Value:
    """No board is a thousand of anything thick, so 1.125 is in no doubt."""
    if meaning != "thickness" or not is_number(cell):
        return folded(cell)
    thickness = measure(cell, doubtful_mark(cell))
    return Measure(thickness.amount, thickness.unit or unit)


def _same(one: Value, other: Value) -> bool:
    if isinstance(one, Measure) and isinstance(other, Measure):
        return one.converted(other.unit) == other.amount
    return one == other


def _stated(table: Table, meaning: str, rows: Sequence[Line], columns: Sequence[int] = ()) -> dict[Value, str]:
    """The values that some rows give, in `columns` or else in all with that meaning; each as it is first written."""
    stated: dict[Value, str] = {}
    for column in columns or table.columns.meant.get(meaning, ()):
        for row in (row for row in rows if row.cells[column]):
            unit = table.units[column] or unit_named(table.cell(row, "unit"))
            stated.setdefault(_value(row.cells[column], meaning, unit), row.cells[column])
    return stated


def _as_in(tables: Sequence[Table], meaning: str, wanted: Value) -> Value:
    """A thickness that is asked for with no unit takes that of the first cell with its number, sheets first."""
    stated = [value for table in reversed(tables) for value in _stated(table, meaning, table.rows)]
    with_units = (value for value in stated if isinstance(value, Measure) and value.unit)
    return next((value for value in with_units if _same(value, wanted)), wanted)


def _keeping(table: Table, meaning: str, value: Value, wanted: str) -> Table:
    stated = _stated(table, meaning, table.rows)
    if not stated:
        return table.noting(f"it gives no {meaning}, so --{meaning} keeps all of it")
    rows = [row for row in table.rows if any(_same(given, value) for given in _stated(table, meaning, [row]))]
    if not rows:
        raise InvalidInput(f"{table.source}: no row has the {meaning} {wanted!r}; there are {listed(stated.values())}")
    notes = [f"--{meaning} keeps {len(rows)} of its {len(table.rows)} rows"] if len(rows) < len(table.rows) else []
    if silent := [row.number for row in table.rows if not table.cell(row, meaning)]:
        notes.append(f"lines that give no {meaning}, and are left out: {listed(silent)}")
    return evolve(table, rows=tuple(rows)).noting(*notes)


def _refuse_several(table: Table, meaning: str) -> None:
    for column in table.columns.meant.get(meaning, ()):
        stated = _stated(table, meaning, table.rows, [column])
        if any(not _same(value, next(iter(stated))) for value in stated):
            heading = table.grid.heading.cells[column]
            hint = ", or head it 'period' if it is one" if folded(heading) == "t" else ""
            raise InvalidInput(
                f"{table.source}: {heading!r} holds more than one {meaning}: {listed(stated.values())}. "
                f"Any item may be cut from any sheet, so pick one with --{meaning}{hint}"
            )


def _refuse_different(tables: Sequence[Table], meaning: str) -> None:
    items, sheets = (_stated(table, meaning, table.rows) for table in tables)
    fewer, more = sorted((items, sheets), key=len)  # One table may say more of it, in a column that the other lacks.
    if not all(any(_same(one, other) for other in more) for one in fewer):
        raise InvalidInput(
            f"the {meaning} is {listed(items.values())} in {tables[0].source}, but {listed(sheets.values())} in "
            f"{tables[1].source}; add sheets of that {meaning} and pick it with --{meaning}, or write both alike"
        )
