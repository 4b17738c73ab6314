"""One node of the search tree: the plans that obey the branches above it, with a bound and the evidence for it.

The evidence is duals under which no pattern pays (`relaxation/bounds.py`). They need not be optimal, so floats can
supply them, and the bound is exact all the same. Only where rounding leaves it a hair short is the LP solved exactly.
"""

from collections.abc import Mapping, Sequence
from functools import partial

from attrs import evolve, frozen

from mpcsp_ref.integer.counting import Small
from mpcsp_ref.integer.job import Job, limited_to, most_needed
from mpcsp_ref.integer.pricers import with_few_copies
from mpcsp_ref.integer.quantities import Branch, BroadStrips, branched
from mpcsp_ref.model.errors import InternalError
from mpcsp_ref.model.numbers import Exact, quotient
from mpcsp_ref.model.proof import Argument
from mpcsp_ref.model.steps import Steps
from mpcsp_ref.relaxation.bounds import lagrangian, lowered
from mpcsp_ref.relaxation.generation import Round, generate, without_idle
from mpcsp_ref.relaxation.master import Master, Quota, rewritten
from mpcsp_ref.relaxation.prices import Pricer, quota_duals
from mpcsp_ref.relaxation.solved import Solved


@frozen
class Pricing:
    """How patterns are priced."""

    argument: Argument
    pricer: Pricer | None = None
    """None for the argument by few copies, whose pricer depends on the node."""
    small: Small = (0, 0)

    @property
    def has_patterns(self) -> bool:
        """Whether its columns can be cut, and are no mere stand-ins."""
        return self.argument != "area"


LIMITED = Pricing("limited")


@frozen
class Evidence:
    bound: Exact | None
    """Rounded up to a cost that can occur. None: there is no plan."""
    weight: int
    duals: Sequence[int]
    """For each balance."""
    quota_duals: Mapping[Quota, int]
    pricing: Pricing

    def beats(self, other: "Evidence | None") -> bool:
        if other is None or other.bound is None:
            return other is None
        return self.bound is None or self.bound > other.bound


@frozen
class Node:
    path: tuple[Branch, ...]
    master: Master
    """Its ledger is lean, and has the bounds of the branches."""
    pricing: Pricing
    evidence: Evidence
    """Its own, or until it is priced, that of the node above it."""
    solved: Solved
    """Where column generation ended; likewise."""
    is_priced: bool = True
    is_stuck: bool = False
    """Floats found nothing to split and could not close it, so it is to be priced exactly."""

    def child(self, branch: Branch) -> "Node":
        return evolve(self, path=(*self.path, branch), master=branched(self.master, branch), is_priced=False)


def evidence_of(job: Job, master: Master, last: Round, pricing: Pricing) -> Evidence | None:
    """What a round shows, if anything. The master is the round's, with a lean ledger."""
    if last.quote.least is None:
        return None
    multipliers = lowered(master.ledger, last.solved.multipliers, last.quote.least)
    total, weight = lagrangian(master, multipliers), multipliers.weight
    if not weight and total <= 0:
        return None
    bound = job.rounded_up(quotient(total, weight * master.ledger.scale)) if weight else None
    by_quota = dict(zip(master.quotas, quota_duals(master, multipliers), strict=True))
    return Evidence(bound, weight, multipliers.by_row[: len(master.ledger.balances)], by_quota, pricing)


def priced(
    job: Job,
    path: tuple[Branch, ...],
    master: Master,
    pricing: Pricing,
    evidence: Evidence | None,
    exactly: bool = False,
) -> Steps[Node]:
    """Column generation, until the node is closed or its bound can rise no further."""
    pricer = pricing.pricer
    if pricer is None:
        needs = most_needed(master.ledger)
        quotas = [quota for quota in master.quotas if not isinstance(quota.tally, BroadStrips)]
        master = rewritten(master, master.ledger, quotas, partial(limited_to, needs))
        pricer = partial(with_few_copies, job.geometry, needs)

    def is_done(last: Round) -> bool:
        nonlocal evidence
        found = evidence_of(job, last.solved.master, last, pricing)
        if found and found.beats(evidence):
            evidence = found
        if evidence is None:
            return False
        if evidence.bound is None or job.best().closes(evidence.bound):
            return True
        rounded_up = job.rounded_up if last.solved.exact else job.guessed_up
        return last.solved.cost is not None and evidence.bound >= rounded_up(last.solved.cost)

    last = yield from generate(master, pricer, exactly, enough=is_done)
    if not is_done(last):
        last = yield from generate(last.solved.master, pricer, exactly=True, enough=is_done)
    if not is_done(last) or evidence is None:
        raise InternalError("a node was solved exactly, and its duals do not give its bound")
    return Node(path, without_idle(last.solved), pricing, evidence, last.solved)
