"""The kit's strategies, at the sizes that each kind of brute force can bear."""

from attrs import evolve
from hypothesis import settings
from hypothesis import strategies as st

from mpcsp_ref.model.instance import POLICIES
from mpcsp_ref.testing import instances
from property_tests.references.grid import all_patterns

policies = st.sampled_from(POLICIES)
optimising_policies = st.sampled_from(["multi-period", "lot-for-lot"])

listable = instances(max_items=3, max_side=8)
"""Every pattern can be written down."""
tiny = instances(max_items=3, max_side=6, max_demand=3)
"""The optimum in whole sheets is soon proved."""
searchable = tiny.filter(lambda order: sum(len(all_patterns(order, sheet)) for sheet in order.sheets) <= 40)
"""Every plan in whole sheets can be tried."""


def examples(share):
    """So many times the profile's number."""
    return max(1, round(share * settings().max_examples))


def times(share):
    return settings(max_examples=examples(share))


def with_rules(instance, **rules):
    return evolve(instance, cutting=evolve(instance.cutting, **rules))
