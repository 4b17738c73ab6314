"""The periods of tables: what they are called, and their order."""

import re
from collections.abc import Collection, Sequence
from itertools import pairwise

from attrs import field, frozen

from mpcsp_ref.model.errors import InvalidInput, LimitExceeded

MAX_PERIODS = 1000

_NUMBERED = re.compile(r"(?:(?:period|periodo|per|week|wk|semana|sem|month|mes|day|dia|quarter|[ptwsmdq]) )?(\d{1,9})")
_ISO_DATE = re.compile(r"(\d{4}) (w )?(\d\d?)(?: (\d\d?)(?: 00 00(?: 00)?)?)?")
_OTHER_DATE = re.compile(r"\d\d? (?:\d\d?|[a-z]{3})(?: \d\d(?:\d\d)?)?")
_NAMES = {
    "month": "january janeiro, february fevereiro, march marco, april abril, may maio, june junho, july julho, "
    "august agosto, september setembro, october outubro, november novembro, december dezembro",
    "weekday": "monday segunda, tuesday terca, wednesday quarta, thursday quinta, friday sexta, saturday sabado, "
    "sunday domingo",
}
_NAMED = {
    spelling: (kind, rank)
    for kind, names in _NAMES.items()
    for rank, both in enumerate(names.split(", "), 1)
    for name in both.split()
    for spelling in (name, name[:3])
}


@frozen(order=True)
class Period:
    """Periods of one kind are ordered by rank, except for dates that could be day-first or month-first."""

    kind: str
    rank: tuple[int, ...]
    label: str = field(default="", eq=False)


def numbered(number: int) -> Period:
    return Period("number", (number,), str(number))


def period_named(words: str) -> Period | None:
    """The period that lower-case words and numbers, parted by spaces, name.

    >>> period_named("semana 2") == period_named("t 2"), period_named("fev") == period_named("february")
    (True, True)
    """
    if found := _NUMBERED.fullmatch(words):
        return numbered(int(found[1]))
    if found := _ISO_DATE.fullmatch(words):
        return Period("date", (int(found[1]), int(found[3]), int(found[4] or 0)), "-".join(words.split()[:3]))
    if (found := re.fullmatch(r"([a-z]+)(?: feira| (\d\d|\d{4}))?", words)) and found[1] in _NAMED:
        kind, rank = _NAMED[found[1]]
        return Period(kind, (int(found[2] or 0), rank), words)
    if _OTHER_DATE.fullmatch(words) and all(part.isdigit() or part in _NAMED for part in words.split()):
        ranks = (int(part) if part.isdigit() else _NAMED[part][1] for part in words.split())
        return Period("local date", tuple(ranks), "/".join(words.split()))
    return None


def across(periods: Sequence[Period]) -> list[Period]:
    """Columns run from left to right. Numbered ones are put in order, unless they run into a new year."""
    wraps = any(one.rank[0] in (12, 52, 53) and other.rank[0] == 1 for one, other in pairwise(periods))
    return sorted(periods) if all(period.kind == "number" for period in periods) and not wraps else list(periods)


def down(periods: Collection[Period]) -> list[Period]:
    """Rows may come in any order, so their periods must have one of their own. A number that is skipped is a period."""
    ordered = sorted(periods)
    first, last = ordered[0], ordered[-1]
    if first.kind != last.kind:
        raise InvalidInput(f"the periods {first.label!r} and {last.label!r} are of two kinds; number them from 1")
    if first.kind == "local date":
        raise InvalidInput(f"is the period {first.label!r} day-first or month-first? Write dates as 2030-12-31")
    if first.kind == "month" and (first.rank, last.rank) == ((0, 1), (0, 12)) and len(ordered) < 12:
        raise InvalidInput("does December come before January, or after it? Write months as 2030-12")
    if first.kind == "number" and last.rank[0] in (52, 53) and _longest_gap(ordered) > 26:
        raise InvalidInput(f"does {last.label} come before {first.label}, in a new year? Write weeks as 2030-W52")
    if (last.rank[0] if first.kind == "number" else len(ordered)) > MAX_PERIODS:
        raise LimitExceeded(f"period {last.label} makes more than {MAX_PERIODS} periods; number them from 1")
    return [numbered(n) for n in range(min(first.rank[0], 1), last.rank[0] + 1)] if first.kind == "number" else ordered


def _longest_gap(ordered: Sequence[Period]) -> int:
    return max((later.rank[0] - earlier.rank[0] for earlier, later in pairwise(ordered)), default=0)
