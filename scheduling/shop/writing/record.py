"""The two tables that read back as a plan: the sheet Plan, and plan.csv."""

import datetime as dt

import pandas as pd

from reports.workbook import Sheet
from scheduling.shop.model import Job, PlannedOperation, Shop
from scheduling.shop.model.phrases import date_at, due_date
from scheduling.shop.model.resources import needs_text
from scheduling.shop.model.times import Time
from scheduling.shop.reading.plan_columns import FIRST_FORMAT, SECOND_FORMAT, THIRD_FORMAT
from scheduling.shop.reading.plan_orders import share_text
from scheduling.shop.writing.columns import STEP_COLUMNS, plain_cell, step_row, table_of
from scheduling.shop.writing.entries import Entries

_TO_FILL = ("actual start", "actual end", "remaining", "pinned")
_ADDED = ("needs", *_TO_FILL, "begun", "planned at")
_REPORTED = ("reported remaining", "reported at")
_RESTS = ("share left", "resumed")
_OF_ORDERS = ("product", "quantity", "due")
_TIMES = ("actual start", "actual end", "planned at", "reported at")
_DATE_WIDTH = 22
_READABLE_AGAIN = "yyyy-mm-dd hh:mm:ss"  # for a sheet that is saved as CSV, as it is shown


def plan_format(entries: Entries) -> str:
    """The earliest version that holds all of the plan, so that the most releases can read it."""
    if entries.shop.start is not None or _tells_of_reports(entries) or _has_rests(entries):
        return THIRD_FORMAT
    return SECOND_FORMAT if _has_record(entries) else FIRST_FORMAT


def plain_table(entries: Entries) -> pd.DataFrame:
    """Each version adds its columns after those of the earlier ones."""
    shop, mark, now = entries.shop, plan_format(entries), entries.verdict.plan.now
    columns = [*STEP_COLUMNS[:5], "format", *(_ADDED if _has_record(entries) else ())]
    columns += _REPORTED if _tells_of_reports(entries) else ()
    columns += STEP_COLUMNS[5:] if shop.start is not None else ()
    columns += _further_columns(entries)
    orders = {job.name: _order(shop, job, as_text=True) for job in shop.jobs}

    def row(entry: PlannedOperation) -> list[object]:
        cells = step_row(shop, entry) | _record(entry, now) | {"format": mark}
        cells |= orders.get(entry.job, dict.fromkeys(_OF_ORDERS))
        cells |= {
            "starts on": _date_text(shop, entry.start),
            "ends on": _date_text(shop, entry.end),
        }
        return [plain_cell(cells[name]) for name in columns]

    return pd.DataFrame(list(map(row, _all_entries(entries))), columns=columns, dtype=object)


def plan_sheet(entries: Entries) -> Sheet:
    shop, now = entries.shop, entries.verdict.plan.now
    orders = {job.name: _order(shop, job, as_text=False) for job in shop.jobs}

    def row(entry: PlannedOperation) -> dict[str, object]:
        times = entry.actual_start, entry.actual_end, now, entry.reported_at
        named = zip(_TIMES, times, strict=True)
        dates = {name: date for name, time in named if (date := _exact_date(shop, time))}
        return step_row(shop, entry) | _record(entry, now) | dates | orders.get(entry.job, {})

    rows, optional = map(row, _all_entries(entries)), ("needs", "begun", "planned at")
    columns = (*STEP_COLUMNS, *_ADDED, *(_REPORTED if _tells_of_reports(entries) else ()))
    table = table_of(shop, rows, (*columns, *_further_columns(entries)), optional=optional)
    widths = dict.fromkeys(_TIMES[:2], _DATE_WIDTH) if shop.start else {}
    formats = dict.fromkeys((*_TIMES, "due"), _READABLE_AGAIN)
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


def _further_columns(entries: Entries) -> list[str]:
    """The orders' columns are for the ERP, and let the next plan tell what has changed."""
    jobs = entries.shop.jobs
    given = {
        "product": any(job.product for job in jobs),
        "quantity": any(job.quantity is not None for job in jobs),
    }
    is_of_orders = any(given.values()) or entries.shop.start is not None
    given["due"] = is_of_orders and any(job.due is not None for job in jobs)
    return [*(_RESTS if _has_rests(entries) else ()), *filter(given.__getitem__, _OF_ORDERS)]


def _order(shop: Shop, job: Job, *, as_text: bool) -> dict[str, object]:
    due: object = job.due
    if _exact_date(shop, job.due) and (date := due_date(shop, job.due)):
        due = str(date).removesuffix(":00") if as_text else date
    return {"product": job.product or None, "quantity": job.quantity, "due": due}


def _has_rests(entries: Entries) -> bool:
    return any(entry.rest for entry in entries.verdict.plan.operations)


def _has_record(entries: Entries) -> bool:
    return entries.verdict.plan.now is not None or any(
        entry.needs or entry.is_recorded or entry.pinned or entry.begun or entry.machine is None
        for entry in entries.verdict.plan.operations
    )


def _tells_of_reports(entries: Entries) -> bool:
    """For a step that is under way, even a blank says something: that nothing was reported."""
    plan = entries.verdict.plan
    return any(
        entry.reported_at is not None or (entry.begun and entry.end > (plan.now or 0))
        for entry in plan.operations
    )


def _date_text(shop: Shop, time: Time) -> str | None:
    if (date := date_at(shop, time)) is None:
        return None
    rounded = date + dt.timedelta(milliseconds=500)
    return rounded.isoformat(" ", "seconds" if rounded.second else "minutes")


def _record(entry: PlannedOperation, now: Time | None) -> dict[str, object]:
    values = (
        *(needs_text(entry.needs) or None, entry.actual_start, entry.actual_end, entry.remaining),
        *("yes" if entry.pinned else None, "yes" if entry.begun else None, now),
        *(entry.reported_remaining, entry.reported_at),
        share_text(entry.rest.share) if entry.rest else None,
        "yes" if entry.rest and entry.rest.is_resumed else None,
    )
    return dict(zip(_ADDED + _REPORTED + _RESTS, values, strict=True))


def _exact_date(shop: Shop, time: Time | None) -> dt.datetime | None:
    date = date_at(shop, time)
    # A cell can't say that it means the second pass of the hour that comes twice.
    return date if date and not date.fold and shop.time_of(date) == time else None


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
