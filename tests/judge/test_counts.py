"""Finding a layout for counts: shelves first, then searches with ever more stages."""

import pytest

from mpcsp_ref import Cutting, InternalError, Limits, Piece
from mpcsp_ref.judge import counts
from mpcsp_ref.judge.oracle import GaveUp
from mpcsp_ref.model.steps import finish, watched
from tests.judge.answers import order

TURNS = {"rotate": True}
PINWHEEL = order([(9, 9), (5, 5)], [(3, 2, [0]), (2, 3, [0])])


@pytest.fixture
def searches(monkeypatch):
    """The cutting rules of each search that is made."""
    seen, search = [], counts.limited_search

    def spy(instance, *arguments, **options):
        seen.append(instance.cutting)
        return search(instance, *arguments, **options)

    monkeypatch.setattr(counts, "limited_search", spy)
    return seen


def layout(instance, limits=Limits(), **wanted):  # noqa: B008
    found = finish(counts.layout_of(instance, instance.sheets[-1], wanted, limits))
    return found and " ".join(f"{piece.item}{chr(39) * piece.rotated}@{piece.x},{piece.y}" for piece in found)


@pytest.mark.parametrize(
    ("sheet", "items", "rules", "wanted", "expected"),
    [
        # The broadest go first, and each piece to the first shelf with room.
        ((7, 7), [(1, 1), (3, 3)], {}, {"a": 2, "b": 3}, "b@0,0 b@3,0 b@0,3 a@6,0 a@3,3"),
        ((9, 10), [(3, 2)], {"kerf": 1, "trim": 1}, {"a": 5}, "a@1,1 a@5,1 a@1,4 a@5,4 a@1,7"),
        ((9, 9), [(3, 2)], {"trim": 2}, {"a": 2}, "a@2,2 a@2,4"),
        # Exact stages allow only pieces of a shelf's own breadth.
        ((9, 9), [(3, 2), (1, 1)], {"stages": 2}, {"a": 1, "b": 2}, "a@0,0 b@3,0 b@4,0"),
        ((9, 9), [(3, 2), (1, 1)], {"exact": True}, {"a": 1, "b": 2}, "a@0,0 b@3,0 b@4,0"),
        ((9, 9), [(3, 2), (1, 1)], {"stages": 2, "exact": True}, {"a": 1, "b": 2}, "a@0,0 b@0,2 b@1,2"),
        # Shelves across the sheet, where those along it fail.
        ((5, 3), [(3, 3), (2, 1)], {}, {"a": 1, "b": 3}, "a@0,0 b@3,0 b@3,1 b@3,2"),
        ((5, 3), [(3, 3), (1, 2, TURNS)], {}, {"a": 1, "b": 3}, "a@0,0 b'@3,0 b'@3,1 b'@3,2"),
        # All flat, then all upright, then each item its own way.
        ((9, 9), [(1, 2, TURNS), (3, 1, TURNS), (1, 1, TURNS)], {}, {"a": 1, "b": 1, "c": 1}, "a'@0,0 b@2,0 c@5,0"),
        ((2, 3), [(3, 1, TURNS), (1, 2, TURNS)], {}, {"a": 1, "b": 1}, "a'@0,0 b@1,0"),
        ((9, 9), [(1, 2), (3, 1, TURNS)], {}, {"a": 1, "b": 1}, "a@0,0 b@1,0"),
        (
            (4, 3),
            [(1, 4, TURNS), (1, 2, TURNS), (1, 2)],
            {},
            {"a": 1, "b": 3, "c": 1},
            "b@0,0 b@1,0 b@2,0 c@3,0 a'@0,2",
        ),
    ],
)
def test_shelves_need_no_search(searches, sheet, items, rules, wanted, expected):
    instance = order([sheet], [(length, width, [0], *more) for length, width, *more in items], **rules)
    assert (layout(instance, **wanted), searches) == (expected, [])


def test_too_much_area_needs_no_search(searches):
    assert (layout(PINWHEEL, a=5), searches) == (None, [])


@pytest.mark.parametrize(
    ("rules", "first"),
    [
        ({"first_cut": "x"}, [Cutting(stages=2), Cutting(stages=3)]),
        ({"stages": 3, "first_cut": "y", "exact": True}, [Cutting(stages=2, first_cut="y")]),
        ({"stages": 2}, []),
    ],
)
def test_fewer_stages_are_searched_first_and_only_the_last_search_says_no(searches, rules, first):
    instance = order([(9, 9), (5, 5)], [(3, 2, [0]), (2, 3, [0])], **rules)
    assert (layout(instance, a=2, b=2), searches) == (None, [*first, instance.cutting])


def test_a_search_that_runs_out_of_work_says_neither_yes_nor_no(monkeypatch):
    monkeypatch.setattr(counts, "WORK", -1)
    with pytest.raises(GaveUp, match=r"^the search for a layout reached its work limit; give the pattern's pieces$"):
        layout(PINWHEEL, a=2, b=2)


def test_more_pieces_than_the_limit_are_not_laid_out(searches):
    instance = order([(3, 1)], [(1, 1, [0])])
    assert layout(instance, Limits(max_pieces=3), a=3)
    with pytest.raises(ValueError, match="--max-pieces"):
        layout(instance, Limits(max_pieces=2), a=3)


def test_laying_shelves_counts_as_work():
    steps = []
    finish(watched(counts.layout_of(PINWHEEL, PINWHEEL.sheets[0], {"a": 3}, Limits()), steps.append))
    assert [step.work for step in steps] == [3]


def test_a_wrong_layout_from_the_search_is_our_fault(monkeypatch):
    monkeypatch.setattr(counts, "pieces", lambda *_: (Piece("a", 0, 0),) * 4)
    with pytest.raises(InternalError, match=r"our layout of \{'a': 2, 'b': 2\} failed its own check"):
        layout(PINWHEEL, a=2, b=2)
