"""A ledger over a few chosen periods, which stands for the whole horizon and costs no more.

Share out whatever happens in any other period between the chosen ones on either side, by nearness. With periods 0 and 4
chosen, 8 pieces due in period 1 become 6 due in period 0 and 2 in period 4. Do the same with the sheets that a plan
cuts, and it becomes a plan of the coarse ledger, in which each level is the mean of the true ones from that period up
to the next chosen. Where costs vary, the lowest is taken. So the coarse optimum is a bound, and where demand is steady
it is a close one.

What comes before the first chosen period goes to it. With only the last one chosen, all demand is pooled.
"""

from collections.abc import Iterator, Sequence
from itertools import accumulate, pairwise

from mpcsp_ref.model.numbers import Exact, quotient
from mpcsp_ref.relaxation.ledger import Balance, Ledger


def coarse(ledger: Ledger, chosen: Sequence[int]) -> Ledger:
    """`chosen` must rise, and end with the last period."""
    runs = [slice(start, stop) for start, stop in pairwise([*chosen, len(ledger.periods)])]
    by_owner = [ledger.item_balances(i) for i in ledger.items] + [ledger.sheet_balances(k) for k in ledger.sheets]
    by_period = zip(*(_means(balances, runs) for balances in by_owner), strict=True)

    sheet_costs = []
    for before, run in zip([-1, *chosen], runs, strict=False):
        sheet_costs.append(tuple(map(min, zip(*ledger.sheet_costs[before + 1 : run.stop], strict=True))))
    balances = tuple(balance for period in by_period for balance in period)
    return Ledger(balances, tuple(sheet_costs), ledger.credits, ledger.scale)


def _means(balances: Sequence[Balance], runs: Sequence[slice]) -> Iterator[Balance]:
    """For one item or sheet type, a balance for each run of periods."""
    due_by_then = list(accumulate([balance.due for balance in balances]))
    due_before: Exact = 0
    for run in runs:
        part, due = balances[run], _mean(due_by_then[run])
        least, most = _mean_bound([each.least for each in part]), _mean_bound([each.most for each in part])
        rate = len(part) * min([each.rate for each in part], key=abs)
        yield Balance(due - due_before, least, most, rate, _mean([each.no_stock for each in part]))
        due_before = due


def _mean(values: Sequence[Exact]) -> Exact:
    return quotient(sum(values), len(values))


def _mean_bound(bounds: Sequence[Exact | None]) -> Exact | None:
    given = [bound for bound in bounds if bound is not None]
    return _mean(given) if len(given) == len(bounds) else None
