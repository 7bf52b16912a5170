"""The best machines and places for one job, by branch and bound over its tasks."""

# lagshop: compile

from typing import Final, final

from librt.vecs import vec
from mypy_extensions import i64

from core_search.tree.budget import UNLIMITED
from scheduling.shop.search.indexed import IndexedShop
from scheduling.shop.search.repacking.arrivals import Arrivals
from scheduling.shop.search.repacking.jobs import Jobs
from scheduling.shop.search.repacking.queues import Queues
from scheduling.shop.search.repacking.shifting import Shifting
from scheduling.shop.search.repacking.tariff import Tariff
from scheduling.shop.search.tasks import Task

MOST_DELAYS: Final = 12
TRIES_PER_TASK: Final = 60
LEAST_GAIN: Final = 0.3  # in mean durations; the search for a smaller one is not worth its time


@final
class Fitting:
    """With `thrift`, each tick of machine time that a place takes counts as that much cost.

    No task is put before `floor`.
    """

    def __init__(
        self, shop: IndexedShop, jobs: Jobs, queues: Queues, shifting: Shifting, tariff: Tariff
    ) -> None:
        self.thrift = 0.0
        self.floor: i64 = 0
        self._jobs, self._queues, self._shifting, self._tariff = jobs, queues, shifting, tariff
        self._tasks = vec[Task]()
        self._least_gain = LEAST_GAIN * shop.mean_duration
        self._arrivals = vec[Arrivals](
            [Arrivals() for _ in range(max([len(job) for job in shop.jobs]))]
        )
        by_way, by_task = vec[i64]([0] * len(queues.modes)), vec[i64]([0] * queues.count)
        # The next place to try for each way: behind which node, and at what times.
        self._befores, self._starts, self._ends = by_way[:], by_way[:], by_way[:]
        self._readies = by_way[:]
        self._best_ways = by_task[:]
        self._best_befores = by_task[:]
        self._tried_befores = by_task[:]
        self._allowed = self._least_score = 0.0
        self._tries_left: i64 = 0
        self._has_fit = False

    def least_cost(self, tasks: vec[Task]) -> float:
        """Of a job that is out, if it met no other."""
        end = max(self.floor, tasks[0].release)
        for task in tasks:
            end += task.duration
        return self._tariff.cost_of_job(tasks[len(tasks) - 1].index, end)

    def put_in(self, tasks: vec[Task], allowed: float) -> bool:
        """False, with nothing changed, if no places were found at which all costs this at most."""
        for position in range(len(tasks)):
            self._arrivals[position].count = 0
        self._tasks, self._allowed, self._has_fit = tasks, allowed, False
        self._tries_left = TRIES_PER_TASK * len(tasks)
        self._shifting.begin_job()
        self._branch(0, 0)
        if self._has_fit:
            for task in tasks:
                way = self._best_ways[task.index]
                self._readies[way] = self._ready(task, way)
                self._look_behind(task, way, self._best_befores[task.index])
                self._join(task, way, float(UNLIMITED))
        return self._has_fit

    def put_in_anywhere(self, tasks: vec[Task]) -> bool:
        """Where the tries run out among the others, it sets out later."""
        floor, delay = self.floor, self._shifting.give
        for _ in range(MOST_DELAYS):
            if self.put_in(tasks, float(UNLIMITED)):
                break
            self.floor, delay = max(self.floor, tasks[0].release) + delay, 2 * delay
        self.floor = floor
        return self._has_fit

    def _branch(self, position: i64, waste: i64) -> None:
        """Try the places of the job's task at this position, those that end it soonest first."""
        queues, task = self._queues, self._tasks[position]
        first_way, end_way = queues.first_ways[task.index], queues.first_ways[task.index + 1]
        for way in range(first_way, end_way):
            ready = self._readies[way] = self._ready(task, way)
            passed = ready + queues.modes[way].duration - self._shifting.give - 1
            self._look_behind(task, way, queues.last_by(queues.heads[way], passed))
        while self._tries_left > 0:
            way = first_way
            for other in range(first_way + 1, end_way):
                if self._ends[other] < self._ends[way]:
                    way = other
            if self._ends[way] == UNLIMITED:
                return
            if queues.cost() > self._most_cost(task, way, waste + task.duration):
                return
            after = queues.following[self._befores[way]]
            if self._is_too_late(position, way):
                self._ends[way] = UNLIMITED
                continue
            self._try(position, way, waste)
            if after < queues.count:
                self._look_behind(task, way, after)
            else:
                self._ends[way] = UNLIMITED

    def _try(self, position: i64, way: i64, waste: i64) -> None:
        queues, task, table = self._queues, self._tasks[position], self._queues.table(way)
        node, before = task.index, self._befores[way]
        after = queues.following[before]
        trail = queues.changeover(table, node, after)
        if (
            after < queues.count
            and self._ends[way] + trail > queues.starts[after] + self._shifting.give
        ):
            return
        if queues.is_banned(table, before, node) or queues.is_banned(table, node, after):
            return
        waste += queues.modes[way].duration + trail + queues.changeover(table, before, node)
        waste -= queues.changeover(table, before, after)
        most_cost, arrivals = self._most_cost(task, way, waste), self._arrivals[position]
        if queues.cost() > most_cost or self._is_outdone(position, before, self._ends[way], waste):
            return
        self._tries_left -= 1
        self._tried_befores[node], mark = before, queues.mark()
        if self._join(task, way, most_cost):
            if task.is_last:
                self._note_fit(waste)
            elif not self._is_outdone(position, before, queues.ends[node], waste):
                arrivals.note(before, queues.ends[node], self._score(waste))
                self._branch(position + 1, waste)
        queues.undo(mark)

    def _join(self, task: Task, way: i64, most_cost: float) -> bool:
        """`most_cost` leaves out the job's own cost."""
        queues, end = self._queues, self._ends[way]
        queues.join(task.index, way, self._befores[way], self._starts[way], end)
        own = self._tariff.cost_of_job(task.index, end) if task.is_last else 0.0
        return self._shifting.push_from(task, most_cost + own)

    def _note_fit(self, waste: i64) -> None:
        queues = self._queues
        if queues.cost() <= self._ceiling(waste):
            self._has_fit, self._least_score = True, self._score(waste)
            for task in self._tasks:
                self._best_ways[task.index] = queues.ways[task.index]
                self._best_befores[task.index] = self._tried_befores[task.index]

    def _ready(self, task: Task, way: i64) -> i64:
        mode = self._queues.modes[way]
        ready = self._shifting.ready(task, mode, self._queues.ends[max(0, task.index - 1)])
        return mode.first_start(max(ready, self.floor) if task.is_first else ready, 0)

    def _look_behind(self, task: Task, way: i64, before: i64) -> None:
        queues, mode, ready = self._queues, self._queues.modes[way], self._readies[way]
        free = queues.free_for(queues.table(way), before, task.index)
        start = ready if free <= ready else mode.first_start(free, 0)
        self._befores[way], self._starts[way], self._ends[way] = before, start, mode.end(start)
        queues.steps += 4

    def _is_too_late(self, position: i64, way: i64) -> bool:
        """For a date, or for the max lag from a task that the next on its machine hems in."""
        queues, start = self._queues, self._starts[way]
        if not self._shifting.is_in_time(self._tasks[position].index, start, self._ends[way]):
            return True
        if position == 0:
            return False
        earlier = self._tasks[position - 1]
        hem = queues.following[earlier.index]
        return (
            hem < queues.count
            and start - earlier.max_lag > queues.starts[hem] + self._shifting.give
        )

    def _score(self, waste: i64) -> float:
        return self._queues.cost() + self.thrift * float(waste)

    def _is_outdone(self, position: i64, before: i64, end: i64, waste: i64) -> bool:
        score = self._score(waste) + self._least_gain
        return self._arrivals[position].has_better(self._tasks[position], before, end, score)

    def _most_cost(self, task: Task, way: i64, waste: i64) -> float:
        """That the other jobs may come to, if this one's later tasks never wait."""
        end = self._ends[way] + self._jobs.time_after[task.index]
        own = self._tariff.cost_of_job(self._tasks[len(self._tasks) - 1].index, end)
        return self._ceiling(waste + self._jobs.work_after[task.index]) - own

    def _ceiling(self, waste: i64) -> float:
        """The most that all may cost, for a fit that is allowed and better than the last."""
        if not self._has_fit:
            return self._allowed
        return min(self._allowed, self._least_score - self._least_gain - self.thrift * float(waste))
