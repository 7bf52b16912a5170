"""From mapped tables to a shop: its steps, its orders, and the rules on the other sheets."""

from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple

from scheduling.sheets.cells import Findings
from scheduling.shop.model import Job, Shop
from scheduling.shop.model.objectives import DUE_DATE_OBJECTIVES, listed_objectives
from scheduling.shop.reading.jobs.expansion import expand
from scheduling.shop.reading.jobs.machine_lists import MachineLists
from scheduling.shop.reading.jobs.machines import LONE_MACHINE, listed_names, read_copies
from scheduling.shop.reading.jobs.near_names import warn_of_near_names
from scheduling.shop.reading.jobs.needs import NeedsReader
from scheduling.shop.reading.jobs.orders import Amendment, Order, find_orders
from scheduling.shop.reading.jobs.quantities import Quantities
from scheduling.shop.reading.jobs.scaling import Routes, Scaling
from scheduling.shop.reading.jobs.steps import StepReader
from scheduling.shop.reading.jobs.ways import Ways
from scheduling.shop.reading.layouts.column_pairs import read_pairs
from scheduling.shop.reading.layouts.draft import Draft, filled
from scheduling.shop.reading.layouts.matrices import read_matrices
from scheduling.shop.reading.layouts.operations import read_operations
from scheduling.shop.reading.layouts.routes import read_routes
from scheduling.shop.reading.rules.batches import read_batches
from scheduling.shop.reading.rules.context import Context, ShopFields
from scheduling.shop.reading.rules.holding import read_holds, read_job_needs
from scheduling.shop.reading.rules.hours import read_downtime, read_shifts, warn_of_idle_overtime
from scheduling.shop.reading.rules.jobs import read_job_facts
from scheduling.shop.reading.rules.links import read_links
from scheduling.shop.reading.rules.progress import read_progress
from scheduling.shop.reading.rules.settings import lengths_in, read_settings
from scheduling.shop.reading.rules.setups import read_setups
from scheduling.shop.reading.rules.transport import read_transport
from scheduling.shop.reading.shop_tables import Layout, ShopTables, Source, Tie
from scheduling.shop.reading.vocabulary import (
    DEADLINE,
    DUE,
    FROM_STEP,
    JOB,
    JOBS,
    LINKS,
    MACHINE,
    MACHINES,
    NEEDS,
    OTHER_MACHINES,
    PRODUCT,
    RELEASE,
    ROLES,
)

_LAYOUTS: dict[Layout, Callable[[Source, Findings], Draft]] = {
    Layout.LIST: read_operations,
    Layout.CHOICES: read_operations,
    Layout.TURNS: read_operations,
    Layout.ROUTES: read_routes,
    Layout.PAIRS: read_pairs,
    Layout.MATRICES: read_matrices,
}
# Each rule gets the jobs as the ones before it have left them.
_RULES: tuple[Callable[[tuple[Job, ...], Context], ShopFields], ...] = (
    read_job_facts,
    read_setups,
    read_job_needs,
    read_holds,
    read_batches,
    read_links,
    read_transport,
    read_downtime,
    read_shifts,
    read_progress,
)


class Assembly(NamedTuple):
    shop: Shop
    layout: str
    context: Context


