"""A plan, as written by Lagshop or edited by hand, with its record of what happened."""

import logging
import re
from collections.abc import Callable, Collection
from dataclasses import dataclass, replace
from datetime import datetime
from fractions import Fraction
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING

from core_search.errors import Fault, InputError, abridged
from scheduling.sheets.books import Decoding, open_book
from scheduling.sheets.cells import Book, Cell, Findings, Row
from scheduling.sheets.marks import check_mark
from scheduling.sheets.names import KnownNames
from scheduling.sheets.numbers import Numbers
from scheduling.sheets.tables import Table, find_table, refuse_overlong_rows
from scheduling.sheets.units import time_unit
from scheduling.sheets.words import NO, TOTAL, YES, Words
from scheduling.shop.model import Plan, PlannedOperation, Shop
from scheduling.shop.model.jobs import Way
from scheduling.shop.model.resources import Needs, needs_text
from scheduling.shop.model.times import Time, plain
from scheduling.shop.reading import plan_columns as columns
from scheduling.shop.reading.plan_columns import END, RECORD, REQUIRED, START
from scheduling.shop.reading.plan_times import PlanTimes
from scheduling.shop.reading.vocabulary import JOB, MACHINE, PLAN_FORMAT, STEP
from scheduling.units import SECONDS_IN

if TYPE_CHECKING:
    from pandas import DataFrame

_PLAN_SHEET = Words("Plan")
_NOTHING = ("", "-", "–", "—", "n/a", "na")
_AMOUNT = re.compile(r"(?s)(.*?)\s*[x×*]\s*([0-9]{1,9}(?:\.[0-9]{1,20})?)")

_log = logging.getLogger("lagshop")


@dataclass(frozen=True)
class PlanReading:
    """`warnings` say where the file may have meant another plan."""

    plan: Plan
    warnings: tuple[Fault, ...]


def read_plan(path: "Path | str | DataFrame", shop: Shop) -> Plan:
    """Read a workbook's Plan sheet, a CSV file or a DataFrame: job, step, machine, start, end.

    It may also have needs, actual start, actual end, remaining and pinned; a column that looks like
    one of these and is not read is told of in the log "lagshop". Whether the plan suits the shop is
    for the checker to say. The shop serves only to restore its names and its exact times.
    """
    if isinstance(path, str | PathLike):
        reading = read_plan_file(Path(path), shop)
    else:
        reading = _read_frame(path, shop)
    for warning in abridged(reading.warnings):
        _log.warning("%s", warning)
    return reading.plan


def read_plan_file(
    path: Path, shop: Shop, *, ignore: Collection[str] = (), encoding: str | None = None
) -> PlanReading:
    book = open_book(path, Decoding(encoding))
    check_mark(book.mark, PLAN_FORMAT, path.name)
    return _read_book(book, str(path), shop, ignore)


def _read_frame(frame: "DataFrame", shop: Shop) -> PlanReading:
    from scheduling.sheets.frames import Frames

    frames = Frames({"plan": frame}, whole_days=False)
    try:
        return _read_book(frames.book, "the frame", shop, ())
    except InputError as error:
        raise frames.located(error) from None


def _read_book(book: Book, place: str, shop: Shop, ignore: Collection[str]) -> PlanReading:
    table = _plan_table(book, place)
    for cell in table.cells(columns.FORMAT):
        check_mark(cell.text, PLAN_FORMAT, cell.place)
    findings = Findings()
    # A list of what happened needs no planned times, nor a list of pins their ends.
    has_record = any(map(table.has, RECORD))
    timed = (START,) * (not table.has(columns.ACTUAL_START))
    if not table.require((JOB, STEP, *timed) if has_record else REQUIRED, findings):
        raise findings.error()
    refuse_overlong_rows(table.header, table.rows, findings)
    _refuse_other_units(table, shop, findings)
    rows = _Rows(table, shop, findings)
    plan = Plan(tuple(filter(None, map(rows.entry, table.rows))), now=rows.planned_at())
    if findings.faults:
        raise findings.error()
    unread = columns.unread_columns(table, ignore)
    return PlanReading(plan, (*book.warnings, *findings.warnings, *unread))


