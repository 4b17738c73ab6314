"""Several searches at once, on one core and with the same result every time: they take turns, by the work they do."""

from collections.abc import Callable, Sequence

from attrs import frozen

from mpcsp_ref.model.steps import Notice, Step, Steps

TURN = 20_000
"""The work in one turn. Less would spend more time on choosing. No proved answer depends on it."""


@frozen
class Waiting(Notice):
    """A search has nothing to do until another finds something."""


@frozen
class Search:
    steps: Steps[object]
    share: float
    """Of the work, in proportion to the others' shares."""
    head_start: int = 0
    """The work that it may do before the others begin."""


def in_turns(searches: Sequence[Search], is_news: Callable[[Step], bool]) -> Steps[None]:
    """All their steps, until each has ended or is waiting. News wakes those that wait."""
    # For each search that can go on, its work over its share.
    spent = {turn: -search.head_start / search.share for turn, search in enumerate(searches)}
    waiting: list[int] = []
    while spent:
        turn = min(spent, key=spent.__getitem__)
        work = 0
        for step in searches[turn].steps:
            if isinstance(step, Waiting):
                waiting.append(turn)
                del spent[turn]
                break
            if is_news(step):
                spent |= dict.fromkeys(waiting, spent[turn])
                waiting.clear()
            yield step
            work += step.work
            if work >= TURN:
                spent[turn] += work / searches[turn].share
                break
        else:
            del spent[turn]
