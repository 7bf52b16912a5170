"""The orders behind a shop that was read, so that a planner can see them and change them."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

from scheduling.sheets.cells import Findings
from scheduling.sheets.tables import Table
from scheduling.shop.model import Shop
from scheduling.shop.reading.assembly import assemble
from scheduling.shop.reading.jobs.orders import Amendment
from scheduling.shop.reading.rules.context import Context
from scheduling.shop.reading.vocabulary import JOB, PRODUCT

MOST_OTHER_COLUMNS = 12


@dataclass(frozen=True, eq=False)
class OrderBook:
    """`settings` are those that came as options."""

    name: str
    settings: Mapping[str, str]
    context: Context

    def shop_with(self, amendments: Sequence[Amendment]) -> Shop:
        """The shop that the same tables would give with these orders changed or added."""
        tables = self.context.recognition
        return assemble(tables, self.name, self.settings, Findings(), amendments).shop

    @cached_property
    def items(self) -> list[str]:
        """What a new order can be for: each product, or the name of a job that has none."""
        orders = self.context.orders.values()
        idle = self.context.routes.keys() - {order.route for order in orders}
        return sorted({*(order.item for order in orders), *idle})

    @cached_property
    def work_centres(self) -> dict[str, str]:
        """For a machine, the widest group that the input puts it in."""
        groups = sorted(self.context.copies.items(), key=lambda group: len(group[1]))
        return {machine: name for name, machines in groups if machines[1:] for machine in machines}

    @cached_property
    def other_columns(self) -> dict[str, dict[str, str]]:
        """By heading and by job, what the tables say of whole orders and the shop does not use."""
        found = self.context.recognition
        tables = [*(entry.table for entry in found.orders), *found.source.tables]
        columns = [pair for table in tables if table.has(JOB) for pair in self._unused(table)]
        return dict(columns[:MOST_OTHER_COLUMNS])

    def _unused(self, table: Table) -> Iterator[tuple[str, dict[str, str]]]:
        orders = self.context.orders.values()
        jobs = {(order.number, order.product): order.name for order in orders}
        jobs |= {(order.number, ""): order.name for order in orders if order.name == order.number}
        rows = []
        for row in table.rows:
            number, product = (table.cell(row, meaning).text for meaning in (JOB, PRODUCT))
            if job := jobs.get((number, product)) or jobs.get((number, "")):
                rows.append((job, row))
        used = {own[0].heading.column for m, own in table.candidates.items() if m.name != "notes"}
        for column, heading in table.header.cells.items():
            if column not in used and heading.text:
                values = {(job, row.at(column).text) for job, row in rows if row.at(column).text}
                # A column that changes from step to step does not speak of the order.
                if values and len(dict(values)) == len(values):
                    yield heading.text, dict(values)
