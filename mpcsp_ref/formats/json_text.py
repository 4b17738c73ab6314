"""JSON as text: read with no binary floats and no silent loss, written in one stable layout."""

import json
from collections import Counter
from collections.abc import Mapping
from decimal import Decimal
from fractions import Fraction
from reprlib import repr as brief

from attrs import asdict, frozen, has

from mpcsp_ref.formats.long_numbers import fraction_text
from mpcsp_ref.formats.places import place
from mpcsp_ref.model.errors import InvalidInput
from mpcsp_ref.model.numbers import MAX_DIGITS, exact

MAX_NESTING = 64
_LINE = 120
_TOO_DEEP = f"lists and objects are nested more than {MAX_NESTING} deep; no file of ours needs that"


@frozen
class _Flaw:
    """Stands in for a bad value until `_inspect` finds it: Python's parser does not tell its hooks where they are."""

    message: str


def parse_json(text: str, source: str) -> object:
    """The data in a JSON text, with decimals as `Decimal`. An error starts with `source`.

    >>> parse_json('{"kerf": 0.1}', "order.json")
    {'kerf': Decimal('0.1')}
    """
    with place(source):
        if not text.strip():
            raise InvalidInput("it is empty, where JSON was expected")
        try:
            data = json.loads(
                text.removeprefix("\ufeff"),
                object_pairs_hook=_object,
                parse_int=_integer,
                parse_float=_decimal,
                parse_constant=lambda word: _Flaw(f"{word} is not a finite number; write one, or null for none"),
            )
        except json.JSONDecodeError as error:
            raise InvalidInput(_syntax_error(error)) from None
        except RecursionError:
            raise InvalidInput(_TOO_DEEP) from None
        _inspect(data, ())
        return data


def _syntax_error(error: json.JSONDecodeError) -> str:
    before, after = error.doc[: error.pos].rstrip(), error.doc[error.pos : error.pos + 20].partition("\n")[0]
    cause = error.msg.removesuffix(" at").removesuffix(" starting").lower()
    if before.endswith(",") and after.startswith(("]", "}")):
        cause = "remove the comma after the last entry"
    found = f"at {after!r}" if after else "at the end of the line"
    return f"line {error.lineno}, column {error.colno}: this is not JSON {found}: {cause}"


def _object(pairs: list[tuple[str, object]]) -> object:
    if len(entries := dict(pairs)) == len(pairs):
        return entries
    key, times = Counter(key for key, _ in pairs).most_common(1)[0]
    return _Flaw(f"the key {brief(key)} is given {times} times; keep one")


def _integer(text: str) -> object:
    return int(text) if len(text) <= MAX_DIGITS else _decimal(text)


def _decimal(text: str) -> object:
    if len(text) > MAX_DIGITS or "e" in text.lower():
        try:
            exact(text, "the number")
        except InvalidInput as error:
            return _Flaw(str(error))
    return Decimal(text)


def _inspect(data: object, path: tuple[str | int, ...]) -> None:
    if isinstance(data, _Flaw):
        where = "".join(f"[{step}]" if isinstance(step, int) else f".{brief(step)[1:-1]}" for step in path)
        raise InvalidInput(f"{where.removeprefix('.')}: {data.message}" if path else data.message)
    if isinstance(data, dict | list):
        if len(path) >= MAX_NESTING:
            raise InvalidInput(_TOO_DEEP)
        for step, value in data.items() if isinstance(data, dict) else enumerate(data):
            if isinstance(value, dict | list | _Flaw):
                _inspect(value, (*path, step))


def plain(data: object) -> object:
    """The same data in the types that `json` writes: attrs classes as objects, exact numbers as int or "p/q"."""
    if isinstance(data, int):  # First, since a long plan is nearly all zeros.
        return fraction_text(data) if data.bit_length() > 3 * MAX_DIGITS else data
    if isinstance(data, Fraction | Decimal):
        number = exact(data)
        return fraction_text(number) if isinstance(number, Fraction) else plain(number)
    if isinstance(data, Mapping):
        return {key: plain(value) for key, value in data.items()}
    if isinstance(data, list | tuple):
        return [plain(value) for value in data]
    return plain(asdict(data, recurse=False)) if has(type(data)) else data  # type: ignore[arg-type]


def json_text(data: object) -> str:
    """A whole JSON file, final newline included. What fits on one line is kept on one.

    >>> json_text({"uses": (Fraction(3, 2), 0)})
    '{"uses": ["3/2", 0]}\\n'
    """
    return _laid_out(plain(data), "", "") + "\n"


def _laid_out(data: object, indent: str, label: str) -> str:
    line = indent + label + json.dumps(data, ensure_ascii=False, allow_nan=False)
    if len(line) < _LINE:
        return line
    if isinstance(data, dict) and data:
        brackets = "{}"
        entries = [(json.dumps(str(key), ensure_ascii=False) + ": ", value) for key, value in data.items()]
    elif isinstance(data, list) and any(isinstance(value, dict | list) for value in data):
        brackets, entries = "[]", [("", value) for value in data]
    else:
        return line
    body = ",\n".join(_laid_out(value, indent + "  ", key) for key, value in entries)
    return f"{indent}{label}{brackets[0]}\n{body}\n{indent}{brackets[1]}"
