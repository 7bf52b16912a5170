"""A whole shop, and what makes it well formed. Whether it has a plan is for the search to say."""

import datetime as dt
import math
from collections import Counter
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import cached_property, partial, reduce
from operator import and_, attrgetter
from typing import TypeVar

from core_search.errors import Fault, InputError
from core_search.options import one_of
from scheduling.given import make_names, make_whole, shown_if_set, steady_repr
from scheduling.shop.model.batches import BatchMachine, batch_faults
from scheduling.shop.model.calendars import (
    DEFAULT_PIECE_SECONDS,
    PAUSINGS,
    Downtime,
    Overtime,
    Shift,
    calendar_faults,
    refuse_too_many_closures,
)
from scheduling.shop.model.changeovers import CHANGEOVER_TIMES, Setup, Setups
from scheduling.shop.model.clock import Clock, TimeZero, clock_faults, on_the_wall, zone_named
from scheduling.shop.model.fields import (
    make_date,
    make_exact,
    make_tuples,
    negative,
    no_cells,
)
from scheduling.shop.model.jobs import Job, Operation, Way, job_faults
from scheduling.shop.model.links import Link, Wait, link_faults, refuse_too_many_waits, waits_of
from scheduling.shop.model.objectives import TIMINGS, listed_objectives, objective_faults
from scheduling.shop.model.open_hours import OpenHours
from scheduling.shop.model.plan import OrderTerms, Plan, PlannedOperation
from scheduling.shop.model.progress import StepProgress, progress_faults
from scheduling.shop.model.resolution import rounded_all, rounded_jobs
from scheduling.shop.model.resources import Needs, Resource, resource_faults
from scheduling.shop.model.shortcuts import FromFrames
from scheduling.shop.model.sizes import overflow_faults, refuse_oversized
from scheduling.shop.model.steps import Step
from scheduling.shop.model.times import Time, exact, magnitude
from scheduling.shop.model.transport import Transport, transport_faults
from scheduling.units import SECONDS_IN

_OfMachine = TypeVar("_OfMachine", Shift, Downtime, Overtime)
_start = attrgetter("start")


