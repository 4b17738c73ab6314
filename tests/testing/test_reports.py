"""What the kit says: about a failure, an answer that it cannot read or judge, and its own misuse."""

import json
import subprocess
import sys

import pytest
from hypothesis import strategies as st

from mpcsp_ref import Instance, InvalidInput, Item, Sheet, solve
from mpcsp_ref.formats.instance_json import instance_from_json
from mpcsp_ref.testing import instances, verify_pricer, verify_relation, verify_simplex, verify_solver

TILES = Instance([Sheet("board", 10, 10)], [Item("tile", 5, 4, demand=[6])], surplus=False)
"""Its optimum is 30."""
MORE_TILES = Instance([Sheet("board", 10, 10)], [Item("tile", 5, 4, demand=[8])], surplus=False)


def test_a_failure_is_shrunk_and_comes_with_its_instance_as_json():
    with pytest.raises(AssertionError, match=r"^not-optimal: ") as failure:
        verify_solver(
            lambda it: (solve(it).objective or 0) + 1 if solve(it).patterns else solve(it),
            instances(features=(), max_items=2, max_periods=2),
        )
    [text] = [note.removeprefix("As JSON: ") for note in failure.value.__notes__ if note.startswith("As JSON: ")]
    smallest = instance_from_json(json.loads(text))
    assert (len(smallest.items), len(smallest.sheets), smallest.periods) == (1, 1, 1)


def test_the_solvers_own_exception_comes_through():
    with pytest.raises(ZeroDivisionError):
        verify_solver(lambda it: 1 / 0, st.just(TILES))


@pytest.mark.parametrize("answer", [None, float("nan"), "solved", [30], {"objective": 30}])
def test_an_answer_that_cannot_be_read_fails(answer):
    with pytest.raises(AssertionError, match=r"^unreadable: "):
        verify_solver(lambda it: answer, st.just(TILES))


@pytest.mark.parametrize("answer", [80, [80, 80], [None]])
def test_so_does_a_pricers(answer):
    with pytest.raises(AssertionError, match=r"^unreadable: "):
        verify_pricer(lambda *problem: answer, st.just((TILES, (20,))))


def test_a_misspelt_field_is_not_passed_over(unshrunk):
    with pytest.raises(AssertionError, match="did you mean 'duals'"):
        verify_simplex(lambda program: {"status": "optimal", "objective": 0, "dual": []})


def test_the_tolerance_decides():
    verify_solver(lambda it: 30.00001, st.just(TILES))
    with pytest.raises(AssertionError, match="the optimum is 30"):
        verify_solver(lambda it: 30.00001, st.just(TILES), tolerance=1e-9)


def test_only_a_heuristic_may_stop_short_and_it_may_not_beat_the_optimum():
    with pytest.raises(AssertionError, match=r"^unfinished: "):
        verify_solver(lambda it: {"status": "feasible", "objective": 40}, st.just(TILES))
    verify_solver(lambda it: 40, st.just(TILES), heuristic=True)
    with pytest.raises(AssertionError, match="29"):
        verify_solver(lambda it: 29, st.just(TILES), heuristic=True)


def test_undecided_answers_warn_and_fail_if_there_are_no_others():
    def giving_up(instance):
        return "unknown" if instance == TILES else solve(instance)

    with pytest.warns(UserWarning, match="1 of 2 answers could not be judged"):
        verify_solver(giving_up, st.sampled_from([TILES, MORE_TILES]), heuristic=True)
    with pytest.raises(AssertionError, match="1 of 1 answers could not be judged"):
        verify_solver(giving_up, st.just(TILES), heuristic=True)
    with pytest.raises(AssertionError, match="a relation is between optima"):
        verify_relation(giving_up, "transposing", st.just(TILES))


def test_examples_is_the_number_of_cases():
    asked = []
    verify_solver(lambda it: asked.append(it) or solve(it), examples=7)
    assert len(asked) == 7


@pytest.mark.parametrize(
    ("options", "words"),
    [({"policy": "greedy"}, "policy"), ({"cases": [TILES]}, "strategy"), ({"examples": 0}, "examples")],
)
def test_bad_options_are_refused(options, words):
    with pytest.raises(InvalidInput, match=words):
        verify_solver(solve, **options)


def test_without_hypothesis_the_error_names_the_extra():
    code = "import sys; sys.modules['hypothesis'] = None; import mpcsp_ref.testing"
    assert (
        "install mpcsp-ref[testing]"
        in subprocess.run([sys.executable, "-c", code], capture_output=True, text=True).stderr
    )
