"""Simplexes with one planted bug each are caught by a default run, and HiGHS passes."""

import pytest
from attrs import evolve

from mpcsp_ref.simplex import Infeasible, Optimal, Row, Unbounded, solve_lp
from mpcsp_ref.testing import verify_simplex

pytestmark = pytest.mark.usefixtures("unshrunk")


def spoiling(kind, field, change):
    def simplex(program):
        outcome = solve_lp(program)
        return evolve(outcome, **{field: change(getattr(outcome, field))}) if isinstance(outcome, kind) else outcome

    return simplex


def negated(vector):
    return [-entry for entry in vector]


def zeroed(vector):
    return [0] * len(vector)


def with_variables(program, change):
    return solve_lp(evolve(program, variables=[change(it) for it in program.variables]))


BUGS = {
    "ignores upper bounds": (lambda it: with_variables(it, lambda x: evolve(x, upper=None)), ""),
    "maximises": (lambda it: with_variables(it, lambda x: evolve(x, cost=-x.cost)), ""),
    "ignores ranges": (lambda it: solve_lp(evolve(it, rows=[Row(lower=row.lower) for row in it.rows])), ""),
    "drops the offset": (lambda it: solve_lp(evolve(it, offset=0)), "the objective is given as"),
    "only says optimal": (lambda it: type(solve_lp(it)).__name__.lower(), "must give its objective"),
    "never unbounded": (lambda it: "infeasible" if isinstance(end := solve_lp(it), Unbounded) else end, "the status"),
    "wrong dual signs": (spoiling(Optimal, "duals", negated), "the duals"),
    "stale duals": (spoiling(Optimal, "duals", zeroed), "the duals"),
    "too few duals": (spoiling(Optimal, "duals", lambda duals: duals[1:]), "should have"),
    "wrong values": (spoiling(Optimal, "values", negated), "its (lower|upper) bound|the values cost"),
    "Farkas ray reversed": (spoiling(Infeasible, "ray", negated), "the duals|must be positive"),
    "Farkas ray of zeros": (spoiling(Infeasible, "ray", zeroed), "must be positive"),
    "endless ray reversed": (spoiling(Unbounded, "ray", negated), "does not fall"),
    "endless ray leaves": (spoiling(Unbounded, "ray", lambda ray: [x or 1 for x in ray]), "past its bound"),
    "endless ray starts outside": (spoiling(Unbounded, "values", zeroed), "its (lower|upper) bound"),
}


@pytest.mark.parametrize("bug", BUGS)
def test_a_wrong_simplex_is_caught(bug):
    simplex, words = BUGS[bug]
    with pytest.raises(AssertionError, match=f"(?s)^lp: .*({words})"):
        verify_simplex(simplex)


def highs(program):
    highspy = pytest.importorskip("highspy")
    model = highspy.Highs()
    model.silent()
    model.setOptionValue("presolve", "off")

    def bounds(of):
        return float("-inf" if of.lower is None else of.lower), float("inf" if of.upper is None else of.upper)

    for row in program.rows:
        model.addRow(*bounds(row), 0, [], [])
    for it in program.variables:
        rows, entries = [row for row, _ in it.entries], [float(entry) for _, entry in it.entries]
        model.addCol(float(it.cost), *bounds(it), len(rows), rows, entries)
    model.run()
    if (status := model.modelStatusToString(model.getModelStatus()).lower()) != "optimal":
        return status
    solution, objective = model.getSolution(), model.getObjectiveValue() + float(program.offset)
    return {"status": status, "objective": objective, "values": solution.col_value, "duals": solution.row_dual}


def test_a_presolver_that_takes_unbounded_for_infeasible_between_ranged_rows_is_caught():
    def simplex(program):
        outcome = solve_lp(program)
        ranged = sum(None not in (row.lower, row.upper) and row.lower < row.upper for row in program.rows)
        return "infeasible" if isinstance(outcome, Unbounded) and ranged >= 2 else outcome

    with pytest.raises(AssertionError, match="the program is unbounded"):
        verify_simplex(simplex, examples=60)


def test_highs_passes():
    verify_simplex(highs, examples=150)
