"""A strategy for packers. It draws the cases of `conform --profile packer`, with Hypothesis as the dice."""

from collections.abc import Iterable

from hypothesis import strategies as st

from mpcsp_ref.conformance.dice import Dice
from mpcsp_ref.conformance.packers.draws import PackingProblem, draw_packing
from mpcsp_ref.conformance.packers.profile import PACKER_FEATURES
from mpcsp_ref.model import fields as f


def packing_problems(*, features: Iterable[str] = ()) -> st.SearchStrategy[PackingProblem]:
    """Pairs of an instance whose objective counts sheets, and an optimal plan if it was made from one, or else None.

    `features` may name "rotation", with which every item may turn, and "kerf", "trim" and "stages".
    """
    listed = features if isinstance(features, str) else list(features)
    return _problems(f.listed(f.one_of(*PACKER_FEATURES))(listed, "features"))


@st.composite
def _problems(draw: st.DrawFn, features: tuple[str, ...]) -> PackingProblem:
    return draw_packing(Dice(lambda count: draw(st.sampled_from(range(count)))), features)
