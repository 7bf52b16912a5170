"""Fits the dispatcher's look ahead to one shop, by random changes that are kept if they gain."""

from collections.abc import Generator, Iterator

from librt.random import Random
from librt.vecs import vec

from core_search.tree.budget import UNLIMITED, Budget
from scheduling.shop.search.indexed import IndexedShop
from scheduling.shop.search.schedule import Schedule
from scheduling.shop.search.starts.dispatching import Outlook
from scheduling.shop.search.starts.first_plans import looking_ahead
from scheduling.shop.search.starts.priorities import Priorities

FIRST_SLOPE = 2.0
WEIGHTS_SHARE = 0.05
WEIGHTS_PATIENCE = 60
FAVOURS_SHARE = 0.2
FAVOURS_PATIENCE = 12  # for each job
LARGEST_FAVOUR = 0.4  # of the range of the jobs' priorities


def tune_dispatching(shop: IndexedShop, budget: Budget, random: Random) -> Iterator[Schedule]:
    """Tabu search seldom moves a whole job far, so their order is best found here."""
    priorities = Priorities(shop)
    outlook, least = yield from _tune_weights(shop, priorities, budget, random)
    slopes, favours = list(priorities.slopes), vec[float]([0.0] * len(shop.jobs))
    spread = outlook.slope * (max(slopes) - min(slopes)) + int(max(priorities.work_left))
    outlook.favours, failures = favours, 0  # a vec is shared, not copied
    while budget.share_used() < FAVOURS_SHARE and failures < FAVOURS_PATIENCE * len(favours):
        job = random.randrange(len(favours))
        former = favours[job]
        favours[job] += LARGEST_FAVOUR * spread * (random.random() - random.random())
        schedule = looking_ahead(shop, priorities, outlook, budget)
        failures = 0 if schedule.cost < least else failures + 1
        if schedule.cost > least:
            favours[job] = former
        least = min(least, schedule.cost)
        yield schedule


def _tune_weights(
    shop: IndexedShop, priorities: Priorities, budget: Budget, random: Random
) -> Generator[Schedule, None, tuple[Outlook, int]]:
    best, least, failures = Outlook(FIRST_SLOPE), UNLIMITED, 0
    while budget.share_used() < WEIGHTS_SHARE and failures < WEIGHTS_PATIENCE:
        outlook = best.varied(random)
        schedule = looking_ahead(shop, priorities, outlook, budget)
        failures += 1
        if schedule.cost < least:
            best, least, failures = outlook, schedule.cost, 0
        yield schedule
    return best, least
