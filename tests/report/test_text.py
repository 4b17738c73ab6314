import re
from fractions import Fraction

import pytest
from attrs import evolve

from mpcsp_ref.checker.plan import plan_violations
from mpcsp_ref.model.errors import InvalidInput
from mpcsp_ref.model.instance import Instance, Item, Sheet
from mpcsp_ref.model.solution import Pattern, Piece, Solution
from mpcsp_ref.report.text import comparison, text_report
from mpcsp_ref.report.words import columns
from tests.report.samples import AWKWARD, early, late, shop


def rows(text):
    return [re.split(r" {2,}", line.strip()) for line in text.splitlines()]


def prose(text):
    return " ".join(text.split())


def test_the_sample_plans_are_valid():
    assert plan_violations(shop(), early()) == plan_violations(shop(), late()) == []


def test_each_period_has_its_figures():
    found = rows(text_report(shop(), early()))
    start = found.index(["Period", "Sheets cut", "Waste", "Waste %", "Pieces in stock", "Sheets in stock", "Cost"])
    assert found[start + 1 : start + 4] == [
        ["1", "1", "4", "6.67%", "2", "2", "10"],
        ["2", "1", "4", "6.67%", "1", "2", "7"],
        ["Total", "2", "8", "6.67%", "17"],
    ]
    assert ["door", "1", "0"] in found
    assert ["shelf", "1", "1"] in found


def test_patterns_have_their_pieces_and_uses():
    expected = "Pattern 1 on board, waste 4 (6.67%); 2 sheets: 1 in period 1, 1 in period 2\n    2 x door, 1 x shelf\n"
    assert text_report(shop(), early()).endswith(expected)


@pytest.mark.parametrize(
    ("instance", "solution", "said"),
    [
        (shop(), early(), '1 piece that nobody ordered (1 x shelf), since "surplus" is true. Set it to false'),
        (shop(), late(), 'none, though "surplus" is true. Set it to false'),
        (shop(), Solution("unknown"), 'allowed: "surplus" is true. Set it to false'),
        (evolve(shop(), surplus=False), late(), 'none: "surplus" is false. Set it to true'),
    ],
)
def test_the_surplus_and_its_setting_are_always_shown(instance, solution, said):
    assert said in prose(text_report(instance, solution))
    assert said in prose(comparison(instance, [solution]))


def test_a_short_fraction_stands_beside_its_decimal():
    assert ["Cost", "3.14285714286 (exactly 22/7)"] in rows(text_report(shop(), Solution("optimal", objective="22/7")))


def test_a_huge_fraction_is_given_in_full_within_the_margins():
    cost = Fraction(10**5000 + 1, 3 * 10**4999)
    text = text_report(shop(), Solution("optimal", objective=cost))
    assert "3.33333333333 (rounded" in text
    assert "".join(text.split()).endswith(f"Exactcost1{'0' * 4999}1dividedby3{'0' * 4999}")
    assert max(map(len, text.splitlines())) <= 100


def test_bound_and_gap_show_only_where_there_is_no_proof():
    unproved = rows(text_report(shop(), evolve(early(), status="feasible", bound="13.6")))
    assert ["Bound", "13.6 (no plan costs less)"] in unproved
    assert ["Gap", "3.4 (20% of the cost)"] in unproved
    assert not re.search("Bound|Gap", text_report(shop(), early()))


@pytest.mark.parametrize("status", ["infeasible", "unknown"])
def test_no_plan_gives_its_reason_and_no_figures(status):
    text = text_report(shop(), Solution(status, reason="the doors fit no sheet"))
    assert ["Reason", "the doors fit no sheet"] in rows(text)
    assert "Sheets cut" not in text


def test_a_plan_that_runs_out_is_shown_as_far_as_it_goes():
    pattern = evolve(late().patterns[0], uses=[1, 0])
    stuck = Solution("infeasible", "period-by-period", patterns=[pattern], period=2, reason="no boards are left")
    text = text_report(shop(), stuck)
    assert "The plan before period 2:" in text
    assert [row[0] for row in rows(text) if row[0].isdigit()] == ["1"]
    compared = comparison(shop(), [early(), stuck])
    assert ["Sheets cut", "2", "-"] in rows(compared)
    assert "period-by-period is infeasible: no boards are left" in compared


