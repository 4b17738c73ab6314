"""Take an answer that is proved right, change one field, and see it refused.

The instances are such that each field is pinned: the duals are unique, and no piece has room to move.
"""

from copy import deepcopy
from fractions import Fraction

import pytest

from mpcsp_ref import solve
from mpcsp_ref.formats.solution_json import solution_from_json, solution_to_json
from mpcsp_ref.judge.judge import check
from tests.judge.answers import order

FEASIBLE = order([(10, 2, [5, 5], {"cut_cost": [3, 4]})], [(6, 2, [1, 2]), (4, 2, [3, 4]), (2, 2, [4, 9])], 3, 1, 1)
INFEASIBLE = order([(10, 2, [1, 0])], [(5, 2, [1, 2])])


def leaves(data, path=()):
    if isinstance(data, dict | list):
        for key, value in data.items() if isinstance(data, dict) else enumerate(data):
            yield from leaves(value, (*path, key))
    else:
        yield path, data


def changes(path, value):
    if path[-1] in ("item", "sheet"):
        return ["nobody", *({"a", "b", "c"} - {value} if path[-1] == "item" else ())]
    if path[-1] == "rotated":
        return [not value]
    if path[-1] == "status":
        return ["infeasible"]
    if path[-1] in ("format", "policy", "integer"):
        return []
    steps = [Fraction(1, 100)] if path == ("bound",) else [Fraction(1, 100), Fraction(-1, 100)]
    return [Fraction(value) + step for step in steps]


def changed(answer, path, value):
    holder = copy = deepcopy(answer)
    for key in path[:-1]:
        holder = holder[key]
    holder[path[-1]] = value
    return solution_from_json(copy)


@pytest.mark.parametrize("tolerance", [0, "1e-6"])
@pytest.mark.parametrize("policy", ["multi-period", "lot-for-lot", "period-by-period"])
def test_each_field_of_an_optimal_answer(policy, tolerance):
    answer = solution_to_json(solve(FEASIBLE, policy))
    assert check(FEASIBLE, solution_from_json(answer), tolerance=tolerance)
    damage = [(path, other) for path, value in leaves(answer) for other in changes(path, value)]
    assert {path[0] for path, _ in damage} == set(answer) - {"format", "policy", "integer"}
    assert [it for it in damage if not check(FEASIBLE, changed(answer, *it), tolerance=tolerance).violations] == []


@pytest.mark.parametrize("tolerance", [0, "1e-6"])
@pytest.mark.parametrize("scale", [1, Fraction(1, 10**12), 10**12])
def test_each_field_of_a_ray(scale, tolerance):
    """A piece is worth 1 and a sheet -2, at any scale."""
    ray = {"items": {"a": [scale, scale]}, "sheets": {"S": [-2 * scale, -2 * scale]}}
    answer = {"status": "infeasible", "duals": ray}
    assert check(INFEASIBLE, solution_from_json(answer), tolerance=tolerance)
    for path, value in leaves(ray, ("duals",)):
        for other in (0, -value, value * (Fraction(4, 3) if value > 0 else Fraction(2, 3))):
            assert check(INFEASIBLE, changed(answer, path, other), tolerance=tolerance).violations, (path, other)
