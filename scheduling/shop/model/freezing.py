"""The frozen period of a re-plan, as pins and releases."""

from dataclasses import replace

from scheduling.shop.model.jobs import Job, Operation
from scheduling.shop.model.plan import Plan, PlannedOperation
from scheduling.shop.model.rests import with_ways
from scheduling.shop.model.shop import Shop, with_operations
from scheduling.shop.model.times import Time


def frozen(shop: Shop, repaired: Plan, until: Time) -> Shop:
    """The steps that were to start before `until` are pinned where the repair has put them.

    The other steps of the earlier plan stay behind them on each machine, though no machine waits
    beyond `until` for a step that has slid. New steps may go anywhere.
    """
    assert shop.before is not None
    earlier = shop.before.by_step
    known = [e for e in repaired.operations if e.key in earlier and not e.begun]
    fences: dict[str | None, Time] = {}
    for entry in known:
        if earlier[entry.key].start < until and entry.machine is not None:
            fences[entry.machine] = max(min(entry.start, until), fences.get(entry.machine, 0))

    def stays(entry: PlannedOperation) -> bool:
        return earlier[entry.key].start < until or entry.start < fences.get(entry.machine, 0)

    def fenced(job: Job, number: int, op: Operation) -> Operation:
        entry = free.get((job.name, number))
        last = max(fences.get(way.machine, 0) for way in op.ways)
        if entry is None or last <= max(shop.now, job.release, op.not_before or 0):
            return op
        # The repair must remain a plan, so a step gives up the machines that are frozen for longer.
        release = min(last, entry.start)
        ways = [way for way in op.ways if fences.get(way.machine, 0) <= release]
        return replace(with_ways(op, ways), not_before=release)

    free = {entry.key: entry for entry in known if not stays(entry)}
    pins = Plan([*filter(stays, known), *shop.pins]).by_step
    return replace(shop, jobs=with_operations(shop, fenced), pins=tuple(pins.values()))


def thawed(shop: Shop, plan: Plan) -> Plan:
    """A plan of the frozen shop with only the pins that this shop has."""
    own = {pin.key for pin in shop.pins}
    entries = (
        replace(entry, pinned=False)
        if entry.pinned and not (entry.begun or entry.key in own)
        else entry
        for entry in plan.operations
    )
    return replace(plan, operations=tuple(entries))
