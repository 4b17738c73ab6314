"""Whole sheets and limited copies on instances from the literature, against their published answers."""

import json
from argparse import Namespace
from collections import Counter
from collections.abc import Iterator
from fractions import Fraction
from math import inf

from answers import PROOF_HEADINGS, hold_between, proof_cells, proof_tally, solve, solve_and_verify
from common import OURS, Failed, Json, Run, duration, figure, heading, row, selected, tally, timed, verdict


def stock(options: Namespace) -> Iterator[str]:
    """With one sheet type the cost is a count of sheets, and a proof is due. With three it is their area."""
    known, limit = selected("published_stock", options), options.time_limit or 30
    singles, ones, threes = [], [], []
    yield f"\nPublished cutting stock instances, {limit:g} s each.\n"
    yield heading("Case", "Our plan", "Best known", "Above it", "Our bound", "Status", "Time", *PROOF_HEADINGS)
    for case in known:
        instance, best = case["instance"], case["best_known_plan"]
        single = len(instance["sheets"]) == 1
        answer = solve_and_verify(instance, limit=limit) if single else solve(instance, "--integer", limit=limit)
        hold_between(case["id"], answer, case["lp"]["multi-period"], best)
        excess = inf if answer.objective is None else float(answer.objective - best) / (1 if single else best)
        (ones if single else threes).append(excess)
        singles += [answer] if single else []
        above = "-" if answer.objective is None else f"{excess:+g}" if single else f"{excess:+.3%}"
        plans = figure(answer.objective), figure(best), above, figure(answer.bound)
        proof = proof_cells(answer) if single else ["-"] * len(PROOF_HEADINGS)
        yield row(case["id"], *plans, answer.status, duration(answer.run), *proof)
    yield ""
    if ones:
        yield tally("One sheet type, the best known plan", sum(excess <= 0 for excess in ones), len(ones))
        yield proof_tally(singles)
    if threes:
        yield f"- Three sheet types: at worst {max(threes):+.3%} (target 0.5%: {verdict(max(threes) <= 0.005)})."


def bins(options: Namespace) -> Iterator[str]:
    known, limit = selected("published_bins", options), options.time_limit or 10
    reached = proved = 0
    yield f"\nPublished bin packing instances, {limit:g} s each. Only the misses and the unproved are listed.\n"
    yield heading("Case", "Our plan", "Best known", "Our bound", "Published bound", "Status", "Time", "Result")
    for case in known:
        answer, best = solve(case["instance"], "--integer", limit=limit), case["best_known"]
        hold_between(case["id"], answer, case["lower_bound"] or 0, best)
        met = answer.objective is not None and answer.objective <= best and answer.kept_to(limit)
        reached, proved = reached + met, proved + answer.proved
        if not (met and answer.proved):
            figures = map(figure, (answer.objective, best, answer.bound, case["lower_bound"]))
            yield row(case["id"], *figures, answer.status, duration(answer.run), verdict(met))
    yield "\n" + tally("The best known plan", reached, len(known), may_miss=2)
    yield f"- Proved optimal: {proved} of {len(known)}."


def best_pattern(case: Json, limit: float) -> Run:
    """Run `price --copies`. It fails unless the pieces keep to their limits and are worth the published optimum."""
    values, copies = (",".join(map(str, case[key])) for key in ("values", "copies"))
    command = [*OURS, "price", "-", "--json", "--values", values, "--copies", copies]
    run = timed(command, case["instance"], limit, may_refuse=True)
    if run.output is not None:
        [best] = json.loads(run.output)["sheets"]
        pieces = Counter(piece["item"] for piece in best["pieces"])
        counts = [pieces[item["name"]] for item in case["instance"]["items"]]
        worth = sum(count * value for count, value in zip(counts, case["values"], strict=True))
        if any(count > most for count, most in zip(counts, case["copies"], strict=True)):
            raise Failed(f"on {case['id']}, the pattern has too many copies of an item")
        if not Fraction(best["value"]) == worth == case["value"]:
            raise Failed(f"on {case['id']}, pieces worth {worth} are valued at {best['value']}, not {case['value']}")
    return run


def limited(options: Namespace) -> Iterator[str]:
    known, limit = selected("published_limited", options), options.time_limit or 60
    solved: dict[str, Run] = {}

    def line(name: str, run: Run) -> str:
        return row(name, duration(run), f"{run.megabytes:.0f}", verdict(name in solved))

    yield f"\nPublished best patterns with limited copies, {limit:g} s and 2 GB each: the misses, then the slowest.\n"
    yield heading("Case", "Time", "Peak MB", "Result")
    for case in known:
        run = best_pattern(case, limit)
        if run.output is not None and run.megabytes < 2048:
            solved[case["id"]] = run
        else:
            yield line(case["id"], run)
    for name in sorted(solved, key=lambda name: -solved[name].seconds)[:5]:
        yield line(name, solved[name])
    yield "\n" + tally("The published optimum, proved", len(solved), len(known), may_miss=7)
    if runs := solved.values():
        seconds, megabytes = sum(run.seconds for run in runs), max(run.megabytes for run in runs)
        yield f"- Those took {seconds:.1f} s in all, and at most {megabytes:.0f} MB."
