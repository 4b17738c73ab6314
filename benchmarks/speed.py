"""Time our exact solver beside the floating-point peer, and print a Markdown table.

Each figure is the median of some whole processes, ours and the peer's in turn, one at a time. Both get the same
request, and a wrong answer fails its row. The whole study runs only when it is named, or with --study.
"""

import json
import subprocess
import sys
import tempfile
from argparse import ArgumentParser, Namespace
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from itertools import pairwise
from math import log
from statistics import median

from common import (
    HERE,
    OURS,
    Failed,
    Json,
    Part,
    Run,
    agree,
    cases,
    chosen,
    heading,
    positive,
    report,
    row,
    timed,
    verdict,
)

PEER = [sys.executable, str(HERE / "peer.py")]
RESPOND = [*OURS, "respond"]
LONG = 30  # Seconds, past which a run is not repeated.
HORIZONS = (3, 10, 30)
GROWTH_SEED = "8"  # The first from 1 up whose class 7 draw is feasible over each of those horizons.


def in_turn(commands: Sequence[Sequence[str]], given: object, options: Namespace) -> list[list[Run]]:
    """Each command's runs."""
    runs: list[list[Run]] = [[] for _ in commands]
    for _ in range(options.repeat):
        for command, so_far in zip(commands, runs, strict=True):
            if not so_far or (so_far[0].output is not None and so_far[0].seconds < LONG):
                so_far.append(timed(command, given, options.timeout))
    return runs


def typical(runs: Sequence[Run]) -> Run:
    output = None if any(run.output is None for run in runs) else runs[0].output
    return Run(median(run.seconds for run in runs), max(run.megabytes for run in runs), output)


def race(name: str, request: Json, known: list[float | None], options: Namespace) -> tuple[Run, Run]:
    """Ours and the peer's. Their answers must agree with each other, and with any that is known."""
    ours, peer = map(typical, in_turn([RESPOND, PEER], request, options))
    answers = [json.loads(run.output) for run in (ours, peer) if run.output is not None]
    values = [each["sheets"][0]["value"] if "sheets" in each else each.get("objective") for each in answers] + known
    if not all(agree(value, values[-1]) for value in values):
        raise Failed(f"on {name}, our answer, the peer's and any known one differ: {values}")
    return ours, peer


def line(name: str, ours: Run, peer: Run | None, target: str, met: bool | None) -> str:
    result = "-" if met is None else verdict(met and ours.output is not None)
    if peer is None:
        return row(name, duration(ours), "-", "-", f"{ours.megabytes:.0f}", "-", target, result)
    ratio = "-" if ours.output is None else f"{'< ' * (peer.output is None)}{ours.seconds / peer.seconds:.2f}"
    memory = f"{ours.megabytes:.0f}", f"{peer.megabytes:.0f}"
    return row(name, duration(ours), duration(peer), ratio, *memory, target, result)


def duration(run: Run) -> str:
    if run.output is None:
        return f"> {run.seconds:g} s"
    return f"{1000 * run.seconds:.1f} ms" if run.seconds < 0.03 else f"{run.seconds:.2f} s"


def solving(instance: Json) -> Json:
    return {"task": "solve", "instance": instance, "policy": "multi-period", "integer": False}


def plans(file: str, prefix: str, options: Namespace) -> Iterator[str]:
    for name, case in cases(file).items():
        if name.startswith(prefix):
            ours, peer = race(name, solving(case["instance"]), [case["lp"]["multi-period"]], options)
            met = ours.seconds <= peer.seconds and ours.megabytes < 300
            yield line(name, ours, peer, "ratio at most 1, under 300 MB", met)


def patterns(numbers: Sequence[int], target: str, meets: Callable[[Run], bool], options: Namespace) -> Iterator[str]:
    published = cases("published_patterns")
    for case in (published[f"gcut{number}"] for number in numbers):
        request = {"task": "price", "instance": case["instance"], "values": case["values"]}
        ours, peer = race(case["id"], request, [case["value"]], options)
        yield line(f"best pattern, {case['id']}", ours, peer, target, meets(ours))


def tiny(options: Namespace) -> Iterator[str]:
    known = list(cases("tiny").values())

    def per_case(run: Run) -> Run:
        if run.output is None:
            return run
        results = json.loads(run.output)
        for case, result in zip(known, results, strict=True):
            if not agree(result["objective"], case["lp"]["multi-period"]):
                raise Failed(f"{result['objective']} is not the optimum of {case['id']}")
        return run._replace(seconds=median(result["seconds"] for result in results))

    commands = [[sys.executable, str(HERE / "in_process.py"), name] for name in ("ours", "peer")]
    runs = in_turn(commands, [case["instance"] for case in known], options)
    ours, peer = (typical([per_case(run) for run in each]) for each in runs)
    yield line(f"median of {len(known)} tiny cases, in process", ours, peer, "5 ms", ours.seconds <= 0.005)


