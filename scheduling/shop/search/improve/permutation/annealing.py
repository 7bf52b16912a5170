"""Simulated annealing over one job order, for sums and under ceilings."""

# lagshop: compile

from typing import Final, final

from librt.random import Random
from librt.vecs import vec
from mypy_extensions import i64

from core_search.tree.budget import Budget
from scheduling.shop.search.improve.acceptance import tolerance
from scheduling.shop.search.improve.permutation.exchanges import Exchanges
from scheduling.shop.search.improve.permutation.routes import STEPS_PER_WORK_UNIT, Routes
from scheduling.shop.search.improve.permutation.tariffs import Ceilings, Tariff
from scheduling.shop.search.improve.permutation.three_opt import ThreeOpt
from scheduling.shop.search.params import JOB_ORDER

STEPS_PER_DRAW: Final = 50


@final
class Annealing:
    """Swaps jobs and moves them. `order` must have two jobs or more, and keep the ceilings.

    A tick lost early in the order holds up far more late jobs than one lost near its end. So the
    temperature is a delay, and a move may cost what that delay would at the move's place.
    """

    def __init__(
        self, routes: Routes, tariff: Tariff, ceilings: Ceilings, order: vec[i64], random: Random
    ) -> None:
        self._routes = routes
        self._tariff = tariff
        self._random = random
        self._exchanges = Exchanges(routes, tariff.eased(routes.time_scale), ceilings, order)
        self._count: i64 = len(order)
        self._least_steepness = (
            JOB_ORDER.least_steepness * float(sum(tariff.weights)) / float(len(order))
        )
        self._in_stretches = (
            len(order) > JOB_ORDER.long_order and ceilings.is_empty and not tariff.is_maximum
        )
        self.best_order = order[:]
        self.best_cost = tariff.total(order, self._exchanges.fronts.ends)
        self.moves: i64 = 0
        is_guided = routes.has_changeovers and len(order) <= JOB_ORDER.long_order
        self._three_opt = ThreeOpt(routes) if is_guided else None

    def advance(self, budget: Budget, until: i64, temperature: float) -> None:
        """Move until the budget has counted `until`. The temperature is in time scales."""
        delay = temperature * self._routes.time_scale
        if self._in_stretches and self._random.random() < JOB_ORDER.stretch_chance:
            self._work_on_stretch(budget, until - budget.work, delay)
            return
        while self._goes_on(budget, until):
            if self._move(0, self._count, delay):
                self._note_best()

    def _work_on_stretch(self, budget: Budget, work: i64, delay: float) -> None:
        exchanges, count = self._exchanges, self._count
        low = max(
            0,
            min(count - JOB_ORDER.stretch, self._random.randrange(count) - JOB_ORDER.stretch // 2),
        )
        order, before = exchanges.fronts.jobs[:], exchanges.cost
        # A change takes about a job for each machine to spread evenly over the front.
        exchanges.set_horizon(min(count, low + JOB_ORDER.stretch + 10 + self._routes.width))
        until = budget.work + work + self._routes.steps // STEPS_PER_WORK_UNIT
        while self._goes_on(budget, until):
            self._move(low, JOB_ORDER.stretch, delay)
        limit = max(before, exchanges.cost) + self._tolerance(low, delay)
        exchanges.reset(exchanges.fronts.jobs)
        if exchanges.cost > limit:
            # The slopes have hidden what it does to the later jobs.
            exchanges.reset(order)
        self._note_best()

    def _goes_on(self, budget: Budget, until: i64) -> bool:
        work = (self._routes.steps + STEPS_PER_DRAW) // STEPS_PER_WORK_UNIT
        self._routes.steps = 0
        return budget.spend(work) and budget.work < until

    def _note_best(self) -> None:
        fronts, cost = self._exchanges.fronts, self._exchanges.cost
        if fronts.tariff is not self._tariff:
            cost = self._tariff.total(fronts.jobs, fronts.ends)
        if cost < self.best_cost:
            self.best_order, self.best_cost = fronts.jobs[:], cost

    def _move(self, low: i64, count: i64, delay: float) -> bool:
        """Among `count` jobs from `low` on. Most moves are short, but any may come."""
        random, exchanges = self._random, self._exchanges
        self.moves += 1
        if self._three_opt is not None and random.random() < JOB_ORDER.three_opt_chance:
            return self._move_by_changeovers(self._three_opt, delay)
        draw = random.random()
        span: i64 = 2 + int(float(count - 1) * draw * draw * (0.2 + 0.8 * draw))
        first = low + random.randrange(count - span + 1)
        early, late = i64(1), i64(1)
        if random.random() >= JOB_ORDER.swap_chance:
            early = random.randrange(2)
            late = 1 - early
        if self._routes.has_changeovers and random.random() < JOB_ORDER.run_chance:
            early *= self._run_length(first, 1, span - 1)
            late *= self._run_length(first + span - 1, -1, span - max(1, early))
        limit = exchanges.cost + self._tolerance(first, delay)
        return exchanges.attempt(first, first + span, early, late, limit)

    def _move_by_changeovers(self, three_opt: ThreeOpt, delay: float) -> bool:
        exchanges = self._exchanges
        if not three_opt.draw(exchanges.fronts.jobs, self._random):
            return False
        first, cut, stop = three_opt.first, three_opt.cut, three_opt.stop
        limit = exchanges.cost + self._tolerance(first, delay)
        if 2 * cut < first + stop:
            return exchanges.attempt(first, stop, cut - first, 0, limit)
        return exchanges.attempt(first, stop, 0, stop - cut, limit)

    def _run_length(self, row: i64, step: i64, most: i64) -> i64:
        """How many jobs of one family stand together, from this row in this direction.

        Where the next is of another family, any few neighbours may still cling together.
        """
        jobs, routes = self._exchanges.fronts.jobs, self._routes.of_job
        family, length = routes[jobs[row]].family, i64(1)
        while length < most and routes[jobs[row + step * length]].family == family:
            length += 1
        return (
            length if length > 1 else 1 + self._random.randrange(min(most, JOB_ORDER.longest_run))
        )

    def _tolerance(self, row: i64, delay: float) -> i64:
        steepness = float(self._exchanges.slopes.steepness(row)) + self._least_steepness
        return int(tolerance(delay * steepness, self._random))
