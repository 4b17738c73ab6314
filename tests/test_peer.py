"""The floating-point peer: its optima are the known ones, and our judge accepts its plans and its duals."""

import json
import subprocess
import sys
from fractions import Fraction
from pathlib import Path

import pytest

from mpcsp_ref import check
from mpcsp_ref.checker.geometry import layout_violations
from mpcsp_ref.formats.instance_json import instance_from_json, instance_to_json
from mpcsp_ref.formats.json_text import json_text
from mpcsp_ref.formats.solution_json import prices_from_json, solution_from_json
from mpcsp_ref.model.instance import POLICIES
from mpcsp_ref.solving import solve
from mpcsp_ref.study import generate
from tests.shared import cases

pytest.importorskip("highspy")

BENCHMARKS = Path(__file__).resolve().parents[1] / "benchmarks"
LARGER = [*cases("paper"), *cases("published_stock"), *cases("workshop")]
QUICK = ("class1", "class2", "class5", "gcut1d", "gcut5d")


@pytest.fixture
def ask(monkeypatch):
    """The peer's answer to a request, both as they would cross the protocol."""
    monkeypatch.syspath_prepend(BENCHMARKS)
    from peer import answer

    return lambda **request: json.loads(json.dumps(answer(json.loads(json_text(request), parse_float=Fraction))))


def checked_optimum(ask, data, policy):
    instance = instance_from_json(data)
    solution = solution_from_json(ask(task="solve", instance=data, policy=policy, integer=False))
    verdict = check(instance, solution)
    assert verdict.ok, verdict
    return solution.objective and float(solution.objective)


def near(value):
    return None if value is None else pytest.approx(float(value), rel=1e-7, abs=1e-7)


@pytest.mark.parametrize(
    "case",
    [
        *cases("tiny"),
        *cases("rules"),
        *(case for case in LARGER if case.id.startswith(QUICK)),
        *(
            pytest.param(*case.values, id=case.id, marks=[*case.marks, pytest.mark.slow])
            for case in LARGER
            if not case.id.startswith(QUICK)
        ),
    ],
)
def test_it_finds_and_proves_the_known_optima(ask, case):
    for policy, known in case["lp"].items():
        assert checked_optimum(ask, case["instance"], policy) == near(known)


@pytest.mark.parametrize("case", [*cases("tiny")[::3], *cases("rules")[::3]])
def test_it_proves_its_period_by_period_answers(ask, case):
    found, floor = checked_optimum(ask, case["instance"], "period-by-period"), case["lp"]["lot-for-lot"]
    assert found is None or (floor is not None and found >= float(floor) - 1e-6)


@pytest.mark.parametrize("case", [case for case in cases("published_patterns") if not case.id.startswith("gcut13")])
def test_it_finds_the_published_best_patterns(ask, case):
    instance = instance_from_json(case["instance"])
    [best] = prices_from_json(ask(task="price", instance=case["instance"], values=case["values"]))
    worth = {item.name: value for item, value in zip(instance.items, case["values"], strict=True)}
    assert best.value == sum(worth[piece.item] for piece in best.pieces) == case["value"]
    assert list(layout_violations(instance, instance.sheets[0], best.pieces)) == []


@pytest.mark.parametrize("policy", POLICIES[:2])
@pytest.mark.parametrize("supply_factor", ["1.1", "1.6"])
def test_it_agrees_with_the_exact_solver_on_the_papers_generator(ask, policy, supply_factor):
    instance = generate(3, supply_factor=supply_factor, rotate=True)
    assert checked_optimum(ask, instance_to_json(instance), policy) == near(solve(instance, policy).objective)


def test_as_a_program_it_declines_whole_sheets():
    request = json_text({"task": "solve", "instance": instance_to_json(generate(1)), "integer": True})
    run = subprocess.run([sys.executable, BENCHMARKS / "peer.py"], input=request, capture_output=True, text=True)
    assert (run.returncode, json.loads(run.stdout)) == (0, {"status": "unsupported"})
