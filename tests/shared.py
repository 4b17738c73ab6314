"""Known answers and public benchmark files, which live beside the checkout and not in it."""

import json
import os
from decimal import Decimal
from pathlib import Path

import pytest

SHARED = Path(os.environ.get("MPCSP_SHARED", Path(__file__).resolve().parents[2] / "shared"))


def shared(relative):
    """The path of a shared file or folder. The test is skipped where it is absent."""
    if not (path := SHARED / relative).exists():
        pytest.skip(f"{relative} is absent; set MPCSP_SHARED to the folder that holds it")
    return path


def cases(name):
    """The cases of one file as pytest parameters, with decimals read exactly; or one skip."""
    if not (path := SHARED / "cases" / f"{name}.jsonl").exists():
        return [pytest.param(None, id=name, marks=pytest.mark.skip(reason=f"cases/{name}.jsonl is absent"))]
    lines = [json.loads(line, parse_float=Decimal) for line in path.read_text(encoding="utf-8").splitlines()]
    return [pytest.param(case, id=case["id"]) for case in lines]
