"""The vectors of a default run. Each is its flags and its request."""

from mpcsp_ref import Costs, Cutting, Instance, Item, Sheet
from mpcsp_ref.conformance.protocol import Request

FLAGS = {
    "pricing-stops-early": "Pricing ends after a fixed number of rounds.",
    "loose-reduced-cost": "A pattern is passed over because its reduced cost is only a little below zero.",
    "unfinished-bound": "The value of a master that is not priced out is given as a bound.",
    "phase-one": "An infeasible first master is taken for an infeasible model.",
    "big-m": "Artificial variables have a cost that real costs can exceed.",
    "redundant-rows": "An artificial variable stays in the basis at zero, and grows in phase 2.",
    "degenerate": "The optimum is degenerate, which can stall or cycle a simplex with half of Bland's rule.",
    "dual-sign": "Pricing uses a dual with the wrong sign.",
    "reported-duals": "The duals in the answer follow another sign convention.",
    "stale-duals": "Pricing uses the duals of an earlier solve.",
    "dominance": "A pattern is dropped because another holds more.",
    "empty-pattern": "A sheet cannot be scrapped.",
    "infeasible": "There is no plan, and the solver must say so.",
    "sheet-carry-over": "Unused sheets are lost at the end of a period.",
    "item-carry-over": "Pieces are never cut before they are due.",
    "lot-for-lot": "Pieces are cut early where the policy forbids it.",
    "foresight": "Period-by-period takes later periods into account.",
    "overproduction": "Demand rows are >=, so extra pieces vanish at no cost.",
    "surplus-ignored": "Pieces are left over although surplus is off.",
    "surplus-forbidden": "No pieces may be left over although surplus is on.",
    "last-holding-cost": "Stock after the last period is free.",
    "stock-caps": "max_stock is ignored.",
    "zero-as-absent": "A field that is 0 is taken as left out.",
    "own-costs": "An item's or a sheet's own holding cost is ignored.",
    "period-costs": "The first period's costs are used for all periods.",
    "unlimited-sheets": "No supply is taken as a large supply, which then runs out or pays for holding.",
    "dropped-pieces": "An item that fits no sheet is silently left out.",
    "greedy-pricing": "The pricer misses mixed patterns.",
    "negative-values": "The pricer takes a piece although the empty pattern is worth more.",
    "truncated-values": "The pricer rounds values to whole numbers.",
    "not-guillotine": "A layout is used that no edge-to-edge cuts can make.",
    "too-few-stages": "Only two-stage patterns are found.",
    "deep-patterns": "Patterns of more than three or four stages are missed.",
    "stage-limit": "The limit on stages is ignored.",
    "first-cut": "The first cut runs in the wrong direction.",
    "exact-stages": "The uncounted last cut is allowed or forbidden wrongly.",
    "kerf-ignored": "No kerf is left between pieces.",
    "kerf-at-edge": "A kerf is charged at the sheet's edge.",
    "trim": "Trim is not taken off all four edges.",
    "rotates-locked": "An item is rotated that may not be.",
    "rotation-ignored": "No item is rotated.",
    "rotation-forced": "Allowing rotation makes the result worse.",
    "float-fit": "Sizes are added in binary floats, where 0.1 + 0.1 + 0.1 is more than 0.3.",
    "integrality": "Fractions of sheets are given for whole ones.",
    "rounding": "The LP's plan is rounded up and called optimal.",
    "restricted-master": "Branching over the generated columns alone is taken for a proof.",
    "many-optima": "Several layouts are optimal, and each run may give another; see --twice.",
}


def order(sheets, items, *costs, surplus=True, **rules):
    """Sheets and items are the model's arguments without the name, the last of them perhaps a dict of more."""

    def built(kind, names, rows):
        rows = [row if isinstance(row[-1], dict) else (*row, {}) for row in rows]
        return [kind(name, *row[:-1], **row[-1]) for name, row in zip(names, rows, strict=False)]

    return Instance(
        built(Sheet, "STU", sheets), built(Item, "abcdefghij", items), Costs(*costs), Cutting(**rules), surplus
    )


def lp(*given, policy="multi-period", **rules):
    return Request(order(*given, **rules), "lp", policy)


def whole(*given, policy="multi-period", **rules):
    return Request(order(*given, **rules), "integer", policy)


def pattern(sheet, items, **rules):
    """An item is (length, width, value), and then True if it may rotate."""
    instance = order([(*sheet, [1])], [(it[0], it[1], [1], *it[3:]) for it in items], **rules)
    return Request(instance, "price", values=[it[2] for it in items])


