"""Solvers that solve another model than the one asked."""

from fractions import Fraction

from attrs import evolve

from mpcsp_ref import Item, Sheet, price
from mpcsp_ref.model.instance import at
from mpcsp_ref.simplex import Row
from tests.conformance.sound import Sound


def with_rules(instance, **rules):
    return evolve(instance, cutting=evolve(instance.cutting, **rules))


def with_each(instance, field, change):
    return evolve(instance, **{field: [evolve(it, **change(it)) for it in getattr(instance, field)]})


class SheetsNotCarriedOver(Sound):
    flag = "sheet-carry-over"

    def stock(self, instance, policy, of, t):
        cost, entries, cap = super().stock(instance, policy, of, t)
        return cost, {(of, t): 1} if isinstance(of, Sheet) else entries, cap


class AtLeastDemand(Sound):
    flag = "overproduction"

    def balance(self, of, t):
        return Row(lower=of.demand[t]) if isinstance(of, Item) else super().balance(of, t)


class LastHoldingCostDropped(Sound):
    flag = "last-holding-cost"

    def stock(self, instance, policy, of, t):
        cost, entries, cap = super().stock(instance, policy, of, t)
        return cost * (t + 1 < instance.periods), entries, cap


def misreads(flag, name, read):
    return type(name, (Sound,), {"flag": flag, "read": staticmethod(read)})


def mistakes_policy(flag, name, asked, solved):
    def understood(self, request):
        return evolve(request, policy=solved) if request.policy == asked else request

    return type(name, (Sound,), {"flag": flag, "understood": understood})


def _each_stock(instance, change):
    return with_each(with_each(instance, "items", change), "sheets", change)


def _first_costs(instance):
    first = _each_stock(instance, lambda it: {"holding_cost": it.holding_cost and at(it.holding_cost, 0)})
    return with_each(first, "sheets", lambda it: {"cut_cost": at(it.cut_cost, 0)})


def _without_misfits(instance):
    def fits(item):
        return any(best.pieces for best in price(evolve(instance, items=[item])))

    return with_each(instance, "items", lambda it: {} if fits(it) else {"demand": [0] * instance.periods})


def _at_most(stages):
    return lambda it: it if it.cutting.stages else with_rules(it, stages=stages, first_cut="any", exact=False)


def _in_binary(instance):
    def rounded(it):
        return {"length": Fraction(float(it.length)), "width": Fraction(float(it.width))}

    return _each_stock(instance, rounded)


def _laid_flat(item):
    turned = item.rotate and item.length < item.width
    return {"rotate": False} | ({"length": item.width, "width": item.length} if turned else {})


_OTHER_AXIS = {"x": "y", "y": "x", "any": "any"}
MISREADINGS = [
    misreads("surplus-ignored", "SurplusAlwaysOn", lambda it: evolve(it, surplus=True)),
    misreads("surplus-forbidden", "SurplusAlwaysOff", lambda it: evolve(it, surplus=False)),
    misreads("stock-caps", "CapsIgnored", lambda it: _each_stock(it, lambda _: {"max_stock": None})),
    misreads("zero-as-absent", "ZeroIsNone", lambda i: _each_stock(i, lambda it: {"max_stock": it.max_stock or None})),
    misreads("own-costs", "OwnHoldingIgnored", lambda it: _each_stock(it, lambda _: {"holding_cost": None})),
    misreads("period-costs", "FirstPeriodsCosts", _first_costs),
    misreads("dropped-pieces", "MisfitsDropped", _without_misfits),
    misreads(
        "unlimited-sheets",
        "HundredIsUnlimited",
        lambda i: with_each(i, "sheets", lambda it: {"supply": it.supply or [100] * i.periods}),
    ),
    misreads("too-few-stages", "TwoStagesOnly", _at_most(2)),
    misreads("deep-patterns", "ThreeStagesOnly", _at_most(3)),
    misreads("stage-limit", "StagesIgnored", lambda it: with_rules(it, stages=None)),
    misreads("first-cut", "FirstCutSwapped", lambda it: with_rules(it, first_cut=_OTHER_AXIS[it.cutting.first_cut])),
    misreads("exact-stages", "ExactInverted", lambda it: with_rules(it, exact=not it.cutting.exact)),
    misreads("kerf-ignored", "KerfIgnored", lambda it: with_rules(it, kerf=0)),
    misreads("kerf-at-edge", "KerfAtEdge", lambda i: with_rules(i, trim=i.cutting.trim + Fraction(i.cutting.kerf, 2))),
    misreads("trim", "TrimOnTwoEdges", lambda it: with_rules(it, trim=Fraction(it.cutting.trim, 2))),
    misreads("rotates-locked", "RotatesAll", lambda it: with_each(it, "items", lambda _: {"rotate": True})),
    misreads("rotation-ignored", "RotatesNone", lambda it: with_each(it, "items", lambda _: {"rotate": False})),
    misreads("rotation-forced", "LaysPiecesFlat", lambda it: with_each(it, "items", _laid_flat)),
    misreads("float-fit", "BinarySizes", _in_binary),
    mistakes_policy("item-carry-over", "NeverCutsEarly", "multi-period", "lot-for-lot"),
    mistakes_policy("lot-for-lot", "AlwaysCutsEarly", "lot-for-lot", "multi-period"),
    mistakes_policy("foresight", "LooksAhead", "period-by-period", "lot-for-lot"),
]
