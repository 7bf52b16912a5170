"""Ways to pick the part of a schedule that is reopened."""

# lagshop: compile

from abc import ABC, abstractmethod
from typing import final

from librt.random import Random
from librt.vecs import vec
from mypy_extensions import i64

from scheduling.shop.search.encoding.layout import EARLY, FREE, LATE, ORDERED, Layout
from scheduling.shop.search.improve.lns.culprits import culprits_of
from scheduling.shop.search.params import LNS
from scheduling.shop.search.problem.tasks import start_of
from scheduling.shop.search.schedule import Schedule


class Neighbourhood(ABC):
    """Frees about `size` tasks: those of some jobs, within a range of places in time order."""

    def __init__(self, layout: Layout, random: Random) -> None:
        self.layout = layout
        self.random = random
        self.size: float = LNS.first_size
        self.rank: i64 = 0  # of the goal that the move is to lower
        self.low: i64 = 0
        self.high: i64 = 0
        self.free_jobs = vec[bool]()

    @abstractmethod
    def pick(self, schedule: Schedule, size: i64) -> None:
        """Set `low`, `high` and `free_jobs`."""

    def adapt(self, was_exhausted: bool) -> None:
        size = self.size * LNS.growth if was_exhausted else self.size / LNS.shrinkage
        self.size = max(2.0, min(size, float(len(self.layout.shop.movable))))

    def assign_roles(self, schedule: Schedule) -> None:
        order, layout = schedule.by_start, self.layout
        tasks, roles, block_of = layout.shop.tasks, layout.roles, layout.blocks.block_of
        self.free_jobs = vec[bool]([False] * len(layout.shop.jobs))
        self.pick(
            schedule, min(len(order), int(self.size * (0.75 + self.random.random() / 2.0)) + 2)
        )
        first, last = max(0, self.low - LNS.margin), min(len(order), self.high + LNS.margin)
        for block in range(len(roles)):
            roles[block] = LATE
        for place in range(first):
            roles[block_of[order[place]]] = EARLY
        for place in range(first, last):
            roles[block_of[order[place]]] = ORDERED
        for place in range(self.low, self.high):
            if self.free_jobs[tasks[order[place]].job]:
                roles[block_of[order[place]]] = FREE

    def pick_range(self, count: i64, width: i64) -> None:
        # Ranges may hang over the ends, or the first and last tasks would seldom be freed.
        self.low = max(0, min(count - width, self.random.randrange(count) - width // 2))
        self.high = self.low + width


@final
class TimeWindow(Neighbourhood):
    """All the tasks of a stretch of time."""

    def pick(self, schedule: Schedule, size: i64) -> None:
        self.pick_range(len(schedule.by_start), size)
        self.free_jobs = vec[bool]([True] * len(self.free_jobs))


class NearbyJobs(Neighbourhood):
    """Whole jobs that run at about the same time."""

    def pick(self, schedule: Schedule, size: i64) -> None:
        self.free_around(schedule, self.random.randrange(len(schedule.by_start)), size)

    def free_around(self, schedule: Schedule, centre: i64, size: i64) -> None:
        shop, order = self.layout.shop, schedule.by_start
        reach: i64 = 1
        while size > 0:
            # Unbounded, the draws would fall past the ends, and a middle job might never come.
            reach = min(reach + 1, len(order))
            place = centre - reach + self.random.randrange(2 * reach + 1)
            job = shop.tasks[order[max(0, min(len(order) - 1, place))]].job
            if not self.free_jobs[job]:
                self.free_jobs[job] = True
                for task in shop.jobs[job]:
                    size -= 0 if task.is_fixed else 1
        self.low, self.high = len(order), 0
        for place in range(len(order)):
            if self.free_jobs[shop.tasks[order[place]].job]:
                self.low, self.high = min(self.low, place), place + 1


@final
class CostlyJobs(NearbyJobs):
    """A job that costs something, and those that run at about the time where it would not."""

    def pick(self, schedule: Schedule, size: i64) -> None:
        order, culprits = schedule.by_start, culprits_of(schedule, self.rank)
        if len(culprits) == 0:
            super().pick(schedule, size)
            return
        culprit = culprits[self.random.randrange(len(culprits))]
        self.free_jobs[schedule.shop.tasks[culprit.task].job] = True
        for task in schedule.shop.jobs[schedule.shop.tasks[culprit.task].job]:
            size -= 0 if task.is_fixed else 1
        time = schedule.times[start_of(culprit.task)]
        time -= int(float(culprit.lateness) * self.random.random() * self.random.random())
        centre: i64 = 0
        while centre + 1 < len(order) and schedule.times[start_of(order[centre])] < time:
            centre += 1
        self.free_around(schedule, centre, size)


@final
class ScatteredJobs(Neighbourhood):
    """Jobs drawn from all over a wide stretch of time, so that they can trade places."""

    def pick(self, schedule: Schedule, size: i64) -> None:
        tasks, order = self.layout.shop.tasks, schedule.by_start
        self.pick_range(len(order), min(len(order), max(size, LNS.region)))
        while size > 0:
            job = tasks[order[self.random.randrange(self.low, self.high)]].job
            if not self.free_jobs[job]:
                self.free_jobs[job] = True
                for place in range(self.low, self.high):
                    if tasks[order[place]].job == job:
                        size -= 1
