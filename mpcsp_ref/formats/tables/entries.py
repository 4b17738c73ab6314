"""One table as entries: an item or sheet type each, with its quantities by period, from one row or from several."""

import re
from collections.abc import Callable, Iterator, Mapping
from functools import partial
from reprlib import repr as brief
from typing import Any

from attrs import evolve, frozen

from mpcsp_ref.formats.places import place
from mpcsp_ref.formats.tables import cells
from mpcsp_ref.formats.tables.grid import Grid, Line, parse_grid
from mpcsp_ref.formats.tables.headings import Columns, along_x, columns_of, likeness, unit_in
from mpcsp_ref.formats.tables.periods import Period, period_named
from mpcsp_ref.model import fields as f
from mpcsp_ref.model.errors import InvalidInput
from mpcsp_ref.model.numbers import Exact, decimal, exact

_NUMBERS: Mapping[str, Callable[[object, str], Exact]] = {
    "length": f.size,
    "width": f.size,
    "cut_cost": f.amount,
    "holding_cost": f.amount,
    "max_stock": f.count,
    "value": exact,
}
_TOTAL = re.compile(r"((sub|grand) ?)?(totals?|totais|sum|soma)\b(?: geral)?:?(?P<more>.*)")


@frozen
class Entry:
    line: int
    name: str
    facts: Mapping[str, Any]
    """By the model's field names, and "value". An empty cell gives none."""
    quantities: Mapping[Period | None, int | None]
    """An empty cell gives none, and the word "unlimited" gives None."""


@frozen
class Table:
    entries: tuple[Entry, ...]
    periods: tuple[Period | None, ...]
    """Those of its columns; or those of its rows, if `by_row`. None stands for one quantity with no period."""
    by_row: bool
    along_x: str
    units: frozenset[str]
    notes: tuple[str, ...]


def parse_table(text: str, words: Mapping[str, str], mark: str | None) -> Table:
    grid = parse_grid(text, likeness)
    headings = grid.heading.cells
    with place(f"line {grid.heading.number}"):
        columns = columns_of(headings, words)
        if (by_row := "period" in columns.single) and None not in columns.quantities:
            raise InvalidInput(f"beside {brief(headings[columns.single['period']])}, give one column of quantities")
    remarks = {row.number for row in grid.rows if _is_remark(row, columns)}
    rows = [row for row in grid.rows if row.number not in remarks]
    if not rows:
        raise InvalidInput(f"there are no rows below the heading on line {grid.heading.number}; add at least one")
    _refuse_mixed_materials(grid, rows, columns)

    numeric = [*columns.quantities.values(), *(columns.single[name] for name in _NUMBERS if name in columns.single)]
    mark = mark or cells.decimal_mark(row.cells[column] for row in rows for column in numeric)
    entries = _merged(_entry(grid, row, columns, mark) for row in rows)
    periods = {period: None for entry in entries for period in entry.quantities} if by_row else columns.quantities
    sizes = columns.single["length"], columns.single["width"]
    units = {unit_in(headings[c]) for c in sizes} | {cells.unit_of(row.cells[c]) for row in grid.rows for c in sizes}
    unused = [brief(headings[column]) for column in columns.ignored if any(row.cells[column] for row in rows)]
    skipped = {"columns": unused, "lines": [str(number) for number in sorted(remarks)]}
    notes = tuple(f"{kind} that are not used: {', '.join(which)}" for kind, which in skipped.items() if which)
    return Table(entries, tuple(periods), by_row, along_x(headings, columns), frozenset(filter(None, units)), notes)


def _is_remark(row: Line, columns: Columns) -> bool:
    """A row of totals, units or dashes, a comment or a few words. A row that may be a damaged entry is not one."""
    first, *others = filter(None, row.cells)
    if not "".join(row.cells).strip("-=_:"):
        return True
    if not others and (first.startswith("#") or not re.search(r"\d", first)):
        return True
    sizes = [row.cells[columns.single[name]] for name in ("length", "width")]
    if total := _TOTAL.fullmatch(cells.folded(first)):
        return not total["more"] or all(cell in ("", first) for cell in sizes)
    return all(cell.strip("()[]").lower() in cells.UNITS for cell in sizes)


