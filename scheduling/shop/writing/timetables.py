"""The sheets that say what happens when."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import datetime

from reports.workbook import Sheet
from scheduling.shop.checking.objectives import tardiness
from scheduling.shop.checking.placement import Placed
from scheduling.shop.checking.resources import holds_by_resource
from scheduling.shop.model import Shop
from scheduling.shop.model.phrases import (
    amount,
    date_at,
    due_date,
    moment,
    some_of,
    span,
    to_the_minute,
)
from scheduling.shop.model.resources import needs_text
from scheduling.shop.writing.columns import STEP_COLUMNS, Row, step_row, table_of
from scheduling.shop.writing.entries import Entries, PlacedWait, who_does
from scheduling.shop.writing.pages import Page, next_days

# With fewer steps a machine than this, a page for each would be mostly blank.
_STEPS_WORTH_A_PAGE = 15
_MOST_ROOMY_COLUMNS = 11
_WORK_COLUMNS = (
    *("machine", "job", "step", "operation", "product", "quantity", "needs"),
    *("family", "changeover before", *STEP_COLUMNS[3:], "duration"),
    *("due on", "next machine", "note"),
)
_DAY_COLUMNS = (
    *("day", "machine", *STEP_COLUMNS[3:], "job", "step", "operation", "product", "quantity"),
    *("takes", "needs", "due on", "next machine", "note"),
)
_RESOURCE_COLUMNS = (
    *("resource", "units", "job", "step", "operation", "machine", *STEP_COLUMNS[3:], "held for"),
)
_OPTIONAL = (*_WORK_COLUMNS[3:9], "next machine", "note", "held for")


def work_list_sheets(entries: Entries, kind: str, pages: list[Page]) -> Iterator[Sheet]:
    """From now on: by machine, by day and machine, by week, and by resource, as far as of use."""
    shop, rows, at_risk = entries.shop, work_rows(entries), set(entries.verdict.jobs_at_risk)
    sheet = _for_the_floor(shop, "Work list", list(rows.values()), _WORK_COLUMNS)
    yield replace(
        sheet,
        page_per_group=len(rows) >= _STEPS_WORTH_A_PAGE * len(entries.machines),
        highlight=[placed.entry.job in at_risk for placed in rows],
    )

    def paged(column: str, listed: list[Page]) -> list[Row]:
        return [{column: page.name, **rows[p]} for page in listed for p in page.steps if p in rows]

    if by_day := paged("day", pages if kind == "day" else next_days(entries)):
        sheet = _for_the_floor(shop, "Work by day", by_day, _DAY_COLUMNS)
        yield replace(sheet, group_by=_DAY_COLUMNS[:2])
    if kind == "week":
        yield _for_the_floor(shop, "Work by week", paged(kind, pages), (kind, *_WORK_COLUMNS))
    if holds := list(_resource_rows(entries)):
        sheet = _for_the_floor(shop, "Work by resource", holds, _RESOURCE_COLUMNS)
        yield replace(sheet, page_per_group=len(holds) >= _STEPS_WORTH_A_PAGE * len(shop.resources))


def _for_the_floor(shop: Shop, name: str, rows: Sequence[Row], columns: Sequence[str]) -> Sheet:
    """A page for each value of the first column. It is kept narrow, so that it prints large."""
    table = table_of(shop, rows, columns, optional=_OPTIONAL)
    widths: dict[str, float] = {"note": 32}
    if all(row["starts on"] and row["ends on"] for row in rows):
        widths |= {f"{heading} ({shop.unit})": 0 for heading in ("start", "end")}
    years = {getattr(row["ends on"], "year", None) for row in rows}
    dates = dict.fromkeys(("starts on", "ends on", "due on"), "ddd d mmm hh:mm")
    dates = dates if len(years) == 1 or "day" in columns else {}
    if dates and len(table.columns) > _MOST_ROOMY_COLUMNS and all(map(_ends_within_days, rows)):
        dates |= dict.fromkeys(["ends on", *["starts on"] * ("day" in columns)], "ddd hh:mm")
    minutes = ("duration (min)", "changeover before (min)") if shop.start else ()
    return Sheet(
        name,
        table,
        group_by=columns[0],
        page_per_group=True,
        formats=dict.fromkeys(minutes, "0"),
        date_formats=dates,
        widths=widths,
    )


def _ends_within_days(row: Row) -> bool:
    """Whether, beside the date of its start, a weekday is enough for its end."""
    start, end = row["starts on"], row["ends on"]
    return isinstance(start, datetime) and isinstance(end, datetime) and (end - start).days < 6


def work_rows(entries: Entries) -> dict[Placed, Row]:
    shop = entries.shop
    limits = {(wait.later, wait.limit_reached) for wait in entries.waits}

    def notes(placed: Placed) -> Iterator[str]:
        entry, job, mates = placed.entry, placed.step.job, entries.mates(placed)
        if placed.is_past or placed.step.operation.begun is not None:
            yield "done" if _is_done(shop, placed) else "begun"
        elif entry.pinned:
            yield "pinned"
        if (rest := placed.step.operation.rest) and rest.share < 1:
            left = None if job.quantity is None else job.quantity * rest.share
            yield f"{float(rest.share):.0%} left" if left is None else f"{amount(left)} left"
        if (placed, "past max") in limits:
            yield "waits past its max lag"
        elif (placed, "max") in limits and not placed.is_past:
            yield "no later: max lag"
        if entries.pauses(placed):
            yield "pauses"
        if mates:
            yield f"in one run with {some_of([mate.entry.job for mate in mates], 3)}"
        if placed.leaves > entry.end:
            yield f"stays on the machine until {moment(shop, placed.leaves)}"
        yield from filter(None, (placed.step.operation.notes, job.notes))

    def next_machines(placed: Placed) -> list[str]:
        places = shop.next_steps.get(shop.places[placed.entry.key], ())
        following = filter(None, map(entries.verdict.placement.by_place.get, places))
        return list(dict.fromkeys(filter(None, (other.entry.machine for other in following))))

    def row(placed: Placed) -> Row:
        job = placed.step.job
        return _for_people(shop, step_row(shop, placed.entry)) | {
            "operation": placed.step.operation.name or None,
            "product": job.product or None,
            "quantity": job.quantity,
            "needs": "; ".join(filter(None, (who_does(placed), needs_text(job.needs)))) or None,
            "family": job.family if shop.setups else None,
            "changeover before": entries.changeover_before(placed) or None,
            "duration": entries.duration(placed),
            "takes": span(shop, entries.duration(placed)),
            "due on": due_date(shop, job.due),
            "next machine": ", ".join(next_machines(placed)) or None,
            "note": "; ".join(notes(placed)) or None,
        }

    ahead = [placed for placed in entries.by_machine if not _is_done(shop, placed)]
    return {placed: row(placed) for placed in ahead or entries.by_machine}


def _is_done(shop: Shop, placed: Placed) -> bool:
    return placed.is_past and placed.leaves <= shop.now


def _for_people(shop: Shop, row: dict[str, object]) -> dict[str, object]:
    """A spreadsheet would cut the seconds off, where the other pages round them."""
    dates = {name: date for name, date in row.items() if isinstance(date, datetime)}
    return row | {name: to_the_minute(date) for name, date in dates.items() if shop.unit != "s"}


def _resource_rows(entries: Entries) -> Iterator[Row]:
    shop, holds = entries.shop, holds_by_resource(entries.verdict.placement)
    for name in shop.capacities:
        ahead = (hold for hold in holds.get(name, ()) if hold.end > shop.now)
        for hold in sorted(ahead, key=lambda hold: (hold.start, hold.end)):
            entry = hold.placed.entry
            extent = "the job" if hold.end > entry.end else "the setup"
            yield step_row(shop, entry) | {
                "resource": name,
                "units": hold.amount,
                "operation": hold.placed.step.operation.name or None,
                "end": hold.end,
                "ends on": date_at(shop, hold.end),
                "held for": None if hold.end == entry.end else extent,
            }


def waits_sheet(entries: Entries) -> Sheet:
    has_forks = not all(job.is_chain for job in entries.shop.jobs)

    def row(wait: PlacedWait) -> Row:
        earlier, later, link = wait.earlier.entry, wait.later.entry, wait.rule.link
        return {
            "job": earlier.job,
            "after step": earlier.step,
            "link": link and link.kind,
            "to job": later.job if link else None,
            "to step": later.step if link or has_forks else None,
            "from": earlier.machine,
            "to": later.machine,
            "wait": wait.length,
            "min lag": wait.rule.min_lag,
            "max lag": wait.rule.max_lag,
            "slack": wait.slack,
            "at limit": wait.limit_reached,
        }

    optional = "link", "to job", "to step"
    columns = "job", "after step", *optional, "from", "to", "wait", "min lag", "max lag", "slack"
    table = table_of(
        entries.shop, map(row, entries.waits), (*columns, "at limit"), optional=optional
    )
    at_max = [wait.limit_reached in ("max", "past max") for wait in entries.waits]
    return Sheet("Waits", table, group_by="job", highlight=at_max)


def due_dates_sheet(entries: Entries) -> Sheet:
    shop, ends = entries.shop, entries.verdict.job_ends
    is_weighted = any(job.weight != 1 for job in shop.jobs)
    rows = [
        {
            "job": job.name,
            "product": job.product or None,
            "weight": job.weight if is_weighted else None,
            "end": ends[job.name],
            "ends on": date_at(shop, ends[job.name]),
            "due": job.due,
            "due on": due_date(shop, job.due),
            "late by": None if job.due is None else tardiness(job, ends[job.name]),
            "deadline": job.deadline,
            "deadline on": due_date(shop, job.deadline),
            "time to deadline": None if job.deadline is None else job.deadline - ends[job.name],
        }
        for job in shop.jobs
        if job.name in ends
    ]
    missed = {
        job.name
        for job in shop.jobs
        if job.deadline is not None and ends.get(job.name, 0) > job.deadline
    }
    table = table_of(shop, rows, list(rows[0]), optional=list(rows[0]))
    return Sheet(
        "Due dates", table, highlight=[bool(row["late by"]) or row["job"] in missed for row in rows]
    )
