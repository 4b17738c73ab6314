"""Results in words."""

import json
from collections import Counter
from collections.abc import Iterator, Sequence
from typing import get_args

from mpcsp_ref.conformance.examiner import Outcome, Result
from mpcsp_ref.conformance.protocol import bare, request_to_json, respond
from mpcsp_ref.conformance.runner import NOTHING_TESTED, tested_nothing
from mpcsp_ref.formats.json_text import json_text
from mpcsp_ref.formats.solution_json import solution_to_json
from mpcsp_ref.model.limits import Limits
from mpcsp_ref.report.words import counted, printable

_LONGEST = 400
"""Characters of a message. It may quote a solver's own text, of any length."""
_LOG_LINES = 8
"""Enough for the end of a stack trace, with the request still on the screen."""
_SOLVING_SECONDS = 5
"""For our answer beside a failure. The verdict does not rest on it, so it may be shown as merely feasible."""


def failure_line(result: Result) -> str:
    flags = f" [{', '.join(result.case.flags)}]" if result.case.flags else ""
    return f"FAIL {result.case.id}{flags}: {_sentence(result)}"


def failure_in_full(result: Result, limits: Limits) -> Iterator[str]:
    yield json_text(request_to_json(result.case.request))
    yield f"What is wrong: {_sentence(result)}"
    known = result.case.known_optimum()
    ours = respond(result.case.request, limits, _SOLVING_SECONDS) if known is None else solution_to_json(known)
    yield f"Our answer:    {json.dumps(bare(ours))}"
    if result.log.strip():
        yield "The end of the solver's standard error:"
        yield from (f"  {printable(line)}" for line in result.log.rstrip().splitlines()[-_LOG_LINES:])


def totals(results: Sequence[Result], not_run: int) -> Iterator[str]:
    for result in [result for result in results if result.outcome == "undecided"][:1]:
        yield f"The first undecided case is {result.case.id}: {_sentence(result)}"
    if tested_nothing(results):
        yield f"FAIL: {NOTHING_TESTED}"
    tally = Counter(result.outcome for result in results)
    parts = [f"{tally[outcome]} {outcome}" for outcome in get_args(Outcome) if tally[outcome]]
    rest = [f"{not_run} not run (--keep-going runs them)"] if not_run else []
    yield f"{counted(len(results) + not_run, 'case')}: {', '.join(parts + rest)}"


def _sentence(result: Result) -> str:
    message = result.message if len(result.message) <= _LONGEST else f"{result.message[:_LONGEST]}..."
    return printable(message) + (f" ({result.kind})" if result.kind else "")
