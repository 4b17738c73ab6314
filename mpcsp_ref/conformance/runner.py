"""All the cases of a run, in an order that does not depend on how many are put at once."""

from collections.abc import Callable, Collection, Generator, Iterable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor

from attrs import evolve

from mpcsp_ref.conformance.cases import Case, vectors
from mpcsp_ref.conformance.draws import random_case
from mpcsp_ref.conformance.examiner import Result
from mpcsp_ref.conformance.support import Support

RANDOM_CASES = 150
"""Enough to catch a bug that shows in one case of twenty, and under a minute for a solver that starts slowly."""
MOST_FAILURES = 10
"""As many as fit on a screen."""
NOTHING_TESTED = "every case was unsupported or undecided, so nothing was tested"


def cases_for(support: Support, seed: int = 0, draws: int = RANDOM_CASES) -> list[Case]:
    """The vectors that the solver supports, and then so many random cases."""
    names = ["packer-vectors.json"] if support.packer else ["vectors.json", "knapsack-vectors.json"]
    fixed = [case for name in names for case in vectors(name) if support.covers(case.request)]
    return fixed + [random_case(seed, number, support) for number in range(1, draws + 1)]


def run(examine: Callable[[Case], Result], cases: Sequence[Case], jobs: int = 1) -> Generator[Result, None, None]:
    """Once it is closed, no further case is begun. It does not wait for those under way."""
    if jobs == 1:
        yield from map(examine, cases)
        return
    pool = ThreadPoolExecutor(jobs)
    try:
        yield from pool.map(examine, cases)
    finally:
        pool.shutdown(wait=False, cancel_futures=True)


def against(known: Collection[str], result: Result) -> Result:
    """The list of known failures is strict, so that it cannot outlive its bugs."""
    if result.case.id not in known:
        return result
    if result.outcome == "failed":
        return evolve(result, outcome="known to fail")
    message = "it is listed as a known failure, but does not fail; take it off the list"
    return evolve(result, outcome="failed", kind="stale", message=message)


def until_enough(results: Iterable[Result]) -> Iterator[Result]:
    """More failures would say little more, and each time-out is a long wait."""
    failures = 0
    for result in results:
        yield result
        failures += result.outcome == "failed"
        if failures == MOST_FAILURES or (result.outcome, result.kind) == ("failed", "time-out"):
            return


def tested_nothing(results: Iterable[Result]) -> bool:
    return all(result.outcome in ("unsupported", "undecided") for result in results)
