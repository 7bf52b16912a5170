"""Each step takes a few neighbouring jobs out, closes up behind them, and pushes them back in.

Only so many tasks move, so a step costs the same in a shop of any size.
"""

# lagshop: compile

from typing import Final, final

from librt.random import Random
from librt.vecs import vec
from mypy_extensions import i64

from core_search.temporal.stack import Stack
from core_search.tree.budget import Budget
from scheduling.shop.search.repacking.fitting import Fitting
from scheduling.shop.search.repacking.queues import Queues
from scheduling.shop.search.repacking.shifting import Shifting
from scheduling.shop.search.repacking.tariff import Tariff
from scheduling.shop.search.schedule import Schedule, sorted_schedule
from scheduling.shop.search.tasks import Mode, Task

MOST_TAKEN: Final = 4  # of those near the centre
SPREAD: Final = 4  # places over which they are drawn, for each of them
FAR_CHANCE: Final = 0.2  # that one more job comes from further on, and is put in first
LATE_CHANCE: Final = 0.3  # that one more does which is late
FAR_PLACES: Final = 60
LOOK_BACK: Final = 40  # places before the centre, from which jobs are put in
MOST_THRIFT: Final = 2.0
TASKS_PER_STEP: Final = 500  # that may be copied, on average, to keep the best schedule
STEPS_PER_WORK_UNIT: Final = 2


@final
class Annealing:
    """Goes round the jobs in time order, from a valid schedule.

    It `has_news` from when it betters its `best` until that is asked for.
    """

    def __init__(self, start: Schedule, random: Random) -> None:
        shop, tariff = start.shop, Tariff(start)
        self.steps: i64 = 0
        self.has_news = False
        self._shop, self._tariff, self._random = shop, tariff, random
        self.queues = Queues(start, tariff)
        self._shifting = Shifting(shop, self.queues, tariff)
        self._fitting = Fitting(self.queues, self._shifting, tariff)
        self._jobs = vec[vec[Task]](
            [vec[Task]([task for task in job if not task.is_fixed]) for job in shop.jobs]
        )
        self._order = [job for job in range(len(shop.jobs)) if len(self._jobs[job])]
        self._chosen = Stack()
        self._above_best: i64 = 0
        self._kept_at: i64 = 0
        self._best_starts, self._best_ways = self.queues.starts[:], self.queues.ways[:]

    @property
    def rounds(self) -> float:
        return float(self.steps) / float(len(self._order))

    def best(self) -> Schedule:
        self.has_news = False
        modes = vec[Mode]([self.queues.modes[way] for way in self._best_ways])
        return sorted_schedule(self._shop, modes, self._best_starts)

    def rebuild(self, job_order: list[int], budget: Budget) -> bool:
        """Put the jobs in afresh in this order, if that is better. Those in a hurry stay in."""
        queues, shifting, fitting = self.queues, self._shifting, self._fitting
        jobs = [self._jobs[job] for job in job_order if self._is_free(job)]
        queues.charged, fitting.floor, fitting.thrift = 0, 0, MOST_THRIFT / 2.0
        is_better = shifting.empty(jobs)
        for place in range(len(jobs)):
            if not (is_better and budget.spend(queues.steps // STEPS_PER_WORK_UNIT)):
                is_better = False
                break
            queues.steps = 0
            if place >= LOOK_BACK:
                fitting.floor = max(fitting.floor, queues.starts[jobs[place - LOOK_BACK][0].index])
            is_better = fitting.put_in_anywhere(jobs[place]) and queues.charged < 0
        if not is_better:
            queues.undo(0)
            return False
        queues.keep()
        self._above_best += queues.charged
        self._keep_as_best()
        return True

    def advance(self, budget: Budget, until: i64, heat: float) -> None:
        queues, random = self.queues, self._random
        while budget.spend(5 + queues.steps // STEPS_PER_WORK_UNIT) and budget.work < until:
            centre, queues.steps = self.steps % len(self._order), 0
            if centre == 0:
                self._order.sort(key=self._middle)
            self.steps += 1
            self._choose(centre)
            # About the exponential tolerance of annealing, without a logarithm.
            if self._repack(4.0 * heat * random.random() * random.random()):
                queues.keep()
                self._above_best += queues.charged
                self._keep_if_best()
            else:
                queues.undo(0)
            for position in range(self._chosen.size):
                self._shifting.forget(self._chosen.items[position])
        queues.steps = 0

    def _choose(self, centre: i64) -> None:
        random, order = self._random, self._order
        self._chosen.size = 0
        if random.random() < LATE_CHANCE:
            for _ in range(10):
                place = centre + random.randrange(FAR_PLACES // 2)
                if place < len(order) and self._is_late(order[place]):
                    self._pick(place)
                    break
        if random.random() < FAR_CHANCE:
            self._pick(min(len(order) - 1, centre + random.randrange(FAR_PLACES)))
        wanted = 1 + random.randrange(MOST_TAKEN)
        span = wanted + 1 + random.randrange(SPREAD * wanted)
        for _ in range(wanted):
            self._pick(centre - span // 2 + random.randrange(span + 1))
        floor = self._start(order[centre - LOOK_BACK]) if centre > LOOK_BACK else i64(0)
        for position in range(self._chosen.size):
            floor = min(floor, self._start(self._chosen.items[position]))
        self._fitting.floor, self._fitting.thrift = floor, MOST_THRIFT * random.random()

    def _pick(self, place: i64) -> None:
        if 0 <= place < len(self._order):
            job: i64 = self._order[place]
            for position in range(self._chosen.size):
                if self._chosen.items[position] == job:
                    return
            self._chosen.push(job)

    def _repack(self, tolerance: float) -> bool:
        chosen, fitting, jobs = self._chosen, self._fitting, self._jobs
        self.queues.charged = self.queues.total_end = 0
        allowed = tolerance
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

    def _keep_if_best(self) -> None:
        queues = self.queues
        if self._above_best < 0 and (self.steps - self._kept_at) * TASKS_PER_STEP >= queues.count:
            self._keep_as_best()

    def _keep_as_best(self) -> None:
        self._above_best, self._kept_at, self.has_news = 0, self.steps, True
        self._best_starts, self._best_ways = self.queues.starts[:], self.queues.ways[:]

    def _is_free(self, job: i64) -> bool:
        tasks = self._jobs[job]
        is_whole = len(tasks) == len(self._shop.jobs[job])
        return is_whole and not any(self._tariff.has_limit(task.index) for task in tasks)

    def _start(self, job: i64) -> i64:
        return self.queues.starts[self._jobs[job][0].index]

    def _last(self, job: i64) -> i64:
        return self._jobs[job][len(self._jobs[job]) - 1].index

    def _middle(self, job: int) -> int:
        return self._start(job) + self.queues.ends[self._last(job)]

    def _is_late(self, job: i64) -> bool:
        return self.queues.ends[self._last(job)] > self._tariff.dues[self._last(job)]
