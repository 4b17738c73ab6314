"""An xlsx workbook as the cells that its CSV would hold. openpyxl, which is optional, does the reading."""

import io
import warnings
import zipfile
from collections.abc import Iterator, Mapping
from datetime import date
from typing import Any

from mpcsp_ref.formats.files import refuse_large
from mpcsp_ref.formats.places import listed
from mpcsp_ref.formats.tables.cells import AMBIGUOUS, words_of
from mpcsp_ref.formats.tables.grid import TITLE_ROWS, Grid, Line, grid_of, line_of
from mpcsp_ref.formats.tables.headings import SIDES_NEEDED, likeness
from mpcsp_ref.formats.tables.vocabulary import Vocabulary
from mpcsp_ref.model.errors import InvalidInput
from mpcsp_ref.model.limits import Limits


def parse_workbook(data: bytes, vocabulary: Vocabulary, limits: Limits) -> tuple[Grid, tuple[str, ...]]:
    """The worksheet that holds a table, or of several the one named for this table; and a note on that choice."""
    tabs = _worksheets(data, limits)
    tables = [
        title
        for title, lines in tabs.items()
        if any(likeness(line.cells) == SIDES_NEEDED for line in lines[:TITLE_ROWS])
    ]
    named = [title for title in tables if " ".join(words_of(title)) in vocabulary.tabs]
    if len(tables) > 1 and len(named) != 1:
        raise InvalidInput(
            f"the worksheets {listed(tables)} each hold a table; call the one to be read {vocabulary.tabs[0]!r}"
        )
    if not tabs:
        raise InvalidInput("it is empty, where a table was expected")
    chosen = [*named, *tables, *tabs][0]
    notes = (f"of its {len(tabs)} worksheets, {chosen!r} is read",) if len(tabs) > 1 else ()
    return grid_of(tabs[chosen], likeness), notes


def _worksheets(data: bytes, limits: Limits) -> Mapping[str, list[Line]]:
    """Those that are not empty, by title."""
    try:
        from openpyxl import load_workbook
    except ImportError:
        raise InvalidInput(
            "a workbook needs openpyxl: install the extra, mpcsp-ref[xlsx], or save the table as CSV"
        ) from None
    try:
        refuse_large(sum(part.file_size for part in zipfile.ZipFile(io.BytesIO(data)).infolist()), limits, True)
        with warnings.catch_warnings(action="ignore"):  # They are about styles and the like.
            results = load_workbook(io.BytesIO(data), read_only=True, data_only=True)
            formulas = load_workbook(io.BytesIO(data), read_only=True)
            tabs = {tab.title: list(_lines(tab, formulas[tab.title], limits)) for tab in results.worksheets}
    except InvalidInput:
        raise
    except Exception as error:  # openpyxl has no exception of its own for a damaged file.
        raise InvalidInput(f"it is not an xlsx workbook, or it is damaged ({error!r}); save the table as CSV") from None
    return {title: lines for title, lines in tabs.items() if lines}


def _lines(results: Any, formulas: Any, limits: Limits) -> Iterator[Line]:
    """One worksheet, read for its results and for its formulas. Each cell, even an empty one, counts as a byte."""
    results.reset_dimensions()  # Some programs state a size that is too small.
    formulas.reset_dimensions()
    size = 0
    for number, (row, sources) in enumerate(zip(results.iter_rows(), formulas.iter_rows(), strict=True), 1):
        size += 1 + len(row)
        refuse_large(size, limits, unpacked=True)
        if line := line_of(number, map(_text, row, sources)):
            yield line


def _text(cell: Any, source: Any) -> str:
    """A formula with no saved result stands for itself, so that it cannot pass for an empty cell."""
    match cell.value:
        case None:
            unsaved = source.data_type == "f" and cell.data_type != "str"
            return "=" + str(source.value).removeprefix("=") if unsaved else ""
        case float():
            text = f"{cell.value:.15g}"  # What a spreadsheet shows: 0.1 + 0.2 is 0.3.
            return f"{text}0" if AMBIGUOUS.fullmatch(text) else text
        case date():
            return f"{cell.value:%Y-%m-%d}"
    return str(cell.value)
