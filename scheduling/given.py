"""Brings what a caller gives a frozen model to the types that its fields declare, and shows it."""

from dataclasses import field, fields
from numbers import Number
from typing import Any

from core_search.errors import Fault, InputError
from core_search.scalars import as_whole, native


def shown_if_set(default: object) -> Any:
    """A field that `steady_repr` leaves out while it has its default."""
    return field(default=default, kw_only=True, metadata={"shown if set": True})


def steady_repr(item: Any) -> str:
    """Benchmark journals know a model by its repr, which must not show an unused field."""
    values = ((entry, getattr(item, entry.name)) for entry in fields(item) if entry.repr)
    shown = (
        f"{entry.name}={value!r}"
        for entry, value in values
        if not entry.metadata or value != entry.default
    )
    return f"{type(item).__name__}({', '.join(shown)})"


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


def make_names(item: object, *attributes: str, optional: bool = False) -> None:
    for attribute in attributes:
        value = getattr(item, attribute)
        if type(value) is not str and not (optional and value is None):
            object.__setattr__(item, attribute, as_name(value))


def make_whole(item: object, *attributes: str) -> None:
    """It serves for NumPy's truth values too."""
    for attribute in attributes:
        value = getattr(item, attribute)
        if value is not None and not isinstance(value, int):
            object.__setattr__(item, attribute, as_whole(value))
