"""The peer for whole sheets: on tiny two-stage orders its optima are ours, and it declines rules that it lacks."""

from pathlib import Path
from random import Random

import pytest

from mpcsp_ref import solve
from mpcsp_ref.formats.instance_json import instance_from_json

pytest.importorskip("highspy")

BENCHMARKS = Path(__file__).resolve().parents[1] / "benchmarks"
STRIPS = {"stages": 2, "first_cut": "y"}


@pytest.fixture
def ask(monkeypatch):
    monkeypatch.syspath_prepend(BENCHMARKS)
    from peer_orders import answer

    return lambda instance, **request: answer({"task": "solve", "instance": instance, "integer": True} | request)


def order(seed):
    """Three items over two periods, with every cost and cap. Some of these orders cannot be met."""
    random = Random(seed)

    def sides(least, most):
        return {"length": random.randint(least, most), "width": random.randint(least, most)}

    items = [
        {"name": name, **sides(2, 7), "demand": [random.randint(0, 4), random.randint(0, 4)]}
        | {"rotate": random.random() < 0.5, "max_stock": random.choice([None, None, 1])}
        for name in "abc"
    ]
    sheets = [
        {"name": "large", **sides(10, 14), "supply": [2, 1], "cut_cost": [3, 5], "max_stock": random.choice([None, 1])},
        {"name": "small", **sides(6, 9), "supply": random.choice([None, [1, 1]])},
    ]
    costs = {"waste": random.randint(0, 1), "item_holding": "0.1", "sheet_holding": "0.01"}
    cutting = STRIPS | {"kerf": random.choice([0, "0.5", 1]), "trim": random.choice([0, "0.5"])}
    return {"sheets": sheets, "items": items, "costs": costs, "cutting": cutting, "surplus": False}


@pytest.mark.parametrize("policy", ["multi-period", "lot-for-lot"])
@pytest.mark.parametrize("seed", range(12))
def test_its_optimum_is_ours(ask, seed, policy):
    ours, theirs = solve(instance_from_json(order(seed)), policy, integer=True), ask(order(seed), policy=policy)
    assert theirs["status"] == ours.status
    if ours.status == "optimal":
        assert theirs["objective"] == pytest.approx(float(ours.objective), abs=1e-5)


@pytest.mark.parametrize(
    "change",
    [
        {"surplus": True},
        {"cutting": {}},
        {"cutting": STRIPS | {"stages": 3}},
        {"cutting": STRIPS | {"first_cut": "any"}},
        {"cutting": STRIPS | {"exact": True}},
    ],
)
def test_it_declines_other_rules(ask, change):
    assert ask(order(0) | change) == {"status": "unsupported"}


@pytest.mark.parametrize("change", [{"integer": False}, {"policy": "period-by-period"}, {"task": "price"}])
def test_it_declines_other_requests(ask, change):
    assert ask(order(0), **change) == {"status": "unsupported"}
