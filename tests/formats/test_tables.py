from fractions import Fraction

import pytest

from mpcsp_ref.formats.loading import read_tables
from mpcsp_ref.formats.tables.cells import number
from mpcsp_ref.model.errors import InvalidInput
from mpcsp_ref.model.instance import Instance, Item, Sheet

ITEMS = "name,length,width,week 1,week 2\npé,1200,30.5,4,0\ntop,800,320,0,1\n"
SHEETS = "name,length,width,week 1,week 2\nboard,2440,1220,5,2\n"
EXPECTED = Instance(
    [Sheet("board", 2440, 1220, [5, 2])],
    [Item("pé", 1200, "30.5", [4, 0]), Item("top", 800, 320, [0, 1])],
    surplus=False,
)
PLAIN_SHEETS = "length,width\n2440,1220\n"


@pytest.fixture
def read(file):
    return lambda items=ITEMS, sheets=SHEETS, **more: read_tables(file("i.csv", items), file("s.csv", sheets), **more)


SAVED = {
    "clean": ITEMS,
    **{encoding: ITEMS.encode(encoding) for encoding in ("utf-8-sig", "utf-16", "utf-16-le", "cp1252")},
    "crlf": ITEMS.replace("\n", "\r\n"),
    "cr": ITEMS.replace("\n", "\r"),
    "tabs": ITEMS.replace(",", "\t"),
    "decimal commas": ITEMS.replace(",", ";").replace(".", ","),
    "quoted decimal comma": ITEMS.replace("30.5", '"30,5"'),
    "thousands, settled by another cell": ITEMS.replace(",", ";").replace(".", ",").replace("1200", "1.200"),
    "sep line": "sep=;\n" + ITEMS.replace(",", ";"),
    "title": "Length of the order; May, 2030\n\n" + ITEMS,
    "empty rows and cells": ITEMS.replace(",0", ",").replace("\n", ",,\n,,,,\n\n"),
    "short rows": ITEMS.replace("4,0", "4"),
    "quotes and spaces": ITEMS.replace("top", '"top"').replace(",", " , "),
    "totals": ITEMS + "Total,2000,350.5,4,1\nTotal ordered,,,4,1\n",
    "units row": ITEMS.replace("2\npé", "2\n,mm,mm,,\npé"),
    "a rule under the heading": ITEMS.replace("2\npé", "2\n,-,---,-,-\npé"),
    "units in cells": ITEMS.replace("800", "800 mm"),
    "heading again": ITEMS.replace("top", ITEMS.split("\n")[0] + "\ntop"),
    "portuguese": "PEÇA;Comprimento (mm);LARGURA [mm];Semana 1;Semana 2\npé;1200;30,5;4;-\ntop;800;320;;1\n",
    "c and l": "nome,C,L,demanda_1,demanda_2\npé,1200,30.5,4,0\ntop,800,320,0,1\n",
    "other order": "ID,t2,Width,t1,Label,length_mm,Notes\n7,0,30.5,4,pé,1200,oak\n8,1,320,0,top,800,\n",
    "months": "part,length,width,Dec,Jan\npé,1200,30.5,4,0\ntop,800,320,0,1\n",
    "new year": "part,length,width,W52,W1\npé,1200,30.5,4,0\ntop,800,320,0,1\n",
    "row for each period": "item,length,width,period,qty\npé,1200,30.5,2,\ntop,800,320,2,1\npé,1200,30.5,1,4\n",
    "dated rows": "item,length,width,due,qty\npé,1200,30.5,2030-12-31,4\ntop,800,320,2031-01-07,1\n",
}


@pytest.mark.parametrize("name", SAVED)
def test_a_file_as_people_save_it_is_the_clean_one(read, name):
    assert read(SAVED[name]).instance == EXPECTED


def test_a_code_page_is_guessed_aloud_or_given(read):
    assert "cp1252" in read(ITEMS.encode("cp1252")).notes[0]
    document = read(ITEMS.replace("pé", "дверь").encode("cp1251"), encoding="cp1251")
    assert (document.instance.items[0].name, document.notes) == ("дверь", ())
    assert read(ITEMS.encode().replace(b"top", b"t\xf4p")).instance.items[0].name == "pé"
    with pytest.raises(InvalidInput, match="not an encoding"):
        read(ITEMS.encode("cp1252"), encoding="hex")


@pytest.mark.parametrize(
    ("cell", "mark", "value"),
    [
        ("1.200", ".", Fraction(6, 5)),
        ("1.200", ",", 1200),
        ("1,200", ".", 1200),
        ("0.125", None, Fraction(1, 8)),
        ("1234,500", None, Fraction(2469, 2)),
        ("1.200.000", None, 1200000),
        ("1,200.50", None, Fraction(2401, 2)),
        ("R$ 1.200,50", None, Fraction(2401, 2)),
        ("1'200", None, 1200),
        ("1,2E+03", None, 1200),
        ('11-7/8"', None, Fraction(95, 8)),
    ],
)
def test_numbers(cell, mark, value):
    assert number(cell, mark) == value


def test_a_skipped_period_is_a_period_and_supply_may_come_by_row(read):
    instance = read("name,l,w,week,qty\na,5,5,3,7\n", "name,l,w,week,stock\nb,9,9,4,1\nb,9,9,1,2\n").instance
    assert (instance.items[0].demand, instance.sheets[0].supply) == ((0, 0, 7, 0), (2, 0, 0, 1))


