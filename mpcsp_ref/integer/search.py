"""The search for whole sheets: a first plan, and then six searches that take turns.

    repacking    better plans, by moving single pieces        suits few copies
    diving       better plans, guided by the LP               suits many copies
    mending      the same, from most of the best plan
    rolling      a plan, a few periods at a time              only over a long horizon
    counting     a bound by area, with no search for patterns
    pricing      the LP's bound, and then branch and price

None waits for another, so a plan never waits for exact pricing. Each sees the best that any has found. They end as soon
as a proved bound meets the plan, or when they are stopped.
"""

from collections.abc import Iterator, Sequence
from functools import partial
from itertools import count
from typing import NamedTuple

from attrs import define, evolve

from mpcsp_ref.integer.counting import Small, best_small, by_area
from mpcsp_ref.integer.diving import PATIENCE, Dive, dive, most_of
from mpcsp_ref.integer.first_plan import first_batches
from mpcsp_ref.integer.job import Job
from mpcsp_ref.integer.nodes import Evidence, Pricing, evidence_of
from mpcsp_ref.integer.packing import dice_from
from mpcsp_ref.integer.pricers import by_strips, with_strips
from mpcsp_ref.integer.repacking import repacking
from mpcsp_ref.integer.tree import Proved, branch_and_price
from mpcsp_ref.integer.turns import Search, Waiting, in_turns
from mpcsp_ref.integer.whole_nodes import Packer
from mpcsp_ref.integer.windows import window_batches
from mpcsp_ref.model.numbers import exact
from mpcsp_ref.model.steps import Phase, Step, Steps, Stop, translated
from mpcsp_ref.pricing.geometry import Geometry
from mpcsp_ref.pricing.graph import Graph
from mpcsp_ref.relaxation.generation import Round
from mpcsp_ref.relaxation.ledger import Ledger
from mpcsp_ref.relaxation.master import Column, Master, offering, rewritten
from mpcsp_ref.relaxation.plans import Batch, plan_of
from mpcsp_ref.relaxation.relax import LONG_SIGHT, MANY_PERIODS, SHORT_SIGHT, homogeneous_layouts, relax
from mpcsp_ref.relaxation.searching import Searcher, quicker_graphs
from mpcsp_ref.relaxation.shortage import first_shortage
from mpcsp_ref.relaxation.solved import Solved
from mpcsp_ref.relaxation.standing import Result, Standing


class Shares(NamedTuple):
    """Of the work. They trade one kind of order against another, and no proved answer depends on them."""

    repacking: float
    diving: float
    mending: float
    counting: float
    pricing: float


CUT_LIST = Shares(repacking=6, diving=2, mending=0.5, counting=0.5, pricing=1)
"""Few copies, one period: the bound is seldom the trouble."""
SMALL_ORDER = Shares(repacking=0.6, diving=0.4, mending=0.2, counting=0.3, pricing=8)
"""Few copies, several periods: the best plan is found at a node of the tree."""
MANY_COPIES = Shares(repacking=0.5, diving=3, mending=3, counting=0.1, pricing=2)
"""Many copies: the LP is close, so dives find the plans."""
ROLLING_SHARE = 12
"""For any kind of order. It is large, since rolling soon ends, and may be the only way to a plan."""
MOST_FREED = 20
"""The sheets that mending may take out of the best plan. More reach further, and are slower."""
HEAD_START = 2_000_000
"""For counting, on a cut list: it often proves the first plan."""


@define
class Root:
    """The LP, as far as it has got. Dives start from there."""

    master: Master
    solved: Solved | None = None
    """Its exact end."""


def solve_whole(ledger: Ledger, geometry: Geometry) -> Steps[tuple[Result, Proved | None]]:
    """The best plan and bound, and the best bound that has a proof. The geometry should be a `Graph` if it can."""
    best, proved = Standing(), None
    job = Job(ledger, geometry, lambda: best)
    root = Root(Master(ledger))
    try:
        yield Phase("whole sheets")
        for step in _searches(job, root):
            best = best.after(step)
            if isinstance(step, Proved) and (proved is None or step.beats(proved)):
                proved = step
            yield step
            if proved and best.closes(proved.bound):
                break
        if best.bound is None and job.graph:  # If even the LP is infeasible, it can say which period is to blame.
            solved = root.solved or (yield from translated(relax(ledger, job.graph), _only_work)).solved
            if solved.cost is None:
                return (yield from translated(first_shortage(solved, job.graph), _only_work)), proved
    except Stop:
        pass
    return Result(best, is_final=best.settled), proved


def _only_work(step: Step) -> list[Step]:
    """A plan of the LP is none in whole sheets."""
    return [] if isinstance(step, Standing | Phase) else [step]


def _searches(job: Job, root: Root) -> Steps[None]:
    batches = yield from _first_fit(job)
    shares = MANY_COPIES if not job.has_few_copies else CUT_LIST if len(job.ledger.periods) == 1 else SMALL_ORDER
    quicker = quicker_graphs(job.graph) if job.graph else []
    quick = Searcher(quicker[:1], None if quicker else job.graph)
    thorough = Searcher(quicker, job.graph, quick.pool)
    packer = Packer(job, quick)
    searches = [Search(_counting(job, packer), shares.counting, HEAD_START if shares is CUT_LIST else 0)]
    if job.graph:
        searches.append(Search(_pricing(job, job.graph, root, packer), shares.pricing))
    if batches and not job.has_surplus:
        searches.append(Search(repacking(job, batches), shares.repacking))
    searches.append(Search(_diving(job, root, quick, thorough), shares.diving))
    searches.append(Search(_mending(job, root, quick), shares.mending))
    if len(job.ledger.periods) >= MANY_PERIODS:
        searches.append(Search(_rolling(job, quick), ROLLING_SHARE))
    yield from in_turns(searches, is_news=lambda step: isinstance(step, Standing))


