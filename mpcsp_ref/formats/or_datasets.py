"""The JSON of the OR-Datasets collection: `Objects` are sheets, `Length` runs along x and `Height` along y.

The cost is that of the sheets cut if every object has a `Cost`, and the waste otherwise. A `DemandMax` above `Demand`
allows that much surplus.
"""

from typing import Any

from attrs import evolve

from mpcsp_ref.formats.document import Document
from mpcsp_ref.formats.records import each, refuse_unknown
from mpcsp_ref.model import fields as f
from mpcsp_ref.model.errors import InvalidInput
from mpcsp_ref.model.instance import Costs, Instance, Item, Sheet
from mpcsp_ref.model.numbers import Exact, exact


def is_or_datasets(data: object) -> bool:
    return isinstance(data, dict) and "Objects" in data


def or_datasets_from_json(data: Any) -> Document:
    refuse_unknown(data, ("Name", "Objects", "Items"))
    sheets, items = each(data["Objects"], "Objects", _sheet), each(data.get("Items"), "Items", _item)
    priced = {entries.get("Cost") is not None for entries in data["Objects"]}
    if len(priced) > 1:
        raise InvalidInput("only some Objects have a Cost; give it for all or for none")
    surplus = any(item.max_stock for item, _ in items)
    instance = Instance(
        [evolve(sheet, name=f"s{k}") for k, sheet in enumerate(sheets)],
        [
            evolve(item, name=f"i{i}", max_stock=item.max_stock if surplus else None)
            for i, (item, _) in enumerate(items)
        ],
        Costs(waste=0 if True in priced else 1),
        surplus=surplus,
    )
    return Document(instance, tuple(value for _, value in items))


def _sheet(entries: dict[str, Any]) -> Sheet:
    refuse_unknown(entries, ("Length", "Height", "Stock", "Cost"))
    stock = f.optional(f.count)(entries.get("Stock"), "Stock")
    cost = f.optional(f.amount)(entries.get("Cost"), "Cost")
    return Sheet("unnamed", *_size(entries), None if stock is None else [stock], cost or 0)


def _item(entries: dict[str, Any]) -> tuple[Item, Exact]:
    refuse_unknown(entries, ("Length", "Height", "Demand", "DemandMax", "Value"))
    demand = f.count(entries.get("Demand"), "Demand")
    most = f.optional(f.count)(entries.get("DemandMax"), "DemandMax")
    if most is not None and most < demand:
        raise InvalidInput(f"DemandMax is {most}, below the Demand of {demand}; raise it, or make it null")
    item = Item("unnamed", *_size(entries), [demand], max_stock=0 if most is None else most - demand)
    return item, item.area if entries.get("Value") is None else exact(entries["Value"], "Value")


def _size(entries: dict[str, Any]) -> tuple[Exact, Exact]:
    return f.size(entries.get("Length"), "Length"), f.size(entries.get("Height"), "Height")
