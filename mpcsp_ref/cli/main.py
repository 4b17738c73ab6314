"""Choose a command, run it, and turn whatever it raises into one message and an exit code."""

import gc
import io
import os
import sys
from argparse import ArgumentParser
from collections.abc import Sequence
from importlib import import_module
from typing import NoReturn

from mpcsp_ref import __version__
from mpcsp_ref.cli import exits
from mpcsp_ref.model.errors import InvalidInput

COMMANDS = {
    "solve": "plan the cutting, exactly",
    "price": "find the best single pattern for each sheet type",
    "check": "judge another solver's answer",
    "verify": "check a whole-sheet answer against its proof",
    "conform": "test another solver against the oracle",
    "respond": "answer one request of the conformance protocol",
    "vectors": "export the test vectors and JSON Schemas",
    "convert": "write an instance as JSON",
    "lp": "solve a linear program from an MPS file",
    "generate": "draw an instance from the paper's generator",
    "experiment": "run the paper's study",
}


def _parser(chosen: str | None) -> ArgumentParser:
    """Only the chosen command's module is imported, which keeps start-up short."""
    parser = ArgumentParser(
        prog="mpcsp-ref", description="Exact two-dimensional multi-period cutting stock, and an oracle for it."
    )
    parser.add_argument("--version", action="version", version=f"%(prog)s {__version__}")
    commands = parser.add_subparsers(dest="subcommand", metavar="COMMAND", required=True)
    for name, summary in COMMANDS.items():
        command = commands.add_parser(name, help=summary, description=summary, allow_abbrev=False)
        if name == chosen:
            module = import_module(f"mpcsp_ref.cli.{name}")
            module.configure(command)
            command.set_defaults(execute=module.execute)
    return parser


def main(arguments: Sequence[str]) -> int:
    """Run one command line, and return its exit code."""
    try:
        options = _parser(arguments[0] if arguments else None).parse_args(arguments)
        code: int = options.execute(options)
        sys.stdout.flush()
    except InvalidInput as error:
        return _failed(exits.BAD_INPUT, str(error))
    except KeyboardInterrupt:
        return _failed(exits.INTERRUPTED, "interrupted")
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())  # Or Python complains as it exits.
        return exits.BROKEN_PIPE
    except OSError as error:
        return _failed(exits.BAD_INPUT, str(error))
    except Exception as error:
        fault = f"{type(error).__name__}: {error}"
        return _failed(exits.OUR_FAULT, f"a fault of our own; please report it with your input. {fault}")
    return code


def _failed(code: int, message: str) -> int:
    print(f"mpcsp-ref: {message}", file=sys.stderr)
    return code


def run() -> NoReturn:
    """The program. Its output is UTF-8 with bare newlines everywhere, so the same input gives the same bytes."""
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(encoding="utf-8", errors="backslashreplace", newline="\n")
    sys.set_int_max_str_digits(0)  # Input is limited where it is read; an exact result is never cut short.
    gc.set_threshold(50_000)  # This and the freeze spare Python a search for garbage as it starts and as it ends.
    code = main(sys.argv[1:])
    gc.freeze()
    sys.exit(code)
