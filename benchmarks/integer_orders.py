"""Whole sheets for a workshop: orders over several periods beside HiGHS, and cut lists beside rectpack."""

import sys
from argparse import Namespace
from collections.abc import Iterator
from itertools import product
from pathlib import Path
from tempfile import TemporaryDirectory

from answers import (
    GRACE,
    PROOF_HEADINGS,
    Answer,
    answer_of,
    hold_between,
    hold_to,
    proof_cells,
    proof_tally,
    solve,
    solve_and_verify,
)
from common import HERE, OURS, Failed, Json, duration, figure, heading, row, selected, tally, timed, verdict

POLICIES = ("multi-period", "lot-for-lot")


def highs(instance: Json, policy: str, limit: float) -> Answer:
    request = {"task": "solve", "instance": instance, "policy": policy, "integer": True}
    answer = answer_of(timed([sys.executable, str(HERE / "peer_orders.py"), str(limit)], request, limit + GRACE))
    if answer.status == "unsupported":
        raise Failed("the peer does not take the rules of an order")
    return answer


def time_to_prove(answer: Answer) -> str:
    return duration(answer.run) + ("" if answer.proved else f", {answer.status}, gap {answer.gap}")


def orders(options: Namespace) -> Iterator[str]:
    known, limit = selected("orders", options), options.time_limit or 30
    answers, peers, in_time = [], [], []
    yield f"\nOrders over several periods, {limit:g} s each. Our time includes writing the proof.\n"
    yield heading("Case", "Policy", "Optimum", "Ours", "HiGHS", "Proved", *PROOF_HEADINGS)
    for case, policy in product(known, POLICIES):
        instance, optimum = case["instance"], case["whole"][policy]
        ours, peer = solve_and_verify(instance, "--policy", policy, limit=limit), highs(instance, policy, limit)
        hold_to(f"{case['id']}, {policy}", ours, optimum)
        hold_to(f"{case['id']}, {policy}, by HiGHS", peer, optimum)
        answers.append(ours)
        peers.append(peer)
        in_time.append(ours.proved and ours.run.seconds <= limit)
        times = time_to_prove(ours), time_to_prove(peer)
        yield row(case["id"], policy, figure(optimum), *times, verdict(in_time[-1]), *proof_cells(ours))
    yield "\n" + tally(f"Proved within {limit:g} s", sum(in_time), len(answers))
    yield proof_tally(answers)
    our_total, peer_total = (sum(answer.run.seconds for answer in each) for each in (answers, peers))
    peer_proved = sum(peer.proved for peer in peers)
    yield f"- In all we took {our_total:.1f} s. HiGHS took {peer_total:.1f} s, and proved {peer_proved}."
    yield demo()


def demo() -> str:
    """The solve of `make demo`."""
    with TemporaryDirectory() as folder:
        instance, page = HERE.parent / "mpcsp_ref" / "examples" / "cabinets.json", Path(folder, "plan.html")
        run = timed([*OURS, "solve", str(instance), "--integer", "--compare", "--html", str(page)], None, GRACE)
        if run.output is not None and not page.exists():
            raise Failed("the demo wrote no page")
    return f"- The solve of `make demo`: {duration(run)} (target 15 s: {verdict(run.seconds <= 15)})."


def jobs(options: Namespace) -> Iterator[str]:
    """Where rectpack meets the area bound, a second run has default flags, and should be proved at once."""
    known, limit = selected("jobs", options), options.time_limit or 10
    proved, no_worse, at_once, fewer = [], [], [], 0
    yield f"\nCut lists in millimetres, in sheets, {limit:g} s each.\n"
    columns = "Case", "Area bound", "rectpack", "Our plan", "Our bound", "Time", "No worse"
    yield heading(*columns, "Proved with default flags", *PROOF_HEADINGS)
    for case in known:
        name, floor, rectpack = case["id"], case["area_bound"], case["rectpack"]
        answer, by_default = solve_and_verify(case["instance"], limit=limit), "-"
        hold_between(name, answer, floor, rectpack)
        planned = answer.objective is not None and answer.kept_to(limit)
        no_worse.append(planned and answer.objective <= rectpack)
        fewer += planned and answer.objective < rectpack
        proved += [answer] if answer.proved else []
        if rectpack == floor:
            plain = solve(case["instance"], "--integer")
            hold_to(name, plain, floor)
            at_once.append(plain.proved and plain.run.seconds <= 2)
            by_default = f"{time_to_prove(plain)}, {verdict(at_once[-1])}"
        ours = figure(answer.objective), figure(answer.bound), duration(answer.run)
        yield row(name, floor, rectpack, *ours, verdict(no_worse[-1]), by_default, *proof_cells(answer))
    yield "\n" + tally("No more sheets than rectpack", sum(no_worse), len(known))
    yield f"- Fewer sheets than rectpack: {fewer} (target at least 2: {verdict(fewer >= 2)})."
    yield tally("Proved in 2 s with default flags, where rectpack meets the area bound", sum(at_once), len(at_once))
    yield proof_tally(proved)
