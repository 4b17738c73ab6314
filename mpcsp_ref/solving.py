"""The front door: run the kernel, watch the clock, and check every answer before it leaves."""

import gc
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from operator import gt, mul
from time import monotonic
from typing import Literal, TypeVar

from attrs import evolve

from mpcsp_ref.checker.certificate import certificate_violations
from mpcsp_ref.checker.geometry import layout_violations
from mpcsp_ref.checker.plan import plan_violations
from mpcsp_ref.checker.violation import Violation, violation
from mpcsp_ref.model import fields as f
from mpcsp_ref.model.errors import InternalError, InvalidInput
from mpcsp_ref.model.instance import POLICIES, Instance, Policy
from mpcsp_ref.model.limits import DEFAULT_LIMITS, Limits
from mpcsp_ref.model.numbers import Number, exact
from mpcsp_ref.model.solution import BestPattern, Solution
from mpcsp_ref.model.steps import Step, Steps, finish, translated
from mpcsp_ref.planning.bounds import Standing
from mpcsp_ref.planning.integer import EFFORTS, endless_efforts
from mpcsp_ref.planning.policies import answer, plan
from mpcsp_ref.pricing.geometry import Geometry, geometry_of
from mpcsp_ref.pricing.graph import graph_of
from mpcsp_ref.pricing.limited import limited_search
from mpcsp_ref.pricing.search import search
from mpcsp_ref.pricing.trees import counts, pieces

T = TypeVar("T")


def solve(
    instance: Instance,
    policy: Policy = "multi-period",
    *,
    integer: bool = False,
    time_limit: Number | None = None,
    limits: Limits = DEFAULT_LIMITS,
) -> Solution:
    """Solve the LP exactly, or with `integer` the model in whole sheets.

    After `time_limit` seconds it returns the best plan so far as `feasible`, or `unknown` if there is none.

    >>> from mpcsp_ref import Item, Sheet
    >>> order = Instance([Sheet("board", 10, 10)], [Item("tile", 5, 4, demand=[6])], surplus=False)
    >>> solve(order).objective, solve(order, integer=True).objective
    (30, 80)
    """
    return solve_watched(instance, policy, integer, time_limit, limits, lambda step: None)


class Stop(Exception):
    """Raised by a watcher to end a solve early. The message is the reason."""


@contextmanager
def _collector_paused() -> Iterator[None]:
    """The kernel makes millions of tuples and no cycle. Python's search for cycles would take half of the time."""
    running = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if running:
            gc.enable()


@_collector_paused()
def solve_watched(
    instance: Instance,
    policy: Policy,
    integer: bool,
    time_limit: Number | None,
    limits: Limits,
    watch: Callable[[Step], None],
) -> Solution:
    """`solve`, showing each step to `watch`."""
    instance, policy = f.a(Instance)(instance, "instance"), f.one_of(*POLICIES)(policy, "policy")
    seconds, start = f.optional(f.amount)(time_limit, "the time limit"), monotonic()
    deadline = None if seconds is None else start + min(seconds, 10**9)
    graph, best = graph_of(instance, limits), Standing(0)

    def observe(step: Step) -> tuple[()]:
        nonlocal best
        if (known := best.after(step)).bound is not None:  # A proof that there is no plan comes with its own answer.
            best = known
        watch(step)
        if deadline is not None and monotonic() > deadline:
            raise Stop("the time limit was reached")
        return ()

    steps = plan(instance, policy, graph, f.flag(integer, "integer"), EFFORTS if seconds is None else endless_efforts())
    try:
        return finish(translated(_checked(instance, steps), observe))
    except Stop as stop:
        solution = answer(instance, policy, graph, integer, best)
        if solution.patterns is not None:
            _refuse(plan_violations(instance, solution))
        return evolve(solution, status="unknown" if best.plan is None else "feasible", reason=str(stop))


def _checked(instance: Instance, steps: Steps[Solution]) -> Steps[Solution]:
    solution = yield from steps
    if solution.patterns is not None:
        _refuse(plan_violations(instance, solution))
    if solution.duals is not None:
        _refuse((yield from certificate_violations(instance, solution)))
    return solution


@_collector_paused()
def price(
    instance: Instance,
    values: Iterable[Number] | None = None,
    *,
    limits: Limits = DEFAULT_LIMITS,
    copies: Iterable[Number] | Literal["demand"] | None = None,
) -> tuple[BestPattern, ...]:
    """The most valuable pattern for each sheet type. `values` has a number for each item, by default its area.

    `copies` has the most pieces of each item that a pattern may hold; "demand" takes each item's total demand.

    >>> from mpcsp_ref import Item, Sheet
    >>> order = Instance([Sheet("board", 10, 10)], [Item("tile", 5, 4, demand=[3])])
    >>> [best] = price(order, values=["1/3"])
    >>> best.value, len(best.pieces)
    (Fraction(4, 3), 4)
    >>> price(order, copies="demand")[0].value
    60
    """
    items = f.a(Instance)(instance, "instance").items
    worth = tuple(item.area for item in items) if values is None else _one_each(instance, exact, values, "values")
    if copies is None:
        most, graph = None, graph_of(instance, limits)
        geometry: Geometry = graph
        found = [best for [best] in finish(search(graph, worth))]
    else:
        demands = [sum(item.demand) for item in items]
        is_demand = isinstance(copies, str) and copies == "demand"
        most = _one_each(instance, f.count, demands if is_demand else copies, "copies")
        geometry = geometry_of(instance, limits)
        found = [finish(limited_search(instance, sheet, worth, most, limits)) for sheet in geometry.sheets]

    patterns = []
    for sheet, best in zip(instance.sheets, found, strict=True):
        placed = pieces(instance, geometry, best.tree, counts(best.tree, len(items)))
        patterns.append(BestPattern(sheet.name, best.value, placed))
        _refuse(layout_violations(instance, sheet, placed))
        tally = Counter(piece.item for piece in placed)
        held = [tally[item.name] for item in items]
        if sum(map(mul, worth, held)) != best.value or any(map(gt, held, most or held)):
            _refuse([violation("objective", "the pieces are not worth the pattern's value, or are too many")])
    return tuple(patterns)


def _one_each(instance: Instance, read: f.Reader[T], given: object, what: str) -> tuple[T, ...]:
    numbers, items = f.listed(read)(given, what), len(instance.items)
    if len(numbers) != items:
        raise InvalidInput(f"there are {len(numbers)} {what} for {items} items; give one for each, in their order")
    return numbers


def _refuse(violations: Iterable[Violation]) -> None:
    for found in violations:
        raise InternalError(f"our answer failed its own check ({found.kind}): {found.message}")
