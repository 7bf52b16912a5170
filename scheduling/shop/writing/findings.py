"""The sheets that say what is full, what holds the plan up and what changed."""

from collections.abc import Iterator

from reports.workbook import Sheet
from scheduling.shop.checking.objectives import resequenced_steps
from scheduling.shop.explaining.chain import critical_chain
from scheduling.shop.explaining.differences import Change, changes
from scheduling.shop.explaining.loads import Load, bottleneck, machine_loads, resource_loads
from scheduling.shop.model import Plan
from scheduling.shop.model.phrases import date_at
from scheduling.shop.model.resources import needs_text
from scheduling.shop.writing.columns import STEP_COLUMNS, Row, step_row, table_of
from scheduling.shop.writing.entries import Entries


def load_sheets(entries: Entries) -> Iterator[Sheet]:
    shop, placement = entries.shop, entries.verdict.placement
    fullest = bottleneck(placement)
    holds_machines = any(placed.is_held for placed in entries.steps)

    def sheet(kind: str, loads: list[Load]) -> Sheet:
        rows = [
            {
                kind: load.name,
                "capacity": shop.capacities.get(load.name),
                "steps": load.steps,
                "busy": load.busy,
                "changeovers": load.changeovers if shop.setups and kind == "machine" else None,
                "overstay": load.overstay if holds_machines and kind == "machine" else None,
                "open time": load.open_time,
                "utilisation": load.utilisation,
                "note": "bottleneck" if load.name == fullest else None,
            }
            for load in loads
        ]
        optional = "capacity", "changeovers", "overstay"
        return Sheet(
            f"{kind.capitalize()} load",
            table_of(shop, rows, list(rows[0]), optional=optional),
            formats={"utilisation": "0%"},
            highlight=[load.name == fullest for load in loads],
        )

    loads = {load.name: load for load in machine_loads(placement)}
    if loads:
        yield sheet("machine", [loads[name] for name in entries.machines if name in loads])
    if shop.resources:
        yield sheet("resource", resource_loads(placement))


def chain_sheet(entries: Entries) -> Sheet:
    shop, why = entries.shop, "why it starts then: it"
    chain = critical_chain(entries.verdict)
    rows = (step_row(shop, holdup.placed.entry) | {why: str(holdup.reason)} for holdup in chain)
    table = table_of(shop, rows, (*STEP_COLUMNS, why))
    return Sheet("Critical chain", table, filters=False, widths={why: 60})


def moves_sheet(entries: Entries, before: Plan) -> Sheet:
    shop, resequenced = entries.shop, set(resequenced_steps(before, entries.verdict.plan))

    def row(change: Change) -> Row:
        old, new = change.before, change.after
        return {
            "job": change.step.job,
            "step": change.step.step,
            "change": change.kind,
            "resequenced": "yes" if change.step.key in resequenced else None,
            "old machine": old and old.machine,
            "new machine": new and new.machine,
            "old needs": needs_text(old.needs) or None if old else None,
            "new needs": needs_text(new.needs) or None if new else None,
            "old start": old and old.start,
            "new start": new and new.start,
            "moved by": new.start - old.start if old and new else None,
            "was to start on": old and date_at(shop, old.start),
            "now starts on": new and date_at(shop, new.start),
        }

    rows = list(map(row, changes(before, entries.verdict.plan))) or [{"change": "nothing moved"}]
    return Sheet(
        "Moved",
        table_of(shop, rows, list(rows[0]), optional=["resequenced", "old needs", "new needs"]),
    )
