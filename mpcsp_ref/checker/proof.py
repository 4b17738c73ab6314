"""Does this proof show that no plan in whole sheets costs less than a bound, or that there is none?

Why a proof that passes is true:

1. Every plan can be made lean at no greater cost, so it is enough to bound the lean ones. In those, each stock and each
   running total of sheets cut (a level) has two bounds, and costs go in whole steps (`lean.py`).
2. Each split is on a count. It is at most n, or at least n + 1. So every lean plan reaches some leaf, and obeys the
   splits above it. A split on a level tightens that level's bounds. Any other is a rule on the sheets cut: a quota.
   A sheet that can be read as strips in several ways is counted in any one of them, and step 4 covers them all.
3. At a leaf, multiply each balance and each quota by its dual, and take it from the cost. For every plan there,

       cost  >=  sum of dual * demand  +  sum of dual * quota  +  sum over levels and patterns of reduced cost * amount

   A quota's dual has the sign of its side, which is what makes this an inequality of the right direction.
4. No pattern has a negative reduced cost. That is shown for all patterns, by a search of our own (`arguments.py`). So
   the patterns add nothing negative, and each level adds at least its reduced cost times one of its bounds.
5. That sum, rounded up to a cost that can occur, is the leaf's bound. With a denominator of 0 the cost drops out, and a
   sum above zero shows that no plan reaches the leaf.

All that the proof supplies is the splits and the duals, and the steps above hold for any choice of those. The bounds,
the cost step, the limits on copies and the patterns are all worked out here, from the instance. Nothing is rounded.
"""

from collections.abc import Iterator, Sequence
from typing import TypeAlias

from attrs import evolve, frozen

from mpcsp_ref.checker.arguments import PRICED_BY, Bonuses, Prices, paying_sheet
from mpcsp_ref.checker.lean import Levels, cost_steps, lean_levels, most_pieces
from mpcsp_ref.checker.sizes import Sizes, sizes_of
from mpcsp_ref.checker.violation import Violation, located, malformed, violation
from mpcsp_ref.model.instance import Instance, Policy
from mpcsp_ref.model.limits import Limits
from mpcsp_ref.model.numbers import Exact, decimal, quotient, simplest
from mpcsp_ref.model.proof import Leaf, Proof, SheetsCut, SheetsHolding, Split, Stock, Strips
from mpcsp_ref.model.steps import Step, Steps

Path: TypeAlias = Sequence[tuple[Split, bool]]
"""The splits above a leaf, each with whether the leaf is on the side that has more."""


@frozen
class Claim:
    """What is to be shown, and all that follows from the instance alone."""

    instance: Instance
    bound: Exact | None
    """None: there is no plan."""
    sizes: Sizes
    levels: Levels
    cost_steps: tuple[Exact, Exact]


def proof_violations(
    instance: Instance, policy: Policy, bound: Exact | None, proof: Proof, limits: Limits
) -> Steps[list[Violation]]:
    """What is wrong with the first split or leaf that fails. A search beyond the limits raises `LimitExceeded`."""
    for position, node in enumerate(proof.nodes):
        reason = _why_meaningless(instance, node) if isinstance(node, Split) else None
        if reason:
            return [violation("split", f"the split at node {position} {reason}", node=position)]
    sizes = sizes_of(instance, limits.max_states)
    levels = lean_levels(instance, policy, sizes)
    claim = Claim(instance, bound, sizes, levels, cost_steps(instance, levels))
    for number, (position, leaf, path) in enumerate(_leaves(proof), 1):
        found = yield from _leaf_violation(claim, leaf, path)
        if found:
            return [located(found, f"leaf {number} (node {position})", leaf=number, node=position)]
    return []


def _why_meaningless(instance: Instance, split: Split) -> str | None:
    quantity = split.quantity
    items, sheets = {item.name for item in instance.items}, {sheet.name for sheet in instance.sheets}
    if not 1 <= quantity.period <= instance.periods:
        return f"is on period {decimal(quantity.period)}, which the instance does not have"
    if isinstance(quantity, Strips) and instance.cutting.stages != 2:
        return "is on strips, which are counted only where there are two stages"
    if not isinstance(quantity, Stock) and quantity.sheet not in sheets:
        return f"names the unknown sheet {quantity.sheet!r}"
    named = set(quantity.pieces) if isinstance(quantity, SheetsHolding) else {getattr(quantity, "item", None)}
    unknown = sorted(named - items - {None}, key=str)
    return f"names the unknown item {unknown[0]!r}" if unknown else None


