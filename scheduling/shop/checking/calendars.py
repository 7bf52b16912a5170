"""A step gets its full duration, and only while its machine and all that it needs are open."""

from collections.abc import Iterator

from scheduling.shop.checking.placement import Placed, Placement, from_to
from scheduling.shop.model import Shop
from scheduling.shop.model.open_hours import Period
from scheduling.shop.model.phrases import amount
from scheduling.shop.model.times import Time, magnitude
from scheduling.shop.model.violation import Violation


def violations(placement: Placement) -> Iterator[Violation]:
    shop = placement.shop
    run_lengths = {
        placed: max(mate.way.duration for mate in turn.run)
        for turn in (placement.turns if shop.batch_machines else ())
        if len(turn.run) > 1
        for placed in turn.run
    }
    for placed in placement:
        if placed.is_past:
            yield from _begun_while_closed(shop, placed)
        elif placed.step.ways_for(placed.entry):
            yield from timing_violations(shop, placed, run_lengths.get(placed, placed.way.duration))


def timing_violations(shop: Shop, placed: Placed, needed: Time) -> Iterator[Violation]:
    start, end, way = placed.entry.start, placed.entry.end, placed.way
    worked = end - start
    if needed and (shop.shifts or shop.downtime):
        hours = shop.hours_for(placed.step.job, way)
        closed = next(hours.closed_periods(start, end), None)
        if placed.step.operation.may_pause:
            worked = hours.open_time(start, end)
            if closed and closed[0] > start:
                done = hours.done_by(start, needed) if worked == needed else end
                closed = (done, end) if done < end else None
        if closed is None and way.setup_needs:
            setup_hours = shop.hours_for(placed.step.job, way, in_setup=True)
            closed = next(setup_hours.closed_periods(start, start + way.setup), None)
        if closed is not None:
            yield _closed(shop, placed, closed)
        elif needed > hours.longest_shift and not (
            placed.step.operation.may_pause or hours.overtime
        ):
            # The hour that a night gains when the clocks go back is no room to plan with.
            message = f"{placed} may not pause, and is longer than any shift of an ordinary week"
            yield placed.breaks("closed", message, needed - hours.longest_shift)
    if worked != needed:
        where = "" if way.machine is None else f" on {way.machine}"
        gets, takes = amount(worked, shop.unit), amount(needed, shop.unit)
        message = f"{placed} gets {gets}{where}, but takes {takes}"
        yield placed.breaks("duration", message, magnitude(worked - needed))


def _begun_while_closed(shop: Shop, placed: Placed) -> Iterator[Violation]:
    """How long a begun step took is no breach, and nor is a breakdown that paused it."""
    entry, hours = placed.entry, shop.hours_for(placed.step.job, placed.way)
    closed = next(hours.closed_periods(entry.start, entry.end), None)
    if closed is not None and closed[0] == entry.start:
        yield _closed(shop, placed, closed)


def _closed(shop: Shop, placed: Placed, closed: Period) -> Violation:
    entry = placed.entry
    names = entry.machine, *dict(placed.way.all_needs + placed.step.job.needs)
    shut = (name for name in names if any(shop.hours_of(name).closed_periods(*closed)))
    runs = f"{placed} runs {from_to(shop, entry.start, entry.end)}"
    message = f"{runs}, but {' or '.join(filter(None, shut))} is closed {from_to(shop, *closed)}"
    return placed.breaks("closed", message, closed[1] - closed[0])
