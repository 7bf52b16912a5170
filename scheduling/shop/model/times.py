"""Exact times."""

from decimal import Decimal
from fractions import Fraction
from typing import TypeGuard

from core_search.errors import Fault, InputError

Time = int | Fraction


def exact(number: Time | float | Decimal) -> Time:
    """The number as an int if it is whole, else a Fraction; the float 0.1 means one tenth."""
    if type(number) is int:
        return number
    try:
        fraction = number if _is_plain_fraction(number) else Fraction(str(number))
    except (ValueError, ZeroDivisionError):
        raise InputError(Fault(repr(number), "this is not a number", "Give a number")) from None
    return fraction.numerator if fraction.denominator == 1 else fraction


def _is_plain_fraction(number: object) -> TypeGuard[Fraction]:
    """One that was made of NumPy's integers keeps them, and they overflow."""
    return isinstance(number, Fraction) and type(number.numerator + number.denominator) is int


def magnitude(time: Time) -> Time:
    """`abs`, with a type that the checker can follow."""
    return max(time, -time)


def plain(time: Time) -> int | float:
    """The time as JSON, spreadsheets and people take it."""
    return time.numerator if time.denominator == 1 else float(time)
