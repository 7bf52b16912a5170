"""Times, steps and objectives as people read them."""

import datetime as dt
from collections.abc import Sequence

from scheduling.shop.model.objectives import COUNTS, WEIGHTED_OBJECTIVES
from scheduling.shop.model.shop import Shop
from scheduling.shop.model.times import Time
from scheduling.units import SECONDS_IN

DUE_DATES_IGNORED = (
    "Jobs have due dates, but the objective ignores them. "
    'To plan for them, set it to "tardiness" or "late jobs"'
)
# Spreadsheets and chart axes give out a little before Python's dates do.
_YEARS = range(1900, 9900)


def date_at(shop: Shop, time: Time | None) -> dt.datetime | None:
    """None where the shop has no start, or the time lies beyond the calendar."""
    if shop.start is None or time is None:
        return None
    try:
        date = shop.date_of(time)
    except OverflowError:
        return None
    return date if date.year in _YEARS else None


def amount(time: Time, unit: str = "") -> str:
    return f"{float(time):.12g} {unit}".strip()


def due_date(shop: Shop, time: Time | None) -> dt.date | None:
    """A due date or a deadline. One at midnight is the day that it closes, with no time."""
    date = date_at(shop, time)
    return date if date is None or date.time() != dt.time() else date.date() - dt.timedelta(days=1)


def span(shop: Shop, time: Time) -> str:
    """A length as a planner says it, such as "2 h 10 min". A shop without dates keeps its unit."""
    if shop.start is not None:
        return _in_words(shop, time)
    text = amount(time, shop.unit)
    is_long = shop.unit in ("s", "min") and time * SECONDS_IN[shop.unit] >= 2 * SECONDS_IN["h"]
    if shop.unit not in SECONDS_IN or (time.denominator == 1 and not is_long):
        return text
    return f"{text} ({_in_words(shop, time)})" if time.denominator == 1 else _in_words(shop, time)


def _in_words(shop: Shop, time: Time) -> str:
    """To the minute, unless it is less than one or the shop counts in seconds."""
    seconds = abs(float(time)) * SECONDS_IN[shop.unit]
    if seconds < 60:
        return f"{float(time) * SECONDS_IN[shop.unit]:.3g} s" if time else amount(0, shop.unit)
    left = round(seconds) if shop.unit == "s" else 60 * round(seconds / 60)
    parts = []
    for unit in ("d", "h", "min", "s")[
        left < 2 * SECONDS_IN["d"] and shop.unit not in ("d", "wk") :
    ]:
        count, left = divmod(left, SECONDS_IN[unit])
        parts += [f"{count:,} {unit}"] * (count > 0)
    return "-" * (time < 0) + " ".join(parts)


def moment(shop: Shop, time: Time) -> str:
    """To the minute, unless the shop counts in seconds."""
    date = date_at(shop, time)
    if date is None:
        return amount(time, shop.unit)
    if shop.unit == "s":
        return f"{date:%a %Y-%m-%d %H:%M:%S}".removesuffix(":00")
    return f"{to_the_minute(date):%a %Y-%m-%d %H:%M}"


def to_the_minute(date: dt.datetime) -> dt.datetime:
    return (date + dt.timedelta(seconds=30)).replace(second=0, microsecond=0)


def due_moment(shop: Shop, time: Time) -> str:
    date = due_date(shop, time)
    is_day = date is not None and not isinstance(date, dt.datetime)
    return f"{date:%a %Y-%m-%d}" if is_day else moment(shop, time)


def period(shop: Shop, start: Time, end: Time) -> str:
    first, last = date_at(shop, start), date_at(shop, end)
    if first is None or last is None:
        return f"{amount(start) if first is None else moment(shop, start)} – {moment(shop, end)}"
    since, until = moment(shop, start), moment(shop, end)
    day, _, time = until.rpartition(" ")
    return f"{since} – {time if since.startswith(day) else until}"


def objective_title(shop: Shop, name: str) -> str:
    is_weighted = name in WEIGHTED_OBJECTIVES and any(job.weight != 1 for job in shop.jobs)
    return name.capitalize() + " (weighted)" * is_weighted


def objective_unit(shop: Shop, name: str) -> str:
    return "" if name in COUNTS else shop.unit


def objective_amount(shop: Shop, name: str, value: Time) -> str:
    return amount(value) if name in COUNTS else span(shop, value)


def some_of(names: Sequence[str], most: int = 8) -> str:
    rest = f" and {len(names) - most:,} more" if len(names) > most else ""
    return ", ".join(names[:most]) + rest


def first_warnings(warnings: Sequence[str], most: int = 6) -> list[str]:
    """Of those on a plan's steps, for where people read them."""
    rest = len(warnings) - most
    return [*warnings[:most], *[f"... and {rest:,} more on other steps."] * (rest > 0)]
