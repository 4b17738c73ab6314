"""What each column of a table means. Case, accents, punctuation, units and remarks in brackets do not count."""

import re
from collections.abc import Collection, Mapping, Sequence
from reprlib import repr as brief
from typing import TypeAlias

from attrs import frozen

from mpcsp_ref.formats.places import listed
from mpcsp_ref.formats.tables import vocabulary as v
from mpcsp_ref.formats.tables.cells import folded, unit_named, words_of
from mpcsp_ref.formats.tables.grid import Grid, letters
from mpcsp_ref.formats.tables.periods import Period, period_named
from mpcsp_ref.formats.tables.unknown import is_edge_flag, refuse_if_it_matters, refuse_misspelt
from mpcsp_ref.model.errors import InvalidInput

SIDES_NEEDED = 2

_Phrases: TypeAlias = Mapping[int, str | Period | None]
"""By column: a heading of the vocabulary, a period, or None for an unknown one."""

_SIDES = ("length", "width", "height")
_MEASURES = {stage + side: side for side in (*_SIDES, "thickness") for stage in v.STAGES}
_REPEATABLE = ("name", "material")
_BRACKETS = re.compile(r"[(\[][^()\[\]]*[)\]]")
_PER_AREA = re.compile(r"(m|ft)\^?2|\bsq")


@frozen
class Columns:
    """Where each thing is, by column index."""

    meant: Mapping[str, tuple[int, ...]]
    """By meaning, the best column first. "length" and "width" are the model's: along x and along y."""
    periods: Mapping[Period, int]
    """The quantities, where each period has a column of them."""
    sides: tuple[str, str]
    """What the table calls the sides along x and along y: two of length, width and height."""
    unused: tuple[int, ...]


def unit_in(heading: str) -> str | None:
    """
    >>> unit_in("Length (mm)"), unit_in("largura_cm"), unit_in("Width in feet"), unit_in('L"'), unit_in("Width")
    ('mm', 'cm', 'ft', 'in', None)
    """
    units = [v.UNITS[word] for word in words_of(heading.replace('"', " inch ")) if word in v.UNITS]
    return next((unit for unit in units if unit != "in"), "in") if units else None


def legend_in(heading: str) -> dict[str, str]:
    """
    >>> legend_in("Can Rotate (0 = No / 1 = Yes)"), legend_in("Grain (L: length, W: width)")
    ({'0': 'no', '1': 'yes'}, {'l': 'length', 'w': 'width'})
    """
    entries = re.findall(r"(\w+) ?[=:] ?([a-z][a-z ]*)(?![a-z ]? ?[=:])", folded(heading[:200]))
    return {code: words.strip() for code, words in entries}


def likeness(cells: Sequence[str]) -> int:
    """How many sides a row names: a heading names two, and a title none."""
    return min(SIDES_NEEDED, sum(_names_a_side(cell, v.ITEMS) or _names_a_side(cell, v.SHEETS) for cell in cells[:200]))


def _names_a_side(heading: str, vocabulary: v.Vocabulary) -> bool:
    phrase = _phrase(heading, vocabulary)
    return isinstance(phrase, str) and _MEASURES.get(vocabulary.meanings[phrase]) in _SIDES


def _phrase(heading: str, vocabulary: v.Vocabulary) -> str | Period | None:
    """The heading as the vocabulary spells it, or the period that it names. Its brackets count if they can."""
    meanings = vocabulary.meanings
    for text in (heading,) if _PER_AREA.search(folded(heading)) else (heading, _BRACKETS.sub(" ", heading)):
        words = [word for word in words_of(text) if word not in v.LINKS]
        needed = [word for word in words if word not in vocabulary.fillers]
        for phrase in (" ".join(words), " ".join(needed)):
            if phrase in meanings:
                return phrase
        unitless = " ".join(word for word in needed if word not in v.UNITS)
        if meanings.get(unitless) in _MEASURES:
            return unitless
        period = period_named(text, [word for word in words if meanings.get(word) == "quantity"])
        if period is not None:
            return period
    return None


