"""A plan as the tables of a Gantt chart."""

import datetime as dt
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby, islice

import pandas as pd

from reports.gantt.chart import AT_MAX, AT_MIN, PAST_MAX, WAIT, Gantt, bands_for
from scheduling.shop.checking.placement import Placed
from scheduling.shop.checking.resources import Hold, holds_by_resource
from scheduling.shop.explaining.loads import levels
from scheduling.shop.model.phrases import amount, date_at, due_moment, period, span
from scheduling.shop.model.resources import needs_text
from scheduling.shop.model.times import Time
from scheduling.shop.writing.closures import MOST_CLOSURES, busy_stretches, closures
from scheduling.shop.writing.entries import Entries, PlacedWait, who_does
from scheduling.units import SECONDS_IN

# What places a stretch of time, its start and end, and its lines on hover.
_Stretch = tuple[Sequence[object], Time, Time, Sequence[str]]

_WAIT_KINDS = {"max": AT_MAX, "past max": PAST_MAX, "min": AT_MIN, None: WAIT}
_MOST_ON_HOVER = 8


def gantt_of(entries: Entries, subtitle: str, alarm: str = "") -> Gantt:
    shop, notes = entries.shop, _notes(entries)
    # The chart may reach past the plan's end, to a due date.
    reach = 2 * entries.verdict.plan.makespan
    first = min(placed.entry.start for placed in entries.steps)
    has_dates = date_at(shop, first) and date_at(shop, reach)
    return Gantt(
        title=shop.name,
        subtitle=subtitle,
        alarm=alarm,
        machines=entries.machines,
        resources={name: amount(capacity) for name, capacity in shop.capacities.items()},
        steps=_table(_steps(entries, notes), "job", "machine", "low", "high"),
        runs=_table(_runs(entries, notes), "machine", "job", "label"),
        stays=_table(_stays(entries), "machine", "job"),
        loads=_table(_loads(entries), "resource", "job", "label", "low", "high"),
        waits=_table(_waits(entries), "job", "kind"),
        targets=_table(_targets(entries, reach), "job", "kind"),
        pauses=_table(_pauses(entries), "job"),
        changeovers=_table(_changeovers(entries), "machine"),
        closed=_table(_closed(entries, reach), "machine"),
        bands=bands_for([job.name for job in shop.jobs]),
        now=float(shop.now) if shop.earliest_time < shop.now <= reach else None,
        unit=shop.unit,
        origin=shop.clock.zoned_start if shop.clock and has_dates else None,
        unit_length=dt.timedelta(seconds=SECONDS_IN.get(shop.unit, 1)),
    )


def _table(stretches: Iterable[_Stretch], *columns: str) -> pd.DataFrame:
    rows = [(*names, float(start), float(end), note) for names, start, end, note in stretches]
    table = pd.DataFrame(rows, columns=[*columns, "start", "end", "note"])
    return table.astype({"start": float, "end": float})


def _notes(entries: Entries) -> dict[Placed, list[str]]:
    shop, links = entries.shop, defaultdict(list)
    for wait in entries.waits:
        if link := wait.rule.link:
            how = f"{link.kind}, {amount(wait.length, shop.unit)} ({_limits(wait, shop.unit)})"
            links[wait.earlier].append(f"link to {wait.later}: {how}")
            links[wait.later].append(f"link from {wait.earlier}: {how}")

    def lines(placed: Placed) -> Iterator[str]:
        entry, job, name = placed.entry, placed.step.job, placed.step.operation.name
        yield f"{entry.job}, step {entry.step}" + (f": {name}" if name else "")
        if job.product:
            yield job.product + ("" if job.quantity is None else f" × {amount(job.quantity)}")
        where = "" if entry.machine is None else f" on {entry.machine}"
        yield span(shop, entries.duration(placed)) + where
        yield period(shop, entry.start, entry.end)
        if needs := "; ".join(filter(None, (who_does(placed), needs_text(job.needs)))):
            yield f"needs {needs}"
        if placed.is_past or entry.pinned:
            yield "has begun" if placed.is_past else "pinned"
        yield from _abridged(links.get(placed, []))

    return {placed: list(lines(placed)) for placed in entries.steps}


def _abridged(lines: list[str]) -> list[str]:
    rest = len(lines) - _MOST_ON_HOVER
    return lines[:_MOST_ON_HOVER] + [f"and {rest:,} more"] * (rest > 0)


def _limits(wait: PlacedWait, unit: str) -> str:
    most = "no max" if wait.rule.max_lag is None else f"max {amount(wait.rule.max_lag, unit)}"
    return f"min {amount(wait.rule.min_lag, unit)}, {most}"


def _steps(entries: Entries, notes: dict[Placed, list[str]]) -> Iterator[_Stretch]:
    """Steps of a job that run side by side share its lane."""
    for job, steps in groupby(entries.steps, lambda placed: placed.entry.job):
        ends: list[Time] = []
        tracks = {}
        for placed in sorted(steps, key=lambda placed: (placed.entry.start, placed.entry.end)):
            free = (track for track, end in enumerate(ends) if end <= placed.entry.start)
            track = tracks[placed] = next(free, len(ends))
            ends[track : track + 1] = [placed.entry.end]
        for placed, track in tracks.items():
            entry, shares = placed.entry, (1 - (track + 1) / len(ends), 1 - track / len(ends))
            label = entry.machine or who_does(placed)
            yield (job, label, *shares), entry.start, entry.end, notes[placed]


