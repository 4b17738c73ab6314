"""Finished trials as files in a folder, one each, so that an interrupted study loses only those still running.

A file's name holds a digest of everything its trial depends on. Studies with other settings can share the folder,
and one with more classes or more instances reuses what is there.
"""

from contextlib import suppress
from hashlib import sha256
from pathlib import Path

from attrs import evolve

from mpcsp_ref import __version__
from mpcsp_ref.formats.files import read_text, write_text
from mpcsp_ref.formats.json_text import json_text, parse_json
from mpcsp_ref.formats.places import place
from mpcsp_ref.formats.records import json_object, record
from mpcsp_ref.model.errors import InvalidInput
from mpcsp_ref.study.trials import Study, Trial


def resume(folder: Path, study: Study) -> list[Trial]:
    """The study's trials that are in the folder, which is made if it is not there."""
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InvalidInput(f"{folder}: cannot make this folder: {error.strerror}; try another --checkpoints") from None
    return [_read(path, where) for where in study.places if (path := _path(folder, study, where)).exists()]


def save(folder: Path, study: Study, trial: Trial) -> None:
    folder.mkdir(parents=True, exist_ok=True)  # Another study may have ended meanwhile, and tidied it away.
    write_text(_path(folder, study, trial.place), json_text(trial))


def discard(folder: Path, study: Study) -> None:
    """Remove the study's files, and the folder if that empties it."""
    for where in study.places:
        _path(folder, study, where).unlink(missing_ok=True)
    with suppress(OSError):
        folder.rmdir()


def _path(folder: Path, study: Study, where: tuple[int, int]) -> Path:
    settings = json_text([__version__, evolve(study, classes=(where[0],), instances=1)])
    return folder / f"class{where[0]}-{where[1]}-{sha256(settings.encode()).hexdigest()[:16]}.json"


def _read(path: Path, where: tuple[int, int]) -> Trial:
    try:
        data = parse_json(read_text(path), str(path))
        with place(str(path)):
            if (trial := record(Trial, json_object(data, "a trial"))).place != where:
                raise InvalidInput("it holds another trial than its name says")
            return trial
    except InvalidInput as error:
        raise InvalidInput(f"{error}. Delete this checkpoint to run its trial again") from None
