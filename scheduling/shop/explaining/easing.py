"""Changes to a shop that would take away one of a critical chain's reasons."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace
from itertools import count
from typing import Any

from scheduling.shop.checking.placement import Placed
from scheduling.shop.explaining.chain import Holdup
from scheduling.shop.explaining.downtime import needed_by
from scheduling.shop.model import Alternative, Job, Operation, Shift, Shop
from scheduling.shop.model.phrases import moment
from scheduling.shop.model.shop import with_operations
from scheduling.shop.model.times import Time, plain

_ALL_WEEK = tuple(range(7))


@dataclass(frozen=True)
class Easing:
    """`text` completes "With ...". `stake` is about how much of the chain's time it bears on.

    It is plain data, so that a board can store it. Applying it twice changes nothing more.
    """

    kind: str
    arguments: tuple[Any, ...]
    text: str
    stake: Time = field(default=0, compare=False)

    def applied_to(self, shop: Shop) -> Shop:
        return _CHANGES[self.kind](shop, *self.arguments)


def another_machine(shop: Shop, like: str, name: str = "") -> Easing:
    """Without a name, it gets one."""
    free = (f"{like} ({'second' if number == 2 else number})" for number in count(2))
    twin = name or next(other for other in free if other not in shop.machines)
    return Easing(
        "machine", (like, twin), f"{name}, like {like}" if name else _one_more(shop, like)
    )


def easings(shop: Shop, chain: list[Holdup]) -> list[Easing]:
    """The most promising first. Whether one helps is not known until it has been tried."""
    found: dict[str, Easing] = {}
    for easing in (*(e for holdup in chain for e in _of(shop, holdup)), *_of_hours(shop, chain)):
        stake = found[easing.text].stake if easing.text in found else 0
        found[easing.text] = replace(easing, stake=stake + easing.stake)
    return sorted((easing for easing in found.values() if easing.stake), key=lambda e: -e.stake)


def _of(shop: Shop, holdup: Holdup) -> Iterator[Easing]:
    placed, reason = holdup.placed, holdup.reason
    entry, job, name, cause = placed.entry, placed.step.job, reason.subject, reason.cause
    waited = entry.start - shop.now if cause is None else cause.entry.end - cause.entry.start
    match reason.kind:
        case "machine" | "changeover" | "blocking":
            yield replace(another_machine(shop, name), stake=waited)
        case "resource":
            capacity = shop.capacities[name] + 1
            text = f"a capacity of {plain(capacity)} for {name}"
            yield Easing("capacity", (name, capacity), text, waited)
        case "release":
            text = f"{job.name} released at {moment(shop, shop.now)}"
            yield Easing("release", (job.name,), text, waited)
        case "pinned":
            yield Easing("unpin", entry.key, f"{placed} not pinned", waited)
        case "max lag":
            text = f"no max lags for {job.name}"
            yield Easing("max lags", (job.name,), text, entry.end - entry.start)
    if reason.kind in ("changeover", "first setup"):
        gap = entry.start - (cause.entry.end if cause else 0)
        yield Easing("changeovers", (name,), f"no changeover times on {name}", gap)
    elif reason.kind == "transport" and cause is not None:
        yield Easing("transport", (), "no transport times", entry.start - cause.entry.end)


def _of_hours(shop: Shop, chain: list[Holdup]) -> Iterator[Easing]:
    """A job may lose a night because a later step of its own would run past closing time."""
    lost: dict[str, Time] = defaultdict(int)
    for holdup in chain:
        placed, entry, delay = holdup.placed, holdup.placed.entry, holdup.reason.delay
        if placed.is_past:
            continue
        closed = delay + max(0, entry.end - entry.start - placed.way.duration)
        lost[entry.job] = max(lost[entry.job], closed, _closed_just_before(shop, placed))
        names = needed_by(placed)
        if closing := [name for name in names if shop.shifts_of(name)]:
            who = " and ".join(filter(None, (", ".join(closing[:-1]), closing[-1])))
            text = f"overtime for {who}"
            yield Easing("overtime", tuple(closing), text, lost[entry.job])
        ready = entry.start - delay
        for name in names:
            if any(ready < down.end and down.start < entry.end for down in shop.downtime_of(name)):
                yield Easing("downtime", (name,), f"no downtime for {name}", closed)


def _closed_just_before(shop: Shop, placed: Placed) -> Time:
    """Steps that hold each other by a max lag show no delay, though they wait for the morning."""
    if not shop.shifts:
        return 0
    job, start = placed.step.job, placed.entry.start
    since = max(shop.now, job.release, start - shop.week)
    closed = shop.hours_for(job, placed.way).closed_periods(since, start)
    return next((opens - closes for closes, opens in closed if opens == start), 0)


def _one_more(shop: Shop, machine: str) -> str:
    """The copies of a machine share their words, so that they are tried once."""

    def work_of(name: str) -> set[tuple[int, Time]]:
        ways = ((at, way) for at, step in enumerate(shop.steps) for way in step.operation.ways)
        return {(at, way.duration) for at, way in ways if way.machine == name}

    if not machine[-1].isdigit():
        return f"a second {machine}"
    kind = re.sub(r" \d+$", "", machine)
    copies = [name for name in shop.machines if re.fullmatch(rf"{re.escape(kind)} \d+", name)]
    if len(copies) > 1 and all(work_of(name) == work_of(machine) for name in copies):
        return f"one more {kind}"
    return f"another machine like {machine}"


def _with_twin(shop: Shop, machine: str, twin: str) -> Shop:
    if twin in shop.machines or machine not in shop.machines:
        return shop

    def either(_job: Job, _number: int, op: Operation) -> Operation:
        added = (
            Alternative(twin, w.duration, setup=w.setup, needs=w.needs, setup_needs=w.setup_needs)
            for w in op.ways
            if w.machine == machine and op.begun is None
        )
        return replace(op, alternatives=(*op.alternatives, *added))

    def both(name: str) -> tuple[str, ...]:
        return (name, twin) if name == machine else (name,)

    return replace(
        shop,
        jobs=with_operations(shop, either),
        setups=(
            *shop.setups,
            *(replace(s, machine=twin) for s in shop.setups if s.machine == machine),
        ),
        shifts=(
            *shop.shifts,
            *(replace(s, machine=twin) for s in shop.shifts if s.machine == machine),
        ),
        overtime=(
            *shop.overtime,
            *(replace(o, machine=twin) for o in shop.overtime if o.machine == machine),
        ),
        batch_machines=tuple(
            replace(batch, machine=name)
            for batch in shop.batch_machines
            for name in both(batch.machine)
        ),
        transports=tuple(
            replace(trip, from_machine=source, to_machine=target)
            for trip in shop.transports
            for source in both(trip.from_machine)
            for target in both(trip.to_machine)
        ),
    )


def _with_capacity(shop: Shop, name: str, capacity: Time) -> Shop:
    resources = (
        replace(r, capacity=max(capacity, r.capacity)) if r.name == name else r
        for r in shop.resources
    )
    return replace(shop, resources=tuple(resources))


def _released(shop: Shop, name: str) -> Shop:
    def released(job: Job) -> Job:
        steps = tuple(replace(op, not_before=None) for op in job.operations)
        return replace(job, release=0, operations=steps)

    return replace(shop, jobs=tuple(released(j) if j.name == name else j for j in shop.jobs))


def _unpinned(shop: Shop, job: str, step: int) -> Shop:
    return replace(shop, pins=tuple(pin for pin in shop.pins if pin.key != (job, step)))


def _unhurried(shop: Shop, name: str) -> Shop:
    jobs = with_operations(
        shop, lambda job, _, op: replace(op, max_lag=None) if job.name == name else op
    )
    links = (replace(link, max_lag=None) if link.from_job == name else link for link in shop.links)
    return replace(shop, jobs=jobs, links=tuple(links))


def _unchanging(shop: Shop, machine: str) -> Shop:
    """What is forbidden stays so."""
    pairs = dict.fromkeys((setup.from_family, setup.to_family) for setup in shop.setups)
    applying = filter(None, (shop.setup_between(machine, *pair) for pair in pairs))
    own = (replace(setup, machine=machine, duration=0) for setup in applying)
    return replace(shop, setups=(*(s for s in shop.setups if s.machine != machine), *own))


def _always_on_shift(shop: Shop, *names: str) -> Shop:
    if shop.start is None:
        return shop
    kept = (shift for shift in shop.shifts if shift.machine not in names)
    endless = (Shift(name, _ALL_WEEK, shop.start.time(), shop.start.time()) for name in names)
    return replace(shop, shifts=(*kept, *endless))


def _never_down(shop: Shop, spared: str) -> Shop:
    if not shop.downtime_of(spared):
        return shop
    downtime = (
        replace(down, machine=name)
        for name in (*shop.machines, *shop.capacities)
        if name != spared
        for down in shop.downtime_of(name)
    )
    return replace(shop, downtime=tuple(downtime))


_CHANGES: dict[str, Callable[..., Shop]] = {
    "machine": _with_twin,
    "capacity": _with_capacity,
    "release": _released,
    "unpin": _unpinned,
    "max lags": _unhurried,
    "changeovers": _unchanging,
    "transport": lambda shop: replace(shop, transports=()),
    "overtime": _always_on_shift,
    "downtime": _never_down,
}
