"""What the sheets beside the steps are read against: the shop's machines, unit and start."""

import datetime as dt
from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from difflib import get_close_matches
from typing import Any, TypeVar

from scheduling.sheets.cells import Cell, Findings, Sheet
from scheduling.sheets.dates import Dates, is_never, looks_like_date
from scheduling.sheets.durations import CommonUnit, Durations
from scheduling.sheets.numbers import looks_numeric
from scheduling.sheets.weekdays import weekdays
from scheduling.sheets.words import Words
from scheduling.shop.model import Job, Operation
from scheduling.shop.model.clock import NEEDS_A_ZONE, Clock, on_the_wall
from scheduling.shop.model.times import Time
from scheduling.shop.reading.jobs.machines import Copies
from scheduling.shop.reading.jobs.needs import NeedsReader
from scheduling.shop.reading.jobs.orders import Order
from scheduling.shop.reading.jobs.quantities import Quantities
from scheduling.shop.reading.jobs.scaling import Routes
from scheduling.shop.reading.jobs.steps import Step
from scheduling.shop.reading.layouts.draft import Entry, Record, tidy_row
from scheduling.shop.reading.shop_tables import ShopTables
from scheduling.shop.reading.vocabulary import MEANINGS, OVERTIME, Role
from scheduling.units import SECONDS_IN

_EXCEL_ZERO = dt.datetime(1899, 12, 30)
_EXCEL_DAYS = range(44_000, 52_000)  # from 2020 to 2042
_ALL_MACHINES = Words("all, all machines, toutes, alle, todas, tutte, wszystkie, tümü, 全部, 전체")
_DATED = [meaning for meaning in MEANINGS.values() if meaning.kind == "date"]
_TIMED = [meaning for meaning in MEANINGS.values() if meaning.kind in ("date", "time", "number")]

_Value = TypeVar("_Value")
ShopFields = dict[str, Any]  # what a rule adds to the shop, by the names of the shop's fields


