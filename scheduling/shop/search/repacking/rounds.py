"""Which shops can be repacked, and how the annealing cools."""

from collections.abc import Iterator

from librt.random import Random

from core_search.tree.budget import Budget
from scheduling.shop.search.goals import FIRST_OBJECTIVE
from scheduling.shop.search.incumbent import Incumbent
from scheduling.shop.search.indexed import IndexedShop
from scheduling.shop.search.openings import slice_end
from scheduling.shop.search.pricing import unit_of_heat
from scheduling.shop.search.repacking.annealing import Annealing
from scheduling.shop.search.repacking.rolling import rebuild
from scheduling.shop.search.schedule import Schedule
from scheduling.shop.search.tasks import NO_TIME

# Heats are in mean durations.
FIRST_HEAT = 2.0
LAST_HEAT = 0.25
WORK_PER_COOLING = 150_000  # for each task; with less it starts cooler, with more it is reheated
WORK_PER_LOOK = 1500  # for each task, between two schedules, each of which costs about 25
MEETINGS = (0.1, 0.4, 0.7)  # shares of the cooling at which a worker that is behind follows
# Of repacking's own share
MENDING_SHARE = 0.3
ROLLING_SHARE = 0.9
FEWEST_JOBS = 8
MOST_STEPS = 100  # of a job, as its places are found by recursion


def suits_repacking(shop: IndexedShop) -> bool:
    """Whether each job is a chain, begun from its front, whose tasks need only their machines."""
    if len(shop.capacities) or shop.has_blocking or shop.permutation or not shop.has_chains:
        return False
    job_count = sum(not job[len(job) - 1].is_fixed for job in shop.jobs)
    is_priced = len(shop.goals[FIRST_OBJECTIVE].charges) > 0
    return is_priced and job_count >= FEWEST_JOBS and max(map(len, shop.jobs)) <= MOST_STEPS


def repack(incumbent: Incumbent, budget: Budget, share: float, random: Random) -> Iterator[None]:
    """From the incumbent's answer. Yields after every slice of work."""
    if budget.share_used() >= share:
        return
    if any(task.was_at != NO_TIME for task in incumbent.shop.tasks):
        # The earlier plan has had a search of its own, which heat would throw away.
        yield from _cool(incumbent, budget, MENDING_SHARE * share, LAST_HEAT, random)
    for schedule in rebuild(_answer(incumbent), budget, ROLLING_SHARE * share, random):
        incumbent.offer(schedule)
        yield
    yield from _cool(incumbent, budget, share, FIRST_HEAT, random)


def _cool(
    incumbent: Incumbent, budget: Budget, share: float, first_heat: float, random: Random
) -> Iterator[None]:
    shop, own, meetings = incumbent.shop, _answer(incumbent), list(MEETINGS)
    annealing, unit = Annealing(own, random), unit_of_heat(shop)
    began, first_work, next_look = budget.share_used(), int(budget.work), 0
    while (used := budget.share_used()) < share:
        progress = max(1e-9, (used - began) / (share - began))
        if meetings and progress > meetings[0]:
            del meetings[0]
            if _answer(incumbent).cost < own.cost:
                own = _answer(incumbent)
                annealing = Annealing(own, random)
        work_per_task = float(budget.work - first_work) / float(len(shop.movable))
        heat = LAST_HEAT + (first_heat - LAST_HEAT) * _warmth(progress, work_per_task / progress)
        annealing.advance(budget, slice_end(budget), unit * heat)
        is_due = budget.work >= next_look or budget.stopped or budget.share_used() >= share
        if annealing.has_news and is_due:
            own, next_look = annealing.best(), budget.work + WORK_PER_LOOK * len(shop.tasks)
            incumbent.offer(own)
        yield


def _answer(incumbent: Incumbent) -> Schedule:
    assert incumbent.answer is not None
    return incumbent.answer


def _warmth(progress: float, work_per_task: float) -> float:
    """From 1 down to 0, given the work that is foreseen by the end."""
    coolings = work_per_task / WORK_PER_COOLING
    left = 1 - progress * max(1, int(coolings)) % 1
    return left * left * left * min(1, coolings)
