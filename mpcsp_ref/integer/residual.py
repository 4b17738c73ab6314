"""The LP of what remains, once some whole sheets are cut.

It is again a master, with less demand and supply. In it each pattern is limited to the pieces that are still needed, so
that the LP cannot meet the need for one piece with a fifth of a sheet that holds five. New patterns come from the
greedy filler, which respects those needs; and when it has none, from a search, with the extra pieces left out.

A reserve is some sheets of each type that the LP may not cut. Without one, it spends every sheet on cutting early, and
has none left for the last few pieces that are due. It is given up a sheet at a time, where a Farkas ray blames it.

Why it ends. Each round adds a column or lowers a reserve. The result is a guide for the dive, and no bound.
"""

from collections.abc import Sequence
from functools import partial

from attrs import evolve, frozen

from mpcsp_ref.integer.job import Job, limited_to, most_needed
from mpcsp_ref.integer.pricers import greedy_offers
from mpcsp_ref.model.numbers import Exact
from mpcsp_ref.model.steps import Steps
from mpcsp_ref.relaxation.bounds import lean
from mpcsp_ref.relaxation.generation import without_idle
from mpcsp_ref.relaxation.ledger import Ledger
from mpcsp_ref.relaxation.master import Column, Master, rewritten, with_columns
from mpcsp_ref.relaxation.plans import Batch
from mpcsp_ref.relaxation.prices import Pricer, Prices, prices_of
from mpcsp_ref.relaxation.solved import Solved, solve_master

HASTY_ROUNDS = 2
"""Of pricing, once the master is feasible. More are slower and guide better. No proved answer depends on it."""


@frozen
class Residual:
    ledger: Ledger
    """What is left to do."""
    master: Master
    """Its columns and basis are a start."""
    reserves: dict[int, int]
    """By row."""
    fixed: tuple[Batch, ...] = ()
    """The sheets cut so far."""
    spent: Exact = 0
    """What their patterns cost."""


def reserves_of(ledger: Ledger, sheets: int) -> dict[int, int]:
    """So many in each period, of each type whose supply is limited."""
    supplied = [k for k in ledger.sheets if ledger.sheet_balances(k)[0].most is not None]
    return {ledger.sheet_row(k, t): sheets for k in supplied for t in ledger.periods}


def solve_residual(
    job: Job, residual: Residual, search: Pricer | None, enough: Exact, hasty: bool
) -> Steps[tuple[Residual, Solved]]:
    """Until the cost is down to `enough`, or pricing stalls. If `hasty`, only a few rounds once it is feasible."""
    needs, reserves, rounds = most_needed(lean(residual.ledger, job.geometry)), residual.reserves, 0
    master = rewritten(residual.master, _reserving(residual.ledger, reserves), (), partial(limited_to, needs))
    while True:
        solved = yield from solve_master(master, exactly=False)
        end = evolve(residual, master=solved.master, reserves=reserves), solved
        if solved.cost is not None:
            is_enough = job.guessed_up(residual.spent + solved.cost) <= enough
            if is_enough or (hasty and rounds >= HASTY_ROUNDS):
                return end
        eased = reserves if solved.cost is not None else _eased(solved, reserves)

        new: list[Column] = []
        if eased == reserves or not residual.fixed:  # At the top, it may only be patterns that are lacking.
            may_search = not hasty or solved.cost is None
            new = yield from _new_columns(job, solved, needs, search if may_search else None)
            rounds += 1
        if new:
            master = with_columns(without_idle(solved) if rounds == 1 and solved.cost else solved.master, new)
        elif eased != reserves:
            master, reserves = evolve(solved.master, ledger=_reserving(residual.ledger, eased)), eased
        else:
            return end


def _new_columns(
    job: Job, solved: Solved, needs: Sequence[Sequence[int]], search: Pricer | None
) -> Steps[list[Column]]:
    periods = [_only_needed(prices, needs) for prices in prices_of(solved.master, solved.multipliers)]
    offers = yield from greedy_offers(job.geometry, needs, periods)
    if not offers and search:
        offers = (yield from search(periods)).offers
    known = set(solved.master.columns)
    limited = [limited_to(needs, offer.column) for offer in offers]
    return [column for column in limited if column not in known]


def _only_needed(prices: Prices, needs: Sequence[Sequence[int]]) -> Prices:
    worth = [value if need else 0 for value, need in zip(prices.worth, needs[prices.period], strict=True)]
    return evolve(prices, worth=tuple(worth))


def _reserving(ledger: Ledger, reserves: dict[int, int]) -> Ledger:
    balances = list(ledger.balances)
    for row, sheets in reserves.items():
        least, most = balances[row].least, balances[row].most
        if sheets and most is not None:
            balances[row] = evolve(balances[row], most=most - sheets if least is None else max(most - sheets, least))
    return evolve(ledger, balances=tuple(balances))


def _eased(solved: Solved, reserves: dict[int, int]) -> dict[int, int]:
    """With one sheet less in each reserve that the ray blames: it would gain from a higher level there."""
    ray, ledger = solved.multipliers.by_row, solved.master.ledger

    def blamed(row: int) -> bool:
        after = ledger.row_after(row)
        return ray[row] - (0 if after is None else ray[after]) < -solved.multipliers.noise

    return {row: sheets - (sheets > 0 and blamed(row)) for row, sheets in reserves.items()}
