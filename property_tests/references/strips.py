"""Two-stage patterns by brute force: every strip is written down, and then every way to stack them."""

from functools import cache

from property_tests.references.grid import first_axes


def best_with_strip_bonuses(instance, sheet, worth, bonuses):
    """The most that a pattern earns, where each (Strips, dual) pays its dual for each strip or piece that it counts."""
    return max(_best(instance, sheet, worth, bonuses, axis) for axis in first_axes(instance.cutting))


def _best(instance, sheet, worth, bonuses, axis):
    kerf, trim, names = instance.cutting.kerf, instance.cutting.trim, [item.name for item in instance.items]
    usable = sheet.length - 2 * trim, sheet.width - 2 * trim
    shapes = [
        (i, size[axis], size[1 - axis])
        for i, item in enumerate(instance.items)
        for size in [(item.length, item.width), (item.width, item.length)][: 1 + item.rotate]
    ]

    def strips(room, first):
        for position, shape in enumerate(shapes[first:], first):
            if shape[2] <= room:
                yield [shape]
                yield from ([shape, *rest] for rest in strips(room - shape[2] - kerf, position))

    earnings = {}
    for strip in strips(usable[1 - axis], 0):
        held, breadths = [i for i, _, _ in strip], {breadth for _, breadth, _ in strip}
        if len(breadths) == 1 or not instance.cutting.exact:
            earned = sum(worth[i] for i in held)
            for quota, dual in bonuses:
                if quota.first_cut == "xy"[axis] and max(breadths) >= quota.breadth:
                    earned += dual * (1 if quota.item is None else held.count(names.index(quota.item)))
            earnings.setdefault(max(breadths), set()).add(earned)

    @cache
    def stacked(room):
        fitting = [breadth for breadth in earnings if breadth <= room]
        return max([0, *(max(earnings[breadth]) + stacked(room - breadth - kerf) for breadth in fitting)])

    return stacked(usable[axis])
