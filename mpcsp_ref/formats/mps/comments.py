"""The comments of an MPS file that do not start in its first column.

A `$` or a `*` opens a comment for some programs and a name for others. So it opens a comment only where it is not a
name: a line that may hold a coefficient is never dropped.
"""

import re
from collections.abc import Collection
from itertools import pairwise

from mpcsp_ref.formats.mps.lines import Sections, is_number

_SIGNS = "$*"
_WITH_COEFFICIENTS = ("COLUMNS", "RHS", "RANGES")
_WITH_TYPE = ("ROWS", "BOUNDS")


def without_comments(sections: Sections) -> Sections:
    """The same sections, less the lines that are comments and the comments that end lines."""
    rows = {word for _, line in sections["ROWS"] if line.split()[0][0] not in _SIGNS for word in line.split()[1:2]}
    kept = {
        section: [(number, line) for number, line in lines if not _is_comment(line.split(), section, rows)]
        for section, lines in sections.items()
    }
    names = {"ROWS": set(), "BOUNDS": {line.split()[0] for _, line in kept["COLUMNS"]}}
    return {
        section: [(number, _before_comment(line, section, names.get(section, rows))) for number, line in lines]
        for section, lines in kept.items()
    }


def _is_comment(words: list[str], section: str, rows: Collection[str]) -> bool:
    """
    >>> [_is_comment(line.split(), "COLUMNS", ["cap"]) for line in ("*y cap 1", "* cap 1", "* y cap 1", "*a remark")]
    [False, False, True, True]
    """
    if words[0][0] not in _SIGNS or (section == "OBJNAME" and words[0] in rows):
        return False
    if section not in _WITH_COEFFICIENTS or not any(map(is_number, words)):
        return True
    only_signs = not words[0].strip(_SIGNS)
    starts_with_coefficient = any(row in rows and is_number(value) for row, value in pairwise(words[:3]))
    return only_signs and not starts_with_coefficient


def _before_comment(line: str, section: str, names: Collection[str]) -> str:
    """A line starts with a name, or with a type and a name. After that, a name must be among `names`."""
    words = list(re.finditer(r"\S+", line))
    for word in words[2 if section in _WITH_TYPE else 1 :]:
        if word[0][0] in _SIGNS and word[0] not in names:
            return line[: word.start()]
    return line
