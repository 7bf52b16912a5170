"""What a plan's table says of its orders and of its steps' rests, for the next plan."""

import datetime as dt
import re
from fractions import Fraction

from scheduling.sheets.cells import Cell, Findings, Row
from scheduling.sheets.dates import Dates
from scheduling.sheets.numbers import Numbers
from scheduling.sheets.tables import Table
from scheduling.shop.model import Shop
from scheduling.shop.model.plan import OrderTerms
from scheduling.shop.model.progress import Rest
from scheduling.shop.model.times import Time, exact
from scheduling.shop.reading.plan_columns import DUE, QUANTITY, RESUMED, SHARE_LEFT, flag_in
from scheduling.shop.reading.plan_times import PlanTimes, is_date

_SHARE = re.compile(r"([0-9]{1,18}) of ([0-9]{1,18})")


def share_text(share: Time) -> str:
    """A spreadsheet would take 2/7 for a date, and a float is not exact."""
    return f"{share.numerator} of {share.denominator}"


def rest_in(table: Table, row: Row, findings: Findings) -> Rest | None:
    cell = table.cell(row, SHARE_LEFT)
    if not cell.text:
        return None
    if not (found := _SHARE.fullmatch(cell.text)) or not 0 < int(found[1]) <= int(found[2]):
        findings.refuse(cell, f"{cell.quoted} is not a share", 'Write it as in "3 of 8"')
        return None
    is_resumed = bool(flag_in(table.cell(row, RESUMED), RESUMED))
    return Rest(exact(Fraction(int(found[1]), int(found[2]))), is_resumed)


def orders_in(table: Table, rows: dict[str, Row], shop: Shop, zero: Time) -> dict[str, OrderTerms]:
    """From one row of each job. They only serve to tell what has changed, so none is a fault."""
    if not (table.has(DUE) or table.has(QUANTITY)):
        return {}
    mark, faults = table.sheet.decimal_mark, Findings()
    dues = [table.cell(row, DUE) for row in rows.values()]
    numbers, dates, times = (
        Numbers((), mark, faults),
        Dates(dues, faults),
        PlanTimes(dues, mark, shop, faults),
    )
    times.zero = zero

    def due(cell: Cell) -> Time | None:
        date = dates.read(cell, DUE.name) if is_date(cell) and shop.start else None
        if date is None or isinstance(date, dt.datetime):
            return times.moment(cell, DUE.name)
        return shop.time_of(dt.datetime.combine(date + dt.timedelta(days=1), dt.time()))

    orders: dict[str, OrderTerms] = {}
    for job, row in rows.items():
        quantity, date, count = table.cell(row, QUANTITY), table.cell(row, DUE), len(faults.faults)
        terms = OrderTerms(
            numbers.read(quantity, QUANTITY.name) if quantity.text else None,
            due(date) if date.text else None,
        )
        orders |= {job: terms} if len(faults.faults) == count else {}
    return orders
