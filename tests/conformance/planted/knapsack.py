"""Bugs in the search for a pattern with limited copies."""

from attrs import evolve

from mpcsp_ref import BestPattern, Cutting, price
from tests.conformance.sound import Sound


class IgnoresCopies(Sound):
    flag = "copy-limit"

    def knapsack(self, instance, values, copies):
        return price(instance, values)


class ZeroCopiesAsNoLimit(Sound):
    flag = "zero-copies"

    def knapsack(self, instance, values, copies):
        return price(instance, values, copies=[most or 99 for most in copies])


class DropsTheExcess(Sound):
    """It finds the best pattern without limits, and takes out the pieces that are too many."""

    flag = "excess-dropped"

    def knapsack(self, instance, values, copies):
        for best in price(instance, values):
            kept = [
                (value, piece)
                for item, value, most in zip(instance.items, values, copies, strict=True)
                for piece in [piece for piece in best.pieces if piece.item == item.name][:most]
            ]
            yield evolve(best, value=sum(value for value, _ in kept), pieces=[piece for _, piece in kept])


class DropsDominatedItems(Sound):
    """An item goes if another is no larger and worth more. That is safe only while copies of the other last."""

    flag = "item-dominance"

    def knapsack(self, instance, values, copies):
        offers = [offer for offer in zip(instance.items, values, copies, strict=True) if offer[2]]

        def is_dominated(item, value):
            return any(o.length <= item.length and o.width <= item.width and v > value for o, v, _ in offers)

        kept = [0 if is_dominated(item, value) else value for item, value in zip(instance.items, values, strict=True)]
        return price(instance, kept, copies=copies)


class KeepsOneBlockOfEachSize(Sound):
    """Of two blocks of one size it keeps the more valuable, which may use up the copies that the rest needs."""

    flag = "block-dominance"

    def knapsack(self, instance, values, copies):
        is_plain = instance.cutting == Cutting() and not any(item.rotate for item in instance.items)
        sides = [side for part in (*instance.items, *instance.sheets) for side in (part.length, part.width)]
        if not is_plain or any(side % 1 for side in sides):
            return super().knapsack(instance, values, copies)
        return [BestPattern(sheet.name, _table_value(instance, sheet, values, copies)) for sheet in instance.sheets]


def _table_value(instance, sheet, values, copies):
    nothing, table = (0, (0,) * len(copies)), {}
    for x in range(1, sheet.length + 1):
        for y in range(1, sheet.width + 1):
            blocks = [nothing]
            for i, item in enumerate(instance.items):
                if item.length <= x and item.width <= y:
                    blocks.append((values[i], tuple(int(j == i) for j in range(len(copies)))))
            halves = [(table[cut, y], table[x - cut, y]) for cut in range(1, x // 2 + 1)]
            halves += [(table[x, cut], table[x, y - cut]) for cut in range(1, y // 2 + 1)]
            for one, other in halves:
                blocks += [one, other, (one[0] + other[0], tuple(map(sum, zip(one[1], other[1], strict=True))))]
            table[x, y] = max(block for block in blocks if all(map(int.__le__, block[1], copies)))
    return table[sheet.length, sheet.width][0]
