"""One table: the rows that count, and their cells by meaning."""

import re
from collections.abc import Callable, Collection, Iterator, Mapping
from typing import TypeVar

from attrs import evolve, frozen

from mpcsp_ref.formats.places import listed, place
from mpcsp_ref.formats.tables.cells import folded, unit_named, yes_or_no
from mpcsp_ref.formats.tables.grid import Grid, Line
from mpcsp_ref.formats.tables.headings import Columns, columns_of, legend_in, unit_in
from mpcsp_ref.formats.tables.vocabulary import TICKS, Vocabulary
from mpcsp_ref.model.errors import InvalidInput

T = TypeVar("T")

_TOTAL = re.compile(r"((sub|grand) ?)?(totals?|totais|sum|soma)\b(?: geral)?:?(?P<more>.*)")


@frozen
class Table:
    source: str
    """What messages call it."""
    grid: Grid
    columns: Columns
    rows: tuple[Line, ...]
    units: Mapping[int, str | None]
    """By column: the unit in its heading, or in a row of units below it."""
    notes: tuple[str, ...] = ()
    mark: str | None = None
    """Its decimal mark, once that is known."""

    def has(self, meaning: str) -> bool:
        return meaning in self.columns.meant

    def column(self, row: Line, meaning: str) -> int:
        """Of the columns with that meaning, the best one that this row fills."""
        columns = self.columns.meant[meaning]
        return next((column for column in columns if row.cells[column]), columns[0])

    def cell(self, row: Line, meaning: str) -> str:
        """Empty, where there is no such column."""
        return row.cells[self.column(row, meaning)] if self.has(meaning) else ""

    def read(self, row: Line, column: int, reader: Callable[[str], T]) -> T:
        """What `reader` makes of a cell. If it complains, the message says where."""
        try:
            return reader(row.cells[column])
        except InvalidInput:
            with place(f"{self.source}: {self.grid.where(row, column)}"):
                raise

    def word(self, row: Line, meaning: str, reader: Callable[[str], T]) -> T:
        """The same for a cell of words, or of codes that a legend in its heading explains."""
        column = self.column(row, meaning)
        legend = legend_in(self.grid.heading.cells[column])
        return self.read(row, column, lambda cell: reader(legend.get(folded(cell), cell)))

    def noting(self, *notes: str) -> "Table":
        return evolve(self, notes=self.notes + notes)


def table_of(grid: Grid, source: str, vocabulary: Vocabulary, ignored: Collection[str]) -> Table:
    """Without its remarks, and without the rows that are switched off. `ignored` are headings to be passed over."""
    with place(f"{source}: line {grid.heading.number}"):
        columns = columns_of(grid, vocabulary, ignored)
    remarks = {row.number: row for row in grid.rows if _is_remark(row, columns)}
    rows = tuple(row for row in grid.rows if row.number not in remarks)
    units = {
        column: next(filter(None, (unit_named(row.cells[column]) for row in remarks.values())), unit_in(heading))
        for column, heading in enumerate(grid.heading.cells)
    }
    table = Table(source, grid, columns, rows, units)
    off = _switched_off(table)
    table = evolve(table, rows=tuple(row for row in rows if row.number not in off))
    if not table.rows:
        cause = (
            "every row is switched off" if off else f"there are no rows below the heading on line {grid.heading.number}"
        )
        raise InvalidInput(f"{source}: {cause}; add at least one")
    return table.noting(*_notes(table, [*grid.skipped, *remarks.values()], sorted(off)))


def _is_remark(row: Line, columns: Columns) -> bool:
    """A row of totals, units or dashes, or a few words. A row that may be a damaged entry is not one."""
    first, *others = filter(None, row.cells)
    if not any(letter.isalnum() for cell in row.cells for letter in cell):
        return True
    if not others and (first.startswith("#") or not re.search(r"\d", first)):
        return True
    sizes = [row.cells[columns.meant[side][0]] for side in ("length", "width")]
    if total := _TOTAL.fullmatch(folded(first)):
        return not total["more"] or all(cell in ("", first) for cell in sizes)
    return all(map(unit_named, sizes))


def _switched_off(table: Table) -> set[int]:
    """An empty cell leaves its row on, unless the others are ticked."""
    off = {row.number for row in table.rows if table.has("disabled") and table.word(row, "disabled", yes_or_no)}
    ticked = any(folded(table.cell(row, "enabled")) in TICKS for row in table.rows)
    answered = [row for row in table.rows if ticked or table.cell(row, "enabled")]
    return off | {row.number for row in answered if not table.word(row, "enabled", yes_or_no)}


def _notes(table: Table, remarks: list[Line], off: list[int]) -> Iterator[str]:
    headings = table.grid.heading.cells
    unused = [headings[column] for column in table.columns.unused if any(row.cells[column] for row in table.rows)]
    if unused:
        yield f"columns that are not used: {listed(unused)}"
    if remarks:
        in_order = sorted(remarks, key=lambda line: line.number)
        starts = [f"{line.number}: {next(filter(None, line.cells))}" for line in in_order]
        yield f"lines that are not used: {listed(starts)}"
    if off:
        yield f"lines that are switched off: {listed(off)}"
    best, *others = zip(*(table.columns.meant[side] for side in ("length", "width")), strict=False)
    if others:
        yield f"the sizes that are cut are those under {listed([headings[column] for column in best])}"