class Context:
    """`copies` has every name that may stand in a machine column, with the machines it means.

    `orders` has each job's order by the job's name, and `routes` each order's steps.
    """

    def __init__(
        self,
        recognition: ShopTables,
        orders: Sequence[Order],
        routes: Routes,
        copies: Copies,
        needs: NeedsReader,
        quantities: Quantities,
        unit: CommonUnit,
        findings: Findings,
    ) -> None:
        self.recognition = recognition
        self.orders = {order.name: order for order in orders}
        self.routes = routes
        self.needs = needs
        self.quantities = quantities
        self.findings = findings
        self.start: dt.datetime | None = None
        self.time_zone = ""
        self.copies = copies
        self._unit = unit
        self._start_is_faulty = False
        self._durations: dict[str, Durations] = {}
        self._serial_columns: set[tuple[str, int]] = set()
        sides = [*recognition.settings, *(table.sheet for _, table in recognition.tables)]
        sides += (entry.table.sheet for entry in recognition.orders)
        cells = [cell for sheet in sides for cell in _cells_of(sheet)]
        for table in recognition.source.tables:
            cells += table.cells(*filter(table.has, _DATED))
        self._dates = Dates(cells, findings)

    @property
    def machine_names(self) -> Collection[str]:
        return self.copies.keys()

    def steps_of(self, job: Job) -> Iterator[tuple[Step, Operation]]:
        """Each of the job's operations, with the step that it was read from."""
        return zip(self.routes[self.orders[job.name].route], job.operations, strict=True)

    def agreed(
        self, entries: Iterable[Entry], what: str, read: Callable[[Entry], _Value]
    ) -> tuple[_Value, Cell] | None:
        """The one value that these cells give, and the first of them."""
        stated = [(read(entry), entry.cell) for entry in entries]
        for value, cell in stated[1:]:
            if value != stated[0][0]:
                other = stated[0][1]
                problem = f'"{what}" is {cell.quoted} here and {other.quoted} in {other.reference}'
                self.findings.refuse(cell, problem, "Make them agree, or clear one")
        return stated[0] if stated else None

    def guess_start(self, cells: Sequence[Cell]) -> None:
        """An export has dates but no time zero. Its first day serves, with a warning."""
        dated = {
            cell.text: cell for cell in cells if looks_like_date(cell) and not is_never(cell)
        }.values()
        days = [(self._on_the_wall(day), c) for c in dated if (day := self._dates.read(c, "date"))]
        if days and self._unit.unit in SECONDS_IN:
            first, cell = min(days, key=lambda entry: entry[0])
            self.start = _as_datetime(first.date())
            problem = f"no start is set, so the plan begins on the first date, {first:%Y-%m-%d}"
            self.findings.warn(
                cell, problem, f'Give it with --setting "start={self.start:%Y-%m-%d %H:%M}"'
            )

    def read_start(self, cell: Cell) -> None:
        date = self._dates.read(cell, "start")
        if date is not None and self._unit.unit not in SECONDS_IN:
            problem = "a start date needs the shop's unit of time"
            self.findings.refuse(
                cell, problem, 'Add the setting "unit", or --setting unit=min: s, min, h, d or wk'
            )
        elif date is not None:
            if (offset := _as_datetime(date).tzname()) and not self.time_zone:
                self.time_zone = offset
                problem = (
                    f"no time zone is set, so dates and shifts are all taken to be in {offset}"
                )
                self.findings.warn(cell, problem, NEEDS_A_ZONE[1])
            self.start = self._on_the_wall(date)
        self._start_is_faulty = self.start is None

    def require_start(self, cell: Cell, what: str) -> None:
        if self.start is None and not self._start_is_faulty:
            self._start_is_faulty = True
            remedy = (
                'Add the setting "start", or --setting "start=DATE TIME", for when the plan begins'
            )
            if self._unit.unit not in SECONDS_IN:
                remedy += ', and the setting "unit", such as h or min'
            self.findings.refuse(cell, f"{what} needs the date of time zero", remedy)

    def records(self, role: Role) -> Iterator[Record]:
        """The filled rows of each table of this role that has the columns it needs."""
        for table in self.recognition.tables_of(role):
            if not table.rows:
                # The templates offer the plant's sheets, which most shops leave blank.
                if role.needed and role is not OVERTIME:
                    place = table.sheet.place
                    self.findings.notes.append(f"{place} has no rows below its headings.")
                continue
            table.account(self.findings)
            needed = role.needed_in(table.has)
            if table.require(needed, self.findings):
                records = (tidy_row(table, row) for row in table.rows)
                yield from (r for r in records if any(r[m].cell.text for m in needed or r))

    def machines(self, cell: Cell) -> Sequence[str | None]:
        """A blank cell is every machine, which the model writes as None."""
        if cell.text in self.copies:
            return self.copies[cell.text]
        if not cell.text or cell.text == "*" or cell.text in _ALL_MACHINES:
            return [None]
        known = [*self.copies, *(name for name in self.needs.names if name != cell.text)]
        self.refuse_unknown(cell, "machine", known, "or list it on a Machines sheet")
        return []

    def refuse_unknown(self, cell: Cell, what: str, known: Collection[str], otherwise: str) -> None:
        close = get_close_matches(cell.text, known, n=1)
        remedy = f'Write "{close[0]}"' if close else "Spell it as the steps do"
        self.findings.refuse(
            cell, f"no step has the {what} {cell.quoted}", f"{remedy}, {otherwise}"
        )

    def length(self, entry: Entry, what: str) -> Time | None:
        durations = self._durations.get(entry.cell.sheet) or self._durations_of(entry.cell.sheet)
        written = durations.read(entry.cell, what, entry.unit)
        return None if written is None else self._unit.convert(written)

    def date(self, cell: Cell, what: str) -> dt.date | None:
        """None once its fault is recorded."""
        return self._dates.read(cell, what)

    def moment(self, entry: Entry, what: str, *, is_end: bool) -> Time | None:
        """A number from time zero, or a date. A bare day that `is_end` lasts until midnight."""
        cell = entry.cell
        if not looks_like_date(cell):
            if not looks_numeric(cell) and cell.text:
                kind = "a day of the week, not a date" if weekdays(cell.text) else "not a date"
                remedy = "Give a date as in 2026-03-06, or a number from the start"
                self.findings.refuse(cell, f"the {what} {cell.quoted} is {kind}", remedy)
                return None
            if self.start is not None and ":" in cell.text:
                problem = f"the {what} {cell.quoted} is a time of day without its date"
                self.findings.refuse(cell, problem, "Add the date, or give a number from the start")
                return None
            return self._from_time_zero(entry, what)
        date = self._dates.read(cell, what)
        self.require_start(cell, f"the {what} {cell.quoted}")
        if date is None or self.start is None:
            return None
        whole_day = is_end and not isinstance(date, dt.datetime)
        timed = _as_datetime(date) + dt.timedelta(days=1) if whole_day else _as_datetime(date)
        if timed.tzinfo is not None and not self.time_zone:
            problem, remedy = NEEDS_A_ZONE
            self.findings.refuse(cell, f"the {what} {cell.quoted} {problem}", remedy)
            return None
        return Clock(self.start, self._unit.unit, self.time_zone).time_of(timed)

    def _on_the_wall(self, date: dt.date) -> dt.datetime:
        timed = _as_datetime(date)
        if timed.tzinfo is not None and self.time_zone:
            return on_the_wall(timed, self.time_zone)
        return timed.replace(tzinfo=None)

    def _durations_of(self, place: str) -> Durations:
        tables = [table for table in self.recognition.all_tables if table.sheet.place == place]
        if tables:
            sheet, cells = tables[0].sheet, tables[0].cells(*filter(tables[0].has, _TIMED))
        else:
            matrices = (*self.recognition.changeovers, *self.recognition.transports)
            sheet = next(matrix.sheet for matrix in matrices if matrix.sheet.place == place)
            cells = _cells_of(sheet)
        self._durations[place] = Durations(cells, sheet.decimal_mark, self.findings)
        return self._durations[place]

    def _from_time_zero(self, entry: Entry, what: str) -> Time | None:
        cell, time = entry.cell, self.length(entry, what)
        is_bare = not entry.unit and cell.text[-1:].isdigit()
        problem = f"the {what} {cell.quoted} could be an Excel date that has lost its format"
        remedy = "Format it as a date, or add its unit"
        if self.start and time and is_bare and -31 < time - (self.start - _EXCEL_ZERO).days < 366:
            self.findings.refuse(cell, problem, remedy)
            return None
        is_serial = is_bare and not self.start and int(time or 0) in _EXCEL_DAYS
        if is_serial and (cell.sheet, cell.column) not in self._serial_columns:
            self._serial_columns.add((cell.sheet, cell.column))
            self.findings.warn(cell, problem, remedy)
        return time


def _cells_of(sheet: Sheet) -> list[Cell]:
    return [cell for row in sheet.rows for cell in row.cells.values()]


def _as_datetime(date: dt.date) -> dt.datetime:
    return date if isinstance(date, dt.datetime) else dt.datetime.combine(date, dt.time())
