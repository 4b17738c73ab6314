"""Trials: what is kept, what is rejected, and that no executor changes either."""

from concurrent.futures import Executor, Future, ThreadPoolExecutor

import pytest
from attrs import evolve

from mpcsp_ref.model.errors import InvalidInput
from mpcsp_ref.model.instance import POLICIES
from mpcsp_ref.solving import solve
from mpcsp_ref.study import Study, generate, run_study
from mpcsp_ref.study.summary import spare_area
from mpcsp_ref.study.workers import workers

SMALL = Study(classes=[1, 5], instances=2, supply_factor="1.25")


def run(study, executor, done=()):
    return sorted(run_study(study, executor, done), key=lambda trial: trial.place)


@pytest.fixture(scope="module")
def trials():
    with ThreadPoolExecutor(1) as executor:
        return run(SMALL, executor)


def test_the_default_study_is_the_papers():
    study = Study()
    sizes = [(drawn.periods, len(drawn.items)) for drawn in (study.instance(c, 1, 1) for c in study.classes)]
    assert sizes == [(periods, items) for periods in (2, 3) for items in (5, 10, 20, 40)]
    assert len({study.instance(*place, 1).items[0] for place in study.places}) == 160


def test_the_settings_reach_the_generator():
    study = Study(seed=7, supply_factor=2, rotate=True, surplus=False)
    wanted = generate("7/6/2/3", items=10, periods=3, supply_factor=2, rotate=True, surplus=False)
    assert study.instance(6, 2, 3) == wanted


def test_a_kept_draw_has_its_exact_optima_in_order(trials):
    assert [trial.place for trial in trials] == SMALL.places
    for trial in trials:
        instance = SMALL.instance(*trial.place, trial.draws)
        optima = [solve(instance, policy).objective for policy in POLICIES]
        assert [trial.waste[policy] for policy in POLICIES] == optima == sorted(optima)
        assert optima[-1] <= spare_area(instance)


def test_a_rejected_draw_is_infeasible_under_the_policy_it_names(trials):
    assert any(trial.rejected for trial in trials)
    for trial in trials:
        for draw, policy in enumerate(trial.rejected, 1):
            statuses = [solve(SMALL.instance(*trial.place, draw), each).status for each in POLICIES]
            assert POLICIES[statuses.index("infeasible")] == policy


def test_a_draw_that_only_multi_period_can_meet_is_rejected():
    with ThreadPoolExecutor(1) as executor:
        [trial] = run(Study(seed=30, classes=[1], instances=1, supply_factor="1.2", max_draws=1), executor)
    assert (trial.rejected, trial.waste, trial.draws) == (("lot-for-lot",), None, 1)


def test_finished_trials_are_not_run_again(trials):
    with ThreadPoolExecutor(2) as executor:
        assert run(SMALL, executor, done=trials[:3]) == trials[3:]


def test_closing_the_batch_cancels_what_has_not_begun():
    class OnlyTheFirst(Executor):
        def __init__(self):
            self.futures = []

        def submit(self, function, *arguments):
            self.futures.append(future := Future())
            if len(self.futures) == 1:
                future.set_result(function(*arguments))
            return future

    batch = run_study(SMALL, executor := OnlyTheFirst())
    assert next(batch).place == (5, 1)
    batch.close()
    assert [future.cancelled() for future in executor.futures] == [False, True, True, True]


def test_worker_processes_give_the_same_trials(trials):
    with workers(2) as executor:
        assert run(SMALL, executor) == trials


def test_a_dask_cluster_gives_the_same_trials(trials, tmp_path):
    distributed = pytest.importorskip("distributed")
    loopback = {
        "host": "127.0.0.1",
        "dashboard_address": None,
        "scheduler_kwargs": {"dashboard_address": "127.0.0.1:0"},
    }
    with (
        distributed.LocalCluster(n_workers=2, threads_per_worker=1, local_directory=tmp_path, **loopback) as cluster,
        distributed.Client(cluster) as client,
    ):
        assert run(SMALL, client.get_executor()) == trials


@pytest.mark.parametrize(
    "change", [{"classes": []}, {"classes": [9]}, {"instances": 0}, {"supply_factor": "0.9"}, {"max_draws": -1}]
)
def test_bad_settings_are_refused_by_name(change):
    with pytest.raises(InvalidInput, match=next(iter(change))):
        evolve(SMALL, **change)
