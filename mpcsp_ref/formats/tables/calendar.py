"""The periods of two tables, in order. A number, week, month or weekday that is skipped is a period with no demand."""

from collections.abc import Collection, Sequence
from itertools import pairwise

from attrs import frozen

from mpcsp_ref.formats.tables.periods import Period
from mpcsp_ref.model.errors import InvalidInput, LimitExceeded

MAX_PERIODS = 1000

_WITHOUT_GAPS = ("number", "week", "month", "month name", "weekday")
"""Between two dates, nothing says how many periods there are."""
_HALF_A_YEAR = {"number": 26, "month name": 6, "day of a year": 183}


@frozen
class Named:
    """The periods that a table names."""

    periods: Sequence[Period]
    by_row: bool
    """Whether they stand in a column of their own. If not, they are headings, from left to right."""


def calendar_of(items: Named, sheets: Named) -> Sequence[Period | None]:
    """The periods of the instance, by the names that the items' table has for them."""
    if not items.periods:
        return [None]
    if not items.by_row:
        return _across(items.periods)
    return _down({*items.periods, *(period for period in sheets.periods if period.kind == items.periods[0].kind)})


def arrivals_of(calendar: Sequence[Period | None], items: Named, sheets: Named) -> Sequence[Period | None]:
    """The same periods, by the names that the sheets' table has for them: the items' names, or numbers from 1."""
    named = set(sheets.periods)
    if not named:
        return [None, *(Period("number", -1) for _ in calendar[1:])]  # One quantity arrives at the start, none later.
    if not (items.by_row or sheets.by_row) and named != set(items.periods) and len(named) != len(calendar):
        raise InvalidInput(f"demand is for {len(calendar)} periods, but supply for {len(named)}; give both for each")
    for names in (calendar, [Period("number", t + 1) for t in range(len(calendar))]):
        if named <= set(names):
            return names
    stray = next(period for period in sheets.periods if period not in calendar)
    raise InvalidInput(f"there is supply for period {stray.label!r}, but no demand column or row for it; add one")


def _across(periods: Sequence[Period]) -> list[Period]:
    """Columns run from left to right, but numbered ones are put in order, unless they run into a new year.

    Three or more at even steps, such as days 7, 14 and 21, skip nothing.
    """
    if len({period.kind for period in periods}) > 1:
        return list(periods)
    wraps = any(one.rank in (12, 52, 53) and other.rank == 1 for one, other in pairwise(periods))
    ordered = sorted(periods) if periods[0].kind == "number" and not wraps else list(periods)
    steps = _steps(ordered)
    even = len(steps) > 1 and len(set(steps)) == 1
    if even or min(steps, default=0) <= 0 or _may_wrap(ordered):
        return ordered
    return _filled(ordered, ordered[0].rank)


def _down(periods: Collection[Period]) -> list[Period]:
    """Rows may come in any order, so their periods must have one of their own. Numbers start from 1."""
    ordered = sorted(periods)
    first, last = ordered[0], ordered[-1]
    if first.kind != last.kind:
        raise InvalidInput(f"the periods {first.label!r} and {last.label!r} are of two kinds; write them all alike")
    if first.kind == "local date":
        return _local_dates(ordered)
    if _may_wrap(ordered):
        raise InvalidInput(
            f"does {last.label} come before {first.label}, in a new year? Give the year, as in 2030-W52 or Dec 2030"
        )
    return _filled(ordered, min(first.rank, 1) if first.kind == "number" else first.rank)


def _local_dates(periods: Sequence[Period]) -> list[Period]:
    """They have an order if they have a year, and a day above 12 shows where the month stands."""
    years, firsts, seconds = zip(*(period.local_parts for period in periods), strict=True)
    day_first, month_first = max(firsts) > 12, max(seconds) > 12
    if day_first == month_first or not all(years):
        raise InvalidInput(f"is the period {periods[0].label!r} day-first or month-first? Write dates as 2030-12-31")
    keys = zip(years, seconds, firsts, strict=True) if day_first else zip(years, firsts, seconds, strict=True)
    return [period for _, period in sorted(zip(keys, periods, strict=True))]


def _steps(ordered: Sequence[Period]) -> list[int]:
    return [later.rank - earlier.rank for earlier, later in pairwise(ordered)]


def _may_wrap(ordered: Sequence[Period]) -> bool:
    """Whether periods with no year leave so long a gap that the last more likely come first."""
    kind, last = ordered[-1].kind, ordered[-1].rank
    if kind not in _HALF_A_YEAR or (kind == "number" and last not in range(48, 54)):
        return False
    return max(_steps(ordered), default=0) > _HALF_A_YEAR[kind]


def _filled(ordered: Sequence[Period], start: int) -> list[Period]:
    last = ordered[-1]
    ranks = range(start, last.rank + 1) if last.kind in _WITHOUT_GAPS else [period.rank for period in ordered]
    if len(ranks) > max(MAX_PERIODS, len(ordered)):
        raise LimitExceeded(f"period {last.label} makes more than {MAX_PERIODS} periods; number them from 1")
    return [Period(last.kind, rank) for rank in ranks]
