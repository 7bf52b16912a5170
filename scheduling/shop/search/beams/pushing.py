"""A beam in which a job may push the tasks of earlier ones later, as far as their lags allow."""

# lagshop: compile

from typing import Final, final

from librt.vecs import vec
from mypy_extensions import i64

from core_search.tree.budget import UNLIMITED
from scheduling.shop.search.beams.beam import Beam, Prefix
from scheduling.shop.search.beams.nest import Nest
from scheduling.shop.search.beams.prices import Prices
from scheduling.shop.search.indexed import IndexedShop
from scheduling.shop.search.tasks import Task

# In mean durations
GIVE: Final = 2.0  # the most that one job pushes any task
LOOK_BACK: Final = 1.0  # how long before the last job the next may begin

MOST_TRIES_PER_TASK: Final = 60  # places, once the job has any fit
STEPS_PER_WORK_UNIT: Final = 4

# A prefix's state, as in a Nest
STARTS: Final = 0
FOLLOWING: Final = 1


@final
class PushingBeam(Beam):
    """Each job gets its best places by branch and bound. Every task must hold a machine.

    A prefix's `fit` has the node that each task of its job was put behind. Its `time` is the
    latest start of a job so far.
    """

    def __init__(self, shop: IndexedShop, prices: Prices, effort: i64) -> None:
        nest = Nest(shop)
        super().__init__(shop, prices, effort, vec[vec[i64]]([nest.starts, nest.following]))
        self._nest = nest
        self._give: i64 = int(GIVE * shop.mean_duration)
        self._look_back: i64 = int(LOOK_BACK * shop.mean_duration)
        self._job = shop.jobs[0]
        self._fit = vec[i64]([0] * max([len(job) for job in shop.jobs]))
        self._best_fit = self._fit
        self._least_score: i64 = 0
        self._tries_left: i64 = 0
        self._worth: i64 = 0
        self._floor: i64 = 0
        self._is_last_job = False

    def expand(self, prefix: Prefix, jobs: vec[i64]) -> None:
        self._nest.load(prefix.state[STARTS], prefix.state[FOLLOWING], self._give)
        self._floor, self._is_last_job = prefix.time - self._look_back, len(prefix.waiting) == 1
        for job in jobs:
            self._job, self._worth = self.shop.jobs[job], prefix.worth + self.prices.worth[job]
            self._least_score, self._tries_left = self.cutoff, MOST_TRIES_PER_TASK * len(self._job)
            self._branch(0)
            if self._least_score < self.cutoff:
                self.offer(Prefix(prefix, job, self._least_score, self._best_fit))

    def fill_in(self, child: Prefix, parent: Prefix) -> None:
        nest, tasks = self._nest, self.shop.jobs[child.job]
        nest.load(parent.state[STARTS], parent.state[FOLLOWING], self._give)
        for position in range(len(tasks)):
            nest.insert(tasks[position].index, child.fit[position])
        child.state = vec[vec[i64]]([nest.starts, nest.following])
        child.time = max(parent.time, nest.starts[tasks[0].index])

    def starts_of(self, prefix: Prefix) -> vec[i64]:
        return prefix.state[STARTS][: self._nest.count]

    def take_work(self) -> i64:
        steps, self._nest.steps = self._nest.steps, 0
        return steps // STEPS_PER_WORK_UNIT

    def _branch(self, position: i64) -> None:
        """Try each place for the job's task at this position, from the earliest on."""
        nest, score = self._nest, self._score(position)
        if score >= self._least_score:
            return
        if position == len(self._job):
            self._least_score, self._best_fit = score, self._fit[:position]
            return
        task = self._job[position]
        node, mark, before = task.index, nest.mark(), self._first_place(task)
        while True:
            self._tries_left -= 1
            after = nest.following[before]
            if self._tries_left > 0 or (after >= nest.count and self._least_score == UNLIMITED):
                self._fit[position] = before
                if nest.insert(node, before):
                    self._branch(position + 1)
                nest.remove(node, mark)
            if after >= nest.count or self._pulls_too_far(position, nest.end(after)):
                return
            before = after

    def _first_place(self, task: Task) -> i64:
        """The last node on its machine that can't give way to it."""
        nest = self._nest
        end = (self._floor if task.is_first else nest.ready(task.index)) + task.duration
        before = nest.preceding[nest.count + task.machine]
        while before < nest.count and nest.latest[before] >= end:
            before = nest.preceding[before]
        return before

    def _pulls_too_far(self, position: i64, start: i64) -> bool:
        if position == 0:
            return False
        task = self._job[position - 1]
        return start - task.max_lag - task.duration > self._nest.latest[task.index]

    def _score(self, placed: i64) -> i64:
        """As if the job's other tasks would never wait."""
        nest, prices, job = self._nest, self.prices.of_machines, self._job
        cost, makespan = -self._worth, i64(0)
        for machine in range(len(prices)):
            free = nest.free_from(machine)
            cost, makespan = cost + prices[machine] * free, max(makespan, free)
        time = nest.ready(job[placed].index) if placed < len(job) else i64(0)
        for position in range(placed, len(job)):
            task = job[position]
            time += task.duration
            cost += prices[task.machine] * max(0, time - nest.free_from(task.machine))
            makespan = max(makespan, time)
            time += task.min_lag
        nest.steps += 2 + len(prices) // 2
        return makespan if self._is_last_job else cost
