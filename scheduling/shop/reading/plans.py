"""A plan, as written by Lagshop or edited by hand, with its record of what happened."""

import logging
import re
from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING

from core_search.errors import Fault, InputError, abridged
from scheduling.sheets.books import Decoding, open_book
from scheduling.sheets.cells import Book, Cell, Findings, Row
from scheduling.sheets.headers import TimeWords
from scheduling.sheets.mapping import InputMapping, TableMapping, mapping_of
from scheduling.sheets.marks import check_mark
from scheduling.sheets.names import likeness
from scheduling.sheets.numbers import Numbers
from scheduling.sheets.query import with_row_values
from scheduling.sheets.renaming import Fields, fitting_table, mapped_sheets
from scheduling.sheets.tables import Table, refuse_overlong_rows
from scheduling.sheets.units import time_unit
from scheduling.sheets.words import TOTAL, Words
from scheduling.shop.model import Plan, PlannedOperation, Shop
from scheduling.shop.model.clock import TimeZero
from scheduling.shop.model.jobs import Way
from scheduling.shop.model.phrases import moment
from scheduling.shop.model.plan import OrderTerms
from scheduling.shop.model.rebasing import Rebasing
from scheduling.shop.model.record import with_reports_restored
from scheduling.shop.model.resources import Needs, needs_text
from scheduling.shop.model.times import Time
from scheduling.shop.reading import plan_columns as columns
from scheduling.shop.reading.plan_columns import (
    DATES,
    END,
    FIRST_FORMAT,
    RECORD,
    REQUIRED,
    START,
    THIRD_FORMAT,
    Headings,
)
from scheduling.shop.reading.plan_dates import own_time_zero
from scheduling.shop.reading.plan_names import PlanNames
from scheduling.shop.reading.plan_orders import orders_in, rest_in
from scheduling.shop.reading.plan_remarks import without_remarks
from scheduling.shop.reading.plan_times import PlanTimes, is_date
from scheduling.shop.reading.vocabulary import JOB, MACHINE, STEP
from scheduling.units import SECONDS_IN

if TYPE_CHECKING:
    from pandas import DataFrame

_PLAN_SHEET = Words("Plan")
_AMOUNT = re.compile(r"(?s)(.*?)\s*[x×*]\s*([0-9]{1,9}(?:\.[0-9]{1,20})?)")

_log = logging.getLogger("lagshop")


@dataclass(frozen=True)
class PlanReading:
    """`warnings` say where the file may have meant another plan.

    So do `cautions`, but these are about files that earlier releases took without a word, and so
    don't stop a strict run.
    """

    plan: Plan
    warnings: tuple[Fault, ...]
    cautions: tuple[Fault, ...] = ()


def read_plan(
    path: "Path | str | DataFrame", shop: Shop, *, mapping: InputMapping | Path | str | None = None
) -> Plan:
    """Read a workbook's Plan sheet, a CSV file or a DataFrame: job, step, machine, start, end.

    It may also have needs, actual start, actual end, remaining and pinned; a column that looks like
    one of these and is not read is told of in the log "lagshop". Whether the plan suits the shop is
    for the checker to say. The shop serves only to restore its names and its exact times. A plan
    with dates keeps them, and its times then count from this shop's start. A `mapping` may say how
    a file is read, in a table of the kind "plan".
    """
    if isinstance(path, str | PathLike):
        reading = read_mapped_plan(Path(path), shop, mapping_of(mapping))
    else:
        reading = _read_frame(path, shop)
    for warning in abridged((*reading.warnings, *reading.cautions)):
        _log.warning("%s", warning)
    return reading.plan


def read_mapped_plan(path: Path, shop: Shop, mapping: InputMapping) -> PlanReading:
    """With all that a mapping or the options say of plans."""
    reading = read_plan_file(
        path,
        shop,
        ignore=mapping.ignore,
        encoding=mapping.encoding,
        headings=mapping.columns,
        tables=mapping.tables,
    )
    return replace(reading, warnings=tuple(mapping.unaccepted(reading.warnings)))


def read_plan_file(
    path: Path,
    shop: Shop,
    *,
    ignore: Collection[str] = (),
    encoding: str | None = None,
    headings: Headings | None = None,
    tables: Sequence[TableMapping] = (),
) -> PlanReading:
    """A table of the kind "plan" among a mapping's `tables` is followed, if it fits the file."""
    book = open_book(path, Decoding(encoding))
    check_mark(book.mark, THIRD_FORMAT, path.name)
    if (stated := fitting_table(tables, "plan", book)) and not _is_our_own(book):
        book = _as_mapped(book, stated)
    try:
        return _read_book(book, str(path), shop, ignore, headings or {})
    except InputError as error:
        raise InputError(*with_row_values(error.faults, book.sheets)) from None


