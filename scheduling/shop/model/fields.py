"""What the model's frozen classes share."""

import datetime as dt
import math
from collections.abc import Iterator
from dataclasses import field
from typing import Any

from core_search.errors import Fault, InputError
from core_search.scalars import native
from scheduling.shop.model.times import Time, exact, plain


def no_cells() -> Any:
    return field(default_factory=dict, compare=False, repr=False, kw_only=True)


def label(default: object) -> Any:
    """A field for people to read, which bears on no plan."""
    return field(default=default, repr=False, kw_only=True)


def make_exact(item: object, *names: str) -> None:
    for name in names:
        value = getattr(item, name)
        if value is not None and type(value) is not int:
            object.__setattr__(item, name, exact(value))


def make_limit(item: object, name: str) -> None:
    """An array can't hold None, so infinity too is no limit."""
    value = getattr(item, name)
    if value is not None and type(value) is not int:
        is_infinite = isinstance(number := native(value), float) and number == math.inf
        object.__setattr__(item, name, None if is_infinite else exact(value))


def make_date(item: object, name: str) -> None:
    """The dates of NumPy and pandas, and a day without a time, all print in ISO's form."""
    value = getattr(item, name)
    if value is not None and type(value) is not dt.datetime:
        try:
            object.__setattr__(item, name, dt.datetime.fromisoformat(str(value)))
        except ValueError:
            raise InputError(Fault(name, f"{value!r} is not a date", "Give a datetime")) from None


def make_tuples(item: object, *names: str) -> None:
    for name in names:
        object.__setattr__(item, name, tuple(getattr(item, name)))


def negative(place: str, what: str, number: Time) -> Iterator[Fault]:
    if number < 0:
        yield Fault(place, f"the {what} {plain(number)} is negative", "Give 0 or more")
