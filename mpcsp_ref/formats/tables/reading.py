"""Two files, each CSV or xlsx, as an instance."""

from attrs import evolve

from mpcsp_ref.formats.document import Document
from mpcsp_ref.formats.files import ZIP, FilePath, decode_aloud, read_bytes, source_name
from mpcsp_ref.formats.places import place
from mpcsp_ref.formats.tables.choices import Choices
from mpcsp_ref.formats.tables.grid import Grid, parse_grid
from mpcsp_ref.formats.tables.headings import likeness
from mpcsp_ref.formats.tables.orders import order_of
from mpcsp_ref.formats.tables.vocabulary import ITEMS, SHEETS, Vocabulary
from mpcsp_ref.model.limits import Limits


def read_tables(items: FilePath, sheets: FilePath, choices: Choices, limits: Limits, encoding: str | None) -> Document:
    """`encoding` is the code page of a file that is not Unicode, if it is known."""
    item_grid, item_notes = _grid(items, ITEMS, limits, encoding)
    sheet_grid, sheet_notes = _grid(sheets, SHEETS, limits, encoding)
    document = order_of((item_grid, sheet_grid), (source_name(items), source_name(sheets)), choices, limits)
    return evolve(document, notes=item_notes + sheet_notes + document.notes)


def _grid(path: FilePath, words: Vocabulary, limits: Limits, encoding: str | None) -> tuple[Grid, tuple[str, ...]]:
    """The cells of a file, with notes on how it was read."""
    data, source = read_bytes(path, limits), source_name(path)
    if data.startswith(ZIP):
        from mpcsp_ref.formats.tables.workbook import parse_workbook

        with place(source):
            grid, notes = parse_workbook(data, words, limits)
        return grid, tuple(f"{source}: {note}" for note in notes)
    text, notes = decode_aloud(data, source, encoding)
    with place(source):
        return parse_grid(text, likeness), notes