def _is_our_own(book: Book) -> bool:
    """A CSV file bears its mark in a column."""
    rows = (row for sheet in book.sheets for row in sheet.rows[:2])
    return any(cell.text.startswith("lagshop-plan/") for r in rows for cell in r.cells.values())


def _as_mapped(book: Book, stated: TableMapping) -> Book:
    findings = Findings()
    timed = [field for field in columns.COLUMNS if isinstance(field, TimeWords)]
    is_record = any(label in field for label in stated.columns for field in RECORD)
    fields = Fields(columns.COLUMNS, (JOB, STEP) if is_record else REQUIRED, timed)
    sheets = mapped_sheets(stated, book, [stated], findings, fields)
    if findings.faults:
        raise findings.error()
    return replace(book, sheets=tuple(sheets), warnings=(*book.warnings, *findings.warnings))


def headings_in(path: Path, headings: Headings, encoding: str | None = None) -> set[str]:
    """The likeness of each heading that is read in a plan file."""
    table = _plan_table(open_book(path, Decoding(encoding)), str(path), headings)
    return {likeness(table.column(field).heading.text) for field in table.candidates}


def _read_frame(frame: "DataFrame", shop: Shop) -> PlanReading:
    from scheduling.sheets.frames import Frames

    frames = Frames({"plan": frame}, whole_days=False)
    known = frame.attrs.get(columns.TIME_ZERO_ATTRIBUTE)
    try:
        return _read_book(frames.book, "the frame", shop, (), {}, known and TimeZero(*known))
    except InputError as error:
        raise frames.located(error) from None


def _read_book(
    book: Book,
    place: str,
    shop: Shop,
    ignore: Collection[str],
    headings: Headings,
    made_for: TimeZero | None = None,
) -> PlanReading:
    """`made_for` places a table that has no dates."""
    whole = _plan_table(book, place, headings)
    marks = {cell.text: cell for cell in whole.cells(columns.FORMAT)}
    for cell in marks.values():
        check_mark(cell.text, THIRD_FORMAT, cell.place)
    table, cautions = without_remarks(whole, shop, ignore, FIRST_FORMAT in (book.mark, *marks))
    findings = Findings()
    # A list of what happened needs no planned times, nor a list of pins their ends.
    has_record = any(map(table.has, RECORD))
    timed = (START,) * (not table.has(columns.ACTUAL_START))
    if not table.require((JOB, STEP, *timed) if has_record else REQUIRED, findings):
        raise findings.error()
    refuse_overlong_rows(table.header, table.rows, findings)
    _refuse_other_units(table, shop, findings)
    rows = _Rows(table, shop, findings)
    is_placed = rows.find_time_zero(made_for)
    entries = tuple(filter(None, map(rows.entry, table.rows)))
    plan = Plan(entries, now=rows.planned_at(), time_zero=shop.time_zero, orders=rows.orders())
    if findings.faults:
        raise findings.error()
    if not is_placed:
        cautions.append(_undated(place, shop))
    if not table.has(columns.REPORTED_AT):
        plan = with_reports_restored(shop, plan)
        cautions += (
            _shortened(entry) for entry in plan.operations if entry.reported_at is not None
        )
    unread = columns.unread_columns(whole, ignore)
    return PlanReading(plan, (*book.warnings, *findings.warnings, *unread), tuple(cautions))


def _undated(place: str, shop: Shop) -> Fault:
    problem = (
        f"it has no dates, so its times were counted from this shop's start, {moment(shop, 0)}"
    )
    remedy = "If it was made for another start, give its plan.xlsx, or set that start"
    return Fault(place, problem, remedy)


def _shortened(entry: PlannedOperation) -> Fault:
    problem = "it has begun and ends sooner than its duration allows, which was taken as reported"
    return Fault(f"job {entry.job}, step {entry.step}", problem, "If not, give what is remaining")


