"""Lean plans: the only ones that a proof has to bound.

Say which pieces of a plan meet the demand; the others are surplus. Take out each sheet of an unlimited type that holds
only surplus. Where waste is free, take out all surplus. What is left is a plan, since no stock falls below zero or
rises, and it costs no more, since no cost is negative. In such a lean plan:

- An unlimited type has no more sheets cut than pieces are ordered. A limited one has no more than were supplied.
- The surplus of an item is no more than all those sheets could hold, by area.
- A stock is no more than the next period's demand and stock together.

Its cost is that of its sheets as if all were waste, less a credit for each piece, plus its stocks. The pieces are those
ordered and the surplus. So it is a fixed sum, plus whole multiples of a few prices.
"""

from collections.abc import Mapping
from itertools import accumulate
from math import gcd
from typing import TypeAlias

from attrs import frozen

from mpcsp_ref.checker.sizes import Sizes
from mpcsp_ref.model.instance import Instance, Policy
from mpcsp_ref.model.numbers import Exact, as_integers, quotient
from mpcsp_ref.model.proof import SheetsCut, Stock


@frozen
class Level:
    """An item's stock, or the sheets of a type cut so far:  cut now + the level before - the level = due."""

    least: int
    most: int
    due: int = 0
    rate: Exact = 0
    no_stock: int = 0
    """Holding costs rate * (level - no_stock). Each sheet that is cut leaves the stock, so its rate is negative."""


Levels: TypeAlias = Mapping[Stock | SheetsCut, Level]


def lean_levels(instance: Instance, policy: Policy, sizes: Sizes) -> Levels:
    """Every stock of an item and running total of sheets, with the bounds that it has in a lean plan."""
    levels: dict[Stock | SheetsCut, Level] = {}
    ordered = sum(sum(item.demand) for item in instance.items)
    surplus = [0] * len(instance.items)
    for sheet, size in zip(instance.sheets, sizes.sheets, strict=True):
        for t, supplied in enumerate(accumulate(sheet.supply or [0] * instance.periods)):
            cap = instance.stock_cap(sheet, t, policy)
            least = 0 if cap is None else max(supplied - cap, 0)
            level = Level(least, supplied, 0, -instance.holding_cost(sheet, t), supplied)
            levels[SheetsCut(sheet.name, t + 1)] = level if sheet.supply else Level(0, ordered)
        for i, copies in sizes.most_copies(size).items():
            surplus[i] += copies * levels[SheetsCut(sheet.name, instance.periods)].most

    for item, most_surplus in zip(instance.items, surplus, strict=True):
        wanted = most_surplus if instance.costs.waste else 0
        for t in reversed(range(instance.periods)):
            cap = instance.stock_cap(item, t, policy)
            most = wanted if cap is None else min(wanted, cap)
            levels[Stock(item.name, t + 1)] = Level(0, most, item.demand[t], instance.holding_cost(item, t))
            wanted = most + item.demand[t]
    return levels


def cost_steps(instance: Instance, levels: Levels) -> tuple[Exact, Exact]:
    """Every lean plan costs the first, plus a whole number of times the second."""
    base = sum(level.rate * (level.least - level.no_stock) for level in levels.values())
    prices = [instance.sheet_cost(sheet, t) for sheet in instance.sheets for t in range(instance.periods)]
    prices += [level.rate for level in levels.values() if level.least < level.most]
    for item in instance.items:
        credit = instance.costs.waste * item.area
        base -= credit * sum(item.demand)
        if levels[Stock(item.name, instance.periods)].most:
            prices.append(credit)
    whole, scale = as_integers(prices)
    return base, quotient(gcd(*whole), scale) or 1


def most_pieces(instance: Instance, levels: Levels, t: int) -> list[int]:
    """For each item, the most that period t can cut: its demand, and the most that its stock can rise."""
    now = [levels[Stock(item.name, t + 1)] for item in instance.items]
    before = [levels[Stock(item.name, t)].least if t else 0 for item in instance.items]
    return [max(level.due + level.most - least, 0) for level, least in zip(now, before, strict=True)]
