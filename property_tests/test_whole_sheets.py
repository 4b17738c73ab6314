"""Each search for whole sheets, step by step: every plan that it offers is valid, and every bound is true."""

import pytest
from attrs import evolve
from hypothesis import given
from hypothesis import strategies as st

from mpcsp_ref import Limits
from mpcsp_ref.checker.plan import plan_violations
from mpcsp_ref.integer.diving import Dive, dive, most_of
from mpcsp_ref.integer.first_plan import first_batches
from mpcsp_ref.integer.job import Job
from mpcsp_ref.integer.packing import batch_of, dice_from, pack, wanted_piece
from mpcsp_ref.integer.repacking import repacking
from mpcsp_ref.integer.search import solve_whole
from mpcsp_ref.integer.turns import Waiting
from mpcsp_ref.integer.windows import window_batches
from mpcsp_ref.model.steps import finish, watched, within
from mpcsp_ref.pricing.graph import graph_of
from mpcsp_ref.pricing.trees import pieces
from mpcsp_ref.relaxation.anytime import solve_relaxation
from mpcsp_ref.relaxation.ledger import ledger_of
from mpcsp_ref.relaxation.master import Master
from mpcsp_ref.relaxation.plans import plan_of, solution_of
from mpcsp_ref.relaxation.relax import LONG_SIGHT, SHORT_SIGHT
from mpcsp_ref.relaxation.searching import Searcher
from mpcsp_ref.relaxation.standing import Standing
from mpcsp_ref.study import generate
from mpcsp_ref.testing import instances
from property_tests.cases import optimising_policies, searchable
from property_tests.references.grid import can_be_cut
from property_tests.references.model import integer_optimum

WORK = 1_000_000


@given(searchable, optimising_policies)
def test_no_bound_is_above_the_optimum_of_brute_force(instance, policy):
    steps, optimum = [], integer_optimum(instance, policy)
    finish(watched(solve_whole(ledger_of(instance, policy), graph_of(instance, Limits())), steps.append))
    bounds = [step.bound for step in steps if isinstance(step, Standing)]
    assert optimum in bounds
    assert optimum is None or all(bound is not None and bound <= optimum for bound in bounds)


def first_fit(job, relaxed=()):
    batches = yield from first_batches(job, relaxed)
    yield Standing(plan=None if batches is None else plan_of(job.ledger, batches))
    return batches


def completing(job):
    relaxed = finish(solve_relaxation(job.graph, job.ledger)).best.plan
    yield from first_fit(job, relaxed.batches if relaxed else ())


def repacked(job):
    batches = yield from first_fit(job)
    if batches and not job.has_surplus:
        yield from repacking(job, batches)


def dived(job):
    yield from dive(job, Master(job.ledger), Dive(Searcher([], job.graph), reserve=1, detours=1))


def mended(job):
    yield from first_fit(job)
    if job.best().plan:
        kept = most_of(job.best().plan, 3, dice_from(0))
        yield from dive(job, Master(job.ledger), Dive(None, hasty=True), kept)


@pytest.mark.parametrize("heuristic", [first_fit, completing, repacked, dived, mended])
def test_every_plan_of_a_heuristic_passes_the_checker(heuristic):
    plans = []

    @given(instances(), optimising_policies)
    def holds(instance, policy):
        best, graph = Standing(), graph_of(instance, Limits())
        job = Job(ledger_of(instance, policy), graph, lambda: best)
        for step in within(WORK, heuristic(job)):
            if isinstance(step, Waiting):
                break
            best = best.after(step)
            if isinstance(step, Standing) and step.plan:
                plans.append(step.plan)
                assert not plan_violations(
                    instance, evolve(solution_of(instance, policy, graph, step.plan), integer=True)
                )

    holds()
    assert plans


def test_rolling_gives_a_valid_plan_or_none():
    horizons = []

    @given(instances(max_periods=7), optimising_policies, st.sampled_from([SHORT_SIGHT, LONG_SIGHT]))
    def holds(instance, policy, ahead):
        graph = graph_of(instance, Limits())
        job = Job(ledger_of(instance, policy), graph, Standing)
        batches = finish(window_batches(job, Searcher([], graph), ahead))
        if batches is not None:
            solution = solution_of(instance, policy, graph, plan_of(job.ledger, batches))
            assert not plan_violations(instance, evolve(solution, integer=True))
            horizons.append(instance.periods)

    holds()
    assert max(horizons) > 4


def test_rolling_finds_a_plan_where_the_lp_cuts_every_sheet():
    instance = generate(8, items=20, periods=9)
    graph = graph_of(instance, Limits())
    job = Job(ledger_of(instance, "multi-period"), graph, Standing)
    relaxed = finish(solve_relaxation(graph, job.ledger)).best.plan
    assert plan_of(job.ledger, finish(first_batches(job, relaxed.batches))) is None
    assert plan_of(job.ledger, finish(window_batches(job, Searcher([], graph), SHORT_SIGHT)))


def test_the_packer_cuts_just_the_pieces_given_under_every_rule():
    crowded = []

    @given(instances(max_items=4, max_side=10), st.integers(1, 3), st.integers(0, 99))
    def holds(instance, sheets, seed):
        graph = graph_of(instance, Limits())
        wanted = [int(any(s.item == i and s.fits(graph.sheets[0]) for s in graph.shapes)) * 2 for i in range(4)]
        loose = [wanted_piece(graph, item, range(1)) for item, n in enumerate(wanted) for _ in range(n)]
        packed = finish(within(WORK // 5, pack(graph, [(0, 0, None)] * sheets, loose, dice_from(seed))))
        layouts = [batch_of(sheet, 4)[0].layout for sheet in packed or ()]
        for layout in layouts:
            assert can_be_cut(instance, instance.sheets[0], pieces(instance, graph, layout.tree, layout.counts))
            crowded.append(sum(layout.counts) > 3)
        assert (
            packed is None or [sum(counts) for counts in zip(*(each.counts for each in layouts), strict=True)] == wanted
        )

    holds()
    assert any(crowded)
