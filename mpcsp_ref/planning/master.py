"""The restricted master problem: the model as an LP, over only the patterns met so far.

Each period has a row for each item and then one for each sheet type. The variables are a stock for each row, then the
pieces left out, then the cuts. An unlimited sheet has no supply and, for a stock, a free overdraft, so its dual is 0.

Leaving out. A pattern need not be full. In place of a column for each way to leave pieces out of each pattern, there is
one variable for each item and period that takes a piece away and pays for it as waste. The optimum is the same, since
`plans.py` turns those amounts back into thinner patterns at no greater cost. But only full patterns are ever needed,
and no item is ever worth less than nothing, which keeps the duals calm.
"""

from collections.abc import Iterable, Sequence
from typing import Any

from attrs import evolve, field, frozen

from mpcsp_ref.model.instance import Instance, Item, Policy, Sheet
from mpcsp_ref.model.numbers import Exact
from mpcsp_ref.pricing.trees import Tree, counts
from mpcsp_ref.simplex import Basis, LinearProgram, Row, Variable


@frozen
class Column:
    """A pattern. The LP sees only its counts, which may be fewer than the tree holds: the rest is then waste."""

    sheet: int
    counts: tuple[int, ...]
    tree: Tree = field(eq=False, repr=False)


def column_of(sheet: int, tree: Tree, items: int) -> Column:
    """The pattern with every piece of the tree."""
    return Column(sheet, counts(tree, items), tree)


@frozen
class Cut:
    """A pattern in a period: one variable x of the model."""

    column: Column
    period: int


@frozen
class Master:
    instance: Instance
    policy: Policy
    periods: range
    """All of the instance's, or under period-by-period just one."""
    program: LinearProgram
    cuts: tuple[Cut, ...] = ()
    """What the program's last variables stand for."""
    basis: Basis = field(factory=Basis)
    """Where the next solve starts."""

    @property
    def first_cut(self) -> int:
        """The index of the first variable that is a cut."""
        return len(self.program.variables) - len(self.cuts)

    @property
    def sheet_stocks(self) -> list[int]:
        """The indices of those variables, the latest first."""
        return [self.sheet_row(k, t) for t in reversed(self.periods) for k in range(len(self.instance.sheets))]

    def item_row(self, item: int, period: int) -> int:
        """Also the index of that item's stock among the variables."""
        return (period - self.periods.start) * (len(self.instance.items) + len(self.instance.sheets)) + item

    def sheet_row(self, sheet: int, period: int) -> int:
        return self.item_row(len(self.instance.items) + sheet, period)

    def left_out(self, item: int, period: int) -> int:
        """The index of the variable that counts those pieces."""
        return len(self.program.rows) + (period - self.periods.start) * len(self.instance.items) + item


def empty_master(instance: Instance, policy: Policy, periods: range, handed_on: Sequence[Exact] = ()) -> Master:
    """The master with no pattern yet. `handed_on` is the stock of each sheet type before the first of these periods."""
    stocked: tuple[Item | Sheet, ...] = (*instance.items, *instance.sheets)
    opening = [0] * len(instance.items) + list(handed_on or [0] * len(instance.sheets))
    rows: list[Row] = []
    stocks, left_out = [], []
    for t in periods:
        for of, before in zip(stocked, opening, strict=True):
            row, sign = len(rows), -1 if isinstance(of, Item) else +1
            entries = {row: sign, row + len(stocked): -sign} if t + 1 in periods else {row: sign}
            if (amounts := of.demand if isinstance(of, Item) else of.supply) is None:
                rows.append(Row(0, 0))
                stocks.append(Variable(0, entries, lower=None))
                continue
            amount = amounts[t] + (before if t == periods.start else 0)
            rows.append(Row(amount, amount))
            stocks.append(Variable(instance.holding_cost(of, t), entries, upper=instance.stock_cap(of, t, policy)))
            if isinstance(of, Item):
                left_out.append(Variable(instance.costs.waste * of.area, {row: -1}))
    return Master(instance, policy, periods, LinearProgram(stocks + left_out, rows))


def cost_of(instance: Instance, cut: Cut) -> Exact:
    """The model's c."""
    covered = sum(item.area * n for item, n in zip(instance.items, cut.column.counts, strict=True) if n)
    return instance.sheet_cost(instance.sheets[cut.column.sheet], cut.period) - instance.costs.waste * covered


def variable_of(master: Master, cut: Cut) -> Variable:
    first = master.item_row(0, cut.period)
    entries = {first + item: n for item, n in enumerate(cut.column.counts) if n}
    return Variable(cost_of(master.instance, cut), entries | {master.sheet_row(cut.column.sheet, cut.period): 1})


def with_cuts(master: Master, cuts: Iterable[Cut]) -> Master:
    """The master with these variables too, unless it has them."""
    known = set(master.cuts)
    new = tuple(cut for cut in dict.fromkeys(cuts) if cut not in known)
    variables = master.program.variables + tuple(variable_of(master, cut) for cut in new)
    return evolve(with_program(master, variables=variables), cuts=master.cuts + new)


def with_program(master: Master, **changes: Any) -> Master:
    return evolve(master, program=evolve(master.program, **changes))
