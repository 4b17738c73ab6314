"""Read an instance or a solution from a file, in whichever format it is."""

from mpcsp_ref.formats.files import FilePath, read_text, source_name
from mpcsp_ref.formats.instance_json import instance_from_json
from mpcsp_ref.formats.json_text import parse_json
from mpcsp_ref.formats.places import place
from mpcsp_ref.formats.solution_json import solution_from_json
from mpcsp_ref.model.instance import Instance
from mpcsp_ref.model.limits import DEFAULT_LIMITS, Limits
from mpcsp_ref.model.solution import Solution


def read_instance(path: FilePath, *, limits: Limits = DEFAULT_LIMITS) -> Instance:
    """The instance in a file."""
    data = parse_json(read_text(path, limits), source_name(path))
    with place(source_name(path)):
        return instance_from_json(data)


def read_solution(path: FilePath, instance: Instance, *, limits: Limits = DEFAULT_LIMITS) -> Solution:
    """The answer to `instance` in a file."""
    data = parse_json(read_text(path, limits), source_name(path))
    with place(source_name(path)):
        return solution_from_json(data)
