"""A job order, timed and priced."""

# lagshop: compile

from typing import final

from librt.vecs import vec
from mypy_extensions import i64

from scheduling.shop.search.improve.permutation.routes import Routes
from scheduling.shop.search.improve.permutation.tariffs import Tariff
from scheduling.shop.search.problem.indexed import IndexedShop


@final
class Fronts:
    """`rows[k]` is the front after the first k `jobs`, and `paid[k]` is what those cost."""

    def __init__(self, routes: Routes, tariff: Tariff) -> None:
        count = len(routes.of_job)
        self.routes = routes
        self.tariff = tariff
        self.rows = vec[vec[i64]]([routes.opening[:] for _ in range(count + 1)])
        self.paid = vec[i64]([0] * (count + 1))
        self.jobs = vec[i64]([0] * count)
        self.ends = vec[i64]([0] * count)
        self._known: i64 = 0

    def put(self, row: i64, job: i64) -> None:
        """Make the next row that of this job after this row, unless it is already."""
        if row >= self._known or self.jobs[row] != job:
            self.note(row, job, self.routes.follow(job, self.rows[row], self.rows[row + 1]))

    def note(self, row: i64, job: i64, end: i64) -> None:
        """Like `put`, for a job whose end is known and whose front is in place."""
        self.jobs[row], self.ends[row] = job, end
        self.paid[row + 1] = self.tariff.add(self.paid[row], job, end)
        self._known = row + 1

    def put_all(self, order: vec[i64]) -> i64:
        """Returns the order's cost."""
        for row in range(len(order)):
            self.put(row, order[row])
        return self.paid[len(order)]


def starts_of(shop: IndexedShop, routes: Routes, order: vec[i64]) -> vec[i64]:
    """The earliest start times under a job order."""
    starts, front = vec[i64]([0] * len(shop.tasks)), routes.opening[:]
    for job in order:
        tasks = shop.jobs[job]
        routes.time_steps(routes.of_job[job], front)
        for position in range(len(tasks)):
            starts[tasks[position].index] = routes.ends[position] - tasks[position].duration
        routes.follow(job, front, front)
    return starts
