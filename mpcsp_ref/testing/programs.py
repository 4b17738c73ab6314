"""A strategy for linear programs with bounds.

Bounds drawn at random nearly always contradict each other. So a point is drawn first, and the bounds are laid around
it, often right through it, which makes the program degenerate. Now and then a row's bounds miss the point.
"""

from fractions import Fraction

from hypothesis import strategies as st

from mpcsp_ref.model import fields as f
from mpcsp_ref.model.numbers import Exact
from mpcsp_ref.simplex import LinearProgram, Row, Variable

_NUMBERS: st.SearchStrategy[Exact] = st.sampled_from([0, 1, -1, 0, 2, -2, 1, 3, -5, Fraction(1, 2), Fraction(-1, 10)])
_SLACKS: st.SearchStrategy[Exact | None] = st.sampled_from([0, 1, None, 0, 3, None, Fraction(1, 2)])
_REDUNDANT = st.sampled_from([False] * 5 + [True])
_MISSES = st.sampled_from([0, 0, 0, 0, 0, 1, -4, 9])


def linear_programs(*, max_variables: int = 5, max_rows: int = 4) -> st.SearchStrategy[LinearProgram]:
    """Optimal, infeasible and unbounded programs, with free, fixed and boxed variables, ranges and redundant rows."""
    widths = range(1, f.count(f.size(max_variables, "max_variables"), "max_variables") + 1)
    heights = range(f.count(max_rows, "max_rows") + 1)
    return _programs(st.sampled_from([*widths, *widths[1:]]), st.sampled_from([*heights, *heights[2:]]))


@st.composite
def _programs(draw: st.DrawFn, widths: st.SearchStrategy[int], heights: st.SearchStrategy[int]) -> LinearProgram:
    point = [draw(_NUMBERS) for _ in range(draw(widths))]
    matrix: list[list[Exact]] = []
    for _ in range(draw(heights)):
        if draw(_REDUNDANT) and matrix:
            one, other = (draw(st.sampled_from(matrix)) for _ in range(2))
            matrix.append([a + b for a, b in zip(one, other, strict=True)])
        else:
            matrix.append([draw(_NUMBERS) for _ in point])

    def around(value: Exact) -> tuple[Exact | None, Exact | None]:
        below, above = draw(_SLACKS), draw(_SLACKS)
        return None if below is None else value - below, None if above is None else value + above

    columns = [{i: row[j] for i, row in enumerate(matrix)} for j in range(len(point))]
    variables = [Variable(draw(_NUMBERS), column, *around(x)) for column, x in zip(columns, point, strict=True)]
    levels = [sum(a * x for a, x in zip(row, point, strict=True)) for row in matrix]
    return LinearProgram(variables, [Row(*around(level + draw(_MISSES))) for level in levels], offset=draw(_NUMBERS))
