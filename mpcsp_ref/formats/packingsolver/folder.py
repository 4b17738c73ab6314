"""PackingSolver's files lie side by side: items.csv, bins.csv, parameters.csv and defects.csv, after any prefix."""

import os

from attrs import evolve

from mpcsp_ref.formats.document import Document
from mpcsp_ref.formats.files import FilePath, read_text, source_name
from mpcsp_ref.formats.packingsolver.instance import parse_packingsolver
from mpcsp_ref.formats.packingsolver.parameters import Parameters, parse_parameters
from mpcsp_ref.formats.places import place
from mpcsp_ref.model.errors import InvalidInput
from mpcsp_ref.model.limits import Limits


def read_prefix(prefix: str, limits: Limits) -> Document:
    """Read every file that has the prefix, as PackingSolver does."""
    if _has_defects(f"{prefix}defects.csv", limits):
        raise InvalidInput(f"{prefix}defects.csv: we cannot honour defects; to leave them out, use --items and --bins")
    parameters = f"{prefix}parameters.csv"
    return _read(f"{prefix}items.csv", f"{prefix}bins.csv", parameters if os.path.exists(parameters) else None, limits)


def read_named(items: FilePath, bins: FilePath, parameters: FilePath | None, limits: Limits) -> Document:
    """Read only the files that are named, with a note on any other beside them."""
    document = _read(items, bins, parameters, limits)
    unread, defects = _beside(items, bins, "parameters"), _beside(items, bins, "defects")
    notes = list(document.notes)
    if unread and parameters is None:
        notes.append(f"{unread} is not read, so the rules are the defaults; to read it, give --parameters {unread}")
    if defects and _has_defects(defects, limits):
        notes.append(f"{defects} is not read: our model has no defects")
    return evolve(document, notes=tuple(notes))


def _read(items: FilePath, bins: FilePath, parameters: FilePath | None, limits: Limits) -> Document:
    settings = Parameters()
    if parameters is not None:
        text = read_text(parameters, limits)
        with place(source_name(parameters)):
            settings = parse_parameters(text)
    texts = read_text(items, limits), read_text(bins, limits)
    return parse_packingsolver(*texts, (source_name(items), source_name(bins)), settings)


def _beside(items: FilePath, bins: FilePath, kind: str) -> str | None:
    """The file of that kind which goes with these two, if there is one: with their prefix, or else with none."""
    paths = os.fspath(items), os.fspath(bins)
    candidates = [
        *(f"{path.removesuffix(end)}{kind}.csv" for path, end in zip(paths, ("items.csv", "bins.csv"), strict=True)),
        *(os.path.join(os.path.dirname(path), f"{kind}.csv") for path in paths),
    ]
    return next(filter(os.path.isfile, candidates), None)


def _has_defects(path: str, limits: Limits) -> bool:
    return os.path.isfile(path) and len(read_text(path, limits).strip().splitlines()) > 1
