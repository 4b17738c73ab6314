"""Linear programs in MPS, fixed or free.

Where solvers differ, we follow the oldest custom: the first N row is the objective, a right-hand side on it is the
negative of a constant term, and a negative upper bound on a variable with no stated lower bound frees it below.
"""

from collections.abc import Collection, Iterator, Mapping
from reprlib import repr as brief

from attrs import frozen

from mpcsp_ref.formats.mps_lines import Sections, Splitter, fixed_fields, is_fixed, sections_of
from mpcsp_ref.formats.places import advice, place
from mpcsp_ref.model.errors import InvalidInput
from mpcsp_ref.model.numbers import Exact, exact
from mpcsp_ref.simplex import LinearProgram, Row, Variable

INFINITY = 10**30
"""A bound this large is no bound."""

_ENDLESS = ("inf", "infinity")
_SENSES = {"MIN": 1, "MINIMIZE": 1, "MINIMISE": 1, "MAX": -1, "MAXIMIZE": -1, "MAXIMISE": -1}
_BOUND_SIDES = {"LO": "L", "UP": "U", "FX": "LU", "MI": "L", "PL": "U", "FR": "LU"}
_NOT_CONTINUOUS = {"BV": "binary", "LI": "integer", "UI": "integer", "SC": "semi-continuous", "SI": "semi-integer"}


@frozen
class NamedProgram:
    """A program as a file states it. `program` minimises `sense` times the file's objective."""

    program: LinearProgram
    sense: int
    variables: tuple[str, ...]
    rows: tuple[str, ...]


def parse_mps(text: str) -> NamedProgram:
    sections = sections_of(text)
    try:
        return _program(sections, str.split)
    except InvalidInput:
        if not is_fixed(sections):
            raise
    return _program(sections, fixed_fields)


def _program(sections: Sections, split: Splitter) -> NamedProgram:
    kinds = _row_kinds(sections, split)
    sense, objective = _sense(sections), _objective(sections, kinds)
    columns = _columns(sections, split, kinds)
    sides, ranges = (_row_values(sections, name, split, kinds) for name in ("RHS", "RANGES"))
    lowers, uppers = _bounds(sections, split, columns)

    names = [name for name in kinds if name != objective]
    rows = [_row(name, kinds[name], sides.get(name, 0), ranges.get(name)) for name in names]
    index = {name: position for position, name in enumerate(names)}
    variables = []
    for name, column in columns.items():
        entries = {index[row]: value for row, value in column.items() if row != objective}
        upper = uppers.get(name)
        lower = lowers.get(name, None if upper is not None and upper < 0 else 0)
        if lower is not None and upper is not None and lower > upper:
            # Crossed bounds are an infeasible program. With one of them as a row, the simplex proves it.
            entries[len(rows)] = 1
            rows.append(Row(upper=upper))
            names.append(f"upper bound of {name}")
            upper = None
        variables.append(Variable(sense * column.get(objective, 0), entries, lower, upper))
    program = LinearProgram(variables, rows, -sense * sides.get(objective, 0))
    return NamedProgram(program, sense, tuple(columns), tuple(names))


def _sense(sections: Sections) -> int:
    sense = 1
    for number, line in sections["OBJSENSE"]:
        if not (sense := _SENSES.get(line.strip().upper(), 0)):
            raise InvalidInput(f"line {number}: OBJSENSE must be MIN or MAX, not {brief(line.strip())}")
    return sense


def _objective(sections: Sections, kinds: Mapping[str, str]) -> str:
    """With no N row the name is empty, and every cost is zero."""
    free = [name for name, kind in kinds.items() if kind == "N"]
    for number, line in sections["OBJNAME"]:
        with place(f"line {number}"):
            return _known(line.strip(), free, "N row")
    return free[0] if free else ""


def _row_kinds(sections: Sections, split: Splitter) -> dict[str, str]:
    kinds: dict[str, str] = {}
    for number, line in sections["ROWS"]:
        fields = split(line)
        if len(fields) != 2 or fields[0].upper() not in ("N", "L", "G", "E"):
            raise InvalidInput(f"line {number}: a row is N, L, G or E and a name, not {brief(line.strip())}")
        if fields[1] in kinds:
            raise InvalidInput(f"line {number}: a second row is called {brief(fields[1])}; give each its own name")
        kinds[fields[1]] = fields[0].upper()
    return kinds


def _columns(sections: Sections, split: Splitter, rows: Collection[str]) -> dict[str, dict[str, Exact]]:
    columns: dict[str, dict[str, Exact]] = {}
    for number, line in sections["COLUMNS"]:
        with place(f"line {number}"):
            if "'MARKER'" in line.upper() or line.upper().split()[-1].strip("'\"") == "INTORG":
                raise InvalidInput("an integer MARKER, but only linear programs are solved; remove the markers")
            if len(fields := split(line)) not in (3, 5):
                raise InvalidInput(f"expected a column, then a row and a number once or twice: {brief(line.strip())}")
            column = columns.setdefault(fields[0], {})
            column.update(_pairs(fields[1:], rows, column))
            if any(word.lower().lstrip("+-") in _ENDLESS for word in fields[2::2]):
                raise InvalidInput("a coefficient is infinite; only a bound may be")
    return columns


