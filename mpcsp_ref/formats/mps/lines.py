"""The text of an MPS file, as sections of lines and lines as fields.

In free format, spaces part the fields. In fixed format each field has its own columns, so a name may hold spaces.
A blank field is dropped in both: the number of those that remain says whether a set's name was given.
"""

import re
from collections.abc import Callable, Collection
from reprlib import repr as brief
from typing import TypeAlias

from mpcsp_ref.formats.places import advice
from mpcsp_ref.model.errors import InvalidInput
from mpcsp_ref.model.numbers import Exact, exact

Sections: TypeAlias = dict[str, list[tuple[int, str]]]
"""For each section, its lines with their numbers."""
Splitter: TypeAlias = Callable[[str], list[str]]

INFINITY = 10**30
"""A bound this large is no bound."""

_NUMBER = re.compile(r"[+-]?(\d+/\d+|(\d+(\.\d*)?|\.\d+)([de][+-]?\d+)?)", re.IGNORECASE)
_WITH_ARGUMENT = ("NAME", "OBJSENSE", "OBJSENS", "OBJNAME")
_SECTIONS = (*_WITH_ARGUMENT, "ROWS", "COLUMNS", "RHS", "RANGES", "BOUNDS", "ENDATA")
_NOT_LINEAR = ("SOS", "SETS", "QUADOBJ", "QMATRIX", "QSECTION", "QCMATRIX", "CSECTION", "INDICATORS", "GENCONS")
_FIELDS = (slice(1, 3), slice(4, 12), slice(14, 22), slice(24, 36), slice(39, 47), slice(49, 61))


def sections_of(text: str) -> Sections:
    """A star in the first column makes a line a comment. Other comments stay in their sections."""
    sections: Sections = {name: [] for name in _SECTIONS}
    current = None
    for number, line in enumerate(text.split("\n"), 1):
        if not line.strip() or line.startswith("*"):
            continue
        first, *rest = line.split(maxsplit=1)
        if first[0] in "$*":
            sections[current or "NAME"].append((number, line))
            continue
        word = first.upper()
        if word in _SECTIONS and rest and rest[0].split()[0] in ("$", "*"):
            rest = []
        heads = not line[0].isspace() or current is None
        if heads and word in _NOT_LINEAR:
            raise InvalidInput(f"line {number}: the section {word} is not part of a linear program; remove it")
        if word == "ENDATA" and not rest:
            return sections
        if heads and word in _SECTIONS and (word in _WITH_ARGUMENT or not rest):
            current = "OBJSENSE" if word == "OBJSENS" else word
            sections[current] += [(number, argument) for argument in rest]
        elif current in (None, "NAME") or (heads and not rest and current not in _WITH_ARGUMENT):
            raise InvalidInput(f"line {number}: {brief(first)} is not an MPS section; {advice(word, _SECTIONS)}")
        else:
            sections[current or ""].append((number, line))
    raise InvalidInput("there is no ENDATA line: this is not an MPS file, or it was cut short")


def fixed_fields(line: str) -> list[str]:
    return [field for columns in _FIELDS if (field := line[columns].strip())]


def is_fixed(sections: Sections) -> bool:
    """Whether nothing stands between the fixed fields, and the coefficients are in theirs."""
    lines = (line for name in _SECTIONS if name not in _WITH_ARGUMENT for _, line in sections[name])
    aligned = all(" ".join(fixed_fields(line)).split() == line[:61].split() for line in lines)
    return aligned and all(line[_FIELDS[3]].strip() or "MARKER" in line for _, line in sections["COLUMNS"])


def indent(line: str) -> int:
    spaced = line.expandtabs()
    return len(spaced) - len(spaced.lstrip())


def is_endless(word: str) -> bool:
    return word.lower().lstrip("+-") in ("inf", "infinity")


def is_number(word: str) -> bool:
    return is_endless(word) or _NUMBER.fullmatch(word) is not None


def number_of(word: str) -> Exact:
    """Fortran's 1D3 is 1E3, and an infinite value is INFINITY."""
    if is_endless(word):
        return -INFINITY if word.startswith("-") else INFINITY
    return exact(word.replace("D", "E").replace("d", "e") if is_number(word) else word, "the value")


def known(name: str, names: Collection[str], what: str) -> str:
    """`name`, which must be among `names`."""
    if name not in names:
        raise InvalidInput(f"there is no {what} {brief(name)}; {advice(name, names) if names else 'declare it'}")
    return name


def one_set(section: str, sets: set[str]) -> set[str]:
    """`sets`, of which a section may hold only one."""
    if len(sets) > 1:
        raise InvalidInput(f"{section} holds the sets {' and '.join(map(brief, sorted(sets)))}; keep one")
    return sets
