"""An instance from a table of items and a table of sheets. Surplus is off: who orders one piece expects one."""

from collections.abc import Iterator, Sequence
from reprlib import repr as brief

from mpcsp_ref.formats.document import Document
from mpcsp_ref.formats.places import place
from mpcsp_ref.formats.tables.entries import Entry, Table, parse_table
from mpcsp_ref.formats.tables.headings import ITEM_WORDS, SHEET_WORDS
from mpcsp_ref.formats.tables.periods import Period, across, down, numbered
from mpcsp_ref.model.errors import InvalidInput, LimitExceeded
from mpcsp_ref.model.instance import Instance, Item, Sheet
from mpcsp_ref.model.limits import DEFAULT_LIMITS, Limits


def parse_orders(
    items_text: str,
    sheets_text: str,
    sources: tuple[str, str],
    mark: str | None = None,
    limits: Limits = DEFAULT_LIMITS,
) -> Document:
    """`sources` are what messages call the two tables, and `mark` is their decimal mark, if it is known."""
    with place(sources[0]):
        items = parse_table(items_text, ITEM_WORDS, mark)
        if not items.periods:
            raise InvalidInput(
                "no column gives the demand; head one 'quantity', or several 'week 1', 'week 2' and so on"
            )
    with place(sources[1]):
        sheets = parse_table(sheets_text, SHEET_WORDS, mark)
    with place(" and ".join(sources)):
        _refuse_mixed_measures(items, sheets)
        calendar = _calendar(items, sheets)
        arrivals = _arrivals(calendar, items, sheets)
        if 16 * (size := len(calendar) * (len(items.entries) + len(sheets.entries))) > limits.max_bytes:
            raise LimitExceeded(f"they spell out {size} quantities, at 16 bytes each; raise the limit with --max-bytes")
    with place(sources[0]):
        made = [_item(entry, calendar) for entry in items.entries]
    with place(sources[1]):
        instance = Instance([_sheet(entry, arrivals) for entry in sheets.entries], made, surplus=False)

    values = tuple(entry.facts.get("value", item.area) for entry, item in zip(items.entries, made, strict=True))
    notes = [f"{sources[0]}: {note}" for note in (*items.notes, *_calendar_notes(calendar))]
    notes += [f"{sources[1]}: {note}" for note in (*sheets.notes, *_supply_notes(sheets, len(calendar)))]
    return Document(instance, values, tuple(notes))


def _refuse_mixed_measures(items: Table, sheets: Table) -> None:
    if len(units := items.units | sheets.units) > 1:
        raise InvalidInput(f"sizes are in {' and in '.join(sorted(units))}; give them all in one unit")
    if items.along_x != sheets.along_x:
        raise InvalidInput("one table has a length and the other a width and a height; use length and width in both")


def _calendar(items: Table, sheets: Table) -> Sequence[Period | None]:
    """The periods of the instance, by the names that the items' table has for them."""
    if not (named := [period for period in items.periods if period]):
        return [None]
    if not items.by_row:
        return across(named)
    return down({*named, *(period for period in sheets.periods if period and period.kind == named[0].kind)})


def _arrivals(calendar: Sequence[Period | None], items: Table, sheets: Table) -> Sequence[Period | None]:
    """The same periods, by the names that the sheets' table has for them: the items' names, or numbers from 1."""
    if not (named := [period for period in sheets.periods if period]):
        return [None, *(numbered(-1) for _ in calendar[1:])]  # One quantity arrives at the start, and none later.
    if not (items.by_row or sheets.by_row) and len(named) != len(calendar):
        raise InvalidInput(f"demand is for {len(calendar)} periods, but supply for {len(named)}; give both for each")
    for names in (calendar, [numbered(t + 1) for t in range(len(calendar))]):
        if set(named) <= set(names):
            return names
    stray = next(period for period in named if period not in calendar)
    raise InvalidInput(f"there is supply for period {stray.label!r}, but no demand column or row for it; add one")


def _item(entry: Entry, calendar: Sequence[Period | None]) -> Item:
    if None in entry.quantities.values():
        raise InvalidInput(f"line {entry.line}: the demand for {brief(entry.name)} must be a number")
    facts = {name: fact for name, fact in entry.facts.items() if name != "value"}
    return Item(entry.name, demand=[entry.quantities.get(period, 0) for period in calendar], **facts)


def _sheet(entry: Entry, arrivals: Sequence[Period | None]) -> Sheet:
    if all(quantity is None for quantity in entry.quantities.values()):
        return Sheet(entry.name, **entry.facts)
    if None in entry.quantities.values():
        raise InvalidInput(f"line {entry.line}: {brief(entry.name)} is unlimited in some periods only; give numbers")
    return Sheet(entry.name, supply=[entry.quantities.get(period, 0) for period in arrivals], **entry.facts)


def _calendar_notes(calendar: Sequence[Period | None]) -> Iterator[str]:
    labels = [period.label for period in calendar if period]
    if labels != [str(t + 1) for t in range(len(labels))]:
        yield f"periods 1 to {len(labels)} are its {', '.join(labels)}"


def _supply_notes(sheets: Table, periods: int) -> Iterator[str]:
    if sheets.periods == (None,) and periods > 1 and any(any(e.quantities.values()) for e in sheets.entries):
        yield "its one quantity is the stock at the start; for later deliveries, give a column for each period"
    if sheets.periods and (empty := [brief(entry.name) for entry in sheets.entries if not entry.quantities]):
        yield f"no quantity is given for {', '.join(empty)}, so the supply is unlimited; write 0 for none"
