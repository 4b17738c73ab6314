"""A pricer's answer: for each sheet type, the best value and perhaps a layout that is worth it."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence

from attrs import evolve

from mpcsp_ref.checker.geometry import layout_violations
from mpcsp_ref.checker.violation import differs
from mpcsp_ref.judge.oracle import Oracle
from mpcsp_ref.judge.verdict import Verdict, undecided, unless, verified, wrong
from mpcsp_ref.model.errors import LimitExceeded
from mpcsp_ref.model.fields import FrozenMap
from mpcsp_ref.model.instance import Instance, Sheet
from mpcsp_ref.model.numbers import Exact, Number, decimal, exact
from mpcsp_ref.model.solution import BestPattern
from mpcsp_ref.solving import price


def judge_prices(
    oracle: Oracle, instance: Instance, values: Sequence[Number] | None, answer: Sequence[BestPattern]
) -> Iterator[Verdict]:
    values = None if values is None else tuple(values)
    try:
        best = price(instance, values, limits=oracle.limits)
    except LimitExceeded as error:
        yield undecided(f"what the best patterns are worth: {error}")
        return
    yield _judge_names(instance, Counter(it.sheet for it in answer))
    worth = {item.name: item.area if values is None else exact(values[i]) for i, item in enumerate(instance.items)}
    given = {it.sheet: it for it in answer}
    for sheet, ours in zip(instance.sheets, best, strict=True):
        yield from _judge_layout(oracle, instance, sheet, worth, given[sheet.name])
        yield _judge_value(oracle, given[sheet.name].value, ours)


def _judge_names(instance: Instance, times: Counter[str]) -> Verdict:
    names = [sheet.name for sheet in instance.sheets]
    for name in (*times, *names):
        if name not in names:
            return wrong("unknown-name", f"the instance has no sheet {name!r}", name=name)
        if times[name] != 1:
            return wrong("shape", f"sheet {name!r} has {times[name]} best patterns, and needs one", name=name)
    return Verdict()


def _judge_layout(
    oracle: Oracle, instance: Instance, sheet: Sheet, worth: Mapping[str, Exact], theirs: BestPattern
) -> Iterator[Verdict]:
    if theirs.pieces is None:
        return
    found = (
        evolve(
            it, message=f"sheet {sheet.name!r}: {it.message}", witness=FrozenMap({"sheet": sheet.name, **it.witness})
        )
        for it in layout_violations(instance, sheet, theirs.pieces, oracle.tolerance)
    )
    yield unless(found, f"the pattern for {sheet.name!r} can be cut")
    if differs(theirs.value, total := sum(worth[piece.item] for piece in theirs.pieces), oracle.tolerance):
        message = (
            f"sheet {sheet.name!r}: the value is {decimal(theirs.value)}, but the pieces are worth {decimal(total)}"
        )
        yield wrong("value", message, sheet=sheet.name, stated=theirs.value, value=total)


def _judge_value(oracle: Oracle, value: Exact, ours: BestPattern) -> Verdict:
    if not differs(value, ours.value, oracle.tolerance):
        return verified(f"the best pattern for {ours.sheet!r} is worth {decimal(value)}")
    counts = FrozenMap(Counter(piece.item for piece in ours.pieces or ()))
    message = f"sheet {ours.sheet!r}: the value is {decimal(value)}, but the best pattern, {counts}, is worth"
    facts = {"sheet": ours.sheet, "stated": value, "value": ours.value, "counts": counts}
    return wrong("not-best" if value < ours.value else "above-best", f"{message} {decimal(ours.value)}", **facts)
