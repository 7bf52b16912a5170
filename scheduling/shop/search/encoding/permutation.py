"""One task before another on a machine; in a permutation shop, that orders their jobs too."""

# lagshop: compile

from typing import final

from mypy_extensions import i64

from core_search.temporal.assignment import NEVER
from scheduling.shop.search.encoding.layout import Layout
from scheduling.shop.search.problem.tasks import NO_JOB, Task, start_of


@final
class JobOrder:
    """In a permutation shop each job has a point, which stands for its place in the one order."""

    def __init__(self, layout: Layout) -> None:
        self._layout = layout
        self._first_rank: i64 = 0
        self._literals: dict[int, int] = {}

    def add_ranks(self) -> None:
        shop, problem = self._layout.shop, self._layout.problem
        if shop.permutation:
            self._first_rank = problem.network.point_count
            self._literals = {}
            for _ in range(len(shop.jobs)):
                problem.network.add_point(0, len(shop.jobs))
            for job, later_job in shop.job_precedences:
                problem.add_edge(self._first_rank + job, self._first_rank + later_job, 1)

    def keep_order(self, first: Task, second: Task, gap: i64) -> None:
        self._layout.precede(first.leaves, start_of(second.index), gap)
        if self._binds(first, second):
            ranks = self._first_rank
            self._layout.problem.add_edge(ranks + first.job, ranks + second.job, 1)

    def order(self, first: Task, second: Task, gap: i64) -> i64:
        """A literal that has `first` leave at least `gap` before `second` starts."""
        layout = self._layout
        in_time = layout.precedence(first.leaves, start_of(second.index), gap)
        if in_time == NEVER or not self._binds(first, second):
            return in_time
        both = layout.problem.network.new_literal()
        layout.imply(both, in_time)
        layout.imply(both, self._job_order(first.job, second.job))
        return both

    def _binds(self, first: Task, second: Task) -> bool:
        shop = self._layout.shop
        if not shop.permutation or first.job in (second.job, NO_JOB):
            return False
        return shop.past_orders_jobs or not first.is_fixed

    def _job_order(self, job: i64, later_job: i64) -> i64:
        if job > later_job:
            return self._job_order(later_job, job) ^ 1
        key = job * len(self._layout.shop.jobs) + later_job
        if key not in self._literals:
            network = self._layout.problem.network
            literal = network.new_literal()
            network.add_edge(self._first_rank + job, self._first_rank + later_job, 1, literal)
            network.add_edge(self._first_rank + later_job, self._first_rank + job, 1, literal ^ 1)
            self._literals[key] = literal
        return self._literals[key]
