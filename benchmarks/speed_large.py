"""The LP where it is large: many periods, and sizes in millimetres."""

import json
from argparse import Namespace
from collections.abc import Iterator
from itertools import pairwise
from math import log

from answers import GRACE, answer_of, solve
from common import OURS, Failed, Json, Run, cases, duration, figure, heading, is_selected, row, timed, verdict
from racing import in_turn, line, race, solving, table, typical

HORIZONS = (10, 30, 52)
SEED = "8"  # Its class 7 draw is feasible over each of those horizons, and over a year of days.
COSTS = {"free": {}, "holding": {"item_holding": "0.01", "sheet_holding": "0.01"}}
LIMIT = 30  # Seconds, for the solves that are not expected to finish.
QUICK = 5  # Seconds, within which a refusal is quick.


def class_7(horizon: int, costs: str) -> Json:
    command = [*OURS, "generate", "--class", "7", "--seed", SEED, "--periods", str(horizon)]
    return json.loads(timed(command, None, GRACE).output or "") | {"costs": COSTS[costs]}


def periods(options: Namespace) -> Iterator[str]:
    """One draw over longer and longer horizons. A row's name is its id for --cases."""
    yield table("Class 7 over more periods: `free` has no holding costs, and `holding` has 0.01 for items and sheets.")
    for costs in COSTS:
        runs = {}
        for horizon in HORIZONS:
            if not is_selected(name := f"{costs}-{horizon}", options):
                continue
            ours, peer = runs[horizon] = race(name, solving(class_7(horizon, costs)), [], options)
            if any(answer_of(run).status == "infeasible" for run in (ours, peer)):
                raise Failed(f"the draw is infeasible over {horizon} periods, so its time is not that of a plan")
            yield line(name, ours, peer, "ratio at most 1", ours.seconds <= peer.seconds)
        for short, long in [*pairwise(HORIZONS), (HORIZONS[0], HORIZONS[-1])]:
            if short in runs and long in runs:
                ours, peer = (growth(*pair, long / short) for pair in zip(runs[short], runs[long], strict=True))
                cells = ["-" if power is None else f"T^{power:.2f}" for power in (ours, peer)]
                result = verdict(ours is not None and ours <= 1.5)
                yield row(f"{costs}, growth from {short} to {long}", *cells, "-", "-", "-", "at most T^1.5", result)


def growth(before: Run, after: Run, factor: float) -> float | None:
    """The p for which time grows as T^p, where T grew by this factor. None if either run was stopped."""
    if before.output is None or after.output is None:
        return None
    return log(after.seconds / before.seconds, factor)


def year(options: Namespace) -> Iterator[str]:
    yield f"\nClass 7 over 365 periods, with `--time-limit {LIMIT}`. The target is a plan and a positive bound.\n"
    yield heading("Work", "Plan", "Bound", "Gap", "Status", "Time", "Peak MB", "Result")
    for costs in COSTS:
        if not is_selected(name := f"{costs}-365", options):
            continue
        answer = solve(class_7(365, costs), limit=LIMIT)
        if answer.status == "infeasible":
            raise Failed("the draw is infeasible over 365 periods, so its time is not that of a plan")
        met = answer.objective is not None and bool(answer.bound) and answer.kept_to(LIMIT)
        found = figure(answer.objective), figure(answer.bound), answer.gap, answer.status
        yield row(name, *found, duration(answer.run), f"{answer.run.megabytes:.0f}", verdict(met))


def millimetres(options: Namespace) -> Iterator[str]:
    case = cases("jobs")["job-2-8-parts"]
    yield table("The LP of a cut list in millimetres, with turning and unlimited stages.")
    [ours] = map(typical, in_turn([[*OURS, "solve", "-", "--json", "--rotate"]], case["instance"], options))
    answer = answer_of(ours)
    if answer.status == "infeasible" or (answer.bound or 0) > case["rectpack"]:
        raise Failed(f"on {case['id']}, the LP's answer rules out rectpack's plan")
    yield line(case["id"], ours, None, "24 s", answer.status == "optimal" and ours.seconds <= 24)


def memory(options: Namespace) -> Iterator[str]:
    case = max(cases("jobs").values(), key=lambda case: len(case["instance"]["items"]))
    yield f"\n{case['id']} in four stages. The target is under 1 GB, or a refusal in {QUICK} s that names the limit.\n"
    yield heading("Command", "Time", "Peak MB", "Refusal", "Result")
    for command in (["price"], ["solve", "--time-limit", str(LIMIT)]):
        run = timed(
            [*OURS, *command, "-", "--json", "--stages", "4"], case["instance"], options.timeout, may_refuse=True
        )
        if run.refusal is None:
            met = run.output is not None and run.megabytes < 1024
        else:
            met = run.seconds <= QUICK and "--max-" in run.refusal
        yield row(f"`{' '.join(command)}`", duration(run), f"{run.megabytes:.0f}", run.refusal or "-", verdict(met))
