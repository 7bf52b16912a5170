"""How much of a worker's effort goes to the bound and to the proof, and when."""

import math

from core_search.tree.budget import Budget
from scheduling.shop.search.bounds.ladder import Ladder
from scheduling.shop.search.bounds.prover import Blueprint, Lessons, Prover
from scheduling.shop.search.bounds.relaxations import Relaxations
from scheduling.shop.search.bounds.shaving import Shaving
from scheduling.shop.search.context import slice_end
from scheduling.shop.search.incumbent import Incumbent
from scheduling.shop.search.params import LADDER, PROOFS
from scheduling.shop.search.problem.goals import FIRST_OBJECTIVE

SECONDS_PER_PAIR = 3e-5  # at most, to build a prover, which can't be stopped meanwhile

SECONDS_PER_TASK = 5e-6  # at most, for a relaxation, which can't be stopped either


HELPER = 1  # the worker that may join in a proof


class Proofs:
    """The first worker's relaxations, shaving, ladder and prover, each with a share of its work.

    The second worker has a prover too, from when the first sends it lessons.
    """

    def __init__(
        self, incumbent: Incumbent, pairs: int, budget: Budget, worker: int, team_size: int
    ) -> None:
        self._incumbent, self._pairs, self._budget = incumbent, pairs, budget
        self._worker, self._scale = worker, 1 if team_size > 1 else 0.5
        self._task_count: int = len(incumbent.shop.tasks)
        self._head_start = PROOFS.work_before_proving * min(pairs, 5000)
        # Only the first objective's bound is reported, and only among plans that keep every rule.
        self._is_bounding = worker == 0 and list(incumbent.aim.ceilings) == [0, 0]
        self._is_relaxing = self._is_bounding
        self._relaxations = Relaxations(incumbent.shop, incumbent.bounds, budget).bounds()
        self._is_shaving = self._is_bounding and self._suits_shaving()
        self._shaving: Shaving | None = None
        self._ladder = Ladder(incumbent.aim, pairs + self._task_count, budget)
        self._prover: Prover | None = None
        self._is_sharing = worker > 0
        self._relaxing_work = self._shaving_work = self._ladder_work = self._proof_work = 0

    def take_turn(self) -> bool:
        """Do a slice of whatever is behind its share; False if nothing is."""
        budget, incumbent = self._budget, self._incumbent
        began = int(budget.work)
        earned, climbing = self._scale * (began - self._head_start), self._ladder_share()
        if self._is_relaxing and self._is_relaxation_due():
            bound = next(self._relaxations, None)
            self._is_relaxing = bound is not None
            incumbent.raise_bound(bound or 0, in_real_time=True)
            self._relaxing_work += int(budget.work) - began
        elif (
            self._is_shaving
            and self._shaving_work < PROOFS.shaving_share * earned
            and incumbent.answer
        ):
            self._shave()
            self._shaving_work += int(budget.work) - began
        elif self._ladder_work < climbing * earned and self._may_climb(climbing):
            self._climb(climbing)
            self._ladder_work += int(budget.work) - began
        elif self._proof_work < self._proof_share() * earned:
            self._prove()
            self._proof_work += int(budget.work) - began
        else:
            return False
        return True

    def take_lessons(self) -> Lessons | None:
        if not self._is_sharing and self._proof_work > PROOFS.work_before_help:
            self._is_sharing = self._needs_help()
        return self._prover.take_lessons() if self._prover and self._is_sharing else None

    def study(self, lessons: Lessons) -> None:
        incumbent = self._incumbent
        if self._worker == HELPER and self._prover is None:
            self._prover = Prover(incumbent.shop, lessons.blueprint, is_guided=False)
            self._head_start = int(self._budget.work)
        if self._prover is not None:
            self._prover.keep_below(incumbent.best)
            self._prover.study(lessons)

    def _needs_help(self) -> bool:
        is_small = self._is_bounding and self._is_makespan() and self._is_within_reach()
        return is_small and self._gap(self._incumbent.lower_bound) > PROOFS.least_gap_for_help

    def _gap(self, bound: int) -> float:
        answer = self._incumbent.answer
        return 0 if answer is None else 1 - bound / max(1, int(answer.cost))

    def _is_makespan(self) -> bool:
        rank = self._incumbent.aim.rank
        return rank == FIRST_OBJECTIVE and self._incumbent.shop.goals[rank].is_makespan

    def _is_relaxation_due(self) -> bool:
        budget, tasks = self._budget, self._task_count
        earned = PROOFS.relaxing_share * (int(budget.work) - PROOFS.work_before_relaxing * tasks)
        has_time = budget.watch.seconds_left() > SECONDS_PER_TASK * tasks
        return self._relaxing_work < earned and has_time

    def _suits_shaving(self) -> bool:
        """A small shop is sooner proved outright."""
        is_sized = PROOFS.small_model < self._pairs <= PROOFS.largest_shaved_model
        return is_sized and self._incumbent.is_plain and not self._is_ordering()

    def _shave(self) -> None:
        incumbent, budget, answer = self._incumbent, self._budget, self._incumbent.answer
        assert answer is not None
        shaving = self._shaving = self._shaving or Shaving(incumbent.shop, budget)
        self._is_shaving = shaving.advance(incumbent.grid_bound, answer.cost, slice_end(budget))
        incumbent.raise_bound(shaving.bound, in_real_time=True)

    def _ladder_share(self) -> float:
        """It grows with the share of the gap that the ladder has closed."""
        incumbent, answer = self._incumbent, self._incumbent.answer
        largest = PROOFS.largest_ladder_model if self._is_makespan() else PROOFS.largest_sum_model
        if not self._is_bounding or answer is None or self._pairs > largest or self._is_ordering():
            return 0
        if self._ladder.is_stuck:
            return LADDER.stuck_share
        gained = incumbent.grid_bound - incumbent.lower_bound
        share = LADDER.least_share + 2 * gained / max(1, int(answer.cost) - incumbent.lower_bound)
        return min(share, LADDER.most_share, PROOFS.most_share - self._proof_share())

    def _may_climb(self, share: float) -> bool:
        return self._has_time_to_build() and self._ladder.can_climb(self._work_left(share))

    def _work_left(self, share: float) -> float:
        """About how much more work a method with this share is to get."""
        used = self._budget.share_used()
        whole = int(self._budget.work) / used if used else math.inf
        return self._scale * share * whole - self._ladder_work

    def _proof_share(self) -> float:
        if self._worker > 0:
            return PROOFS.helping_share if self._prover else 0
        pairs, has_answer = self._pairs, self._incumbent.answer is not None
        largest = (
            PROOFS.largest_model
            if self._is_makespan() or not has_answer
            else PROOFS.largest_sum_model
        )
        if (
            self._is_ordering()
            or pairs > largest
            or not (self._prover or self._has_time_to_build())
        ):
            return 0
        if self._is_within_reach():
            return 0.9
        if not has_answer:
            return 0.8
        return 0.25 if self._is_near() else 0.02

    def _is_near(self) -> bool:
        is_narrow = not self._is_bounding or self._gap(self._incumbent.grid_bound) < PROOFS.near_gap
        return self._pairs <= PROOFS.middling_model and is_narrow

    def _is_within_reach(self) -> bool:
        """Under tight lags, the best plan may be one that only the complete search finds."""
        has_stalled = self._is_bounding and self._budget.work > PROOFS.work_until_stalled
        return self._pairs <= PROOFS.small_model or (has_stalled and self._is_near())

    def _is_ordering(self) -> bool:
        """Whether the search over job orders has the shop, and does its own proofs."""
        return self._incumbent.is_plain and self._incumbent.shop.permutation

    def _has_time_to_build(self) -> bool:
        return self._budget.watch.seconds_left() > SECONDS_PER_PAIR * self._pairs

    def _instalment(self) -> int:
        """It ends at the root, so it should be long enough for some whole descents.

        Once there is an answer, it must not hold up the other methods for long.
        """
        work = int(self._budget.work)
        least = PROOFS.work_per_instalment * self._pairs
        if self._incumbent.answer is not None:
            least = min(least, work // (50 if self._incumbent.is_plain else 4))
        return max(slice_end(self._budget) - work, least)

    def _climb(self, share: float) -> None:
        incumbent, ladder, answer = self._incumbent, self._ladder, self._incumbent.answer
        assert answer is not None
        ladder.climb(answer, incumbent.grid_bound, self._instalment(), self._work_left(share))
        incumbent.offer(ladder.found)
        incumbent.raise_bound(ladder.bound, in_real_time=False)

    def _prove(self) -> None:
        incumbent, budget, aim = self._incumbent, self._budget, self._incumbent.aim
        if self._prover is None or self._prover.blueprint.ceilings != list(aim.ceilings):
            self._prover = Prover(incumbent.shop, Blueprint.to_beat(incumbent.best, aim))
        self._prover.advance(budget, budget.work + self._instalment(), incumbent.best)
        incumbent.offer(self._prover.found)
        if self._prover.exhausted and incumbent.aim is aim:
            incumbent.is_settled = True
