"""What the textbook method accepts and refuses."""

from importlib.resources import files

import pytest

from mpcsp_ref import Instance, Item, LimitExceeded, Sheet, solve

TINY = str(files("mpcsp_ref") / "examples" / "tiny.json")


@pytest.mark.parametrize(("policy", "optimum"), [("multi-period", "52/3"), ("lot-for-lot", 34)])
def test_the_command_runs_it_and_the_judge_accepts_its_duals(run, file, policy, optimum):
    ran = run("solve", TINY, "--method", "textbook", "--policy", policy, "--json")
    assert (ran.code, ran.json["status"], ran.json["objective"]) == (0, "optimal", optimum)
    assert run("check", TINY, file("answer.json", ran.out), "--tolerance", 0).code == 0


@pytest.mark.parametrize(
    ("flags", "name"),
    [
        (["--kerf", 1], "kerf"),
        (["--trim", 1], "trim"),
        (["--stages", 2], "stages"),
        (["--rotate"], "rotation"),
        (["--policy", "period-by-period"], "period-by-period"),
        (["--integer"], "whole sheets"),
        (["--time-limit", 5], "time limit"),
        (["--trace"], "--trace"),
    ],
)
def test_what_the_paper_lacks_is_refused_by_name(run, flags, name):
    message = run("solve", TINY, "--method", "textbook", *flags).refusal
    assert name in message and "default method" in message


@pytest.mark.parametrize(
    ("sheet", "items", "what"),
    [
        (Sheet("board", 2800, 2070), [Item(f"part {n}", 101 + 7 * n, 97 + 5 * n, [1]) for n in range(9)], "cuts"),
        (Sheet("board", 10, 10), [Item("tile", 5, 5, [1] * 365)], "rows"),
        (Sheet("field", 10**9, 10**9), [Item("tile", 1, 1, [1])], "cuts"),
    ],
)
def test_an_instance_that_is_too_large_is_refused(sheet, items, what):
    with pytest.raises(LimitExceeded, match=f"{what}.*default method"):
        solve(Instance([sheet], items), method="textbook")


def test_a_long_row_of_pieces_needs_no_deep_stack():
    solution = solve(Instance([Sheet("strip", 1500, 1)], [Item("slat", 1, 1, [3000])]), method="textbook")
    assert (solution.objective, len(solution.patterns[0].pieces)) == (0, 1500)


def test_an_infeasible_order_has_a_ray_and_names_an_item_that_fits_no_sheet():
    solution = solve(Instance([Sheet("board", 10, 10)], [Item("beam", 11, 1, [1])]), method="textbook")
    assert solution.status == "infeasible" and solution.duals.items["beam"][0] > 0
    assert "'beam'" in solution.reason
