"""Which jobs a step of repacking takes out: one job, and some rivals for its machines."""

# lagshop: compile

from typing import Final, final

from librt.random import Random
from librt.vecs import vec
from mypy_extensions import i64

from core_search.temporal.stack import Stack
from scheduling.shop.search.indexed import IndexedShop
from scheduling.shop.search.repacking.jobs import Jobs
from scheduling.shop.search.repacking.queues import Queues
from scheduling.shop.search.tasks import Task

NONE_LATE: Final = -1
MOST_DRAWS: Final = 20
LATE_ONES_COMPARED: Final = 2
MOST_RIVALS: Final = 3
PART_WAY_CHANCE: Final = 0.2  # that a late job aims only to be less late
# In places of a queue
NEAR: Final = 2
DEPTH: Final = 8
LOOK_BACK: Final = 35


@final
class Rivals:
    """The `chosen` jobs are in the order in which to put them back, none before `floor`."""

    def __init__(self, shop: IndexedShop, jobs: Jobs, queues: Queues, random: Random) -> None:
        self.chosen = Stack()
        self.floor: i64 = 0
        self._tasks, self._jobs, self._queues, self._random = shop.tasks, jobs, queues, random

    def draw_late(self, jobs: vec[i64], first: i64, stop: i64) -> i64:
        """One of the jobs at these places that is late, the costlier the likelier; or NONE_LATE."""
        costliest, most, found = i64(NONE_LATE), i64(0), i64(0)
        for _ in range(MOST_DRAWS):
            job = jobs[first + self._random.randrange(stop - first)]
            charge = self._jobs.charge(job)
            found += i64(charge > 0)
            if charge > most:
                costliest, most = job, charge
            if found == LATE_ONES_COMPARED:
                break
        return costliest

    def choose_beside(self, job: i64) -> None:
        """Its neighbours in the queues."""
        queues, random = self._queues, self._random
        self._begin(job, self._jobs.end(job))
        for _ in range(1 + random.randrange(MOST_RIVALS)):
            task = self._draw_task(job)
            node = queues.last_by(self._draw_queue(task), queues.starts[task.index])
            ring = queues.following if random.randrange(2) else queues.preceding
            for _ in range(1 + random.randrange(NEAR)):
                node = ring[node]
            self._add_owner(node)

    def choose_in_the_way(self, job: i64) -> None:
        """Those that have its machines where it would not be late."""
        queues, random, aim = self._queues, self._random, self._jobs.due(job)
        if random.random() < PART_WAY_CHANCE:
            aim += random.randrange(self._jobs.end(job) - aim)
        self._begin(job, aim)
        release = self._jobs.tasks[job][0].release
        for _ in range(1 + random.randrange(MOST_RIVALS)):
            task = self._draw_task(job)
            end = aim - self._jobs.work_after[task.index]
            node = queues.last_by(self._draw_queue(task), end)
            for _ in range(random.randrange(DEPTH)):
                if node < queues.count and queues.starts[node] > release:
                    node = queues.preceding[node]
            self._add_owner(node)

    def floor_for(self, job: i64, end: i64) -> i64:
        """From when to look for places at which it would end about then."""
        queues, tasks, floor = self._queues, self._jobs.tasks[job], i64(0)
        start = end - self._jobs.work_after[tasks[0].index] - tasks[0].duration
        for task in tasks:
            node = queues.last_by(queues.heads[queues.first_ways[task.index]], start)
            places: i64 = 0
            while node < queues.count and places < LOOK_BACK and queues.starts[node] > floor:
                node, places = queues.preceding[node], places + 1
            if node < queues.count:
                floor = max(floor, queues.starts[node])
        return floor

    def _begin(self, job: i64, end: i64) -> None:
        self.chosen.size, self.floor = 0, min(self._jobs.start(job), self.floor_for(job, end))
        self.chosen.push(job)

    def _add_owner(self, node: i64) -> None:
        if node >= self._queues.count:
            return
        job = self._tasks[node].job
        for position in range(self.chosen.size):
            if self.chosen.items[position] == job:
                return
        self.chosen.push(job)
        self.floor = min(self.floor, self._jobs.start(job))

    def _draw_task(self, job: i64) -> Task:
        return self._jobs.tasks[job][self._random.randrange(len(self._jobs.tasks[job]))]

    def _draw_queue(self, task: Task) -> i64:
        way = self._queues.first_ways[task.index] + self._random.randrange(len(task.modes))
        return self._queues.heads[way]