@dataclass(frozen=True)
class Shop(FromFrames):
    """Jobs that share machines. With `permutation`, every machine takes them in one order.

    `objective` names what to minimise, or several things by rank, as in "late jobs, makespan".
    `timing` is "safe" or "earliest", and `changeover_time` "clock" or "open". `start` is the date
    of time zero; it needs a `unit` of s, min, h, d or wk. Dates and shifts are on the clocks of the
    `time_zone`, an IANA name; with none, the clocks never change. Only what has begun starts before
    `now`. `warnings` say where the files that it was read from may have meant another shop.

    With `pausing` at "sparing", a step with a max lag after it pauses only if it must, and no piece
    of a step is shorter than `shortest_piece`, by default 10 minutes. "free" allows any pause.

    With a `resolution`, durations and min lags are rounded up to it, and max lags down.

    `progress` is what the floor reports. Re-planning turns it into the `past`, and sets the `pins`
    and the plan `before`. The solver sets `pause_waivers` for the jobs that get no plan with
    sparing pauses.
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
    time_zone: str = shown_if_set("")
    pausing: str = shown_if_set("sparing")
    shortest_piece: Time | None = shown_if_set(None)
    overtime: Sequence[Overtime] = shown_if_set(())
    resolution: Time | None = shown_if_set(None)
    progress: Sequence[StepProgress] = shown_if_set(())
    pause_waivers: tuple[tuple[str, str], ...] = shown_if_set(())
    past: tuple[PlannedOperation, ...] = shown_if_set(())
    pins: tuple[PlannedOperation, ...] = shown_if_set(())
    before: Plan | None = shown_if_set(None)
    warnings: tuple[str, ...] = field(default=(), compare=False, repr=False, kw_only=True)
    cells: Mapping[str, str] = no_cells()

    __repr__ = steady_repr

    def __post_init__(self) -> None:
        make_tuples(self, "jobs", "downtime", "shifts", "links", "resources", "overtime")
        make_tuples(self, "batch_machines", "transports", "past", "pins", "warnings", "progress")
        make_exact(self, "now", "shortest_piece", "resolution")
        if self.resolution is not None and self.resolution > 0:
            object.__setattr__(self, "jobs", rounded_jobs(self.jobs, self.resolution))
            for name in "links", "setups", "transports":
                object.__setattr__(self, name, rounded_all(getattr(self, name), self.resolution))
        object.__setattr__(self, "setups", self.setup_table)
        make_names(self, "name", optional=True)
        make_whole(self, "permutation")
        make_date(self, "start")
        # A ZoneInfo prints as its name.
        object.__setattr__(self, "time_zone", str(self.time_zone or ""))
        if self.start and self.start.tzinfo and self.time_zone and zone_named(self.time_zone):
            object.__setattr__(self, "start", on_the_wall(self.start, self.time_zone))
        if faults := _faults_of(self):
            raise InputError(*faults)

    @cached_property
    def setup_table(self) -> Setups:
        """The `setups` themselves, with their index."""
        return self.setups if isinstance(self.setups, Setups) else Setups(self.setups)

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
    def order_terms(self) -> dict[str, OrderTerms]:
        """Each job's quantity and due date, by its name."""
        return {job.name: OrderTerms(job.quantity, job.due) for job in self.jobs}

    @cached_property
    def capacities(self) -> dict[str, Time]:
        """Each resource's capacity, by its name."""
        return {resource.name: resource.capacity for resource in self.resources}

    @cached_property
    def batch_sizes(self) -> dict[str | None, Time]:
        """Each batch machine's size, by its name."""
        return {batch.machine: batch.size for batch in self.batch_machines}

    @cached_property
    def clock(self) -> Clock | None:
        """What turns its times into dates, if it has a start."""
        return None if self.start is None else Clock(self.start, self.unit, self.time_zone)

    @property
    def time_zero(self) -> TimeZero | None:
        """What a plan must know of the shop in order to keep its dates."""
        return None if self.start is None else TimeZero(self.start.isoformat(), self.unit)

    @cached_property
    def least_piece(self) -> Time:
        """The `shortest_piece` that is in force. It is 0 where no step can pause."""
        operations = (op for job in self.jobs for op in job.operations)
        ever_pauses = (self.shifts or self.downtime) and any(op.may_pause for op in operations)
        if self.pausing == "free" or not ever_pauses:
            return 0
        if self.shortest_piece is None and self.unit in SECONDS_IN:
            return exact(Fraction(DEFAULT_PIECE_SECONDS, SECONDS_IN[self.unit]))
        return self.shortest_piece or 0

    @cached_property
    def earliest_time(self) -> Time:
        """Time zero, or the start of a step that began before it."""
        return min([0, *(fact.start for fact in self.past)])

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
        is_blocking = self.steps[place].operation.holds_machine and place in self.next_steps
        return is_blocking and place not in self.taken_off

    @cached_property
    def taken_off(self) -> dict[int, PlannedOperation]:
        """The begun steps that should still hold their machine, with a step that began there since.

        The job must have been taken off the machine, though its next step has not begun.
        """
        lasts = {
            fact.machine: fact for fact in sorted(self.past, key=_start) if fact.end > fact.start
        }
        return {
            place: last
            for place, step in enumerate(self.steps if self.past else ())
            if step.fact and step.operation.holds_machine
            if any(self.steps[later].fact is None for later in self.next_steps.get(place, ()))
            if (last := lasts.get(step.fact.machine)) and last.start > step.fact.start
        }

    def setup_between(
        self, machine: str | None, from_family: str | None, to_family: str
    ) -> Setup | None:
        """The machine's own setup for the pair, or else that of every machine, if any."""
        setups = self.setup_table.by_pair
        own = setups.get((machine, from_family, to_family))
        return own or setups.get((None, from_family, to_family))

    def setup_time(self, machine: str | None, from_family: str | None, to_family: str) -> Time:
        """The duration of that setup, or 0."""
        setup = self.setup_between(machine, from_family, to_family)
        return 0 if setup is None else setup.duration

    def transport_between(self, machine: str | None, next_machine: str | None) -> Transport | None:
        """The transport from the one machine to the other, if it has a time."""
        return self._transports.get((machine, next_machine))

    def shifts_of(self, machine: str) -> tuple[Shift, ...]:
        """Those of a machine or a resource. With none, it has no weekly hours to keep."""
        own = self._shifts.get(machine, ())
        return own if own or machine in self.capacities else self._shifts.get(None, ())

    def downtime_of(self, machine: str) -> tuple[Downtime, ...]:
        """All that closes a machine or a resource."""
        general = () if machine in self.capacities else self._downtime.get(None, ())
        return self._downtime.get(machine, ()) + general

    def overtime_of(self, machine: str) -> tuple[Overtime, ...]:
        """All that opens a machine or a resource beside its shifts."""
        general = () if machine in self.capacities else self._overtime.get(None, ())
        return self._overtime.get(machine, ()) + general

    def hours_of(self, *names: str | None) -> OpenHours:
        """When all these machines and resources are open."""
        if names not in self._hours:
            each = [self._own_hours(name) for name in names if name]
            self._hours[names] = reduce(and_, each) if each else OpenHours()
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
    def dated_periods(self) -> list[Downtime | Overtime]:
        """The downtime and the overtime."""
        return [*self.downtime, *self.overtime]

    @property
    def week(self) -> Time:
        """The length of a week in the shop's unit, which must be one of time."""
        return exact(Fraction(SECONDS_IN["wk"], SECONDS_IN[self.unit]))

    def weekly_hours(self, shift: Shift) -> Iterator[tuple[Time, Time]]:
        """Start and end of each of the shift's turns in a week on the clocks of time zero."""
        assert self.start is not None
        clock = Clock(self.start, self.unit)
        opens = dt.datetime.combine(self.start.date(), shift.start)
        closes = dt.datetime.combine(self.start.date(), shift.end)
        if closes <= opens:
            closes += dt.timedelta(days=1)
        length = clock.time_of(closes) - clock.time_of(opens)
        for day in shift.days:
            start = clock.time_of(opens + dt.timedelta(days=day - self.start.weekday())) % self.week
            yield exact(start), exact(start + length)

    def time_of(self, date: dt.datetime) -> Time:
        """A date, to the second, as a time; the shop must have a `start`."""
        assert self.clock is not None
        return self.clock.time_of(date)

    def date_of(self, time: Time) -> dt.datetime:
        """A time as a date on the wall; the shop must have a `start`."""
        assert self.clock is not None
        return self.clock.date_of(time)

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
    def _transports(self) -> dict[tuple[str | None, str | None], Transport]:
        return {(trip.from_machine, trip.to_machine): trip for trip in self.transports}

    @cached_property
    def _hours(self) -> dict[tuple[str | None, ...], OpenHours]:
        return {}

    @cached_property
    def _shifts(self) -> dict[str | None, tuple[Shift, ...]]:
        return _by_machine(self.shifts)

    @cached_property
    def _downtime(self) -> dict[str | None, tuple[Downtime, ...]]:
        return _by_machine(self.downtime)

    @cached_property
    def _overtime(self) -> dict[str | None, tuple[Overtime, ...]]:
        return _by_machine(self.overtime)

    def _own_hours(self, name: str) -> OpenHours:
        """All machines that no row names share one object, however many closures it has."""
        named = self._shifts, self._downtime, self._overtime, self.capacities
        key = (name,) if any(name in names for names in named) else ("", "any other machine")
        if key not in self._hours:
            turns = [turn for shift in self.shifts_of(name) for turn in self.weekly_hours(shift)]
            downtime = ((down.start, down.end) for down in self.downtime_of(name))
            changes = self.clock.changes if self.clock and turns else ()
            hours = OpenHours.of(self.week if turns else 0, turns, downtime, changes)
            self._hours[key] = hours.with_overtime((o.start, o.end) for o in self.overtime_of(name))
        return self._hours[key]

    def _times(self) -> Iterator[Time | None]:
        yield self.now
        for job in self.jobs:
            yield from (job.release, job.due, job.deadline)
            for op in job.operations:
                yield from (op.min_lag, op.max_lag, op.begun, op.not_before)
                for way in op.ways:
                    yield from (way.duration, way.setup) if way.setup_needs else (way.duration,)
        yield Fraction(1, self.setup_table.denominator)
        yield from (trip.duration for trip in self.transports)
        yield from (pin.start for pin in self.pins)
        for link in self.links:
            yield from (link.min_lag, link.max_lag)
        for fact in self.past:
            yield from (fact.start, fact.end)
        for period in self.dated_periods:
            yield from (period.start, period.end)
        for shift in self.shifts:
            for hours in self.weekly_hours(shift):
                yield from (*hours, self.week)
        for change in self.clock.changes if self.clock and self.shifts else ():
            yield from change


