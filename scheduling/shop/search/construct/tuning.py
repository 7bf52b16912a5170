"""Fits the dispatcher's look ahead to one shop, by random changes that are kept if they gain."""

from collections.abc import Generator, Iterator

from librt.vecs import vec

from core_search.tree.budget import UNLIMITED
from scheduling.shop.search.construct.dispatching import LookAhead
from scheduling.shop.search.construct.first_plans import FirstPlans
from scheduling.shop.search.context import Context
from scheduling.shop.search.params import DISPATCH_TUNING
from scheduling.shop.search.problem.goals import FIRST_OBJECTIVE


def tune_dispatching(context: Context, share: float) -> Iterator[None]:
    """Tabu search seldom moves a whole job far, so their order is best found here."""
    plans, budget, random = FirstPlans(context), context.budget, context.random
    weights, least = yield from _tune_weights(context, plans, DISPATCH_TUNING.weights_share * share)
    slopes, favours = list(plans.priorities.slopes), vec[float]([0.0] * len(context.shop.jobs))
    spread = weights.slope_weight * (max(slopes) - min(slopes)) + int(
        max(plans.priorities.work_left)
    )
    weights.favours, failures = favours, 0  # a vec is shared, not copied
    while budget.share_used() < share and failures < DISPATCH_TUNING.favours_patience * len(
        favours
    ):
        job = random.randrange(len(favours))
        former = favours[job]
        favours[job] += (
            DISPATCH_TUNING.largest_favour * spread * (random.random() - random.random())
        )
        cost = _try(context, plans, weights)
        failures = 0 if cost < least else failures + 1
        if cost > least:
            favours[job] = former
        least = min(least, cost)
        yield


def _tune_weights(
    context: Context, plans: FirstPlans, share: float
) -> Generator[None, None, tuple[LookAhead, int]]:
    best, least, failures = LookAhead(DISPATCH_TUNING.first_slope_weight), UNLIMITED, 0
    while context.budget.share_used() < share and failures < DISPATCH_TUNING.weights_patience:
        weights = best.varied(context.random)
        cost, failures = _try(context, plans, weights), failures + 1
        if cost < least:
            best, least, failures = weights, cost, 0
        yield
    return best, least


def _try(context: Context, plans: FirstPlans, weights: LookAhead) -> int:
    """The makespan under these weights, plus the time by which dates are missed."""
    schedule = plans.looking_ahead(weights)
    context.incumbent.offer(schedule)
    return UNLIMITED if schedule is None else sum(schedule.costs[: FIRST_OBJECTIVE + 1])
