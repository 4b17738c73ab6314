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

Task: TypeAlias = Literal["lp", "integer", "price", "knapsack"]
"""In JSON the first two are both "solve", and its key `integer` tells them apart."""
TASKS: tuple[Task, ...] = get_args(Task)
PRICING_TASKS: tuple[Task, ...] = ("price", "knapsack")
"""Those that ask for best patterns, and not for a plan."""

_KEYS = {"solve": ("policy", "integer"), "price": ("values",), "knapsack": ("values", "copies")}
"""What each task has in JSON, beside its instance."""


@frozen
class Request:
    instance: Instance
    task: Task = "lp"
    policy: Policy = field(default="multi-period", converter=f.checked(f.one_of(*POLICIES)))
    values: tuple[Exact, ...] | None = field(default=None, converter=f.checked(f.optional(f.listed(exact))))
    """For the pricing tasks: what each item is worth. None: its area."""
    copies: tuple[int, ...] | None = field(default=None, converter=f.checked(f.optional(f.listed(f.count))))
    """For `knapsack` alone: the most pieces of each item that a pattern may hold."""

    def __attrs_post_init__(self) -> None:
        items = len(self.instance.items)
        for name, numbers in (("values", self.values), ("copies", self.copies)):
            if numbers is not None and len(numbers) != items:
                raise InvalidInput(f"there are {len(numbers)} {name} for {items} items; give one for each")
        if (self.task == "knapsack") != (self.copies is not None):
            raise InvalidInput("the task knapsack, and no other, needs 'copies', with a number for each item")


def request_to_json(request: Request) -> dict[str, Any]:
    task = request.task if request.task in PRICING_TASKS else "solve"
    entries = {
        "policy": request.policy,
        "integer": request.task == "integer",
        "values": plain(request.values or [item.area for item in request.instance.items]),
        "copies": plain(request.copies),
    }
    return {"task": task, "instance": instance_to_json(request.instance)} | {key: entries[key] for key in _KEYS[task]}


def request_from_json(data: object) -> Request:
    entries = json_object(data, "a request")
    task = f.one_of(*_KEYS)(entries.get("task"), "task")
    refuse_unknown(entries, ("task", "instance", *_KEYS[task]))
    if "instance" not in entries:
        raise InvalidInput("the key 'instance' is missing; add it")
    with place("instance"):
        instance = instance_from_json(entries["instance"])
    if task in PRICING_TASKS:
        return Request(instance, task, values=entries.get("values"), copies=entries.get("copies"))
    integer = f.flag(entries.get("integer", False), "integer")
    return Request(instance, "integer" if integer else "lp", entries.get("policy", "multi-period"))


def read_request(path: FilePath, limits: Limits) -> Request:
    data = parse_json(read_text(path, limits), source_name(path))
    with place(source_name(path)):
        return request_from_json(data)


def respond(request: Request, limits: Limits = DEFAULT_LIMITS, time_limit: Exact | None = None) -> dict[str, Any]:
    """Our answer, in plain JSON types."""
    if request.task in PRICING_TASKS:
        return prices_to_json(price(request.instance, request.values, copies=request.copies, limits=limits))
    integer = request.task == "integer"
    return solution_to_json(
        solve(request.instance, request.policy, integer=integer, time_limit=time_limit, limits=limits)
    )


def bare(answer: dict[str, Any]) -> dict[str, Any]:
    """The least that an answer may give: its status and objective, or each sheet's value."""
    if "sheets" in answer:
        return {"sheets": [{"sheet": best["sheet"], "value": best["value"]} for best in answer["sheets"]]}
    return {key: answer[key] for key in ("status", "objective") if answer.get(key) is not None}
