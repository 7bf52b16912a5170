"""Each step takes a few jobs out, closes up behind them, and pushes them back in.

Only so many tasks move, so a step costs the same in a shop of any size.
"""

# lagshop: compile

from typing import Final, final

from librt.random import Random
from librt.vecs import vec
from mypy_extensions import i64

from core_search.tree.budget import Budget
from scheduling.shop.search.pricing import tolerance
from scheduling.shop.search.repacking.fitting import Fitting
from scheduling.shop.search.repacking.jobs import Jobs
from scheduling.shop.search.repacking.queues import Queues
from scheduling.shop.search.repacking.rivals import NONE_LATE, Rivals
from scheduling.shop.search.repacking.shifting import Shifting
from scheduling.shop.search.repacking.tariff import Tariff
from scheduling.shop.search.schedule import Schedule, sorted_schedule
from scheduling.shop.search.tasks import Mode

LATE_CHANCE: Final = 0.7  # that a step is for a late job
MOST_THRIFT: Final = 1.0
STEPS_PER_WORK_UNIT: Final = 2


@final
class Packing:
    """A valid schedule that is being changed. `gain` is by how much its charges have fallen."""

    def __init__(self, start: Schedule, random: Random) -> None:
        shop, tariff = start.shop, Tariff(start)
        self.shop, self.queues = shop, Queues(start, tariff)
        self.gain: i64 = 0
        self.jobs = Jobs(shop, self.queues, tariff)
        self._rivals = Rivals(shop, self.jobs, self.queues, random)
        self._tariff, self._random = tariff, random
        self._shifting = Shifting(shop, self.queues, tariff)
        self._fitting = Fitting(shop, self.jobs, self.queues, self._shifting, tariff)

    def schedule(self, starts: vec[i64], ways: vec[i64]) -> Schedule:
        return sorted_schedule(self.shop, vec[Mode]([self.queues.modes[w] for w in ways]), starts)

    def is_free(self, job: i64) -> bool:
        """Whether it has not begun, and has no date that it must keep."""
        tasks = self.jobs.tasks[job]
        is_whole = len(tasks) == len(self.shop.jobs[job])
        return is_whole and not any(self._tariff.has_limit(task.index) for task in tasks)

    def empty(self, jobs: vec[i64]) -> bool:
        """Take these out, to be admitted again. False if the others can't stay as they are."""
        self.queues.charged = 0
        return self._keep(self._shifting.empty([self.jobs.tasks[job] for job in jobs]))

    def admit(self, job: i64, end: i64) -> bool:
        """Put in a job that is out, looking for room from somewhat before it would end then."""
        self.queues.charged = 0
        self._fitting.floor, self._fitting.thrift = self._rivals.floor_for(job, end), MOST_THRIFT
        return self._keep(self._fitting.put_in_anywhere(self.jobs.tasks[job]))

    def work_on(
        self, jobs: vec[i64], first: i64, stop: i64, budget: Budget, until: i64, heat: float
    ) -> None:
        """Take steps for the jobs at these places, until the budget has counted `until`."""
        while self.goes_on(budget, until):
            if not (self.wants_late() and self.step_for_late(jobs, first, stop, heat)):
                self.step_for(jobs[first + self._random.randrange(stop - first)], heat)

    def goes_on(self, budget: Budget, until: i64) -> bool:
        work, self.queues.steps = 5 + self.queues.steps // STEPS_PER_WORK_UNIT, 0
        return budget.spend(work) and budget.work < until

    def wants_late(self) -> bool:
        return self._random.random() < LATE_CHANCE

    def step_for(self, job: i64, heat: float) -> None:
        self._rivals.choose_beside(job)
        self._step(heat)

    def step_for_late(self, jobs: vec[i64], first: i64, stop: i64, heat: float) -> bool:
        """For one of the jobs at these places. False if none was found to be late."""
        job = self._rivals.draw_late(jobs, first, stop)
        if job != NONE_LATE:
            self._rivals.choose_in_the_way(job)
            self._step(heat)
        return job != NONE_LATE

    def _step(self, heat: float) -> None:
        chosen, fitting = self._rivals.chosen, self._fitting
        fitting.floor, fitting.thrift = self._rivals.floor, MOST_THRIFT * self._random.random()
        self._keep(self._repack(tolerance(heat, self._random)))
        for position in range(chosen.size):
            self._shifting.forget(chosen.items[position])

    def _repack(self, allowed: float) -> bool:
        chosen, fitting, jobs = self._rivals.chosen, self._fitting, self.jobs.tasks
        self.queues.charged = self.queues.total_end = 0
        for position in range(chosen.size):
            allowed -= fitting.least_cost(jobs[chosen.items[position]])
            if not self._shifting.take_out(jobs[chosen.items[position]]):
                return False
        self._shifting.close_up(jobs)
        for position in range(chosen.size):
            allowed += fitting.least_cost(jobs[chosen.items[position]])
            if not fitting.put_in(jobs[chosen.items[position]], allowed):
                return False
        return True

    def _keep(self, is_done: bool) -> bool:
        if is_done:
            self.queues.keep()
            self.gain -= self.queues.charged
        else:
            self.queues.undo(0)
        return is_done
