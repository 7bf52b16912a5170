"""Builds a schedule anew from its front: each job is put in, and the latest few are repacked.

The future is still empty then, so a gain passes on to all later jobs, and pushing costs little.
"""

from collections.abc import Generator, Iterator

from librt.random import Random
from librt.vecs import vec
from mypy_extensions import i64

from core_search.tree.budget import Budget
from scheduling.shop.search.openings import slice_end
from scheduling.shop.search.pricing import unit_of_heat
from scheduling.shop.search.repacking.packing import Packing
from scheduling.shop.search.schedule import Schedule
from scheduling.shop.search.starts.priorities import Priorities

# For how many mean durations a job of mean weight is put off; a lighter one waits longer.
DEFERRALS = (2, 8, 32, 128, 512, 2048, 8192)
TRIAL_SHARE = 0.1
EASING = 16  # by which the best trial's deferral is divided, as repacking makes room
WINDOW = 20  # jobs
HEAT = 0.3  # in mean durations
MOST_WORK_PER_TASK = 32_000


def rebuild(
    start: Schedule, budget: Budget, share: float, random: Random
) -> Iterator[Schedule | None]:
    """Quick trials find for how long to put off light jobs. The last run does the repacking."""
    orders, best, best_deferral = JobOrders(start), None, 0
    until = budget.share_used() + TRIAL_SHARE
    for deferral in DEFERRALS if orders.has_light_jobs else DEFERRALS[:1]:
        found = yield from _roll(start, orders.by_dates(deferral), budget, 0, random)
        yield found
        is_better = found is not None and (best is None or found.cost < best.cost)
        if is_better:
            best, best_deferral = found, deferral
        if (best is not None and not is_better) or budget.share_used() > until:
            break
    if budget.share_used() < share:
        order = orders.by_dates(best_deferral / EASING)
        found = yield from _roll(start, order, budget, share, random)
        yield found


class JobOrders:
    def __init__(self, start: Schedule) -> None:
        shop, priorities = start.shop, Priorities(start.shop)
        self._dues = [min(int(due), int(start.makespan)) for due in priorities.dues]
        self._weights = list(priorities.weights)
        self._unit = max(1.0, shop.mean_duration) * sum(self._weights) / len(self._weights)
        self.has_light_jobs = len(set(self._weights)) > 1

    def by_dates(self, deferral: float) -> list[int]:
        delay, weights = deferral * self._unit, self._weights
        return sorted(range(len(weights)), key=lambda job: self._dues[job] + delay / weights[job])


def _roll(
    start: Schedule, order: list[int], budget: Budget, share: float, random: Random
) -> Generator[None, None, Schedule | None]:
    """It repacks so as to be through by this share of the budget. Jobs in a hurry stay in."""
    packing, heat = Packing(start, random), HEAT * unit_of_heat(start.shop)
    jobs, next_yield = vec[i64]([job for job in order if packing.is_free(job)]), 0
    if not packing.empty(jobs):
        return None
    for place in range(len(jobs)):
        first, tasks = max(0, place - WINDOW), packing.jobs.tasks[jobs[place]]
        fair = _work_left(budget, share) / int(len(jobs) - place)
        until = budget.work + min(int(fair), MOST_WORK_PER_TASK * len(tasks))
        front = min((packing.jobs.end(job) for job in jobs[first:place]), default=0)
        if budget.stopped or not packing.admit(jobs[place], front):
            return None
        packing.work_on(jobs, first, place + 1, budget, until, heat)
        if budget.work >= next_yield:
            next_yield = slice_end(budget)
            yield None
    return packing.schedule(packing.queues.starts, packing.queues.ways)


def _work_left(budget: Budget, share: float) -> float:
    used = budget.share_used()
    return int(budget.work) * max(0, share - used) / max(1e-9, used)
