"""Runs the searches over job orders, and trades orders with the incumbent."""

from collections.abc import Iterator
from graphlib import TopologicalSorter
from typing import cast

from librt.vecs import vec
from mypy_extensions import i64

from core_search.tree.budget import UNLIMITED
from core_search.tree.policy import Policy
from core_search.tree.tally import Tally
from core_search.tree.walk import Walk
from scheduling.shop.search.construct.job_orders import feeders_first
from scheduling.shop.search.context import Context, slice_end
from scheduling.shop.search.improve.permutation.annealing import Annealing
from scheduling.shop.search.improve.permutation.fronts import Fronts, starts_of
from scheduling.shop.search.improve.permutation.greedy import IteratedGreedy
from scheduling.shop.search.improve.permutation.prefixes import OrderPrefixes
from scheduling.shop.search.improve.permutation.routes import Routes
from scheduling.shop.search.improve.permutation.tariffs import Ceilings, tariff_of
from scheduling.shop.search.params import JOB_ORDER, PROOFS, TEAM
from scheduling.shop.search.problem.goals import FIRST_OBJECTIVE, Aim
from scheduling.shop.search.problem.indexed import IndexedShop
from scheduling.shop.search.problem.tasks import NO_JOB, NO_TASK, end_of, start_of
from scheduling.shop.search.schedule import Schedule, schedule_of

WORK_PER_TASK = 400  # between two schedules, each of which costs about 25
LEAST_TRIAL = 0.05  # of the time, before its pace is judged


def is_priced_by_ends(shop: IndexedShop, aim: Aim) -> bool:
    """Whether the goals down to the aim's charge only jobs' ends. A fallback's charge lags too."""
    if aim.rank < FIRST_OBJECTIVE or any(aim.ceilings[:FIRST_OBJECTIVE]):
        return False
    goals = shop.goals[: aim.rank + 1]
    return not any(g.counts_changeovers or g.counts_moves or g.counts_resequenced for g in goals)


