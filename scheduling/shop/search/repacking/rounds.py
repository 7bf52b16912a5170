"""Which shops can be repacked, and how the annealing cools."""

from collections.abc import Iterator
from itertools import pairwise

from librt.random import Random

from core_search.tree.budget import Budget
from scheduling.shop.search.goals import FIRST_OBJECTIVE
from scheduling.shop.search.indexed import IndexedShop
from scheduling.shop.search.openings import slice_end
from scheduling.shop.search.repacking.annealing import Annealing
from scheduling.shop.search.schedule import Schedule
from scheduling.shop.search.starts.priorities import Priorities
from scheduling.shop.search.tasks import NO_TIME, end_of, start_of

# Heats are in mean durations.
FIRST_HEAT = 2.0
LAST_HEAT = 0.45
PEAK_HEAT = 0.2  # of those, for a maximum
AMPLE_ROUNDS = 50  # over all the jobs; with time for fewer, it starts cooler
WORK_PER_COOLING = 200_000  # for each task; with more, it is heated again
WORK_PER_LOOK = 1500  # for each task, between two schedules, each of which costs about 25
# For how many mean durations a job of mean weight is put off; a lighter one waits longer.
DEFERRALS = (2, 8, 32, 128, 512, 2048, 8192)
MENDING_SHARE = 0.3  # of repacking's own, for an earlier plan
REBUILDING_SHARE = 0.15
FEWEST_JOBS = 8
MOST_STEPS = 100  # of a job, as its places are found by recursion


def suits_repacking(shop: IndexedShop) -> bool:
    """Whether each job is a chain, begun from its front, whose tasks need only their machines."""
    if len(shop.capacities) or shop.has_cross_links or shop.has_blocking or shop.permutation:
        return False
    if max(map(len, shop.jobs)) > MOST_STEPS:
        return False
    steps = [pair for job in shop.jobs for pair in pairwise(job)]
    if any(later.is_fixed and not earlier.is_fixed for earlier, later in steps):
        return False
    waits = {(end_of(a.index), start_of(b.index)) for a, b in steps if not b.is_fixed}
    forwards = [link for link in shop.links if link.earlier < link.later]
    is_chain = {(link.earlier, link.later) for link in forwards} == waits
    is_chain = is_chain and all(link.gap >= 0 for link in forwards)
    is_chain = is_chain and all((link.later, link.earlier) in waits for link in shop.pulls)
    job_count = sum(not job[len(job) - 1].is_fixed for job in shop.jobs)
    return is_chain and job_count >= FEWEST_JOBS and len(shop.goals[FIRST_OBJECTIVE].charges) > 0


def repack(
    start: Schedule, budget: Budget, share: float, random: Random
) -> Iterator[Schedule | None]:
    """From a valid schedule. Yields after every slice of work: a better one, or None."""
    if budget.share_used() >= share:
        return
    annealing = Annealing(start, random)
    if any(task.was_at != NO_TIME for task in start.shop.tasks):
        # The earlier plan has had a search of its own, which heat would throw away.
        yield from _cool(annealing, start.shop, budget, MENDING_SHARE * share, LAST_HEAT)
    yield from _rebuild(annealing, start, budget)
    yield from _cool(annealing, start.shop, budget, share, FIRST_HEAT)


def _cool(
    annealing: Annealing, shop: IndexedShop, budget: Budget, share: float, first_heat: float
) -> Iterator[Schedule | None]:
    is_maximum = shop.goals[FIRST_OBJECTIVE].is_maximum
    unit = max(1.0, shop.mean_duration) * (PEAK_HEAT if is_maximum else 1)
    began, first_work, next_look = budget.share_used(), int(budget.work), 0
    while (used := budget.share_used()) < share:
        progress = max(1e-9, (used - began) / (share - began))
        work_per_task = float(budget.work - first_work) / float(len(shop.movable))
        warmth = _warmth(progress, work_per_task / progress, annealing.rounds / progress)
        heat = LAST_HEAT + (first_heat - LAST_HEAT) * warmth
        annealing.advance(budget, slice_end(budget), unit * heat)
        is_due = budget.work >= next_look or budget.stopped or budget.share_used() >= share
        if annealing.has_news and is_due:
            next_look = budget.work + WORK_PER_LOOK * len(shop.tasks)
            yield annealing.best()
        else:
            yield None


def _warmth(progress: float, work_per_task: float, rounds: float) -> float:
    """From 1 down to 0. The work and the rounds are those that are foreseen by the end."""
    left = 1 - progress * max(1, int(work_per_task / WORK_PER_COOLING)) % 1
    return left * left * left * min(1, rounds / AMPLE_ROUNDS)


def _rebuild(annealing: Annealing, start: Schedule, budget: Budget) -> Iterator[Schedule | None]:
    """By due dates, with light jobs put off more and more for as long as that pays."""
    shop, priorities, has_gained = start.shop, Priorities(start.shop), False
    until = budget.share_used() + REBUILDING_SHARE
    dues, weights = [min(due, start.makespan) for due in priorities.dues], list(priorities.weights)
    unit = max(1.0, shop.mean_duration) * sum(weights) / len(weights)
    for deferral in DEFERRALS if len(set(weights)) > 1 else DEFERRALS[:1]:
        keys = [
            int(due) + deferral * unit / weight for due, weight in zip(dues, weights, strict=True)
        ]
        is_better = annealing.rebuild(sorted(range(len(keys)), key=keys.__getitem__), budget)
        yield annealing.best() if is_better else None
        if (has_gained and not is_better) or budget.share_used() > until:
            return
        has_gained = is_better