def _first_fit(job: Job, relaxed: Sequence[Batch] = ()) -> Steps[list[Batch] | None]:
    """Yields their plan, unless those batches overdraw the supply."""
    batches = yield from first_batches(job, relaxed)
    yield from _offered(job, batches)
    return batches


def _rolling(job: Job, quick: Searcher) -> Steps[None]:
    """With a short sight, for a plan soon. Then with a long one, for a better."""
    for ahead in (SHORT_SIGHT, LONG_SIGHT):
        batches = yield from window_batches(job, quick, ahead)
        yield from _offered(job, batches)


def _offered(job: Job, batches: Sequence[Batch] | None) -> Steps[None]:
    if batches is not None:
        yield Step(300 * len(job.ledger.balances) + 10 * len(batches) * len(job.ledger.items))
        yield Standing(plan=plan_of(job.ledger, batches))


def _counting(job: Job, packer: Packer) -> Steps[None]:
    """By plain area, and by the measure that makes most of the large pieces."""

    def tree(small: Small) -> Steps[None]:
        return branch_and_price(job, Master(job.lean), Pricing("area", by_area(job, small), small), None, packer)

    def large_pieces() -> Steps[None]:
        small = yield from best_small(job)
        if any(small):
            yield from tree(small)

    return in_turns([Search(tree((0, 0)), 1), Search(large_pieces(), 1)], is_news=lambda _: False)


def _pricing(job: Job, graph: Graph, root: Root, packer: Packer) -> Steps[None]:
    """The LP, with a proved bound from each full round; then branch and price."""
    two_stages = graph.cutting.stages == 2
    pricing = Pricing("unlimited", partial(by_strips, graph) if two_stages else Searcher(quicker_graphs(graph), graph))
    evidence: Evidence | None = None

    def note(step: Step) -> Iterator[Step]:
        nonlocal evidence
        if isinstance(step, Solved) and step.master.ledger is job.ledger:
            is_first, root.master = not root.master.columns, step.master
            if is_first:
                yield Standing()  # News, for dives that wait.
        if isinstance(step, Round) and step.solved.master.ledger is job.ledger:
            found = evidence_of(job, evolve(step.solved.master, ledger=job.lean), step, pricing)
            if found and found.beats(evidence):
                evidence = found
                yield Proved(bound=found.bound, leaves=[((), found)])
        if isinstance(step, Standing):  # A draft's bound: true, though it has no proof.
            yield Standing(bound=job.rounded_up(step.bound or 0))
        yield from _only_work(step)

    def with_its_strips(column: Column) -> Column:
        layout = column.layout
        return Column(with_strips(layout.sheet, layout.tree, len(layout.counts)), column.period)

    root.solved = (yield from translated(relax(job.ledger, graph), note)).solved
    yield Standing()  # News, for dives that wait.
    if root.solved.cost is not None:
        yield from _first_fit(job, [(column, exact(uses)) for column, uses in root.solved.point.uses])
    master = rewritten(root.solved.master, job.lean, (), with_its_strips if two_stages else lambda column: column)
    yield from branch_and_price(job, master, pricing, evidence, packer)


def _diving(job: Job, root: Root, quick: Searcher, thorough: Searcher) -> Steps[None]:
    """Hasty dives until there is a plan. Then hasty and careful ones in turn, with ever more detours and patience."""

    def start() -> Master:
        layouts = [] if root.master.columns else homogeneous_layouts(job.geometry, len(job.ledger.items))
        return offering(root.master, layouts)

    while not _is_worth_diving(job, root):
        yield Waiting()
    for reserve in (4, 16):  # A large reserve only if a small one finds no plan.
        if reserve == 4 or not job.best().plan:
            yield from dive(job, start(), Dive(quick, hasty=True, reserve=reserve))
    for turn in count():
        patience = PATIENCE << min(turn // 2, 20)
        hasty = Dive(quick, hasty=True, detours=turn // 2, patience=patience)
        careful = Dive(thorough if root.solved else quick, reserve=2 - turn % 3, detours=turn, patience=patience)
        reserves = (1, 0) if turn % 2 else (3, 2)
        for settings in (*(evolve(hasty, reserve=reserve) for reserve in reserves), careful):
            if job.best().settled:
                return
            yield from dive(job, start(), settings)


def _mending(job: Job, root: Root, quick: Searcher) -> Steps[None]:
    """Short dives that keep most of the best plan."""
    dice = dice_from(3)
    while not job.best().settled:
        plan = job.best().plan
        if plan is None or not root.master.columns:
            yield Waiting()
            continue
        kept = most_of(plan, 2 + dice(MOST_FREED), dice)
        yield from dive(job, root.master, Dive(quick, hasty=True, patience=2), kept)


def _is_worth_diving(job: Job, root: Root) -> bool:
    """A dive starts with the LP's own work. So it waits for the LP; or where exact pricing is slow, for its drafts."""
    if job.graph is None or root.solved or job.has_few_copies:
        return True
    return bool(root.master.columns and quicker_graphs(job.graph))