class Ordering:
    """Iterated greedy for a maximum with nothing above it, and annealing for all else.

    It works until this `share` of the budget is used. Unless it `is_exact`, the shop has rules that
    it leaves out, so its orders are timed again and it proves nothing.
    """

    def __init__(self, context: Context, share: float, is_exact: bool) -> None:
        incumbent = context.incumbent
        self._context, self._incumbent, self._shop = context, incumbent, context.shop
        self._budget, self._random, self._share = context.budget, context.random, share
        self._is_exact = is_exact
        self._last_offered = vec[i64]()
        self._routes = Routes(self._shop)
        goals = self._shop.goals[: incumbent.aim.rank + 1]
        self._tariffs = [tariff_of(self._shop, goal) for goal in goals]
        self._has_ceilings = any(len(goal.charges) for goal in goals[:-1])
        self._next_offer = 0

    def steps(self) -> Iterator[None]:
        shop, budget = self._shop, self._budget
        is_greedy = self._tariffs[-1].is_maximum and not self._has_ceilings
        is_small = shop.permutation and len(shop.jobs) <= PROOFS.most_jobs_to_enumerate
        can_prove = self._is_exact and not (self._has_ceilings or shop.has_blocking)
        enumeration_work = 1000 if is_small and can_prove else UNLIMITED
        for _ in self._iterate_greedily() if is_greedy else self._anneal():
            yield
            if budget.work > enumeration_work:
                self._enumerate(enumeration_work)
                enumeration_work *= 4
                yield

    def _has_time(self) -> bool:
        return self._budget.share_used() <= self._share

    def _iterate_greedily(self) -> Iterator[None]:
        incumbent, budget, rank = self._incumbent, self._budget, len(self._tariffs) - 1
        greedy = IteratedGreedy(self._shop, self._routes, self._tariffs[rank], self._random)
        seen, began = None, budget.share_used()
        while self._has_time():
            greedy.advance(budget, slice_end(budget))
            taken = (budget.share_used() - began) / max(1e-9, self._share - began)
            if not len(greedy.best_order) and taken > max(LEAST_TRIAL, greedy.share_built()):
                # The first order won't be built in time.
                greedy.adopt(self._best_order())
            if len(greedy.best_order):
                self._report(greedy.best_order, rank, greedy.best_cost)
                best = incumbent.answer
                lead = TEAM.lead_to_follow * int(greedy.best_cost)
                if best and best is not seen and best.costs[rank] < greedy.best_cost - int(lead):
                    greedy.adopt(order_in(best))
                    seen = best
            yield

    def _anneal(self) -> Iterator[None]:
        """Short rounds give good plans early. They grow, until one takes all the time left."""
        count = len(self._shop.jobs)
        moves, most_moves = (
            JOB_ORDER.first_moves_per_job * count,
            JOB_ORDER.most_moves_per_pair * count * count,
        )
        while count > 1 and self._has_time():
            began = self._budget.share_used()
            yield from self._cool(moves)
            taken = self._budget.share_used() - began
            moves = min(most_moves, moves * JOB_ORDER.round_growth)
            if taken * JOB_ORDER.round_growth * JOB_ORDER.round_growth > 2 * (
                self._share - began - taken
            ):
                moves = most_moves

    def _cool(self, moves: int) -> Iterator[None]:
        """One round, from the best order: on the aim's goal, or one that is over its ceiling."""
        budget, aim, order = self._budget, self._incumbent.aim, self._best_order()
        timed = Fronts(self._routes, self._tariffs[-1])
        timed.put_all(order)
        costs = vec[i64]([tariff.total(order, timed.ends) for tariff in self._tariffs])
        rank, ceilings = aim.focus(costs), Ceilings(len(order))
        for higher in range(rank):
            ceilings.add(self._tariffs[higher], costs[higher])
        search = Annealing(self._routes, self._tariffs[rank], ceilings, order, self._random)
        enough = aim.ceilings[rank] if rank < aim.rank else -1
        began, left = budget.share_used(), 1.0
        while left > 0:
            moves_per_job = int(search.moves) / len(order) / max(1e-9, 1 - left)
            search.advance(budget, slice_end(budget), _temperature(left, moves_per_job))
            by_time = (budget.share_used() - began) / max(1e-9, self._share - began)
            left = 1 - max(int(search.moves) / moves, by_time) if search.best_cost > enough else 0
            self._report(search.best_order, rank, search.best_cost, is_last=left <= 0)
            yield

    def _enumerate(self, max_work: int) -> None:
        incumbent, budget, answer = self._incumbent, self._budget, self._incumbent.answer
        tally = Tally("best", answer.costs[incumbent.aim.rank] if answer else UNLIMITED)
        prefixes = OrderPrefixes(self._routes, self._tariffs[-1], self._best_order(), budget)
        exhausted = Walk(prefixes, budget).run(Policy(), tally, max_work=max_work)
        if tally.count:
            self._offer(vec[i64](cast("list[int]", tally.best)))
        incumbent.is_settled = incumbent.is_settled or exhausted

    def _best_order(self) -> vec[i64]:
        best = self._incumbent.best
        return vec[i64](range(len(self._shop.jobs))) if best is None else order_in(best)

    def _report(self, order: vec[i64], rank: int, cost: int, is_last: bool = False) -> None:
        """Offer an order if it is news, though not so often that schedules take up the time."""
        incumbent, budget = self._incumbent, self._budget
        if incumbent.answer is not None and cost >= incumbent.answer.costs[rank]:
            return
        is_last = is_last or budget.stopped or not self._has_time() or cost <= incumbent.grid_bound
        if is_last or budget.work >= self._next_offer:
            self._offer(order)
            self._next_offer = budget.work + WORK_PER_TASK * len(self._shop.tasks)

    def _offer(self, order: vec[i64]) -> None:
        if list(order) == list(self._last_offered):
            return
        self._last_offered = order[:]
        starts = list(starts_of(self._shop, self._routes, keeping_links(self._shop, order)))
        if self._is_exact:
            self._incumbent.offer(schedule_of(self._shop, starts, are_earliest=True))
        else:
            self._incumbent.offer(self._context.retimed(starts))


def _temperature(left: float, moves_per_job: float) -> float:
    """With this share of a round left. One with too few moves to recover stays cool."""
    return (
        min(1, moves_per_job / JOB_ORDER.ample_moves_per_job)
        * JOB_ORDER.first_temperature
        * left
        * (1 + left * left)
        / 2
    )


def keeping_links(shop: IndexedShop, order: vec[i64]) -> vec[i64]:
    """The searches leave links out, so a job that feeds an earlier one is moved ahead of it."""
    return vec[i64](feeders_first(shop, list(order)))


def order_in(schedule: Schedule) -> vec[i64]:
    """The job order that it keeps or, where jobs may overtake, one that is near to it."""
    shop, times = schedule.shop, list(schedule.times)
    middles = [times[start_of(job[0].index)] + times[end_of(job[-1].index)] for job in shop.jobs]
    order = sorted(range(len(middles)), key=middles.__getitem__)
    if not shop.permutation:
        return vec[i64](order)
    jobs, before = [task.job for task in shop.tasks], schedule.orders.machine_before
    pairs = {(jobs[task], job) for task, job in zip(before, jobs, strict=True) if task != NO_TASK}
    sorter: TopologicalSorter[int] = TopologicalSorter(dict.fromkeys(order, ()))
    for job, later_job in sorted(pairs):
        if job not in (later_job, NO_JOB):
            sorter.add(later_job, job)
    return vec[i64](list(sorter.static_order()))
