"""A linear program, and the three ways in which it can end, each with its proof.

    minimise  c x + offset   subject to   row.lower <= A x <= row.upper,   variable.lower <= x <= variable.upper

A bound of None is no bound. Equal bounds make an equation, or a fixed variable.
"""

# Mypy cannot follow a converter that a call returns, and says so under this code.
# mypy: disable-error-code="misc"

from collections.abc import Iterable, Mapping
from typing import TypeAlias

from attrs import field, frozen

from mpcsp_ref.model import fields as f
from mpcsp_ref.model.errors import InvalidInput
from mpcsp_ref.model.numbers import Exact, exact


def _sparse(entries: Mapping[int, object] | Iterable[tuple[int, object]]) -> tuple[tuple[int, Exact], ...]:
    total: dict[int, Exact] = {}
    for row, coefficient in entries.items() if isinstance(entries, Mapping) else entries:
        total[row] = total.get(row, 0) + exact(coefficient, "a coefficient")
    return tuple([(f.count(row, "a row index"), total[row]) for row in sorted(total) if total[row]])


def _check_order(lower: Exact | None, upper: Exact | None) -> None:
    if lower is not None and upper is not None and lower > upper:
        raise InvalidInput(f"the lower bound {lower} is above the upper bound {upper}")


@frozen
class Variable:
    """One column of A, with its cost and bounds."""

    cost: Exact = field(converter=f.checked(exact))
    entries: tuple[tuple[int, Exact], ...] = field(converter=_sparse)
    """Its nonzero coefficients as (row index, coefficient). A mapping is accepted too."""
    lower: Exact | None = field(default=0, converter=f.checked(f.optional(exact)))
    upper: Exact | None = field(default=None, converter=f.checked(f.optional(exact)))

    def __attrs_post_init__(self) -> None:
        _check_order(self.lower, self.upper)


@frozen
class Row:
    """The bounds on one entry of A x."""

    lower: Exact | None = field(default=None, converter=f.checked(f.optional(exact)))
    upper: Exact | None = field(default=None, converter=f.checked(f.optional(exact)))

    def __attrs_post_init__(self) -> None:
        _check_order(self.lower, self.upper)


@frozen
class LinearProgram:
    variables: tuple[Variable, ...] = field(converter=f.checked(f.listed(f.a(Variable))))
    rows: tuple[Row, ...] = field(converter=f.checked(f.listed(f.a(Row))))
    offset: Exact = field(default=0, converter=f.checked(exact))

    def __attrs_post_init__(self) -> None:
        last = max((variable.entries[-1][0] for variable in self.variables if variable.entries), default=-1)
        if last >= len(self.rows):
            raise InvalidInput(f"a variable has an entry in row {last}, but there are only {len(self.rows)} rows")


@frozen
class Basis:
    """Where a solve ended, and so where the next may start: after variables are appended, or any number changes.

    Rows are numbered first and variables after them. Any basis is a safe start; a good one is a quick start.
    """

    basic: tuple[int, ...] = ()
    at_upper: frozenset[int] = frozenset()
    """Those outside the basis that rest at their upper bound. The others rest at their lower, or at 0 if free."""


@frozen
class Optimal:
    """With y = `duals`: where a variable's c - y A, or a row's y, is positive it is at its lower bound, and where
    negative at its upper. So no feasible point is cheaper than `values`."""

    objective: Exact
    values: tuple[Exact, ...]
    duals: tuple[Exact, ...]
    basis: Basis


@frozen
class Infeasible:
    """With y = `ray`: the most that y A x can be within the variables' bounds is less than the least that it must be
    within the rows' bounds. So no x meets both (Farkas's lemma)."""

    ray: tuple[Exact, ...]
    basis: Basis


@frozen
class Unbounded:
    """`values` + t `ray` is feasible for every t >= 0, and its cost falls as t grows."""

    values: tuple[Exact, ...]
    ray: tuple[Exact, ...]
    basis: Basis


Outcome: TypeAlias = Optimal | Infeasible | Unbounded
