"""Iterated greedy over one job order (Ruiz and Stützle), from Nawaz, Enscore and Ham's start."""

# lagshop: compile

from typing import final

from librt.random import Random
from librt.vecs import append, pop, remove, vec
from mypy_extensions import i64

from core_search.tree.budget import UNLIMITED, Budget
from scheduling.shop.search.improve.permutation.fronts import Fronts
from scheduling.shop.search.improve.permutation.routes import STEPS_PER_WORK_UNIT, Routes
from scheduling.shop.search.improve.permutation.tariffs import Tariff
from scheduling.shop.search.params import JOB_ORDER
from scheduling.shop.search.problem.indexed import IndexedShop


@final
class IteratedGreedy:
    """Takes a few jobs out, puts each back where it costs least, and descends by reinsertion.

    The tariff must be a maximum. Heads and tails then price all the places of a job in linear
    time. That is Taillard's acceleration, which holds under lags, changeovers and dates too, as
    no path leads from a later job back to an earlier one.
    """

    def __init__(self, shop: IndexedShop, routes: Routes, tariff: Tariff, random: Random) -> None:
        self.random = random
        self.best_order = vec[i64]()
        self.best_cost: i64 = UNLIMITED
        self._heads = Fronts(routes, tariff)
        # Backwards, releases and due dates change roles.
        releases = vec[i64]([-route.release for route in routes.of_job])
        backwards = Tariff(releases, vec[i64]([1] * len(releases)), True)
        self._tails = Fronts(Routes(shop, tariff.dues), backwards)
        self._front = routes.opening[:]
        self._accepted = vec[i64]()
        self._accepted_cost: i64 = UNLIMITED
        self._order = vec[i64]()
        self._cost: i64 = 0
        urgencies = [
            sum(route.durations) + sum(route.min_lags) - due
            for route, due in zip(routes.of_job, tariff.dues, strict=True)
        ]
        self._removed = vec[i64](sorted(range(len(urgencies)), key=urgencies.__getitem__))
        self._turns = self._removed[:]
        self._turn: i64 = 0
        self._turns_without_gain: i64 = 0

    def advance(self, budget: Budget, until: i64) -> None:
        """Reinsert jobs until the budget has counted `until`."""
        forwards, backwards = self._heads.routes, self._tails.routes
        while not budget.stopped and budget.work < until:
            if len(self._removed):
                self._removed, job = pop(self._removed)
                self._insert_at_best(job)
            elif self._turns_without_gain < len(self._order):
                self._reinsert_next()
            else:
                self._accept_and_ruin()
            if len(self._removed) == 0 and self._cost < self.best_cost:
                self.best_order = self._order[:]
                self.best_cost = self._cost
            budget.spend(1 + (forwards.steps + backwards.steps) // STEPS_PER_WORK_UNIT)
            forwards.steps = backwards.steps = 0

    def share_built(self) -> float:
        """Of the work for the first order, which grows with the square of the jobs placed."""
        placed = float(len(self._order)) / float(len(self._turns))
        return 1.0 if len(self.best_order) else placed * placed

    def adopt(self, order: vec[i64]) -> None:
        """Go on from an order that was found elsewhere, if it beats the best."""
        cost = self._heads.put_all(order)
        if cost < self.best_cost:
            self.best_order, self.best_cost = order[:], cost
            self._order, self._cost = order[:], cost
            self._removed, self._turns_without_gain = vec[i64](), 0

    def _reinsert_next(self) -> None:
        self._turn = (self._turn + 1) % len(self._turns)
        job = self._turns[self._turn]
        before = self._cost
        self._order = remove(self._order, job)
        self._insert_at_best(job)
        self._turns_without_gain = 0 if self._cost < before else self._turns_without_gain + 1

    def _accept_and_ruin(self) -> None:
        random, routes = self.random, self._heads.routes
        tolerance = routes.time_scale * JOB_ORDER.tolerance * random.random() * random.random()
        if float(self._cost - self._accepted_cost) <= tolerance:
            self._accepted = self._order
            self._accepted_cost = self._cost
        self._order = self._accepted[:]
        # Changeovers make neighbours cling together, so that they are best taken out as a run.
        takes_run = routes.has_changeovers and random.random() < JOB_ORDER.removed_run_chance
        place = random.randrange(len(self._order))
        for _ in range(
            min(
                random.randrange(JOB_ORDER.fewest_removed, JOB_ORDER.most_removed + 1),
                len(self._order),
            )
        ):
            count = len(self._order)
            place = min(place, count - 1) if takes_run else random.randrange(count)
            self._order, job = pop(self._order, place)
            self._removed = append(self._removed, job)
        _shuffle(self._removed, random)
        _shuffle(self._turns, random)
        self._turns_without_gain = 0

    def _insert_at_best(self, job: i64) -> None:
        order, heads, tails, front = self._order, self._heads, self._tails, self._front
        routes, due, count = heads.routes, heads.tariff.dues[job], len(order)
        for row in range(count):
            heads.put(row, order[row])
            tails.put(row, order[count - 1 - row])
        best_place: i64 = 0
        least: i64 = UNLIMITED
        ties: i64 = 0
        for place in range(count + 1):
            late = routes.follow(job, heads.rows[place], front) - due
            late = max(late, routes.longest_across(front, tails.rows[count - place]))
            late = max(late, max(heads.paid[place], tails.paid[count - place]))
            if late <= least:
                ties = ties + 1 if late == least else 1
                if ties == 1 or self.random.randrange(ties) == 0:
                    best_place, least = place, late
        self._cost = least
        order = append(order, job)
        for row in range(count, best_place, -1):
            order[row] = order[row - 1]
        order[best_place] = job
        self._order = order


def _shuffle(jobs: vec[i64], random: Random) -> None:
    for position in range(1, len(jobs)):
        other = random.randrange(position + 1)
        jobs[position], jobs[other] = jobs[other], jobs[position]
