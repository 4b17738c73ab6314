"""`respond`: our own side of the conformance protocol."""

from argparse import ArgumentParser, Namespace

from mpcsp_ref.cli import exits
from mpcsp_ref.cli.inputs import add_limit_arguments, limits_of
from mpcsp_ref.conformance.protocol import read_request, respond
from mpcsp_ref.formats.json_text import json_text


def configure(parser: ArgumentParser) -> None:
    parser.add_argument("request", metavar="REQUEST", nargs="?", default="-", help="a file (default: standard input)")
    add_limit_arguments(parser)


def execute(options: Namespace) -> int:
    limits = limits_of(options)
    print(json_text(respond(read_request(options.request, limits), limits)), end="")
    return exits.OK
