"""The plan in an answer: what the checker says of it, and what the checker leaves open.

A tolerance forgives rounding in what the solver computed. It must not forgive a piece too many, so whatever is whole in
the model is rounded to whole, and then has to hold exactly.
"""

from collections.abc import Iterable, Iterator, Mapping
from math import lcm

from attrs import evolve

from mpcsp_ref.checker.geometry import layout_violations
from mpcsp_ref.checker.plan import plan_violations
from mpcsp_ref.checker.violation import exceeds, malformed
from mpcsp_ref.judge.counts import layout_of
from mpcsp_ref.judge.oracle import GaveUp, Oracle
from mpcsp_ref.judge.verdict import Verdict, undecided, unless, verified, wrong
from mpcsp_ref.model.fields import FrozenMap
from mpcsp_ref.model.instance import Instance, Item, Sheet
from mpcsp_ref.model.numbers import decimal, quotient
from mpcsp_ref.model.solution import Pattern, Series, Solution


def judge_plan(oracle: Oracle, instance: Instance, answer: Solution) -> Iterator[Verdict]:
    found = plan_violations(instance, answer, oracle.tolerance)
    if answer.integer and oracle.tolerance and not found:
        whole = made_whole(answer).patterns or ()
        counted = [Pattern(it.sheet, it.uses, counts=it.tally) for it in whole]
        found = plan_violations(
            instance, Solution(answer.status, answer.policy, patterns=counted, period=answer.period)
        )
    if found or answer.status != "infeasible" or (answer.period or 1) > 1:
        yield unless(found, "the plan meets demand within supply and caps, with the stocks and cost that it states")

    open_patterns = 0
    for index, pattern in enumerate(answer.patterns or ()):
        yield (verdict := _judge_pattern(oracle, instance, index, pattern))
        open_patterns += not verdict.ok
    if answer.patterns and not open_patterns:
        yield verified("every pattern can be cut")


def made_whole(answer: Solution) -> Solution:
    """With its counts rounded, and its uses too if it is an integer answer."""

    def whole(pattern: Pattern) -> Pattern:
        uses = [round(it) for it in pattern.uses] if answer.integer else pattern.uses
        return evolve(pattern, uses=uses, counts=None if pattern.counts is None else _counts(pattern))

    return evolve(answer, patterns=[whole(pattern) for pattern in answer.patterns or ()])


def _counts(pattern: Pattern) -> Mapping[str, int]:
    return FrozenMap({name: round(copies) for name, copies in pattern.tally.items() if round(copies)})


def _judge_pattern(oracle: Oracle, instance: Instance, index: int, pattern: Pattern) -> Verdict:
    """Any pieces have passed the checker, within the tolerance."""
    sheet, counts = next(it for it in instance.sheets if it.name == pattern.sheet), _counts(pattern)
    if not counts or (pattern.pieces and (not oracle.tolerance or _fits_exactly(instance, sheet, pattern))):
        return Verdict()
    what = f"{dict(counts)} from {sheet.name!r}"
    try:
        if oracle.run(layout_of(instance, sheet, counts, oracle.limits)) is not None:
            return Verdict()
    except GaveUp as why:
        return Verdict() if pattern.pieces else undecided(f"whether pattern {index} can be cut, {what}: {why}")
    return wrong(
        "uncuttable", f"pattern {index}: no layout cuts {what}", pattern=index, sheet=sheet.name, counts=counts
    )


def _fits_exactly(instance: Instance, sheet: Sheet, pattern: Pattern) -> bool:
    """Whether the layout holds as it is, or with its positions rounded to the grid that all sizes lie on."""
    sizes = [side for item in instance.items for side in (item.length, item.width)]
    grid = lcm(*(size.denominator for size in (*sizes, instance.cutting.kerf, instance.cutting.trim)))
    snapped = [
        evolve(p, x=quotient(round(p.x * grid), grid), y=quotient(round(p.y * grid), grid)) for p in pattern.pieces
    ]
    return any(not any(layout_violations(instance, sheet, pieces)) for pieces in (snapped, pattern.pieces))


def judge_stocks_alone(oracle: Oracle, instance: Instance, answer: Solution) -> Iterator[Verdict]:
    """Stocks without a plan can be out of range, but never verified."""
    for field, owners in (("item_stock", instance.items), ("sheet_stock", instance.sheets)):
        table = getattr(answer, field) or {}
        yield judge_shape(instance, field, table, owners)
        for of in owners:
            for t, stock in enumerate(table.get(of.name, ())):
                cap = instance.stock_cap(of, t, answer.policy)
                if exceeds(0, stock, oracle.tolerance) or (cap is not None and exceeds(stock, cap, oracle.tolerance)):
                    message = f"the stock of {of.name!r} in period {t + 1} cannot be {decimal(stock)}"
                    yield wrong("stock-cap", message, name=of.name, period=t + 1, stock=stock)
    yield undecided("whether a plan has these stocks: give its patterns too, or leave the stocks out")


def judge_shape(instance: Instance, field: str, table: Series, owners: Iterable[Item | Sheet]) -> Verdict:
    return Verdict(tuple(malformed(field, table, {of.name: False for of in owners}, instance.periods)))
