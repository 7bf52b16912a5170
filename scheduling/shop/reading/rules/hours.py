"""The Shifts, Overtime and Downtime sheets: when machines and resources are open."""

import datetime as dt
from collections.abc import Collection, Iterable
from dataclasses import replace
from typing import TypeVar

from core_search.errors import Fault
from scheduling.sheets.cells import Cell, Findings
from scheduling.sheets.dates import is_never, looks_like_date, time_of_day
from scheduling.sheets.weekdays import weekdays
from scheduling.shop.model import Downtime, Job, Overtime, Shift, Shop
from scheduling.shop.model.open_hours import OpenHours, Period
from scheduling.shop.model.sizes import MOST_CALENDAR_ROWS
from scheduling.shop.reading.layouts.draft import Entry, Record
from scheduling.shop.reading.rules.context import Context, ShopFields
from scheduling.shop.reading.rules.sizes import refuse_expansion
from scheduling.shop.reading.vocabulary import (
    DATE,
    DOWNTIME,
    FROM,
    MACHINE,
    MEANINGS,
    OVERTIME,
    RESOURCE,
    ROLES,
    TO,
)

_Dated = TypeVar("_Dated", Downtime, Overtime)
_DAYS = MEANINGS["days"]
_MOST_CHECKED = 1000
_WEEKEND = {5, 6}
_FOR_GOOD = dt.timedelta(days=36_500)
# In minutes.
_DAY, _WEEK = 24 * 60, 7 * 24 * 60
_SHORT_DAY = 3 * 60


def read_downtime(jobs: tuple[Job, ...], context: Context) -> ShopFields:
    return {"downtime": tuple(_periods(Downtime, context.records(DOWNTIME), context))}


def read_shifts(jobs: tuple[Job, ...], context: Context) -> ShopFields:
    """With the overtime, since a shift on a date is that too."""
    findings = context.findings
    shifts: list[tuple[Shift, Cell]] = []
    dated = list(context.records(OVERTIME))
    for record in context.records(ROLES["shifts"]):
        named = record[_DAYS].cell
        context.require_start(named, "a shift")
        if looks_like_date(named):
            dated.append({**record, DATE: record[_DAYS]})
            continue
        if (days := weekdays(named.text)) is None:
            remedy = 'Write days as in "Mon-Fri", "Sat, Sun" or "daily", or a date for overtime'
            findings.refuse(named, f"{named.quoted} are not days of the week", remedy)
        start, end = _clock(record[FROM].cell, findings), _clock(record[TO].cell, findings)
        for name, machine in _whose(record, context):
            if days is not None and start is not None and end is not None:
                shift = Shift(name, days, start, end, cells={"days": named.reference})
                shifts.append((shift, machine))
        _refuse_too_many(named, len(shifts))
    _warn_of_surprises(shifts, context.needs.names, findings)
    overtime = _periods(Overtime, dated, context)
    return {"shifts": tuple(shift for shift, _ in shifts), "overtime": tuple(overtime)}


def warn_of_idle_overtime(shop: Shop, findings: Findings) -> None:
    """Overtime that opens nothing was most likely meant to."""
    for extra in shop.overtime[:_MOST_CHECKED]:
        names = shop.machines if extra.machine is None else [extra.machine]
        all_hours = {id(hours): hours for hours in map(shop.hours_of, names)}.values()
        if all(hours.turns is None for hours in all_hours):
            problem, remedy = "without shifts it is open anyway", "Give the shifts too"
        elif not any(hours.open_time(extra.start, extra.end) for hours in all_hours):
            problem, remedy = "a downtime or a holiday closes all of it", "Shorten that downtime"
        else:
            continue
        findings.warnings.append(
            Fault(extra.cells["start"], f"this overtime adds nothing: {problem}", remedy)
        )


def _periods(kind: type[_Dated], records: Iterable[Record], context: Context) -> list[_Dated]:
    periods: list[_Dated] = []
    for record in records:
        first, last = (record.get(meaning, record.get(DATE)) for meaning in (FROM, TO))
        assert first is not None
        assert last is not None
        if DATE in record and record[DATE].cell.text and not looks_like_date(first.cell):
            first, last = _on_a_day(record, context)
        elif DATE in record and first is record[DATE]:
            first, last = _as_day(first), _as_day(last)
        start = context.moment(first, "start", is_end=False)
        end = context.moment(_with_an_end(last, context), "end", is_end=True)
        machines = [name for name, _ in _whose(record, context)]
        if start is None or end is None:
            continue
        _doubt_end(kind.__name__.lower(), first.cell, last.cell, end <= start, context.findings)
        cells = {"start": first.cell.reference, "end": last.cell.reference}
        _refuse_too_many(first.cell, len(periods) + len(machines))
        periods += (kind(name, start, end, cells=cells) for name in machines)
    return periods


def _doubt_end(what: str, first: Cell, last: Cell, is_empty: bool, findings: Findings) -> None:
    if is_empty:
        problem = f"the {what} ends at {last.quoted}, not after {first.quoted}"
        findings.refuse(last, problem, "Correct either time")
    elif all(
        isinstance(c.value, dt.datetime) and c.value.time() == dt.time() for c in (first, last)
    ):
        problem = f"the {what} ends as {last.quoted} begins, since the cell shows 00:00"
        findings.warn(last, problem, "Give its last day, formatted as a date")


