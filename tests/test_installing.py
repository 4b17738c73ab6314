"""An installed copy works away from the checkout."""

import json
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[1]


def output(*command, folder):
    ran = subprocess.run([str(word) for word in command], cwd=folder, capture_output=True, text=True)
    assert ran.returncode == 0, ran.stdout + ran.stderr
    return ran.stdout


def wheel(folder):
    output(sys.executable, "-m", "build", "--outdir", folder, ROOT, folder=folder)
    return next(folder.glob("*.whl"))


def git_url(folder):
    if not (ROOT / ".git").exists() or not shutil.which("git"):
        pytest.skip("this is not a git checkout")
    return f"git+{ROOT.as_uri()}"


@pytest.mark.parametrize("source", [wheel, git_url])
def test_an_installed_copy_has_a_command_its_data_and_its_types(source, tmp_path):
    output(sys.executable, "-m", "venv", "--without-pip", "env", folder=tmp_path)
    python = tmp_path / "env/bin/python"
    output(sys.executable, "-m", "pip", "--python", python, "install", source(tmp_path), folder=tmp_path)
    [package] = tmp_path.glob("env/lib/*/site-packages/mpcsp_ref")
    command = python.with_name("mpcsp-ref")

    assert (package / "py.typed").exists()
    assert {it.name.split("-")[0] for it in package.parent.glob("*.dist-info")} == {"attrs", "mpcsp_ref"}
    answer = output(command, "solve", package / "examples/tiny.json", "--json", "--html", "page.html", folder=tmp_path)
    assert json.loads(answer)["objective"] == "52/3"
    output(command, "vectors", "exported", folder=tmp_path)
    assert (tmp_path / "exported/vectors.json").exists()
