"""Bugs in the search for whole sheets."""

from math import ceil, floor

from attrs import evolve

from mpcsp_ref import Solution, solve
from mpcsp_ref.simplex import Infeasible, Optimal, solve_lp
from tests.conformance.sound import Sound, rows


class FractionsForWholeSheets(Sound):
    flag = "integrality"

    def integer(self, instance, policy):
        return solve(instance, policy)


class RoundsUp(Sound):
    """The LP's plan, each use rounded up, is called optimal."""

    flag = "rounding"

    def integer(self, instance, policy):
        cuts, outcome = self.generate(instance, policy)
        if isinstance(outcome, Optimal):
            program, first = self.program(instance, policy, cuts), len(rows(instance))
            whole = [ceil(value) for value in outcome.values[first:]]
            fixed = [evolve(it, lower=n, upper=n) for it, n in zip(program.variables[first:], whole, strict=True)]
            outcome = solve_lp(evolve(program, variables=[*program.variables[:first], *fixed]))
        if isinstance(outcome, Infeasible):
            return super().integer(instance, policy)
        return Solution("optimal", objective=outcome.objective, patterns=self.plan(instance, cuts, outcome.values))


class BranchesOnGeneratedColumns(Sound):
    flag = "restricted-master"

    def integer(self, instance, policy):
        cuts, _ = self.generate(instance, policy)
        pending, best = [self.program(instance, policy, cuts)], None
        while pending:
            outcome = solve_lp(program := pending.pop())
            if isinstance(outcome, Optimal) and (best is None or outcome.objective < best.objective):
                halves = _halves(program, outcome.values)
                pending, best = pending + halves, best if halves else outcome
        if best is None:
            return Solution("infeasible")
        return Solution("optimal", objective=best.objective, patterns=self.plan(instance, cuts, best.values))


def _halves(program, values):
    for j, value in enumerate(values):
        if value != floor(value):
            before, it, after = program.variables[:j], program.variables[j], program.variables[j + 1 :]
            halves = (evolve(it, lower=ceil(value)), evolve(it, upper=floor(value)))
            return [evolve(program, variables=[*before, half, *after]) for half in halves]
    return []
