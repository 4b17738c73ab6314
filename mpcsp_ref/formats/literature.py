"""The plain-text benchmark files of the literature: one sheet, and a row for each item.

    OR-Library (gcut, cgcut)    Herz and Hifi    Hifi's MW
    n                           L W              L W n
    L W                         n                a number that is not used
    n rows                      n rows           n rows

A row is `l w`, `l w value` or `l w copies value`. Prose may follow the last row.
"""

from collections.abc import Iterator
from itertools import islice
from reprlib import repr as brief
from typing import TypeAlias

from mpcsp_ref.formats.document import Document
from mpcsp_ref.formats.places import place
from mpcsp_ref.model.errors import InvalidInput
from mpcsp_ref.model.fields import count
from mpcsp_ref.model.instance import Instance, Item, Sheet
from mpcsp_ref.model.numbers import Exact, exact

Line: TypeAlias = tuple[int, list[str]]


def parse_literature(text: str) -> Document:
    """One piece of each item is demanded, from unlimited sheets."""
    lines = ((number, words) for number, line in enumerate(text.split("\n"), 1) if (words := line.split()))
    sheet, declared = _heading(list(islice(lines, 2)))
    rows = [line for _, line in zip(range(declared), lines, strict=False)]
    if len(rows) < declared:
        raise InvalidInput(f"it declares {declared} items but lists {len(rows)}; was it cut short?")
    entries = [_entry(index, row, len(rows[0][1])) for index, row in enumerate(rows)]
    instance = Instance([sheet], [item for item, _ in entries], surplus=False)
    values = tuple(value for _, value in entries)
    return Document(instance, values, tuple(_notes(instance, values, len(rows[0][1]), next(lines, None))))


def _heading(lines: list[Line]) -> tuple[Sheet, int]:
    match [words for _, words in lines]:
        case [[items], [length, width]] | [[length, width], [items]] | [[length, width, items], [_]]:
            with place(f"lines {lines[0][0]} and {lines[1][0]}"):
                return Sheet("sheet", length, width), count(items, "the number of items")
    raise InvalidInput("a benchmark file starts with two lines: the sheet's length and width, and the number of items")


def _entry(index: int, line: Line, columns: int) -> tuple[Item, Exact]:
    number, words = line
    with place(f"line {number}"):
        if len(words) != columns or not 2 <= columns <= 4:
            expected = (
                f"{columns} numbers, as for the first" if 2 <= columns <= 4 else "length, width and perhaps value"
            )
            raise InvalidInput(f"expected an item ({expected}), not {brief(' '.join(words))}")
        item = Item(f"i{index}", words[0], words[1], demand=[1])
        if columns == 4:
            count(words[2], "copies")
        return item, exact(words[-1], "value") if columns > 2 else item.area


def _notes(instance: Instance, values: tuple[Exact, ...], columns: int, following: Line | None) -> Iterator[str]:
    could_be_copies = (
        isinstance(value, int) and 0 < value * item.area <= instance.sheets[0].area
        for item, value in zip(instance.items, values, strict=True)
    )
    if columns == 4:
        yield "the third column, a limit on copies, is not used: a pattern may hold any number of an item"
    if columns == 3 and all(could_be_copies):
        yield "the third column is read as values; if it holds limits on copies, price with --values areas"
    if following and all(word.replace(".", "").isdigit() for word in following[1]):
        yield f"it declares {len(values)} items, so the numbers from line {following[0]} on are not used"
