"""Tables 1 and 2 of Poldi and Araujo, as printed. They are shown beside our results, and never enter them."""

from typing import NamedTuple


class Size(NamedTuple):
    periods: int
    items: int


class Printed(NamedTuple):
    """Mean wasted area over 20 instances, and the gain in per cent."""

    lot_for_lot: float
    multi_period: float
    gain: float


CLASSES = {
    1: Size(periods=2, items=5),
    2: Size(periods=2, items=10),
    3: Size(periods=2, items=20),
    4: Size(periods=2, items=40),
    5: Size(periods=3, items=5),
    6: Size(periods=3, items=10),
    7: Size(periods=3, items=20),
    8: Size(periods=3, items=40),
}

TABLE_2 = {
    1: Printed(78933.76, 66460.59, 16.58),
    2: Printed(108417.55, 87818.02, 17.82),
    3: Printed(1526827.27, 1394770.27, 10.46),
    4: Printed(5461910.70, 5295405.56, 3.04),
    5: Printed(124642.74, 114488.10, 8.72),
    6: Printed(103513.45, 87105.25, 17.75),
    7: Printed(2458400.27, 2259759.71, 10.45),
    8: Printed(8351067.21, 8047756.42, 3.63),
}

TABLE_2_MEAN = Printed(2276741.19, 2169195.49, 10.93)
