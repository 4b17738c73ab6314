"""What people type in a cell: numbers with either decimal mark, grouped digits, units and currency; yes and no."""

import re
import unicodedata
from collections.abc import Iterable
from reprlib import repr as brief

from mpcsp_ref.model.errors import InvalidInput
from mpcsp_ref.model.numbers import Exact, exact

UNITS = {"mm": "mm", "cm": "cm", "m": "m", "ft": "ft", "in": "in", "inch": "in", "inches": "in", "pol": "in", '"': "in"}
UNLIMITED = ("unlimited", "infinite", "inf", "∞", "ilimitado", "ilimitada", "infinito")

_YES = ("yes", "y", "true", "1", "x", "sim", "s", "verdadeiro")
_NO = ("no", "n", "false", "0", "", "-", "nao", "falso")
_UNIT = re.compile(rf"(?<=\d) ?({'|'.join(UNITS)})$", re.IGNORECASE | re.ASCII)
_DRESS = re.compile(r"^'|^(?:R\$|US\$|[$€£]) ?| ?[$€£]$| ?(?:pcs?|un)$", re.IGNORECASE)
_GROUPED_BY_SPACE = re.compile(r"[+-]?[1-9]\d{0,2}(?:[ '\u2019]\d{3})+(?:[.,]\d+)?")
AMBIGUOUS = re.compile(r"[+-]?[1-9]\d{0,2}[.,]\d{3}")
_MIXED_FRACTION = re.compile(r"(\d+)[ -](\d+/\d+)")
_WITH_MARK = {  # The digits before the decimal mark may be grouped by the other one.
    mark: re.compile(rf"[+-]?(?:[1-9]\d{{0,2}}(?:[{other}]\d{{3}})+|\d*)(?:[{mark}]\d*)?(?:[eE][+-]?\d+)?")
    for mark, other in (".,", ",.")
}


def folded(text: str) -> str:
    """Without case or accents.

    >>> folded("Peça NÃO")
    'peca nao'
    """
    return "".join(
        letter for letter in unicodedata.normalize("NFKD", text.casefold()) if not unicodedata.combining(letter)
    )


def yes_or_no(cell: str) -> bool:
    if folded(cell) not in _YES + _NO:
        raise InvalidInput(f"expected yes or no, not {brief(cell)}")
    return folded(cell) in _YES


def unit_of(cell: str) -> str | None:
    """The unit after a number, or alone."""
    return UNITS.get((found[1] if (found := _UNIT.search(cell)) else cell.strip("()[]")).lower())


def decimal_mark(cells: Iterable[str]) -> str | None:
    """The mark that a table's numbers prove it to use, if they agree.

    >>> decimal_mark(["1.200", "30,5"]), decimal_mark(["1.200", "30"])
    (',', None)
    """
    proved = {marks[0] for cell in cells if len(marks := _possible_marks(_bare(cell))) == 1}
    return proved.pop() if len(proved) == 1 else None


def number(cell: str, mark: str | None) -> Exact:
    """`mark` is needed only where the cell could be read in two ways.

    >>> number("1.200", ","), number("1 200,5 mm", None), number("23 1/2", None)
    (1200, Fraction(2401, 2), Fraction(47, 2))
    """
    text = _bare(cell)
    if mixed := _MIXED_FRACTION.fullmatch(text):
        return exact(exact(mixed[1], "it") + exact(mixed[2], "it"))
    if not (marks := _possible_marks(text)):
        return exact(text, "it")
    if mark is None and AMBIGUOUS.fullmatch(text):
        raise InvalidInput(
            f"is {cell!r} {re.sub('[.,]', '', text)}, or {text.replace(',', '.').rstrip('0').rstrip('.')}? "
            "Write it one of those ways, or give --decimal-mark point or --decimal-mark comma"
        )
    if mark not in marks:
        mark = marks[0]
    return exact(text.replace("," if mark == "." else ".", "").replace(",", "."), "it")


def _bare(cell: str) -> str:
    text = _UNIT.sub("", _DRESS.sub("", cell)).replace("\u2212", "-")
    return re.sub("[ '\u2019]", "", text) if _GROUPED_BY_SPACE.fullmatch(text) else text


def _possible_marks(text: str) -> list[str]:
    return [mark for mark, pattern in _WITH_MARK.items() if pattern.fullmatch(text)]
