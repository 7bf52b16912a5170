"""What the methods of one worker share."""

from functools import cached_property

from librt.random import Random

from core_search.tree.budget import Budget
from scheduling.shop.search.incumbent import Incumbent
from scheduling.shop.search.problem.features import Features
from scheduling.shop.search.problem.precedences import Precedences
from scheduling.shop.search.schedule import Schedule, schedule_of
from scheduling.shop.search.state.job_insertion import JobInserter

SLICE = 100_000  # work between two looks at the other methods and workers: some milliseconds


def slice_end(budget: Budget) -> int:
    # Slices start small, so that a tiny shop is settled at once.
    work = int(budget.work)
    return work + min(SLICE, 1000 + work // 4)


class Context:
    """A method offers its schedules to the `incumbent`, and yields after each slice of work."""

    def __init__(
        self, incumbent: Incumbent, budget: Budget, seed: int, worker: int = 0, team_size: int = 1
    ) -> None:
        self.incumbent, self.shop, self.budget = incumbent, incumbent.shop, budget
        self.worker, self.team_size = worker, team_size
        self.random = Random((seed * 1_000_003 + worker) % (1 << 62))
        self.features = Features(self.shop)
        self.is_opening = True  # the first objective is worked on for the first time

    @cached_property
    def precedences(self) -> Precedences:
        return Precedences(self.shop)

    @cached_property
    def inserter(self) -> JobInserter:
        return JobInserter(self.shop)

    def work_until(self, share: float) -> int:
        """About how much more work there is time for, until this share of the budget is used."""
        used = self.budget.share_used()
        return int(int(self.budget.work) * max(0, share - used) / max(1e-9, used))

    def retimed(self, starts: list[int], positions: list[int] | None = None) -> Schedule | None:
        """A schedule under all the rules, from the times of a method that left some out."""
        schedule = schedule_of(self.shop, starts, positions, lenient=False)
        self.budget.spend(5 * len(starts) + schedule.steps)
        if schedule.is_consistent:
            return schedule
        if self.shop.permutation:
            return None
        repaired = self.inserter.repair(starts, positions or [0] * len(starts))
        self.budget.spend(self.inserter.schedule.take_work())
        return repaired
