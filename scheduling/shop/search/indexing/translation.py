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
from scheduling.shop.model.past import past_job_order
from scheduling.shop.model.steps import Step
from scheduling.shop.model.times import Time, exact
from scheduling.shop.search.indexing.changeovers import changeovers_of
from scheduling.shop.search.indexing.features import features_beyond_lags
from scheduling.shop.search.indexing.goals import Dates, goals_of
from scheduling.shop.search.indexing.grid import Grid, working_grid
from scheduling.shop.search.indexing.links import add_links
from scheduling.shop.search.indexing.modes import ModeMaker, usable_ways
from scheduling.shop.search.indexing.numbering import Numbering
from scheduling.shop.search.orders import Orders
from scheduling.shop.search.problem.goals import Goal
from scheduling.shop.search.problem.indexed import IndexedShop
from scheduling.shop.search.problem.tasks import NO_MACHINE, Mode, Task


class Indexing(Grid):
    """Translates one shop. `indexed` needs every step to have a usable way: see `misfits`."""

    def __init__(self, shop: Shop, ticks_per_unit: int | None = None) -> None:
        super().__init__(ticks_per_unit or working_grid(shop), shop.earliest_time)
        self.shop = shop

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
            planned = PlannedOperation(*step.key, way.machine, *times, needs=way.all_needs)
            return replace(planned, pinned=True) if task.is_pinned and step.pin else planned

        entries = tuple(map(entry, shop.steps, self.tasks_of_steps))
        now = shop.now if shop.past or (shop.before and shop.now) else None
        return Plan(entries, now=now, time_zero=shop.time_zero)

    @cached_property
    @without_cycle_collection()
    def _parts(self) -> tuple[IndexedShop, Numbering]:
        shop, maker, dates = self.shop, ModeMaker(self.shop, self), Dates()
        numbering = Numbering(shop, self, maker)
        changeovers = changeovers_of(shop, self, maker, numbering)
        indexed = IndexedShop(numbering.tasks, len(shop.jobs), changeovers)
        for task in indexed.fixed:
            if task.machine != NO_MACHINE:
                indexed.standing[task.machine] = append(indexed.standing[task.machine], task)
        indexed.capacities = vec[i64](maker.capacities)
        add_links(shop, self, numbering, indexed, dates)
        indexed.goals = vec[Goal](list(goals_of(shop, self, numbering, dates)))
        indexed.is_plain = not features_beyond_lags(shop)
        if shop.permutation:
            _order_jobs(shop, indexed)
        indexed.set_horizon(maker.last_exception, self.ticks(shop.week) if shop.shifts else 0)
        return indexed, numbering


def _order_jobs(shop: Shop, indexed: IndexedShop) -> None:
    pairs = past_job_order(shop)
    indices = {job.name: index for index, job in enumerate(shop.jobs)}
    indexed.permutation = True
    indexed.past_orders_jobs = pairs is not None
    indexed.job_precedences = [(indices[first], indices[second]) for first, second in pairs or ()]
