"""What is wrong with an answer to a linear program. Its evidence is checked by arithmetic alone, with no solver.

A row is treated as one more bounded quantity, A x, whose reduced cost is its dual. Then for every x

    c x = sum over variables and rows of (reduced cost * quantity),

and each term is least at one of its bounds. The sum of those least terms is a cost that no feasible point can beat.
With c = 0 it must not be positive, so duals that make it so are a Farkas ray.

Rounding is forgiven by the rule in `judge/rounding.py`. A program has no sheet to take a unit from, so the least size
of a value is its typical bound, and that of a dual its typical cost.
"""

# Mypy cannot follow a converter that a call returns, and says so under this code.
# mypy: disable-error-code="misc"

from collections.abc import Iterable, Iterator, Mapping, Sequence
from statistics import median_low

from attrs import asdict, field, fields_dict, frozen

from mpcsp_ref.checker.violation import violation
from mpcsp_ref.formats.records import record, refuse_misspelt
from mpcsp_ref.judge.rounding import CANCELLING, Rounding
from mpcsp_ref.judge.verdict import Verdict, unless
from mpcsp_ref.model import fields as f
from mpcsp_ref.model.numbers import Exact, decimal, exact, magnitude
from mpcsp_ref.simplex import Infeasible, LinearProgram, Optimal, Row, Unbounded, Variable

_vector = f.optional(f.listed(exact))


@frozen
class LpAnswer:
    """The fields of `Optimal`, `Infeasible` and `Unbounded`. Whatever it does not give is None."""

    status: str = field(converter=f.checked(f.one_of("optimal", "infeasible", "unbounded")))
    objective: Exact | None = field(default=None, converter=f.checked(f.optional(exact)))
    values: tuple[Exact, ...] | None = field(default=None, converter=f.checked(_vector))
    duals: tuple[Exact, ...] | None = field(default=None, converter=f.checked(_vector))
    ray: tuple[Exact, ...] | None = field(default=None, converter=f.checked(_vector))


def lp_answer(given: object) -> LpAnswer:
    """From an outcome, a mapping of the fields, a bare status, or the optimum alone."""
    if isinstance(given, Optimal | Infeasible | Unbounded):
        return record(LpAnswer, {"status": type(given).__name__.lower(), **asdict(given, recurse=False)})
    if isinstance(given, Mapping):
        refuse_misspelt(given, fields_dict(LpAnswer))
        return record(LpAnswer, given)
    if isinstance(given, str) and given.isalpha():
        return LpAnswer(given)
    return LpAnswer("optimal", exact(given, "the optimum"))


def judge_lp(program: LinearProgram, answer: LpAnswer, truth: LpAnswer, tolerance: Exact) -> Verdict:
    """Of `truth`, only the status and the objective are read."""
    return unless((violation("lp", fault) for fault in _faults(program, answer, truth, tolerance)), answer.status)


def _faults(program: LinearProgram, answer: LpAnswer, truth: LpAnswer, tolerance: Exact) -> Iterator[str]:
    wrong_lengths = list(_wrong_lengths(program, answer))
    if answer.status != truth.status:
        yield f"the status is given as {answer.status}, but the program is {truth.status}"
    elif wrong_lengths:
        yield from wrong_lengths
    elif answer.status == "infeasible":
        yield from _farkas_faults(program, answer.ray, tolerance) if answer.ray is not None else ()
    else:
        yield from _broken_bounds(program, answer.values, tolerance) if answer.values is not None else ()
        if truth.objective is not None:
            yield from _optimum_faults(program, answer, truth.objective, tolerance)
        elif answer.ray is not None:
            yield from _endless_faults(program, answer.ray, tolerance)


def _wrong_lengths(program: LinearProgram, answer: LpAnswer) -> Iterator[str]:
    rows, variables = len(program.rows), len(program.variables)
    lengths = {"values": variables, "duals": rows, "ray": rows if answer.status == "infeasible" else variables}
    for name, length in lengths.items():
        vector = getattr(answer, name)
        if vector is not None and len(vector) != length:
            yield f"{name} has {len(vector)} numbers, and should have {length}"


def _optimum_faults(program: LinearProgram, answer: LpAnswer, optimum: Exact, tolerance: Exact) -> Iterator[str]:
    cost = _typical(variable.cost for variable in program.variables)
    rounding = _rounding(tolerance, [program.offset], cost * _typical_bound(program))
    claims = {"the objective is given as": answer.objective}
    if answer.values is not None:
        claims["the values cost"] = program.offset + _cost(program, _within_bounds(program, answer.values))
    if all(claim is None for claim in claims.values()):
        yield "an optimal answer must give its objective or its values"
    if answer.duals is not None:
        proved, faults = _least_cost(program, answer.duals, 1, _rounding(tolerance, answer.duals, cost))
        claims["the duals prove"] = None if faults else program.offset + proved
        yield from faults
    for words, claim in claims.items():
        if claim is not None and magnitude(claim - optimum) > rounding.slack(optimum):
            yield f"{words} {decimal(claim)}, but the optimum is {decimal(optimum)}"


