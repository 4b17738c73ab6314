import pytest

from mpcsp_ref.model.errors import InvalidInput


def by_row(first, second):
    """The later period comes first, with a demand of 2; the earlier one has 1."""
    return f"name;l;w;due;qty\na;7;4;{second};2\nA;7;4;{first};1\n"


@pytest.mark.parametrize(
    ("first", "second", "skipped"),
    [
        ("2027-W02", "2027-W04", 1),
        ("2026-W52", "2027W01", 1),  # 2026 has 53 weeks.
        ("2027-W52", "week 1, 2028", 0),
        ("2026-11", "Feb 2027", 2),
        ("Dec-26", "jan/27", 0),
        ("March", "May", 1),
        ("Mon", "quinta-feira", 2),
        ("25 Jan 2027", "1 Feb 2027", 0),
        ("December 28, 2026", "Mon 4th Jan 2027", 0),
        ("28-Dec-26", "2027-01-04 00:00:00", 0),
        ("30 de abril de 2027", "3 Sept 2027", 0),
        ("Jan 25", "Feb 01", 0),
        ("25/01/2027", "01/02/2027", 0),
        ("12/28/26", "1/4/27", 0),
    ],
)
def test_rows_are_put_in_order_and_a_skipped_period_is_kept(read, first, second, skipped):
    [item] = read(by_row(first, second)).instance.items
    assert item.demand == (1, *[0] * skipped, 2)


@pytest.mark.parametrize(
    ("headings", "demand"),
    [
        ("2027-W02,2027-W03,2027-W05", (1, 2, 0, 3)),
        ("week 10,week 12,week 13", (1, 0, 2, 3)),
        ("day 7,day 14,day 21", (1, 2, 3)),
        ("Nov,Dec,Jan", (1, 2, 3)),
        ("1 Feb 2027,3 Feb 2027,9 Feb 2027", (1, 2, 3)),
    ],
)
def test_columns_may_skip_a_period_too(read, headings, demand):
    instance = read(f"l,w,{headings}\n7,4,1,2,3\n", f"l,w,{headings}\n9,9,1,2,3\n").instance
    assert instance.items[0].demand == instance.sheets[0].supply == demand


def test_a_note_says_what_the_periods_are(read):
    assert read(by_row("2026-W53", "2027-W02")).notes[0].endswith("are its 2026-W53, 2027-W01, 2027-W02")


@pytest.mark.parametrize(
    ("first", "second", "message"),
    [
        ("52", "1", "does 52 come before 1, in a new year"),
        ("28 Dec", "4 Jan", "does 28 Dec come before 4 Jan"),
        ("01/02/2027", "01/03/2027", "day-first or month-first"),
        ("2027-W02", "2027-02-01", "two kinds"),
        ("30 Feb 2027", "1 Mar 2027", "cell D3"),
        ("2027-W53", "2028-W01", "cell D3"),
        ("2027-W02", "2072-W04", "more than 1000 periods"),
    ],
)
def test_periods_with_no_sure_order_are_refused(read, first, second, message):
    with pytest.raises(InvalidInput, match=message):
        read(by_row(first, second))
