"""The jobs to be planned: which route each follows, and what the tables say of it."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from difflib import get_close_matches
from typing import NamedTuple

from scheduling.sheets.cells import Cell, Findings
from scheduling.sheets.names import Names, outline
from scheduling.sheets.tables import Table
from scheduling.sheets.words import TOTAL
from scheduling.shop.model.times import Time
from scheduling.shop.reading.cell_values import is_blank
from scheduling.shop.reading.doubts import Bearing, doubt
from scheduling.shop.reading.jobs.quantities import Quantities
from scheduling.shop.reading.layouts.draft import (
    Draft,
    Entry,
    Facts,
    Record,
    add_facts,
    text_of,
    tidy_row,
)
from scheduling.shop.reading.layouts.incomplete import warn_of_skipped
from scheduling.shop.reading.shop_tables import OrderTable, Tie, key_of
from scheduling.shop.reading.vocabulary import (
    FAMILY,
    JOB,
    JOB_FACTS,
    NEEDS,
    NOTES,
    OF_PROGRESS,
    OF_STEP_OR_JOB,
    PRODUCT,
    QUANTITY,
    ROUTING,
    SIZE,
)

_MOST_SUGGESTIONS = 20
_OF_AN_ITEM = (PRODUCT, QUANTITY, FAMILY, NEEDS, SIZE)
_FACTS = (*JOB_FACTS, *OF_STEP_OR_JOB, *OF_PROGRESS)


@dataclass(slots=True)
class Order:
    """`number` is its name in the tables, which the lines of one order share."""

    name: str
    number: str
    route: str
    facts: Facts
    quantity: Time | None = None  # in place of what the tables say
    is_added: bool = False

    @property
    def product(self) -> str:
        return next(iter(self.facts.get(PRODUCT, ())), "")

    @property
    def item(self) -> str:
        return self.product or self.route


class Amendment(NamedTuple):
    """Another quantity for an order of the tables or, with an `item`, one more order."""

    job: str
    item: str | None
    quantity: Time | None


def find_orders(
    draft: Draft, tables: list[OrderTable], findings: Findings, amendments: Sequence[Amendment]
) -> list[Order]:
    """Without a table of orders, each route is one job."""
    by_tie: dict[Tie, list[Table]] = {tie: [] for tie in Tie}
    for entry in tables:
        if not entry.table.rows:
            _tell_of_no_rows(entry, findings)
            continue
        entry.table.account(findings)
        if entry.table.require([JOB if entry.tie is Tie.JOBS else PRODUCT], findings):
            by_tie[entry.tie].append(entry.table)
    if by_tie[Tie.ORDERS]:
        orders = _orders_of_products(draft, by_tie[Tie.ORDERS], by_tie[Tie.PRODUCTS], findings)
    else:
        own = {name: draft.facts.get(name, {}) for name in draft.routes}
        orders = [Order(name, name, name, facts) for name, facts in own.items()]
        if not any(JOB in route[0].record for route in draft.routes.values() if route):
            for order in orders:
                if order.product == order.name:
                    del order.facts[PRODUCT]
    for table in by_tie[Tie.JOBS]:
        _add_job_rows(orders, table, draft.left_out, findings)
        kept = {cell.text for cell in table.cells(JOB)}
        dropped = {table.cell(row, JOB).text for row in table.dropped} - kept
        orders = [order for order in orders if order.number not in dropped]
    _amend(orders, amendments, draft)
    for table in by_tie[Tie.PRODUCTS]:
        products = {record[PRODUCT].cell.text: record for record in _records(table)}
        for order in orders:
            record = products.get(order.product or order.route, {})
            add_facts(order.facts, record, tuple(m for m in _FACTS if m not in order.facts))
    return orders


def _amend(orders: list[Order], amendments: Sequence[Amendment], draft: Draft) -> None:
    """A new order is like the first of its item, but for its dates, its weight and its progress."""
    for job, item, quantity in amendments:
        if item is None:
            next(order for order in orders if order.name == job).quantity = quantity
            continue
        idle = Order(item, item, item, draft.facts.get(item, {}))
        like = next((order for order in orders if order.item == item), idle)
        facts: Facts = {m: dict(entries) for m, entries in like.facts.items() if m in _OF_AN_ITEM}
        orders.append(Order(job, job, like.route, facts, quantity, is_added=True))


def _tell_of_no_rows(entry: OrderTable, findings: Findings) -> None:
    sheet = entry.table.sheet
    if entry.tie is Tie.ORDERS:
        problem = "there are no orders in it, so each product was planned once"
        warning = sheet.fault(problem, "Export the orders again, or --ignore it")
        findings.warnings.append(doubt(warning, Bearing.SHOP))
    else:
        findings.notes.append(f"{sheet.place} has no rows below its headings.")


def _records(table: Table) -> list[Record]:
    key = key_of(table)
    records = (tidy_row(table, row) for row in table.rows)
    return [
        record
        for record, row in zip(records, table.rows, strict=True)
        if any(entry.cell.text for meaning, entry in record.items() if meaning is not NOTES)
        and not (
            row.at(min(row.cells)).text in TOTAL
            and (not record[key].cell.text or record[key].cell.text in TOTAL)
        )
    ]


def _orders_of_products(
    draft: Draft, tables: list[Table], of_products: list[Table], findings: Findings
) -> list[Order]:
    names = Names("job", findings)
    routes = {outline(name): name for name in draft.routes}
    bridges = (record for table in of_products if table.has(ROUTING) for record in _records(table))
    routings = {outline(record[PRODUCT].cell.text): record[ROUTING].cell.text for record in bridges}
    orders = []
    skipped: list[Cell] = []
    for table, record in _order_rows(tables, findings):
        cell = record[PRODUCT].cell
        wanted = routings.get(outline(cell.text), cell.text)
        route = (
            wanted if wanted in draft.routes else routes.get(outline(wanted)) if wanted else None
        )
        blanks = [
            record[m].cell for m in (JOB, QUANTITY) if m in record and is_blank(record[m].cell)
        ]
        if table.mapping.incomplete == "skip" and (route is None or blanks):
            skipped.append(cell)
            continue
        if route is None:
            _refuse_unknown(cell, "product", list(draft.routes), findings)
            continue
        number = (names.read(record[JOB].cell) or cell.place) if JOB in record else route
        facts: Facts = {}
        add_facts(facts, record, (*_FACTS, NOTES))
        shared = draft.facts.get(route, {})
        facts |= {m: dict(shared[m]) for m in shared if m not in facts and m not in record}
        if QUANTITY in record and QUANTITY not in facts:
            findings.refuse(record[QUANTITY].cell, "the quantity is missing", "Give a number")
        orders.append(Order(number, number, route, facts))
    warn_of_skipped(skipped, findings)
    _name_apart(orders, tables[0], findings)
    ordered = {order.route for order in orders}
    if idle := [name for name in draft.routes if name not in ordered]:
        more = f" and {len(idle) - 1:,} more" if len(idle) > 1 else ""
        problem = f'it has no order for "{idle[0]}"{more}, whose steps were left out'
        if tables[0].has(JOB) or tables[0].dropped:
            findings.notes.append(f"{tables[0].sheet.place}: {problem}.")
        else:
            remedy = 'Add their rows, or an "order" column to show that these are all the orders'
            findings.warnings.append(tables[0].sheet.fault(problem, remedy))
    return orders


def _order_rows(tables: list[Table], findings: Findings) -> list[tuple[Table, Record]]:
    """With `repeats`, the rows of one order and product may be one order, or add up to one."""
    rows: list[tuple[Table, Record]] = []
    firsts: dict[tuple[str, str], Record] = {}
    quantities = Quantities(tables, findings)
    for table in tables:
        for record in _records(table):
            first = firsts.setdefault((text_of(record, JOB), text_of(record, PRODUCT)), record)
            if first is record or not _is_merged(first, record, table, quantities):
                rows.append((table, record))
    return rows


def _is_merged(first: Record, again: Record, table: Table, quantities: Quantities) -> bool:
    repeats = table.mapping.repeats
    if "add" in repeats and QUANTITY in first and QUANTITY in again:
        total = float(sum(quantities.read(record[QUANTITY]) or 0 for record in (first, again)))
        first[QUANTITY] = Entry(replace(first[QUANTITY].cell, value=total, text=f"{total:.15g}"))
    return "once" in repeats or "add" in repeats


def _name_apart(orders: list[Order], table: Table, findings: Findings) -> None:
    """The lines of one order get their products' names, and like lines a number as well."""
    lines = Counter(order.number for order in orders)
    taken = set(lines)
    counts: Counter[str] = Counter()
    for order in (order for order in orders if lines[order.number] > 1):
        stem = order.number if order.number == order.route else f"{order.number} {order.route}"
        counts[stem] += 1
        order.name = stem if counts[stem] == 1 else f"{stem} ({counts[stem]})"
        while order.name in taken and (counts[stem] > 1 or stem != order.number):
            order.name += "+"
        taken.add(order.name)
        if counts[stem] > 1 and table.has(JOB) and "jobs" not in table.mapping.repeats:
            cell = next(iter(order.facts[PRODUCT].values())).cell
            problem = f'the order "{order.number}" lists {cell.quoted} again, and both are planned'
            findings.warn(cell, problem, "Remove one of the rows, or number them apart")


