"""A step's ways as modes, with their calendars and their claims on resources."""

import math
from collections import defaultdict

from librt.vecs import vec

from scheduling.shop.model import Job, PlannedOperation, Shop
from scheduling.shop.model.jobs import Way
from scheduling.shop.model.open_hours import FOREVER, OpenHours
from scheduling.shop.model.pausing import Pausing
from scheduling.shop.model.resources import Needs
from scheduling.shop.model.steps import Step
from scheduling.shop.model.times import Time
from scheduling.shop.search.indexing.grid import Grid
from scheduling.shop.search.problem.calendars import Calendar
from scheduling.shop.search.problem.tasks import NO_MACHINE, Claim, Mode, end_of, start_of


def is_too_large(shop: Shop, step: Step, way: Way) -> bool:
    """Whether it needs more than there is, or more room than a run has."""
    if not (shop.resources or shop.batch_machines):
        return False
    amounts: dict[str, Time] = defaultdict(int)
    for name, amount in (way.all_needs if way.duration else ()) + step.job.needs:
        amounts[name] += amount
    if any(amount > shop.capacities[name] for name, amount in amounts.items()):
        return True
    return way.duration > 0 and step.size > shop.batch_sizes.get(way.machine, step.size)


def usable_ways(shop: Shop, step: Step) -> list[Way]:
    pin = live_pin(shop, step)
    ways = step.operation.ways if pin is None else step.ways_for(pin)
    if not (shop.shifts or shop.resources or shop.batch_machines):
        return list(ways)
    return [
        way
        for way in ways
        if not is_too_large(shop, step, way)
        if _fits_shifts(shop, step, way) or _may_fit_overtime(shop, step, way)
    ]


def live_pin(shop: Shop, step: Step) -> PlannedOperation | None:
    """A pin whose time has passed binds nothing."""
    return step.pin if step.pin is not None and step.pin.start >= shop.now else None


def _fits_shifts(shop: Shop, step: Step, way: Way) -> bool:
    if not (shop.shifts and way.duration):
        return True
    hours = shop.hours_for(step.job, way)
    unbroken = 0 if step.operation.may_pause else way.duration
    if not way.setup_needs:
        return hours.longest_shift >= unbroken and hours.longest_shift > 0
    # Downtime ends, so the weekly hours alone decide.
    setup_hours = shop.hours_for(step.job, way, in_setup=True)
    weekly, setup_weekly = hours.weekly, setup_hours.weekly
    return any(
        closes - opens >= way.setup and weekly.first_fit(opens, unbroken) == opens
        for opens, closes in setup_weekly.open_periods(0, 2 * shop.week)
    )


def _may_fit_overtime(shop: Shop, step: Step, way: Way) -> bool:
    hours, setup_hours = (shop.hours_for(step.job, way, in_setup=each) for each in (False, True))
    unbroken = 0 if step.operation.may_pause else way.duration
    return bool(hours.overtime or setup_hours.overtime) and hours.first_fit(0, unbroken) < FOREVER


