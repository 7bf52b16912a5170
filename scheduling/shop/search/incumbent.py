"""The best schedule that a worker has, and what is proved about it."""

from collections.abc import Callable

from scheduling.shop.search.bounds.bounds import Bounds
from scheduling.shop.search.problem.goals import FIRST_OBJECTIVE, Aim, first_difference
from scheduling.shop.search.problem.indexed import IndexedShop
from scheduling.shop.search.schedule import Schedule


class Incumbent:
    """`best` may be over the aim's ceilings, and is then no answer.

    Once `is_settled`, no answer is better at the aim's rank, or if it is no answer, there is
    none. No answer costs less than `lower_bound`, even in real time, and none in whole ticks less
    than `grid_bound`. `on_best` hears of each better one.
    """

    def __init__(
        self, shop: IndexedShop, aim: Aim, on_best: Callable[[Schedule], None] | None
    ) -> None:
        self.shop, self.aim = shop, aim
        self.best: Schedule | None = None
        self.received: Schedule | None = None  # the latest from another worker, better or not
        self.bounds = Bounds(shop, aim)
        self.is_settled = self.bounds.ceilings_are_out_of_reach()
        self.lower_bound = self.grid_bound = 0 if self.is_settled else self.bounds.least_cost()
        self._on_best = on_best

    @property
    def is_plain(self) -> bool:
        return self.shop.is_plain and self.aim.rank == FIRST_OBJECTIVE

    @property
    def answer(self) -> Schedule | None:
        return self.best if self.best is not None and self.aim.is_met_by(self.best.costs) else None

    def offer(self, schedule: Schedule | None) -> None:
        if schedule is None or (self.best is not None and not schedule.beats(self.best)):
            return
        self.best = schedule
        if self._on_best is not None:
            self._on_best(schedule)
        higher = first_difference(schedule.costs, self.aim.ceilings, self.aim.rank)
        if higher < 0:
            # A higher rank has gained by the way, so what was proved below it holds no more.
            self.aim = Aim(list(schedule.costs[: self.aim.rank]))
            self.bounds = Bounds(self.shop, self.aim)
            self.lower_bound = self.grid_bound = self.bounds.least_cost()
            self.is_settled = False
        self._settle_at_bound()

    def raise_bound(self, bound: int, in_real_time: bool) -> None:
        if in_real_time:
            self.lower_bound = max(self.lower_bound, bound)
        self.grid_bound = max(self.grid_bound, bound)
        self._settle_at_bound()

    def _settle_at_bound(self) -> None:
        answer = self.answer
        if answer is not None and answer.costs[self.aim.rank] <= self.grid_bound:
            self.is_settled = True
