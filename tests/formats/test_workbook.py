import io
import sys
import zipfile
from datetime import datetime

import pytest
from openpyxl import Workbook

from mpcsp_ref.model.errors import InvalidInput
from mpcsp_ref.model.instance import Item, Sheet

PARTS = [["Length", "Width", "Qty"], [720, 560, 2]]
BOARDS = [["Length", "Width"], [2440, 1220]]


def workbook(**tabs):
    book = Workbook()
    for title, rows in tabs.items():
        tab = book.create_sheet(title)
        for row in rows:
            tab.append(row)
    book.save(stream := io.BytesIO())
    return stream.getvalue()


def edited(data, old, new):
    """The workbook with a change to its XML, as another program would have written it."""
    with zipfile.ZipFile(io.BytesIO(data)) as source, zipfile.ZipFile(stream := io.BytesIO(), "w") as target:
        assert any(old in source.read(name) for name in source.namelist())
        for name in source.namelist():
            target.writestr(name, source.read(name).replace(old, new), zipfile.ZIP_DEFLATED)
    return stream.getvalue()


def test_a_workbook_is_read_as_its_csv_would_be(read):
    rows = [
        ["Kitchen"],
        [],
        [None, "Name", "Length", "Width", "Due", "Qty", "Rotate"],
        [None, "pé", 1.125, "23½", datetime(2027, 2, 1), 2.0, True],
        [None, 12, 0.1 + 0.2, 300, datetime(2027, 1, 25), 1, False],
    ]
    assert read(workbook(a=rows), workbook(b=BOARDS)).instance.items == (
        Item("pé", "1.125", "23.5", [0, 2], rotate=True),
        Item("12", "0.3", 300, [1, 0]),
    )


def test_one_workbook_may_hold_both_tables(read):
    both = workbook(Notes=[["for Ann"]], Stock=BOARDS, Parts=PARTS)
    document = read(both, both)
    assert document.instance.items == (Item("720x560", 720, 560, [2]),)
    assert document.instance.sheets == (Sheet("2440x1220", 2440, 1220),)
    assert document.notes[0].endswith("of its 3 worksheets, 'Parts' is read")
    with pytest.raises(InvalidInput, match="'Kitchen', 'Hall' each hold a table; call the one to be read 'items'"):
        read(workbook(Kitchen=PARTS, Hall=PARTS))


def test_a_formula_counts_by_its_saved_result_and_is_refused_without_one(read):
    unsaved = workbook(a=[PARTS[0], [720, 560, "=2*3"]])
    with pytest.raises(InvalidInput, match=r"cell C2 \('Qty'\): the formula '=2\*3' has no saved result"):
        read(unsaved)
    assert read(edited(unsaved, b"</f>", b"</f><v>6</v>")).instance.items[0].demand == (6,)


def test_rows_beyond_the_stated_size_of_a_worksheet_are_read(read):
    assert read(edited(workbook(a=PARTS), b'ref="A1:C2"', b'ref="A1"')).instance.items[0].demand == (2,)


@pytest.mark.parametrize(
    ("old", "new"), [(b"Qty", b"Qty" + b" " * 60_000), (b'<row r="2"', b'<row r="999999"')], ids=["text", "rows"]
)
def test_the_limit_on_size_holds_once_unpacked(run, file, old, new):
    items, sheets = file("i.xlsx", edited(workbook(a=PARTS), old, new)), file("s.csv", "l,w\n9,9\n")
    assert "once unpacked" in run("convert", "--items", items, "--sheets", sheets, "--max-bytes", 50_000).refusal


def test_a_damaged_or_empty_workbook_is_refused(read):
    for data in (workbook(a=PARTS)[:-40], edited(workbook(a=PARTS), b"</sheetData>", b"")):
        with pytest.raises(InvalidInput, match="it is damaged"):
            read(data)
    with pytest.raises(InvalidInput, match="it is empty"):
        read(workbook())


def test_without_openpyxl_the_message_names_the_extra(read, monkeypatch):
    data = workbook(a=PARTS)
    monkeypatch.setitem(sys.modules, "openpyxl", None)
    with pytest.raises(InvalidInput, match=r"mpcsp-ref\[xlsx\]"):
        read(data)
