"""CSV text as a heading and rows of cells, whatever its separator and whatever stands above the heading."""

import csv
import io
from collections.abc import Callable, Iterator, Sequence
from itertools import chain, islice
from reprlib import repr as brief

from attrs import frozen

from mpcsp_ref.model.errors import InvalidInput

SEPARATORS = ",;\t|"
TITLE_ROWS = 50
"""The heading is looked for this far down."""

_INVISIBLE = dict.fromkeys(map(ord, "\0\u200b\ufeff"))
_END = "\0end"


@frozen
class Line:
    number: int
    cells: tuple[str, ...]


@frozen
class Grid:
    """Every row is as wide as the heading."""

    heading: Line
    rows: tuple[Line, ...]

    def where(self, row: Line, column: int) -> str:
        """A cell, as a spreadsheet names it, with its column's heading."""
        return f"line {row.number}, cell {letters(column)}{row.number} ({brief(self.heading.cells[column])})"


def letters(column: int) -> str:
    """
    >>> letters(0), letters(25), letters(26)
    ('A', 'Z', 'AA')
    """
    return (letters(column // 26 - 1) if column >= 26 else "") + chr(ord("A") + column % 26)


def parse_grid(text: str, likeness: Callable[[Sequence[str]], int]) -> Grid:
    """The heading is the row that, under some separator, has the highest `likeness` to one; of equals, the first."""
    candidates = [
        (likeness(line.cells), -line.number, len(line.cells), separator, line)
        for separator in SEPARATORS
        for line in islice(_lines(text[:100_000], separator, whole=False), TITLE_ROWS)
    ]
    if not candidates:
        raise InvalidInput("it is empty, where a table was expected")
    *_, separator, heading = max(candidates, key=lambda candidate: candidate[:3])
    below = (line for line in _lines(text, separator) if line.number > heading.number and line.cells != heading.cells)
    return Grid(heading, tuple(_padded(line, heading) for line in below))


def _lines(text: str, separator: str, whole: bool = True) -> Iterator[Line]:
    """The rows that are not empty. An open quote swallows the rest of a file, so a last line is added to show it."""
    reader = csv.reader(chain(io.StringIO(text), [_END]), delimiter=separator, skipinitialspace=True)
    number = 1
    try:
        for row in reader:
            if row == [_END]:
                return
            if row and row[-1].endswith(_END):
                break
            cells = [" ".join(cell.translate(_INVISIBLE).split()) for cell in row]
            while cells and not cells[-1]:
                cells.pop()
            if cells:
                yield Line(number, tuple(cells))
            number = reader.line_num + 1
    except csv.Error:
        pass
    if whole:
        raise InvalidInput(f"line {number}: a cell has no end; close its quotes")


def _padded(line: Line, heading: Line) -> Line:
    if (missing := len(heading.cells) - len(line.cells)) < 0:
        raise InvalidInput(
            f"line {line.number} has {len(line.cells)} cells, but the heading on line {heading.number} has "
            f"{len(heading.cells)}; name every column, and put quotes round a name or number that holds the separator"
        )
    return Line(line.number, line.cells + ("",) * missing)
