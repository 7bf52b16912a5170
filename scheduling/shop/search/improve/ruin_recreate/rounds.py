"""Ruin and recreate from end to end: rolling rebuilds of the schedule, and then annealing."""

from collections.abc import Generator, Iterator

from core_search.tree.budget import UNLIMITED
from scheduling.shop.search.context import Context, slice_end
from scheduling.shop.search.improve.ruin_recreate.annealing import Annealing
from scheduling.shop.search.improve.ruin_recreate.halves import halfway, joined
from scheduling.shop.search.improve.ruin_recreate.rolling import roll
from scheduling.shop.search.improve.ruin_recreate.step import RuinAndRecreate
from scheduling.shop.search.params import MAXIMA, ROLLING, SUMS, TEAM
from scheduling.shop.search.problem.goals import FIRST_OBJECTIVE
from scheduling.shop.search.problem.tasks import NO_TIME
from scheduling.shop.search.schedule import Schedule
from scheduling.shop.search.state.loading import load
from scheduling.shop.search.state.pricing import Pricing, task_length

WORK_PER_LOOK = 1000  # for each task, between two schedules, each of which costs about 25


class RuinRounds:
    """Where there is a `_cut` in the schedule, every other worker takes the half after it."""

    def __init__(self, context: Context, share: float) -> None:
        self._context, self._share = context, share
        self._incumbent, self._budget = context.incumbent, context.budget
        self._inserter, self._schedule = context.inserter, context.inserter.schedule
        self._is_later_half = context.worker % 2 == 1
        self._cut: int | None = None

    def steps(self) -> Iterator[None]:
        """Yields after every slice of work. It mends the broken rules first."""
        shop, aim, began = self._context.shop, self._incumbent.aim, self._budget.share_used()
        while self._focus() < aim.rank and self._has_time(self._share):
            yield from self._anneal(self._best(), self._share)
        goal, rebuilt = shop.goals[aim.rank], None
        is_sum = aim.rank == FIRST_OBJECTIVE and len(goal.charges) and not goal.is_maximum
        if is_sum and self._has_time(self._share):
            if any(task.was_at != NO_TIME for task in shop.tasks):
                # The earlier plan has had a search of its own, which a rebuild would throw away.
                share = began + SUMS.mending_share * (self._share - began)
                yield from self._anneal(self._best(), share, is_cool=True)
            rebuilt = yield from self._rebuild()
        while self._has_time(self._share):
            yield from self._anneal(rebuilt or self._best(), self._share)
            rebuilt = None

    def _best(self) -> Schedule:
        assert self._incumbent.best is not None
        return self._incumbent.best

    def _focus(self) -> int:
        return int(self._incumbent.aim.focus(self._best().costs))

    def _has_time(self, share: float) -> bool:
        return not self._budget.stopped and self._budget.share_used() < share

    def _take_up(self, start: Schedule) -> tuple[RuinAndRecreate, Pricing]:
        """Load this schedule, and price it for the goal that is to be lowered next."""
        schedule, aim = self._schedule, self._incumbent.aim
        focus = aim.focus(start.costs)
        params = MAXIMA if start.shop.goals[focus].is_maximum else SUMS
        load(schedule, start)
        pricing = Pricing(schedule, focus, aim.rank, start.costs)
        length = task_length(schedule)
        schedule.resources.find_scarce(params.scarce_share)
        self._budget.spend(schedule.take_work())
        return RuinAndRecreate(self._inserter, params, length, self._context.random), pricing

    def _anneal(self, own: Schedule, share: float, is_cool: bool = False) -> Iterator[None]:
        """Cool down by this share of the budget, unless the goal in focus changes before that."""
        budget, focus, meetings = self._budget, self._focus(), list(TEAM.meetings)
        annealing, began, next_look = self._annealing(own), budget.share_used(), 0
        while self._has_time(share) and self._focus() == focus:
            progress = (budget.share_used() - began) / (share - began)
            annealing.advance(1.0 if is_cool else progress, budget, slice_end(budget))
            is_meeting = bool(meetings) and progress > meetings[0]
            is_due = is_meeting or budget.work >= next_look or not self._has_time(share)
            if annealing.has_news and is_due:
                found, next_look = annealing.best(), budget.work + WORK_PER_LOOK * len(own.modes)
                if found.is_consistent:
                    own = found
                    self._incumbent.offer(own)
            if is_meeting:
                del meetings[0]
                had_half = self._cut is not None
                self._join_halves(own, self._incumbent.received)
                if self._best().beats(own) or had_half:
                    own = self._best()
                    annealing = self._annealing(own)
            yield
        self._join_halves(own, self._incumbent.received)

    def _annealing(self, start: Schedule) -> Annealing:
        since, until = 0, UNLIMITED
        if self._cut is not None:
            since, until = (self._cut, until) if self._is_later_half else (since, self._cut)
        return Annealing(*self._take_up(start), since, until, self._context.work_until(self._share))

    def _join_halves(self, own: Schedule, other: Schedule | None) -> Schedule | None:
        if self._cut is None or other is None:
            return None
        early, late = (other, own) if self._is_later_half else (own, other)
        began = self._budget.share_used()
        found = joined(self._inserter, early, late, self._cut, self._budget)
        self._budget.spend(self._schedule.take_work())
        if self._budget.share_used() > began + TEAM.most_join_share:
            self._cut = None
        self._incumbent.offer(found)
        return found

    def _rebuild(self) -> Generator[None, None, Schedule | None]:
        """A quick round gives a good plan early, and a second round searches at length.

        Returns the schedule with this worker's half rebuilt, if the workers share the second round.
        """
        began = self._budget.share_used()
        span = self._share - began
        yield from self._roll(self._best(), began + ROLLING.first_round_share * span)
        if not self._has_time(share := began + ROLLING.second_round_share * span):
            return None
        start = self._best()
        if self._context.team_size > 1 and not start.shop.permutation:
            self._cut = halfway(start)
        found = yield from self._roll(start, share)
        if found is None or self._cut is None:
            return None
        found = found if self._is_later_half else self._join_halves(found, start)
        return found if found is not None and found.beats(start) else None

    def _roll(self, start: Schedule, share: float) -> Generator[None, None, Schedule | None]:
        """Jobs that have begun or have a date to keep stay where they are."""
        shop, (search, _) = start.shop, self._take_up(start)
        charges = (charge for goal in shop.goals[:FIRST_OBJECTIVE] for charge in goal.charges)
        hurried = {shop.tasks[charge.events[0] >> 1].job for charge in charges}
        jobs = [j for j in self._schedule.graph.jobs if not (j.has_begun or j.index in hurried)]
        searched = len(jobs)
        if self._cut is not None and self._is_later_half:
            jobs = [job for job in jobs if job.nodes[0].start >= self._cut]
        elif self._cut is not None:
            searched = int((0.5 + ROLLING.overlap) * len(jobs))
        found = yield from roll(self._context, search, jobs, min(searched, len(jobs)), share)
        self._incumbent.offer(found)
        yield None
        return found
