"""One worker's share of effort between better schedules and proofs."""

from collections.abc import Callable

from core_search.tree.budget import Budget
from scheduling.shop.search.features import Features
from scheduling.shop.search.goals import FIRST_OBJECTIVE, Aim
from scheduling.shop.search.improving import Improver
from scheduling.shop.search.incumbent import Incumbent
from scheduling.shop.search.indexed import IndexedShop
from scheduling.shop.search.openings import slice_end
from scheduling.shop.search.proofs.prover import Prover
from scheduling.shop.search.schedule import Schedule, schedule_of

LARGEST_MODEL = 150_000  # pairs; a larger one takes too long to build
LARGEST_SUM_MODEL = 8_000  # for other goals, whose bounds are weaker
WORK_BEFORE_PROVING = 200  # for each pair: a good schedule makes a tighter problem
WORK_PER_INSTALMENT = 400  # for each pair
SECONDS_PER_PAIR = 3e-5  # at most, to build the prover, which can't be stopped meanwhile

# A schedule's starts and the positions of its modes, which can be pickled.
Exported = tuple[list[int], list[int]]


def export(schedule: Schedule) -> Exported:
    return list(schedule.starts()), schedule.mode_positions()


class Portfolio(Incumbent):
    """Improves a schedule towards an aim and tries for a proof, by turns.

    Given a `start`, it builds no first schedules.
    """

    def __init__(
        self,
        shop: IndexedShop,
        aim: Aim,
        budget: Budget,
        seed: int,
        worker: int = 0,
        team_size: int = 1,
        start: Schedule | None = None,
        on_best: Callable[[Schedule], None] | None = None,
    ) -> None:
        super().__init__(shop, aim, on_best)
        self._budget = budget
        self._worker, self._team_size = worker, team_size
        self._features = Features(shop)
        self._prover: Prover | None = None
        self._proof_work = 0
        self._improvement = Improver(self, self._features, budget, seed, worker).steps(start)
        if start or not self.is_settled:
            # Even the smallest budget gets one plan.
            next(self._improvement)

    def exported(self) -> Exported:
        assert self.best is not None
        return export(self.best)

    def adopt(self, exported: Exported) -> None:
        self.offer(schedule_of(self.shop, *exported, are_earliest=True))

    def advance(self) -> None:
        """Do about one slice of work."""
        budget = self._budget
        head_start = WORK_BEFORE_PROVING * min(self._features.pairs, 5000)
        if self._proof_work < self._proof_share() * (int(budget.work) - head_start):
            before = budget.work
            self._prove()
            self._proof_work += budget.work - before
        else:
            next(self._improvement)

    def _proof_share(self) -> float:
        if (self.is_plain and self.shop.permutation) or self._worker > 0:
            return 0
        building = SECONDS_PER_PAIR * self._features.pairs
        if self._prover is None and self._budget.watch.seconds_left() < building:
            return 0
        rank = self.aim.rank
        is_makespan = rank == FIRST_OBJECTIVE and self.shop.goals[rank].is_makespan
        share = _share_by_size(self._features.pairs, self.answer is not None, is_makespan)
        return share if self._team_size > 1 else share / 2

    def _prove(self) -> None:
        if self._prover is None or self._prover.aim is not self.aim:
            self._prover = Prover(self.shop, self.aim, self.best)
        prover = self._prover
        until = slice_end(self._budget)
        if not self.is_plain:
            # An instalment ends at the root, so it must be long enough for some whole descents.
            until = max(until, self._budget.work + WORK_PER_INSTALMENT * self._features.pairs)
        prover.advance(self._budget, until, self.best)
        self.offer(prover.found)
        self.is_settled = self.is_settled or (prover.exhausted and prover.aim is self.aim)


def _share_by_size(pairs: int, has_answer: bool, is_makespan: bool) -> float:
    """Proofs come within seconds up to about ten jobs on ten machines, and seldom beyond."""
    if pairs > (LARGEST_MODEL if is_makespan or not has_answer else LARGEST_SUM_MODEL):
        return 0
    if pairs <= 600:
        return 0.9
    return 0.8 if not has_answer else 0.3 if pairs <= 1100 else 0.03
