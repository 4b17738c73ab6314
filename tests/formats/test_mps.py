import gzip
from fractions import Fraction

import pytest

from mpcsp_ref.formats.mps.program import parse_mps
from mpcsp_ref.model.errors import InvalidInput
from mpcsp_ref.simplex import Row
from tests.shared import shared

OPTIMAL = "adlittle afiro blend boeing2 bore3d kb2 recipe sc105 sc50a sc50b share2b stocfor1 vtpbase"
INFEASIBLE = "box1 ex72a forest6 galenet klein1 woodinfe"
NETLIB = [*OPTIMAL.split(), *(f"infeasible/{name}" for name in INFEASIBLE.split()), "unbounded/gas11"]


def mps(kind="L", head="", columns=" x cost 1 row 2\n", rhs=" rhs row 4\n", tail=""):
    return f"NAME t\n{head}ROWS\n N cost\n {kind} row\nCOLUMNS\n{columns}RHS\n{rhs}{tail}ENDATA\n"


@pytest.mark.parametrize("name", NETLIB)
def test_netlib_gives_the_published_result(run, name):
    lines = shared("public/published/netlib_soplex_quick.solu").read_text().splitlines()
    published = {words[1].replace("-", ""): words[2] for words in map(str.split, lines) if words}[name.split("/")[-1]]
    done = run("lp", shared(f"public/netlib/{name}.mps"), "--json")
    if published in ("infeasible", "unbounded"):
        assert (done.code, done.json["status"], done.json["objective"]) == (3, published, None)
    else:
        assert (done.code, done.json["status"]) == (0, "optimal")
        assert abs(Fraction(done.json["objective"]) / Fraction(published) - 1) < Fraction(1, 10**30)


@pytest.mark.parametrize(
    ("kind", "spread", "row"),
    [
        ("L", 3, Row(1, 4)),
        ("L", -3, Row(1, 4)),
        ("G", 3, Row(4, 7)),
        ("G", -3, Row(4, 7)),
        ("E", 3, Row(4, 7)),
        ("E", -3, Row(1, 4)),
        ("L", 0, Row(4, 4)),
        ("G", "1e30", Row(4, None)),
        ("N", 3, Row()),
    ],
)
@pytest.mark.parametrize("name", ["", "set"])
def test_ranges(kind, spread, row, name):
    assert parse_mps(mps(kind, rhs=f" {name} row 4\n", tail=f"RANGES\n {name} row {spread}\n")).program.rows == (row,)


@pytest.mark.parametrize(
    ("lines", "bounds"),
    [
        ([], (0, None)),
        (["UP 3"], (0, 3)),
        (["LO -3"], (-3, None)),
        (["FX 1.5D1"], (15, 15)),
        (["FR"], (None, None)),
        (["FR 0"], (None, None)),
        (["MI"], (None, None)),
        (["UP 3", "MI"], (None, 3)),
        (["UP 3", "PL"], (0, None)),
        (["UP -3"], (None, -3)),
        (["UP -3", "LO -5"], (-5, -3)),
        (["LO -1e30", "UP Infinity"], (None, None)),
    ],
)
@pytest.mark.parametrize("name", ["", "set"])
def test_bounds(lines, bounds, name):
    tail = "BOUNDS\n" + "".join(f" {line[:2]} {name} x{line[2:]}\n" for line in lines)
    [x] = parse_mps(mps(tail=tail)).program.variables
    assert (x.lower, x.upper) == bounds


@pytest.mark.parametrize("head", ["OBJSENSE\n    MAX\n", "OBJSENSE MAXIMIZE\n", "OBJSENSE\nMAX\n"])
def test_a_maximum_with_a_constant_is_reported_in_the_files_own_sense(run, file, head):
    path = file("a.mps", mps(head=head, rhs=" rhs row 3 cost 10\n"))
    expected = {"status": "optimal", "objective": "-17/2", "values": {"x": "3/2"}, "duals": {"row": "1/2"}}
    assert run("lp", path, "--json").json == expected
    assert run("lp", path).out == "optimal: -17/2 = -8.5\nThe variables that are not zero:\n  x  1.5\n"


def test_objname_chooses_among_free_rows():
    named = parse_mps(mps("N", head="OBJNAME\n row\n"))
    assert (named.program.variables[0].cost, named.program.offset, named.rows) == (2, -4, ("cost",))


def test_crossed_bounds_are_infeasible(run, file):
    done = run("lp", file("a.mps", mps(tail="BOUNDS\n LO b x 2\n UP b x 1\n")), "--json")
    assert (done.code, done.json["status"], list(done.json["ray"])) == (3, "infeasible", ["upper bound of x"])


def test_fixed_format_allows_spaces_in_names():
    text = (
        "NAME\n* a comment\nROWS\n N  MY COST\n G  ROW 1\nCOLUMNS\n"
        "    X 1       MY COST            1.5   ROW 1               2.\n"
        "RHS\n              ROW 1               4.\nBOUNDS\n UP           X 1                 9.\nENDATA\n"
    )
    named = parse_mps(text)
    assert (named.variables, named.rows, named.program.rows) == (("X 1",), ("ROW 1",), (Row(4),))
    assert (named.program.variables[0].cost, named.program.variables[0].upper) == (Fraction(3, 2), 9)


