"""The Shifts, Overtime and Downtime sheets."""

from collections.abc import Sequence

from scheduling.shop.model import Downtime, Overtime, Shop
from scheduling.shop.writing.converting.values import Listing, Row, moment

_DAYS = ("Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun")


def shifts(shop: Shop) -> Listing:
    rows: list[Row] = [
        {
            "machine": shift.machine or "",
            "days": ", ".join(_DAYS[day] for day in shift.days),
            "from": shift.start.isoformat("seconds" if shift.start.second else "minutes"),
            "to": shift.end.isoformat("seconds" if shift.end.second else "minutes"),
        }
        for shift in shop.shifts
    ]
    return Listing("Shifts", rows)


def downtime(shop: Shop) -> Listing:
    return Listing("Downtime", _periods(shop, shop.downtime))


def overtime(shop: Shop) -> Listing:
    return Listing("Overtime", _periods(shop, shop.overtime))


def _periods(shop: Shop, periods: Sequence[Downtime | Overtime]) -> list[Row]:
    return [
        {
            "machine": period.machine or "",
            "from": moment(period.start, shop, is_end=False),
            "to": moment(period.end, shop, is_end=True),
        }
        for period in periods
    ]
