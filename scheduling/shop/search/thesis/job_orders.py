"""The tree of job orders: each level inserts one more job into the timetable."""

# lagshop: compile

from typing import final

from librt.vecs import vec
from mypy_extensions import i64

from core_search.tree.budget import Budget
from core_search.tree.space import Space
from scheduling.shop.search.construct.timetable import Timetable
from scheduling.shop.search.problem.indexed import IndexedShop
from scheduling.shop.search.thesis.weights import JobWeights


@final
class JobOrders(Space):
    """Rank 0 is the first waiting job of the reference order.

    The other waiting jobs follow in that order too or, with `weights`, in the order of those.
    The weights may also `steer` the "rest" of an order after its first discrepancy, or the whole
    "order". A solution is the list of the tasks' start times.
    """

    def __init__(
        self,
        shop: IndexedShop,
        reference: list[int],
        budget: Budget,
        weights: JobWeights | None = None,
        steer: str = "alternatives",
    ) -> None:
        self._timetable = Timetable(shop)
        self._budget = budget
        self._weights = weights
        self._steers_order = steer == "order"
        self._steers_rest = steer == "rest"
        self._job_count: i64 = len(reference)
        self._reference = vec[i64](reference)
        self._alternatives = vec[i64](reference)
        self._kept = vec[i64](reference)
        self._is_placed = vec[bool]([False] * len(reference))
        # These three are indexed by depth.
        self._placed = vec[i64]([0] * len(reference))
        self._makespans = vec[i64]([0] * (len(reference) + 1))
        self._has_strayed = vec[bool]([False] * (len(reference) + 1))
        self._depth: i64 = 0

    def choices(self) -> i64:
        return self._job_count - self._depth

    def take(self, rank: i64) -> bool:
        job = self._job_ranked(rank)
        timetable = self._timetable
        steps_before = timetable.steps
        end = timetable.insert(job)
        self._budget.spend(timetable.steps - steps_before)
        if self._weights is not None:
            self._weights.record(timetable, job)
        depth = self._depth
        self._is_placed[job] = True
        self._placed[depth] = job
        self._makespans[depth + 1] = max(self._makespans[depth], end)
        self._has_strayed[depth + 1] = self._has_strayed[depth] or rank > 0
        self._depth = depth + 1
        return True

    def undo(self) -> None:
        self._depth -= 1
        job = self._placed[self._depth]
        self._is_placed[job] = False
        self._timetable.remove(job)

    def solution(self) -> list[int]:
        self._kept = self._placed[:]
        return list(self._timetable.starts)

    def cost(self) -> i64:
        return self._makespans[self._depth]

    def bound(self) -> i64:
        # A booked job never moves.
        return self._makespans[self._depth]

    def depth_left(self) -> i64:
        return self._job_count - self._depth - 1

    def most_choices(self) -> i64:
        return self._job_count - self._depth - 1

    def is_static(self) -> bool:
        return self._weights is None

    def begin_pass(self) -> None:
        if self._weights is not None:
            self._alternatives = vec[i64](self._weights.end_pass())
            if self._steers_order:
                self._reference = self._alternatives

    def adopt(self) -> None:
        self._reference = self._kept
        self._alternatives = self._kept

    def _job_ranked(self, rank: i64) -> i64:
        follows_weights = self._steers_rest and self._has_strayed[self._depth]
        order = self._alternatives if follows_weights else self._reference
        place: i64 = 0
        while self._is_placed[order[place]]:
            place += 1
        job = favourite = order[place]
        place = 0
        while rank > 0:
            job = self._alternatives[place]
            place += 1
            if job != favourite and not self._is_placed[job]:
                rank -= 1
        return job
