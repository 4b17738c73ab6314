"""A failure, made as small as it will go.

Try one simplification after another, and keep any that still fails in the same way. Each that is kept lowers `size`,
a tuple of natural numbers, so this ends. The result is minimal in that no single simplification fails too.
"""

from collections.abc import Callable, Iterator
from contextlib import suppress
from fractions import Fraction
from math import ceil, gcd
from typing import Any

from attrs import NOTHING, evolve, fields, has

from mpcsp_ref.conformance.cases import Case
from mpcsp_ref.conformance.examiner import Result
from mpcsp_ref.conformance.packers.profile import cut_down
from mpcsp_ref.conformance.protocol import PRICING_TASKS, Request
from mpcsp_ref.conformance.support import Support, features_of, numbers_in
from mpcsp_ref.judge.problems import in_periods
from mpcsp_ref.model.errors import InvalidInput
from mpcsp_ref.model.instance import Instance, Item, Sheet
from mpcsp_ref.model.numbers import Exact, as_integers, quotient

ATTEMPTS = 300
"""Each starts the solver once. More leave a smaller failure, after a longer wait."""
SECONDS_PER_ATTEMPT = 1
"""For the judge. A simpler case that it cannot settle at once is of no use as an example."""


def size(request: Request) -> tuple[int, int, int]:
    instance = request.instance
    extras = len(features_of(request)) + (request.task == "integer") + (request.policy != "multi-period")
    weight = sum(abs(number.numerator) + number.denominator for number in numbers_in(request))
    return instance.periods + len(instance.items) + len(instance.sheets), extras, weight


def shrink(examine: Callable[[Case], Result], failure: Result, support: Support, attempts: int = ATTEMPTS) -> Result:
    """A time-out ends it, as there may be many more to wait for. So a time-out is not shrunk."""
    tried: set[Request] = set()
    place: int | None = 0
    while place is not None and failure.kind != "time-out":
        options, place = _options(failure.case.request, support, place), None
        for position, request in options:
            if len(tried) == attempts:
                return failure
            if request not in tried:
                tried.add(request)
                result = examine(_with_request(failure.case, request))
                if result.kind == "time-out":
                    return failure
                if result.kind == failure.kind:
                    failure, place = result, position
                    break
    return failure


def _with_request(case: Case, request: Request) -> Case:
    """What is left of a packing's plan often proves the optimum of the smaller order too."""
    return evolve(case, request=request, plan=case.plan and cut_down(case.plan, request.instance))


def _options(request: Request, support: Support, place: int) -> Iterator[tuple[int, Request]]:
    """From the place of the last success, and then round: what lies before it has been of no use once already."""
    options, most = list(enumerate(_simpler_requests(request))), size(request)
    for position, simpler in options[place:] + options[:place]:
        if size(simpler) < most and support.covers(simpler):
            yield position, simpler


def _simpler_requests(request: Request) -> Iterator[Request]:
    """The boldest first."""
    instance, values, copies = request.instance, request.values, request.copies
    for i in range(len(instance.items)) if instance.items[1:] else ():
        fewer = evolve(instance, items=_without(instance.items, i))
        their_values, their_copies = values and _without(values, i), copies and _without(copies, i)
        yield evolve(request, instance=fewer, values=their_values, copies=their_copies)
    for smaller in (*_with_less(instance), *_resized(instance)):
        yield evolve(request, instance=smaller)
    for simpler in _simpler(request):
        if (simpler.task in PRICING_TASKS) == (request.task in PRICING_TASKS):
            yield simpler


def _without(entries: tuple[Any, ...], index: int) -> tuple[Any, ...]:
    return entries[:index] + entries[index + 1 :]


def _with_less(instance: Instance) -> Iterator[Instance]:
    for k in range(len(instance.sheets)) if instance.sheets[1:] else ():
        yield evolve(instance, sheets=_without(instance.sheets, k))
    for t in reversed(range(instance.periods)) if instance.periods > 1 else ():
        yield in_periods(instance, _without(tuple(range(instance.periods)), t))


def _resized(instance: Instance) -> Iterator[Instance]:
    """Sizes that change together, since what fits often depends on all of them."""
    kerf, trim = instance.cutting.kerf, instance.cutting.trim
    parts: tuple[Item | Sheet, ...] = (*instance.sheets, *instance.items)
    whole, scale = as_integers([kerf, trim, *(side for part in parts for side in (part.length, part.width))])
    unit = quotient(gcd(*whole), scale)
    cutting = evolve(instance.cutting, kerf=quotient(kerf, unit), trim=quotient(trim, unit))
    yield evolve(_changed(instance, lambda n: quotient(n, unit), "length", "width"), cutting=cutting)
    for side in ("length", "width"):
        yield _changed(instance, lambda _: 1, side)
        yield _changed(instance, lambda n: ceil(quotient(n, 2)), side)
        yield _changed(instance, lambda n: max(n - 1, 1), side)


def _changed(instance: Instance, change: Callable[[Exact], Exact], *sides: str) -> Instance:
    def each(parts: tuple[Any, ...]) -> list[Any]:
        return [evolve(part, **{side: change(getattr(part, side)) for side in sides}) for part in parts]

    return evolve(instance, sheets=each(instance.sheets), items=each(instance.items))


def _simpler(data: Any) -> Iterator[Any]:
    """The same, but for one field that is back at its default or one number that is nearer to 0."""
    if isinstance(data, int | Fraction) and not isinstance(data, bool):
        yield from dict.fromkeys((0, 1, int(quotient(data, 2)), ceil(data) - 1 if data > 0 else int(data) + 1))
    elif isinstance(data, tuple):
        for index, entry in enumerate(data):
            yield from ((*data[:index], other, *data[index + 1 :]) for other in _simpler(entry))
    elif has(type(data)):
        for field in fields(type(data)):
            default = () if field.default is NOTHING else (field.default,)
            for other in (*default, *_simpler(getattr(data, field.name))):
                with suppress(InvalidInput):
                    yield evolve(data, **{field.name: other})
