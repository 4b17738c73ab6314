"""`vectors [FOLDER]`: the test vectors and the JSON Schemas, for use with no Python."""

from argparse import ArgumentParser, Namespace
from pathlib import Path

from mpcsp_ref.cli import exits
from mpcsp_ref.conformance.cases import DATA_FILES, data_text
from mpcsp_ref.formats.files import write_text
from mpcsp_ref.model.errors import InvalidInput


def configure(parser: ArgumentParser) -> None:
    about = f"write {', '.join(DATA_FILES)} here (default: those of a default run, to standard output)"
    parser.add_argument("folder", metavar="FOLDER", nargs="?", default="-", help=about)


def execute(options: Namespace) -> int:
    if options.folder == "-":
        write_text("-", data_text("vectors.json"))
        return exits.OK
    folder = Path(options.folder)
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InvalidInput(f"{options.folder}: cannot make this folder: {error.strerror}") from None
    for name in DATA_FILES:
        write_text(folder / name, data_text(name))
        print(folder / name)
    return exits.OK
