"""Lays the floor's progress over an earlier plan, or over none."""

from collections import defaultdict
from dataclasses import dataclass, field, replace
from fractions import Fraction
from graphlib import TopologicalSorter

from core_search.errors import Fault
from scheduling.shop.model.jobs import Job, Way
from scheduling.shop.model.phrases import some_of
from scheduling.shop.model.plan import PlannedOperation
from scheduling.shop.model.progress import (
    AS_PLANNED,
    DONE,
    INTERRUPTED,
    NOT_STARTED,
    STARTED,
    Rest,
    StepProgress,
)
from scheduling.shop.model.rests import on_machine, run_time_left, with_rests
from scheduling.shop.model.shop import Shop
from scheduling.shop.model.steps import Step
from scheduling.shop.model.times import Time, exact

_Key = tuple[str, int]


@dataclass
class Overlay:
    """The `shop` has only the work that is left, and no progress any more.

    `entries` are the plan's with the progress as their record. Those that are `waiting` have not
    begun, whatever their times say.
    """

    shop: Shop
    entries: dict[_Key, PlannedOperation]
    waiting: set[_Key] = field(default_factory=set)
    faults: list[Fault] = field(default_factory=list)
    warnings: list[Fault] = field(default_factory=list)


def laid_over(shop: Shop, entries: list[PlannedOperation], now: Time) -> Overlay:
    return _Layer(shop, entries, now).overlay()


