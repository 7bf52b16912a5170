"""The default optimiser from end to end: each goal in turn gets a share of the limits."""

import math
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from fractions import Fraction
from functools import cached_property, partial

from core_search.team import search_together
from core_search.tree.budget import Budget
from core_search.tree.watch import Stint
from scheduling.shop.model import Plan, Shop
from scheduling.shop.model.objectives import COUNTS, WEIGHTED_OBJECTIVES, listed_objectives
from scheduling.shop.model.times import Time, exact
from scheduling.shop.search.construct.first_plans import FirstPlans
from scheduling.shop.search.context import Context
from scheduling.shop.search.exports import Exported, export, imported
from scheduling.shop.search.incumbent import Incumbent
from scheduling.shop.search.indexing import Indexing
from scheduling.shop.search.indexing.grid import exact_grid, fits, whole_grid
from scheduling.shop.search.params import RANKS
from scheduling.shop.search.portfolio import Portfolio
from scheduling.shop.search.problem.goals import BREACHES, FIRST_OBJECTIVE, Aim
from scheduling.shop.search.schedule import Schedule, schedule_of
from scheduling.shop.search.timing import reserve_finishing, timed_plan

SETTING_UP_SECONDS = 5e-5  # of a stint, for each step
HEAD_START = 200_000  # work before other workers are started on a later stint


@contextmanager
def stint(budget: Budget, share: float, most_work: int | None = None) -> Iterator[Budget]:
    """A share of what is left of a budget, which is charged afterwards."""
    watch = Stint(budget.watch, share, budget.work)
    if most_work is not None:
        watch.work_limit = min(most_work, watch.work_limit or most_work)
    part = Budget(watch)
    yield part
    budget.spend(part.work)
    if reason := budget.watch.poll(budget.work):
        budget.stop(reason)


