"""Cases, and the fixed ones that come with the package."""

import json
from importlib.resources import files
from typing import Any

from attrs import evolve, frozen

from mpcsp_ref.conformance.packers.profile import Plan, laid_out, proved_by_area
from mpcsp_ref.conformance.protocol import Request, request_from_json
from mpcsp_ref.formats.solution_json import solution_from_json
from mpcsp_ref.judge.judge import check_knowing
from mpcsp_ref.judge.verdict import Verdict
from mpcsp_ref.model.limits import Limits
from mpcsp_ref.model.numbers import Number
from mpcsp_ref.model.solution import Solution

VECTOR_FILES = ("vectors.json", "knapsack-vectors.json", "packer-vectors.json")
"""The first holds those of a default run. Whoever reads it meets no request that has to be asked for."""
DATA_FILES = (*VECTOR_FILES, "instance.schema.json", "solution.schema.json", "proof.schema.json")


@frozen
class Case:
    id: str
    request: Request
    flags: tuple[str, ...] = ()
    """The classes of bug that it exposes."""
    plan: Plan | None = None
    """The plan that a packing was made from. The solver never sees it."""

    def known_optimum(self) -> Solution | None:
        """The optimal solution, if the plan proves it with no search."""
        return proved_by_area(self.request.instance, self.plan) if self.request.task == "integer" else None

    def check(self, answer: Solution, tolerance: Number, limits: Limits, time_limit: Number | None) -> Verdict:
        """The judge's verdict. A plan spares it two searches: for the optimum, and for the layouts of counts."""
        optimum, instance = self.known_optimum(), self.request.instance
        if optimum is not None and answer.patterns:
            answer = evolve(answer, patterns=[laid_out(pattern, optimum.patterns or ()) for pattern in answer.patterns])
        return check_knowing(optimum, instance, answer, tolerance=tolerance, limits=limits, time_limit=time_limit)


def data_text(name: str) -> str:
    return files("mpcsp_ref.conformance").joinpath("data", name).read_text(encoding="utf-8")


def vectors(name: str = "vectors.json") -> list[Case]:
    """The cases in one of the `VECTOR_FILES`."""
    return [_case(entry) for entry in json.loads(data_text(name))["vectors"]]


def _case(entry: dict[str, Any]) -> Case:
    plan = solution_from_json(entry["solution"]).patterns if "solution" in entry else None
    return Case(entry["id"], request_from_json(entry["request"]), tuple(entry["flags"]), plan)
