"""What a period may be called: a number, a week, a month, a weekday or a date."""

import re
from collections.abc import Collection
from datetime import date
from typing import Literal, TypeAlias

from attrs import frozen

from mpcsp_ref.formats.tables.cells import folded, words_of
from mpcsp_ref.formats.tables.vocabulary import MONTHS, WEEKDAYS

Kind: TypeAlias = Literal["number", "week", "month", "date", "month name", "weekday", "day of a year", "local date"]
"""The first four run on from year to year. A local date, such as 01/02/2030, could be day-first or month-first."""

_MONTH_NUMBERS, _WEEKDAY_NUMBERS = (
    {spelling: rank for rank, both in enumerate(names, 1) for name in both.split() for spelling in (name, name[:3])}
    for names in (MONTHS, WEEKDAYS)
)
_WEEK = "(?:w|wk|week|cw|kw|sem|semana)"
_NUMBERED = re.compile(rf"(?:(?:{_WEEK}|period|periodo|per|month|mes|day|dia|quarter|[ptsmdq]) )?([0-9]{{1,9}})")
_SHORT_YEAR = re.compile(r"^([a-z]+)[-/'](\d\d)$")
"""A spreadsheet writes January 2027 as Jan-27, but Jan 27 is a day."""
_NO_PART = re.compile(r"(?<=^\d)[.,]0+$|(?<=^\d\d)[.,]0+$|[ t]00:00(:00)?$|(?<=\d)(st|nd|rd|th)\b")
_LINKS = ("in", "no", "na", "of", "de", "feira")
_YEAR, _DAY, _MONTH = r"(?P<year>\d{4})", r"(?P<day>\d\d?)", r"(?P<month>[a-z]+)"
_DATES = [
    re.compile(pattern, re.ASCII)
    for pattern in (
        rf"{_YEAR} {_WEEK} (?P<week>\d\d?)(?: (?P<day>\d))?",
        rf"{_WEEK} (?P<week>\d\d?) {_YEAR}",
        rf"{_YEAR} (?P<month>\d\d?|[a-z]+)(?: {_DAY})?",
        rf"(?P<month>\d\d?|[a-z]+) {_YEAR}",
        rf"{_DAY} {_MONTH}(?: (?P<year>\d\d|\d{{4}}))?",
        rf"{_MONTH}(?: {_DAY}(?: (?P<year>\d\d|\d{{4}}))?)?",
    )
]
_LOCAL_DATE = re.compile(r"\d\d? \d\d?(?: \d\d(?:\d\d)?)?", re.ASCII)
_LEAP_YEAR = 2000
"""It has every day, so it stands in where no year is given."""


@frozen(order=True)
class Period:
    """Among periods of one kind, the next has the next rank. Local dates are only told apart by theirs."""

    kind: Kind
    rank: int

    @property
    def label(self) -> str:
        match self.kind:
            case "week":
                year, week, _ = date.fromordinal(7 * self.rank + 1).isocalendar()
                return f"{year}-W{week:02}"
            case "month":
                return f"{self.rank // 12}-{self.rank % 12 + 1:02}"
            case "date":
                return date.fromordinal(self.rank).isoformat()
            case "day of a year":
                day = date.fromordinal(self.rank)
                return f"{day.day} {Period('month name', day.month).label}"
            case "month name" | "weekday":
                return (MONTHS if self.kind == "month name" else WEEKDAYS)[self.rank - 1][:3].title()
            case "local date":
                year, first, second = self.local_parts
                return f"{first}/{second}" + (f"/{year}" if year else "")
        return str(self.rank)

    @property
    def local_parts(self) -> tuple[int, int, int]:
        """Of a local date: its year or 0, and then its other two numbers as they are written."""
        return self.rank // 10_000, self.rank // 100 % 100, self.rank % 100


def period_named(text: str, without: Collection[str] = ()) -> Period | None:
    """The period that a cell or heading names, once the words in `without` are dropped.

    >>> [period_named(text).label for text in ("Semana 2", "2027W04", "fev/27", "Mon, Feb 1st, 2027")]
    ['2', '2027-W04', '2027-02', '2027-02-01']
    """
    plain = _SHORT_YEAR.sub(r"\1 20\2", _NO_PART.sub("", folded(text)))
    words = [word for word in words_of(plain) if word not in _LINKS and word not in without]
    if words and words[0] in _WEEKDAY_NUMBERS:
        if len(words) == 1:
            return Period("weekday", _WEEKDAY_NUMBERS[words[0]])
        words = words[1:] if len(words) > 2 else words
    phrase = " ".join(words)
    if found := _NUMBERED.fullmatch(phrase):
        return Period("number", int(found[1]))
    if _LOCAL_DATE.fullmatch(phrase):
        first, second, year, *_ = (*map(int, words), 0)
        return Period("local date", 10_000 * year + 100 * first + second)
    parts = next((found.groupdict() for pattern in _DATES if (found := pattern.fullmatch(phrase))), None)
    try:
        return None if parts is None else _dated(**parts)
    except ValueError:  # There is no such month, week or day.
        return None


def _dated(year: str | None, month: str = "", day: str | None = None, week: str | None = None) -> Period:
    year_number = _LEAP_YEAR if year is None else int(year) + (2000 if len(year) == 2 else 0)
    if week is None:
        when = date(year_number, _MONTH_NUMBERS.get(month) or int(month), int(day or 1))
    else:
        when = date.fromisocalendar(year_number, int(week), int(day or 1))
    if day is not None:
        return Period("date" if year else "day of a year", when.toordinal())
    if week is not None:
        return Period("week", when.toordinal() // 7)
    return Period("month", 12 * when.year + when.month - 1) if year else Period("month name", when.month)
