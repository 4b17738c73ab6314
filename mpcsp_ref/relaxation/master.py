"""The restricted master problem: the model as an LP, over only the patterns met so far.

The ledger numbers its own rows. `Master` names the places of all other rows, and of the variables:

    rows        the ledger's balances; then any quotas
    variables   a level for each balance; the pieces left out, for each period and item; then the columns

Leaving out. A pattern need not be full. In place of a column for each way to leave pieces out of each pattern, one
variable for each item and period takes a piece away and pays for it as waste. The optimum is the same, since `plans.py`
takes those pieces out of the patterns at no greater cost. But only full patterns are ever needed, and no item is ever
worth less than nothing, which keeps the duals calm.

Quotas. Any further rule that is linear in the sheets cut is one more row: a `Quota`. Its dual is a bonus for each
pattern that it counts (`prices.py`), which the pricer must heed. Only the branching in `integer/` makes quotas.
"""

from collections.abc import Callable, Iterable, Sequence
from operator import is_
from typing import Protocol

from attrs import evolve, field, frozen

from mpcsp_ref.model.numbers import Exact
from mpcsp_ref.pricing.strips import Contents
from mpcsp_ref.pricing.trees import Tree, counts
from mpcsp_ref.relaxation.ledger import Ledger
from mpcsp_ref.simplex import Basis
from mpcsp_ref.simplex.form import EXACT, Bounds, Form, Sparse, form_of


@frozen(cache_hash=True)
class Layout:
    """A pattern. The LP sees only its counts, which may be fewer than the tree holds: the rest is then waste."""

    sheet: int
    counts: tuple[int, ...]
    tree: Tree = field(eq=False, repr=False)
    strips: tuple[Contents, ...] = ()
    """Its first-stage strips, where a quota may count them."""


def layout_of(sheet: int, tree: Tree, items: int) -> Layout:
    """With every piece of the tree."""
    return Layout(sheet, counts(tree, items), tree)


@frozen(cache_hash=True)
class Column:
    """A pattern in a period: one variable x of the model."""

    layout: Layout
    period: int


class Tally(Protocol):
    """Something that can be counted on each sheet that is cut."""

    def count(self, column: Column) -> int: ...


@frozen
class Quota:
    """Bounds on the total of a tally, over all the sheets cut."""

    tally: Tally
    least: int | None
    most: int | None


@frozen
class Master:
    """The LP as it stands between two solves."""

    ledger: Ledger
    quotas: tuple[Quota, ...] = ()
    columns: tuple[Column, ...] = ()
    entries: tuple[tuple[tuple[int, int], ...], ...] = ()
    """For each column, its (row, coefficient)s."""
    costs: tuple[int, ...] = ()
    """For each column."""
    basis: Basis = field(factory=Basis)
    """Where the next solve starts."""

    @property
    def height(self) -> int:
        return len(self.ledger.balances) + len(self.quotas)

    @property
    def quota_rows(self) -> range:
        return range(len(self.ledger.balances), self.height)

    @property
    def level_variables(self) -> range:
        """The simplex numbers its rows' own variables first."""
        return range(self.height, self.height + len(self.ledger.balances))

    @property
    def left_out_variables(self) -> range:
        start = self.level_variables.stop
        return range(start, start + len(self.ledger.periods) * len(self.ledger.items))

    @property
    def column_variables(self) -> range:
        start = self.left_out_variables.stop
        return range(start, start + len(self.columns))

    @property
    def basic_positions(self) -> list[int]:
        """Where in `columns` those of the basis stand."""
        start = self.column_variables.start
        return [j - start for j in sorted(self.basis.basic) if j >= start]

    @property
    def basic_columns(self) -> list[Column]:
        return [self.columns[position] for position in self.basic_positions]


def with_columns(master: Master, columns: Iterable[Column]) -> Master:
    """The master with these variables too, unless it has them."""
    known, ledger = set(master.columns), master.ledger
    new = tuple([column for column in dict.fromkeys(columns) if column not in known])
    entries = tuple([_entries(master, column) for column in new])
    costs = tuple([ledger.pattern_cost(column.layout.sheet, column.layout.counts, column.period) for column in new])
    return Master(
        ledger, master.quotas, master.columns + new, master.entries + entries, master.costs + costs, master.basis
    )


