"""A whole shop, and what makes it well formed. Whether it has a plan is for the search to say."""

import datetime as dt
import math
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import cached_property

from core_search.errors import Fault, InputError
from core_search.options import one_of
from scheduling.given import make_names, make_whole, shown_if_set, steady_repr
from scheduling.shop.model.batches import BatchMachine, batch_faults
from scheduling.shop.model.calendars import Downtime, Shift, calendar_faults
from scheduling.shop.model.changeovers import CHANGEOVER_TIMES, Setup, changeover_faults
from scheduling.shop.model.fields import (
    make_date,
    make_exact,
    make_tuples,
    negative,
    no_cells,
)
from scheduling.shop.model.jobs import Job, Way, job_faults
from scheduling.shop.model.links import Link, Wait, link_faults, waits_of
from scheduling.shop.model.objectives import TIMINGS, listed_objectives, objective_faults
from scheduling.shop.model.open_hours import OpenHours
from scheduling.shop.model.plan import Plan, PlannedOperation
from scheduling.shop.model.resources import Needs, Resource, resource_faults
from scheduling.shop.model.shortcuts import FromFrames
from scheduling.shop.model.sizes import overflow_faults, refuse_oversized
from scheduling.shop.model.steps import Step
from scheduling.shop.model.times import Time, exact, magnitude
from scheduling.shop.model.transport import Transport, transport_faults
from scheduling.units import SECONDS_IN


