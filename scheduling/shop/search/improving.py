"""The methods by which one worker betters its schedule, chosen by the shop's features."""

from collections.abc import Iterable, Iterator

from librt.random import Random

from core_search.tree.budget import Budget
from scheduling.shop.search.beams.rounds import widen_beams
from scheduling.shop.search.features import Features
from scheduling.shop.search.goals import FIRST_OBJECTIVE
from scheduling.shop.search.incumbent import Incumbent
from scheduling.shop.search.moves.local_search import LocalSearch
from scheduling.shop.search.one_order import order_jobs, suits_one_order
from scheduling.shop.search.openings import evolve, reinsert, slice_end
from scheduling.shop.search.projects.serial import is_project
from scheduling.shop.search.repacking.rounds import repack, suits_repacking
from scheduling.shop.search.schedule import Schedule
from scheduling.shop.search.starts.first_plans import first_plans, suits_looking_ahead
from scheduling.shop.search.starts.tuning import tune_dispatching
from scheduling.shop.search.tabu.rounds import Rounds, suits_tabu

APART_SHARE = 0.6
FIRST_PLANS_SHARE = 0.15  # after which, with an answer in hand, no more rules are tried


class Improver:
    def __init__(
        self, incumbent: Incumbent, features: Features, budget: Budget, seed: int, worker: int
    ) -> None:
        self._incumbent, self._features = incumbent, features
        self._budget, self._worker = budget, worker
        self._random = Random((seed * 1_000_003 + worker) % (1 << 62))

    def steps(self, start: Schedule | None) -> Iterator[None]:
        """Yields after every slice of work. The first offers `start`, or else a first plan."""
        incumbent, budget, random = self._incumbent, self._budget, self._random
        for schedule in [start] if start else first_plans(incumbent.shop, budget, random):
            incumbent.offer(schedule)
            yield
            if incumbent.answer is not None and budget.share_used() > FIRST_PLANS_SHARE:
                break
        if suits_one_order(incumbent, self._features, start is None):
            yield from order_jobs(incumbent, self._features, budget, random)
        elif start is None and incumbent.aim.rank == FIRST_OBJECTIVE and incumbent.best is not None:
            yield from self._open(incumbent.best)
        while incumbent.best is None:
            # Insertion found no room, so the first schedule must come from the complete search.
            budget.spend(slice_end(budget) - budget.work)
            yield
        search = LocalSearch(incumbent.best, incumbent.aim, random)
        while True:
            if self._follows_others():
                search.adopt(incumbent.best)
            search.advance(budget, slice_end(budget))
            incumbent.offer(search.best)
            yield

    def _follows_others(self) -> bool:
        """Descents on a sum end far apart, so at first each worker keeps to its own."""
        rank = self._incumbent.aim.rank
        is_sum = rank == FIRST_OBJECTIVE and not self._incumbent.shop.goals[rank].is_makespan
        return not (is_sum and self._worker > 0) or self._budget.share_used() > APART_SHARE

    def _open(self, start: Schedule) -> Iterator[None]:
        """The methods that come before the neighbourhood search, each for its share."""
        incumbent, features = self._incumbent, self._features
        shop, budget, random = incumbent.shop, self._budget, self._random
        if suits_looking_ahead(shop):
            yield from self._offer_each(tune_dispatching(shop, budget, random))
        if suits_tabu(shop):
            yield from Rounds(incumbent, budget, features.tabu_share, random).steps()
        elif incumbent.is_plain:
            yield from widen_beams(incumbent, features, budget, random, self._worker % 2 == 1)
        elif start.is_valid and is_project(shop):
            yield from self._offer_each(evolve(start, budget, random))
        else:
            yield from self._anneal(incumbent.best or start)

    def _anneal(self, start: Schedule) -> Iterator[None]:
        """Reinsertion takes any shop, and a schedule that breaks rules. Repacking does better."""
        incumbent, features = self._incumbent, self._features
        budget, random, can_repack = self._budget, self._random, suits_repacking(start.shop)
        if not (can_repack and start.is_valid):
            for schedule in reinsert(start, budget, features.reinsertion_share, random):
                incumbent.offer(schedule)
                yield
                if can_repack and incumbent.answer is not None:
                    break
        if can_repack and incumbent.answer is not None:
            yield from repack(incumbent, budget, features.repacking_share, random)

    def _offer_each(self, schedules: Iterable[Schedule | None]) -> Iterator[None]:
        for schedule in schedules:
            self._incumbent.offer(schedule)
            yield
