"""pandas DataFrames as the sheets of a book, laid out as they would be in a saved workbook."""

import datetime as dt
from collections.abc import Iterator, Mapping
from dataclasses import replace
from decimal import Decimal
from fractions import Fraction
from numbers import Number
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from core_search.errors import Fault, InputError
from core_search.options import refuse
from core_search.scalars import native
from scheduling.sheets.cells import Book, Sheet, Unreadable
from scheduling.sheets.grid import CellCount, Content, Grid, content_of

SOURCE = "the frames"

_NO_HEADING = "Unnamed: "  # what pandas calls a column that had none
_ZONED = Unreadable("the date has a time zone", "Give local time, as with .dt.tz_localize(None)")


class Frames:
    """With `whole_days`, a column of dates that all lie at midnight names days, as in `to_csv`."""

    def __init__(self, frames: Mapping[str, object], *, whole_days: bool = True) -> None:
        refuse(
            Fault(name, f"it is a {type(frame).__name__}", "Give a pandas DataFrame")
            for name, frame in frames.items()
            if not isinstance(frame, pd.DataFrame)
        )
        self._whole_days = whole_days
        self._count = CellCount(SOURCE)
        self._labels: dict[str, tuple[dict[int, object], list[object]]] = {}
        sheets = (self._sheet(n, f) for n, f in frames.items() if isinstance(f, pd.DataFrame))
        self.book = Book(tuple(sheets), (Path(SOURCE),))

    def located(self, error: InputError) -> InputError:
        """The same faults, each cell with its index label and column as well."""
        return InputError(*map(self._located, error.faults))

    def _located(self, fault: Fault) -> Fault:
        rows, columns = self._labels.get(fault.sheet, ({}, []))
        if fault.row not in rows:
            return fault
        is_headed = 0 < fault.column <= len(columns)
        column = f", column {columns[fault.column - 1]!r}" if is_headed else ""
        return replace(fault, place=f"{fault.place} (index {rows[fault.row]!r}{column})")

    def _sheet(self, name: str, frame: pd.DataFrame) -> Sheet:
        grid = Grid(SOURCE, name, self._count)
        columns = [] if _lacks_header(frame) else list(_index_columns(frame))
        columns += ((label, frame.iloc[:, at]) for at, label in enumerate(frame.columns))
        depth = 0 if _lacks_header(frame) else frame.columns.nlevels
        for number, (label, values) in enumerate(columns, 1):
            for row, part in enumerate((label if isinstance(label, tuple) else [label])[:depth], 1):
                if not str(part).startswith(_NO_HEADING):
                    grid.put(row, number, _content(part))
            for row, value in enumerate(self._values(values), depth + 1):
                grid.put(row, number, _content(value))
        labels = [native(label) for label, _ in columns]
        self._labels[grid.place] = dict(enumerate(frame.index.tolist(), depth + 1)), labels
        return grid.sheet()

    def _values(self, column: "pd.Series[Any]") -> list[object]:
        if self._whole_days and pd.api.types.is_datetime64_dtype(column):
            dates = column.dropna()
            if (dates == dates.dt.normalize()).all():
                return list(column.dt.date)
        return list(column.array)


def _is_numbered(frame: pd.DataFrame) -> bool:
    return not frame.empty and all(isinstance(label, Number) for label in frame.columns)


def _lacks_header(frame: pd.DataFrame) -> bool:
    """As one that was read with `header=None`: pandas numbered the columns, and text heads them."""
    if frame.empty or not frame.columns.equals(pd.RangeIndex(frame.shape[1])):
        return False
    return any(isinstance(value, str) for value in frame.iloc[0])


def _index_columns(frame: pd.DataFrame) -> Iterator[tuple[object, "pd.Series[Any]"]]:
    """Unnamed numbers only count the rows, unless they are the jobs of a matrix of numbers."""
    index = frame.index
    for level, name in enumerate(index.names):
        values = pd.Series(index.get_level_values(level))
        if name is not None and name in frame.columns:
            continue  # as after set_index(..., drop=False)
        if name is not None or not pd.api.types.is_integer_dtype(values):
            yield name, values
        elif _is_numbered(frame) and index.nlevels == 1:
            yield "job", values


def _content(given: object) -> Content:
    value = native(given)
    if isinstance(value, np.ndarray | list | tuple | set):
        parts = sorted(value, key=str) if isinstance(value, set) else value
        return content_of(", ".join(_content(part)[1] for part in parts), "")
    if pd.isna(value):
        return None, ""
    if isinstance(value, pd.Timestamp | np.datetime64):
        value = pd.Timestamp(value).to_pydatetime(warn=False)
    elif isinstance(value, pd.Timedelta | np.timedelta64):
        value = pd.Timedelta(value).to_pytimedelta()
    elif isinstance(value, Fraction | Decimal):
        value = float(value)
    if isinstance(value, dt.datetime) and value.tzinfo is not None:
        return _ZONED, str(value)
    if isinstance(value, float) and np.isinf(value):
        value = str(value)
    return content_of(value, "yyyy-mm-dd hh:mm")
