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


def takes_numpy(function: Callable[Arguments, Returned]) -> Callable[Arguments, Returned]:
    """The function, with `native` applied to each of its arguments."""

    @wraps(function)
    def converting(*args: Any, **kwargs: Any) -> Returned:
        named = {name: native(value) for name, value in kwargs.items()}
        return function(*map(native, args), **named)

    return converting
