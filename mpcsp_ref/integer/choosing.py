"""Which quantity to split. Any choice gives a true answer; a good one gives a small tree.

A good split raises the bound on both sides. That is tried out on the node's own columns, with no pricing (strong
branching). What it gains for each unit that the quantity moves is remembered, and once a quantity has been tried often
enough, that mean stands in for a trial (pseudo-costs).
"""

from collections.abc import Sequence
from math import floor

from attrs import field, frozen

from mpcsp_ref.integer.job import Job
from mpcsp_ref.integer.nodes import Node
from mpcsp_ref.integer.quantities import Branch, Candidate, Quantity, branched
from mpcsp_ref.model.numbers import quotient
from mpcsp_ref.model.steps import Steps
from mpcsp_ref.relaxation.solved import solve_master

# These trade the time at each node against the number of nodes. No proved answer depends on them.
RELIABLE = 3
"""The trials after which a quantity's means are trusted."""
TRIALS = 10
"""The most at one node."""


@frozen
class Experience:
    """It lives for one tree, and is a memo of that tree's trials."""

    gains: dict[tuple[Quantity, bool], list[float]] = field(factory=dict)
    """For each quantity and side: the rise in cost, in sheets, for each unit that the quantity moved."""

    def expected(self, quantity: Quantity, value: float) -> float:
        down, up = (self.gains.get((quantity, above), [1.0]) for above in (False, True))
        return _score(value % 1 * sum(down) / len(down), -value % 1 * sum(up) / len(up))

    def is_reliable(self, quantity: Quantity) -> bool:
        return len(self.gains.get((quantity, False), ())) >= RELIABLE


def chosen(
    job: Job, node: Node, candidates: Sequence[Candidate], experience: Experience
) -> Steps[tuple[Branch, Branch]]:
    """The two sides of the most promising split."""
    fractions = {quantity: float(value % 1) for quantity, value in candidates}
    ranked = sorted(candidates, key=lambda candidate: -experience.expected(candidate[0], fractions[candidate[0]]))
    splits = [
        (Branch(quantity, floor(value), False), Branch(quantity, floor(value), True)) for quantity, value in ranked
    ]
    scores, trials = {}, 0
    for split in splits if len(splits) > 1 else ():
        quantity = split[0].quantity
        if experience.is_reliable(quantity):
            scores[split] = experience.expected(quantity, fractions[quantity])
        elif trials < TRIALS:
            trials += 1
            scores[split] = yield from _tried(job, node, split, fractions[quantity], experience)
    return max(scores, key=scores.__getitem__, default=splits[0])


def _tried(job: Job, node: Node, split: Sequence[Branch], fraction: float, experience: Experience) -> Steps[float]:
    """Solve both sides with no pricing, note their gains, and score the split."""
    assert node.solved.cost is not None
    sheet = quotient(max(1, *map(max, job.ledger.sheet_costs)), job.ledger.scale)
    plan = job.best().plan
    most = min(sheet, plan.cost - node.solved.cost) if plan else sheet
    gains = []
    for branch, distance in zip(split, (fraction, 1 - fraction), strict=True):
        cost = (yield from solve_master(branched(node.master, branch), exactly=False)).cost
        gains.append(float(quotient(most if cost is None else min(most, cost - node.solved.cost), sheet)))
        experience.gains.setdefault((branch.quantity, branch.above), []).append(gains[-1] / max(distance, 1e-6))
    return _score(*gains)


def _score(down: float, up: float) -> float:
    """The product, so that one side alone cannot carry a split."""
    return max(down, 1e-7) * max(up, 1e-7)
