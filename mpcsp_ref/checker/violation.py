"""What the checker finds."""

from collections.abc import Iterator, Mapping

from attrs import frozen

from mpcsp_ref.model.fields import FrozenMap
from mpcsp_ref.model.solution import Series


@frozen
class Violation:
    kind: str
    """A stable name, for programs."""
    message: str
    """A sentence, for people."""
    witness: Mapping[str, object]
    """The facts that show it: names, indices and exact numbers. Periods count from 1, list positions from 0."""


def violation(kind: str, message: str, **witness: object) -> Violation:
    return Violation(kind, message, FrozenMap(witness))


def located(found: Violation, place: str, **witness: object) -> Violation:
    """The same violation, with the place in front of its message and more facts in its witness."""
    return Violation(found.kind, f"{place}: {found.message}", FrozenMap({**witness, **found.witness}))


def malformed(field: str, series: Series, names: Mapping[str, bool], periods: int) -> Iterator[Violation]:
    """A table must have one number a period, for known names only, and for each name that is marked as required."""
    for name, numbers in series.items():
        if name not in names:
            yield violation("unknown-name", f"{field} names {name!r}, which the instance does not have", name=name)
        elif len(numbers) != periods:
            yield violation("shape", f"{field}[{name!r}] has {len(numbers)} numbers for {periods} periods", name=name)
    for name, required in names.items():
        if required and name not in series:
            yield violation("shape", f"{field} leaves out {name!r}", name=name)
