"""`check INSTANCE SOLUTION`: judge another solver's answer."""

from argparse import ArgumentParser, BooleanOptionalAction, Namespace

from attrs import asdict, evolve

from mpcsp_ref.cli import exits
from mpcsp_ref.cli.inputs import add_instance_arguments, limits_of, load_instance
from mpcsp_ref.formats.json_text import json_text
from mpcsp_ref.formats.loading import read_solution
from mpcsp_ref.judge.judge import DEFAULT_TOLERANCE, Verdict, check
from mpcsp_ref.model.errors import InvalidInput
from mpcsp_ref.model.instance import POLICIES, Instance
from mpcsp_ref.model.solution import Solution

_SHOWN = 20
_HEADLINES = {
    exits.OK: "The answer is right.",
    exits.WRONG: "The answer is wrong.",
    exits.UNDECIDED: "Nothing wrong was found, but not all could be decided.",
}


def configure(parser: ArgumentParser) -> None:
    add_answer_arguments(parser)
    parser.add_argument("--time-limit", metavar="S", help="what is not settled in so many seconds is undecided")


def add_answer_arguments(parser: ArgumentParser) -> None:
    """Those that `verify` has too."""
    add_instance_arguments(parser)
    parser.add_argument("solution", metavar="SOLUTION", help="JSON or PackingSolver's CSV, or - for standard input")
    add_tolerance_argument(parser)
    parser.add_argument("--policy", choices=POLICIES, help="judge it under this policy, whatever it states")
    parser.add_argument("--integer", action=BooleanOptionalAction, help="and as a plan in whole sheets, or not")
    parser.add_argument("--json", action="store_true", help="write the verdict as JSON, with witnesses")


def add_tolerance_argument(parser: ArgumentParser) -> None:
    about = f"the share of a number that may be rounding, 0 for exact (default {DEFAULT_TOLERANCE})"
    parser.add_argument("--tolerance", metavar="E", default=DEFAULT_TOLERANCE, help=about)


def execute(options: Namespace) -> int:
    if options.instance == options.solution == "-":
        raise InvalidInput("the instance and the solution cannot both be standard input; put one in a file")
    instance, limits = load_instance(options), limits_of(options)
    solution = load_answer(options, instance)
    verdict = check(instance, solution, tolerance=options.tolerance, limits=limits, time_limit=options.time_limit)
    code = exits.WRONG if verdict.violations else exits.OK if verdict.ok else exits.UNDECIDED
    print_verdict(verdict, _HEADLINES[code], options.json)
    return code


def load_answer(options: Namespace, instance: Instance) -> Solution:
    """The solution, with the policy and the integer flag of the command line where they are given."""
    asked = {name: getattr(options, name) for name in ("policy", "integer") if getattr(options, name) is not None}
    return evolve(read_solution(options.solution, instance, limits=limits_of(options)), **asked)


def print_verdict(verdict: Verdict, headline: str, as_json: bool) -> None:
    if as_json:
        print(json_text({"ok": verdict.ok, **asdict(verdict, recurse=False)}), end="")
        return
    print(headline, evolve(verdict, violations=verdict.violations[:_SHOWN]), sep="\n")
    if len(verdict.violations) > _SHOWN:
        print(f"{len(verdict.violations) - _SHOWN} more violations are left out; --json lists them all")
