"""One solve of the master: in floats while patterns are still being gathered, and exactly to decide.

Either way the duals come out as whole numbers over one denominator, so that pricing is exact even where they are only
a guess. A bound that is drawn from them (`bounds.py`) is then true, whatever the floats did.
"""

from collections.abc import Sequence
from fractions import Fraction
from math import isfinite
from operator import mul

from attrs import evolve, frozen

from mpcsp_ref.model.errors import InternalError
from mpcsp_ref.model.numbers import Exact, as_integers, quotient, simplest
from mpcsp_ref.model.steps import Step, Steps
from mpcsp_ref.relaxation.ledger import Ledger
from mpcsp_ref.relaxation.master import Column, Master, form_for, with_columns
from mpcsp_ref.simplex import Basis
from mpcsp_ref.simplex.crossover import crossover
from mpcsp_ref.simplex.form import FLOATS, Form
from mpcsp_ref.simplex.method import End, guess, pivots

PRECISION = 10**13
"""A guessed dual is rounded to about one part in this many of the largest cost. No answer depends on it."""
NOISE = 10**9
"""A guessed reduced cost counts as zero within one part in this many of the largest cost. No answer depends on it."""
ZERO = 1e-9
"""A smaller guessed value is taken for none. No answer depends on it."""


@frozen
class Multipliers:
    """Duals or a Farkas ray, in whole numbers."""

    weight: int
    """The duals, in the ledger's costs, are `by_row` over this. It is 0 for a ray, where costs do not count."""
    by_row: Sequence[int]
    noise: int = 0
    """A smaller reduced cost may be an error of rounding."""


@frozen
class Point:
    """Values for the master's variables."""

    levels: Sequence[Exact | float] = ()
    """For each balance."""
    left_out: Sequence[Exact | float] = ()
    """For each period, and in it for each item."""
    uses: Sequence[tuple[Column, Exact | float]] = ()
    """The columns that are used, and how often."""


@frozen
class Solved(Step):
    """The master was solved."""

    master: Master
    """With the basis at which it ended."""
    exact: bool
    """If not, all that follows is a guess in floats."""
    multipliers: Multipliers
    cost: Exact | None = None
    """The optimum, in the instance's own costs; None if the master is infeasible."""
    point: Point = Point()
    """Where it is attained."""

    def duals(self) -> list[Exact]:
        """Or the ray, for each row, in the instance's own costs."""
        denominator = self.multipliers.weight * self.master.ledger.scale or 1
        return [quotient(dual, denominator) for dual in self.multipliers.by_row]


def solve_master(master: Master, exactly: bool) -> Steps[Solved]:
    """In floats, unless they fail or `exactly` is asked for."""
    form, unit = form_for(master), _largest_cost(master.ledger)
    start = master.basis if master.basis.basic else Basis(tuple(master.level_variables))
    rounded = _in_floats(form, unit)
    guessed = (yield from guess(rounded, start)) if rounded else None
    if rounded and guessed and not exactly and all(map(isfinite, (*guessed.duals, *guessed.vertex.levels))):
        solved = _guessed(master, rounded, guessed, unit)
    else:
        end = yield from pivots(form, guessed.vertex.basis if guessed else start)
        solved = _decided(master, form, end)
    yield solved
    return solved


def starting_at(ledger: Ledger, point: Point) -> Steps[Master]:
    """A master with the columns of this feasible point, and a basis that is at least as good as it."""
    master = with_columns(Master(ledger), (column for column, _ in point.uses))
    form = _in_floats(form_for(master), _largest_cost(ledger))
    if form is None:
        return master
    values = dict(zip(master.level_variables, map(float, point.levels), strict=True))
    values |= zip(master.left_out_variables, map(float, point.left_out), strict=True)
    values |= zip(master.column_variables, (float(uses) for _, uses in point.uses), strict=True)

    def rests_at(bounds: Sequence[float | None]) -> frozenset[int]:
        bounded = ((j, value, bounds[j]) for j, value in values.items())
        return frozenset(j for j, value, bound in bounded if bound is not None and abs(value - bound) < ZERO)

    at_upper, at_lower = rests_at(form.upper), rests_at(form.lower)
    inside = {j: value for j, value in values.items() if j not in at_upper and j not in at_lower}
    basis = yield from crossover(form, inside, at_upper)
    return evolve(master, basis=basis)


def _largest_cost(ledger: Ledger) -> int:
    return max(1, *map(max, ledger.sheet_costs), *(abs(balance.rate) for balance in ledger.balances))


def _in_floats(form: Form[Exact], unit: int) -> Form[float] | None:
    """With costs in this unit, or None if floats cannot hold its numbers. The entries are small and whole already."""
    try:
        lower, upper = ([bound and float(bound) for bound in side] for side in (form.lower, form.upper))
        costs = [float(cost / unit) for cost in form.costs]
    except OverflowError:
        return None
    return Form[float](FLOATS, form.height, form.columns, costs, lower, upper)  # type: ignore[arg-type]


def _guessed(master: Master, form: Form[float], end: End[float], unit: int) -> Solved:
    """The end of the float pass, whose costs were in this unit, with its duals rounded to whole numbers."""
    master = evolve(master, basis=end.vertex.basis)
    if not end.feasible:
        largest = max(map(abs, end.duals))
        ray = [round(entry / largest * PRECISION) for entry in end.duals]
        return Solved(_work(form), master, False, Multipliers(0, ray, PRECISION // NOISE))

    weight = 1
    while weight * unit < PRECISION:
        weight *= 10
    whole_unit, fine = weight * unit, 2**52
    # Each is round(dual * whole_unit), worked out in ints, since `whole_unit` may be too large for a float.
    duals = [(round(dual * fine) * whole_unit + fine // 2) // fine for dual in end.duals]
    values = end.vertex.values(form)
    cost = _true_cost(master.ledger, Fraction(sum(map(mul, form.costs, values))) * unit)
    multipliers = Multipliers(weight, duals, whole_unit // NOISE)
    return Solved(_work(form), master, False, multipliers, cost, _point(master, values, ZERO))


def _decided(master: Master, form: Form[Exact], end: End[Exact]) -> Solved:
    """The end of the exact pass."""
    if end.endless is not None:
        raise InternalError("the master is unbounded, though no cost is negative")
    master = evolve(master, basis=end.vertex.basis)
    duals, denominator = as_integers(end.duals)
    if not end.feasible:
        return Solved(_work(form), master, True, Multipliers(0, duals))
    values = [simplest(value) for value in end.vertex.values(form)]
    cost = _true_cost(master.ledger, sum(cost * value for cost, value in zip(form.costs, values, strict=True) if value))
    return Solved(_work(form), master, True, Multipliers(denominator, duals), cost, _point(master, values, 0))


def _point(master: Master, values: Sequence[Exact | float], zero: float) -> Point:
    levels, left_out, variables = master.level_variables, master.left_out_variables, master.column_variables
    basic = [(master.columns[position], values[variables[position]]) for position in master.basic_positions]
    uses = [(column, value) for column, value in basic if value > zero]
    return Point(values[levels.start : levels.stop], values[left_out.start : left_out.stop], uses)


def _true_cost(ledger: Ledger, objective: Exact) -> Exact:
    """With the constant that `form_for` lacks, and in the instance's own costs."""
    return quotient(objective - sum(balance.rate * balance.no_stock for balance in ledger.balances), ledger.scale)


def _work(form: Form[float] | Form[Exact]) -> int:
    """Of writing the form down and reading the answer off it."""
    return 3000 + 30 * len(form.columns)
