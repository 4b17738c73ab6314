"""PackingSolver's items and bins, with its own defaults: items may rotate, and there is one copy of each item and bin.

Its solutions refer to both by row, so they are named i0, i1, ... and s0, s1, ... whatever their ID.
"""

from collections import Counter
from collections.abc import Iterator
from reprlib import repr as brief

from attrs import evolve, frozen

from mpcsp_ref.formats.document import Document
from mpcsp_ref.formats.packingsolver.parameters import Parameters
from mpcsp_ref.formats.packingsolver.records import Record, each_row
from mpcsp_ref.formats.places import place
from mpcsp_ref.model import fields as f
from mpcsp_ref.model.errors import InvalidInput
from mpcsp_ref.model.instance import Costs, Instance, Item, Sheet
from mpcsp_ref.model.numbers import Exact, exact

_SIZE = ("WIDTH", "HEIGHT")
_TRIM_TYPES = {"LEFT_TRIM_TYPE": "H", "BOTTOM_TRIM_TYPE": "H", "RIGHT_TRIM_TYPE": "S", "TOP_TRIM_TYPE": "S"}
_TRIM_SPELLINGS = {"H": ("H", "HARD", "0"), "S": ("S", "SOFT", "1")}
_TRIMS = tuple(name.removesuffix("_TYPE") for name in _TRIM_TYPES)
_ITEM_COLUMNS = ("ID", "COPIES", "COPIES_MIN", "PROFIT", "ORIENTED", "STACK_ID")
_BIN_COLUMNS = ("ID", "COPIES", "COPIES_MIN", "COST", *_TRIMS, *_TRIM_TYPES)


@frozen
class _Bin:
    sheet: Sheet
    trims: frozenset[Exact]
    record: Record


def parse_packingsolver(items_text: str, bins_text: str, sources: tuple[str, str], parameters: Parameters) -> Document:
    """`sources` are what messages call the two files."""
    knapsack = parameters.objective == "KP"
    with place(sources[0]):
        rows = each_row(items_text, _SIZE, _ITEM_COLUMNS, lambda record: _item(record, knapsack))
        _refuse_stacks(Counter(stack for _, _, stack in rows))
        items = [evolve(item, name=f"i{i}") for i, (item, _, _) in enumerate(rows)]
    with place(sources[1]):
        bins = each_row(bins_text, _SIZE, _BIN_COLUMNS, lambda record: _bin(record, parameters.cutting.kerf))
        if len(trims := {trim for bin_type in bins for trim in bin_type.trims}) > 1:
            raise InvalidInput(f"we cannot honour unequal trims; make {', '.join(_TRIMS)} the same in every bin")
        if knapsack and [bin_type.sheet.supply for bin_type in bins] != [(1,)]:
            raise InvalidInput("we cannot honour the objective knapsack with several bins; give one, with COPIES 1")
        counted = _bins_are_counted(bins, parameters.objective)
        sheets = [
            evolve(b.sheet, name=f"s{k}", cut_cost=1 if counted else b.sheet.cut_cost) for k, b in enumerate(bins)
        ]
    with place(" and ".join(sources)):
        cutting = evolve(parameters.cutting, trim=max(trims, default=0))
        instance = Instance(sheets, items, Costs(waste=0), cutting, surplus=False)
    values = tuple(value for _, value, _ in rows)
    return Document(instance, values, tuple(_notes(bins, parameters, sources[1])), knapsack)


def _item(record: Record, knapsack: bool) -> tuple[Item, Exact, Exact]:
    """The item, its value and its stack."""
    copies = f.count(record.get("COPIES", 1), "COPIES")
    least, reason = (0, "any piece may be left out") if knapsack else (copies, "demand is met exactly")
    if exact(record.get("COPIES_MIN", -1), "COPIES_MIN") not in (-1, least):
        raise InvalidInput(f"we cannot honour a COPIES_MIN other than {least}: {reason}; remove the column")
    oriented = f.one_of(0, 1)(exact(record.get("ORIENTED", 0), "ORIENTED"), "ORIENTED")
    item = Item("unnamed", *_size(record), [copies], rotate=not oriented)
    profit = exact(record.get("PROFIT", -1), "PROFIT")
    return item, item.area if profit == -1 else profit, exact(record.get("STACK_ID", -1), "STACK_ID")


def _refuse_stacks(sizes: Counter[Exact]) -> None:
    for stack, size in sizes.items():
        if stack != -1 and size > 1:
            raise InvalidInput(f"we cannot honour STACK_ID {stack}, which orders {size} items; remove the column")


def _bin(record: Record, kerf: Exact) -> _Bin:
    if exact(record.get("COPIES_MIN", 0), "COPIES_MIN"):
        raise InvalidInput("we cannot honour COPIES_MIN, a least number of bins; remove the column")
    trims = frozenset(f.amount(record.get(name, 0), name) for name in _TRIMS)
    for name, usual in _TRIM_TYPES.items():
        if kerf and any(trims) and record.get(name, usual).upper() not in _TRIM_SPELLINGS[usual]:
            raise InvalidInput(f"we cannot honour {name} {brief(record[name])} with a cut thickness; remove the column")
    length, width = _size(record)
    copies, cost = exact(record.get("COPIES", 1), "COPIES"), exact(record.get("COST", -1), "COST")
    supply = None if copies == -1 else [f.count(copies, "COPIES")]
    sheet = Sheet("unnamed", length, width, supply, length * width if cost == -1 else f.amount(cost, "COST"))
    return _Bin(sheet, trims, record)


def _size(record: Record) -> tuple[Exact, Exact]:
    return f.size(record["WIDTH"], "WIDTH"), f.size(record["HEIGHT"], "HEIGHT")


def _bins_are_counted(bins: list[_Bin], objective: str | None) -> bool:
    """Whether the cost is the number of bins, and not the sum of their COST."""
    if objective is None:
        return len(bins) == 1 and "COST" not in bins[0].record
    if objective.startswith("BPP") and len(bins) > 1:
        raise InvalidInput(
            "we cannot honour the objective bin-packing with several bin types, which uses them in their order; "
            "make it variable-sized-bin-packing"
        )
    return objective.startswith("BPP")


def _notes(bins: list[_Bin], parameters: Parameters, source: str) -> Iterator[str]:
    if parameters.objective == "KP":
        yield "the objective is knapsack: the best single pattern, with the demand as a limit on copies"
    elif any("COPIES" not in bin_type.record for bin_type in bins):
        yield f"{source}: with no COPIES there is one of each bin, unless you give --unlimited-sheets"
    if (parameters.objective or "").endswith("L"):
        yield "the objective's leftovers only break ties among plans, and are not part of our cost"
