"""What columns are called, in English and Portuguese. Case, accents, punctuation and units in brackets do not count."""

import re
from collections.abc import Mapping, Sequence
from difflib import get_close_matches
from reprlib import repr as brief

from attrs import frozen

from mpcsp_ref.formats.tables.cells import UNITS, folded
from mpcsp_ref.formats.tables.grid import letters
from mpcsp_ref.formats.tables.periods import Period, period_named
from mpcsp_ref.model.errors import InvalidInput

_SHARED = {
    "length": "length, len, l, comprimento, comp, compr, c",
    "width": "width, w, largura, larg",
    "height": "height, h, altura, alt, a",
    "period": "period, week, month, day, date, due, due date, t, periodo, semana, mes, dia, data, prazo",
    "holding_cost": "holding cost, holding, custo de estoque, custo de estocagem",
    "max_stock": "max stock, maximum stock, stock cap, estoque maximo",
    "material": "material, thickness, espessura",
}
_COUNTS = "quantity, qty, count, copies, amount, pcs, units, quantidade, qtd, qtde, qde, quant, unidades"
_LABELS = "label, description, descricao, id, code, codigo, ref, reference, referencia, sku"
_ITEM = {  # Where several columns could name a row, the earliest word here does.
    "name": "name, nome, item name, part name, nome da peca, item, part, piece, panel, product, peca, produto, "
    + _LABELS,
    "quantity": f"demand, demanda, ordered, required, pieces, pecas, {_COUNTS}",
    "rotate": "rotate, rotation, rotatable, can rotate, may rotate, allow rotation, girar, gira, pode girar, rotacao",
    "oriented": "oriented, grain, veio",
    "value": "value, profit, valor, lucro",
}
_SHEET = {
    "name": f"name, nome, sheet name, sheet, board, plate, panel, object, chapa, placa, objeto, {_LABELS}",
    "quantity": f"supply, stock, in stock, available, estoque, oferta, disponivel, disponibilidade, {_COUNTS}",
    "cut_cost": "cut cost, cutting cost, cost, price, custo, custo de corte, preco",
}
ITEM_WORDS, SHEET_WORDS = (
    {word: meaning for meaning, words in (own | _SHARED).items() for word in words.split(", ")}
    for own in (_ITEM, _SHEET)
)

_BRACKETS = re.compile(r"[(\[]([^()\[\]]*)[)\]]")
_LAST_WORD = re.compile(r"(?<=[ _/])\w+$")


@frozen
class Columns:
    """Where each thing is, by column index. `length` and `width` are the model's: along x and along y."""

    single: Mapping[str, int]
    quantities: Mapping[Period | None, int]
    """One for each period; or just one, under None."""
    materials: tuple[int, ...]
    ignored: tuple[int, ...]


def unit_in(heading: str) -> str | None:
    """
    >>> unit_in("Length (mm)"), unit_in("largura_cm"), unit_in("Width")
    ('mm', 'cm', None)
    """
    text = folded(heading)
    return next((UNITS[word] for word in _BRACKETS.findall(text) + _LAST_WORD.findall(text) if word in UNITS), None)


def _plain(heading: str) -> str:
    spaced = folded(re.sub(r"(?<=[a-z])(?=[A-Z][a-z]{2})", " ", heading[:200]))
    words = re.findall(
        r"[a-z]+|\d+", _BRACKETS.sub(lambda found: found[0] if re.search(r"\d", found[0]) else " ", spaced)
    )
    return " ".join(words[:-1] if len(words) > 1 and words[-1] in UNITS else words)


def likeness(cells: Sequence[str]) -> int:
    """How many sizes a row names: a heading names two, and a title none."""
    return min(2, sum(_SIZES.get(_plain(cell)) is not None for cell in cells[:200]))


_SIZES = {word: meaning for word, meaning in ITEM_WORDS.items() if meaning in ("length", "width", "height")}


def columns_of(headings: Sequence[str], words: Mapping[str, str]) -> Columns:
    plain = [_plain(heading) for heading in headings]
    if likeness(headings) < 2:
        _refuse_misspelt({word: it for word, it in zip(plain, headings, strict=True) if word not in words}, [*_SIZES])
        raise InvalidInput(f"the heading needs a length and a width column, but has {brief(list(headings))}")
    if "c" in plain:  # C and L are comprimento and largura.
        plain = ["largura" if word == "l" else word for word in plain]
    meant: dict[str, list[int]] = {}
    periods: dict[Period | None, int] = {}
    for column, word in enumerate(plain):
        if word not in words and (period := _period(word, words)) is not None:
            _only([periods.setdefault(period, column), column], headings)
        else:
            meant.setdefault(words.get(word, "ignored"), []).append(column)
    if periods and "quantity" in meant:
        raise InvalidInput(
            f"{brief(headings[meant['quantity'][0]])} is one quantity, but {brief(headings[min(periods.values())])} "
            "is a quantity for one period; remove one of the two"
        )
    ignored, materials = meant.pop("ignored", []), meant.pop("material", [])
    if "name" in meant:
        meant["name"] = [min(meant["name"], key=lambda column: list(words).index(plain[column]))]
    single = {meaning: _only(columns, headings) for meaning, columns in meant.items()}
    absent = [word for word, meaning in words.items() if meaning not in (*single, "material") and len(word) > 4]
    expected = [*absent, *(_unnumbered(plain[column]) for column in periods.values())]
    _refuse_misspelt({_unnumbered(plain[column]): headings[column] for column in ignored}, expected)
    quantities = periods or ({None: single.pop("quantity")} if "quantity" in single else {})
    if {"length", "width", "height"} <= single.keys():  # Then the height is the thickness.
        materials.append(single.pop("height"))
    return Columns(_with_axes(single), quantities, tuple(materials), tuple(ignored))


def _period(heading: str, words: Mapping[str, str]) -> Period | None:
    """A period's name, with or without a word for the quantity before or after it."""
    parts = heading.split()
    return period_named(
        " ".join(part for part in parts if words.get(part) != "quantity" and part not in ("in", "no", "na"))
    )


def _only(columns: list[int], headings: Sequence[str]) -> int:
    if columns[0] != columns[-1]:
        one, other = (f"{letters(column)} ({brief(headings[column])})" for column in (columns[0], columns[-1]))
        raise InvalidInput(f"columns {one} and {other} mean the same; remove or rename one")
    return columns[0]


def _unnumbered(heading: str) -> str:
    return re.sub(r" \d+$", "", heading)


def _refuse_misspelt(unknown: Mapping[str, str], expected: Sequence[str]) -> None:
    """Other columns are passed over, so a slip of the pen must not pass for one."""
    for plain, heading in unknown.items():
        if close := get_close_matches(plain, expected, n=1, cutoff=0.82):
            raise InvalidInput(f"unknown column {brief(heading)}; did you mean {close[0]!r}? If not, remove it")


def _with_axes(single: dict[str, int]) -> dict[str, int]:
    """Of length, width and height, the first that is there runs along x."""
    sizes = [single[name] for name in ("length", "width", "height") if name in single]
    return single | {"length": sizes[0], "width": sizes[1]}


def along_x(headings: Sequence[str], columns: Columns) -> str:
    """Whether it is the table's "length" or its "width" that runs along x."""
    return _SIZES[_plain(headings[columns.single["length"]])]