def _runs(entries: Entries, notes: dict[Placed, list[str]]) -> Iterator[_Stretch]:
    shop = entries.shop
    for placed in entries.steps:
        entry, turn = placed.entry, entries.turns.get(placed)
        if entry.machine is None or (turn and turn.first is not placed):
            continue
        label, note = entry.job, notes[placed]
        if turn and len(turn.run) > 1:
            size = amount(sum(mate.step.size for mate in turn.run))
            label = f"{entry.job} +{len(turn.run) - 1}"
            note = [
                f"run on {entry.machine}: {size} of {amount(shop.batch_sizes[entry.machine])}",
                period(shop, entry.start, entry.end),
                *_abridged([notes[mate][0] for mate in turn.run]),
            ]
        yield (entry.machine, entry.job, label), entry.start, entry.end, note


def _stays(entries: Entries) -> Iterator[_Stretch]:
    for turn in entries.verdict.placement.turns:
        last = max(turn.run, key=lambda placed: placed.leaves)
        job, end = last.entry.job, last.entry.end
        if last.leaves > end:
            note = f"{job} stays on {turn.machine}", period(entries.shop, end, last.leaves)
            yield (turn.machine, job), end, last.leaves, note


def _loads(entries: Entries) -> Iterator[_Stretch]:
    """The holds are stacked, so that their top is the load. A bar lasts while its place does."""
    shop = entries.shop
    for name, holds in holds_by_resource(entries.verdict.placement).items():
        bars: dict[tuple[Hold, Time], list[list[Time]]] = defaultdict(list)
        for level in levels(holds):
            below: Time = 0
            for hold in level.holds:
                pieces = bars[hold, below]
                if pieces and pieces[-1][1] == level.start:
                    pieces[-1][1] = level.end
                else:
                    pieces.append([level.start, level.end])
                below += hold.amount
        capacity = shop.capacities[name] or 1
        for (hold, below), pieces in bars.items():
            job = hold.placed.entry.job
            holder = job if hold.end > hold.placed.entry.end else str(hold.placed)
            share = f"{amount(hold.amount)} of {amount(shop.capacities[name])}"
            note = f"{name}, {share}: {holder}", period(shop, hold.start, hold.end)
            # An overload shows above the line, but stays out of the next lane.
            low, high = (
                min(1.2, float(units / capacity)) for units in (below, below + hold.amount)
            )
            yield from (((name, job, job, low, high), start, end, note) for start, end in pieces)


def _waits(entries: Entries) -> Iterator[_Stretch]:
    """A link shows only where it is past its max lag."""
    unit = entries.shop.unit
    for wait in entries.waits:
        limit, earlier, later = wait.limit_reached, wait.earlier.entry, wait.later.entry
        if limit == "past max" or (wait.rule.link is None and (wait.length or limit)):
            target = later.step if later.job == earlier.job else wait.later
            note = (
                f"{earlier.job}, from step {earlier.step} to {target}",
                f"{_WAIT_KINDS[limit]}: {amount(wait.length, unit)}",
                _limits(wait, unit),
            )
            start = earlier.end if wait.rule.from_end else earlier.start
            yield (earlier.job, _WAIT_KINDS[limit]), start, start + wait.length, note


def _targets(entries: Entries, reach: Time) -> Iterator[_Stretch]:
    shop = entries.shop
    for job in shop.jobs:
        for kind, time in ("due", job.due), ("deadline", job.deadline):
            if time is None or job.name not in entries.verdict.job_ends:
                continue
            if shop.start is None or date_at(shop, time) or 0 <= time <= reach:
                yield (job.name, kind), time, time, (job.name, f"{kind}: {due_moment(shop, time)}")


def _pauses(entries: Entries) -> Iterator[_Stretch]:
    for placed in filter(entries.pauses, entries.steps):
        entry = placed.entry
        closed = entries.hours(placed).closed_periods(entry.start, entry.end)
        for start, end in islice(closed, MOST_CLOSURES):
            note = f"{entry.job}, step {entry.step} pauses", period(entries.shop, start, end)
            yield (entry.job,), start, end, note


def _changeovers(entries: Entries) -> Iterator[_Stretch]:
    shop = entries.shop
    for turn in entries.verdict.placement.turns if shop.setups else ():
        if length := entries.changeover_before(turn.first):
            start, (earlier, later) = turn.free_from, turn.families
            end = start + length
            if shop.changeover_time == "open":
                end = shop.hours_of(turn.machine).done_by(start, length)
            note = (
                f"changeover on {turn.machine}: {span(shop, length)}",
                f"first setup, for {later}" if earlier is None else f"from {earlier} to {later}",
            )
            yield (turn.machine,), start, end, note


def _closed(entries: Entries, reach: Time) -> Iterator[_Stretch]:
    shop, busy = entries.shop, busy_stretches(entries)
    # Most machines share their hours, which are slow to hash.
    shown: dict[int, list[tuple[Time, Time, str]]] = {}
    for name in (*entries.machines, *shop.capacities):
        hours, first = shop.hours_of(name), shop.earliest_time
        if id(hours) not in shown:
            shown[id(hours)] = [
                (max(first, start), min(end, reach), period(shop, start, end))
                for start, end in closures(hours, busy)
                if start < reach and end > first
            ]
        for start, end, when in shown[id(hours)]:
            yield (name,), start, end, (f"{name} is closed", when)
