"""Requests, and our own answers to them."""

# Mypy cannot follow a converter that a call returns, and says so under this code.
# mypy: disable-error-code="misc"

from typing import Any, Literal, TypeAlias, get_args

from attrs import field, frozen

from mpcsp_ref.formats.files import FilePath, read_text, source_name
from mpcsp_ref.formats.instance_json import instance_from_json, instance_to_json
from mpcsp_ref.formats.json_text import parse_json, plain
from mpcsp_ref.formats.places import place
from mpcsp_ref.formats.records import json_object, refuse_unknown
from mpcsp_ref.formats.solution_json import prices_to_json, solution_to_json
from mpcsp_ref.model import fields as f
from mpcsp_ref.model.errors import InvalidInput
from mpcsp_ref.model.instance import POLICIES, Instance, Policy
from mpcsp_ref.model.limits import DEFAULT_LIMITS, Limits
from mpcsp_ref.model.numbers import Exact, exact
from mpcsp_ref.solving import price, solve

Task: TypeAlias = Literal["lp", "integer", "price"]
"""In JSON the first two are both "solve", and its key `integer` tells them apart."""
TASKS: tuple[Task, ...] = get_args(Task)


@frozen
class Request:
    instance: Instance
    task: Task = "lp"
    policy: Policy = field(default="multi-period", converter=f.checked(f.one_of(*POLICIES)))
    values: tuple[Exact, ...] | None = field(default=None, converter=f.checked(f.optional(f.listed(exact))))
    """For `price`: what each item is worth. None: its area."""

    def __attrs_post_init__(self) -> None:
        if self.values is not None and len(self.values) != (items := len(self.instance.items)):
            raise InvalidInput(f"there are {len(self.values)} values for {items} items; give one for each")


def request_to_json(request: Request) -> dict[str, Any]:
    instance = instance_to_json(request.instance)
    if request.task == "price":
        values = request.values or [item.area for item in request.instance.items]
        return {"task": "price", "instance": instance, "values": plain(values)}
    return {"task": "solve", "instance": instance, "policy": request.policy, "integer": request.task == "integer"}


def request_from_json(data: object) -> Request:
    entries = json_object(data, "a request")
    task = f.one_of("solve", "price")(entries.get("task"), "task")
    refuse_unknown(entries, ("task", "instance", *(("values",) if task == "price" else ("policy", "integer"))))
    if "instance" not in entries:
        raise InvalidInput("the key 'instance' is missing; add it")
    with place("instance"):
        instance = instance_from_json(entries["instance"])
    if task == "price":
        return Request(instance, "price", values=entries.get("values"))
    integer = f.flag(entries.get("integer", False), "integer")
    return Request(instance, "integer" if integer else "lp", entries.get("policy", "multi-period"))


def read_request(path: FilePath, limits: Limits) -> Request:
    data = parse_json(read_text(path, limits), source_name(path))
    with place(source_name(path)):
        return request_from_json(data)


def respond(request: Request, limits: Limits = DEFAULT_LIMITS) -> dict[str, Any]:
    """Our answer, in plain JSON types."""
    if request.task == "price":
        return prices_to_json(price(request.instance, request.values, limits=limits))
    return solution_to_json(solve(request.instance, request.policy, integer=request.task == "integer", limits=limits))


def bare(answer: dict[str, Any]) -> dict[str, Any]:
    """The least that an answer may give: its status and objective, or each sheet's value."""
    if "sheets" in answer:
        return {"sheets": [{"sheet": best["sheet"], "value": best["value"]} for best in answer["sheets"]]}
    return {key: answer[key] for key in ("status", "objective") if answer.get(key) is not None}
