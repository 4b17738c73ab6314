"""The checker's recursion and the pricer share no code, and must agree."""

from random import Random

import pytest

from mpcsp_ref import Cutting, Instance, Item, Sheet, price
from mpcsp_ref.checker.recursion import best_values
from mpcsp_ref.checker.sizes import sizes_of
from mpcsp_ref.model.steps import finish, watched


def drawn(random, cutting):
    sheets = [Sheet(name, random.randint(7, 14), random.randint(7, 14)) for name in "ST"]
    items = [Item(name, random.randint(2, 9), random.randint(2, 9), [0], random.random() < 0.3) for name in "abcde"]
    return Instance(sheets, items, cutting=cutting), [item.area + random.randint(-4, 4) for item in items]


@pytest.mark.parametrize("first_cut", ["x", "y", "any"])
@pytest.mark.parametrize(("stages", "exact"), [(None, False), (2, False), (2, True), (3, True), (4, False)])
def test_it_finds_what_the_pricer_finds(first_cut, stages, exact):
    random = Random(f"{first_cut} {stages} {exact}")
    for _ in range(12):
        instance, worth = drawn(random, Cutting(stages=stages, first_cut=first_cut, exact=exact))
        assert finish(best_values(sizes_of(instance), worth)) == [best.value for best in price(instance, worth)]


def test_it_reports_its_work_so_that_a_time_limit_can_stop_it():
    steps = []
    instance, worth = drawn(Random(1), Cutting())
    finish(watched(best_values(sizes_of(instance), worth), steps.append))
    assert steps and all(isinstance(step.work, int) and step.work > 0 for step in steps)