class _Rows:
    def __init__(self, table: Table, shop: Shop, findings: Findings) -> None:
        self._table, self._shop, self._findings = table, shop, findings
        mark, escaped = table.sheet.decimal_mark, table.header.fields > 0
        timed = table.cells(START, END, *DATES.values(), *RECORD[:3], *columns.CARRIED_ON[1:])
        self._times = PlanTimes(timed, mark, shop, findings)
        self._steps = Numbers((), mark, findings)
        self._first_date: Time = 0  # of the starts that are given as dates alone
        self._row_of_job: dict[str, Row] = {}
        self._job_names = {job.name for job in shop.jobs}
        jobs, machines = table.cells(JOB), table.cells(MACHINE)
        self._jobs = PlanNames("job", self._job_names, jobs, escaped, findings)
        self._machines = PlanNames("machine", shop.machines, machines, escaped, findings)
        self._resources = PlanNames("resource", shop.capacities, (), escaped, findings)

    def find_time_zero(self, made_for: TimeZero | None) -> bool:
        """Returns whether it is certain what the table's numbers count from."""
        shop, table = self._shop, self._table
        if shop.start is None:
            return True
        # Their faults are recorded when the rows are read.
        trial = PlanTimes(table.cells(START, END), table.sheet.decimal_mark, shop, Findings())
        numbers = [
            (cell, table.cell(row, dates))
            for row in table.rows
            for field, dates in DATES.items()
            if (cell := table.cell(row, field)).text and not is_date(cell)
        ]
        pairs = [
            (time, date)
            for cell, date in numbers
            if date.text and (time := trial.moment(cell, "time")) is not None
        ]
        zero = own_time_zero(pairs, len(numbers) // len(DATES), shop, self._findings)
        if zero is None and made_for is not None and made_for.unit == shop.unit:
            zero = Rebasing.between(made_for, shop).zero
        self._times.zero = zero or 0
        return zero is not None or not numbers

    def entry(self, row: Row) -> PlannedOperation | None:
        fields = (*REQUIRED, *RECORD, *DATES.values())
        cells = {field: self._table.cell(row, field) for field in fields}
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
            reported_remaining=self._optional(row, columns.REPORTED_REMAINING, self._times.length),
            reported_at=self._optional(row, columns.REPORTED_AT, self._times.moment),
            rest=rest_in(self._table, row, self._findings),
        )
        self._row_of_job[job] = row
        entry = replace(entry, machine=self._machine(cells[MACHINE], entry, ways))
        first, last = (
            cells[dates] if cells[dates].text and not cells[field].text else cells[field]
            for field, dates in DATES.items()
        )
        start = entry.actual_start
        if first.text or last.text or start is None:
            start = self._times.moment(first, START.name)
            if start is not None and start < self._first_date and is_date(first):
                self._first_date = start
        if last.text or place is None or not (entry.is_recorded or entry.pinned):
            end = self._times.moment(last, END.name)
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

    def orders(self) -> dict[str, OrderTerms]:
        return orders_in(self._table, self._row_of_job, self._shop, self._times.zero)

    def planned_at(self) -> Time | None:
        """A first plan was made at its own time zero, which matters once that is in the past."""
        field = columns.PLANNED_AT
        distinct = {self._table.cell(row, field).text: row for row in self._table.rows}
        read = (self._optional(row, field, self._times.moment) for row in distinct.values())
        times = {time for time in read if time is not None}
        if len(times) > 1:
            problem = "its rows were planned at different times, of which the last was taken"
            self._findings.warn(self._table.column(field).heading, problem, "Make them agree")
        began = min(self._times.zero, self._first_date)
        return max(times, default=began if began < 0 else None)

    def _machine(self, cell: Cell, entry: PlannedOperation, ways: tuple[Way, ...]) -> str | None:
        """It may be blank for a step that needs none, or in a record where there is no choice."""
        able = {way.machine for way in ways}
        if not cell.text and (None in able or (not ways and entry.needs)):
            return None
        if not cell.text and len(able) == 1 and (entry.is_recorded or entry.pinned):
            return able.pop()
        return self._machines.read(cell)

    def _optional(
        self, row: Row, field: Words, read: Callable[[Cell, str, str], Time | None]
    ) -> Time | None:
        cell = self._table.cell(row, field)
        if columns.says_nothing(cell):
            return None
        return read(cell, field.name, self._table.unit(field))

    def _flag(self, row: Row, field: Words) -> bool:
        cell = self._table.cell(row, field)
        is_set = columns.flag_in(cell, field)
        if is_set is None:
            self._findings.refuse(cell, f"{cell.quoted} is neither yes nor no", "Give yes or no")
        return bool(is_set)

    def _needs(self, cell: Cell, ways: tuple[Way, ...]) -> Needs:
        """First as one of the step's ways would be written, since a name may hold a comma."""
        if columns.says_nothing(cell):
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


def _plan_table(book: Book, place: str, headings: Headings) -> Table:
    sheets = [sheet for sheet in book.sheets if sheet.name in _PLAN_SHEET] or book.sheets
    tables = [table for sheet in sheets if (table := columns.plan_table(sheet, headings))]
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
