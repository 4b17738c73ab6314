"""Exact numbers.

An exact number is an `int` when it is whole and a `Fraction` otherwise. Both are closed under +, - and *, and
`quotient` divides them; `/` would turn two ints into a float, which the type checker refuses as an `Exact`.
"""

import re
from collections.abc import Callable, Iterable
from decimal import Context, Decimal
from fractions import Fraction
from math import lcm
from numbers import Rational
from reprlib import repr as brief
from typing import Any, TypeAlias

from mpcsp_ref.model.errors import InvalidInput

Exact: TypeAlias = int | Fraction
Number: TypeAlias = int | Fraction | Decimal | float | str
"""What a caller may write where an exact number is meant."""

magnitude: Callable[[Any], Any] = abs
"""`abs`, under a name by which mypy lets it take a union of types."""

MAX_DIGITS = 4000
MAX_EXPONENT = 400  # Every finite float is within it.

_WRITTEN = re.compile(r"[+-]?(\d+/\d+|(\d+\.?\d*|\.\d+)([eE](?P<exponent>[+-]?\d+))?)", re.ASCII)


def exact(value: object, what: str = "a number") -> Exact:
    """Read a number as it was written: the float 0.1 is one tenth. An error calls the number `what`.

    >>> exact(0.1), exact("22/7"), exact("6/2")
    (Fraction(1, 10), Fraction(22, 7), 3)
    """
    if type(value) is int:
        return value
    if type(value) is Fraction:
        return simplest(value)
    if isinstance(value, Rational) and not isinstance(value, bool):
        return quotient(int(value.numerator), int(value.denominator))
    if isinstance(value, str | float | Decimal):
        return _parsed(str(value).strip(), what)
    raise InvalidInput(f"{what} must be a number, not {brief(value)}")


def _parsed(text: str, what: str) -> Exact:
    if len(text) > MAX_DIGITS:
        raise InvalidInput(f"{what} has more than {MAX_DIGITS} digits; round it")
    written = _WRITTEN.fullmatch(text)
    if written is None:
        raise InvalidInput(f"{what} must be a finite number such as 7, 0.1 or 22/7, not {brief(text)}")
    if abs(int(written["exponent"] or 0)) > MAX_EXPONENT:
        raise InvalidInput(f"{what} has an exponent beyond {MAX_EXPONENT}: {brief(text)}; use another unit")
    try:
        return simplest(Fraction(text))
    except ZeroDivisionError:
        raise InvalidInput(f"{what} divides by zero: {brief(text)}") from None


def simplest(value: Exact) -> Exact:
    """The same number, as an int if it is whole."""
    return value.numerator if value.denominator == 1 else value


def quotient(top: Exact, bottom: Exact) -> Exact:
    """Exact division."""
    if bottom == 1:
        return top
    if type(top) is int and type(bottom) is int:
        return Fraction(top, bottom) if top % bottom else top // bottom
    return simplest(Fraction(top.numerator * bottom.denominator, top.denominator * bottom.numerator))


def as_integers(values: Iterable[Exact]) -> tuple[list[int], int]:
    """Numerators over one common denominator, so that an inner loop can work on ints.

    >>> as_integers([Fraction(1, 2), 3, Fraction(-2, 3)])
    ([3, 18, -4], 6)
    """
    values = tuple(values)
    scale = lcm(*{value.denominator for value in values})
    return [value.numerator * (scale // value.denominator) for value in values], scale


def decimal(value: Exact, digits: int = 12) -> str:
    """A number for people, rounded to so many significant digits; its whole part is never rounded away.

    >>> decimal(Fraction(22, 7), 4), decimal(Fraction(1, 10)), decimal(123456, 2)
    ('3.143', '0.1', '123456')
    """
    top, bottom = Decimal(value.numerator), Decimal(value.denominator)
    context = Context(prec=max(digits, Decimal(int(value)).adjusted() + 1))
    return f"{context.normalize(context.divide(top, bottom)):f}"
