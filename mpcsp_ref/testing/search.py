"""The search for a case that is answered wrongly. Hypothesis draws the cases, and shrinks the first that fails."""

from collections.abc import Callable
from typing import TypeVar
from warnings import warn

from hypothesis import HealthCheck, Phase, given, settings
from hypothesis.strategies import SearchStrategy

from mpcsp_ref.judge.verdict import Verdict
from mpcsp_ref.model import fields as f
from mpcsp_ref.model.errors import InvalidInput

Case = TypeVar("Case")


def search(judge: Callable[[Case], Verdict], cases: SearchStrategy[Case], examples: int) -> None:
    """Fail on a wrong verdict. Undecided ones are a warning, unless there is nothing else."""
    __tracebackhide__ = True
    verdicts: list[Verdict] = []

    @_settings(examples)
    @given(_strategy(cases))
    def answers_rightly(case: Case) -> None:
        __tracebackhide__ = True
        verdict = judge(case)
        verdicts.append(verdict)
        if verdict.violations:
            raise AssertionError("\n".join(f"{fault.kind}: {fault.message}" for fault in verdict.violations))

    answers_rightly()
    doubts = [verdict.undecided[0] for verdict in verdicts if verdict.undecided]
    if doubts:
        message = f"{len(doubts)} of {len(verdicts)} answers could not be judged in full. The first: {doubts[0]}"
        if len(doubts) == len(verdicts):
            raise AssertionError(message)
        warn(message, stacklevel=3)


def _strategy(cases: SearchStrategy[Case]) -> SearchStrategy[Case]:
    if not isinstance(cases, SearchStrategy):
        raise InvalidInput("cases must be a Hypothesis strategy, such as instances(), or just(case) for a single one")
    return cases


def _settings(examples: int) -> settings:
    """The loaded profile, less what does not suit a solver: it has no deadline, and one failure is enough.

    Every search runs the same function, so a database of past failures could not tell one from another.
    """
    loaded = settings()
    return settings(
        max_examples=f.count(f.size(examples, "examples"), "examples"),
        phases=[phase for phase in loaded.phases if phase is not Phase.explain],
        deadline=None,
        database=None,
        report_multiple_bugs=False,
        suppress_health_check=[*loaded.suppress_health_check, HealthCheck.too_slow],
    )
