"""Column generation (Gilmore and Gomory): solve the LP over all patterns while writing down only a few.

Solve the master, and price its duals. If some pattern pays, add it and solve again. If none does, the duals hold for
every pattern, and the master's optimum is the model's. If they were a ray, the model is infeasible.

Each pivot costs in proportion to the columns, so those that are furthest from paying are dropped. Pricing brings back
any that is wanted again.

Why it ends. Each round adds a column that the master lacks, of finitely many. Columns are dropped only when the cost
has fallen to a new low, and there are finitely many bases for it to come from.
"""

from collections.abc import Callable
from heapq import nsmallest

from attrs import frozen

from mpcsp_ref.model.numbers import Exact
from mpcsp_ref.model.steps import Notice, Steps
from mpcsp_ref.relaxation.master import Master, with_columns, with_only
from mpcsp_ref.relaxation.prices import Pricer, Quote, prices_of
from mpcsp_ref.relaxation.solved import Solved, solve_master

IDLE_PER_ROW = 2
IDLE_ANYWAY = 60
"""The columns outside the basis that are kept. More make fewer rounds and slower pivots. No answer depends on them."""


@frozen
class Round(Notice):
    """The master was solved, and its duals were priced."""

    solved: Solved
    quote: Quote


def generate(
    master: Master, pricer: Pricer, exactly: bool = False, enough: Callable[[Round], bool] = lambda _: False
) -> Steps[Round]:
    """The last round: the first in which no new pattern pays, or which is `enough`."""
    lowest: Exact | None = None
    while True:
        solved = yield from solve_master(master, exactly)
        quote = yield from pricer(prices_of(solved.master, solved.multipliers))
        last = Round(solved, quote)
        yield last
        master, known = solved.master, set(solved.master.columns)
        new = [offer.column for offer in quote.offers if offer.column not in known]
        if not new or enough(last):
            return last
        if solved.cost is not None and (lowest is None or solved.cost < lowest):
            master, lowest = without_idle(solved), solved.cost
        master = with_columns(master, new)


def without_idle(solved: Solved) -> Master:
    """The master with its basic columns, and those others that are nearest to paying."""
    master, weight, duals = solved.master, solved.multipliers.weight, solved.multipliers.by_row
    basic = set(master.basic_positions)
    room = IDLE_ANYWAY + IDLE_PER_ROW * master.height
    if len(master.columns) <= len(basic) + room:
        return master

    def reduced_cost(position: int) -> int:
        return weight * master.costs[position] - sum([duals[row] * n for row, n in master.entries[position]])

    idle = nsmallest(room, (position for position in range(len(master.columns)) if position not in basic), reduced_cost)
    return with_only(master, sorted([*basic, *idle]))
