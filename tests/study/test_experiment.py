"""The `experiment` command: its files, its exit codes, and resuming after it was stopped."""

import json
import os
import signal
import subprocess
import sys
import time
from pathlib import Path

import pytest
from attrs import evolve

from mpcsp_ref.cli.main import main
from mpcsp_ref.model.instance import POLICIES
from mpcsp_ref.study import Study, Trial, checkpoints

SMALL = ["experiment", "--classes", "1", "--instances", "2", "--supply-factor", "1.6", "--jobs", "1"]
STUDY = Study(classes=[1], instances=2, supply_factor="1.6")
MADE_UP = Trial(1, 1, ["lot-for-lot"], dict.fromkeys(POLICIES, "22/7"))
UNFINISHED = Path(".mpcsp-ref-experiment")


@pytest.fixture(autouse=True)
def elsewhere(monkeypatch, tmp_path):
    monkeypatch.chdir(tmp_path)


def test_it_prints_the_tables_and_leaves_only_the_files_asked_for(capsys):
    assert main([*SMALL, "--no-surplus", "--csv", "a.csv", "--json", "a.json", "--svg", "a.svg"]) == 0
    out, err = capsys.readouterr()
    assert "surplus off" in out and "78,934" in out and not err
    assert sorted(os.listdir()) == ["a.csv", "a.json", "a.svg"]
    assert len(json.loads(Path("a.json").read_text())["trials"]) == len(Path("a.csv").read_text().splitlines()) - 1 == 2


def test_it_resumes_from_a_named_folder_and_keeps_it(capsys):
    checkpoints.save(Path("kept"), STUDY, MADE_UP)
    assert main([*SMALL, "--checkpoints", "kept", "--json"]) == 0
    out, err = capsys.readouterr()
    assert json.loads(out)["trials"][0]["exact_multi-period"] == "22/7"
    assert "resuming with 1 of 2" in err
    assert len(os.listdir("kept")) == 2


@pytest.mark.parametrize(
    "change", [{"seed": 2}, {"supply_factor": 2}, {"rotate": True}, {"surplus": False}, {"max_draws": 9}]
)
def test_other_settings_neither_use_nor_remove_a_checkpoint(change):
    checkpoints.save(UNFINISHED, STUDY, MADE_UP)
    assert checkpoints.resume(UNFINISHED, evolve(STUDY, **change)) == []
    checkpoints.discard(UNFINISHED, evolve(STUDY, **change))
    assert checkpoints.resume(UNFINISHED, evolve(STUDY, classes=[1, 2], instances=5)) == [MADE_UP]


@pytest.mark.parametrize(
    "damage", [("{", ""), ('"number": 1', '"number": 2'), ("multi-period", "other"), ("22/7", "-1"), ("waste", "x")]
)
def test_a_damaged_checkpoint_is_named(capsys, damage):
    checkpoints.save(UNFINISHED, STUDY, MADE_UP)
    [path] = UNFINISHED.iterdir()
    path.write_text(path.read_text().replace(*damage))
    assert main(SMALL) == 2
    assert f"{path}: " in capsys.readouterr().err


def test_giving_up_on_an_instance_is_exit_4(capsys):
    assert main([*SMALL, "--supply-factor", "1", "--max-draws", "2"]) == 4
    assert "2 of 2 instances are missing" in capsys.readouterr().err


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        (["--classes", "1,9"], "--classes must be one of 1, 2"),
        (["--classes", "1-4"], "--classes must be"),
        (["--instances", "0"], "--instances must be positive"),
        (["--jobs", "many"], "--jobs must be"),
        (["--supply-factor", "0.5"], "must be 1 or more"),
        (["--csv", "--json"], "the same place"),
        (["--svg", "absent/a.svg"], "a folder that exists"),
        (["--checkpoints", __file__], "cannot make this folder"),
    ],
)
def test_bad_usage_is_refused_before_any_work(capsys, flags, message):
    assert main([*SMALL, *flags]) == 2
    assert message in capsys.readouterr().err
    assert not os.listdir()


@pytest.mark.skipif(os.name != "posix", reason="sends signals")
@pytest.mark.parametrize("how", ["ctrl-c", "kill"])
def test_a_stopped_study_leaves_no_worker_and_resumes_to_the_same_result(capsys, how):
    """The workers hold the command's pipes, so `communicate` returns only once they have all gone."""
    flags = [*SMALL, "--instances", "6", "--jobs", "2"]
    process = subprocess.Popen(
        [sys.executable, "-m", "mpcsp_ref", *flags, "--instances", "3000"],
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        text=True,
        process_group=0,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),  # A background job inherits it as ignored.
    )
    while process.poll() is None and len(list(UNFINISHED.glob("*.json"))) < 4:
        time.sleep(0.01)
    os.killpg(process.pid, signal.SIGINT) if how == "ctrl-c" else process.kill()
    _, errors = process.communicate(timeout=60)
    if how == "ctrl-c":
        assert process.returncode == 130 and "run the same command again" in errors and "Traceback" not in errors
    assert main(flags) == 0
    resumed = capsys.readouterr()
    assert main(flags) == 0
    assert "resuming" in resumed.err and capsys.readouterr() == (resumed.out, "")
