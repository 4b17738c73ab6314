"""A word at the start of a run that is likely to be long, with what would shorten it.

The forecasts were fitted to the benchmarks' instances, and can be off by a factor of three. No answer depends on them.
"""

from argparse import Namespace
from collections.abc import Sequence

from mpcsp_ref.cli.inputs import print_note
from mpcsp_ref.model.instance import Instance
from mpcsp_ref.model.limits import Limits
from mpcsp_ref.pricing.graph import graph_of
from mpcsp_ref.solving import Settings

LONG = 30
"""Seconds."""
SEARCHES = 6
"""What an LP's pricing and its check come to, in searches for each period."""


def warn_if_long(seconds: float, ways: Sequence[str]) -> None:
    """`ways` says how to shorten it."""
    if seconds > LONG:
        print_note("this is likely to take over half a minute" + (f"; {', or '.join(ways)}" if ways else ""))


def warn_of_a_long_solve(instance: Instance, settings: Settings, options: Namespace, solves: int = 1) -> None:
    if settings.method == "textbook":
        warn_if_long(solves * _textbook_seconds(instance, settings), ["the default method is far quicker"])
    elif not settings.integer and (settings.time_limit is None or settings.time_limit > LONG):
        pricing = SEARCHES * instance.periods * _search_seconds(instance, settings.limits)
        pivoting = _simplex_seconds(instance, settings)
        ways = _smaller_search(instance, options) if pricing > pivoting else []
        if settings.time_limit is None:
            ways = ["--time-limit S gives the best plan so far", *ways]
        warn_if_long(solves * (pricing + pivoting), ways)


def warn_of_a_long_search(instance: Instance, limits: Limits, options: Namespace) -> None:
    warn_if_long(_search_seconds(instance, limits), _smaller_search(instance, options))


def _smaller_search(instance: Instance, options: Namespace) -> list[str]:
    stages = instance.cutting.stages
    if options.stages is None and (stages is None or stages > 3):
        return ["--stages 3 searches far fewer patterns"]
    return ["coarser sizes make the search smaller"]


def _search_seconds(instance: Instance, limits: Limits) -> float:
    """Of one search for the best pattern."""
    millions, stages = graph_of(instance, limits).states / 10**6, instance.cutting.stages
    if stages is None:
        return 5 * millions**2
    return millions * (0.5 if stages <= 3 else 5 * min(stages - 3, 4))


def _simplex_seconds(instance: Instance, settings: Settings) -> float:
    rows = len(instance.items) + len(instance.sheets)
    together = 1 if settings.policy == "period-by-period" else instance.periods
    return instance.periods * together * (rows / 300) ** 2


def _textbook_seconds(instance: Instance, settings: Settings) -> float:
    from mpcsp_ref.textbook.method import cuts_to_try, refuse_unless_fit

    refuse_unless_fit(instance, settings.policy, settings.limits)
    rounds = 1.5 * len(instance.items)
    return rounds * instance.periods * cuts_to_try(instance, settings.limits) / 2_500_000