def _farkas_faults(program: LinearProgram, ray: Sequence[Exact], tolerance: Exact) -> Iterator[str]:
    proved, faults = _least_cost(program, ray, 0, _rounding(tolerance, ray))
    yield from faults
    if not faults and proved <= 0:
        yield f"the ray's dual objective is {decimal(proved)}, and must be positive"


def _endless_faults(program: LinearProgram, ray: Sequence[Exact], tolerance: Exact) -> Iterator[str]:
    slacks = _slacks(program, ray, _rounding(tolerance, ray))
    for (name, bounds), rate, slack in zip(_bounded(program), _quantities(program, ray), slacks, strict=True):
        if magnitude(rate) > slack and (bounds.upper if rate > 0 else bounds.lower) is not None:
            yield f"the ray takes {name} past its bound"
    if _cost(program, ray) >= 0:
        yield "the cost does not fall along the ray"


def _broken_bounds(program: LinearProgram, values: Sequence[Exact], tolerance: Exact) -> Iterator[str]:
    slacks = _slacks(program, values, _rounding(tolerance, values, _typical_bound(program)))
    for (name, bounds), level, slack in zip(_bounded(program), _quantities(program, values), slacks, strict=True):
        if bounds.lower is not None and level + slack < bounds.lower:
            yield f"{name} is {decimal(level)}, below its lower bound {decimal(bounds.lower)}"
        if bounds.upper is not None and level - slack > bounds.upper:
            yield f"{name} is {decimal(level)}, above its upper bound {decimal(bounds.upper)}"


def _least_cost(program: LinearProgram, y: Sequence[Exact], weight: int, rounding: Rounding) -> tuple[Exact, list[str]]:
    """The dual objective, and the terms that have no least value. Costs are multiplied by `weight`."""
    reduced = [
        weight * variable.cost - sum(y[row] * entry for row, entry in variable.entries)
        for variable in program.variables
    ]
    own = [rounding.slack(dual) for dual in y]
    slacks = [sum(own[row] * magnitude(entry) for row, entry in variable.entries) for variable in program.variables]
    total: Exact = 0
    faults = []
    for (name, bounds), rate, slack in zip(_bounded(program), (*reduced, *y), (*slacks, *own), strict=True):
        bound = bounds.lower if rate > 0 else bounds.upper
        if bound is not None:
            total += rate * bound
        elif magnitude(rate) > slack:
            side = "lower" if rate > 0 else "upper"
            faults.append(f"the duals give {name} the reduced cost {decimal(rate)}, but it has no {side} bound")
    return total, faults


def _bounded(program: LinearProgram) -> list[tuple[str, Variable | Row]]:
    variables = ((f"variable {j}", variable) for j, variable in enumerate(program.variables))
    return [*variables, *((f"row {i}", row) for i, row in enumerate(program.rows))]


def _quantities(program: LinearProgram, x: Sequence[Exact]) -> list[Exact]:
    """x, and then A x."""
    levels: list[Exact] = [0] * len(program.rows)
    for variable, value in zip(program.variables, x, strict=True):
        for row, entry in variable.entries:
            levels[row] += entry * value
    return [*x, *levels]


def _cost(program: LinearProgram, x: Sequence[Exact]) -> Exact:
    return sum(variable.cost * value for variable, value in zip(program.variables, x, strict=True))


def _within_bounds(program: LinearProgram, x: Sequence[Exact]) -> Sequence[Exact]:
    """So that a value a hair beyond its bound earns nothing."""
    pairs = zip(program.variables, x, strict=True)
    raised = [value if variable.lower is None else max(value, variable.lower) for variable, value in pairs]
    pairs = zip(program.variables, raised, strict=True)
    return [value if variable.upper is None else min(value, variable.upper) for variable, value in pairs]


def _slacks(program: LinearProgram, x: Sequence[Exact], rounding: Rounding) -> list[Exact]:
    """How far rounding may have moved x, and then A x."""
    own = [rounding.slack(value) for value in x]
    rows: list[Exact] = [0] * len(program.rows)
    for variable, slack in zip(program.variables, own, strict=True):
        for row, entry in variable.entries:
            rows[row] += magnitude(entry) * slack
    return [*own, *rows]


def _rounding(tolerance: Exact, vector: Sequence[Exact], unit: Exact | None = None) -> Rounding:
    """For the entries of a vector. A ray has no unit but its own largest entry."""
    largest = max(map(magnitude, vector), default=0)
    return Rounding(tolerance, largest if unit is None else max(unit, CANCELLING * largest))


def _typical_bound(program: LinearProgram) -> Exact:
    return _typical(bound for _, bounds in _bounded(program) for bound in (bounds.lower, bounds.upper))


def _typical(numbers: Iterable[Exact | None]) -> Exact:
    """The median size, which one huge penalty does not move. Where all are zero any unit is as good as 1."""
    size: Exact = median_low([magnitude(number) for number in numbers if number] or [1])
    return size
