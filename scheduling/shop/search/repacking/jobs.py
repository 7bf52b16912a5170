"""The tasks of each job that may move, and where the job stands in the queues."""

# lagshop: compile

from typing import final

from librt.vecs import vec
from mypy_extensions import i64

from scheduling.shop.search.indexed import IndexedShop
from scheduling.shop.search.repacking.queues import Queues
from scheduling.shop.search.repacking.tariff import Tariff
from scheduling.shop.search.tasks import Task


@final
class Jobs:
    """By task, `work_after` sums the job's later durations, and `time_after` the min lags too."""

    def __init__(self, shop: IndexedShop, queues: Queues, tariff: Tariff) -> None:
        self.tasks = vec[vec[Task]](
            [vec[Task]([task for task in job if not task.is_fixed]) for job in shop.jobs]
        )
        self.work_after = vec[i64]([0] * len(shop.tasks))
        self.time_after = vec[i64]([0] * len(shop.tasks))
        self._queues, self._tariff = queues, tariff
        for tasks in self.tasks:
            for position in range(len(tasks) - 2, -1, -1):
                task, later = tasks[position], tasks[position + 1]
                self.work_after[task.index] = later.duration + self.work_after[later.index]
                self.time_after[task.index] = (
                    task.min_lag + later.duration + self.time_after[later.index]
                )

    def start(self, job: i64) -> i64:
        return self._queues.starts[self.tasks[job][0].index]

    def end(self, job: i64) -> i64:
        return self._queues.ends[self._last(job)]

    def due(self, job: i64) -> i64:
        return self._tariff.dues[self._last(job)]

    def charge(self, job: i64) -> i64:
        return self._tariff.charge(self._last(job), self.end(job))

    def _last(self, job: i64) -> i64:
        return self.tasks[job][len(self.tasks[job]) - 1].index
