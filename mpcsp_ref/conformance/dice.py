"""The source of chance for random cases. A seed or Hypothesis may stand behind it."""

from collections.abc import Callable, Sequence
from random import Random
from typing import TypeVar

from attrs import frozen

T = TypeVar("T")


@frozen
class Dice:
    index_below: Callable[[int], int]
    """Chooses one of so many. Hypothesis shrinks towards 0, so the plainest choice is listed first."""

    def pick(self, choices: Sequence[T]) -> T:
        return choices[self.index_below(len(choices))]

    def between(self, low: int, high: int) -> int:
        """Both ends included; `low` if there is nothing between them."""
        return self.pick(range(low, max(low, high) + 1))

    def shuffled(self, entries: Sequence[T]) -> list[T]:
        left = list(entries)
        return [left.pop(self.index_below(len(left))) for _ in entries]


def seeded(random: Random) -> Dice:
    """It asks only for `random()`, whose sequence Python keeps from version to version."""
    return Dice(lambda count: int(random.random() * count))