@dataclass(frozen=True)
class Shop(FromFrames):
    """Jobs that share machines. With `permutation`, every machine takes them in one order.

    `objective` names what to minimise, or several things by rank, as in "late jobs, makespan".
    `timing` is "safe" or "earliest", and `changeover_time` "clock" or "open". `start` is the date
    of time zero, on a clock that never changes for summer; it needs a `unit` of s, min, h, d or
    wk. Only what has begun starts before `now`. `warnings` say where the files that it was read
    from may have meant another shop.

    Re-planning sets the `past`, the `pins` and the plan `before`.
    """

    jobs: Sequence[Job]
    name: str = "shop"
    unit: str = ""
    permutation: bool = False
    objective: str = field(default="makespan", kw_only=True)
    setups: Sequence[Setup] = field(default=(), kw_only=True)
    downtime: Sequence[Downtime] = field(default=(), kw_only=True)
    shifts: Sequence[Shift] = field(default=(), kw_only=True)
    start: dt.datetime | None = field(default=None, kw_only=True)
    now: Time = field(default=0, kw_only=True)
    links: Sequence[Link] = shown_if_set(())
    resources: Sequence[Resource] = shown_if_set(())
    batch_machines: Sequence[BatchMachine] = shown_if_set(())
    transports: Sequence[Transport] = shown_if_set(())
    changeover_time: str = shown_if_set("clock")
    timing: str = shown_if_set("safe")
    past: tuple[PlannedOperation, ...] = shown_if_set(())
    pins: tuple[PlannedOperation, ...] = shown_if_set(())
    before: Plan | None = shown_if_set(None)
    warnings: tuple[str, ...] = field(default=(), compare=False, repr=False, kw_only=True)
    cells: Mapping[str, str] = no_cells()

    __repr__ = steady_repr

    def __post_init__(self) -> None:
        make_tuples(self, "jobs", "setups", "downtime", "shifts", "links", "resources")
        make_tuples(self, "batch_machines", "transports", "past", "pins", "warnings")
        make_names(self, "name", optional=True)
        make_whole(self, "permutation")
        make_exact(self, "now")
        make_date(self, "start")
        if faults := _faults_of(self):
            raise InputError(*faults)

    @cached_property
    def machines(self) -> tuple[str, ...]:
        """The machines, in order of first use."""
        used = [way.machine for job in self.jobs for op in job.operations for way in op.ways]
        used += (fact.machine for fact in self.past)
        return tuple(name for name in dict.fromkeys(used) if name is not None)

    @cached_property
    def steps(self) -> tuple[Step, ...]:
        """Job by job."""
        facts, pins = Plan(self.past).by_step, Plan(self.pins).by_step
        return tuple(
            Step(job, number, op, facts.get((job.name, number)), pins.get((job.name, number)))
            for job in self.jobs
            for number, op in zip(job.steps, job.operations, strict=True)
        )

    @cached_property
    def places(self) -> dict[tuple[str, int], int]:
        """Where each job's name and step number is found in `steps`."""
        keys = ((job.name, number) for job in self.jobs for number in job.steps)
        return {key: place for place, key in enumerate(keys)}

    @cached_property
    def waits(self) -> tuple[Wait, ...]:
        """Those between the jobs' own steps, and then those of the links."""
        return tuple(waits_of(self.jobs, self.links))

    @cached_property
    def next_steps(self) -> dict[int, list[int]]:
        """For each place in `steps` that has any, the places of its job's next steps."""
        following: dict[int, list[int]] = {}
        for wait in self.waits:
            if wait.link is None:
                following.setdefault(wait.earlier, []).append(wait.later)
        return following

    @cached_property
    def objectives(self) -> tuple[str, ...]:
        """By rank: those listed, and then those that break ties."""
        ties = ("makespan",) if self.before is None else ("moves", "makespan")
        return tuple(dict.fromkeys(listed_objectives(self.objective) + ties))

    @cached_property
    def capacities(self) -> dict[str, Time]:
        """Each resource's capacity, by its name."""
        return {resource.name: resource.capacity for resource in self.resources}

    @cached_property
    def batch_sizes(self) -> dict[str | None, Time]:
        """Each batch machine's size, by its name."""
        return {batch.machine: batch.size for batch in self.batch_machines}

    @cached_property
    def ticks_per_unit(self) -> int:
        """The least factor that makes every time in the shop whole."""
        return math.lcm(*{time.denominator for time in self._times() if time is not None})

    @cached_property
    def weight_scale(self) -> int:
        """The least factor that makes every job's weight whole."""
        return math.lcm(*{job.weight.denominator for job in self.jobs})

    def steps_of(self, job: Job) -> Sequence[Step]:
        """The job's part of `steps`."""
        first = self.places[job.name, job.steps[0]]
        return self.steps[first : first + len(job.steps)]

    def is_held(self, place: int) -> bool:
        """Whether the step there keeps its machine until a next step starts."""
        return self.steps[place].operation.holds_machine and place in self.next_steps

    def setup_between(
        self, machine: str | None, from_family: str | None, to_family: str
    ) -> Setup | None:
        """The machine's own setup for the pair, or else that of every machine, if any."""
        own = self._setups.get((machine, from_family, to_family))
        return own or self._setups.get((None, from_family, to_family))

    def setup_time(self, machine: str | None, from_family: str | None, to_family: str) -> Time:
        """The duration of that setup, or 0."""
        setup = self.setup_between(machine, from_family, to_family)
        return 0 if setup is None else setup.duration

    def transport_between(self, machine: str | None, next_machine: str | None) -> Transport | None:
        """The transport from the one machine to the other, if it has a time."""
        return self._transports.get((machine, next_machine))

    def shifts_of(self, machine: str) -> tuple[Shift, ...]:
        """Those of a machine or a resource. With none, it has no weekly hours to keep."""
        own = tuple(shift for shift in self.shifts if shift.machine == machine)
        if own or machine in self.capacities:
            return own
        return tuple(shift for shift in self.shifts if shift.machine is None)

    def downtime_of(self, machine: str) -> tuple[Downtime, ...]:
        """All that closes a machine or a resource."""
        names = (machine,) if machine in self.capacities else (machine, None)
        return tuple(down for down in self.downtime if down.machine in names)

    def hours_of(self, *names: str | None) -> OpenHours:
        """When all these machines and resources are open."""
        if names not in self._hours:
            hours = OpenHours()
            for name in filter(None, names):
                turns = [t for shift in self.shifts_of(name) for t in self.weekly_hours(shift)]
                downtime = ((down.start, down.end) for down in self.downtime_of(name))
                hours &= OpenHours.of(self.week if turns else 0, turns, downtime)
            self._hours[names] = hours
        return self._hours[names]

    def hours_for(self, job: Job, way: Way, *, in_setup: bool = False) -> OpenHours:
        """When a step of this job can be worked on in this way."""
        needs = (way.all_needs if in_setup else way.needs) + job.needs
        if not needs:
            return self.hours_of(way.machine)
        return self.hours_of(way.machine, *(name for name, _ in needs))

    def run_kind(self, step: Step, way: Way) -> object:
        """Steps may share a run on a batch machine only where this is the same."""
        hours = self.hours_for(step.job, way)
        setup_hours = self.hours_for(step.job, way, in_setup=True)
        pauses = step.operation.may_pause and hours.ever_closes
        binds_setup = bool(way.setup_needs) and (pauses or setup_hours != hours)
        return way.machine, step.job.family, hours, pauses, binds_setup and (setup_hours, way.setup)

    @property
    def week(self) -> Time:
        """The length of a week in the shop's unit, which must be one of time."""
        return exact(Fraction(SECONDS_IN["wk"], SECONDS_IN[self.unit]))

    def weekly_hours(self, shift: Shift) -> Iterator[tuple[Time, Time]]:
        """Start and end of each of the shift's turns that begins in the first week."""
        assert self.start is not None
        opens = dt.datetime.combine(self.start.date(), shift.start)
        closes = dt.datetime.combine(self.start.date(), shift.end)
        if closes <= opens:
            closes += dt.timedelta(days=1)
        length = self.time_of(closes) - self.time_of(opens)
        for day in shift.days:
            start = self.time_of(opens + dt.timedelta(days=day - self.start.weekday())) % self.week
            yield exact(start), exact(start + length)

    def time_of(self, date: dt.datetime) -> Time:
        """A date, to the second, as a time; the shop must have a `start`."""
        assert self.start is not None
        return exact(Fraction(round((date - self.start).total_seconds()), SECONDS_IN[self.unit]))

    def date_of(self, time: Time) -> dt.datetime:
        """A time as a date; the shop must have a `start`."""
        assert self.start is not None
        return self.start + dt.timedelta(seconds=float(time * SECONDS_IN[self.unit]))

    def with_lag_factor(self, factor: Time | float) -> "Shop":
        """This shop with each job's max lags set to ⌊factor × its mean duration⌋.

        Where durations are fractions of the unit, the floor is to their own resolution.
        """
        alpha = exact(factor)
        if alpha < 0:
            raise InputError(Fault("lag factor", f"{factor} is negative", "Give 0 or more"))
        ticks = math.lcm(*{op.duration.denominator for job in self.jobs for op in job.operations})

        def limited(job: Job) -> Job:
            mean = Fraction(sum(op.duration for op in job.operations), len(job.operations))
            lag = exact(Fraction(math.floor(alpha * mean * ticks), ticks))
            followed, cell = {earlier for earlier, _ in job.route}, {"max_lag": "the lag factor"}
            steps = (
                replace(op, max_lag=lag, cells={**op.cells, **cell}) if at in followed else op
                for at, op in enumerate(job.operations)
            )
            return replace(job, operations=tuple(steps))

        return replace(self, jobs=tuple(limited(job) for job in self.jobs))

    @cached_property
    def _setups(self) -> dict[tuple[str | None, str | None, str], Setup]:
        return {(s.machine, s.from_family, s.to_family): s for s in self.setups}

    @cached_property
    def _transports(self) -> dict[tuple[str | None, str | None], Transport]:
        return {(trip.from_machine, trip.to_machine): trip for trip in self.transports}

    @cached_property
    def _hours(self) -> dict[tuple[str | None, ...], OpenHours]:
        return {}

    def _times(self) -> Iterator[Time | None]:
        yield self.now
        for job in self.jobs:
            yield from (job.release, job.due, job.deadline)
            for op in job.operations:
                yield from (op.min_lag, op.max_lag, op.begun)
                for way in op.ways:
                    yield from (way.duration, way.setup) if way.setup_needs else (way.duration,)
        yield from (setup.duration for setup in self.setups)
        yield from (trip.duration for trip in self.transports)
        yield from (pin.start for pin in self.pins)
        for link in self.links:
            yield from (link.min_lag, link.max_lag)
        for fact in self.past:
            yield from (fact.start, fact.end)
        for down in self.downtime:
            yield from (down.start, down.end)
        for shift in self.shifts:
            for hours in self.weekly_hours(shift):
                yield from (*hours, self.week)


