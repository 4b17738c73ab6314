"""From the master's values to a plan, and from a plan to a solution.

The master may leave pieces out after cutting them. A plan takes them out of the patterns instead, from the latest cuts
that hold them. Invariant: no stock rises, so no cap is broken and no cost grows; and none falls below zero, since a
piece is taken from an earlier period only once the later ones cut no such piece at all.
"""

from collections.abc import Iterable, Sequence
from itertools import accumulate
from typing import TypeAlias

from attrs import frozen

from mpcsp_ref.model.instance import Instance, Item, Policy, Sheet
from mpcsp_ref.model.numbers import Exact
from mpcsp_ref.model.solution import Pattern, Solution
from mpcsp_ref.planning.master import Column, Cut, Master, cost_of
from mpcsp_ref.pricing.graph import Graph
from mpcsp_ref.pricing.trees import pieces

Batch: TypeAlias = tuple[Cut, Exact]
"""So many sheets, cut that way."""


@frozen
class Plan:
    batches: tuple[Batch, ...]
    left_out: tuple[tuple[int, int, Exact], ...]
    """(item, period, pieces) that are cut but not wanted."""
    cost: Exact

    def __add__(self, other: "Plan") -> "Plan":
        return Plan(self.batches + other.batches, self.left_out + other.left_out, self.cost + other.cost)


def plan_of(master: Master, values: Sequence[Exact], fixed: Iterable[Batch] = ()) -> Plan:
    """The plan that these values of the master's variables describe, on top of any batches in its offset."""
    batches = [(cut, uses) for cut, uses in zip(master.cuts, values[master.first_cut :], strict=True) if uses]
    items, program = range(len(master.instance.items)), master.program
    left_out = [(i, t, amount) for t in master.periods for i in items if (amount := values[master.left_out(i, t)])]
    cost = sum(variable.cost * value for variable, value in zip(program.variables, values, strict=True) if value)
    return Plan((*fixed, *batches), tuple(left_out), program.offset + cost)


def thinned(plan: Plan) -> list[Batch]:
    """The same plan with nothing left to leave out."""
    batches = sorted(plan.batches, key=lambda batch: -batch[0].period)
    for item, period, owed in plan.left_out:
        before, batches = batches, []
        for cut, uses in before:
            taken = min(owed, uses * cut.column.counts[item]) if cut.period <= period else 0
            owed -= taken
            each, more = divmod(taken, uses)  # Every sheet gives up `each` pieces, and `more` sheets a further one.
            batches += [(_fewer(cut, item, n), part) for n, part in ((each, uses - more), (each + 1, more)) if part]
    return batches


def _fewer(cut: Cut, item: int, by: int) -> Cut:
    if not by:
        return cut
    counts = tuple(n - by if i == item else n for i, n in enumerate(cut.column.counts))
    return Cut(Column(cut.column.sheet, counts, cut.column.tree), cut.period)


def _needless(instance: Instance, cut: Cut) -> bool:
    """Rounding up can leave a sheet with no piece on it. It stays uncut if that is allowed, and cheaper."""
    if any(cut.column.counts):
        return False
    sheet = instance.sheets[cut.column.sheet]
    keeping = sum(instance.holding_cost(sheet, t) for t in range(cut.period, instance.periods))
    return sheet.supply is None or (sheet.max_stock is None and keeping < cost_of(instance, cut))


def patterns_of(instance: Instance, graph: Graph, batches: Iterable[Batch]) -> list[Pattern]:
    """One for each column, in the order of first use, and of those the most used first."""
    uses: dict[Column, list[Exact]] = {}
    for cut, sheets in sorted(batches, key=lambda batch: (batch[0].period, batch[0].column.sheet, -batch[1])):
        uses.setdefault(cut.column, [0] * instance.periods)[cut.period] += sheets
    return [
        Pattern(instance.sheets[column.sheet].name, by_period, pieces(instance, graph, column.tree, column.counts))
        for column, by_period in uses.items()
    ]


def solution_of(instance: Instance, policy: Policy, graph: Graph, plan: Plan) -> Solution:
    """The plan with its stocks and cost, and no claim about how good it is."""
    batches = [(cut, uses) for cut, uses in thinned(plan) if not _needless(instance, cut)]
    items: list[list[Exact]] = [[-due for due in item.demand] for item in instance.items]
    sheets: list[list[Exact]] = [list(sheet.supply or [0] * instance.periods) for sheet in instance.sheets]
    for cut, uses in batches:
        for change, n in zip(items, cut.column.counts, strict=True):
            change[cut.period] += n and n * uses
        if instance.sheets[cut.column.sheet].supply:
            sheets[cut.column.sheet][cut.period] -= uses

    stocked: tuple[Item | Sheet, ...] = (*instance.items, *instance.sheets)
    stocks = {of: list(accumulate(change)) for of, change in zip(stocked, items + sheets, strict=True)}
    holding = sum(instance.holding_cost(of, t) * level for of in stocked for t, level in enumerate(stocks[of]))
    return Solution(
        "feasible",
        policy,
        objective=holding + sum(cost_of(instance, cut) * uses for cut, uses in batches),
        patterns=patterns_of(instance, graph, batches),
        item_stock={item.name: stocks[item] for item in instance.items},
        sheet_stock={sheet.name: stocks[sheet] for sheet in instance.sheets},
    )
