"""`solve INSTANCE`: the plan, as a report or as JSON, and the files that show it."""

import sys
from argparse import ArgumentParser, Namespace
from collections.abc import Sequence
from contextlib import AbstractContextManager, nullcontext
from pathlib import Path
from threading import Event
from time import monotonic

from mpcsp_ref.cli import exits
from mpcsp_ref.cli.inputs import add_instance_arguments, limits_of, load_instance
from mpcsp_ref.cli.watching import Watcher, first_interrupt, progress
from mpcsp_ref.formats.files import write_text
from mpcsp_ref.formats.json_text import json_text
from mpcsp_ref.formats.solution_json import solution_to_json
from mpcsp_ref.model.errors import InvalidInput
from mpcsp_ref.model.fields import amount, optional
from mpcsp_ref.model.instance import POLICIES, Instance, Policy
from mpcsp_ref.model.numbers import Exact, exact, quotient
from mpcsp_ref.model.solution import Solution
from mpcsp_ref.model.steps import Step
from mpcsp_ref.solving import Stop, solve_watched


def configure(parser: ArgumentParser) -> None:
    parser.add_argument("--policy", choices=POLICIES, default=POLICIES[0], help="(default %(default)s)")
    parser.add_argument("--integer", action="store_true", help="cut whole sheets, in place of the LP's fractions")
    parser.add_argument("--time-limit", metavar="S", help="after so many seconds, give the best plan so far")
    parser.add_argument("--json", action="store_true", help="write the exact solution in place of the report")
    parser.add_argument("--compare", action="store_true", help="report multi-period beside lot-for-lot")
    parser.add_argument("--trace", action="store_true", help="show every round of column generation")
    parser.add_argument("--html", metavar="FILE", help="also write a page with that comparison and the patterns")
    parser.add_argument("--svg", metavar="FOLDER", help="also draw each pattern to a file")
    parser.add_argument("--cut-list", metavar="FILE", help="also write the plan as CSV")
    add_instance_arguments(parser)


def execute(options: Namespace) -> int:
    _check_outputs(options)
    instance = load_instance(options)
    with first_interrupt() as interrupted:
        solutions = _solutions(instance, options, interrupted)
        if "-" not in (options.html, options.cut_list):
            sys.stdout.write(_report(instance, solutions, options))
        _write_files(instance, solutions, options)
    return exits.OF_STATUS[solutions[0].status]


def _check_outputs(options: Namespace) -> None:
    """A slip is refused now, and not after minutes of work."""
    if options.json and options.compare:
        raise InvalidInput("--json writes one solution, so it cannot --compare; run it once for each --policy")
    files = {flag: path for flag, path in (("--html", options.html), ("--cut-list", options.cut_list)) if path}
    if [*files.values(), options.json and "-"].count("-") > 1:
        raise InvalidInput("only one of --json, --html - and --cut-list - can have standard output")
    taken = {Path(path).resolve() for path in (options.instance, options.items, options.sheets, options.bins) if path}
    for flag, path in files.items():
        if path != "-" and (Path(path).is_dir() or not Path(path).parent.is_dir()):
            raise InvalidInput(f"{flag}: cannot write {path!r}; name a file in a folder that exists")
        if path != "-" and Path(path).resolve() in taken:
            raise InvalidInput(f"{flag}: {path!r} is an input or another output; give it a file of its own")
        taken.add(Path(path).resolve())
    if options.svg and Path(options.svg).exists() and not Path(options.svg).is_dir():
        raise InvalidInput(f"--svg: {options.svg!r} is a file; name a folder")


def _solutions(instance: Instance, options: Namespace, interrupted: Event) -> list[Solution]:
    """The policy asked for, and any that it is compared with. The first may use two thirds of their time."""

    def solved(policy: Policy, seconds: Exact | None) -> Solution:
        with _tracing(instance, options) if options.trace else progress() as show:

            def watch(step: Step) -> None:
                show(step)
                if interrupted.is_set():
                    raise Stop("the search was interrupted")

            return solve_watched(instance, policy, options.integer, seconds, limits_of(options), watch)

    seconds, start = optional(amount)(options.time_limit, "--time-limit"), monotonic()
    if not (options.compare or options.html):
        return [solved(options.policy, seconds)]
    first = solved(options.policy, seconds and quotient(2 * seconds, 3))
    left = seconds and max(0, seconds - exact(monotonic() - start))
    return [first, solved("lot-for-lot" if first.policy == "multi-period" else "multi-period", left)]


def _tracing(instance: Instance, options: Namespace) -> AbstractContextManager[Watcher]:
    """Whatever is not asked for is not imported, here and below, which keeps start-up short."""
    from mpcsp_ref.report.trace import tracer

    taken = options.json or "-" in (options.html, options.cut_list)
    return nullcontext(tracer(instance, (sys.stderr if taken else sys.stdout).write))


def _report(instance: Instance, solutions: Sequence[Solution], options: Namespace) -> str:
    if options.json:
        return json_text(solution_to_json(solutions[0]))
    from mpcsp_ref.report.text import comparison, text_report

    return comparison(instance, solutions) if options.compare else text_report(instance, solutions[0])


def _write_files(instance: Instance, solutions: Sequence[Solution], options: Namespace) -> None:
    if options.cut_list:
        from mpcsp_ref.formats.cut_list import cut_list

        write_text(options.cut_list, cut_list(instance, solutions[0]))
    if options.html:
        from mpcsp_ref.report.page import html_page

        write_text(options.html, html_page(instance, solutions))
    if options.svg:
        from mpcsp_ref.report.drawing import pattern_files

        Path(options.svg).mkdir(parents=True, exist_ok=True)
        for name, svg in pattern_files(instance, solutions[0]).items():
            write_text(Path(options.svg) / name, svg)