EARLY = [(10, 10, [1, 1])], [(10, 6, [1, 0]), (10, 4, [0, 1])], 2, 1, 0
SQUEEZE = [(2, 1, [1, 0], {"cut_cost": 1}), (1, 1, [1, 0], {"cut_cost": 2})], [(1, 1, [1, 0]), (2, 1, [0, 1])]
THREE_STAGES = (5, 5), [(2, 3, 6), (1, 2, 2), (3, 1, 3)]
MIX = [(9, 4, [5, 2]), (7, 6, [3, 4]), (5, 5, [6, 1]), (4, 9, [2, 5]), (11, 3, [4, 4]), (6, 7, [1, 6]), (8, 5, [3, 3])]

VECTORS = {
    # The paper's model
    "one-item": ("surplus-forbidden reported-duals", lp([(10, 10, [2])], [(5, 4, [6])], 1, 0, 1)),
    "dear-surplus": ("overproduction", lp([(4, 1, [1])], [(1, 1, [2]), (3, 1, [0])], 1, 3, 1)),
    "dear-last-stock": ("last-holding-cost", lp([(10, 10, [3])], [(5, 10, [2])], 3, 1, 2)),
    "early-sheets": ("sheet-carry-over", lp([(10, 10, [2, 0])], [(5, 5, [4, 4])], 1, 1, 0)),
    "fill-the-gap-early": ("item-carry-over", lp(*EARLY)),
    "fill-the-gap-lot-for-lot": ("lot-for-lot", lp(*EARLY, policy="lot-for-lot")),
    "scrap-a-sheet": ("empty-pattern", lp([(10, 10, [2, 0])], [(5, 5, [4, 0])], 1, 9, 1)),
    "only-a-mix-suffices": ("phase-one", lp([(3, 1, [4])], [(2, 1, [3]), (1, 1, [4])])),
    "sheets-cost-to-hold": ("dual-sign", lp([(10, 10, [2])], [(10, 6, [1]), (10, 4, [1])], 1, 0, 2)),
    "large-costs": ("big-m", lp([(10, 10, [2])], [(6, 6, [1])], 10**8)),
    "unordered-item": ("redundant-rows", lp([(10, 10, [1])], [(10, 6, [1]), (10, 4, [0])], 2, 1, 0)),
    "everything-ties": (
        "degenerate",
        lp([(4, 4, [1, 0, 1]), (4, 4, [1, 0, 0])], [(2, 2, [4, 0, 2]), (2, 2, [4, 0, 2])]),
    ),
    "three-small-items": ("stale-duals", lp([(9, 5, [1])], [(3, 1, [1]), (2, 2, [1]), (2, 1, [0])], 1, 1, 0)),
    "seven-items": ("pricing-stops-early unfinished-bound", lp([(20, 17, [5, 5]), (16, 19, [2, 1])], MIX, 10, 1, 0)),
    "slight-gain": ("loose-reduced-cost", lp([(200, 1, [2])], [(99, 1, [2]), (101, 1, [0])])),
    "needs-three-stages": ("too-few-stages", lp([(5, 5, [1])], [(5, 1, [1]), (3, 4, [1]), (2, 2, [2])])),
    "sheets-come-late": ("infeasible", lp([(10, 10, [1, 5])], [(5, 5, [5, 0])])),
    "area-is-not-enough": ("infeasible", lp([(10, 10, [1])], [(6, 6, [2])])),
    "ordered-misfit": ("infeasible dropped-pieces", lp([(10, 10, [5])], [(5, 5, [4]), (11, 2, [1])])),
    "fits-only-turned": ("infeasible rotates-locked", lp([(10, 4, [5])], [(4, 10, [1])])),
    "no-foresight": ("foresight", lp([(1, 1, [1, 0, 0])], [(1, 1, [0, 0, 0])], 2, 1, 1, policy="period-by-period")),
    # Beyond it
    "runs-out-for-want-of-foresight": ("infeasible foresight", lp(*SQUEEZE, 0, policy="period-by-period")),
    "no-surplus": ("surplus-ignored overproduction", lp([(10, 10, [1])], [(10, 6, [1]), (10, 4, [0])], surplus=False)),
    "leave-a-piece-out": ("dominance", lp([(5, 1, [1])], [(3, 1, [1]), (1, 1, [0])], 1, 2, 0)),
    "item-cap": ("stock-caps", lp([(10, 10, [1, 0])], [(5, 5, [0, 0], {"max_stock": [3, 2]})], 2, 0, 1)),
    "sheet-cap-of-zero": ("stock-caps zero-as-absent", lp([(10, 10, [2], {"max_stock": 0})], [(6, 6, [1])])),
    "own-holding-cost": (
        "own-costs",
        lp([(10, 10, [2, 0], {"holding_cost": 3})], [(5, 5, [0, 4], {"holding_cost": 2})]),
    ),
    "cheap-second-period": ("period-costs", lp([(10, 10, [1, 0], {"cut_cost": [9, 2]})], [(5, 5, [0, 4])])),
    "unlimited-and-never-held": ("unlimited-sheets", lp([(10, 10)], [(6, 6, [1, 2])], 1, 0, 1)),
    "kerf-between-pieces": ("kerf-ignored", lp([(10, 4, [2])], [(5, 4, [2])], kerf=1)),
    "no-kerf-at-the-edge": ("kerf-at-edge", lp([(11, 4, [2])], [(5, 4, [2])], kerf=1)),
    "trim-on-four-edges": ("trim", lp([(11, 6, [2])], [(5, 4, [2])], trim=1)),
    "must-turn": ("rotation-ignored", lp([(10, 4, [1])], [(4, 10, [1], True)])),
    "must-not-turn": ("rotation-forced", lp([(6, 4, [1])], [(3, 4, [2], True)])),
    "three-tenths": ("float-fit", lp([("0.3", 10, [1])], [("0.1", 10, [3])])),
    "two-stages": ("stage-limit", lp([(5, 5, [2])], [(5, 1, [1]), (3, 4, [1]), (2, 2, [2])], surplus=False, stages=2)),
    "strips-along-the-length": ("first-cut", lp([(2, 3, [1])], [(1, 1, [0]), (2, 2, [1])], stages=2, first_cut="y")),
    "no-trimming-cut": (
        "exact-stages",
        lp([(3, 2, [1])], [(2, 2, [1]), (1, 1, [0])], stages=2, first_cut="y", exact=True),
    ),
    # Whole sheets
    "a-sheet-and-a-half": ("integrality", whole([(10, 10, [2])], [(5, 4, [6])], 1, 1, 0)),
    "round-up-is-worse": ("rounding", whole([(3, 9, [1]), (2, 7, [2])], [(2, 3, [5])])),
    "pattern-the-lp-never-needs": ("restricted-master", whole([(4, 1, [2])], [(2, 1, [1]), (1, 1, [1])], 1, 2, 0)),
    "only-fractions-suffice": ("infeasible integrality", whole([(2, 2, [1])], [(2, 1, [1]), (1, 2, [1])])),
    # Pricing
    "price-a-mix": ("greedy-pricing", pattern((7, 3), [(4, 3, 13), (3, 3, 9), (2, 2, 4)])),
    "price-nothing-pays": ("negative-values", pattern((4, 4), [(2, 2, -3), (1, 4, -1)])),
    "price-fractions": ("truncated-values", pattern((4, 2), [(2, 2, "5/3"), (1, 2, "6/7")])),
    "price-pinwheel": ("not-guillotine", pattern((5, 5), [(3, 2, 6), (2, 3, 6)])),
    "price-three-stages": ("too-few-stages", pattern(*THREE_STAGES)),
    "price-four-stages": ("deep-patterns", pattern((8, 7), [(1, 1, 1), (4, 3, 19), (5, 3, 26), (3, 4, 19)])),
    "price-five-stages": ("deep-patterns", pattern((10, 7), [(2, 6, 19), (2, 1, 2), (1, 6, 7), (7, 4, 67), (1, 5, 6)])),
    "price-two-stages": ("stage-limit", pattern(*THREE_STAGES, stages=2)),
    "price-first-cut": ("first-cut", pattern((2, 3), [(1, 1, 1), (2, 2, 5)], stages=2, first_cut="x")),
    "price-trimming-cut": ("exact-stages", pattern((5, 3), [(3, 2, 6), (2, 1, 2)], stages=2)),
    "price-kerf-and-trim": ("kerf-at-edge kerf-ignored trim", pattern((13, 6), [(2, 4, 1), (3, 2, 1)], kerf=1, trim=1)),
    "price-one-turns": ("rotation-ignored rotates-locked", pattern((7, 4), [(4, 2, 8, True), (4, 1, 5)])),
    "price-three-tenths": ("float-fit", pattern(("0.3", "0.7"), [("0.1", "0.1", 1)])),
    "price-many-layouts": ("many-optima", pattern((4, 4), [(2, 1, 2), (1, 2, 2)])),
}
