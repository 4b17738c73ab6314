"""From the leaves of a search tree to a proof: the same tree, with names in place of indices."""

from collections.abc import Iterator, Sequence
from math import gcd

from mpcsp_ref.integer.nodes import Evidence
from mpcsp_ref.integer.quantities import Branch, BroadStrips, Holding, Level
from mpcsp_ref.model import proof
from mpcsp_ref.model.instance import Instance
from mpcsp_ref.model.numbers import quotient
from mpcsp_ref.pricing.geometry import Geometry, X
from mpcsp_ref.relaxation.ledger import Ledger


def proof_of(
    instance: Instance, geometry: Geometry, ledger: Ledger, leaves: Sequence[tuple[Sequence[Branch], Evidence]]
) -> proof.Proof:
    def nodes() -> Iterator[proof.Split | proof.Leaf]:
        """A split comes just before the first leaf below it: the one that takes the first side from there on."""
        for path, evidence in sorted(leaves, key=lambda leaf: [branch.above for branch in leaf[0]]):
            last_turn = max((depth for depth, branch in enumerate(path) if branch.above), default=-1)
            for branch in path[last_turn + 1 :]:
                yield proof.Split(_named(instance, geometry, ledger, branch), branch.at_most)
            yield _leaf(instance, geometry, ledger, path, evidence)

    return proof.Proof(nodes())


def _named(instance: Instance, geometry: Geometry, ledger: Ledger, branch: Branch) -> proof.Quantity:
    items, sheets = [item.name for item in instance.items], [sheet.name for sheet in instance.sheets]
    match branch.quantity:
        case Level(row):
            period = ledger.period_of(row)
            for item in ledger.items:
                if row == ledger.item_row(item, period):
                    return proof.Stock(items[item], period + 1)
            return proof.SheetsCut(sheets[row - ledger.sheet_row(0, period)], period + 1)
        case BroadStrips(sheet, period, axis, breadth, counted):
            size = quotient(breadth, geometry.scale) - instance.cutting.kerf
            name = None if counted is None else items[counted]
            return proof.Strips(sheets[sheet], period + 1, "x" if axis == X else "y", size, name)
        case Holding(sheet, period, counts):
            return proof.SheetsHolding(sheets[sheet], period + 1, {items[i]: n for i, n in enumerate(counts) if n})


def _leaf(
    instance: Instance, geometry: Geometry, ledger: Ledger, path: Sequence[Branch], evidence: Evidence
) -> proof.Leaf:
    """Its numbers are in lowest terms."""
    periods = ledger.periods
    splits = [abs(evidence.quota_duals.get(branch.quota, 0)) if branch.quota else 0 for branch in path]
    common = gcd(evidence.weight * ledger.scale, *evidence.duals, *splits) or 1
    duals, splits = [dual // common for dual in evidence.duals], [dual // common for dual in splits]
    return proof.Leaf(
        denominator=evidence.weight * ledger.scale // common,
        items={item.name: [duals[ledger.item_row(i, t)] for t in periods] for i, item in enumerate(instance.items)},
        sheets={
            sheet.name: [duals[ledger.sheet_row(k, t)] for t in periods] for k, sheet in enumerate(instance.sheets)
        },
        argument=evidence.pricing.argument,
        splits=splits if any(splits) else (),
        small=[quotient(length, geometry.scale) for length in evidence.pricing.small],
    )
