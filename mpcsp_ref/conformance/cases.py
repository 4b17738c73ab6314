"""Cases, and the fixed ones that come with the package."""

import json
from importlib.resources import files

from attrs import frozen

from mpcsp_ref.conformance.protocol import Request, request_from_json

DATA_FILES = ("vectors.json", "instance.schema.json", "solution.schema.json")


@frozen
class Case:
    id: str
    request: Request
    flags: tuple[str, ...] = ()
    """The classes of bug that it exposes."""


def data_text(name: str) -> str:
    return files("mpcsp_ref.conformance").joinpath("data", name).read_text(encoding="utf-8")


def vectors() -> list[Case]:
    listed = json.loads(data_text("vectors.json"))["vectors"]
    return [Case(it["id"], request_from_json(it["request"]), tuple(it["flags"])) for it in listed]
