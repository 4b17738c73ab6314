"""`conform -- COMMAND...`: test another solver against the oracle."""

import os
import shlex
import shutil
import sys
from argparse import ArgumentParser, Namespace
from collections.abc import Collection, Iterator, Sequence
from contextlib import closing
from fnmatch import fnmatchcase

from mpcsp_ref.cli import exits
from mpcsp_ref.cli.check import add_tolerance_argument
from mpcsp_ref.cli.inputs import add_limit_arguments, limits_of, print_note
from mpcsp_ref.conformance import summary
from mpcsp_ref.conformance.cases import Case
from mpcsp_ref.conformance.examiner import Examiner, Result
from mpcsp_ref.conformance.junit import junit_xml
from mpcsp_ref.conformance.program import Program
from mpcsp_ref.conformance.protocol import TASKS, read_request, request_to_json
from mpcsp_ref.conformance.runner import RANDOM_CASES, against, cases_for, run, tested_nothing, until_enough
from mpcsp_ref.conformance.shrinking import ATTEMPTS, shrink, size
from mpcsp_ref.conformance.signals import signals_as_interrupts
from mpcsp_ref.conformance.support import FEATURES, Support
from mpcsp_ref.formats.files import read_text, write_text
from mpcsp_ref.formats.json_text import json_text
from mpcsp_ref.formats.places import advice
from mpcsp_ref.judge.judge import DEFAULT_TOLERANCE, read_tolerance
from mpcsp_ref.model import fields as f
from mpcsp_ref.model.errors import InvalidInput
from mpcsp_ref.model.instance import POLICIES
from mpcsp_ref.model.limits import DEFAULT_LIMITS

_TIMEOUT = 20
_MOST_DRAWS = 100_000
_MOST_JOBS = 256
_DECLARED = {"features": FEATURES, "tasks": TASKS, "policies": POLICIES}
_REPLAYED = {"tolerance": DEFAULT_TOLERANCE, "timeout": _TIMEOUT, "max_bytes": DEFAULT_LIMITS.max_bytes}


def configure(parser: ArgumentParser) -> None:
    parser.usage = "%(prog)s [options] -- COMMAND..."
    parser.add_argument("command", metavar="COMMAND", nargs="+", help="reads one JSON request, writes one JSON answer")
    add = parser.add_argument_group("what the solver supports (default: all)").add_argument
    add("--features", metavar="LIST", help=f"of {', '.join(FEATURES)}; or none, for the paper's model")
    add("--tasks", metavar="LIST", help=f"of {', '.join(TASKS)}")
    add("--policies", metavar="LIST", help=f"of {', '.join(POLICIES)}")

    add = parser.add_argument_group("which cases").add_argument
    add("--random", metavar="N", default=RANDOM_CASES, help="random cases after the vectors (default %(default)s)")
    add("--seed", metavar="N", default=0, help="of the random cases (default %(default)s)")
    add("--only", metavar="PATTERN", default="*", help="cases whose id or flag matches, such as 'kerf*'")
    add("--replay", metavar="FILE", help="the one request in this file, and no other")

    add = parser.add_argument_group("how they are run").add_argument
    add("--timeout", metavar="S", default=_TIMEOUT, help="seconds for each case (default %(default)s)")
    add("--jobs", "-j", metavar="N", default=1, help="cases at once (default %(default)s)")
    add("--strict", action="store_true", help="fail feasible, unknown and undecided answers too")
    add("--twice", action="store_true", help="put each request twice, and fail two different answers")
    add_tolerance_argument(parser)

    add = parser.add_argument_group("failures").add_argument
    add("--known-failures", metavar="FILE", help="ids of cases that must fail, one a line")
    add("--keep-going", action="store_true", help="do not stop at the tenth failure or the first time-out")
    add("--shrink", metavar="N", default=ATTEMPTS, help="attempts at a smaller failure (default %(default)s)")
    add("--save", metavar="FILE", default="conform-failure.json", help="for that failure (default %(default)s)")
    add("--junit", metavar="FILE", help="write the results as JUnit XML")
    add_limit_arguments(parser, ["max_bytes"])


