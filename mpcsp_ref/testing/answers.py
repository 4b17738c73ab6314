"""What a function under test may return: our own types, their JSON as plain Python, or bare numbers."""

from collections.abc import Callable, Mapping
from typing import TypeVar

from mpcsp_ref.formats.solution_json import prices_from_json, solution_from_json
from mpcsp_ref.model import fields as f
from mpcsp_ref.model.errors import InvalidInput
from mpcsp_ref.model.instance import Instance
from mpcsp_ref.model.numbers import exact
from mpcsp_ref.model.solution import BestPattern, Solution, Status

T = TypeVar("T")


def read(reader: Callable[[object], T], given: object) -> T:
    """An answer that cannot be read fails the test like a wrong one."""
    __tracebackhide__ = True
    try:
        return reader(given)
    except InvalidInput as error:
        raise AssertionError(f"unreadable: {error}") from None


def as_solution(given: object, status: Status = "optimal") -> Solution:
    """A bare number is the objective of an answer with this status."""
    if isinstance(given, Solution):
        return given
    if isinstance(given, Mapping):
        return solution_from_json(given)
    if isinstance(given, str) and given.isalpha():
        return solution_from_json({"status": given})
    return Solution(status, objective=exact(given, 'an answer that is no Solution, dict or "infeasible"'))


def as_best_patterns(instance: Instance, given: object) -> tuple[BestPattern, ...]:
    """Bare numbers are in the order of the sheet types."""
    if isinstance(given, Mapping):
        return prices_from_json(given)
    entries = f.listed(lambda entry, _: entry)(given, "the answer")
    if len(entries) != len(instance.sheets):
        raise InvalidInput(f"the answer has {len(entries)} entries for {len(instance.sheets)} sheet types")
    return tuple(
        entry if isinstance(entry, BestPattern) else BestPattern(sheet.name, exact(entry, "a pattern's value"))
        for sheet, entry in zip(instance.sheets, entries, strict=True)
    )