def test_policies_stand_side_by_side():
    found = rows(comparison(shop(), [early(), late()]))
    for row in ["Cost", "17", "79"], ["Sheets cut", "2", "3"], ["Waste", "8", "76"], ["Surplus pieces", "1", "0"]:
        assert row in found
    for title, first, second in [
        ("Sheets cut", ["1", "1"], ["1", "2"]),
        ("Waste", ["4", "36"], ["4", "40"]),
        ("Pieces in stock", ["2", "0"], ["1", "0"]),
        ("Sheets in stock", ["2", "2"], ["2", "1"]),
    ]:
        start = found.index([title])
        assert found[start + 1 : start + 3] == [["period 1", *first], ["period 2", *second]]


UNPROVED = "against lot-for-lot; the plans are not both proved optimal."


@pytest.mark.parametrize(
    ("solutions", "said"),
    [
        ([early(), late()], "multi-period saves 62 (78.5%) against lot-for-lot."),
        ([late(), early()], "lot-for-lot costs 62 (365%) more than multi-period."),
        ([late(), evolve(early(), objective=0)], "lot-for-lot costs 79 more than multi-period."),
        ([early(), evolve(late(), objective=17)], "multi-period costs the same as lot-for-lot."),
        (
            [evolve(early(), status="feasible", bound=10), evolve(late(), status="feasible", bound=50)],
            f"multi-period saves from 33 to 69 (from 66% to 87.4%) {UNPROVED}",
        ),
        (
            [evolve(late(), status="feasible", bound=0), early()],
            f"multi-period saves from 0 to 62 (from 0% to 78.5%) {UNPROVED}",
        ),
        ([Solution("unknown"), late()], "multi-period has no plan yet."),
        ([Solution("infeasible"), Solution("infeasible", "lot-for-lot")], "lot-for-lot is infeasible."),
    ],
)
def test_the_saving_is_said_in_words(solutions, said):
    assert prose(comparison(shop(), solutions)).endswith(said)


@pytest.mark.parametrize("name", AWKWARD)
def test_no_name_steers_the_terminal_or_breaks_the_margin(name):
    instance, solution = shop(name, name), evolve(early(name, name), reason=name)
    for text in text_report(instance, solution), comparison(instance, [solution, Solution("unknown", reason=name)]):
        assert all(line.isprintable() and len(line) <= 100 for line in text.split("\n"))


@pytest.mark.parametrize("name", ["棚板", "mac\u0327a\u0303"])
def test_columns_line_up_under_wide_and_combining_characters(name):
    table = text_report(shop(name), early(name)).split("\n\n")[-2].splitlines()
    assert table[1].startswith(name)
    assert [columns("棚板"), columns("mac\u0327a\u0303")] == [4, 4]
    assert len(set(map(columns, table))) == 1


def test_thirty_periods_stay_within_the_margins():
    instance = Instance([Sheet("board", 1, 1)], [Item("tile", 1, 1, demand=[1] * 30)])
    text = text_report(instance, Solution("optimal", patterns=[Pattern("board", [1] * 30, [Piece("tile", 0, 0)])]))
    assert all(f"Period {period}" in text for period in range(1, 31))
    assert max(map(len, text.splitlines())) <= 100


@pytest.mark.parametrize(
    ("pattern", "said"),
    [
        (Pattern("plank", [1, 1]), "sheet 'plank'"),
        (Pattern("board", [1, 1], [Piece("lid", 0, 0)]), "item 'lid'"),
        (Pattern("board", [1]), "each of the 2 periods"),
    ],
)
def test_a_plan_for_another_instance_is_refused(pattern, said):
    with pytest.raises(InvalidInput, match=said):
        text_report(shop(), Solution("optimal", patterns=[pattern]))


def test_nothing_to_compare_is_refused():
    with pytest.raises(InvalidInput, match="at least one"):
        comparison(shop(), [])
