"""Branch and price: split the node with the lowest bound, until that bound is the best plan's cost.

Invariant: the leaves share out all lean plans, and each has evidence for its bound. So at any moment they are a proof
of the lowest of those bounds.

A node is priced in the cheapest way that leaves something to split (`quantities.py`). When nothing is left, it is
priced with only the copies that are needed, and so are the nodes below it. That can take very long, so each try has a
budget. A node that runs over is set aside, and comes up again with twice as much.
"""

from collections import Counter
from collections.abc import Sequence
from heapq import heappop, heappush
from itertools import count
from math import inf
from typing import TypeAlias

from attrs import evolve, field, frozen

from mpcsp_ref.integer import quantities
from mpcsp_ref.integer.choosing import Experience, chosen
from mpcsp_ref.integer.diving import plan_by_rounding
from mpcsp_ref.integer.job import Job
from mpcsp_ref.integer.nodes import LIMITED, Evidence, Node, Pricing, priced
from mpcsp_ref.integer.quantities import Branch, Candidate
from mpcsp_ref.integer.whole_nodes import Packer
from mpcsp_ref.model.numbers import Exact
from mpcsp_ref.model.steps import Step, Steps, within
from mpcsp_ref.relaxation.master import Master
from mpcsp_ref.relaxation.standing import Standing

BoundedPath: TypeAlias = tuple[tuple[Branch, ...], Evidence]

# These share out the work. No proved answer depends on them.
FIRST_BUDGET = 500_000
"""The work for a node's first try at pricing with few copies."""
PLANS_SHARE = 0.15
"""Of a tree's work, for finding plans at nodes that could still be split."""
LAST_TRIES = 10
"""At a plan, for a node that has nothing left to split."""


@frozen(kw_only=True)
class Proved(Standing):
    """A bound, with the leaves that prove it."""

    leaves: Sequence[BoundedPath]

    def beats(self, other: "Proved") -> bool:
        return other.bound is not None and (self.bound is None or self.bound > other.bound)


@frozen
class SearchTree:
    """The working lists of one search."""

    job: Job
    packer: Packer
    open: list[tuple[Exact, int, int, Node]] = field(factory=list)
    """A heap: the lowest bound first, then the deepest, then the newest."""
    aside: list[tuple[int, Exact, int, Node]] = field(factory=list)
    """A heap: the smallest budget first, then the lowest bound."""
    closed: list[BoundedPath] = field(factory=list)
    experience: Experience = field(factory=Experience)
    work: Counter[str] = field(factory=Counter)
    serials: "count[int]" = field(factory=count)

    def is_closed(self, node: Node) -> bool:
        return self.job.best().closes(node.evidence.bound)

    def add(self, node: Node, budget: int | None = None) -> None:
        """With a budget, it is set aside."""
        bound = node.evidence.bound
        if bound is None or self.is_closed(node):
            self.closed.append((node.path, node.evidence))
        elif budget is None:
            heappush(self.open, (bound, -len(node.path), -next(self.serials), node))
        else:
            heappush(self.aside, (budget, bound, next(self.serials), node))

    def lowest(self) -> Exact | None:
        """The lowest bound of a leaf that is not closed."""
        return min([entry[0] for entry in self.open[:1]] + [entry[1] for entry in self.aside], default=None)

    def proved(self) -> Proved:
        leaves = [*self.closed, *((node.path, node.evidence) for *_, node in (*self.open, *self.aside))]
        bounds = [evidence.bound for _, evidence in leaves if evidence.bound is not None]
        return Proved(bound=min(bounds, default=None), leaves=leaves)

    def counted(self, purpose: str, steps: Steps[None]) -> Steps[None]:
        """The same steps, with their work booked to that purpose."""
        for step in steps:
            self.work[purpose] += step.work
            yield step


def branch_and_price(
    job: Job, master: Master, pricing: Pricing, evidence: Evidence | None, packer: Packer
) -> Steps[None]:
    """Yields `Proved` as the bound rises, and a `Standing` for each better plan."""
    tree = SearchTree(job, packer)
    tree.add((yield from priced(job, (), master, pricing, evidence)))
    reported, lowest = None, tree.lowest()
    while lowest is not None:
        if reported is None or lowest > reported:
            reported = lowest
            yield tree.proved()
        if not pricing.has_patterns and tree.aside and not packer.suits(tree.aside[0][-1].solved):
            return  # Counting has said all that it can.
        if tree.open and (not tree.aside or tree.work["open"] <= tree.work["aside"]):
            yield from tree.counted("open", _visit(tree, heappop(tree.open)[-1], FIRST_BUDGET))
        else:
            budget, *_, node = heappop(tree.aside)
            yield from tree.counted("aside", _visit(tree, node, budget))
        yield Step(500)
        lowest = tree.lowest()
    yield tree.proved()


def _visit(tree: SearchTree, node: Node, budget: int) -> Steps[None]:
    """One step further with this node, after which it or its children are back in the tree."""
    if tree.is_closed(node):
        tree.add(node)
    elif node.is_priced:
        yield from _split(tree, node, budget)
    else:
        steps = priced(tree.job, node.path, node.master, node.pricing, node.evidence, exactly=node.is_stuck)
        done = yield from within(budget if node.pricing is LIMITED else inf, steps)
        if done is None:
            yield from within(budget, tree.packer.plans_at(node.solved, node.pricing))
        tree.add(done or node, None if done else 2 * budget)


def _split(tree: SearchTree, node: Node, budget: int) -> Steps[None]:
    """Look for plans at a priced node. Then close it, branch, or pass it on to a stronger pricer."""
    if node.pricing.has_patterns:
        yield from plan_by_rounding(tree.job, node.solved.point)
    candidates = quantities.sheet_totals(node.solved)
    if not candidates:
        yield from tree.counted("plans", _look_for_plans(tree, node))
        candidates = _finer(tree, node)

    if tree.is_closed(node):
        tree.add(node)
    elif candidates:
        for branch in (yield from chosen(tree.job, node, candidates, tree.experience)):
            tree.add(node.child(branch))
    elif node.pricing.has_patterns:
        tree.add(evolve(node, pricing=LIMITED, is_priced=False, is_stuck=node.pricing is LIMITED))
    else:  # Counting can say no more of this node, but a plan may yet be found there.
        tree.add(node, budget + 1)


def _look_for_plans(tree: SearchTree, node: Node) -> Steps[None]:
    tries = 1 if tree.work["plans"] <= PLANS_SHARE * tree.work["open"] else 0
    if not _finer(tree, node):
        tries = LAST_TRIES if node.pricing.argument == "unlimited" and tree.packer.suits(node.solved) else 1
    for _ in range(tries):
        if not tree.is_closed(node):
            yield from tree.packer.plans_at(node.solved, node.pricing)


def _finer(tree: SearchTree, node: Node) -> list[Candidate]:
    """What is left to split once the numbers of sheets are whole."""
    solved = node.solved
    if not node.pricing.has_patterns:
        return []
    stocks = quantities.stocks(solved)
    if node.pricing is LIMITED:
        return stocks or quantities.holdings(solved)
    # With no stock between them, each period stands alone. Keeping to one avoids splitting it anew for each other.
    hard = [] if tree.job.carries_stock else tree.packer.hard_periods(solved)
    for periods in (hard[:1], hard, tree.job.ledger.periods):
        strips, pieces = quantities.strips(solved, periods)
        if strips or pieces:
            return (stocks + strips) or pieces
    return stocks
