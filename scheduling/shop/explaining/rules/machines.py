"""One run at a time, and steps that hold their machines."""

from collections import Counter
from collections.abc import Collection
from dataclasses import replace

from scheduling.shop.explaining.rules.wording import (
    FIRM,
    Key,
    Listed,
    cells,
)
from scheduling.shop.model import Job, Operation, Shop
from scheduling.shop.model.result import Rule
from scheduling.shop.model.shop import with_operations


def rules(shop: Shop) -> Listed:
    visits = Counter(way.machine for step in shop.steps for way in step.operation.ways)
    # A machine that may do many steps at once is a copy of it for each, which these would miss.
    is_named = shop.transports or any(setup.from_family is None for setup in shop.setups)
    for machine in shop.machines:
        if visits[machine] > 1 and machine in shop.batch_sizes:
            yield FIRM, Rule(f"{machine} does one run at a time, of one family")
        elif visits[machine] > 1:
            key = FIRM if is_named else ("capacity", machine)
            yield key, Rule(f"{machine} does one step at a time")
    for place, step in enumerate(shop.steps):
        if shop.is_held(place):
            text = f"{step} holds its machine until the job's next step starts"
            yield ("holds", *step.key), Rule(text, cells(step.operation.cells, "holds_machine"))


def without(shop: Shop, lifted: Collection[Key]) -> Shop:
    copies: dict[str, str] = {}

    def copy(machine: str | None, job: str, step: int) -> str | None:
        if machine is None or ("capacity", machine) not in lifted:
            return machine
        copies[name := f"{machine}\0{job}\0{step}"] = machine
        return name

    def changed(job: Job, step: int, op: Operation) -> Operation:
        others = (
            replace(way, machine=copy(way.machine, job.name, step)) for way in op.alternatives
        )
        holds = op.holds_machine and ("holds", job.name, step) not in lifted
        machine = copy(op.machine, job.name, step)
        return replace(op, machine=machine, alternatives=tuple(others), holds_machine=holds)

    jobs = with_operations(shop, changed)
    past, pins = (
        tuple(replace(entry, machine=copy(entry.machine, *entry.key)) for entry in entries)
        for entries in (shop.past, shop.pins)
    )
    pairs = copies.items()
    downtime = (
        replace(d, machine=c) for c, name in pairs for d in shop.downtime if d.machine == name
    )
    shifts = (replace(s, machine=c) for c, name in pairs for s in shop.shifts if s.machine == name)
    overtime = (
        replace(o, machine=c) for c, name in pairs for o in shop.overtime if o.machine == name
    )
    return replace(
        shop,
        jobs=jobs,
        overtime=(*shop.overtime, *overtime),
        past=past,
        pins=pins,
        downtime=(*shop.downtime, *downtime),
        shifts=(*shop.shifts, *shifts),
    )
