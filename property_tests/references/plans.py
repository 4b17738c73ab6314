"""The books of a plan, kept from its pieces and uses alone."""

from property_tests.references.grid import can_be_cut
from property_tests.references.model import cap, cut_cost, holding_cost, limited_sheets


def sheet_of(instance, pattern):
    return next(sheet for sheet in instance.sheets if sheet.name == pattern.sheet)


def counts_of(instance, pieces):
    return tuple(sum(piece.item == item.name for piece in pieces) for item in instance.items)


def made(solution, item, t):
    return sum(it.uses[t] for it in solution.patterns for piece in it.pieces if piece.item == item.name)


def cut(solution, sheet, t):
    return sum(it.uses[t] for it in solution.patterns if it.sheet == sheet.name)


def stocks(instance, solution):
    """Each item and limited sheet type, with the stock that is stated for it."""
    items = [(item, solution.item_stock[item.name]) for item in instance.items]
    return items + [(sheet, solution.sheet_stock[sheet.name]) for sheet in limited_sheets(instance)]


def period_cost(instance, solution, t):
    cutting = sum(
        it.uses[t] * cut_cost(instance, sheet_of(instance, it), counts_of(instance, it.pieces), t)
        for it in solution.patterns
    )
    return cutting + sum(holding_cost(instance, of, t) * stock[t] for of, stock in stocks(instance, solution))


def assert_conserved(instance, solution):
    for t in range(instance.periods):
        for item in instance.items:
            stock = (0, *solution.item_stock[item.name])
            assert stock[t] + made(solution, item, t) == item.demand[t] + stock[t + 1]
        for sheet in limited_sheets(instance):
            stock = (0, *solution.sheet_stock[sheet.name])
            assert stock[t] + sheet.supply[t] == cut(solution, sheet, t) + stock[t + 1]
        for of, stock in stocks(instance, solution):
            most = cap(instance, of, t, solution.policy)
            assert stock[t] >= 0 and (most is None or stock[t] <= most)


def assert_valid(instance, solution):
    assert_conserved(instance, solution)
    assert solution.objective == sum(period_cost(instance, solution, t) for t in range(instance.periods))
    for pattern in solution.patterns:
        assert all(uses >= 0 and (uses % 1 == 0 or not solution.integer) for uses in pattern.uses)
        assert can_be_cut(instance, sheet_of(instance, pattern), pattern.pieces)
