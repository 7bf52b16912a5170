"""The two tables that read back as a plan: the sheet Plan, and plan.csv."""

import datetime as dt

import pandas as pd

from reports.workbook import Sheet
from scheduling.shop.model import PlannedOperation, Shop
from scheduling.shop.model.phrases import date_at
from scheduling.shop.model.resources import needs_text
from scheduling.shop.model.times import Time
from scheduling.shop.reading.vocabulary import FIRST_PLAN_FORMAT, PLAN_FORMAT
from scheduling.shop.writing.columns import STEP_COLUMNS, plain_cell, step_row, table_of
from scheduling.shop.writing.entries import Entries

_TO_FILL = ("actual start", "actual end", "remaining", "pinned")
_ADDED = ("needs", *_TO_FILL, "begun", "planned at")
_TIMES = ("actual start", "actual end", "planned at")
_DATE_WIDTH = 22
_READABLE_AGAIN = "yyyy-mm-dd hh:mm:ss"  # for a sheet that is saved as CSV, as it is shown


def plan_format(entries: Entries) -> str:
    """The first version, which every Lagshop reads, for a plan that needs no more."""
    says_more = entries.verdict.plan.now is not None or any(
        entry.needs or entry.is_recorded or entry.pinned or entry.begun or entry.machine is None
        for entry in entries.verdict.plan.operations
    )
    return PLAN_FORMAT if says_more else FIRST_PLAN_FORMAT


def plain_table(entries: Entries) -> pd.DataFrame:
    mark, now = plan_format(entries), entries.verdict.plan.now
    added = _ADDED if mark == PLAN_FORMAT else ()
    rows = [
        [
            *(entry.job, entry.step, entry.machine, plain_cell(entry.start), plain_cell(entry.end)),
            mark,
            *(map(plain_cell, _record(entry, now).values()) if added else ()),
        ]
        for entry in _all_entries(entries)
    ]
    return pd.DataFrame(rows, columns=[*STEP_COLUMNS[:5], "format", *added], dtype=object)


def plan_sheet(entries: Entries) -> Sheet:
    shop, now = entries.shop, entries.verdict.plan.now

    def row(entry: PlannedOperation) -> dict[str, object]:
        times = zip(_TIMES, (entry.actual_start, entry.actual_end, now), strict=True)
        dates = {name: date for name, time in times if (date := _exact_date(shop, time))}
        return step_row(shop, entry) | _record(entry, now) | dates

    rows, optional = map(row, _all_entries(entries)), ("needs", "begun", "planned at")
    table = table_of(shop, rows, (*STEP_COLUMNS, *_ADDED), optional=optional)
    widths = dict.fromkeys(_TIMES[:2], _DATE_WIDTH) if shop.start else {}
    formats = dict.fromkeys(_TIMES, _READABLE_AGAIN)
    return Sheet(
        "Plan",
        table,
        group_by="job",
        to_fill=_prompts(shop),
        date_formats=formats,
        widths=widths,
        printed_columns=list(table.columns).index(_TO_FILL[0]),
    )


def _all_entries(entries: Entries) -> list[PlannedOperation]:
    """Those that match no step of the shop come last, so that no row of the user's is lost."""
    matched = [placed.entry for placed in entries.steps]
    known = set(map(id, matched))
    return matched + [entry for entry in entries.verdict.plan.operations if id(entry) not in known]


def _record(entry: PlannedOperation, now: Time | None) -> dict[str, object]:
    values = (
        *(needs_text(entry.needs) or None, entry.actual_start, entry.actual_end, entry.remaining),
        *("yes" if entry.pinned else None, "yes" if entry.begun else None, now),
    )
    return dict(zip(_ADDED, values, strict=True))


def _exact_date(shop: Shop, time: Time | None) -> dt.datetime | None:
    date = date_at(shop, time)
    return date if date is not None and shop.time_of(date) == time else None


def _prompts(shop: Shop) -> dict[str, str]:
    unit = f" in {shop.unit}" if shop.unit else ""
    time = f"a number{unit} from time zero"
    if shop.start is not None:
        time = f"a date and time such as {shop.start:%Y-%m-%d %H:%M}, or {time}"
    prompts = (
        f"When it really started: {time}.",
        f"When it really ended: {time}.",
        f"The work that is left{unit}, at the moment that you re-plan from.",
        "yes keeps its machine and its start in the next plan.",
    )
    return dict(zip(_TO_FILL, prompts, strict=True))
