"""A plan's times, written as numbers or as dates, made exact again."""

import datetime as dt
import math
from collections.abc import Iterable
from contextlib import suppress
from fractions import Fraction

from core_search.errors import Fault, InputError
from scheduling.sheets.cells import Cell, Findings
from scheduling.sheets.dates import Dates, looks_like_date
from scheduling.sheets.durations import Durations
from scheduling.sheets.numbers import simplest
from scheduling.sheets.units import time_unit
from scheduling.shop.model import Shop
from scheduling.shop.model.clock import NEEDS_A_ZONE, zone_named
from scheduling.shop.model.times import Time, exact, magnitude
from scheduling.units import SECONDS_IN

_FINEST = 10**5  # the largest denominator that a float can be trusted to tell
SERIAL_ZERO, _LAST_SERIAL = dt.datetime(1899, 12, 30), 100_000
_FIRST_REAL_YEAR = 1950  # a spreadsheet shows a small number in a date's cell as a day in 1900


class PlanTimes:
    """Reads the times of one table. Each method gives None once the cell's fault is recorded.

    Moments that are numbers count from `zero`, the plan's own time zero as a time of the shop.
    """

    def __init__(self, cells: Iterable[Cell], mark: str, shop: Shop, findings: Findings) -> None:
        listed = [cell for cell in cells if cell.text]
        self.zero: Time = 0
        self._shop, self._findings = shop, findings
        self._dates = Dates(listed, findings)
        self._lengths = Durations((c for c in listed if not is_date(c)), mark, findings)

    def moment(self, cell: Cell, what: str, unit: str = "") -> Time | None:
        shop = self._shop
        if is_date(cell):
            return self._date(cell, what)
        if shop.start is not None and (isinstance(cell.value, dt.timedelta) or ":" in cell.text):
            problem = f"the {what} {cell.quoted} has no day"
            self._findings.refuse(cell, problem, f"Write it as in {shop.start:%Y-%m-%d %H:%M}")
            return None
        time = self.length(cell, what, unit)
        return None if time is None else exact(self.zero + time)

    def length(self, cell: Cell, what: str, unit: str = "") -> Time | None:
        """`unit` is that of the column's heading."""
        own = time_unit(self._shop.unit) or ""
        written = self._lengths.read(cell, what, unit if own and unit in SECONDS_IN else "")
        if written is None:
            return None
        if written.unit in ("", own):
            return self._snapped(written.amount)
        if not own:
            problem = f"the {what} {cell.quoted} is a length of time, but the shop has no such unit"
            self._findings.refuse(cell, problem, "Give a plain number")
            return None
        return self._snapped(
            exact(Fraction(written.amount * SECONDS_IN[written.unit], SECONDS_IN[own]))
        )

    def doubt_serial_date(self, cell: Cell, time: Time, planned: Time) -> None:
        """A date that has lost its format is a number of days, which could pass for a time."""
        if self._shop.start is None or is_date(cell) or not 0 < time - self.zero < _LAST_SERIAL:
            return
        date = SERIAL_ZERO + dt.timedelta(days=float(time - self.zero))
        if magnitude(self._shop.time_of(date) - planned) < magnitude(time - planned):
            problem = (
                f"{cell.quoted} was read in {self._shop.unit}, but may be {date:%Y-%m-%d %H:%M}"
            )
            self._findings.warn(cell, problem, "If it is a date, format the cell as one")

    def _date(self, cell: Cell, what: str) -> Time | None:
        shop, date = self._shop, self._dates.read(cell, what)
        if date is None:
            return None
        if shop.start is None:
            problem, remedy = (
                "is a date, but the shop has no start",
                "Give a number, or set a start",
            )
        elif date.year < min(_FIRST_REAL_YEAR, shop.start.year):
            problem, remedy = "is a number shown as a date", "Format the cell as a number"
        elif not isinstance(date, dt.datetime):
            problem, remedy = "has no time of day", f"Write it as in {date:%Y-%m-%d} 14:00"
        elif date.tzinfo is not None and not shop.time_zone:
            problem, remedy = NEEDS_A_ZONE
        else:
            return shop.time_of(date)
        self._findings.refuse(cell, f"the {what} {cell.quoted} {problem}", remedy)
        return None

    def _snapped(self, time: Time) -> Time:
        """The exact time, if only a float's last digits lie between; an edit is kept as typed."""
        if time.denominator == 1:
            return time
        ticks, size = self._shop.ticks_per_unit, max(1, time, -time)
        # A re-plan's times may be any second, and so finer than the shop's.
        seconds = math.lcm(ticks, SECONDS_IN.get(self._shop.unit, 1))
        for grid in (ticks, seconds) if time.denominator > _FINEST else (ticks,):
            nearest = Fraction(round(time * grid), grid)
            # Excel saves about ten digits to a CSV file.
            if abs(nearest - time) <= min(Fraction(size, 10**8), Fraction(1, 100 * grid)):
                return simplest(nearest)
        nearest = Fraction(time).limit_denominator(_FINEST)
        return simplest(nearest) if abs(nearest - time) <= Fraction(size, 10**15) else time


def length_named(word: str, shop: Shop, place: str) -> Time:
    """From a number in the shop's unit, or from a length such as "8 h"."""
    cell, findings = Cell(place, 1, 0, word, word.strip()), Findings()
    length = PlanTimes([cell], "", shop, findings).length(cell, "time")
    if length is None or length < 0:
        problem = findings.faults[0].problem if findings.faults else f'"{word}" is negative'
        remedy = "Give a number in the shop's unit" + ', or a length as in "8 h"' * (
            shop.unit in SECONDS_IN
        )
        raise InputError(Fault(place, problem, remedy))
    return length


def time_named(word: str, shop: Shop, place: str = "now", *, may_be_past: bool = False) -> Time:
    """From a number, an ISO date, or "now", which is the present minute on the shop's clocks.

    A date must not lie before the shop's start, unless it `may_be_past`.
    """
    with suppress(ValueError):
        return exact(float(word))
    date = None
    if word.lower() == "now":
        zone = zone_named(shop.time_zone) if shop.time_zone else None
        date = dt.datetime.now(zone).replace(second=0, microsecond=0)
    with suppress(ValueError):
        date = dt.datetime.fromisoformat(word)
    if date is None:
        problem = f'"{word}" is not a time'
        remedy = "Give a number in the shop's unit, now, or a local date like 2026-03-02T14:00"
    elif shop.start is None:
        problem = f'"{word}" is not a time for a shop with no start date'
        remedy = "Give the shop a start, or give a number in its unit"
    elif date.tzinfo is not None and not shop.time_zone:
        problem, remedy = f'"{word}" {NEEDS_A_ZONE[0]}', NEEDS_A_ZONE[1]
    elif shop.time_of(date) < 0 and not may_be_past:
        problem = f"{date:%Y-%m-%d %H:%M} is before the shop's start, {shop.start:%Y-%m-%d %H:%M}"
        remedy = "Give a later time, or leave it out"
    else:
        return shop.time_of(date)
    raise InputError(Fault(place, problem, remedy))


def is_date(cell: Cell) -> bool:
    """A number of eight digits is a time, though it could spell a date."""
    return not (cell.text.isdigit() or isinstance(cell.value, int | float)) and looks_like_date(
        cell
    )
