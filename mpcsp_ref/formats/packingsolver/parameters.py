"""PackingSolver's parameters. Its defaults are three stages, not exact, the first cut vertical, and no kerf."""

import re
from collections import Counter
from reprlib import repr as brief
from typing import Any

from attrs import evolve, frozen

from mpcsp_ref.formats.packingsolver.records import Record, each_row
from mpcsp_ref.formats.places import advice
from mpcsp_ref.model import fields as f
from mpcsp_ref.model.errors import InvalidInput
from mpcsp_ref.model.instance import Cutting
from mpcsp_ref.model.numbers import exact

_USUAL = Cutting(stages=3, first_cut="x")
_OBJECTIVES = {
    "bin-packing": "BPP",
    "bin-packing-with-leftovers": "BPPL",
    "variable-sized-bin-packing": "VBPP",
    "variable-sized-bin-packing-with-leftovers": "VBPPL",
    "knapsack": "KP",
}
_CHOICES: dict[str, tuple[str, dict[str, Any]]] = {
    "objective": ("objective", _OBJECTIVES | {short: short for short in _OBJECTIVES.values()}),
    "cut_type": ("exact", {"exact": True, "non-exact": False}),
    "first_stage_orientation": ("first_cut", {"vertical": "x", "horizontal": "y", "any": "any"}),
}
_SHORT_NAMES = {
    "min1cut": "minimum_distance_1_cuts",
    "max1cut": "maximum_distance_1_cuts",
    "min2cut": "minimum_distance_2_cuts",
    "max2cut": "maximum_distance_2_cuts",
    "minwaste": "minimum_waste_length",
    "min_waste": "minimum_waste_length",
}
_IDLE_AT = {
    (-1,): ("maximum_distance_1_cuts", "maximum_distance_2_cuts", "maximum_number_1_cuts", "maximum_number_2_cuts"),
    (0, 1): ("minimum_distance_1_cuts", "minimum_distance_2_cuts", "minimum_waste_length"),
}
_IDLE = {name: values for values, names in _IDLE_AT.items() for name in names}
"""Rules that our model lacks, each with the values that switch it off. Sizes are whole, so none is below 1."""
_WITHOUT_EFFECT = re.compile(r"cut_through_defects|leftover_value_type|waste_cost|cuts_(fixed|variable)_cost_\d+")
"""These matter only to defects and to objectives that are refused or noted."""


@frozen
class Parameters:
    objective: str | None = None
    """By its short name: BPP, BPPL, VBPP, VBPPL or KP."""
    cutting: Cutting = _USUAL


def parse_parameters(text: str) -> Parameters:
    rows = each_row(text, ("NAME", "VALUE"), (), _setting)
    for name, times in Counter(name for name, _ in rows).items():
        if times > 1:
            raise InvalidInput(f"{name} is given {times} times; keep one")
    given = {key: value for _, settings in rows for key, value in settings.items()}
    objective = given.pop("objective", None)
    if given.pop("least_waste", 0) and given.get("kerf"):  # Then a cut may not take off less than its own thickness.
        raise InvalidInput("we cannot honour minimum_waste_length with a cut thickness; remove the line")
    unstaged = {"first_cut": "any", "exact": False} if given.get("stages", 3) is None else {}
    return Parameters(objective, evolve(_USUAL, **given | unstaged))


def _setting(record: Record) -> tuple[str, dict[str, Any]]:
    """A parameter's full name, and what it sets."""
    name, value = _SHORT_NAMES.get(record["NAME"].lower(), record["NAME"].lower()), record["VALUE"]
    if name in _CHOICES:
        key, choices = _CHOICES[name]
        for choice, meaning in choices.items():
            if _squeezed(choice) == _squeezed(value):
                return name, {key: meaning}
        raise InvalidInput(f"we cannot honour {name} {brief(value)}; use one of {', '.join(choices)}")
    if name == "number_of_stages":
        return name, {"stages": None if value.lower() in ("u", "unlimited") else Cutting(stages=value).stages}
    if name == "cut_thickness":
        return name, {"kerf": f.amount(value, name)}
    if name in _IDLE and exact(value, name) not in _IDLE[name]:
        raise InvalidInput(f"we cannot honour {record['NAME']}: our model has no such rule; remove the line")
    if name not in _IDLE and not _WITHOUT_EFFECT.fullmatch(name):
        known = [*_CHOICES, "number_of_stages", "cut_thickness"]
        raise InvalidInput(f"we cannot honour the parameter {brief(name)}; {advice(name, known)}")
    return name, {"least_waste": exact(value, name)} if name == "minimum_waste_length" else {}


def _squeezed(word: str) -> str:
    """PackingSolver reads non-exact and writes NonExact."""
    return word.lower().replace("-", "")