def test_one_quantity_of_sheets_arrives_at_the_start_and_none_is_unlimited(read):
    document = read(sheets="name,length,width,stock,cost\na,9,9,5,2.5\nb,9,9,,\nc,9,9,unlimited,\nd,9,9,0,\n")
    assert [sheet.supply for sheet in document.instance.sheets] == [(5, 0), None, None, (0, 0)]
    assert document.instance.sheets[0].cut_cost == Fraction(5, 2)
    assert "stock at the start" in document.notes[0]
    assert "no quantity is given for 'b'," in document.notes[1]


def test_rows_without_names_are_named_by_size_and_add_up(read):
    instance = read("Width,Height,Qty\n60,40,2\n40,60,1\n60,40,3\n", "Width,Height\n100,50\n").instance
    assert instance.items == (Item("60x40", 60, 40, [5]), Item("40x60", 40, 60, [1]))


def test_optional_columns(read):
    text = (
        'name,length,width,qty,rotate,value,max stock,holding cost,colour\n"a, ""b""",2,3,1,Sim,-4,5,0.5,red\nc,2,3,1\n'
    )
    document = read(text, PLAIN_SHEETS)
    assert document.instance.items == (Item('a, "b"', 2, 3, [1], True, "1/2", 5), Item("c", 2, 3, [1]))
    assert document.values == (-4, 6)
    assert document.notes[0].endswith("columns that are not used: 'colour'")


@pytest.mark.parametrize(
    ("items", "sheets", "message"),
    [
        (
            "name;length;width;qty\na;1.200;30;1\n",
            PLAIN_SHEETS,
            "i.csv: line 2, cell B2 ('length'): is '1.200' 1200, or 1.2?",
        ),
        (ITEMS.replace("30.5", "30,5").replace("4,0", "4,1"), SHEETS, "line 2 has 6 cells"),
        (ITEMS.replace("800", "0"), SHEETS, "cell B3 ('length'): it must be positive"),
        (ITEMS.replace("800", ""), SHEETS, "cell B3 ('length'): it is empty"),
        (ITEMS.replace("800", "1e999999999"), SHEETS, "exponent"),
        (ITEMS.replace("4,0", "4.5,0"), SHEETS, "cell D2 ('week 1'): it must be a whole number"),
        (ITEMS.replace("4,0", "inf,0"), SHEETS, "must be a number"),
        (ITEMS.replace("top", "pé"), SHEETS, "lines 2 and 3 are both for 'pé'"),
        (ITEMS.replace("top", '"top'), SHEETS, "line 3: a cell has no end"),
        (ITEMS + "side;700;300;1;1\n", SHEETS, "cell B4"),
        (ITEMS.replace("length", "lenght"), SHEETS, "did you mean 'length'?"),
        (ITEMS.replace("week 2", "week 1"), SHEETS, "columns D ('week 1') and E ('week 1') mean the same"),
        (ITEMS.replace("week 2", "wek 2"), PLAIN_SHEETS, "'wek 2'"),
        (ITEMS.replace("week 2", "qty"), SHEETS, "remove one of the two"),
        ("name,length,width\na,1,1\n", SHEETS, "no column gives the demand"),
        ("a,1,1,1\n", SHEETS, "needs a length and a width"),
        ("name,length,width,qty,rotat\na,1,1,1,yes\n", PLAIN_SHEETS, "did you mean 'rotate'?"),
        ("name,length,width,qty,rotate\na,1,1,1,maybe\n", PLAIN_SHEETS, "yes or no"),
        ("length,width,qty,material\n1,1,1,oak\n2,2,1,MDF\n", PLAIN_SHEETS, "'MDF' differs from 'oak'"),
        ("length cm,width cm,qty\n1,1,1\n", "length (mm),width (mm)\n9,9\n", "in cm and in mm"),
        ("width,height,qty\n1,1,1\n", PLAIN_SHEETS, "use length and width in both"),
        (ITEMS, "length,width,w1,w2,w3\n9,9,1,1,1\n", "demand is for 2 periods, but supply for 3"),
        (ITEMS, "length,width,w2,w3\n9,9,1,1\n", "supply for period '3'"),
        ("name,l,w,period,qty\na,1,1,1,1\na,2,1,2,1\n", SHEETS, "a different length"),
        ("name,l,w,date,qty\na,1,1,01/02/2030,1\n", PLAIN_SHEETS, "day-first or month-first"),
        ("name,l,w,month,qty\na,1,1,Dec,1\na,1,1,Jan,1\n", PLAIN_SHEETS, "December"),
        ("name,l,w,period,qty\na,1,1,999999999,1\n", PLAIN_SHEETS, "more than 1000 periods"),
        (ITEMS, "", "s.csv: it is empty"),
    ],
)
def test_refusals(run, file, items, sheets, message):
    assert message in run("convert", "--items", file("i.csv", items), "--sheets", file("s.csv", sheets)).refusal


@pytest.mark.parametrize(("mark", "length"), [("comma", 1200), ("point", "6/5")])
def test_the_flag_settles_an_ambiguous_number(run, file, mark, length):
    items, sheets = file("i.csv", "length;width;qty\n1.200;30;1\n"), file("s.csv", PLAIN_SHEETS)
    done = run("convert", "--items", items, "--sheets", sheets, "--decimal-mark", mark)
    assert done.json["items"][0]["length"] == length


def test_weeks_that_may_run_into_a_new_year_need_the_year(read):
    items = "name,length,width,week,qty\ntop,800,320,{},3\ntop,800,320,{},4\n"
    with pytest.raises(InvalidInput, match="does 52 come before 1, in a new year"):
        read(items.format(52, 1), PLAIN_SHEETS)
    assert read(items.format("2030-W52", "2031-W01"), PLAIN_SHEETS).instance.items[0].demand == (3, 4)
