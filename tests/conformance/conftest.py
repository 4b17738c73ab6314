import pytest

from mpcsp_ref.cli.main import main


@pytest.fixture
def cli(capsys, tmp_path, monkeypatch):
    """Runs a command line in a scratch folder, and returns its exit code, its output and its messages."""
    monkeypatch.chdir(tmp_path)
    return lambda *arguments: (main([str(it) for it in arguments]), *capsys.readouterr())