def _row_values(sections: Sections, section: str, split: Splitter, rows: Collection[str]) -> dict[str, Exact]:
    values: dict[str, Exact] = {}
    sets: set[str] = set()
    for number, line in sections[section]:
        with place(f"line {number}"):
            if not 2 <= len(fields := split(line)) <= 5:
                raise InvalidInput(f"expected a set, then a row and a number once or twice: {brief(line.strip())}")
            named = len(fields) % 2
            values.update(_pairs(fields[named:], rows, values))
            sets = _one_set(section, sets | set(fields[:named]))
    return values


def _pairs(fields: list[str], rows: Collection[str], given: Collection[str]) -> Iterator[tuple[str, Exact]]:
    for row, value in zip(fields[::2], fields[1::2], strict=True):
        if row in given:
            raise InvalidInput(f"a second number for row {brief(row)}; keep one")
        yield _known(row, rows, "row"), _number(value)


def _bounds(
    sections: Sections, split: Splitter, columns: Collection[str]
) -> tuple[dict[str, Exact | None], dict[str, Exact | None]]:
    lowers: dict[str, Exact | None] = {}
    uppers: dict[str, Exact | None] = {}
    sets: set[str] = set()
    for number, line in sections["BOUNDS"]:
        with place(f"line {number}"):
            kind, names, value = _bound(split(line), columns)
            sets = _one_set("BOUNDS", sets | set(names[:-1]))
            column = _known(names[-1], columns, "column")
            if "L" in _BOUND_SIDES[kind]:
                lowers[column] = _finite(value, -1)
            if "U" in _BOUND_SIDES[kind]:
                uppers[column] = _finite(value, +1)
    return lowers, uppers


def _bound(fields: list[str], columns: Collection[str]) -> tuple[str, list[str], Exact | None]:
    """Its type; its set, if named, and its column; and its number, if its type takes one."""
    kind, rest = "".join(fields[:1]).upper(), fields[1:]
    if kind in _NOT_CONTINUOUS:
        raise InvalidInput(f"the bound {kind} makes a variable {_NOT_CONTINUOUS[kind]}; use LO and UP to relax it")
    _known(kind, _BOUND_SIDES, "type of bound")
    if kind in ("LO", "UP", "FX") and len(rest) in (2, 3) and (len(rest) == 3 or rest[0] in columns):
        return kind, rest[:-1], _number(rest[-1])
    if kind in ("MI", "PL", "FR") and len(rest) in (1, 2, 3):  # Some writers add a number that means nothing.
        return kind, rest[: 1 if rest[0] in columns and rest[-1] not in columns and len(rest) < 3 else 2], None
    raise InvalidInput(f"expected {kind}, a set, a column and, for LO, UP or FX, a number: {brief(' '.join(fields))}")


def _row(name: str, kind: str, side: Exact, spread: Exact | None) -> Row:
    if kind == "N":
        return Row()
    if spread is None:
        lower, upper = None if kind == "L" else side, None if kind == "G" else side
    elif kind == "G" or (kind == "E" and spread > 0):
        lower, upper = side, None if (width := _finite(max(spread, -spread), +1)) is None else side + width
    else:
        lower, upper = None if (width := _finite(max(spread, -spread), +1)) is None else side - width, side
    with place(f"row {brief(name)}"):
        return Row(_finite(lower, -1), _finite(upper, +1))


def _finite(bound: Exact | None, outwards: int) -> Exact | None:
    if bound is not None and bound * outwards <= -INFINITY:
        raise InvalidInput("a lower bound of +infinity, or an upper bound of -infinity, has no meaning; check its sign")
    return None if bound is None or bound * outwards >= INFINITY else bound


def _number(text: str) -> Exact:
    if text.lower().lstrip("+-") in _ENDLESS:
        return -INFINITY if text.startswith("-") else INFINITY
    return exact(text.replace("D", "E").replace("d", "e") if text[-1].isdigit() else text, "the value")  # Fortran's 1D3


def _known(name: str, known: Collection[str], what: str) -> str:
    if name not in known:
        raise InvalidInput(f"there is no {what} {brief(name)}; {advice(name, known) if known else 'declare it'}")
    return name


def _one_set(section: str, sets: set[str]) -> set[str]:
    if len(sets) > 1:
        raise InvalidInput(f"{section} holds the sets {' and '.join(map(brief, sorted(sets)))}; keep one")
    return sets
