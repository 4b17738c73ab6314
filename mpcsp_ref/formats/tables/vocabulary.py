"""The words of tables, in English and Portuguese, without case, accents or punctuation. This file is only data."""

from collections.abc import Mapping
from fractions import Fraction

from attrs import frozen

from mpcsp_ref.model.numbers import Exact


def _phrases(text: str) -> tuple[str, ...]:
    return tuple(text.split(", "))


def _words(text: str) -> frozenset[str]:
    return frozenset(text.split())


def _by_phrase(meanings: Mapping[str, str]) -> dict[str, str]:
    return {phrase: meaning for meaning, phrases in meanings.items() for phrase in _phrases(phrases)}


# What a cell may hold.

MILLIMETRES: Mapping[str, Exact] = {
    "mm": 1,
    "cm": 10,
    "dm": 100,
    "m": 1000,
    "in": Fraction(127, 5),
    "ft": Fraction(1524, 5),
}
UNITS = _by_phrase(
    {
        "mm": "mm, millimeter, millimeters, millimetre, millimetres, milimetro, milimetros",
        "cm": "cm, centimeter, centimeters, centimetre, centimetres, centimetro, centimetros",
        "dm": "dm",
        "m": "m, meter, meters, metre, metres, metro, metros",
        "in": 'in, inch, inches, pol, polegada, polegadas, "',
        "ft": "ft, foot, feet",
    }
)
MONTHS = _phrases(
    "january janeiro, february fevereiro, march marco, april abril, may maio, june junho, july julho, "
    "august agosto, september sept setembro, october outubro, november novembro, december dezembro"
)
WEEKDAYS = _phrases(
    "monday segunda, tuesday terca, wednesday quarta, thursday quinta, friday sexta, saturday sabado, sunday domingo"
)
UNLIMITED = _phrases("unlimited, infinite, inf, ∞, ilimitado, ilimitada, infinito")
TICKS = _phrases("x, ✓, ✔")
YES = (*_phrases("yes, y, true, t, 1, on, allowed, sim, s, verdadeiro"), *TICKS)
NO = (*_phrases("no, n, false, f, 0, off, not allowed, -, nao, falso"), "")
ROTATIONS = {
    **dict.fromkeys((*YES, *_phrases("free, any, 90, livre")), True),
    **dict.fromkeys((*NO, *_phrases("none, fixed, locked, fixo")), False),
}
AS_MATERIAL = "same as material"
GRAINS = {
    **dict.fromkeys((*YES, "fixed", "locked", "grain", "grained"), "yes"),
    **dict.fromkeys((*NO, *_phrases("none, any, free, either, no grain, n/a, na, ignore, nenhum, sem veio")), "none"),
    **_by_phrase(
        {
            "length": "length, l, len, lengthwise, lengthways, long, longitudinal, along, with, parallel, "
            "with grain, with the grain, along grain, along the grain, comprimento",
            "width": "width, w, widthwise, widthways, crosswise, cross, across, against, short, transverse, largura",
            "height": "height, altura",
            "horizontal": "horizontal, h",
            "vertical": "vertical, v",
        }
    ),
}
"""By the side of a piece along which the grain runs."""
GRAIN_LINKS = _words("along with the grain parallel to on no na")
"""These may stand around the side, as in "along the width" or "na largura"."""

# What a column may be called.

_SIDES = {
    "length": "length, len, l, comprimento, comp, compr, c",
    "width": "width, w, largura, larg",
    "height": "height, h, altura, alt, a",
    "thickness": "thickness, thick, thk, th, t, depth, material thickness, board thickness, sheet thickness, "
    "espessura, esp",
}
_STAGES = {
    "cut": "cut, cutting, raw, rough, blank, gross, saw, corte, bruto, bruta",
    "finished": "finished, finish, final, net, bbox, acabado, acabada",
}
STAGES = ("cut ", "", "finished ")
"""What stands before "length" and the like in a meaning. Where a row has several, the first is what is cut."""