def assemble(
    found: ShopTables,
    name: str,
    given: Mapping[str, str],
    findings: Findings,
    amendments: Sequence[Amendment] = (),
) -> Assembly:
    """`given` has the settings that came as options."""
    source = found.source
    draft = _LAYOUTS[source.layout](source, findings)
    if (mapping := source.parts[0].mapping).per_piece or mapping.per:
        draft.make_per_piece(mapping.per)
    settings = read_settings(found.settings, given, findings)
    marks = {sheet.place: sheet.decimal_mark for sheet in source.sheets}
    steps = StepReader(draft, settings.unit, marks, findings)
    quantities = Quantities(found.all_tables, findings)
    needs = NeedsReader(found, quantities, findings)
    routes = _read_routes(draft, steps, found, needs, quantities, findings)
    listed = find_orders(draft, found.orders, findings, amendments)
    orders = [order for order in listed if order.route in routes]
    if not orders and not findings.faults:
        problem = "there are no steps below the headings"
        findings.faults.append(source.sheets[0].fault(problem, "Add at least one"))
    choices = (choice for route in routes.values() for step in route for choice in step.choices)
    used = dict.fromkeys(m for choice in choices for m in choice.machines if m is not None)
    copies = read_copies(found.tables_of(MACHINES), used, findings)
    scaling = Scaling(found, findings)
    fields: ShopFields = {"jobs": expand(orders, routes, copies, quantities, scaling)}
    context = Context(found, orders, routes, copies, needs, quantities, steps.common, findings)
    context.time_zone = settings.time_zone
    fields |= lengths_in(settings, steps.common, findings)
    if settings.start is not None:
        context.read_start(settings.start)
    elif _is_an_export(found, orders):
        dates = (order.facts.get(meaning, {}) for order in orders for meaning in (RELEASE, DUE))
        context.guess_start([entry.cell for entries in dates for entry in entries.values()])
    for rule in _RULES:
        fields |= rule(fields["jobs"], context)
    steps.common.report()
    if findings.faults:
        raise findings.error()
    first = listed_objectives(settings.objective)[0]
    if first in DUE_DATE_OBJECTIVES and all(job.due is None for job in fields["jobs"]):
        findings.notes.append(f"No job has a due date, so every plan's {first} is 0.")
    _warn_of_renumbered_links(found, routes, findings)
    shop = Shop(
        name=name,
        unit=steps.unit,
        start=context.start,
        permutation=settings.permutation,
        objective=settings.objective,
        timing=settings.timing,
        time_zone=context.time_zone,
        pausing=settings.pausing,
        changeover_time=settings.changeover_time,
        cells=settings.cells,
        **fields,
    )
    warn_of_idle_overtime(shop, findings)
    places = "; ".join(dict.fromkeys(sheet.place for sheet in source.sheets))
    return Assembly(shop, f"{draft.layout} ({places})", context)


def _read_routes(
    draft: Draft,
    steps: StepReader,
    found: ShopTables,
    needs: NeedsReader,
    quantities: Quantities,
    findings: Findings,
) -> Routes:
    tables = found.tables_of(MACHINES)
    records = [step.record for route in draft.routes.values() for step in route]
    cells = [
        r[m].cell for r in records for m in (MACHINE, OTHER_MACHINES) if m in r and r[m].cell.text
    ]
    lists = MachineLists(cells, listed_names(tables, with_groups=True), found, findings)
    is_manual = any(filled(record, NEEDS) for record in records)
    lone = None if is_manual else LONE_MACHINE
    unnamed: Sequence[str | None] = listed_names(tables, with_groups=False) or [lone]
    if records and MACHINE not in records[0]:
        where = "any of the listed machines" if tables else "one machine" if lone else "no machine"
        findings.notes.append(f"There is no machine column, so each job runs on {where}.")
    routes = steps.routes(Ways(lists, unnamed, needs, quantities, findings))
    if not findings.faults:
        alone = (cell for cell in cells if lists.read(cell) == [cell.text])
        warn_of_near_names(alone, "machine", findings, typos=True)
        keys = (r.get(JOB) or r.get(PRODUCT) for r in records)
        warn_of_near_names((key.cell for key in keys if key), "job", findings, typos=False)
    return routes


def _is_an_export(found: ShopTables, orders: list[Order]) -> bool:
    """A Jobs sheet has Settings to go with it, and no hard rule may rest on a guessed start."""
    has_hours = any(found.tables_of(ROLES[name]) for name in ("shifts", "downtime", "overtime"))
    is_template = any(
        entry.tie is Tie.JOBS and entry.table.sheet.name in JOBS.usual for entry in found.orders
    )
    return not (has_hours or is_template or any(DEADLINE in order.facts for order in orders))


def _warn_of_renumbered_links(found: ShopTables, routes: Routes, findings: Findings) -> None:
    steps = (step for route in routes.values() for step in route)
    for table in found.tables_of(LINKS):
        if table.has(FROM_STEP) and any(step.listed not in (None, step.number) for step in steps):
            problem = "some steps were numbered anew, and links name them by their new numbers"
            remedy = "Name those steps by their names or machines, or number them apart"
            findings.warn(table.column(FROM_STEP).heading, problem, remedy)
