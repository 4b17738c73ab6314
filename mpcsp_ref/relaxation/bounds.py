"""A cost that no plan can beat, from any duals at all (Lagrange).

Multiply each row by its dual, and subtract it from the cost. For every plan that obeys the rows,

    cost = sum of dual * due  +  sum over all variables of (reduced cost * variable).

Lower each sheet type's dual until no pattern pays, and the patterns add nothing negative. Each level adds at least its
reduced cost times one of its bounds. So if every level has both bounds, any duals give a bound, and the closer they are
to optimal, the better it is. With a ray, a bound above zero shows that there is no plan.

Lean plans. Take out of a plan each sheet of an unlimited type that holds no ordered piece, and where waste is free, all
surplus. It stays a plan, and costs no more. So only such lean plans need bounding, and their levels do have bounds.
"""

from collections.abc import Sequence
from math import ceil

from attrs import evolve

from mpcsp_ref.model.numbers import Exact, quotient
from mpcsp_ref.pricing.geometry import Geometry
from mpcsp_ref.relaxation.generation import Round
from mpcsp_ref.relaxation.ledger import Balance, Ledger
from mpcsp_ref.relaxation.master import Master
from mpcsp_ref.relaxation.prices import quota_duals
from mpcsp_ref.relaxation.solved import Multipliers


def bound_after(last: Round, geometry: Geometry) -> Exact:
    """The bound that a round of column generation gives for its ledger, or 0 if it gives none."""
    solved, least = last.solved, last.quote.least
    if least is None or solved.cost is None:
        return 0
    ledger = lean(_affordable(solved.master.ledger, solved.cost), geometry)
    bound = lagrangian(evolve(solved.master, ledger=ledger), lowered(ledger, solved.multipliers, least))
    return max(0, min(solved.cost, quotient(bound, solved.multipliers.weight * ledger.scale)))


def _affordable(ledger: Ledger, budget: Exact) -> Ledger:
    """With no more sheets of an unlimited type than a plan within the budget could cut.

    A sheet costs its price, less a credit for its pieces. With no surplus, those credits add up to a known sum.
    A bound on such plans is a bound on all, if it is within the budget itself.
    """
    if any(ledger.credits[item] and ledger.item_balances(item)[-1].most != 0 for item in ledger.items):
        return ledger
    credit = sum(ledger.credits[item] * balance.due for item in ledger.items for balance in ledger.item_balances(item))
    for k in ledger.sheets:
        price, row = min(costs[k] for costs in ledger.sheet_costs), ledger.sheet_row(k, ledger.periods[-1])
        if price and ledger.balances[row].most is None:
            most = ceil(quotient(budget * ledger.scale + credit, price))
            ledger = ledger.with_balance(row, evolve(ledger.balances[row], most=most))
    return ledger


def lean(ledger: Ledger, geometry: Geometry) -> Ledger:
    """The ledger of the lean plans, in which every level has both bounds."""
    balances = list(ledger.balances)
    ordered = sum(max(balance.due, 0) for item in ledger.items for balance in ledger.item_balances(item))
    most_pieces: list[Exact] = [0] * len(ledger.items)
    for k in ledger.sheets:
        for t, balance in enumerate(ledger.sheet_balances(k)):
            most = ordered if balance.most is None else balance.most
            balances[ledger.sheet_row(k, t)] = evolve(balance, least=max(balance.least or 0, 0), most=most)
        for item, copies in enumerate(geometry.most_copies(geometry.sheets[k], len(ledger.items))):
            most_pieces[item] += most * copies

    for item in ledger.items:
        wanted = most_pieces[item] if ledger.credits[item] else 0  # After the last period: as surplus.
        for t in reversed(ledger.periods):
            balance = balances[ledger.item_row(item, t)]
            stock = wanted if balance.most is None else min(wanted, balance.most)
            balances[ledger.item_row(item, t)] = Balance(balance.due, 0, stock, balance.rate)
            wanted = max(stock + balance.due, 0)
    return evolve(ledger, balances=tuple(balances))


def lowered(ledger: Ledger, multipliers: Multipliers, least: Sequence[Sequence[int]]) -> Multipliers:
    """The same, with each sheet type's duals so low that no pattern pays. `least` is as in a `Quote`."""
    duals = list(multipliers.by_row)
    for k in ledger.sheets:
        shortfall = min(0, *(by_sheet[k] for by_sheet in least))
        for t in ledger.periods:
            duals[ledger.sheet_row(k, t)] += shortfall
    return Multipliers(multipliers.weight, duals)


def lagrangian(master: Master, multipliers: Multipliers) -> Exact:
    """The bound, times the multipliers' weight and the ledger's scale. The ledger must be lean, and no pattern pay."""
    ledger, weight, duals = master.ledger, multipliers.weight, multipliers.by_row
    total: Exact = 0
    for row, balance in enumerate(ledger.balances):
        after = ledger.row_after(row)
        reduced_cost = weight * balance.rate + duals[row] - (0 if after is None else duals[after])
        level = balance.least if reduced_cost > 0 else balance.most
        assert level is not None
        total += duals[row] * balance.due + reduced_cost * level - weight * balance.rate * balance.no_stock
    for quota, dual in zip(master.quotas, quota_duals(master, multipliers), strict=True):
        total += dual * ((quota.least if dual > 0 else quota.most) or 0)
    return total