def _refuse_mixed_materials(grid: Grid, rows: list[Line], columns: Columns) -> None:
    for column in columns.materials:
        given = [row for row in rows if row.cells[column]]
        for row in given:
            if (one := given[0].cells[column]).casefold() != (other := row.cells[column]).casefold():
                raise InvalidInput(
                    f"{grid.where(row, column)}: {brief(other)} differs from {brief(one)} above, but any item may be "
                    "cut from any sheet; give each material its own tables"
                )


def _entry(grid: Grid, row: Line, columns: Columns, mark: str | None) -> Entry:
    def read(column: int, reader: Callable[[str], Any]) -> Any:
        try:
            return reader(row.cells[column])
        except InvalidInput:
            with place(grid.where(row, column)):
                raise

    facts: dict[str, Any] = {}
    for name, column in columns.single.items():
        if name in ("rotate", "oriented"):
            facts["rotate"] = facts.get("rotate", True) and read(column, cells.yes_or_no) == (name == "rotate")
        elif name in ("length", "width") or (name in _NUMBERS and row.cells[column]):
            facts[name] = read(column, partial(_number, mark=mark, check=_NUMBERS[name]))
    own = read(columns.single["period"], _period) if "period" in columns.single else None
    quantities = {
        period or own: read(column, lambda cell: _quantity(cell, mark))
        for period, column in columns.quantities.items()
        if row.cells[column] or own
    }
    return Entry(row.number, row.cells[columns.single["name"]] if "name" in columns.single else "", facts, quantities)


def _number(cell: str, mark: str | None, check: Callable[[object, str], Exact]) -> Exact:
    if not cell:
        raise InvalidInput("it is empty; fill it in, or remove the row")
    return check(cells.number(cell, mark), "it")


def _quantity(cell: str, mark: str | None) -> Exact | None:
    if cells.folded(cell) in cells.UNLIMITED:
        return None
    return 0 if cell in ("", "-", "\u2013", "\u2014") else _number(cell, mark, f.count)


def _period(cell: str) -> Period:
    words = re.findall(r"[a-z]+|\d+", re.sub(r"^(\d+)[.,]0+$", r"\1", cells.folded(cell)))
    if cell.startswith("-") or (period := period_named(" ".join(words))) is None:
        raise InvalidInput(f"expected a period such as 2, week 2, Feb or 2030-12-31, not {brief(cell)}")
    return period


def _merged(rows: Iterator[Entry]) -> tuple[Entry, ...]:
    """Rows with one name are one entry, in different periods. Rows with none are named by size, and add up."""
    entries: dict[str, Entry] = {}
    for row in rows:
        name = row.name or f"{decimal(row.facts['length'])}x{decimal(row.facts['width'])}"
        first = entries.setdefault(name, evolve(row, name=name))
        if first.line == row.line:
            continue
        both, shared = f"lines {first.line} and {row.line}", first.quantities.keys() & row.quantities.keys()
        if row.name and (shared or not row.quantities or not first.quantities):
            raise InvalidInput(f"{both} are both for {brief(name)}; give each its own name, or add them up in one row")
        if differing := [fact for fact in (*first.facts, *row.facts) if first.facts.get(fact) != row.facts.get(fact)]:
            raise InvalidInput(f"{both} give {brief(name)} a different {differing[0]}; give each its own name")
        sums = {period: _sum(first.quantities[period], row.quantities[period]) for period in shared}
        entries[name] = evolve(first, quantities={**first.quantities, **row.quantities, **sums})
    return tuple(entries.values())


def _sum(one: int | None, other: int | None) -> int | None:
    return None if one is None or other is None else one + other
