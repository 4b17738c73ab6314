"""The random instances of the paper's section 4.1.

Two sheet types; item sides from 20 to 80 and demands from 1 to 200, whole and uniform; only waste costs anything.
In each period, each of the K sheet types supplies an equal share of 1.1 times the area demanded, rounded up:

    e[k,t] = ceil(1.1 / K * sum_i area[i] d[i,t] / area[k])

Each random number is a hash of the seed and of what the number is for. So it is the same on every version of Python,
and more items or more periods extend an instance without changing what was there.
"""

from hashlib import sha256
from math import ceil
from reprlib import repr as brief

from mpcsp_ref.model import fields as f
from mpcsp_ref.model.errors import InvalidInput
from mpcsp_ref.model.instance import Instance, Item, Sheet
from mpcsp_ref.model.numbers import Number, quotient

SHEETS = ((140, 120), (100, 100))
SIDES = range(20, 81)
DEMANDS = range(1, 201)
SUPPLY_FACTOR = "1.1"
MAX_DEMANDS = 1_000_000


def generate(
    seed: int | str,
    *,
    items: int = 5,
    periods: int = 2,
    supply_factor: Number = SUPPLY_FACTOR,
    rotate: bool = False,
    surplus: bool = True,
) -> Instance:
    """One draw, feasible or not. The seeds 7 and "7" are the same.

    >>> instance = generate(1, items=10, periods=3)
    >>> len(instance.items), instance.periods, instance == generate("1", items=10, periods=3)
    (10, 3, True)
    """
    seed, factor = seed_text(seed, "seed"), f.size(supply_factor, "supply_factor")
    items, periods = positive(items, "items"), positive(periods, "periods")
    if items * periods > MAX_DEMANDS:
        raise InvalidInput(f"items times periods must be at most {MAX_DEMANDS}; ask for fewer")
    drawn = tuple(_item(seed, number, periods, rotate) for number in range(1, items + 1))
    shares = [factor * sum(item.area * item.demand[t] for item in drawn) for t in range(periods)]
    sheets = tuple(
        Sheet(f"{length}x{width}", length, width, [ceil(quotient(s, len(SHEETS) * length * width)) for s in shares])
        for length, width in SHEETS
    )
    return Instance(sheets, drawn, surplus=surplus)


def _item(seed: str, number: int, periods: int, rotate: bool) -> Item:
    length, width = (_pick(SIDES, f"{seed} {number} {side}") for side in ("length", "width"))
    demand = [_pick(DEMANDS, f"{seed} {number} {period}") for period in range(1, periods + 1)]
    return Item(f"item{number}", length, width, demand, rotate)


def _pick(choices: range, key: str) -> int:
    return choices[int.from_bytes(sha256(key.encode()).digest(), "big") % len(choices)]


def seed_text(value: object, what: str) -> str:
    if isinstance(value, bool) or not isinstance(value, int | str):
        raise InvalidInput(f"{what} must be a whole number or text, not {brief(value)}")
    return f.text(str(value), what)


def positive(value: object, what: str) -> int:
    return f.count(f.size(value, what), what)