class ModeMaker:
    """Resources are numbered first, and then the batch machines, whose room is one too.

    `overtime_modes` has the modes that fit no ordinary week, each with the index of its task.
    """

    def __init__(self, shop: Shop, grid: Grid) -> None:
        self._shop, self._grid = shop, grid
        self.machines: dict[str | None, int] = {name: at for at, name in enumerate(shop.machines)}
        self._calendars: dict[OpenHours, Calendar] = {}
        self._known_hours: dict[int, Calendar] = {}  # the shop keeps them, and they hash slowly
        self.last_exception = 0  # the last end of downtime or overtime, or change of the clocks
        self.overtime_modes: list[tuple[int, Mode]] = []
        self._pausing = Pausing(shop)
        self._run_kinds: dict[object, int] = {}
        sizes = dict([*shop.capacities.items(), *shop.batch_sizes.items()])
        self._resources = {name: index for index, name in enumerate(sizes)}
        self._units = math.lcm(*{a.denominator for a in self._amounts()}) if sizes else 1
        self.capacities = [int(size * self._units) for size in sizes.values()]

    def modes(self, step: Step, index: int) -> vec[Mode]:
        ways = step.operation.ways
        usable = sorted(usable_ways(self._shop, step), key=lambda way: way.duration)
        modes = [self._mode(step, way, index) for way in usable]
        if len(ways) > 1:
            positions = {id(way): position for position, way in enumerate(ways)}
            for mode, way in zip(modes, usable, strict=True):
                mode.way = positions[id(way)]
        return vec[Mode](modes)

    def fixed_mode(self, step: Step, index: int, is_standing: bool) -> Mode:
        fact, ticks = step.fact, self._grid.ticks
        assert fact is not None
        site = self.machines.get(fact.machine, NO_MACHINE)
        mode = Mode(site if is_standing else NO_MACHINE, ticks(fact.end - fact.start), None, False)
        mode.site, way = site, step.way_for(fact)
        setup_end = min(fact.end, fact.start + way.setup)
        claims = self.claims(way.needs, end_of(index)) if fact.end > self._shop.now else []
        if setup_end > self._shop.now:
            claims += self.claims(way.setup_needs, start_of(index), ticks(setup_end - fact.start))
        mode.claims = vec[Claim](claims if mode.duration else [])
        return mode

    def claims(self, needs: Needs, until: int, offset: int = 0) -> list[Claim]:
        return [
            Claim(self._resources[name], int(amount * self._units), until, offset)
            for name, amount in needs
        ]

    def calendar(self, hours: OpenHours) -> Calendar | None:
        if not hours.ever_closes:
            return None
        if id(hours) in self._known_hours:
            return self._known_hours[id(hours)]
        if hours not in self._calendars:
            self._calendars[hours] = self._new_calendar(hours)
        self._known_hours[id(hours)] = self._calendars[hours]
        return self._calendars[hours]

    def _new_calendar(self, hours: OpenHours) -> Calendar:
        ticks, tick_at = self._grid.ticks, self._grid.tick_at
        turns = [(ticks(start), ticks(end)) for start, end in hours.turns or ()]
        downtime = [(tick_at(start), tick_at(end)) for start, end in hours.downtime]
        overtime = [(tick_at(start), tick_at(end)) for start, end in hours.overtime]
        # The weeks count from time zero, which need not be the first tick.
        changes = [
            (tick_at(at), ticks(ahead) - self._grid.time_zero)
            for at, ahead in hours.clock_changes or [(0, 0)]
        ]
        ends = (end for _, end in downtime + overtime)
        self.last_exception = max(self.last_exception, changes[-1][0], *ends)
        return Calendar(ticks(hours.week), turns, downtime, changes, overtime)

    def _mode(self, step: Step, way: Way, index: int) -> Mode:
        shop, duration = self._shop, self._grid.ticks(way.duration)
        site = self.machines.get(way.machine, NO_MACHINE)
        if duration == 0:
            mode = Mode(NO_MACHINE, 0, None, False)
            mode.site = site
            return mode
        mode = Mode(site, duration, self._calendar_for(step.job, way), step.operation.may_pause)
        if mode.pauses:
            piece = self._pausing.shortest_piece(step, way)
            # A step that never pauses by itself may still pause in a longer step's run.
            if piece == way.duration and way.machine not in shop.batch_sizes:
                mode.pauses = False
            else:
                mode.shortest_piece = math.ceil(piece * self._grid.ticks_per_unit)
        if self._resources:
            self._add_claims(mode, step, way, index)
        if way.machine in shop.batch_sizes:
            kind = shop.run_kind(step, way)
            mode.run_kind = self._run_kinds.setdefault(kind, len(self._run_kinds))
        if shop.overtime and not _fits_shifts(shop, step, way):
            mode.calendar = self._own_calendar(shop.hours_for(step.job, way))
            if way.setup_needs:
                hours = shop.hours_for(step.job, way, in_setup=True)
                mode.setup_calendar = self._own_calendar(hours)
            self.overtime_modes.append((index, mode))
        return mode

    def _own_calendar(self, hours: OpenHours) -> Calendar | None:
        return self._new_calendar(hours) if hours.ever_closes else None

    def _add_claims(self, mode: Mode, step: Step, way: Way, index: int) -> None:
        claims = self.claims(way.needs, end_of(index))
        if way.setup_needs:
            mode.setup = self._grid.ticks(way.setup)
            mode.setup_calendar = self._calendar_for(step.job, way, in_setup=True)
            claims += self.claims(way.setup_needs, start_of(index), mode.setup)
        if way.machine is not None and way.machine in self._shop.batch_sizes and step.size:
            claims += self.claims(((way.machine, step.size),), end_of(index))
        mode.claims = vec[Claim](claims)

    def _calendar_for(self, job: Job, way: Way, in_setup: bool = False) -> Calendar | None:
        if not (self._shop.shifts or self._shop.downtime):
            return None
        return self.calendar(self._shop.hours_for(job, way, in_setup=in_setup))

    def _amounts(self) -> list[Time]:
        shop = self._shop
        amounts = [*shop.capacities.values(), *shop.batch_sizes.values()]
        for step in shop.steps:
            needs = (step.job.needs, *(way.all_needs for way in step.operation.ways))
            amounts += step.size, *(amount for listed in needs for _, amount in listed)
        return amounts
