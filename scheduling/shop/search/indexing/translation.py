"""One shop in both forms."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from fractions import Fraction
from functools import cached_property

from librt.vecs import append, vec
from mypy_extensions import i64

from core_search.garbage import without_cycle_collection
from scheduling.shop.model import Plan, PlannedOperation, Shop
from scheduling.shop.model.objectives import COUNTS, WEIGHTED_OBJECTIVES
from scheduling.shop.model.open_hours import FOREVER
from scheduling.shop.model.past import past_job_order
from scheduling.shop.model.steps import Step
from scheduling.shop.model.times import Time, exact
from scheduling.shop.search.exports import with_markers
from scheduling.shop.search.indexing.changeovers import changeovers_of
from scheduling.shop.search.indexing.features import features_beyond_lags
from scheduling.shop.search.indexing.goals import Dates, goals_of
from scheduling.shop.search.indexing.grid import Grid, working_grid
from scheduling.shop.search.indexing.links import add_links
from scheduling.shop.search.indexing.modes import ModeMaker, usable_ways
from scheduling.shop.search.indexing.numbering import Numbering, position_for
from scheduling.shop.search.orders import Orders
from scheduling.shop.search.problem.goals import BREACHES, Charge, Goal
from scheduling.shop.search.problem.indexed import IndexedShop
from scheduling.shop.search.problem.tasks import NO_MACHINE, Mode, Task, end_of
from scheduling.shop.search.schedule import Schedule


class Indexing(Grid):
    """Translates one shop. `indexed` needs every step to have a usable way: see `misfits`.

    Only the steps that the earlier plan starts before `frozen_until` count as resequenced.
    """

    def __init__(
        self, shop: Shop, ticks_per_unit: int | None = None, frozen_until: Time = FOREVER
    ) -> None:
        super().__init__(ticks_per_unit or working_grid(shop), shop.earliest_time)
        self.shop, self.frozen_until = shop, frozen_until

    def objective(self, cost: int) -> Time:
        """The cost of the first objective in that objective's own unit."""
        name = self.shop.objectives[0]
        if name == "makespan":
            return max(0, self.time_at(cost))
        amount = cost if name in COUNTS else self.time(cost)
        scale = self.shop.weight_scale if name in WEIGHTED_OBJECTIVES else 1
        return exact(Fraction(amount, scale))

    def misfits(self) -> Iterator[Step]:
        """The steps that are too long for every shift, or too large for what they need."""
        shop = self.shop
        for step in shop.steps if shop.shifts or shop.resources or shop.batch_machines else ():
            if step.fact is None and not usable_ways(shop, step):
                yield step

    @property
    def tasks_of_steps(self) -> list[Task]:
        return self._parts[1].of_step

    @property
    def indexed(self) -> IndexedShop:
        return self._parts[0]

    @without_cycle_collection()
    def plan(self, starts: Sequence[int], positions: Sequence[int] | None = None) -> Plan:
        """Name a schedule; `positions` has that of each task's mode, by default 0."""
        shop, indexed = self.shop, self.indexed
        modes = vec[Mode]([t.modes[positions[t.index] if positions else 0] for t in indexed.tasks])
        order = sorted(indexed.movable, key=starts.__getitem__) if indexed.has_batches else []
        timing = Orders(indexed, modes, vec[i64](starts), vec[i64](order)).timing

        def entry(step: Step, task: Task) -> PlannedOperation:
            if step.fact is not None:
                return step.fact
            way, start = step.operation.ways[modes[task.index].way], starts[task.index]
            times = self.time_at(start), self.time_at(timing[task.index].end(start))
            needs, rest = way.all_needs, step.operation.rest
            planned = PlannedOperation(*step.key, way.machine, *times, needs=needs, rest=rest)
            return replace(planned, pinned=True) if task.is_pinned and step.pin else planned

        entries = tuple(map(entry, shop.steps, self.tasks_of_steps))
        now = shop.now if shop.past or (shop.before and shop.now) else None
        return Plan(entries, now=now, time_zero=shop.time_zero, orders=shop.order_terms)

    def schedule(self, plan: Plan) -> Schedule | None:
        """The orders of a plan that has all of the shop's steps, if they can be kept."""
        tasks = self.indexed.tasks
        starts, positions = [int(task.release) for task in tasks], [0] * len(tasks)
        for step, task in zip(self.shop.steps, self.tasks_of_steps, strict=True):
            if step.fact is None:
                entry = plan.by_step[step.key]
                starts[task.index] = self.tick_at(entry.start)
                positions[task.index] = position_for(step, task, entry)
        if min(positions) < 0:
            return None
        schedule = with_markers(self.indexed, starts, positions)
        return schedule if schedule.is_consistent else None

    @cached_property
    @without_cycle_collection()
    def _parts(self) -> tuple[IndexedShop, Numbering]:
        shop, maker, dates = self.shop, ModeMaker(self.shop, self), Dates()
        numbering = Numbering(shop, self, maker, self.frozen_until)
        changeovers = changeovers_of(shop, self, maker, numbering)
        indexed = IndexedShop(numbering.tasks, len(shop.jobs), changeovers)
        for task in indexed.fixed:
            if task.machine != NO_MACHINE:
                indexed.standing[task.machine] = append(indexed.standing[task.machine], task)
        indexed.capacities = vec[i64](maker.capacities)
        add_links(shop, self, numbering, indexed, dates)
        indexed.goals = vec[Goal](list(goals_of(shop, self, numbering, dates)))
        indexed.is_plain = not features_beyond_lags(shop)
        indexed.has_step_releases = any(step.operation.not_before for step in shop.steps)
        if shop.permutation:
            _order_jobs(shop, indexed)
        week = self.ticks(shop.week) if shop.shifts else 0
        indexed.set_horizon(maker.last_exception, week)
        if maker.overtime_modes:
            _give_last_resorts(indexed, maker.overtime_modes, week)
        return indexed, numbering


def _give_last_resorts(indexed: IndexedShop, modes: list[tuple[int, Mode]], week: int) -> None:
    """The search needs a start for each mode from any time on, but overtime comes to an end.

    So the calendars of these modes open for good past the horizon, and to end there is a breach.
    """
    horizon, breaches = int(indexed.horizon), indexed.goals[BREACHES]
    for _, mode in modes:
        for calendar in filter(None, (mode.calendar, mode.setup_calendar)):
            calendar.open_for_good(horizon + 1)
    for index in dict(modes):
        charge = Charge()
        charge.add(end_of(index), horizon)
        breaches.charges = append(breaches.charges, charge)
    indexed.set_horizon(horizon + 1, week)


def _order_jobs(shop: Shop, indexed: IndexedShop) -> None:
    pairs = past_job_order(shop)
    indices = {job.name: index for index, job in enumerate(shop.jobs)}
    indexed.permutation = True
    indexed.past_orders_jobs = pairs is not None
    indexed.job_precedences = [(indices[first], indices[second]) for first, second in pairs or ()]
