"""The judge takes an optimum that is known by construction, and then does not solve."""

from attrs import evolve

from mpcsp_ref import Instance, Item, Limits, Sheet, Solution, solve
from mpcsp_ref.judge.judge import check_knowing

TILES = Instance([Sheet("board", 10, 10)], [Item("tile", 5, 4, demand=[6])], surplus=False)
OPTIMUM = solve(TILES, integer=True)
NO_SEARCH = Limits(max_states=0, max_pieces=0)


def test_it_settles_what_the_limits_leave_open():
    claim = Solution("optimal", integer=True, objective=OPTIMUM.objective)
    assert check_knowing(None, TILES, claim, limits=NO_SEARCH).undecided
    assert check_knowing(OPTIMUM, TILES, claim, limits=NO_SEARCH).ok
    too_dear = check_knowing(OPTIMUM, TILES, evolve(claim, objective=180), limits=NO_SEARCH)
    assert too_dear.violations[0].kind == "not-optimal"


def test_it_is_not_used_for_another_question():
    assert check_knowing(OPTIMUM, TILES, Solution("optimal", objective=solve(TILES).objective)).ok