class _Layer:
    def __init__(self, shop: Shop, entries: list[PlannedOperation], now: Time) -> None:
        self._shop, self._now = shop, now
        self._planned = {entry.key: entry for entry in entries}
        self._result = Overlay(shop, dict(self._planned))
        self._reports = {report.key: report for report in shop.progress}
        self._statuses = {key: self._status(report) for key, report in self._reports.items()}
        self._rests = {entry.key: entry.rest for entry in entries if entry.rest}
        self._moved: dict[_Key, str] = {}  # the rests that must go to one machine
        self._taken: dict[str | None, list[tuple[Time, Time]]] = defaultdict(list)
        self._guessed: list[str] = []
        self._ahead: list[str] = []

    def overlay(self) -> Overlay:
        shop, result = self._shop, self._result
        jobs = [job for job in shop.jobs if any((job.name, n) in self._reports for n in job.steps)]
        for job in jobs:
            self._hold_back(job)
        # Of several that are started on one machine, the last to start is the one that runs.
        begun = (key for key, status in self._statuses.items() if status in (DONE, STARTED))
        for key in sorted(begun, key=self._claim):
            self._add_begun(self._step(key), self._reports[key])
        for key, status in self._statuses.items():
            if status not in (DONE, STARTED):
                self._add_open(self._step(key), self._reports[key], status)
        for job in jobs:
            self._fit_times(job)
        self._warn()
        changed = tuple(map(self._job_as_left, shop.jobs))
        result.shop = with_rests(replace(shop, jobs=changed, progress=()), self._rests)
        return result

    def _step(self, key: _Key) -> Step:
        return self._shop.steps[self._shop.places[key]]

    def _share_left(self, report: StepProgress) -> Time | None:
        quantity = self._step(report.key).job.quantity
        if report.quantity_done is None or not quantity:
            return None
        return exact(1 - Fraction(min(quantity, report.quantity_done)) / quantity)

    def _status(self, report: StepProgress) -> str:
        """Where the fields disagree, the one that tells of the most progress holds."""
        step, status, left = self._step(report.key), report.status, report.remaining
        is_through = self._share_left(report) == 0 and not left and status != STARTED
        if status == DONE or is_through or (report.actual_end is not None and not left):
            is_open = status in (STARTED, INTERRUPTED) and self._share_left(report)
            return INTERRUPTED if is_open else DONE
        has_started = report.actual_start is not None or bool(report.quantity_done)
        if status:
            return status
        if left == 0:
            return DONE
        whole = min(way.duration - way.setup for way in step.operation.ways)
        if has_started or (left is not None and left < whole):
            return STARTED
        return AS_PLANNED if left is None and report.quantity_done is None else NOT_STARTED

    def _hold_back(self, job: Job) -> None:
        """A step can't be running before one that it follows has begun, so its rest must wait."""
        for earlier, later in _in_route_order(job):
            key, before = (job.name, job.steps[later]), (job.name, job.steps[earlier])
            status, own = self._statuses.get(before, AS_PLANNED), self._statuses.get(key)
            entry = self._planned.get(before)
            is_open = status in (NOT_STARTED, INTERRUPTED) or (status == AS_PLANNED and not entry)
            if is_open and own == STARTED:
                self._statuses[key] = INTERRUPTED
            if is_open and own in (STARTED, DONE) and status != INTERRUPTED:
                self._ahead.append(str(self._step(key)))

    def _claim(self, key: _Key) -> tuple[bool, bool, Time]:
        """Those that say the most choose their machines first."""
        report, entry = self._reports[key], self._planned.get(key)
        start = report.actual_start
        if start is None:
            has_begun = entry is not None and (entry.start < self._now or entry.begun)
            return True, not has_begun, -entry.start if entry and has_begun else 0
        return False, report.machine is None, -start

    def _add_begun(self, step: Step, report: StepProgress) -> None:
        now, entry, is_done = self._now, self._planned.get(step.key), self._is_done(step.key)
        start = report.actual_start
        if start is None and entry is not None and (entry.start < now or entry.begun):
            start = min(now, entry.start if entry.actual_start is None else entry.actual_start)
        way = self._way(step, report, now if start is None else start)
        if way is None or (not is_done and self._was_put_off(report, entry)):
            self._statuses[step.key] = INTERRUPTED
            return
        new = replace(
            entry or PlannedOperation(*step.key, None, 0, 0, rest=step.operation.rest),
            machine=way.machine,
            needs=way.all_needs,
            start=now if start is None else start,
            remaining=None,
        )
        if report.actual_start is not None:
            new = replace(new, actual_start=report.actual_start)
        self._result.entries[step.key] = (self._as_done if is_done else self._as_running)(
            step, way, report, new
        )

    def _is_done(self, key: _Key) -> bool:
        return self._statuses.get(key) == DONE

    def _was_put_off(self, report: StepProgress, entry: PlannedOperation | None) -> bool:
        """Whether this report has already led to a rest, or sends the rest to another machine."""
        if entry is None:
            return False
        if entry.rest and entry.rest.is_resumed and not entry.begun and entry.start >= self._now:
            return report.actual_start is None or report.actual_start < self._now
        has_moved = report.machine not in (None, entry.machine) and report.actual_start is None
        return has_moved and entry.start < self._now

    def _way(self, step: Step, report: StepProgress, start: Time) -> Way | None:
        """The likeliest way. None if it is started, but others are running on all its machines."""
        entry, ways = self._planned.get(step.key), list(step.operation.ways)
        named = [way for way in ways if report.machine in (None, way.machine)]
        if not named and report.actual_start is not None:
            named = [replace(ways[0], machine=report.machine)]
        is_done, now = self._is_done(step.key), self._now
        period = (start, report.actual_end or start) if is_done else (now, now + 1)

        def is_taken(way: Way) -> bool:
            is_shared = way.machine is None or way.machine in self._shop.batch_sizes
            others = () if is_shared else self._taken[way.machine]
            return any(first < period[1] and period[0] < last for first, last in others)

        def doubts(way: Way) -> tuple[bool, bool, bool, bool]:
            is_closed = self._shop.hours_for(step.job, way).first_fit(start, 0) != start
            as_planned = step.ways_for(entry) if entry else []
            is_elsewhere = entry is None or way.machine != entry.machine
            return is_taken(way), is_elsewhere, is_closed, way not in as_planned

        way = min(named or ways, key=doubts)
        if not is_done and (not named or is_taken(way)):
            return None
        self._taken[way.machine].append((start, period[1]))
        is_guess = len({other.machine for other in named}) > 1 and doubts(way)[1]
        self._guessed += [f"{step} on {way.machine}"] * (is_guess and not is_done)
        return way

    def _as_done(
        self, step: Step, way: Way, report: StepProgress, entry: PlannedOperation
    ) -> PlannedOperation:
        """With no actual end, all that is known is that nothing was left at some time."""
        end = entry.actual_end if report.actual_end is None else report.actual_end
        planned = self._planned.get(step.key)
        if end is not None:
            is_new = planned is None and report.actual_start is None
            start = end if is_new else min(entry.start, end)
            known = replace(entry, start=start, end=end, actual_end=end)
            return known if known.actual_start is not None else replace(known, begun=True)
        end = self._shop.hours_for(step.job, way).done_by(entry.start, way.duration)
        end = min(self._now, planned.end if planned and planned.start == entry.start else end)
        return replace(entry, end=end, begun=True, reported_remaining=0, reported_at=end)

    def _as_running(
        self, step: Step, way: Way, report: StepProgress, entry: PlannedOperation
    ) -> PlannedOperation:
        shop, op, now = self._shop, step.operation, self._now
        hours, share, left = (
            shop.hours_for(step.job, way),
            self._share_left(report),
            report.remaining,
        )
        if left is None and share is not None and (share < 1 or entry.start == now):
            left = run_time_left(shop, op, way, share)
        elif left is None and entry.reported_remaining is not None:
            left = entry.reported_remaining - hours.open_time(entry.reported_at or 0, now)
        elif left is None:
            run = run_time_left(shop, op, way, entry.rest.share if entry.rest else 1)
            left = way.setup + run - hours.open_time(entry.start, now)
        if left <= 0 and not report.status:
            return replace(entry, end=entry.start, actual_end=None)
        begun = entry.begun or entry.actual_start is None
        end = hours.done_by(now, max(0, left))
        return replace(entry, end=end, actual_end=None, remaining=max(0, left), begun=begun)

    def _add_open(self, step: Step, report: StepProgress, status: str) -> None:
        op, entry, share = step.operation, self._planned.get(step.key), self._share_left(report)
        machines = {way.machine for way in op.ways}
        if status == INTERRUPTED and report.machine is not None:
            if report.machine not in machines:
                problem = f"its rest is to run on {report.machine}, which can't do it"
                remedy = f"Name one of {some_of([name for name in machines if name])}, or none"
                self._result.faults.append(Fault(report.place, problem, remedy))
                return
            self._moved[step.key] = report.machine
        way = step.way_for(entry) if entry else op
        whole = run_time_left(self._shop, op, way, 1)
        if status == INTERRUPTED and whole and report.remaining:
            share = min(1, exact(Fraction(report.remaining) / whole))
        if share is not None and (share < 1 or status == INTERRUPTED):
            known = self._rests.get(step.key, Rest(1))
            if status != AS_PLANNED or share < known.share:
                is_resumed = status == INTERRUPTED or (status == AS_PLANNED and known.is_resumed)
                self._rests[step.key] = Rest(share or known.share, is_resumed)
        elif status == INTERRUPTED:
            self._rests[step.key] = Rest(self._rests.get(step.key, Rest(1)).share, True)
        if status != AS_PLANNED:
            self._result.waiting.add(step.key)
        if status != AS_PLANNED and entry is not None:
            self._result.entries[step.key] = _without_record(entry)

    def _fit_times(self, job: Job) -> None:
        """A step is over before the next has started, and ends no sooner than the one before."""
        entries = self._result.entries
        route = [
            ((job.name, job.steps[a]), (job.name, job.steps[b])) for a, b in _in_route_order(job)
        ]
        for earlier, later in route:
            if self._statuses.get(earlier) == self._statuses.get(later) == STARTED:
                first, second = entries[earlier].remaining, entries[later].remaining
                if first is not None and second is not None:
                    entries[later] = replace(entries[later], remaining=max(first, second))
        for earlier, later in reversed(route):
            has_begun = self._statuses.get(later) in (DONE, STARTED)
            if has_begun and self._is_done(earlier) and entries[earlier].actual_end is None:
                entry, follows = entries[earlier], entries[later].start
                start = min(entry.start, follows) if entry.actual_start is None else entry.start
                end = max(start, min(entry.end, follows))
                entries[earlier] = replace(entry, start=start, end=end, reported_at=end)

    def _job_as_left(self, job: Job) -> Job:
        """A finished job whose end nobody reported can't be called late."""
        keys = [(job.name, number) for number in job.steps]
        if all(map(self._is_done, keys)) and self._result.entries[keys[-1]].actual_end is None:
            return replace(job, due=None, deadline=None)
        if self._moved.keys().isdisjoint(keys):
            return job
        operations = (
            on_machine(op, self._moved[key]) if key in self._moved else op
            for key, op in zip(keys, job.operations, strict=True)
        )
        return replace(job, operations=tuple(operations))

    def _warn(self) -> None:
        if self._guessed:
            problem = f"it names no machine for some running steps, so {some_of(self._guessed, 3)}"
            remedy = 'If that is wrong, add a column "machine"'
            self._result.warnings.append(Fault("the progress", f"{problem} was assumed", remedy))
        if self._ahead:
            problem = f"work is reported on {some_of(self._ahead, 3)}, but not on the step before"
            remedy = "That step is planned in full; report it if it is done"
            self._result.warnings.append(Fault("the progress", problem, remedy))


def _in_route_order(job: Job) -> list[tuple[int, int]]:
    """The job's route, with the waits into each step before those out of it."""
    route = list(job.route)
    order: TopologicalSorter[int] = TopologicalSorter()
    for earlier, later in route:
        order.add(later, earlier)
    ranks = {position: rank for rank, position in enumerate(order.static_order())}
    return sorted(route, key=lambda pair: ranks[pair[1]])


def _without_record(entry: PlannedOperation) -> PlannedOperation:
    bare = replace(entry, actual_start=None, actual_end=None, remaining=None)
    return replace(bare, reported_remaining=None, reported_at=None)
