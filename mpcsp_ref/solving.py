"""The front door: run the kernel, watch the clock, and check every answer before it leaves."""

import gc
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from time import monotonic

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
from mpcsp_ref.pricing.graph import graph_of
from mpcsp_ref.pricing.search import search
from mpcsp_ref.pricing.trees import counts, pieces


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
    instance: Instance, values: Iterable[Number] | None = None, *, limits: Limits = DEFAULT_LIMITS
) -> tuple[BestPattern, ...]:
    """The most valuable pattern for each sheet type. `values` has a number for each item, by default its area.

    >>> from mpcsp_ref import Item, Sheet
    >>> [best] = price(Instance([Sheet("board", 10, 10)], [Item("tile", 5, 4, demand=[6])]), values=["1/3"])
    >>> best.value, len(best.pieces)
    (Fraction(4, 3), 4)
    """
    items = f.a(Instance)(instance, "instance").items
    worth = tuple(item.area for item in items) if values is None else f.listed(exact)(values, "values")
    if len(worth) != len(items):
        raise InvalidInput(f"there are {len(worth)} values for {len(items)} items; give one for each, in their order")
    graph, best = graph_of(instance, limits), []
    by_name = {item.name: value for item, value in zip(items, worth, strict=True)}
    for sheet, [found] in zip(instance.sheets, finish(search(graph, worth)), strict=True):
        placed = pieces(instance, graph, found.tree, counts(found.tree, len(items)))
        _refuse(layout_violations(instance, sheet, placed))
        if sum(by_name[piece.item] for piece in placed) != found.value:
            _refuse([violation("objective", "the pieces are not worth the pattern's value")])
        best.append(BestPattern(sheet.name, found.value, placed))
    return tuple(best)


def _refuse(violations: Iterable[Violation]) -> None:
    for found in violations:
        raise InternalError(f"our answer failed its own check ({found.kind}): {found.message}")
