"""PackingSolver's tables, whose columns have fixed names."""

import re
from collections.abc import Callable, Collection, Mapping, Sequence
from reprlib import repr as brief
from typing import TypeAlias, TypeVar

from mpcsp_ref.formats.places import advice, place
from mpcsp_ref.formats.tables.cells import AMBIGUOUS
from mpcsp_ref.formats.tables.grid import parse_grid
from mpcsp_ref.model.errors import InvalidInput

T = TypeVar("T")
Record: TypeAlias = Mapping[str, str]
"""A row's cells that are not empty, by column."""


def each_row(text: str, required: Sequence[str], optional: Collection[str], read: Callable[[Record], T]) -> list[T]:
    """Read every row. An unknown column is refused, since it may hold a rule."""
    grid = parse_grid(text, lambda cells: sum(cell.upper() in required for cell in cells))
    names = [cell.upper() for cell in grid.heading.cells]
    with place(f"line {grid.heading.number}"):
        for column, name in enumerate(names):
            if name not in required and name not in optional:
                raise InvalidInput(f"unknown column {brief(name)}; {advice(name, [*required, *optional])}")
            if name in names[:column]:
                raise InvalidInput(f"the column {name} is given twice; keep one")
        if missing := [name for name in required if name not in names]:
            raise InvalidInput(f"the column {missing[0]} is missing; add it")
    results = []
    for row in grid.rows:
        with place(f"line {row.number}"):
            record = {name: cell for name, cell in zip(names, row.cells, strict=True) if cell}
            if missing := [name for name in required if name not in record]:
                raise InvalidInput(f"{missing[0]} is empty; fill it in")
            for name, cell in record.items():
                if name not in ("PROFIT", "COST") and AMBIGUOUS.fullmatch(cell):
                    raise InvalidInput(f"{name} is {cell}, but PackingSolver's are whole numbers; remove the separator")
            if re.match(r"(sub|grand )?total|sum", record.get("ID", ""), re.IGNORECASE):
                raise InvalidInput("a row of totals would be read as one more item or bin; remove it")
            results.append(read(record))
    return results