def columns_of(grid: Grid, vocabulary: v.Vocabulary, ignored: Collection[str]) -> Columns:
    """Refuses a column that could change the plan and is not understood, unless its heading is among `ignored`."""
    headings = grid.heading.cells
    phrases = _phrases(grid, vocabulary, ignored)
    unknown = [column for column, phrase in phrases.items() if phrase is None]
    meant, sides = _with_axes(_by_meaning(phrases, vocabulary, headings), headings, unknown)
    periods = _by_period(phrases, headings)
    if periods and "quantity" in meant:
        _refuse_unless_total(headings[meant.pop("quantity")[0]], headings[min(periods.values())])
    expected = [phrase for phrase, meaning in vocabulary.meanings.items() if meaning not in (*meant, *_MEASURES)]
    expected += [headings[column] for column in periods.values()]
    for column in unknown:
        refuse_if_it_matters(grid, column, vocabulary, expected, counted=bool(periods) or "quantity" in meant)
    used = {*periods.values(), *(column for columns in meant.values() for column in columns)}
    return Columns(meant, periods, sides, tuple(column for column in range(len(headings)) if column not in used))


def _phrases(grid: Grid, vocabulary: v.Vocabulary, ignored: Collection[str]) -> _Phrases:
    """By column, where it is not to be passed over. A few headings take their sense from the rest of the table."""
    headings, unwanted = grid.heading.cells, [words_of(heading) for heading in ignored]
    phrases = {
        column: _phrase(heading, vocabulary)
        for column, heading in enumerate(headings)
        if words_of(heading) not in unwanted and words_of(_BRACKETS.sub(" ", heading)) not in unwanted
    }
    has_quantity = any(vocabulary.meanings.get(str(phrase)) == "quantity" for phrase in phrases.values())
    for column, phrase in list(phrases.items()):
        filled = [row.cells[column] for row in grid.rows if row.cells[column]]
        if phrase == "l" and "c" in phrases.values():
            phrases[column] = "largura"  # C and L are comprimento and largura.
        elif phrase in (None, "units", "unidades") and filled and all(map(unit_named, filled)):
            phrases[column] = "size unit"
        elif is_edge_flag(grid, column, has_quantity):
            del phrases[column]
    return phrases


def _by_meaning(phrases: _Phrases, vocabulary: v.Vocabulary, headings: Sequence[str]) -> dict[str, tuple[int, ...]]:
    """Columns with one meaning come in the vocabulary's order."""
    meant: dict[str, tuple[int, ...]] = {}
    for known, meaning in vocabulary.meanings.items():
        for column in (column for column, phrase in phrases.items() if phrase == known):
            meant[meaning] = (*meant.get(meaning, ()), column)
            if meaning not in _REPEATABLE:
                _refuse_twins(meant[meaning], headings)
    return meant


def _by_period(phrases: _Phrases, headings: Sequence[str]) -> dict[Period, int]:
    periods: dict[Period, int] = {}
    for column, phrase in phrases.items():
        if isinstance(phrase, Period):
            _refuse_twins([periods.setdefault(phrase, column), column], headings)
    return periods


def _refuse_unless_total(quantity: str, period: str) -> None:
    if "total" not in words_of(quantity):
        raise InvalidInput(
            f"{brief(quantity)} is one quantity, but {brief(period)} is a quantity for one period; "
            "remove one of the two, or pass over it with --ignore-column"
        )


def _refuse_twins(columns: Sequence[int], headings: Sequence[str]) -> None:
    if columns[0] != columns[-1]:
        one, other = (f"{letters(column)} ({brief(headings[column])})" for column in sorted({columns[0], columns[-1]}))
        raise InvalidInput(f"columns {one} and {other} mean the same; remove one, or pass over it with --ignore-column")


def _with_axes(
    meant: Mapping[str, tuple[int, ...]], headings: Sequence[str], unknown: Sequence[int]
) -> tuple[dict[str, tuple[int, ...]], tuple[str, str]]:
    """Of length, width and height, the first that is there runs along x, the next along y. A third is a thickness."""
    measures = {
        side: tuple(column for stage in v.STAGES for column in meant.get(stage + side, ()))
        for side in (*_SIDES, "thickness")
    }
    sides = [side for side in _SIDES if measures[side]]
    if len(sides) < SIDES_NEEDED:
        expected = [heading for heading, meaning in v.ITEMS.meanings.items() if meaning in _SIDES]
        for column in unknown:
            refuse_misspelt(headings[column], expected)
        raise InvalidInput(f"the heading needs a length and a width column, but has {listed(headings)}")
    thickness = measures["thickness"]
    if len(sides) == len(_SIDES):
        _refuse_twins([*thickness[:1], measures["height"][0]], headings)
        thickness = measures["height"]
    axes = {"length": measures[sides[0]], "width": measures[sides[1]], "thickness": thickness[:1]}
    others = {meaning: columns for meaning, columns in meant.items() if meaning not in _MEASURES}
    return {meaning: columns for meaning, columns in (axes | others).items() if columns}, (sides[0], sides[1])
