import json

import pytest

from mpcsp_ref.cli.main import main


@pytest.fixture
def file(tmp_path):
    """Write text or bytes, and return the path."""

    def write(name, content):
        (tmp_path / name).write_bytes(content.encode() if isinstance(content, str) else content)
        return str(tmp_path / name)

    return write


class Run:
    """A command line, run in this process."""

    def __init__(self, capsys, arguments):
        self.code = main([str(argument) for argument in arguments])
        self.out, self.err = capsys.readouterr()

    @property
    def json(self):
        assert self.out, self.err
        return json.loads(self.out)

    @property
    def refusal(self):
        assert (self.code, self.out, self.err.count("\n")) == (2, "", 1), self.err
        return self.err


@pytest.fixture
def run(capsys):
    return lambda *arguments: Run(capsys, arguments)