def execute(options: Namespace) -> int:
    support, limits, attempts = _support(options), limits_of(options), f.count(options.shrink, "--shrink")
    program = Program(tuple(options.command), min(f.size(options.timeout, "--timeout"), 10**9), limits.max_bytes)
    tolerance, jobs = read_tolerance(options.tolerance), _within(options.jobs, "--jobs", 1, _MOST_JOBS)
    cases, known = _cases(options, support)
    if options.junit is not None and not os.path.isdir(folder := os.path.dirname(options.junit) or "."):
        raise InvalidInput(f"--junit: there is no folder {folder}; make it first")  # Now, and not after the whole run.
    with signals_as_interrupts(), program.session(jobs) as solver:
        examiner = Examiner(solver, tolerance, limits, options.strict, options.twice)
        results = _results(options, examiner, jobs, cases, known)
        if options.junit is not None:
            write_text(options.junit, junit_xml(results, cases[len(results) :]))
        failures = [result for result in results if result.outcome == "failed"]
        if (bugs := [result for result in failures if result.kind != "stale"]) and options.replay is None:
            smallest = min(bugs, key=lambda result: (result.kind == "time-out", size(result.case.request)))
            print(f"\nShrinking {smallest.case.id} ...", flush=True)
            bugs = [shrink(examiner, smallest, support, attempts)]
    if bugs:
        _show(options, bugs[0])
    print(*summary.totals(results, len(cases) - len(results)), sep="\n")
    return exits.WRONG if failures or tested_nothing(results) else exits.OK


def _support(options: Namespace) -> Support:
    def declared(name: str, choices: Sequence[str]) -> frozenset[str]:
        given = getattr(options, name)
        if name == "features" and given in ("none", ""):
            return frozenset()
        words = choices if given in (None, "all") else [word.strip() for word in given.split(",")]
        for word in words:
            if word not in choices:
                raise InvalidInput(f"--{name} has no {word!r}; {advice(word, choices)}")
        return frozenset(words)

    return Support(**{name: declared(name, choices) for name, choices in _DECLARED.items()})


def _cases(options: Namespace, support: Support) -> tuple[list[Case], set[str]]:
    """Those to be run, and the ids of the known failures."""
    if options.replay is not None:
        return [Case("replay", read_request(options.replay, limits_of(options)))], set()
    cases = cases_for(support, f.count(options.seed, "--seed"), _within(options.random, "--random", 0, _MOST_DRAWS))
    chosen = [case for case in cases if any(fnmatchcase(name, options.only) for name in (case.id, *case.flags))]
    if not chosen:
        raise InvalidInput("no case is left to run; widen --only, --random or what the solver supports")
    return chosen, set() if options.known_failures is None else _known(options.known_failures, cases)


def _known(path: str, cases: Sequence[Case]) -> set[str]:
    ids, lines = dict.fromkeys(case.id for case in cases), read_text(path).split("\n")
    names = [line.partition("#")[0].strip() for line in lines]
    for number, name in enumerate(names, 1):
        if name and name not in ids:
            raise InvalidInput(f"{path}: line {number}: this run has no case {name[:80]!r}; {advice(name, ids)}")
    return set(names)


def _within(written: object, flag: str, least: int, most: int) -> int:
    if not least <= (number := f.count(written, flag)) <= most:
        raise InvalidInput(f"{flag} must be from {least} to {most}, not {written}")
    return number


def _results(
    options: Namespace, examiner: Examiner, jobs: int, cases: Sequence[Case], known: Collection[str]
) -> list[Result]:
    results: list[Result] = []
    with closing(run(examiner, cases, jobs)) as running:
        judged = (against(known, result) for result in running)
        for result in judged if options.keep_going else until_enough(judged):
            results.append(result)
            if result.outcome == "failed":
                print(summary.failure_line(result), flush=True)
            if sys.stderr.isatty():
                print(f"{len(results)}/{len(cases)}", end="\r", file=sys.stderr, flush=True)
    return results


def _show(options: Namespace, failure: Result) -> None:
    print("", *summary.failure_in_full(failure, limits_of(options)), sep="\n")
    if options.replay is None:
        try:
            write_text(options.save, json_text(request_to_json(failure.case.request)))
            print(f"To replay it:  {shlex.join(_replay_command(options))}")
        except InvalidInput as error:  # The verdict matters more than the file.
            print_note(str(error))
    print()


def _replay_command(options: Namespace) -> Iterator[str]:
    yield from ["mpcsp-ref"] if shutil.which("mpcsp-ref") else [sys.executable, "-m", "mpcsp_ref"]
    yield from ("conform", "--replay", options.save)
    for name, default in _REPLAYED.items():
        if (value := getattr(options, name)) != default:
            yield from (f"--{name.replace('_', '-')}", value)
    yield from (f"--{name}" for name in ("strict", "twice") if getattr(options, name))
    yield from ("--", *options.command)
