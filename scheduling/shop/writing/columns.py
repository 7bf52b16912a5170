"""Turns rows of exact values into a table whose headings carry the unit."""

import datetime as dt
from collections.abc import Iterable, Mapping, Sequence
from fractions import Fraction

import pandas as pd

from scheduling.shop.model import PlannedOperation, Shop
from scheduling.shop.model.phrases import date_at
from scheduling.shop.model.times import plain

Row = Mapping[str, object]

STEP_COLUMNS = ("job", "step", "machine", "start", "end", "starts on", "ends on")

_TIMES = {
    *("start", "end", "duration", "changeover before", "wait", "min lag", "max lag", "slack"),
    *("busy", "changeovers", "overstay", "open time", "due", "late by", "deadline"),
    *("old start", "new start", "moved by", "time to deadline"),
}


def table_of(
    shop: Shop, rows: Iterable[Row], columns: Sequence[str], *, optional: Sequence[str] = ()
) -> pd.DataFrame:
    """The columns in order, less the dates and the `optional` ones that have nothing to show."""
    listed = list(rows)
    dates = [name for name in columns if name.endswith(" on")]
    kept = [
        name
        for name in columns
        if name not in (*dates, *optional) or any(row.get(name) is not None for row in listed)
    ]
    dated = {name for name in ("due",) if any(isinstance(r.get(name), dt.date) for r in listed)}
    timed = _TIMES - dated if shop.unit else ()
    headings = [f"{name} ({shop.unit})" if name in timed else name for name in kept]
    cells = [[plain_cell(row.get(name)) for name in kept] for row in listed]
    return pd.DataFrame(cells, columns=headings, dtype=object)


def plain_cell(value: object) -> object:
    return plain(value) if isinstance(value, Fraction) else value


def step_row(shop: Shop, step: PlannedOperation) -> dict[str, object]:
    dates = date_at(shop, step.start), date_at(shop, step.end)
    values = step.job, step.step, step.machine, step.start, step.end, *dates
    return dict(zip(STEP_COLUMNS, values, strict=True))