def _by_machine(items: Iterable[_OfMachine]) -> dict[str | None, tuple[_OfMachine, ...]]:
    grouped: dict[str | None, list[_OfMachine]] = {}
    for item in items:
        grouped.setdefault(item.machine, []).append(item)
    return {machine: tuple(own) for machine, own in grouped.items()}


def with_operations(
    shop: Shop, change: Callable[[Job, int, Operation], Operation]
) -> tuple[Job, ...]:
    """The shop's jobs, with each step changed."""
    return tuple(
        replace(job, operations=tuple(map(partial(change, job), job.steps, job.operations)))
        for job in shop.jobs
    )


def only_jobs(shop: Shop, names: Collection[str]) -> Shop:
    """The shop without its other jobs, and without all that is said of them."""
    if len(names) == len(shop.jobs):
        return shop
    return replace(
        shop,
        jobs=tuple(job for job in shop.jobs if job.name in names),
        links=tuple(link for link in shop.links if link.from_job in names and link.to_job in names),
        past=tuple(fact for fact in shop.past if fact.job in names),
        pins=tuple(pin for pin in shop.pins if pin.job in names),
        progress=tuple(report for report in shop.progress if report.job in names),
    )


def longest_plan(shop: Shop) -> Time:
    """About the most that the shop's times can add up to."""
    dates: list[Time] = [shop.now, *(period.end for period in shop.dated_periods)]
    dates += (entry.end for entry in (*shop.past, *shop.pins))
    dates += (at for at, _ in (shop.clock.changes if shop.clock and shop.shifts else ()))
    per_step = shop.week if shop.shifts else 0
    per_step += shop.setup_table.longest
    per_step += max((trip.duration for trip in shop.transports), default=0)
    span: Time = sum(magnitude(link.min_lag) for link in shop.links)
    for job in shop.jobs:
        dates += job.release, job.due or 0, job.deadline or 0
        for op in job.operations:
            dates += op.begun or 0, op.not_before or 0
            span += max(way.duration for way in op.ways) + magnitude(op.min_lag) + per_step
    return span + max(max(dates), -min(dates)) - shop.earliest_time


