"""Repeated runs of two solvers in turn, and the table that sets our time beside the peer's."""

import json
import sys
from argparse import Namespace
from collections.abc import Sequence
from statistics import median

from common import HERE, OURS, Failed, Json, Run, agree, duration, heading, row, timed, verdict

PEER = [sys.executable, str(HERE / "peer.py")]
RESPOND = [*OURS, "respond"]
LONG = 30  # Seconds, past which a run is not repeated.


def in_turn(
    commands: Sequence[Sequence[str]], given: object, options: Namespace, *, may_refuse: bool = False
) -> list[list[Run]]:
    """Each command's runs."""
    runs: list[list[Run]] = [[] for _ in commands]
    for _ in range(options.repeat):
        for command, so_far in zip(commands, runs, strict=True):
            if not so_far or (so_far[0].output is not None and so_far[0].seconds < LONG):
                so_far.append(timed(command, given, options.timeout, may_refuse=may_refuse))
    return runs


def typical(runs: Sequence[Run]) -> Run:
    output = None if any(run.output is None for run in runs) else runs[0].output
    return Run(median(run.seconds for run in runs), max(run.megabytes for run in runs), output, runs[0].refusal)


def solving(instance: Json) -> Json:
    return {"task": "solve", "instance": instance, "policy": "multi-period", "integer": False}


def race(name: str, request: Json, known: list[float | None], options: Namespace) -> tuple[Run, Run]:
    """Ours and the peer's. Their answers must agree with each other, and with any that is known."""
    ours, peer = map(typical, in_turn([RESPOND, PEER], request, options))
    answers = [json.loads(run.output) for run in (ours, peer) if run.output is not None]
    values = [each["sheets"][0]["value"] if "sheets" in each else each.get("objective") for each in answers] + known
    if not all(agree(value, values[-1]) for value in values):
        raise Failed(f"on {name}, our answer, the peer's and any known one differ: {values}")
    return ours, peer


def table(title: str) -> str:
    """The head of a table whose rows are made by `line`."""
    columns = "Work", "Ours", "Peer", "Ours / peer", "Our peak MB", "Peer's peak MB", "Target", "Result"
    return f"\n{title}\n\n{heading(*columns)}"


def line(name: str, ours: Run, peer: Run | None, target: str, met: bool) -> str:
    result = verdict(met and ours.output is not None)
    if peer is None:
        return row(name, duration(ours), "-", "-", f"{ours.megabytes:.0f}", "-", target, result)
    ratio = "-" if ours.output is None else f"{'< ' * (peer.output is None)}{ours.seconds / peer.seconds:.2f}"
    memory = f"{ours.megabytes:.0f}", f"{peer.megabytes:.0f}"
    return row(name, duration(ours), duration(peer), ratio, *memory, target, result)
