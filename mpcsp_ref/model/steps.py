"""Long computations as generators of immutable steps.

A function of type `Steps[T]` yields a `Step` whenever it has done a little work, and returns a T. One calls another
with `yield from`. Whoever drives the outermost may show the steps, count them or stop asking for more, so progress
bars, traces and time limits need no flag, clock or callback inside the kernel.
"""

from collections.abc import Callable, Generator, Iterable
from typing import Literal, TypeAlias, TypeVar

from attrs import frozen

T = TypeVar("T")


@frozen
class Step:
    """Some work was done. Subclasses say what."""

    work: int
    """Roughly how many turns of an inner loop it took: a measure of time that is the same on every machine."""


@frozen
class Stage(Step):
    """What the steps that follow are for."""

    name: Literal["pooled draft", "two-stage draft", "relaxation", "shortage", "whole sheets"]


Steps: TypeAlias = Generator[Step, None, T]


def finish(steps: Steps[T]) -> T:
    """Run to the end, and return the result."""
    while True:
        try:
            next(steps)
        except StopIteration as end:
            result: T = end.value
            return result


def translated(steps: Steps[T], tell: Callable[[Step], Iterable[Step]]) -> Steps[T]:
    """The same computation, with what `tell` makes of each step in its place."""
    while True:
        try:
            step = next(steps)
        except StopIteration as end:
            result: T = end.value
            return result
        yield from tell(step)


def watched(steps: Steps[T], watch: Callable[[Step], None]) -> Steps[T]:
    """The same steps, each of which is shown to `watch` first."""

    def shown(step: Step) -> tuple[Step]:
        watch(step)
        return (step,)

    return translated(steps, shown)


def within(budget: float, steps: Steps[T]) -> Steps[T | None]:
    """The same steps, given up with None once they have done more work than `budget`."""
    while budget >= 0:
        try:
            step = next(steps)
        except StopIteration as end:
            result: T = end.value
            return result
        budget -= step.work
        yield step
    return None