def _add_job_rows(
    orders: list[Order], table: Table, left_out: set[str], findings: Findings
) -> None:
    """`left_out` names the jobs whose steps the mapping drops, so that their rows go too."""
    by_number: dict[str, list[Order]] = {}
    for order in orders:
        by_number.setdefault(order.number, []).append(order)
    quantities = Quantities([table], findings)
    firsts: dict[str, Record] = {}
    skipped: list[Cell] = []
    for record in (tidy_row(table, row) for row in table.rows):
        cell = record[JOB].cell
        if cell.text not in by_number:
            is_empty = not any(e.cell.text for meaning, e in record.items() if meaning is not NOTES)
            if is_empty or cell.text in TOTAL or cell.text in left_out:
                continue
            if table.mapping.incomplete == "skip":
                skipped.append(cell)
            else:
                _refuse_unknown(cell, "job", list(by_number), findings)
        elif (first := firsts.setdefault(cell.text, record)) is record:
            continue
        elif not _is_merged(first, record, table, quantities):
            problem = f"{cell.quoted} is already in cell {first[JOB].cell.address}"
            findings.refuse(cell, problem, "Keep one row for each job")
        else:
            for order in by_number[cell.text]:
                add_facts(order.facts, record, tuple(m for m in _FACTS if m is not QUANTITY))
    for name, record in firsts.items():
        for order in by_number[name]:
            add_facts(order.facts, record, (*_FACTS, NOTES))
    warn_of_skipped(skipped, findings)


def _refuse_unknown(cell: Cell, what: str, known: list[str], findings: Findings) -> None:
    # Looking for a near name takes as long as the list is.
    is_early = len(findings.faults) < _MOST_SUGGESTIONS
    close = get_close_matches(cell.text, known, n=1) if is_early else []
    remedy = f'Write "{close[0]}"' if close else "Spell it as the steps do"
    findings.refuse(cell, f"no step has the {what} {cell.quoted}", f"{remedy}, or remove the row")