class _Rows:
    def __init__(self, table: Table, shop: Shop, findings: Findings) -> None:
        self._table, self._shop, self._findings = table, shop, findings
        mark, escaped = table.sheet.decimal_mark, table.header.fields > 0
        timed = table.cells(START, END, *RECORD[:3], columns.PLANNED_AT)
        self._times = PlanTimes(timed, mark, shop, findings)
        self._steps = Numbers((), mark, findings)
        self._job_names = {job.name for job in shop.jobs}
        self._jobs = KnownNames("job", self._job_names, escaped, findings)
        self._machines = KnownNames("machine", shop.machines, escaped, findings)
        self._resources = KnownNames("resource", shop.capacities, escaped, findings)

    def entry(self, row: Row) -> PlannedOperation | None:
        cells = {field: self._table.cell(row, field) for field in (*REQUIRED, *RECORD)}
        name = cells[JOB].text
        is_total = name in TOTAL and not cells[MACHINE].text and name not in self._job_names
        if is_total or not any(cell.text for cell in cells.values()):
            return None
        job, step = self._jobs.read(cells[JOB]), self._steps.whole(cells[STEP], "step")
        place = self._shop.places.get((job, step or 0))
        ways = () if place is None else self._shop.steps[place].operation.ways
        entry = PlannedOperation(
            *(job, step or 0, None, 0, 0),
            needs=self._needs(self._table.cell(row, columns.NEEDS), ways),
            actual_start=self._optional(row, columns.ACTUAL_START, self._times.moment),
            actual_end=self._optional(row, columns.ACTUAL_END, self._times.moment),
            remaining=self._optional(row, columns.REMAINING, self._times.length),
            pinned=self._flag(row, columns.PINNED),
            begun=self._flag(row, columns.BEGUN),
        )
        entry = replace(entry, machine=self._machine(cells[MACHINE], entry, ways))
        start = entry.actual_start
        if cells[START].text or cells[END].text or start is None:
            start = self._planned(row, START, columns.STARTS_ON)
        if cells[END].text or place is None or not (entry.is_recorded or entry.pinned):
            end = self._planned(row, END, columns.ENDS_ON)
        else:
            known = self._shop.steps[place]
            way = known.way_for(entry)
            end = self._shop.hours_for(known.job, way).done_by(start or 0, way.duration)
        if start is None or end is None:
            return None
        for field, time in zip(RECORD, (entry.actual_start, entry.actual_end), strict=False):
            if time is not None:
                self._times.doubt_serial_date(cells[field], time, start)
        return replace(entry, start=start, end=end)

    def planned_at(self) -> Time | None:
        field = columns.PLANNED_AT
        distinct = {self._table.cell(row, field).text: row for row in self._table.rows}
        read = (self._optional(row, field, self._times.moment) for row in distinct.values())
        times = {time for time in read if time is not None}
        if len(times) > 1:
            problem = "its rows were planned at different times, of which the last was taken"
            self._findings.warn(self._table.column(field).heading, problem, "Make them agree")
        return max(times, default=None)

    def _machine(self, cell: Cell, entry: PlannedOperation, ways: tuple[Way, ...]) -> str | None:
        """It may be blank for a step that needs none, or in a record where there is no choice."""
        able = {way.machine for way in ways}
        if not cell.text and (None in able or (not ways and entry.needs)):
            return None
        if not cell.text and len(able) == 1 and (entry.is_recorded or entry.pinned):
            return able.pop()
        return self._machines.read(cell)

    def _planned(self, row: Row, field: Words, date_field: Words) -> Time | None:
        time = self._times.moment(self._table.cell(row, field), field.name)
        if time is not None:
            _refuse_other_date(self._table.cell(row, date_field), time, self._shop, self._findings)
        return time

    def _optional(
        self, row: Row, field: Words, read: Callable[[Cell, str, str], Time | None]
    ) -> Time | None:
        cell = self._table.cell(row, field)
        if cell.value is None or (isinstance(cell.value, str) and cell.text.casefold() in _NOTHING):
            return None
        return read(cell, field.name, self._table.unit(field))

    def _flag(self, row: Row, field: Words) -> bool:
        cell = self._table.cell(row, field)
        is_set = cell.text in YES or cell.text in field or cell.text in ("✓", "✔")
        if not (is_set or cell.text in NO or cell.text.casefold() in _NOTHING):
            self._findings.refuse(cell, f"{cell.quoted} is neither yes nor no", "Give yes or no")
        return is_set

    def _needs(self, cell: Cell, ways: tuple[Way, ...]) -> Needs:
        """First as one of the step's ways would be written, since a name may hold a comma."""
        if cell.text.casefold() in _NOTHING:
            return ()
        for way in ways:
            needs = PlannedOperation("", 0, None, 0, 0, needs=way.all_needs).needs
            if needs_text(needs).strip() in (cell.text, cell.text.removeprefix("'")):
                return needs
        parts = filter(None, map(str.strip, re.split("[,;]", cell.text)))
        return tuple(self._need(cell, part) for part in parts)

    def _need(self, cell: Cell, text: str) -> tuple[str, Time]:
        counted = None if text in self._shop.capacities else _AMOUNT.fullmatch(text)
        name, amount = (counted[1], Fraction(counted[2])) if counted else (text, Fraction(1))
        return self._resources.read(replace(cell, value=name, text=name)), amount


def _plan_table(book: Book, place: str) -> Table:
    sheets = [sheet for sheet in book.sheets if sheet.name in _PLAN_SHEET] or book.sheets
    tables = [table for sheet in sheets if (table := find_table(sheet, columns.COLUMNS))]
    if not tables:
        remedy = 'Give a sheet "Plan" or a CSV file headed job, step, machine, start, end'
        raise InputError(Fault(place, "no plan was recognised in it", remedy))
    if sum(table.has(*REQUIRED) for table in tables) > 1:
        raise InputError(Fault(place, "several sheets hold a plan", 'Name one of them "Plan"'))
    return max(tables, key=lambda table: sum(map(table.has, REQUIRED)))


def _refuse_other_units(table: Table, shop: Shop, findings: Findings) -> None:
    unit = time_unit(shop.unit)
    for column in map(table.column, filter(table.has, (START, END))):
        if unit and column.unit in SECONDS_IN and column.unit != unit:
            problem = f"{column.heading.quoted} is not in the shop's unit, {shop.unit}"
            findings.refuse(column.heading, problem, f"Give the times in {shop.unit}")


def _refuse_other_date(cell: Cell, time: Time, shop: Shop, findings: Findings) -> None:
    """A date that was edited without its number, or under another start, must not pass unseen."""
    if shop.start is None or not isinstance(cell.value, datetime):
        return
    if abs(float(shop.time_of(cell.value) - time)) * SECONDS_IN[shop.unit] >= 60:
        problem = f"{cell.quoted} is not the date of this row's time {plain(time)}"
        remedy = "Make them agree or clear the date, and keep the shop's start as it was"
        findings.refuse(cell, problem, remedy)
