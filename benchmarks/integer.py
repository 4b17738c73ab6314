"""How good our whole-sheet plans are, and how soon they come: Markdown tables against known answers.

Each solve is a whole process of `mpcsp-ref solve`, one at a time, whose plan has passed the checker.
"""

import json
import sys
from argparse import ArgumentParser, Namespace
from collections.abc import Iterator
from fractions import Fraction
from typing import NamedTuple

from common import OURS, Failed, Json, Part, agree, cases, chosen, heading, positive, report, row, timed, verdict

GRACE = 120  # Seconds past any limit of its own, after which a process is stopped.


class Answer(NamedTuple):
    status: str
    objective: Fraction | None
    bound: Fraction | None
    seconds: float

    @property
    def gap(self) -> str:
        """Between the plan and the bound, as a part of the plan's cost."""
        if self.objective is None or self.bound is None:
            return "-"
        return f"{float(1 - self.bound / self.objective) if self.objective else 0:.3%}"


def solve(instance: Json, *flags: str, limit: float | None = None) -> Answer:
    command = [*OURS, "solve", "-", "--json", *flags, *(["--time-limit", str(limit)] if limit else [])]
    run = timed(command, instance, (limit or 0) + GRACE)
    solution = {"status": "stopped"} if run.output is None else json.loads(run.output)
    objective, bound = (None if solution.get(key) is None else Fraction(solution[key]) for key in Answer._fields[1:3])
    return Answer(solution["status"], objective, bound, run.seconds)


def selected(file: str, options: Namespace) -> list[Json]:
    return [case for name, case in cases(file).items() if not options.cases or name in options.cases.split(",")]


def figure(value: Fraction | float | None) -> str:
    return "-" if value is None else f"{float(value):,.2f}".removesuffix(".00")


def proofs(options: Namespace) -> Iterator[str]:
    """With no time limit, so that only the default limit on work applies."""
    files = {file: selected(file, options) for file in ("tiny", "rules", "everyday")}
    yield "\nSmall cases, with no time limit.\n"
    yield heading("Cases", "Proved", "Slowest", "Its time", "Not proved")
    for file, known in files.items():
        answers = {case["id"]: solve(case["instance"], "--integer") for case in known}
        unproved = [name for name, answer in answers.items() if answer.status not in ("optimal", "infeasible")]
        for case in known:
            if case["id"] not in unproved and not agree(answers[case["id"]].objective, case["integer"]):
                raise Failed(f"on {case['id']}, {answers[case['id']]} is not the known {case['integer']}")
        if answers:
            slowest = max(answers, key=lambda name: answers[name].seconds)
            proved, time = f"{len(answers) - len(unproved)} of {len(answers)}", f"{answers[slowest].seconds:.2f} s"
            yield row(file, proved, slowest, time, ", ".join(unproved) or "-")


def stock(options: Namespace) -> Iterator[str]:
    """With one sheet type the cost is a count of sheets; with three it is their area."""
    known, limit = selected("published_stock", options), options.time_limit or 30
    excesses: dict[bool, list[float]] = {True: [], False: []}
    yield f"\nPublished cutting stock instances, {limit:g} s each.\n"
    yield heading("Case", "Our plan", "Best known", "Above it", "Our bound", "Status", "Time")
    for case in known:
        answer, best = solve(case["instance"], "--integer", limit=limit), case["best_known_plan"]
        if answer.bound is not None and answer.bound > best:
            raise Failed(f"on {case['id']}, our bound {answer.bound} is above the known plan of {best}")
        single = len(case["instance"]["sheets"]) == 1
        excess = float("inf") if answer.objective is None else float(answer.objective - best) / (1 if single else best)
        excesses[single].append(excess)
        above = "-" if answer.objective is None else f"{excess:+g}" if single else f"{excess:+.3%}"
        plans = figure(answer.objective), figure(best), above, figure(answer.bound)
        yield row(case["id"], *plans, answer.status, f"{answer.seconds:.1f} s")
    if ones := excesses[True]:
        reached = sum(excess <= 0 for excess in ones)
        yield (
            f"\nOne sheet type: the best known plan on {reached} of {len(ones)} ({verdict(reached == len(ones))}); "
            f"at worst {max(ones):+g} sheets (at most 1: {verdict(max(ones) <= 1)})."
        )
    if threes := excesses[False]:
        yield f"\nThree sheet types: at worst {max(threes):+.3%} (at most 0.5%: {verdict(max(threes) <= 0.005)})."


def paper(options: Namespace) -> Iterator[str]:
    known = [case for case in selected("paper", options) if case["lp"]["multi-period"] is not None]
    limit = options.time_limit or 30
    yield f"\nThe paper's classes, where the LP is feasible, {limit:g} s each.\n"
    yield heading("Case", "LP optimum", "Our bound", "Our plan", "Gap", "Status", "Time")
    for case in known:
        answer, relaxed = solve(case["instance"], "--integer", limit=limit), case["lp"]["multi-period"]
        if answer.objective is not None and answer.objective < relaxed and not agree(answer.objective, relaxed):
            raise Failed(f"on {case['id']}, our plan of {answer.objective} is below the LP optimum {relaxed}")
        figures = map(figure, (relaxed, answer.bound, answer.objective))
        yield row(case["id"], *figures, answer.gap, answer.status, f"{answer.seconds:.1f} s")


def workshop(options: Namespace) -> Iterator[str]:
    """More stages allow more patterns, so an unfinished LP should still do as well as the optimum with two."""
    known, limit = selected("workshop", options), options.time_limit or 60
    yield f"\nThe workshop's LP with unlimited stages, stopped at {limit:g} s.\n"
    yield heading("Case", "Two-stage optimum", "Our plan", "Our bound", "Status", "Time", "At least as good")
    for case in known:
        instance, staged = case["instance"], case["lp"]["multi-period"]
        answer = solve(instance | {"cutting": instance["cutting"] | {"stages": None}}, limit=limit)
        met = answer.objective is not None and (answer.objective < staged or agree(answer.objective, staged))
        figures = map(figure, (staged, answer.objective, answer.bound))
        yield row(case["id"], *figures, answer.status, f"{answer.seconds:.1f} s", verdict(met))


PARTS: dict[str, Part] = {"proofs": proofs, "stock": stock, "paper": paper, "workshop": workshop}


def main() -> int:
    parser = ArgumentParser(description=__doc__)
    parser.add_argument("--time-limit", type=positive, metavar="S", help="in place of 30 s, or the workshop's 60 s")
    parser.add_argument("--cases", metavar="ID,ID,...", help="only these cases")
    return report(PARTS, chosen(parser, PARTS, default=PARTS))


if __name__ == "__main__":
    sys.exit(main())
