"""The README's picture is what the code draws. Running this file as a script draws it again."""

from importlib.resources import files
from pathlib import Path

from mpcsp_ref.formats.loading import read_instance
from mpcsp_ref.model.solution import Pattern, Piece
from mpcsp_ref.report.drawing import draw

PICTURE = Path(__file__).resolve().parents[2] / "docs" / "images" / "pattern.svg"
STRIPS = {
    10: {10: "tall door", 1414: "door", 2134: "wall shelf"},
    610: {10: "tall side", 2114: "bottom"},
    1194: {10: "base side", 734: "base side", 1458: "base side"},
}


def drawn():
    pieces = [Piece(item, x, y) for y, strip in STRIPS.items() for x, item in strip.items()]
    pieces.append(Piece("wall shelf", 2182, 1194, rotated=True))
    cabinets = read_instance(files("mpcsp_ref") / "examples" / "cabinets.json")
    return draw(cabinets, Pattern("full board", [2, 0, 1, 0], pieces)).svg


def test_the_picture_is_up_to_date_and_can_be_cut():
    assert PICTURE.read_text(encoding="utf-8") == drawn()
    assert "cannot be cut" not in drawn()


if __name__ == "__main__":
    PICTURE.write_text(drawn(), encoding="utf-8", newline="\n")