_SHARED = {
    **_SIDES,
    **{
        f"{stage} {side}": ", ".join(f"{a} {b}, {b} {a}" for a in _phrases(adjectives) for b in _phrases(nouns))
        for stage, adjectives in _STAGES.items()
        for side, nouns in _SIDES.items()
    },
    "period": "period, week, wk, iso week, week no, week number, month, day, date, due, due date, due week, delivery, "
    "delivery date, delivery week, deadline, periodo, semana, mes, dia, data, prazo, entrega, data entrega",
    "holding_cost": "holding cost, holding, custo estoque, custo estocagem",
    "max_stock": "max stock, maximum stock, stock cap, estoque maximo",
    "material": "material, materials, material name, mat, matl, decor, species, wood, material code, material id, "
    "material description, material type, material colour, material color, sheet material, board material, "
    "stock material, nome material, tipo material",
    "grain": "grain, grain direction, grain dir, grain orientation, has grain, face grain, grained, orientation, veio, "
    "sentido veio",
    "unit": "size unit, size units, length unit, length units",
    "enabled": "enabled, enable, active, include, included, use, selected, ativo, ativa, incluir",
    "disabled": "disabled, inactive, exclude, excluded, skip, ignore, inativo, ignorar",
}
_COUNTS = (
    "quantity, qty, qnty, q, count, copies, amount, pcs, units, total quantity, total qty, quantity total, qty total, "
    "quantidade, qtd, qtde, qde, quant, unidades"
)
_LABELS = (
    "label, designation, description, desc, title, descricao, designacao, id, code, codigo, ref, reference, "
    "referencia, sku"
)
_ITEM = {
    "name": f"name, nome, item name, part name, nome peca, item, part, piece, panel, component, product, peca, "
    f"produto, {_LABELS}, part no, part number",
    "quantity": f"demand, demanda, ordered, required, needed, pieces, pecas, number pieces, no pieces, "
    f"number parts, qty required, quantity required, qty needed, order qty, order quantity, {_COUNTS}",
    "rotate": "rotate, rotation, rotatable, can rotate, may rotate, allow rotate, allow rotation, rotation allowed, "
    "rotate allowed, can turn, turn, turnable, girar, gira, pode girar, rotacao",
    "fixed": "oriented, fixed, locked, no rotate, no rotation, lock rotation, rotation locked, orientation locked, "
    "fixed orientation, grain locked, lock grain",
    "value": "value, profit, valor, lucro",
}
_SHEET = {
    "name": f"name, nome, sheet name, sheet, board, plate, panel, object, chapa, placa, objeto, {_LABELS}, "
    "sheet no, sheet number",
    "quantity": f"supply, stock, in stock, on hand, available, qty available, sheets, number sheets, no sheets, "
    f"estoque, oferta, disponivel, disponibilidade, {_COUNTS}",
    "cut_cost": "cut cost, cutting cost, cost, price, unit cost, unit price, custo, custo corte, preco, preco unitario",
}

LINKS = _words("of the de da do")
"""These are dropped from every heading."""
_FILLERS = _words("per por each size overall eur usd gbp brl")

# A heading that is none of the above is judged by single words. The first of these groups that has one decides.

SAW_RULES = _words("kerf blade trim margin allowance oversize expansion refilo folga")
"""It could change the plan."""
STOCK_RULES = _words("holding storage inventory")
"""So could this."""
_HARMLESS = _words(
    "edge edges edging edgeband edgebanding band bands banding eb fita borda note notes comment comments remark "
    "remarks obs observacao observacoes holes groove grooving machining drill drilling cnc tag tags url "
    "created modified"
)
"""It cannot: "edge length 1" is no length."""
_TELLING = _words(
    "length width height thickness thick quantity qty demand supply stock spare spares extra rotate rotation rotated "
    "grain orientation direction material price cost week period due enabled status stack raw rough cut cutting defect "
    "defects comprimento largura espessura quantidade qtd estoque veio preco custo semana"
)
"""It could, even if its cells are free text."""
BOOKKEEPING = _words(
    "id code ref barcode order job project customer client supplier room level floor section cabinet unit assembly "
    "group layer location drawing page revision rev pos position line row index seq sequence version unnamed top "
    "bottom left right front back face frontside backside veneer colour color paint painted finish area volume weight "
    "mass density pedido ordem cliente ambiente grupo cor peso"
)
"""It cannot, even if its cells are numbers."""

TOTALS = _words("total sum soma")
NUMBERING = _words("no nr n num number numero")
"""In a table with no other quantities, these two may head the quantity."""
EDGE_LETTERS = _words("l c e b el ew eb ebl ebw le we se long short")
"""Before a digit, these name an edge to be banded. So may a w, but it may also be a week."""


@frozen
class Vocabulary:
    """The words for one of the two tables."""

    meanings: Mapping[str, str]
    """By heading. Where several columns could name a row, the earliest heading here does."""
    fillers: frozenset[str]
    """These add nothing to a heading: "part length" is a length."""
    harmless: frozenset[str]
    telling: frozenset[str]
    tabs: tuple[str, ...]
    """What its worksheet may be called, in a workbook of several tables."""


ITEMS = Vocabulary(
    meanings=_by_phrase(_ITEM | _SHARED),
    fillers=_FILLERS | _words("part item piece panel peca"),
    harmless=_HARMLESS | _words("price cost priority area volume weight preco"),
    telling=_TELLING | STOCK_RULES | _words("sheet board substrate chapa"),
    tabs=_phrases("items, parts, pieces, panels, cut list, cutlist, cutting list, parts list, order, pecas, pedido"),
)
SHEETS = Vocabulary(
    meanings=_by_phrase(_SHEET | _SHARED),
    fillers=_FILLERS | _words("sheet board stock panel plate chapa"),
    harmless=_HARMLESS,
    telling=_TELLING | STOCK_RULES,
    tabs=_phrases("sheets, stock, stock sheets, boards, chapas, estoque"),
)
