"""Annealing over a whole packing, which remembers the best that it has been."""

# lagshop: compile

from typing import Final, final

from librt.random import Random
from librt.vecs import vec
from mypy_extensions import i64

from core_search.tree.budget import Budget
from scheduling.shop.search.repacking.packing import Packing
from scheduling.shop.search.schedule import Schedule

REACH: Final = 12  # places to each side, among which a late job is drawn
SKIP_CHANCE: Final = 0.7  # of a step, where none of those is late
TASKS_PER_STEP: Final = 500  # that may be copied, on average, to keep the best schedule


@final
class Annealing:
    """Goes round the jobs in time order. It `has_news` from a better `best` until that is read."""

    def __init__(self, start: Schedule, random: Random) -> None:
        packing = self.packing = Packing(start, random)
        self.has_news = False
        self._random = random
        jobs = [job for job in range(len(start.shop.jobs)) if len(packing.jobs.tasks[job])]
        self._by_time = self._in_time_order(vec[i64](jobs))
        self._by_due = vec[i64](sorted(self._by_time, key=self._due))
        self._steps: i64 = 0
        self._kept_at: i64 = 0
        self._best_gain: i64 = 0
        self._best_starts, self._best_ways = packing.queues.starts[:], packing.queues.ways[:]

    def best(self) -> Schedule:
        self.has_news = False
        return self.packing.schedule(self._best_starts, self._best_ways)

    def advance(self, budget: Budget, until: i64, heat: float) -> None:
        packing, count = self.packing, len(self._by_time)
        while packing.goes_on(budget, until):
            place = self._steps % count
            if place == 0:
                self._by_time = self._in_time_order(self._by_time)
            self._steps += 1
            first, stop = max(0, place - REACH), min(count, place + REACH)
            if not packing.wants_late() or not (
                packing.step_for_late(self._by_due, first, stop, heat)
                or self._random.random() < SKIP_CHANCE
            ):
                packing.step_for(self._by_time[place], heat)
            self._keep_if_best()

    def _keep_if_best(self) -> None:
        gain, queues = self.packing.gain, self.packing.queues
        if (
            gain > self._best_gain
            and (self._steps - self._kept_at) * TASKS_PER_STEP >= queues.count
        ):
            self._best_gain, self._kept_at, self.has_news = gain, self._steps, True
            self._best_starts, self._best_ways = queues.starts[:], queues.ways[:]

    def _in_time_order(self, jobs: vec[i64]) -> vec[i64]:
        return vec[i64](sorted(jobs, key=self._middle))

    def _middle(self, job: int) -> int:
        return self.packing.jobs.start(job) + self.packing.jobs.end(job)

    def _due(self, job: int) -> int:
        return self.packing.jobs.due(job)