def _faults_of(shop: Shop) -> list[Fault]:
    steps = (operation for job in shop.jobs for operation in job.operations)
    refuse_oversized(shop.name, [1 + len(operation.alternatives) for operation in steps])
    faults = [
        *_shop_faults(shop),
        *objective_faults(shop.objective),
        *shop.setup_table.faults,
        *clock_faults(shop.start, shop.unit, shop.time_zone),
        *calendar_faults(shop.start, shop.shifts, shop.dated_periods),
        *(fault for job in shop.jobs for fault in job_faults(job)),
        *link_faults(shop.links, shop.jobs),
        *resource_faults(shop.resources, shop.machines, _uses(shop.jobs)),
        *batch_faults(shop.batch_machines),
        *transport_faults(shop.transports),
    ]
    if faults:
        return list(dict.fromkeys(faults))
    refuse_too_many_closures(shop.name, shop.shifts, shop.dated_periods)
    refuse_too_many_waits(shop.name, shop.jobs, shop.links)
    weights = sum(job.weight for job in shop.jobs) * shop.weight_scale
    ticks_per_unit = math.lcm(shop.ticks_per_unit, shop.least_piece.denominator)
    return list(overflow_faults(shop.name, longest_plan(shop) * ticks_per_unit, weights))


def _shop_faults(shop: Shop) -> Iterator[Fault]:
    if not shop.jobs:
        yield Fault(shop.name, "there are no jobs", "Add at least one")
    for name, count in Counter(job.name for job in shop.jobs).items():
        if count > 1:
            yield Fault(f"job {name}", f"{count} jobs have this name", "Give each its own")
    yield from one_of("timing", shop.timing, TIMINGS)
    yield from one_of("changeover time", shop.changeover_time, CHANGEOVER_TIMES)
    yield from one_of("pausing", shop.pausing, PAUSINGS)
    yield from negative("shortest piece", "time", shop.shortest_piece or 0)
    if shop.resolution is not None and shop.resolution <= 0:
        yield Fault("resolution", "it is not above 0", "Give a length of time, or none")
    if shop.progress:
        quantities = {job.name: job.quantity for job in shop.jobs}
        yield from progress_faults(shop.progress, shop.places, quantities)
    yield from negative("now", "time", shop.now)


def _uses(jobs: Iterable[Job]) -> Iterator[tuple[str, Needs]]:
    for job in jobs:
        yield f"job {job.name}", job.needs
        for number, op in zip(job.steps, job.operations, strict=True):
            for way in op.ways:
                if way.needs or way.setup_needs:
                    yield f"job {job.name}, step {number}", way.all_needs
