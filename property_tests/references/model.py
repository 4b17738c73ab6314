"""The model written out over every pattern: as one LP, and in whole sheets as a shortest path."""

from heapq import heappop, heappush
from operator import add, sub

from mpcsp_ref import Item
from mpcsp_ref.simplex import LinearProgram, Optimal, Row, Variable, solve_lp
from mpcsp_ref.testing.lp_answers import judge_lp, lp_answer
from property_tests.references.grid import all_patterns


def in_period(value, t):
    return value[t] if isinstance(value, tuple) else value


def cut_cost(instance, sheet, counts, t):
    covered = sum(n * item.length * item.width for n, item in zip(counts, instance.items, strict=True))
    return instance.costs.waste * (sheet.length * sheet.width - covered) + in_period(sheet.cut_cost, t)


def holding_cost(instance, of, t):
    rate = instance.costs.item_holding if isinstance(of, Item) else instance.costs.sheet_holding
    return rate * of.length * of.width if of.holding_cost is None else in_period(of.holding_cost, t)


def cap(instance, of, t, policy):
    last = t == instance.periods - 1
    if isinstance(of, Item) and (not instance.surplus if last else policy != "multi-period"):
        return 0
    return in_period(of.max_stock, t)


def limited_sheets(instance):
    return [sheet for sheet in instance.sheets if sheet.supply is not None]


def lp_optimum(instance, policy, periods=None):
    """The optimum of the first so many periods, or None. The simplex finds it, and its proof is checked."""
    periods = range(instance.periods if periods is None else periods)
    amounts = {item: item.demand for item in instance.items} | {it: it.supply for it in limited_sheets(instance)}
    row = {key: index for index, key in enumerate((of, t) for of in amounts for t in periods)}
    variables = []
    for of, t in row:
        sign = -1 if isinstance(of, Item) else 1
        entries = {row[of, t]: sign} | ({row[of, t + 1]: -sign} if t + 1 in periods else {})
        variables.append(Variable(holding_cost(instance, of, t), entries, upper=cap(instance, of, t, policy)))
    for sheet in instance.sheets:
        patterns = all_patterns(instance, sheet)
        for t in periods:
            item_rows, sheet_row = [row[item, t] for item in instance.items], row.get((sheet, t))
            for counts in patterns:
                entries = dict(zip(item_rows, counts, strict=True)) | ({} if sheet_row is None else {sheet_row: 1})
                variables.append(Variable(cut_cost(instance, sheet, counts, t), entries))
    program = LinearProgram(variables, [Row(amounts[of][t], amounts[of][t]) for of, t in row])
    outcome = solve_lp(program)
    assert judge_lp(program, lp_answer(outcome), lp_answer(outcome), tolerance=0)
    return outcome.objective if isinstance(outcome, Optimal) else None


def integer_optimum(instance, policy, patterns=None):
    """The least cost in whole sheets, or None, by Dijkstra's method. `patterns` has counts for each sheet type.

    A state is a period and what is on hand in it. A move cuts one sheet, or ends the period. An unlimited sheet is cut
    only for some piece that is still to be delivered: costs are not negative, so any other may as well stay uncut.
    """
    items, limited = instance.items, limited_sheets(instance)
    patterns = patterns or [all_patterns(instance, sheet) for sheet in instance.sheets]
    cuts = [
        [
            (cut_cost(instance, sheet, counts, t), counts, tuple(int(it is sheet) for it in limited))
            for sheet, found in zip(instance.sheets, patterns, strict=True)
            for counts in found
        ]
        for t in range(instance.periods)
    ]

    def arriving(t):
        return [sheet.supply[t] if t < instance.periods else 0 for sheet in limited]

    def moves(t, pieces, sheets):
        wanted = [sum(item.demand[t:]) - n for item, n in zip(items, pieces, strict=True)]
        kept = tuple(n - item.demand[t] for item, n in zip(items, pieces, strict=True))
        caps = [cap(instance, item, t, policy) for item in items]
        if any(most is not None and n > most for n, most in zip(kept, caps, strict=True)):
            return  # Cutting more cannot bring a stock back under its cap.
        for cost, counts, taken in cuts[t]:
            useful = any(taken) or any(n and more > 0 for n, more in zip(counts, wanted, strict=True))
            allowed = instance.surplus or all(n <= more for n, more in zip(counts, wanted, strict=True))
            if useful and allowed and min(left := tuple(map(sub, sheets, taken)), default=0) >= 0:
                yield cost, (t, tuple(map(add, pieces, counts)), left)
        stocks = [
            (of, n, cap(instance, of, t, policy)) for of, n in zip((*items, *limited), kept + sheets, strict=True)
        ]
        if all(n >= 0 and (most is None or n <= most) for _, n, most in stocks):
            cost = sum(holding_cost(instance, of, t) * n for of, n, _ in stocks)
            yield cost, (t + 1, kept, tuple(map(add, sheets, arriving(t + 1))))

    start = 0, (0,) * len(items), tuple(arriving(0))
    queue, least = [(0, start)], {start: 0}
    while queue:
        paid, state = heappop(queue)
        if state[0] == instance.periods:
            return paid
        for cost, after in moves(*state) if paid == least[state] else ():
            if after not in least or paid + cost < least[after]:
                least[after] = paid + cost
                heappush(queue, (paid + cost, after))
    return None