class Campaign:
    """`best` may be no answer. `lower_bound` and `is_infeasible` hold in real time.

    `on_answer` hears the first objective of each better answer. The search sets out from the
    `candidate`, unless it `builds_starts` of its own and one is better.
    """

    def __init__(
        self, shop: Shop, budget: Budget, seed: int, workers: int, on_answer: Callable[[Time], None]
    ) -> None:
        reserve_finishing(shop, budget.watch)
        self.indexing = Indexing(shop)
        self.best: Schedule | None = None
        self.candidate: Plan | None = None
        self.builds_starts = True
        self.is_infeasible = False
        self._budget, self._seed, self._workers, self._on_answer = budget, seed, workers, on_answer
        self._stints = 0
        self._bound: Time = 0
        self._bounding: Portfolio | None = None  # whose bound may be rising
        self._latest: tuple[Indexing, Schedule] | None = None
        self._settled: dict[int, list[int]] = {}  # the costs down to each rank when it was settled

    @property
    def lower_bound(self) -> Time:
        portfolio = self._bounding
        if portfolio is None:
            return self._bound
        bound = portfolio.grid_bound if self._is_grid_exact else portfolio.lower_bound
        return max(self._bound, self.indexing.objective(bound))

    def has_valid_candidate(self) -> bool:
        schedule = self.indexing.schedule(self.candidate) if self.candidate else None
        return schedule is not None and schedule.is_valid

    def seek_answer(self) -> None:
        """Work on every objective, or stop at the proof that there is no answer."""
        self._work_on(FIRST_OBJECTIVE)

    def seek_fallback(self) -> None:
        """Once it is known that there is no answer, find the schedule that comes nearest."""
        self.is_infeasible, self._settled = True, {}
        self._work_on(BREACHES)

    def dispatch(self, rules: Sequence[int] | None) -> None:
        """In place of any search, take the best schedule of these rules or of all."""
        report = partial(self._report, self.indexing)
        incumbent = Incumbent(self.indexing.indexed, Aim([0, 0]), report)
        self._bound = self.indexing.objective(incumbent.lower_bound)
        first_plans = FirstPlans(Context(incumbent, self._budget, self._seed))
        for schedule in first_plans.by(rules or first_plans.rules()):
            incumbent.offer(schedule)
            self.best = incumbent.best
            if self._budget.stopped:
                return

    def plan(self) -> Plan | None:
        return (
            None if self.best is None else timed_plan(self.indexing, self.best, self._budget.watch)
        )

    def latest_answer(self) -> Plan | None:
        """While the search is under way."""
        return None if self._latest is None else timed_plan(*self._latest)

    def _report(self, indexing: Indexing, schedule: Schedule) -> None:
        if schedule.is_valid:
            self._latest = indexing, schedule
            self._on_answer(indexing.objective(schedule.cost))

    def _work_on(self, first_rank: int) -> None:
        """Go down the ranks, and round again while one is open and enough is left."""
        budget, was_infeasible = self._budget, self.is_infeasible
        ranks = range(first_rank, len(self._weights))
        while True:
            for rank in ranks:
                if self._is_open(rank) and (rank == first_rank or self._is_worth_refining()):
                    self._pursue(rank, first_rank)
                if self.is_infeasible != was_infeasible:
                    return
            if budget.stopped or not any(map(self._is_open, ranks if self.best else ranks[:1])):
                return
            if budget.share_used() > 1 - RANKS.least_share:
                budget.give_up()
                return

    def _is_worth_refining(self) -> bool:
        """Until near the end, a first answer matters more than any lower rank."""
        if self.best is None or self._budget.stopped:
            return False
        is_final = self.is_infeasible or not self._is_open(FIRST_OBJECTIVE)
        return (
            self.best.is_valid or is_final or self._budget.share_used() > 1 - 4 * RANKS.least_share
        )

    def _is_open(self, rank: int) -> bool:
        return self._settled.get(rank) != self._costs(rank)

    def _costs(self, rank: int) -> list[int]:
        return [] if self.best is None else list(self.best.costs[: rank + 1])

    def _pursue(self, rank: int, first_rank: int) -> None:
        is_first = rank == first_rank == FIRST_OBJECTIVE
        ceilings = [0, 0] if is_first else self._costs(rank - 1)
        is_tidying = rank >= FIRST_OBJECTIVE + len(self.indexing.shop.objectives)
        with stint(self._budget, self._share(rank)) as budget:
            portfolio = self._search(self.indexing, Aim(ceilings), budget, self.best)
            self.best = portfolio.best
            if is_first:
                self._conclude(portfolio, budget)
        if portfolio.is_settled or is_tidying:
            self._settled[rank] = self._costs(rank)

    def _share(self, rank: int) -> float:
        if rank >= FIRST_OBJECTIVE + len(self.indexing.shop.objectives):
            return min(1, RANKS.tidying_share / max(1e-9, 1 - self._budget.share_used()))
        lower = sum(self._weights[rank + 1 :])
        return self._weights[rank] / (self._weights[rank] + lower) if lower else 1

    @cached_property
    def _weights(self) -> list[float]:
        """By rank. A tie whose share would all go into setting up gets only what is left over."""
        shop, indexed = self.indexing.shop, self.indexing.indexed
        listed = (*listed_objectives(shop.objective), "moves")
        weights = [1.0, 3.0, 1.0]  # for breaches, overshoot and the first objective
        weights += (
            RANKS.listed_weight if name in listed else RANKS.tie_weight
            for name in shop.objectives[1:]
        )
        weights += [RANKS.tidying_share] * (len(indexed.goals) - len(weights))
        seconds, setting_up = self._budget.watch.time_limit, SETTING_UP_SECONDS * len(shop.steps)
        least = min(RANKS.listed_weight, setting_up / seconds) if seconds else 0
        return [weight if weight >= least else 0 for weight in weights]

    @cached_property
    def _is_grid_exact(self) -> bool:
        """Whether some best plan in real time lies on the grid."""
        return exact_grid(self.indexing.shop) == whole_grid(self.indexing.shop)

    def _search(
        self, indexing: Indexing, aim: Aim, budget: Budget, start: Schedule | None
    ) -> Portfolio:
        report = partial(self._report, indexing)
        seed, workers = self._seed + 7919 * self._stints, self._workers
        candidate = indexing.schedule(self.candidate) if self.candidate and not start else None
        start = start if self.builds_starts else start or candidate
        portfolio = Portfolio(
            indexing.indexed, aim, budget, seed, 0, workers, start, report, candidate
        )
        if list(aim.ceilings) == [0, 0] and indexing is self.indexing:
            self._bounding = portfolio
        grid, ceilings = indexing.ticks_per_unit, list(aim.ceilings)
        given = None if start is None or workers == 1 else export(start)
        recruit = partial(_recruit, indexing.shop, grid, ceilings, given, seed, workers)
        search_together(portfolio, recruit, budget, workers, HEAD_START if self._stints else 0)
        self._stints += 1
        self._bound, self._bounding = self.lower_bound, None
        return portfolio

    def _conclude(self, portfolio: Portfolio, budget: Budget) -> None:
        """Turn a proof on the grid into one in real time, on a finer grid if that takes one."""
        indexing, shop = self.indexing, self.indexing.shop
        answer = portfolio.answer
        if not portfolio.is_settled or (answer and answer.cost <= portfolio.lower_bound):
            return
        finer = math.lcm(indexing.ticks_per_unit, exact_grid(shop))
        if finer != indexing.ticks_per_unit:
            if not fits(shop, finer):
                return
            indexing = Indexing(shop, finer, indexing.frozen_until)
            start = self.best and _on_finer_grid(self.best, self.indexing, indexing)
            portfolio = self._search(indexing, portfolio.aim, budget, start)
            better = portfolio.answer
            coarse = math.inf if answer is None else self.indexing.objective(answer.cost)
            if better and indexing.objective(better.cost) < coarse:
                self.indexing, self.best, answer = indexing, better, better
            if not portfolio.is_settled:
                return
        if answer is None:
            self.is_infeasible = True
        else:
            self._bound = _rounded_down(shop, self.indexing.objective(answer.cost))


def _recruit(
    shop: Shop,
    grid: int,
    ceilings: list[int],
    given: Exported | None,
    seed: int,
    size: int,
    budget: Budget,
    worker: int,
) -> Portfolio:
    indexed = Indexing(shop, grid).indexed
    start = None if given is None else imported(indexed, given)
    return Portfolio(indexed, Aim(ceilings), budget, seed, worker, size, start)


def _on_finer_grid(schedule: Schedule, coarse: Indexing, fine: Indexing) -> Schedule:
    factor = fine.ticks_per_unit // coarse.ticks_per_unit
    starts, positions = export(schedule)
    return schedule_of(fine.indexed, [factor * start for start in starts], positions)


def _rounded_down(shop: Shop, objective: Time) -> Time:
    """Without its slivers, which real time can make as thin as one likes."""
    name = shop.objectives[0]
    if name in COUNTS:
        return objective
    scale = whole_grid(shop) * (shop.weight_scale if name in WEIGHTED_OBJECTIVES else 1)
    return exact(Fraction(math.floor(objective * scale), scale))
