"""Raises the bound from below, by refuting ever higher costs."""

from core_search.tree.budget import Budget
from scheduling.shop.search.bounds.prover import Blueprint, Prover
from scheduling.shop.search.params import LADDER
from scheduling.shop.search.problem.goals import Aim
from scheduling.shop.search.schedule import Schedule

WORK_TO_BUILD = 30  # for each pair or task


class Ladder:
    """Each rung is a new prover, with a limit between the `bound` and the best answer.

    The work of a refutation grows about exponentially with its limit, so the step is sized for a
    rung to take two to four times the work of the last. One that takes much longer is lowered,
    again and again, and keeps its clauses. A rung that is too high may have `found` an answer.
    """

    def __init__(self, aim: Aim, size: int, budget: Budget) -> None:
        self.bound = 0
        self.found: Schedule | None = None
        self._aim, self._budget = aim, budget
        self._size = size
        self._rung: Prover | None = None
        self._step = 0
        self._work = 0  # on this rung
        self._dearest = 2 * WORK_TO_BUILD * size  # the most work that a rung has taken
        self._patience = 0.0

    @property
    def is_stuck(self) -> bool:
        return self._work > 2 * self._fair_work()

    def can_climb(self, work_left: float) -> bool:
        """A new rung takes at least the work of the last."""
        return self._rung is not None or work_left > self._dearest

    def climb(self, answer: Schedule, bound: int, slice_work: int, work_left: float) -> None:
        """Work above a known `bound`, given about how much work the ladder is still to get."""
        budget, began = self._budget, int(self._budget.work)
        self.bound = max(self.bound, bound)
        if self._rung is None or self._rung.limit < self.bound:
            self._rung, self._work = self._next_rung(answer, work_left), 0
        rung = self._rung
        rung.advance(budget, budget.work + slice_work, answer)
        self._work += int(budget.work) - began
        self.found = rung.found
        if rung.exhausted:
            self._adapt_step(rung.limit + 1 - self.bound)
            self.bound, self._rung, self._work = rung.limit + 1, None, 0
        elif self._work > self._patience:
            rung.lower_limit((self.bound + rung.limit) // 2)
            self._patience *= 1.2

    @property
    def _last_work(self) -> int:
        return max(LADDER.easy_work, self._dearest)

    def _fair_work(self) -> int:
        return max(LADDER.patience * self._last_work, LADDER.least_patience * self._size)

    def _next_rung(self, answer: Schedule, work_left: float) -> Prover:
        cost = int(answer.costs[self._aim.rank])
        step = max(self._step, int(LADDER.shortest_step * (cost - self.bound)))
        step = min(step, int(LADDER.longest_step * cost))
        if work_left < LADDER.patience * self._dearest / 2:
            step //= 2
        if 4 * (cost - self.bound) < 5 * step:
            step = cost - self.bound  # a scrap of gap would take a whole rung of its own
        self._patience = min(self._fair_work(), 0.7 * work_left)
        self._budget.spend(WORK_TO_BUILD * self._size)
        limit = self.bound + max(1, step) - 1
        return Prover(answer.shop, Blueprint.to_beat(answer, self._aim, limit))

    def _adapt_step(self, gain: int) -> None:
        growth = self._work / self._last_work
        factor = 2 if growth < 1.3 else 1.4 if growth < 2 else 1 if growth < 4 else 0.8
        self._step = max(1, round(factor * gain))
        self._dearest = max(self._dearest, self._work)