def _leaves(proof: Proof) -> Iterator[tuple[int, Leaf, Path]]:
    """Each with its position. A `Proof` is a whole tree, so both sides of every split are met."""
    waiting: list[Path] = [()]
    for position, node in enumerate(proof.nodes):
        path = waiting.pop()
        if isinstance(node, Split):
            waiting += [(*path, (node, True)), (*path, (node, False))]
        else:
            yield position, node, path


def _leaf_violation(claim: Claim, leaf: Leaf, path: Path) -> Steps[Violation | None]:
    """Steps 2 to 5, for one leaf."""
    for found in _shape_violations(claim.instance, leaf, path):
        return found
    levels, quotas = dict(claim.levels), []
    total: Exact = 0
    for (split, more), dual in zip(path, leaf.splits or [0] * len(path), strict=True):
        quantity = split.quantity
        limit = split.at_most + 1 if more else split.at_most
        if isinstance(quantity, Stock | SheetsCut):
            old = levels[quantity]
            new = evolve(old, least=max(old.least, limit)) if more else evolve(old, most=min(old.most, limit))
            levels[quantity] = new
        elif dual:
            signed = dual if more else -dual
            quotas.append((quantity, signed))
            total += signed * limit
    total += _from_levels(leaf, levels)
    yield Step(40 * (len(levels) + len(path)))
    return _too_weak(claim, leaf, total) or (yield from _paying_pattern(claim, leaf, levels, quotas))


def _shape_violations(instance: Instance, leaf: Leaf, path: Path) -> Iterator[Violation]:
    yield from malformed("items", leaf.items, {item.name: True for item in instance.items}, instance.periods)
    yield from malformed("sheets", leaf.sheets, {sheet.name: True for sheet in instance.sheets}, instance.periods)
    if leaf.splits and len(leaf.splits) != len(path):
        yield violation("shape", f"it has {len(leaf.splits)} duals for the {len(path)} splits above it")
    for depth, ((split, _), dual) in enumerate(zip(path, leaf.splits, strict=False)):
        if dual and PRICED_BY.get(type(split.quantity)) != leaf.argument:
            yield violation("argument", f"splits[{depth}] must be 0: the argument {leaf.argument!r} cannot use it")


def _from_levels(leaf: Leaf, levels: Levels) -> Exact:
    """The demands' part of the bound, and the least that the levels add."""
    total: Exact = 0
    for quantity, level in levels.items():
        duals = leaf.items[quantity.item] if isinstance(quantity, Stock) else leaf.sheets[quantity.sheet]
        now = duals[quantity.period - 1]  # A quantity counts periods from 1.
        later = duals[quantity.period] if quantity.period < len(duals) else 0
        rate = leaf.denominator * level.rate
        reduced_cost = rate + now - later
        cheapest = level.least if reduced_cost > 0 else level.most
        total += now * level.due - rate * level.no_stock + reduced_cost * cheapest
    return total


def _too_weak(claim: Claim, leaf: Leaf, total: Exact) -> Violation | None:
    """Step 5. `total` is the sum of step 3, times the denominator."""
    if not leaf.denominator:
        return None if total > 0 else violation("ray", f"its ray gives {decimal(total)}, and must give more than 0")
    base, step = claim.cost_steps
    steps = -((base - quotient(total, leaf.denominator)) // step)  # Rounded up.
    shown = base + steps * step
    if claim.bound is not None and shown >= claim.bound:
        return None
    wanted = "that there is no plan" if claim.bound is None else decimal(claim.bound)
    return violation("weak-bound", f"its duals give a bound of {decimal(shown)}, not {wanted}", shown=shown)


def _paying_pattern(claim: Claim, leaf: Leaf, levels: Levels, quotas: Bonuses) -> Steps[Violation | None]:
    """A piece that is worth less than nothing is taken as worth nothing, which can only help a pattern to pay."""
    instance, weight = claim.instance, leaf.denominator
    for t in range(instance.periods):
        worth = [weight * instance.costs.waste * item.area + leaf.items[item.name][t] for item in instance.items]
        hurdles = [weight * instance.sheet_cost(sheet, t) - leaf.sheets[sheet.name][t] for sheet in instance.sheets]
        bonuses = [(quantity, dual) for quantity, dual in quotas if quantity.period == t + 1]
        prices = Prices([simplest(max(value, 0)) for value in worth], list(map(simplest, hurdles)), bonuses)
        k = yield from paying_sheet(instance, claim.sizes, leaf, prices, most_pieces(instance, levels, t))
        if k is not None:
            name = instance.sheets[k].name
            message = (
                f"the argument {leaf.argument!r} does not show that no pattern for {name!r} pays in period {t + 1}"
            )
            return violation("missed-pattern", message, sheet=name, period=t + 1)
    return None
