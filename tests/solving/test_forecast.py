"""A long run says so at the start, and advises only what was not given. No long run is made here."""

import json

import pytest

from mpcsp_ref.cli import experiment, price, solve
from mpcsp_ref.model.errors import InvalidInput

NOTE = "likely to take over half a minute"


def order(parts, periods, length=2800, width=2070):
    items = [
        {"name": f"part {n}", "length": 101 + 7 * n, "width": 97 + 5 * n, "demand": [3] * periods} for n in range(parts)
    ]
    return json.dumps({"sheets": [{"name": "board", "length": length, "width": width}], "items": items})


@pytest.fixture
def said(run, monkeypatch):
    """What a command has said by the time that its work would start."""

    def stop(*arguments, **options):
        raise InvalidInput("the work starts here")

    for module, name in (solve, "run"), (price, "price"), (experiment, "workers"):
        monkeypatch.setattr(module, name, stop)

    def before_the_work(*arguments):
        message, found, _ = run(*arguments).err.partition("the work starts here")
        assert found
        return message

    return before_the_work


@pytest.mark.parametrize(
    ("command", "size", "flags", "advised"),
    [
        ("solve", (30, 4), [], {"--time-limit", "--stages"}),
        ("solve", (30, 4), ["--time-limit", 100], {"--stages"}),
        ("solve", (30, 4), ["--stages", 4], {"--time-limit"}),
        ("solve", (20, 365), ["--stages", 2], {"--time-limit"}),
        ("solve", (20, 365), ["--stages", 2, "--time-limit", 100], set()),
        ("price", (30, 1, 3600, 2500), [], {"--stages"}),
        ("price", (30, 1, 3600, 2500), ["--stages", "unlimited"], set()),
    ],
)
def test_a_long_run_names_only_options_that_were_not_given(said, file, command, size, flags, advised):
    message = said(command, file("order.json", order(*size)), *flags)
    assert NOTE in message
    assert {word for word in message.split() if word.startswith("--")} == advised


@pytest.mark.parametrize("flags", [["--stages", 2], ["--time-limit", 10], ["--integer"]])
def test_a_short_run_says_nothing(said, file, flags):
    assert NOTE not in said("solve", file("order.json", order(30, 4)), *flags)


def test_the_textbook_method_points_to_the_default(said, file):
    assert "default method" in said("solve", file("order.json", order(30, 9, 500, 400)), "--method", "textbook")


def test_the_whole_study_is_long_and_a_small_one_is_not(said, tmp_path):
    place = "--jobs", 1, "--checkpoints", tmp_path
    assert "--instances" in said("experiment", *place)
    assert NOTE not in said("experiment", *place, "--instances", 1)
