"""A column whose heading has no meaning for us: could it change the plan?

Its heading decides where it has a word that tells. Otherwise its cells do: free text is a remark, but numbers, or yes
and no, may be a rule under a name that we do not know.
"""

from collections.abc import Iterable, Sequence
from difflib import get_close_matches
from itertools import pairwise
from reprlib import repr as brief

from mpcsp_ref.formats.tables import vocabulary as v
from mpcsp_ref.formats.tables.cells import folded, is_number, words_of
from mpcsp_ref.formats.tables.grid import Grid, letters
from mpcsp_ref.model.errors import InvalidInput

_LIKENESS_OF_A_SLIP = 0.82
"""'lenght' is 0.83 of 'length'. Only whether a column is refused depends on it."""


def is_edge_flag(grid: Grid, column: int, has_quantity: bool) -> bool:
    """L1, L2, W1 and W2 say which edges are banded.

    With no L1, W1 and W2 are weeks, unless another column has the quantity and they hold no number above 2.
    """
    match words_of(grid.heading.cells[column]):
        case ["w", "1" | "2"]:
            counts = any(row.cells[column].isdecimal() and int(row.cells[column][:9]) > 2 for row in grid.rows)
            return ["l", "1"] in map(words_of, grid.heading.cells) or (has_quantity and not counts)
        case [letter, "1" | "2" | "3" | "4"]:
            return letter in v.EDGE_LETTERS
    return False


def refuse_if_it_matters(
    grid: Grid, column: int, vocabulary: v.Vocabulary, expected: Sequence[str], counted: bool
) -> None:
    """`expected` are headings that the table might have had, and `counted` says whether it has its quantities."""
    heading = grid.heading.cells[column]
    words = set(words_of(heading))
    cells = [row.cells[column] for row in grid.rows if row.cells[column]]
    if not cells:
        return
    if words & v.SAW_RULES:
        matters = any(folded(cell).strip("0., m") not in v.NO for cell in cells)  # 0 and 0.0 mm are no rule.
    elif words & vocabulary.harmless and not words & v.STOCK_RULES:
        matters = False
    elif words <= v.NUMBERING:
        matters = not counted and not _numbers_the_rows(cells)
    elif words & v.TOTALS:
        matters = not counted
    else:
        refuse_misspelt(heading, expected)
        matters = bool(words & vocabulary.telling) or (not words & v.BOOKKEEPING and _holds_rules(cells))
    if matters:
        hint = "; the saw's rules are --kerf and --trim" if words & v.SAW_RULES else ""
        raise InvalidInput(
            f"column {letters(column)} ({brief(heading)}) could change the plan, but is not understood{hint}. "
            f"Give it a heading that is, or pass over it with --ignore-column {heading[:200]!r}"
        )


def _holds_rules(cells: Sequence[str]) -> bool:
    return all(folded(cell) in v.YES + v.NO or is_number(cell) for cell in cells)


def _numbers_the_rows(cells: Sequence[str]) -> bool:
    """Whether these are no quantities: they have letters, or they rise from 0 or 1."""
    numbers = [int(cell[:9]) for cell in cells if cell.isdecimal()]
    return not numbers or (numbers[0] <= 1 and all(one < other for one, other in pairwise(numbers)))


def refuse_misspelt(heading: str, expected: Iterable[str]) -> None:
    """A slip of the pen must not pass for a column that does not matter. Short words are too easily alike."""
    spellings = {_unnumbered(known) for known in expected} - {_unnumbered(heading)}
    close = get_close_matches(
        _unnumbered(heading), sorted(spelling for spelling in spellings if len(spelling) > 3), 1, _LIKENESS_OF_A_SLIP
    )
    if close:
        raise InvalidInput(
            f"unknown column {brief(heading)}; did you mean {close[0]!r}? If not, pass over it with --ignore-column"
        )


def _unnumbered(heading: str) -> str:
    return " ".join(word for word in words_of(heading) if not word.isdecimal() and word not in v.UNITS)