def _on_a_day(record: Record, context: Context) -> tuple[Entry, Entry]:
    """The row's date with its two times of day. With neither, it is the whole day."""
    day, findings = _as_day(record[DATE]), context.findings
    times = [record[meaning].cell for meaning in (FROM, TO) if meaning in record]
    date = context.date(day.cell, "date")
    if date is None or not any(cell.text for cell in times):
        return day, day
    clocks = [_clock(cell, findings) or dt.time() for cell in times] + [dt.time()]
    start, end = (dt.datetime.combine(date, clock) for clock in clocks[:2])
    end += dt.timedelta(days=end <= start)
    first, last = (Entry(replace(day.cell, value=moment)) for moment in (start, end))
    return first, last


def _as_day(entry: Entry) -> Entry:
    """A workbook holds a day and its first instant alike."""
    value = entry.cell.value
    if isinstance(value, dt.datetime) and value.time() == dt.time():
        return Entry(replace(entry.cell, value=value.date()))
    return entry


def _with_an_end(until: Entry, context: Context) -> Entry:
    """Closed until the year 9999 is closed for good, for which a century will do."""
    if context.start is None or not is_never(until.cell):
        return until
    return Entry(replace(until.cell, value=(context.start + _FOR_GOOD).date()), until.unit)


def _refuse_too_many(cell: Cell, count: int) -> None:
    remedy = "Leave the machine blank where a row holds for all"
    what = "rows of hours, counting each copy of a machine"
    refuse_expansion(cell, count, MOST_CALENDAR_ROWS, what, remedy)


def _whose(record: Record, context: Context) -> list[tuple[str | None, Cell]]:
    """The machines and resources that the row names. Naming none, it is for every machine."""
    cells = [record[m].cell for m in (MACHINE, RESOURCE) if m in record and record[m].cell.text]
    named: list[tuple[str | None, Cell]] = []
    for cell in cells:
        is_of_resources = RESOURCE in record and cell is record[RESOURCE].cell
        if cell.text in context.needs.names:
            named.append((cell.text, cell))
        elif is_of_resources and cell.text not in context.machine_names and len(cells) > 1:
            problem = f"{cell.quoted} is no resource, so these hours are the machine's alone"
            context.findings.warn(cell, problem, "List it on Resources, or --ignore the column")
        elif is_of_resources and cell.text not in context.machine_names:
            known = context.needs.names
            context.refuse_unknown(cell, "resource", known, "or list it on a Resources sheet")
        else:
            named += ((name, cell) for name in context.machines(cell))
    return named if cells else [(None, (record.get(FROM) or record[DATE]).cell)]


def _warn_of_surprises(
    shifts: list[tuple[Shift, Cell]], resources: Collection[str], findings: Findings
) -> None:
    """A machine's own shifts replace the general ones, but add to those of its group."""
    by_name: dict[str | None, list[Shift]] = {}
    cells: dict[str | None, dict[str, Cell]] = {}
    for shift, cell in shifts:
        by_name.setdefault(shift.machine, []).append(shift)
        cells.setdefault(shift.machine, {}).setdefault(cell.text, cell)
    general = by_name.pop(None, [])
    for name, own in by_name.items():
        first, *others = cells[name].values()
        is_machine = name not in resources
        if others and is_machine:
            problem = f"the shifts for {first.quoted} and for {others[0].quoted} add up"
            findings.warn(
                others[0], problem, "To give one of them other hours, list each by its own name"
            )
        elif closed := _closed_by_surprise(own, general, is_machine):
            problem = f"{first.quoted} works only its own shifts, so it is closed {closed}"
            findings.warn(
                first,
                problem,
                "If these hours are extra, give them as overtime, or add its usual ones",
            )


def _closed_by_surprise(own: list[Shift], general: list[Shift], is_machine: bool) -> str:
    """When it is closed, if its own shifts look like overtime that was meant to be added."""
    days, usual_days = ({day for shift in each for day in shift.days} for each in (own, general))
    hours, usual = _week_of(own), _week_of(general)
    time = hours.open_time(0, _WEEK)
    if is_machine:
        extra = time - (hours & usual).open_time(0, _WEEK)
        has_fewer_days = days < usual_days and (len(days) < 3 or extra > 0)
        if days <= _WEEKEND or has_fewer_days or (general and days.isdisjoint(usual_days)):
            return "on the other weekdays" + " and for the rest of the day" * (2 * extra > time)
        if general and 2 * extra > time and 2 * (time - extra) < usual.open_time(0, _WEEK):
            return "during the shifts of the other machines"
    return "for the rest of the day" if time <= _SHORT_DAY * len(days) else ""


def _week_of(shifts: list[Shift]) -> OpenHours:
    """In minutes from Monday. With no shifts it is always open."""
    turns: list[Period] = []
    for shift in shifts:
        start, end = (60 * time.hour + time.minute for time in (shift.start, shift.end))
        length = (end - start) % _DAY or _DAY
        turns += ((day * _DAY + start, day * _DAY + start + length) for day in shift.days)
    return OpenHours.of(_WEEK, turns, ())


def _clock(cell: Cell, findings: Findings) -> dt.time | None:
    time = cell.value if isinstance(cell.value, dt.timedelta) else time_of_day(cell.text)
    if time is None or not dt.timedelta() <= time <= dt.timedelta(days=1):
        findings.refuse(cell, f"{cell.quoted} is not a time of day", "Write it as in 06:30")
        return None
    return (dt.datetime.min + dt.timedelta(seconds=round(time.total_seconds()))).time()