def offering(master: Master, layouts: Sequence[Layout]) -> Master:
    """The master with these patterns in every period."""
    return with_columns(master, (Column(layout, t) for t in master.ledger.periods for layout in layouts))


def _entries(master: Master, column: Column) -> tuple[tuple[int, int], ...]:
    ledger, layout = master.ledger, column.layout
    entries = [(row, n) for row, n in zip(ledger.rows_of(column.period), layout.counts, strict=False) if n]
    entries.append((ledger.sheet_row(layout.sheet, column.period), 1))
    for row, quota in enumerate(master.quotas, len(ledger.balances)):
        if n := quota.tally.count(column):
            entries.append((row, n))
    return tuple(entries)


def with_quota(master: Master, quota: Quota) -> Master:
    """The master with one more row, whose own variable joins the basis."""
    row, tallies = master.height, map(quota.tally.count, master.columns)
    entries = tuple([(*old, (row, n)) if n else old for old, n in zip(master.entries, tallies, strict=True)])
    # The new row's variable takes the number `row`, so all later ones move up by one.
    basic, at_upper = ([j + (j >= row) for j in part] for part in (master.basis.basic, master.basis.at_upper))
    basis = Basis((*basic, row), frozenset(at_upper))
    return evolve(master, quotas=(*master.quotas, quota), entries=entries, basis=basis)


def rewritten(master: Master, ledger: Ledger, quotas: Sequence[Quota], change: Callable[[Column], Column]) -> Master:
    """The master with another ledger of the same shape, only these of its quotas, and each column changed."""
    changed = [change(column) for column in master.columns]
    if tuple(quotas) == master.quotas and all(map(is_, changed, master.columns)):
        return evolve(master, ledger=ledger)
    new = with_columns(Master(ledger, tuple(quotas)), changed)
    quota_rows = dict(zip(new.quotas, new.quota_rows, strict=True))
    variables = dict(zip(new.columns, new.column_variables, strict=True))
    moved = {row: row for row in range(len(ledger.balances))}  # From each variable's old number to its new one.
    moved |= {
        row: quota_rows[quota]
        for row, quota in zip(master.quota_rows, master.quotas, strict=True)
        if quota in quota_rows
    }
    moved |= zip(master.level_variables, new.level_variables, strict=True)
    moved |= zip(master.left_out_variables, new.left_out_variables, strict=True)
    moved |= {j: variables[column] for j, column in zip(master.column_variables, changed, strict=True)}
    basic, at_upper = ([moved[j] for j in part if j in moved] for part in (master.basis.basic, master.basis.at_upper))
    return evolve(new, basis=Basis(tuple(basic), frozenset(at_upper)))


def with_only(master: Master, kept: Sequence[int]) -> Master:
    """The master with only the columns at these positions."""
    start = master.column_variables.start
    moved = {start + old: start + new for new, old in enumerate(kept)}
    basic = tuple([moved.get(j, j) for j in master.basis.basic if j < start or j in moved])
    return evolve(
        master,
        columns=tuple([master.columns[position] for position in kept]),
        entries=tuple([master.entries[position] for position in kept]),
        costs=tuple([master.costs[position] for position in kept]),
        basis=Basis(basic, master.basis.at_upper),
    )


def form_for(master: Master) -> Form[Exact]:
    """The master as the simplex takes it. It lacks a constant: the cost of holding when every level is 0."""
    ledger = master.ledger
    rows: list[Bounds[Exact]] = [(balance.due, balance.due) for balance in ledger.balances]
    rows += [(quota.least, quota.most) for quota in master.quotas]

    entries: list[Sparse[Exact]] = []
    for row in range(len(ledger.balances)):
        after = ledger.row_after(row)
        entries.append(((row, -1),) if after is None else ((row, -1), (after, +1)))
    entries += [((ledger.item_row(item, t), -1),) for t in ledger.periods for item in ledger.items]
    entries += master.entries

    costs = [balance.rate for balance in ledger.balances] + list(ledger.credits) * len(ledger.periods)
    bounds: list[Bounds[Exact]] = [(balance.least, balance.most) for balance in ledger.balances]
    bounds += [(0, None)] * (len(entries) - len(bounds))
    return form_of(EXACT, rows, entries, costs + list(master.costs), bounds)
