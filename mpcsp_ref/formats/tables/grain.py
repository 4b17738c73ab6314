"""Which way a piece may lie. The model knows only whether an item may turn, so all grain is laid along one axis.

That axis is the one of the first sheet that has a grain, or else x. A row whose grain runs along the other is turned
once and for all, which swaps its length and width.
"""

from collections.abc import Sequence
from reprlib import repr as brief

from mpcsp_ref.formats.places import listed
from mpcsp_ref.formats.tables.cells import folded, words_of, yes_or_no
from mpcsp_ref.formats.tables.grid import Line
from mpcsp_ref.formats.tables.sizes import Sizes
from mpcsp_ref.formats.tables.table import Table
from mpcsp_ref.formats.tables.vocabulary import AS_MATERIAL, GRAIN_LINKS, GRAINS, ROTATIONS
from mpcsp_ref.model.errors import InvalidInput


def may_rotate(table: Table, row: Line) -> bool:
    """An item may turn if some column speaks of it, and none forbids it."""
    allowed = []
    if table.has("rotate"):
        allowed.append(table.word(row, "rotate", _rotation))
    if table.has("fixed"):
        allowed.append(not table.word(row, "fixed", yes_or_no))
    if table.has("grain"):
        allowed.append(table.word(row, "grain", _grain) == "none")
    return bool(allowed) and all(allowed)


def aligned(tables: Sequence[Table], sizes: Sequence[Sizes]) -> tuple[list[Sizes], tuple[str, ...]]:
    """The sizes of the items and of the sheets, turned where their grain asks for it, with notes on that."""
    axes = [{row.number: _axis(table, row) for row in table.rows if table.has("grain")} for table in tables]
    common = next(filter(None, axes[1].values()), "x")
    notes = _as_material_notes(tables[0])
    result: list[Sizes] = []
    for table, axis_of, own in zip(tables, axes, sizes, strict=True):
        turned = [number for number, axis in axis_of.items() if axis not in (None, common)]
        result.append({**own, **{number: (own[number][1], own[number][0]) for number in turned}})
        if turned:
            along = table.columns.sides["xy".index(common)]
            notes.append(
                f"{table.source}: the sheets' grain is taken to run along their {along}, so these lines, whose grain "
                f"runs the other way, are turned: {listed(turned)}"
            )
    return result, tuple(notes)


def _axis(table: Table, row: Line) -> str | None:
    """The axis of a row's grain. A plain yes is along x; so is horizontal, since x is drawn that way."""
    along_x, along_y = table.columns.sides
    axes = {"none": None, "yes": "x", "horizontal": "x", "vertical": "y", along_x: "x", along_y: "y"}

    def axis(cell: str) -> str | None:
        if _grain(cell) not in axes:
            raise InvalidInput(f"the table has no {_grain(cell)}; write {along_x}, {along_y} or none")
        return axes[_grain(cell)]

    return table.word(row, "grain", axis)


def _grain(cell: str) -> str:
    """A cell's meaning in `GRAINS`.

    >>> _grain("Along the width"), _grain("L"), _grain("no grain")
    ('width', 'length', 'none')
    """
    if folded(cell) in GRAINS:
        return GRAINS[folded(cell)]
    side = " ".join(word for word in words_of(cell) if word not in GRAIN_LINKS)
    if side and side in GRAINS:
        return GRAINS[side]
    raise InvalidInput(f"expected length, width or none for the grain, or yes or no, not {brief(cell)}")


def _rotation(cell: str) -> bool:
    if folded(cell) == AS_MATERIAL:
        return False
    return ROTATIONS[folded(cell)] if folded(cell) in ROTATIONS else yes_or_no(cell)


def _as_material_notes(items: Table) -> list[str]:
    rows = [
        row.number for row in items.rows if items.has("rotate") and items.word(row, "rotate", folded) == AS_MATERIAL
    ]
    note = f"{items.source}: the material is taken to have a grain, so these lines may not turn: {listed(rows)}"
    return [f"{note}; --rotate lets every item turn"] if rows else []