def longest_plan(shop: Shop) -> Time:
    """About the most that the shop's times can add up to."""
    dates: list[Time] = [shop.now, *(down.end for down in shop.downtime)]
    dates += (entry.end for entry in (*shop.past, *shop.pins))
    per_step = shop.week if shop.shifts else 0
    per_step += max((setup.duration for setup in shop.setups), default=0)
    per_step += max((trip.duration for trip in shop.transports), default=0)
    span: Time = sum(magnitude(link.min_lag) for link in shop.links)
    for job in shop.jobs:
        dates += job.release, job.due or 0, job.deadline or 0
        for op in job.operations:
            dates.append(op.begun or 0)
            span += max(way.duration for way in op.ways) + magnitude(op.min_lag) + per_step
    return span + max(max(dates), -min(dates))


def _faults_of(shop: Shop) -> list[Fault]:
    steps = (operation for job in shop.jobs for operation in job.operations)
    refuse_oversized(shop.name, [1 + len(operation.alternatives) for operation in steps])
    faults = [
        *_shop_faults(shop),
        *objective_faults(shop.objective),
        *changeover_faults(shop.setups),
        *calendar_faults(shop.start, shop.unit, shop.shifts, shop.downtime),
        *(fault for job in shop.jobs for fault in job_faults(job)),
        *link_faults(shop.links, shop.jobs),
        *resource_faults(shop.resources, shop.machines, _uses(shop.jobs)),
        *batch_faults(shop.batch_machines),
        *transport_faults(shop.transports),
    ]
    if faults:
        return list(dict.fromkeys(faults))
    weights = sum(job.weight for job in shop.jobs) * shop.weight_scale
    return list(overflow_faults(shop.name, longest_plan(shop) * shop.ticks_per_unit, weights))


def _shop_faults(shop: Shop) -> Iterator[Fault]:
    if not shop.jobs:
        yield Fault(shop.name, "there are no jobs", "Add at least one")
    for name, count in Counter(job.name for job in shop.jobs).items():
        if count > 1:
            yield Fault(f"job {name}", f"{count} jobs have this name", "Give each its own")
    yield from one_of("timing", shop.timing, TIMINGS)
    yield from one_of("changeover time", shop.changeover_time, CHANGEOVER_TIMES)
    yield from negative("now", "time", shop.now)


def _uses(jobs: Iterable[Job]) -> Iterator[tuple[str, Needs]]:
    for job in jobs:
        yield f"job {job.name}", job.needs
        for number, op in zip(job.steps, job.operations, strict=True):
            for way in op.ways:
                if way.needs or way.setup_needs:
                    yield f"job {job.name}, step {number}", way.all_needs
