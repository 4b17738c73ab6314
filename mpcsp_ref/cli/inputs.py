"""The arguments that several commands share: where the instance is, and how large a job may be."""

from argparse import ArgumentParser, Namespace
from collections.abc import Iterable

from mpcsp_ref.formats.loading import read_instance
from mpcsp_ref.model.fields import count
from mpcsp_ref.model.instance import Instance
from mpcsp_ref.model.limits import DEFAULT_LIMITS, Limits

_LIMITS = {
    "max_bytes": "the size of a file or reply",
    "max_pieces": "pieces of one item on one sheet",
    "max_states": "rectangles in the pattern search",
}


def add_instance_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("instance", metavar="INSTANCE", help="an instance file, or - for standard input")
    add_limit_arguments(parser)


def load_instance(options: Namespace) -> Instance:
    return read_instance(options.instance, limits=limits_of(options))


def add_limit_arguments(parser: ArgumentParser, names: Iterable[str] = tuple(_LIMITS)) -> None:
    group = parser.add_argument_group("limits")
    for name in names:
        default = getattr(DEFAULT_LIMITS, name)
        group.add_argument(_flag(name), metavar="N", default=default, help=f"{_LIMITS[name]} (default {default})")


def limits_of(options: Namespace) -> Limits:
    return Limits(**{name: count(getattr(options, name), _flag(name)) for name in _LIMITS if name in options})


def _flag(name: str) -> str:
    return "--" + name.replace("_", "-")