def startup(options: Namespace) -> Iterator[str]:
    """With a trivial instance, so that all that a solve imports is counted."""
    sheet, item = {"name": "sheet", "length": 2, "width": 1}, {"name": "item", "length": 1, "width": 1, "demand": [2]}
    instance = {"sheets": [sheet], "items": [item]}
    ours, peer = race("start-up", solving(instance), [0], options)
    yield line("start-up: `respond` with one item", ours, peer, "under 0.15 s", ours.seconds < 0.15)
    for arguments in (["solve", "-"], ["--version"]):
        [ours] = map(typical, in_turn([[*OURS, *arguments]], instance, options))
        name = "start-up: `solve` with one item" if "solve" in arguments else "start-up: `--version`"
        yield line(name, ours, None, "under 0.15 s", ours.seconds < 0.15)


def periods(options: Namespace) -> Iterator[str]:
    """One draw over longer and longer horizons. Growth as T^p is given by its p between each horizon and the next."""
    runs = {}
    for horizon in HORIZONS:
        name, command = f"class 7, {horizon} periods", ["generate", "--class", "7", "--seed", GROWTH_SEED]
        instance = json.loads(timed([*OURS, *command, "--periods", str(horizon)], None, 60).output or "")
        runs[horizon] = race(name, solving(instance), [], options)
        if any(run.output and json.loads(run.output)["status"] != "optimal" for run in runs[horizon]):
            raise Failed(f"the draw is infeasible over {horizon} periods, so its time is not that of a plan")
        yield line(name, *runs[horizon], "finishes", True)
    for short, long in [*pairwise(HORIZONS), (HORIZONS[0], HORIZONS[-1])]:
        before, after = runs[short], runs[long]
        if all(run.output is not None for run in (*before, *after)):
            pairs = list(zip(before, after, strict=True))
            powers = [log(b.seconds / a.seconds, long / short) for a, b in pairs]
            powers += [log(b.megabytes / a.megabytes, long / short) for a, b in pairs]
            cells, met = [f"T^{power:.2f}" for power in powers], max(powers[0], powers[2]) <= 2
            yield row(f"growth, {short} to {long} periods", *cells[:2], "-", *cells[2:], "at most T^2", verdict(met))


def study(options: Namespace) -> Iterator[str]:
    with tempfile.TemporaryDirectory() as empty:
        ours = timed([*OURS, "experiment", "--jobs", "2", "--checkpoints", empty], None, 6 * options.timeout)
    yield line("the whole study, 2 workers", ours, None, "under 600 s", ours.seconds < 600)


PARTS: dict[str, Part] = {
    "startup": startup,
    "tiny": tiny,
    **{name: partial(plans, "paper", name) for name in ("class4", "class7", "class8")},
    "workshop": partial(plans, "workshop", "workshop"),
    "gcut": partial(patterns, range(1, 13), "under 1 s", lambda run: run.seconds < 1),
    "gcut13": partial(patterns, [13], "under 120 s and 2 GB", lambda run: run.seconds < 120 and run.megabytes < 2048),
    "periods": periods,
    "study": study,
}


def main() -> int:
    parser = ArgumentParser(description=__doc__)
    parser.add_argument("--study", action="store_true", help="also run the whole study")
    parser.add_argument("--repeat", type=int, choices=range(1, 100), default=3, metavar="N", help="runs (default 3)")
    parser.add_argument(
        "--timeout", type=positive, default=300, metavar="S", help="for a run; the study has six times it (default 300)"
    )
    options = chosen(parser, PARTS, default=(name for name in PARTS if name != "study"))
    options.parts += ["study"] * (options.study and "study" not in options.parts)
    # As pip leaves it. Under PYTHONDONTWRITEBYTECODE, a checkout would be compiled again in every run.
    subprocess.run([sys.executable, "-m", "compileall", "-q", HERE.parent / "mpcsp_ref", HERE], check=True)
    method = f"Medians of {options.repeat} runs; a run of over {LONG} s is not repeated."
    top = heading("Work", "Ours", "Peer", "Ours / peer", "Our peak MB", "Peer's peak MB", "Target", "Result")
    return report(PARTS, options, f"{method}\n\n{top}")


if __name__ == "__main__":
    sys.exit(main())
