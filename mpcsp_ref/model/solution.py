"""Answers, ours or another solver's.

Construction checks their form alone. Whether an answer is true is for the checker to say, so these types can hold
a wrong one, and one that leaves things out.
"""

from collections import Counter
from collections.abc import Mapping
from typing import Literal, TypeAlias, get_args

from attrs import field, frozen

from mpcsp_ref.model import fields as f
from mpcsp_ref.model.instance import POLICIES, Policy
from mpcsp_ref.model.numbers import Exact, exact

Status: TypeAlias = Literal["optimal", "feasible", "infeasible", "unknown"]
Series: TypeAlias = Mapping[str, tuple[Exact, ...]]
"""For each name, one number for each period."""

_series = f.by_name(f.listed(exact))


@frozen
class Piece:
    """One piece on a sheet, by its corner nearest the sheet's own. Rotated, it has its width along x."""

    item: str = field(converter=lambda v: f.text(v, "item"))
    x: Exact = field(converter=lambda v: exact(v, "x"))
    y: Exact = field(converter=lambda v: exact(v, "y"))
    rotated: bool = field(default=False, converter=lambda v: f.flag(v, "rotated"))


@frozen
class Pattern:
    """A way to cut one sheet, and how many sheets are cut that way in each period: the model's x."""

    sheet: str = field(converter=lambda v: f.text(v, "sheet"))
    uses: tuple[Exact, ...] = field(converter=lambda v: f.listed(exact)(v, "uses"))
    pieces: tuple[Piece, ...] = field(default=(), converter=lambda v: f.listed(f.a(Piece))(v, "pieces"))
    counts: Mapping[str, Exact] | None = field(
        default=None, converter=lambda v: f.optional(f.by_name(exact))(v, "counts")
    )
    """How many pieces of each item it holds, from a solver that does not say where they lie."""

    @property
    def tally(self) -> Mapping[str, Exact]:
        """Pieces of each item, however they were given: the model's a."""
        return Counter(piece.item for piece in self.pieces) if self.counts is None else self.counts


@frozen
class Duals:
    """The model's pi and mu. A pattern's reduced cost is c - sum pi a - mu."""

    items: Series = field(converter=lambda v: _series(v, "items"))
    sheets: Series = field(converter=lambda v: _series(v, "sheets"))


@frozen
class Solution:
    """An answer to an instance. Whatever it does not give is None."""

    status: Status = field(converter=lambda v: f.one_of(*get_args(Status))(v, "status"))
    """`optimal` and `infeasible` claim a proof; `feasible` is a plan without one; `unknown` is no plan."""
    policy: Policy = field(default="multi-period", converter=lambda v: f.one_of(*POLICIES)(v, "policy"))
    integer: bool = field(default=False, converter=lambda v: f.flag(v, "integer"))
    objective: Exact | None = field(default=None, converter=lambda v: f.optional(exact)(v, "objective"))
    bound: Exact | None = field(default=None, converter=lambda v: f.optional(exact)(v, "bound"))
    """No plan costs less."""
    patterns: tuple[Pattern, ...] | None = field(
        default=None, converter=lambda v: f.optional(f.listed(f.a(Pattern)))(v, "patterns")
    )
    """The plan. Where period-by-period is infeasible, the plan for the periods before `period`."""
    item_stock: Series | None = field(default=None, converter=lambda v: f.optional(_series)(v, "item_stock"))
    sheet_stock: Series | None = field(default=None, converter=lambda v: f.optional(_series)(v, "sheet_stock"))
    duals: Duals | None = field(default=None, converter=lambda v: f.optional(f.a(Duals))(v, "duals"))
    """The LP's certificate: optimal duals, or a Farkas ray. For period-by-period, each period's own."""
    period: int | None = field(default=None, converter=lambda v: f.optional(f.count)(v, "period"))
    """Where infeasible, the first period that cannot be met, counted from 1."""
    reason: str | None = field(default=None, converter=lambda v: f.optional(f.text)(v, "reason"))
    """Where not optimal, why, in words."""


@frozen
class BestPattern:
    """The most valuable way to cut one sheet type, at given item values."""

    sheet: str = field(converter=lambda v: f.text(v, "sheet"))
    value: Exact = field(converter=lambda v: exact(v, "value"))
    pieces: tuple[Piece, ...] | None = field(
        default=None, converter=lambda v: f.optional(f.listed(f.a(Piece)))(v, "pieces")
    )
