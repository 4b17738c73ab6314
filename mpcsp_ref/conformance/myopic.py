"""Period-by-period. Two right solvers may break a tie differently, hand on different sheets, and end far apart.

With a plan there is no doubt: each period is a problem of its own, given the sheets that the plan hands it. Without
one, an answer that agrees with ours is right. One that does not is wrong if no period has a tie. If one has, all that
is promised of a value is that it is no less than lot-for-lot's.
"""

from collections.abc import Iterator, Sequence
from fractions import Fraction

from attrs import evolve

from mpcsp_ref.checker.plan import period_costs
from mpcsp_ref.checker.violation import differs, exceeds
from mpcsp_ref.conformance.claims import Floor, judge_earlier_periods, judge_infeasible, judge_value
from mpcsp_ref.conformance.oracle import Known, Oracle
from mpcsp_ref.conformance.problems import Problem, one_period, sheets_handed_on
from mpcsp_ref.conformance.verdict import Verdict, in_turn, undecided, verified, wrong
from mpcsp_ref.model.fields import FrozenMap
from mpcsp_ref.model.instance import at
from mpcsp_ref.model.numbers import Exact, decimal, quotient
from mpcsp_ref.model.solution import Pattern, Solution

_NUDGE = Fraction(1, 10**6)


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
    ours = oracle.solve(problem)
    if ours.settled and ours.high is not None and not differs(value, ours.high, oracle.tolerance):
        yield verified(f"period-by-period costs {decimal(value)}: we solved it")
    elif not ours.settled:
        yield from judge_value(oracle, _joint(problem), None, value)
        yield undecided(f"whether period-by-period costs {decimal(value)}: {ours.solution.reason}")
    elif _may_tie(oracle, problem, ours):
        yield from judge_value(oracle, _joint(problem), None, value)
        yield verified("the value is not below lot-for-lot's, and as it depends on a tie, no more is promised")
    elif ours.high is None:
        yield wrong("false-feasible", f"the answer claims a plan, but there is none: {ours.solution.reason}")
    else:
        message = f"the objective is {decimal(value)}, but period-by-period costs {decimal(ours.high)}"
        yield wrong("not-optimal" if value > ours.high else "below-optimum", message, stated=value, cost=ours.high)


def _judge_bare_shortage(oracle: Oracle, problem: Problem, period: int | None) -> Iterator[Verdict]:
    ours = oracle.solve(problem)
    claim, first = f"period-by-period runs out{f' in period {period}' if period else ''}", ours.solution.period
    if ours.low is None and period in (None, first):
        yield verified(f"{claim}: we solved it")
    elif not ours.settled or _may_tie(oracle, problem, ours):
        yield judge_earlier_periods(oracle, _joint(problem), period or 1)
        why = "it depends on a tie, so give the earlier periods' plan" if ours.settled else ours.solution.reason
        yield undecided(f"whether {claim}: {why}")
    elif ours.low is None:
        yield wrong(
            "period", f"the answer says that {claim}, but it does in period {first}", period=period, first=first
        )
    else:
        yield wrong("false-infeasible", "it is called infeasible, but period-by-period has a plan")


def _judge_bound(oracle: Oracle, problem: Problem, bound: Exact) -> Verdict:
    floor = Floor("bound", bound)
    if (joint := in_turn(judge_value(oracle, _joint(problem), floor, None))).ok:
        return joint
    ours = oracle.solve(problem)
    if ours.low is None or not exceeds(bound, ours.low, oracle.tolerance):
        return verified(f"{floor}: we solved it")
    if not ours.settled or _may_tie(oracle, problem, ours):
        return undecided(f"whether {floor}: {'it depends on a tie' if ours.settled else ours.solution.reason}")
    message = f"{decimal(bound)} is called a lower bound, but period-by-period costs {decimal(ours.low)}"
    return wrong("bound", message, stated=bound, cost=ours.low)


def _may_tie(oracle: Oracle, problem: Problem, ours: Known) -> bool:
    """Whether some period could hand on other sheets than ours does, at the same cost.

    Charge a little more for cutting a sheet type, or for holding it. If our plan is still optimal, then no optimal
    plan cuts fewer of them, or holds fewer: it would now be cheaper.
    """
    instance, plan = problem.instance, ours.solution.patterns or ()
    for t, cost in enumerate(period_costs(instance, plan)[: (ours.solution.period or instance.periods) - 1]):
        alone = one_period(problem, t, sheets_handed_on(instance, plan, t))
        for sheet in alone.instance.sheets:
            if sheet.supply is None:
                continue
            held = sheets_handed_on(instance, plan, t + 1)[sheet.name]
            cutting = evolve(sheet, cut_cost=at(sheet.cut_cost, 0) + _NUDGE)
            holding = evolve(sheet, holding_cost=alone.instance.holding_cost(sheet, 0) + _NUDGE)
            for dearer, charged in ((cutting, quotient(sheet.supply[0], alone.scale) - held), (holding, held)):
                nudged = evolve(alone.instance, sheets=[dearer if s is sheet else s for s in alone.instance.sheets])
                if oracle.solve(evolve(alone, instance=nudged)).low != cost + _NUDGE * charged:
                    return True
    return False
