"""Cuts a long plan into days or weeks, for printing."""

import datetime as dt
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cache
from itertools import count, islice
from statistics import median_low

from reports.workbook import MOST_PAGE_BREAKS
from scheduling.shop.checking.placement import Placed
from scheduling.shop.model import Shop
from scheduling.shop.model.phrases import date_at
from scheduling.shop.model.times import Time
from scheduling.shop.writing.entries import Entries
from scheduling.units import SECONDS_IN

_STEPS_ACROSS = 40  # how many typical steps, end to end, can be read on one page
_MOST_DAYS = 15
_MOST_STEPS = 20_000


@dataclass
class Page:
    """A day or a week, with the steps worked on in it from `start` to `end`."""

    name: str
    start: Time
    end: Time
    steps: dict[Placed, None] = field(default_factory=dict)


def pages_of(entries: Entries) -> tuple[str, list[Page]]:
    """Either "day" or "week", and those from now on with work; none if one page shows it all."""
    shop, steps = entries.shop, entries.steps
    lengths = [length for placed in steps if (length := entries.duration(placed)) > 0]
    if shop.unit not in SECONDS_IN or not lengths or len(steps) > _MOST_STEPS:
        return "", []
    typical = median_low(lengths)
    if entries.verdict.plan.makespan > _STEPS_ACROSS * typical:
        for kind, days, most in ("day", 1, _MOST_DAYS), ("week", 7, MOST_PAGE_BREAKS):
            length = Fraction(days * SECONDS_IN["d"], SECONDS_IN[shop.unit])
            if length >= 4 * typical and (
                pages := _cut(entries, entries.by_machine, kind, length, most)
            ):
                return kind, pages
    return "", []


def next_days(entries: Entries) -> list[Page]:
    """Those of the coming week, for a shop with dates."""
    shop = entries.shop
    if shop.start is None:
        return []
    until = shop.now + shop.week
    steps = [p for p in entries.by_machine if p.entry.start < until and p.entry.end > shop.now]
    days = _cut(entries, steps, "day", Fraction(shop.week, 7), MOST_PAGE_BREAKS)
    return [day for day in days if day.start < until]


def _cut(entries: Entries, steps: list[Placed], kind: str, length: Time, most: int) -> list[Page]:
    """None at all if there would be more than `most`, or only the one that the whole plan is."""
    shop = entries.shop
    zero = _first_boundary(shop, kind)
    pages: dict[int, Page] = {}

    @cache
    def opening(number: int) -> Time:
        time = zero + number * length
        date = date_at(shop, time) if shop.time_zone else None
        if date is None:
            return time
        # The day on which the clocks change is shorter or longer, so the nearest midnight is taken.
        return shop.time_of(dt.datetime.combine((date + dt.timedelta(hours=12)).date(), dt.time()))

    for placed in steps:
        entry = placed.entry
        worked = [(entry.start, max(entry.start, entry.end))]
        if entries.pauses(placed):
            worked = list(islice(entries.hours(placed).open_periods(*worked[0]), 20 * most))
        for start, end in worked:
            guess = (start - zero) // length
            first = next(n for n in (guess + 1, guess, guess - 1) if opening(n) <= start)
            for number in count(first):
                opens = opening(number)
                if number > first and opens >= end:
                    break
                within = max(start, opens), min(end, opening(number + 1))
                if number not in pages:
                    pages[number] = Page(_name(shop, kind, number, opens), *within)
                page = pages[number]
                page.start, page.end = min(page.start, within[0]), max(page.end, within[1])
                page.steps[placed] = None
                if len(pages) > most + max(0, (shop.now - shop.earliest_time) // length):
                    return []
    ahead = [pages[number] for number in sorted(pages) if pages[number].end > shop.now]
    return ahead if len(pages) > 1 and len(ahead) <= most else []


def _first_boundary(shop: Shop, kind: str) -> Time:
    """The midnight, or the Monday's, at or before time zero."""
    if shop.start is None:
        return 0
    midnight = dt.datetime.combine(shop.start.date(), dt.time())
    return shop.time_of(midnight - dt.timedelta(days=midnight.weekday() * (kind == "week")))


def _name(shop: Shop, kind: str, number: int, opens: Time) -> str:
    date = date_at(shop, opens)
    if date is None:
        return f"{kind.capitalize()} {number + 1}"
    return f"{'Week of ' * (kind == 'week')}{date:%a %Y-%m-%d}"
