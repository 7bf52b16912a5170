"""Brings what a caller gives a frozen model to the types that its fields declare."""

from numbers import Number
from typing import Any

from core_search.errors import Fault, InputError
from core_search.scalars import as_whole, native


def as_name(value: object) -> str:
    """Job 3 is the job "3". So is job 3.0, which is what a row of a DataFrame makes of it."""
    name = native(value)
    if isinstance(name, str):
        return name
    if name is None or (text := str(as_whole(name))) in ("nan", "<NA>", "NaT"):
        raise InputError(Fault("a name", f"it is missing ({value})", "Give a text or a number"))
    return text


def as_listed(names: Any) -> Any:
    """One name may stand for a list of one."""
    return (names,) if isinstance(names, str | Number) else names


def make_names(item: object, *fields: str, optional: bool = False) -> None:
    for field in fields:
        value = getattr(item, field)
        if type(value) is not str and not (optional and value is None):
            object.__setattr__(item, field, as_name(value))


def make_whole(item: object, *fields: str) -> None:
    """It serves for NumPy's truth values too."""
    for field in fields:
        value = getattr(item, field)
        if value is not None and not isinstance(value, int):
            object.__setattr__(item, field, as_whole(value))
