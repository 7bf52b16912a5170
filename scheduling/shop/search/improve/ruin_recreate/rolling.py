"""Builds a schedule anew from its front, on a rolling horizon."""

from collections.abc import Generator

from librt.vecs import append, vec

from scheduling.shop.search.construct.priorities import Priorities
from scheduling.shop.search.construct.urgency import UrgencyQueue
from scheduling.shop.search.context import Context, slice_end
from scheduling.shop.search.improve.ruin_recreate.step import RuinAndRecreate
from scheduling.shop.search.params import ROLLING, SUMS
from scheduling.shop.search.schedule import Schedule
from scheduling.shop.search.state.nodes import JobNodes
from scheduling.shop.search.state.pricing import price_ends


def roll(
    context: Context, search: RuinAndRecreate, jobs: list[JobNodes], searched: int, share: float
) -> Generator[None, None, Schedule | None]:
    """Take these jobs out, and insert them in turn by this share of the budget.

    After each of the first `searched`, the search works among the latest few. The future is still
    empty then, so a gain passes on to all later jobs, and pushing costs little.
    """
    inserter, budget, schedule = context.inserter, context.budget, search.schedule
    if not all(map(inserter.remove, jobs)):
        return None
    price_ends(schedule, SUMS.job_end_weight, SUMS.machine_end_weight)
    queue = UrgencyQueue(schedule.graph, vec[JobNodes](jobs), Priorities(context.shop))
    admitted, next_yield = vec[JobNodes](), 0
    for count in range(1, len(jobs) + 1):
        job = queue.take()
        admitted, first = append(admitted, job), max(0, count - ROLLING.window)
        if budget.stopped or not search.admit(admitted, first, count - 1):
            return None
        budget.spend(schedule.take_work())
        if count <= searched:
            most = ROLLING.most_work_per_task * len(job.nodes)
            work = min(most, context.work_until(share) // (searched + 1 - count))
            newest, until = max(0, count - ROLLING.new_jobs), budget.work + work
            midway = budget.work + int(ROLLING.new_share * int(work))
            search.work_on(admitted, newest, count, ROLLING.new_temperature, budget, midway)
            search.work_on(admitted, first, count, ROLLING.temperature, budget, until)
        if budget.work >= next_yield:
            next_yield = slice_end(budget)
            yield None
    return inserter.finish()