@pytest.mark.parametrize("name", ["*y", "*", "**", "$y", "$"])
def test_a_name_may_start_like_a_comment(name):
    plain = mps(columns=" x cost 1 row 2\n y cost -3 row 1\n", tail="BOUNDS\n UP b y 9\n")
    for old in ("y", "row", "rhs"):
        assert parse_mps(plain.replace(f" {old}", f" {name}")).program == parse_mps(plain).program


@pytest.mark.parametrize("comment", [" $ by hand", " $5 each", " *cost 2", "\n$ row", "\n  * x row 7", "\n  *a remark"])
def test_a_comment_may_follow_any_line(comment):
    plain = mps(head="OBJSENSE\n MAX\n", columns=" x cost 1 row 2\n y row 1\n", tail="BOUNDS\n UP b x 9\n FR y\n")
    lines = plain.splitlines()
    for at, line in enumerate(lines):
        if line.startswith(" ") or comment.startswith(("\n", " $ ")):
            assert parse_mps("\n".join([*lines[:at], line + comment, *lines[at + 1 :]])) == parse_mps(plain)


@pytest.mark.parametrize(
    ("comment", "head", "objective"),
    [("*SENSE:Maximize", "", 2), ("*SENSE:Minimize", "", 0), ("*SENSE:Maximize", "OBJSENSE\n MIN\n", 0)],
)
def test_pulps_sense_is_followed_aloud_unless_objsense_is_given(run, file, comment, head, objective):
    done = run("lp", file("a.mps", f"{comment}\n{mps(head=head)}"), "--json")
    assert (done.json["objective"], "other solvers" in done.err) == (objective, bool(objective))


@pytest.mark.parametrize(
    ("line", "bounds"), [("UP b y 4", (0, 4)), ("LO y 4", (4, None)), ("FR b y", (None, None)), ("MI y", (None, None))]
)
def test_a_column_may_be_only_in_bounds(line, bounds):
    named = parse_mps(mps(tail=f"BOUNDS\n {line}\n"))
    y = named.program.variables[1]
    assert (named.variables, y.cost, (y.lower, y.upper)) == (("x", "y"), 0, bounds)
    assert "only in BOUNDS" in named.notes[0]


def test_a_blank_name_goes_on_with_the_column_above():
    columns = "    x         cost      1\n              row       2\n    y         cost      5\n\t\trow 6\n"
    assert parse_mps(mps(columns=columns)) == parse_mps(mps(columns=" x cost 1 row 2\n y cost 5 row 6\n"))


def test_a_gzipped_file_is_read_within_the_limit_on_size(run, file):
    packed = gzip.compress(("*\n" * 5000 + mps("G")).encode())
    assert run("lp", file("a.mps.gz", packed), "--json").json["objective"] == 2
    assert "once unpacked" in run("lp", file("a.mps.gz", packed), "--max-bytes", 1000).refusal
    assert "cut short" in run("lp", file("a.mps.gz", packed[:-9])).refusal


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (mps(columns=" m 'MARKER' 'INTORG'\n x cost 1\n"), "line 6: an integer MARKER"),
        (mps(tail="BOUNDS\n BV b x\n"), "BV makes a variable binary"),
        (mps(tail="BOUNDS\n UI b x 3\n"), "UI makes a variable integer"),
        (mps(tail="BOUNDS\n SC b x 3\n"), "semi-continuous"),
        (mps(tail="BOUNDS\n UP b x\n"), "a number"),
        (mps(columns=" x cost 1\n row 2\n"), "line 7: expected a column"),
        (mps(columns="          row 2\n"), "line 6: expected a column"),
        (mps(columns=" *y rwo 1\n"), "there is no row 'rwo'"),
        (mps(tail="BOUNDS\n LO b x inf\n"), "check its sign"),
        (mps(tail="QUADOBJ\n x x 1\n"), "QUADOBJ is not part of a linear program"),
        (mps(tail="RANGE\n"), "did you mean 'RANGES'"),
        (mps(columns=" x rwo 1\n"), "line 6: there is no row 'rwo'; did you mean 'row'"),
        (mps(columns=" x row 1 row 2\n"), "a second number for row 'row'"),
        (mps(columns=" x row inf\n"), "infinite"),
        (mps(columns=" x row 1e999999999\n"), "exponent"),
        (mps(rhs=" a row 1\n b cost 2\n"), "sets 'a' and 'b'"),
        (mps(kind="X"), "line 4: a row is N, L, G or E"),
        (mps(head="OBJSENSE\n UP\n"), "MIN or MAX"),
        (mps().removesuffix("ENDATA\n"), "cut short"),
    ],
)
def test_refusals(text, message):
    with pytest.raises(InvalidInput, match=message):
        parse_mps(text)
