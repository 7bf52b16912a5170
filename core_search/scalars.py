"""NumPy's numbers as Python's own, which are all that the compiled search takes."""

from collections.abc import Callable
from functools import wraps
from typing import Any, ParamSpec, TypeVar

Arguments = ParamSpec("Arguments")
Returned = TypeVar("Returned")


def native(value: Any) -> Any:
    """A NumPy number, truth value or text as Python's; anything else as it is."""
    # NumPy is slow to import, and a caller who has none of its numbers needn't wait for it.
    if type(value).__module__ != "numpy" or getattr(value, "ndim", None) != 0:
        return value
    if value.dtype.kind == "f":
        return float(str(value))  # `item` would turn a float32's 0.1 into 0.10000000149
    return value.item() if value.dtype.kind in "biuU" else value


def as_whole(value: object) -> Any:
    """3.0 and NumPy's 3 as 3. What is not whole stays, for the caller to judge."""
    number = native(value)
    return int(number) if isinstance(number, float) and number.is_integer() else number


def takes_numpy(function: Callable[Arguments, Returned]) -> Callable[Arguments, Returned]:
    """The function, with `as_whole` applied to each argument, so that 1e6 is a work limit too."""

    @wraps(function)
    def converting(*args: Any, **kwargs: Any) -> Returned:
        named = {name: as_whole(value) for name, value in kwargs.items()}
        return function(*map(as_whole, args), **named)

    return converting
