"""Iterated large neighbourhood search: reopen part of the schedule, and search it briefly."""

# lagshop: compile

from typing import final

from librt.random import Random
from mypy_extensions import i64

from core_search.tree.budget import UNLIMITED, Budget
from core_search.tree.learning import ConflictDrivenWalk
from scheduling.shop.search.encoding.subproblem import Subproblem
from scheduling.shop.search.improve.lns.neighbourhoods import (
    CostlyJobs,
    NearbyJobs,
    Neighbourhood,
    ScatteredJobs,
    TimeWindow,
)
from scheduling.shop.search.params import LNS, TEAM
from scheduling.shop.search.problem.goals import FIRST_OBJECTIVE, Aim, first_difference
from scheduling.shop.search.problem.tasks import end_of, start_of
from scheduling.shop.search.schedule import Schedule


@final
class LocalSearch:
    """Descends by moves that make nothing worse, and when that stalls, kicks the `best`.

    Where it can, a move is not steered towards the schedule it starts from, so it often lands on
    another of equal cost: that is how the search crosses plateaus.
    """

    def __init__(self, start: Schedule, aim: Aim, random: Random) -> None:
        shop = start.shop
        self.best = start
        self._aim = aim
        self._current = start
        self._random = random
        self._subproblem = Subproblem(shop, random)
        layout = self._subproblem.layout
        self._neighbourhoods: list[Neighbourhood] = [NearbyJobs(layout, random)]
        if not shop.permutation:
            # Part of a job can't overtake where all machines keep one order.
            self._neighbourhoods += [TimeWindow(layout, random), ScatteredJobs(layout, random)]
        self._targeted = CostlyJobs(layout, random)
        self._patience: i64 = 20 + int(LNS.patience_per_task * float(len(shop.movable)))
        self._moves_without_gain: i64 = 0
        self._failures_per_move: i64 = LNS.failures_per_move

    def advance(self, budget: Budget, until: i64) -> None:
        """Move until the budget has counted `until`, or the cost is 0."""
        aim = self._aim
        while not budget.stopped and budget.work < until and self._score(self.best) > 0:
            before = self._current
            self._move(budget, aim.focus(before.costs), self._score(before), False)
            if not self.best.beats(self._current):
                self.best = self._current
            self._moves_without_gain += 1
            if first_difference(self._current.costs, before.costs, aim.rank + 1) < 0:
                self._moves_without_gain = 0
            elif self._moves_without_gain > self._patience:
                self._kick(budget)

    def adopt(self, schedule: Schedule) -> None:
        """Go on from a schedule that was found elsewhere, if it beats the best."""
        if schedule.beats(self.best):
            rank = self._aim.rank
            lead = float(self.best.costs[rank]) > float(schedule.costs[rank]) * (
                1.0 + TEAM.lead_to_follow
            )
            if lead or first_difference(schedule.costs, self.best.costs, rank) < 0:
                self._current = schedule
                self._moves_without_gain = 0
            self.best = schedule

    def _score(self, schedule: Schedule) -> i64:
        return schedule.costs[self._aim.focus(schedule.costs)]

    def _kick(self, budget: Budget) -> None:
        self._current = self.best
        self._moves_without_gain = 0
        rank = self._aim.focus(self.best.costs)
        if not self.best.shop.goals[rank].is_makespan:
            # A sum has few plateaus to wander over, so its stalls take larger moves to end.
            self._failures_per_move = min(LNS.most_failures_per_move, 2 * self._failures_per_move)
        limit = self.best.costs[rank] + self._kick_height(rank)
        for _ in range(LNS.kick_moves):
            if self._aim.focus(self._current.costs) == rank:
                self._move(budget, rank, limit, True)
        if self._current.beats(self.best):
            self.best = self._current

    def _kick_height(self, rank: i64) -> i64:
        shop = self.best.shop
        goal, delay = shop.goals[rank], max(1, int(LNS.kick_durations * shop.mean_duration))
        if goal.counts_moves or goal.counts_resequenced:
            return LNS.kick_moved_tasks
        if goal.counts_changeovers:
            return max([changeovers.longest for changeovers in shop.changeovers])
        if rank < FIRST_OBJECTIVE or goal.is_makespan or len(goal.charges) == 0:
            return delay
        charge = goal.charges[self._random.randrange(len(goal.charges))]
        return charge.weight * (1 if charge.flat else 2 * delay)

    def _move(self, budget: Budget, rank: i64, limit: i64, take_first: bool) -> None:
        subproblem, base = self._subproblem, self._current
        limits = base.costs[: rank + 1]
        limits[rank] = limit
        subproblem.set_limits(limits)
        neighbourhood = self._neighbourhood(rank)
        neighbourhood.assign_roles(base)
        earliest, latest = self._window(base)
        budget.spend(4 * len(base.modes))
        exhausted = True
        if subproblem.build(base, earliest, latest):
            if not take_first and self._is_guided(rank):
                subproblem.layout.favour(base)
            walk = ConflictDrivenWalk(subproblem.problem, take_first)
            exhausted = walk.run(budget, self._failures_per_move, UNLIMITED)
            if subproblem.problem.solved:
                found = subproblem.solution(base)
                budget.spend(found.steps)
                # Late tasks were shifted without regard to calendars, so the cost can be off.
                if found.is_consistent and first_difference(found.costs, limits, rank + 1) <= 0:
                    self._current = found
        if not take_first:
            neighbourhood.adapt(exhausted)

    def _is_guided(self, rank: i64) -> bool:
        """Where few schedules keep the limits, a search had better set out from this one."""
        shop = self.best.shop
        if rank != FIRST_OBJECTIVE or shop.goals[rank].counts_resequenced:
            return True
        return shop.has_blocking or shop.has_calendars

    def _neighbourhood(self, rank: i64) -> Neighbourhood:
        chance = LNS.mending_chance if rank < FIRST_OBJECTIVE else LNS.targeting_chance
        if not self.best.shop.goals[rank].is_makespan and self._random.random() < chance:
            self._targeted.rank = rank
            return self._targeted
        return self._neighbourhoods[self._random.randrange(len(self._neighbourhoods))]

    def _window(self, base: Schedule) -> tuple[i64, i64]:
        """The time that the moving tasks now span, widened by half on each side."""
        layout = self._subproblem.layout
        first: i64 = UNLIMITED
        last: i64 = 0
        for index in base.by_start:
            if layout.moves(index):
                first, last = (
                    min(first, base.times[start_of(index)]),
                    max(last, base.times[end_of(index)]),
                )
        reach = (last - first) // 2 + 1
        return max(0, first - reach), last + reach
