"""Answers whose honest verdicts were worked out directly."""

import pytest

from mpcsp_ref.formats.json_text import json_text
from tests.shared import cases


@pytest.mark.parametrize("case", cases("verdicts"))
def test_the_exit_code_is_an_honest_one(case, run, file):
    paths = [file(f"{part}.json", json_text(case[part])) for part in ("instance", "answer")]
    ran = run("check", *paths, *case["flags"])
    assert ran.code in case["exits"], ran.out
