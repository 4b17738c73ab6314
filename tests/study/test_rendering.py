"""Reports on made-up trials, whose statistics can be worked out by hand."""

import csv
import json
from fractions import Fraction
from xml.etree import ElementTree

import pytest
from attrs import evolve

from mpcsp_ref.model.errors import InvalidInput
from mpcsp_ref.model.instance import POLICIES
from mpcsp_ref.study import Study, Trial, render
from mpcsp_ref.study.paper import TABLE_2, TABLE_2_MEAN

SVG = "{http://www.w3.org/2000/svg}"
STUDY = Study(classes=[1, 2, 3], instances=2, max_draws=3)


def waste(*optima):
    return dict(zip(POLICIES, optima, strict=True))


TRIALS = [
    Trial(1, 1, [], waste(90, 100, 120)),
    Trial(1, 2, ["multi-period", "period-by-period"], waste(700, 1000, 1000)),
    Trial(2, 1, ["lot-for-lot"], waste(0, 0, Fraction(1, 3))),
    Trial(2, 2, ["multi-period"] * 3, None),
    Trial(3, 1, ["multi-period"] * 3, None),
]


def rows(text, label):
    cells = [[cell.strip() for cell in line.split("|")[1:-1]] for line in text.splitlines() if line.startswith("|")]
    return [row[1:] for row in cells if row[0] == label]


def test_a_gain_is_the_mean_of_the_instances_gains():
    wastes, gains, draws, _ = rows(render(STUDY, TRIALS), "1")
    assert wastes == ["78,934", "66,461", "560", "550", "395"]
    assert gains == ["16.58", "20.00 ± 14.14 (10.00 to 30.00)", "27.50 ± 3.54 (25.00 to 30.00)"]
    assert draws == ["1 of 2", "2", "2", "1", "0", "1"]


def test_one_instance_has_no_spread_and_none_has_no_mean():
    text = render(STUDY, TRIALS)
    assert rows(text, "2")[1:3] == [["17.82", "0.00", "100.00"], ["1 of 2", "1", "4", "3", "1", "0"]]
    assert rows(text, "3")[1] == ["10.46", "-", "-"]


def test_the_papers_overall_row_stands_only_beside_all_eight_classes():
    assert rows(render(STUDY, TRIALS), "all")[1][0] == "-"
    assert rows(render(Study(), TRIALS), "all")[1][0] == "10.93"


def test_spare_area_is_taken_over_rejected_draws_too():
    drawn = [STUDY.instance(1, *draw) for draw in [(1, 1), (2, 1), (2, 2), (2, 3)]]
    areas = [
        16800 * sum(each.sheets[0].supply)
        + 10000 * sum(each.sheets[1].supply)
        - sum(item.length * item.width * count for item in each.items for count in item.demand)
        for each in drawn
    ]
    report = json.loads(render(STUDY, TRIALS, "json"))
    assert report["summary"][0]["spare_area"]["mean"] == sum(areas) / 4
    assert [trial["spare_area"] for trial in report["trials"][:2]] == [areas[0], areas[3]]


def test_csv_and_json_hold_the_same_exact_rows():
    table = list(csv.DictReader(render(STUDY, TRIALS, "csv").splitlines()))
    records = json.loads(render(STUDY, TRIALS, "json"))["trials"]
    assert table == [{key: "" if value is None else str(value) for key, value in row.items()} for row in records]
    assert [row["exact_period-by-period"] for row in table] == ["120", "1000", "1/3", "", ""]
    assert [row["draws"] for row in table] == ["1", "3", "2", "3", "3"]


def test_the_chart_has_a_dot_for_each_gain_at_its_height():
    dots = ElementTree.fromstring(render(STUDY, TRIALS, "svg")).findall(f"{SVG}circle")
    heights = [float(dot.get("cy")) for dot in dots]
    full, none = min(heights), max(heights)
    assert [100 * (none - y) / (none - full) for y in heights] == pytest.approx([10, 25, 30, 30, 0, 100], abs=0.1)


def test_a_seed_stays_text_in_the_chart():
    chart = ElementTree.fromstring(render(evolve(STUDY, seed="<b>&é\x01"), TRIALS, "svg"))
    assert any("<b>&é" in label.text for label in chart.iter(f"{SVG}text"))


@pytest.mark.parametrize("form", ["text", "csv", "json", "svg"])
def test_the_order_of_finishing_changes_nothing(form):
    assert render(STUDY, reversed(TRIALS), form) == render(STUDY, TRIALS, form) != render(STUDY, [], form)


def test_an_unknown_form_is_refused():
    with pytest.raises(InvalidInput, match="form must be one of"):
        render(STUDY, TRIALS, "pdf")


def test_table_2_adds_up_as_the_docs_say():
    lot_for_lot, multi_period, gain = (round(sum(column) / 8, 2) for column in zip(*TABLE_2.values(), strict=True))
    assert multi_period == TABLE_2_MEAN.multi_period
    assert (lot_for_lot, gain) == (2276714.12, 11.06)
