"""Period-by-period. Two right solvers may break a tie differently, hand on different sheets, and end far apart.

With a plan there is no doubt: each period is a problem of its own, given the sheets that the plan hands it. Without
one, an answer is right if some way of breaking the ties ends as it says. Otherwise it is wrong if there is no tie, or
if it beats lot-for-lot, and else undecided.
"""

from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from itertools import islice

from attrs import evolve

from mpcsp_ref.checker.plan import period_costs
from mpcsp_ref.checker.violation import differs, exceeds
from mpcsp_ref.judge.claims import Floor, judge_earlier_periods, judge_infeasible, judge_value
from mpcsp_ref.judge.oracle import GaveUp, Oracle
from mpcsp_ref.judge.problems import Problem, one_period, sheets_handed_on
from mpcsp_ref.judge.ties import Ending, endings
from mpcsp_ref.judge.verdict import Verdict, in_turn, undecided, verified, wrong
from mpcsp_ref.model.fields import FrozenMap
from mpcsp_ref.model.numbers import Exact, decimal
from mpcsp_ref.model.solution import Pattern, Solution

_MOST_ENDINGS = 64


def judge_myopic(oracle: Oracle, problem: Problem, answer: Solution) -> Iterator[Verdict]:
    """Any plan in the answer has been found valid."""
    if answer.status in ("feasible", "unknown"):  # Neither says that a period was cut at its least cost.
        yield from judge_value(oracle, _joint(problem), None, answer.objective if answer.patterns is None else None)
        if answer.bound is not None:
            yield _judge_bound(oracle, problem, answer.bound)
    elif answer.patterns is not None:
        yield from _judge_periods(oracle, problem, answer.patterns, answer.period)
    elif answer.objective is not None:
        yield from _judge_bare_value(oracle, problem, answer.objective)
    else:
        yield from _judge_bare_shortage(oracle, problem, answer.period)


def _joint(problem: Problem) -> Problem:
    """Lot-for-lot: the same plans, chosen with foresight."""
    return evolve(problem, policy="lot-for-lot")


def _judge_periods(oracle: Oracle, problem: Problem, plan: Sequence[Pattern], short: int | None) -> Iterator[Verdict]:
    for t, cost in enumerate(period_costs(problem.instance, plan)[:short]):
        handed_on = sheets_handed_on(problem.instance, plan, t)
        if t + 1 == short:
            yield _of_period(t, judge_infeasible(oracle, one_period(problem, t, handed_on)))
        else:
            yield _of_period(t, _judge_period(oracle, problem, t, handed_on, cost))


def _judge_period(oracle: Oracle, problem: Problem, t: int, handed_on: dict[str, Exact], cost: Exact) -> Verdict:
    """Rounding may hand on 0.3333333 of a sheet where a third is needed. The nearest simple fraction then stands in."""
    simple = {name: Fraction(stock).limit_denominator(10**4) for name, stock in handed_on.items()}
    near = not any(differs(simple[name], stock, oracle.tolerance) for name, stock in handed_on.items())
    for sheets in (handed_on, simple) if near else (handed_on,):
        verdict = in_turn(judge_value(oracle, one_period(problem, t, sheets), Floor("not-optimal", cost), None))
        if all(it.kind != "false-feasible" for it in verdict.violations):
            return verdict
    return undecided(f"whether {decimal(cost)} is the least cost: the sheets suffice only within the tolerance")


def _of_period(t: int, verdict: Verdict) -> Verdict:
    def told(claim: str) -> str:
        return f"period {t + 1}, with the sheets handed on to it: {claim}"

    found = (
        evolve(it, message=told(it.message), witness=FrozenMap({**it.witness, "period": t + 1}))
        for it in verdict.violations
    )
    return Verdict(tuple(found), tuple(map(told, verdict.verified)), tuple(map(told, verdict.undecided)))


def _judge_bare_value(oracle: Oracle, problem: Problem, value: Exact) -> Iterator[Verdict]:
    def reached(seen: Sequence[Ending]) -> bool:
        """In the LP a tie can be broken by any mixture of two ways, so the costs between theirs are reached too."""
        costs = [it.cost for it in seen if it.cost is not None]
        between = bool(costs) and not problem.integer and min(costs) < value < max(costs)
        return between or any(not differs(value, cost, oracle.tolerance) for cost in costs)

    claim = f"period-by-period can cost {decimal(value)}"
    match _look_for(oracle, problem, claim, reached):
        case Ending(cost=None, short=short):
            yield wrong("false-feasible", f"the answer claims a plan, but the sheets run out in period {short}")
        case Ending(cost=cost) if cost is not None:
            message = f"the objective is {decimal(value)}, but period-by-period costs {decimal(cost)}"
            yield wrong("not-optimal" if value > cost else "below-optimum", message, stated=value, cost=cost)
        case Verdict() as verdict:
            if verdict.undecided:
                yield from judge_value(oracle, _joint(problem), None, value)
            yield verdict


def _judge_bare_shortage(oracle: Oracle, problem: Problem, period: int | None) -> Iterator[Verdict]:
    claim = f"period-by-period can run out{f' in period {period}' if period else ''}"
    match _look_for(oracle, problem, claim, lambda seen: seen[-1].cost is None and period in (None, seen[-1].short)):
        case Ending(short=None):
            yield wrong("false-infeasible", "it is called infeasible, but period-by-period has a plan")
        case Ending(short=first):
            message = f"period {period} is named as the first that cannot be met, but that is period {first}"
            yield wrong("period", message, period=period, first=first)
        case Verdict() as verdict:
            if verdict.undecided:
                yield judge_earlier_periods(oracle, _joint(problem), period or 1)
            yield verdict


def _judge_bound(oracle: Oracle, problem: Problem, bound: Exact) -> Verdict:
    def holds(seen: Sequence[Ending]) -> bool:
        return seen[-1].cost is None or not exceeds(bound, seen[-1].cost, oracle.tolerance)

    floor = Floor("bound", bound)
    if (joint := in_turn(judge_value(oracle, _joint(problem), floor, None))).ok:
        return joint
    if isinstance(found := _look_for(oracle, problem, str(floor), holds), Verdict):
        return found
    message = f"{decimal(bound)} is called a lower bound, but period-by-period costs {decimal(found.cost or 0)}"
    return wrong("bound", message, stated=bound, cost=found.cost)


def _look_for(
    oracle: Oracle, problem: Problem, claim: str, borne_out: Callable[[Sequence[Ending]], bool]
) -> Verdict | Ending:
    """The claim as verified or undecided; or else the only ending that there is, which refutes it."""
    seen: list[Ending] = []
    try:
        for ending in islice(endings(oracle, problem), _MOST_ENDINGS):
            seen.append(ending)
            if borne_out(seen):
                return verified(f"{claim}: we solved it")
    except GaveUp as why:
        return undecided(f"whether {claim}: {why}")
    return seen[0] if len(seen) == 1 else undecided(f"whether {claim}: it depends on a tie, so give the plan")
