"""Claims about the optimum. There are three: no plan costs less than this, some plan costs no more, no plan exists.

Each is tried against the answer's own duals first, and otherwise settled by solving. Our solve need not finish: a bound
of ours confirms "no less" and refutes "no more", and a plan of ours does the opposite. What lies between is undecided.
"""

from collections.abc import Iterator
from typing import Literal

from attrs import evolve, frozen

from mpcsp_ref.checker.violation import exceeds
from mpcsp_ref.judge.oracle import GaveUp, Known, Oracle
from mpcsp_ref.judge.problems import Problem, first_periods, without_costs
from mpcsp_ref.judge.safe_bound import safe_bound
from mpcsp_ref.judge.verdict import Verdict, undecided, verified, wrong
from mpcsp_ref.model.numbers import Exact, decimal, quotient


@frozen
class Floor:
    """The claim that no plan costs less than `value`, and the kind of violation that it is if one does."""

    kind: Literal["not-optimal", "bound"]
    value: Exact

    def __str__(self) -> str:
        return f"{decimal(self.value)} is {'a lower bound' if self.kind == 'bound' else 'the least cost'}"


def judge_value(oracle: Oracle, problem: Problem, floor: Floor | None, reached: Exact | None) -> Iterator[Verdict]:
    """`reached` is a cost that the answer says it has a plan for, without showing it."""
    if floor and (proof := _proof(oracle, problem, floor)):
        yield verified(f"{floor}: {proof}")
        floor = None
    if floor is None and reached is None:
        return

    def enough(low: Exact, high: Exact | None) -> bool:
        return (floor is None or _at_most(oracle, floor.value, low)) and (
            reached is None or _at_most(oracle, high, reached)
        )

    known = oracle.solve(problem, enough)
    if reached is not None:
        yield _judge_reached(oracle, known, reached)
    if floor is not None:
        yield _judge_floor(oracle, known, floor)


def _at_most(oracle: Oracle, cost: Exact | None, limit: Exact) -> bool:
    return cost is not None and not exceeds(cost, limit, oracle.tolerance)


def _proof(oracle: Oracle, problem: Problem, floor: Floor) -> str | None:
    if _at_most(oracle, floor.value, 0):
        return "no cost is negative"
    return "the duals prove it" if _at_most(oracle, floor.value, _proved(oracle, problem, 1)) else None


def _proved(oracle: Oracle, problem: Problem, weight: int) -> Exact:
    try:
        return 0 if problem.duals is None else oracle.run_recursion(problem.instance, safe_bound(problem, weight))
    except GaveUp:
        return 0


def _judge_reached(oracle: Oracle, known: Known, cost: Exact) -> Verdict:
    claim = f"some plan costs no more than {decimal(cost)}"
    if known.low is None:
        return _no_plan(known)
    if not _at_most(oracle, known.low, cost):
        truth = f"{'the optimum is' if known.settled else 'no plan costs less than'} {decimal(known.low)}"
        return wrong("below-optimum", f"the objective is {decimal(cost)}, but {truth}", stated=cost, bound=known.low)
    return verified(f"{claim}: we found one") if _at_most(oracle, known.high, cost) else _open(claim, known)


def _judge_floor(oracle: Oracle, known: Known, floor: Floor) -> Verdict:
    if known.low is None:
        return verified(f"{floor}: there is no plan at all") if floor.kind == "bound" else _no_plan(known)
    if known.high is not None and not _at_most(oracle, floor.value, known.high):
        said = f"{decimal(floor.value)} is called {'a lower bound' if floor.kind == 'bound' else 'optimal'}"
        truth = f"{'the optimum is' if known.settled else 'a plan costs'} {decimal(known.high)}"
        return wrong(floor.kind, f"{said}, but {truth}", stated=floor.value, cost=known.high)
    return verified(f"{floor}: we solved it") if _at_most(oracle, floor.value, known.low) else _open(str(floor), known)


def _no_plan(known: Known) -> Verdict:
    return wrong("false-feasible", f"the answer claims a plan, but there is none: {known.solution.reason}")


def _open(claim: str, known: Known) -> Verdict:
    plan = "no plan" if known.high is None else f"a plan of cost {decimal(known.high)}"
    return undecided(
        f"whether {claim}: we have the bound {decimal(known.low or 0)} and {plan}; {known.solution.reason}"
    )


def judge_infeasible(oracle: Oracle, problem: Problem) -> Verdict:
    if _proved(oracle, problem, 0) > 0:
        return verified("there is no plan: the ray proves it")
    known = oracle.solve(without_costs(problem))
    if known.high is not None:
        patterns = known.solution.patterns or ()
        plan = tuple(evolve(it, uses=[quotient(uses, problem.scale) for uses in it.uses]) for it in patterns)
        return wrong("false-infeasible", "it is called infeasible, but there is a plan", patterns=plan)
    if known.low is None:
        return verified("there is no plan: we solved it")
    return undecided(f"whether there is no plan: {known.solution.reason}")


def judge_shortage(oracle: Oracle, problem: Problem, period: int) -> Iterator[Verdict]:
    """The claim that this period, counted from 1, is the first that cannot be met."""
    so_far = judge_infeasible(oracle, first_periods(problem, period))
    if so_far.violations and period < problem.instance.periods:
        yield judge_infeasible(oracle, problem)
        yield wrong("period", f"period {period} is named as the first that cannot be met, but it can", period=period)
    yield so_far
    yield judge_earlier_periods(oracle, problem, period)


def judge_earlier_periods(oracle: Oracle, problem: Problem, period: int) -> Verdict:
    """Fractions of sheets may meet them, so an integer answer may name the LP's first period as well as its own."""
    if period == 1:
        return Verdict()
    known = oracle.solve(without_costs(first_periods(evolve(problem, integer=False), period - 1)))
    if known.low is None:
        message = f"period {period} is named as the first that cannot be met, but {known.solution.reason}"
        return wrong("period", message, period=period, first=known.solution.period)
    claim = f"the periods before period {period} can be met{' in fractions of sheets' * problem.integer}"
    return undecided(f"whether {claim}: {known.solution.reason}") if known.high is None else verified(claim)
