"""A beam in which a job goes into the gaps that there are, and never moves again."""

# lagshop: compile

from typing import Final, final

from librt.vecs import append, vec
from mypy_extensions import i64

from core_search.tree.budget import UNLIMITED
from scheduling.shop.search.construct.timetable import Timetable
from scheduling.shop.search.improve.beams.beam import Beam, Prefix
from scheduling.shop.search.improve.beams.prices import Prices
from scheduling.shop.search.problem.indexed import IndexedShop
from scheduling.shop.search.problem.tasks import NO_MACHINE
from scheduling.shop.search.schedule import Schedule, schedule_of

# A prefix's state
FREE_FROM: Final = 0  # for each machine
NOT_BEFORE: Final = 1  # for each job, its earliest start when it was last fitted


@final
class RigidBeam(Beam):
    """A prefix's `fit` has its job's starts, and its `time` is its makespan."""

    def __init__(self, shop: IndexedShop, prices: Prices, effort: i64) -> None:
        state = [vec[i64]([0] * shop.machine_count), vec[i64]([0] * len(shop.jobs))]
        super().__init__(
            shop, prices, effort, vec[i64](range(len(shop.jobs))), vec[vec[i64]](state)
        )
        self._timetable = Timetable(shop)

    def expand(self, prefix: Prefix, jobs: vec[i64]) -> None:
        timetable, prices = self._timetable, self.prices
        free_from, not_before = prefix.state[FREE_FROM], prefix.state[NOT_BEFORE]
        frontier: i64 = UNLIMITED
        for job in jobs:
            frontier = min(frontier, not_before[job])
        self._load(prefix, frontier)
        for job in jobs:
            tasks = self.shop.jobs[job]
            first = tasks[0].index
            makespan = max(prefix.time, timetable.fit(job, not_before[job]))
            not_before[job] = timetable.starts[first]
            score = prefix.score - prices.worth[job]
            for task in tasks:
                if task.machine != NO_MACHINE:
                    end = timetable.starts[task.index] + task.duration
                    score += prices.of_machines[task.machine] * max(
                        0, end - free_from[task.machine]
                    )
            if len(prefix.waiting) == 1:
                score = makespan
            if score < self.cutoff:
                child = Prefix(prefix, job, score, timetable.starts[first : first + len(tasks)])
                child.time = makespan
                self.offer(child)

    def fill_in(self, child: Prefix, parent: Prefix) -> None:
        free_from, tasks = parent.state[FREE_FROM][:], self.shop.jobs[child.job]
        for offset in range(len(tasks)):
            machine = tasks[offset].machine
            if machine != NO_MACHINE:
                end = child.fit[offset] + tasks[offset].duration
                free_from[machine] = max(free_from[machine], end)
        child.state = vec[vec[i64]]([free_from, parent.state[NOT_BEFORE][:]])

    def schedule_of(self, prefix: Prefix) -> Schedule | None:
        self._load(prefix, -1)
        return schedule_of(self.shop, list(self._timetable.starts), lenient=False)

    def take_work(self) -> i64:
        steps, self._timetable.steps = self._timetable.steps, 0
        return steps

    def _load(self, prefix: Prefix, frontier: i64) -> None:
        """Book those of the prefix's jobs that may reach past the frontier."""
        timetable = self._timetable
        timetable.clear()
        chain = vec[Prefix]()
        while prefix.parent is not None and prefix.time > frontier:
            chain = append(chain, prefix)
            prefix = prefix.parent
        for position in range(len(chain) - 1, -1, -1):
            link = chain[position]
            first = self.shop.jobs[link.job][0].index
            for offset in range(len(link.fit)):
                timetable.starts[first + offset] = link.fit[offset]
            timetable.book(link.job)
            timetable.steps += len(link.fit)
