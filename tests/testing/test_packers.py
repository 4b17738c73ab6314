"""The kit catches real packers and planted knapsack bugs, and passes honest ones."""

import pytest
from hypothesis import strategies as st

from mpcsp_ref import Cutting, InvalidInput, Item, price
from mpcsp_ref.conformance.packers.profile import PACKER_FEATURES, packing
from mpcsp_ref.testing import knapsack_problems, packing_problems, verify_knapsack, verify_packer
from tests.conformance.packers import boasting, rectpack, shelves
from tests.conformance.planted import PLANTED_KNAPSACKS

pytestmark = pytest.mark.usefixtures("unshrunk")
QUARTERS = packing(4, 4, [Item("a", 2, 2, [8])], Cutting())
"""It takes two sheets."""


@pytest.mark.parametrize("algorithm", ["MaxRectsBssf", "SkylineBl", "GuillotineBssfMaxas"])
def test_rectpack_is_caught(algorithm):
    with pytest.raises(AssertionError, match=r"^not-guillotine: "):
        verify_packer(rectpack(algorithm))


def test_a_heuristic_that_says_optimal_is_caught():
    with pytest.raises(AssertionError, match=r"^not-optimal: "):
        verify_packer(boasting(shelves))


def test_an_honest_packer_passes_and_is_told_how_good_it_is():
    quality = verify_packer(shelves, packing_problems(features=PACKER_FEATURES), examples=40)
    assert 0 < quality.optimal < quality.cases == 40 and 0 < quality.mean_excess < quality.worst.excess


def test_a_bare_number_claims_only_that_so_many_sheets_suffice():
    assert verify_packer(lambda instance: 3, st.just(QUARTERS)).worst.optimum == 2
    with pytest.raises(AssertionError, match=r"^below-optimum: "):
        verify_packer(lambda instance: 1, st.just(QUARTERS))


def test_a_feature_outside_the_profile_is_refused():
    with pytest.raises(InvalidInput, match="must be one of 'rotation'"):
        packing_problems(features=["decimals"])


@pytest.mark.parametrize("planted", PLANTED_KNAPSACKS)
def test_a_wrong_knapsack_is_caught_from_its_values(planted):
    plain = knapsack_problems(features=())
    with pytest.raises(AssertionError, match=r"^(not-best|above-best): "):
        verify_knapsack(lambda *problem: [float(best.value) for best in planted().knapsack(*problem)], plain)


def test_a_right_knapsack_passes():
    verify_knapsack(lambda instance, values, copies: price(instance, values, copies=copies), tolerance=0, examples=30)
