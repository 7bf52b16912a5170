"""The tasks for which a goal charges a schedule."""

# lagshop: compile

from typing import final

from librt.vecs import append, vec
from mypy_extensions import i64

from scheduling.shop.search.problem.goals import BREACHES, FIRST_OBJECTIVE
from scheduling.shop.search.problem.tasks import NO_TASK, NO_TIME, start_of
from scheduling.shop.search.schedule import Schedule


@final
class Culprit:
    """A task that would cost less if it were `lateness` earlier."""

    def __init__(self, task: i64, lateness: i64) -> None:
        self.task = task
        self.lateness = lateness


def culprits_of(schedule: Schedule, rank: i64) -> vec[Culprit]:
    shop, times, goal = schedule.shop, schedule.times, schedule.shop.goals[rank]
    culprits = vec[Culprit]()
    for charge in goal.charges:
        late = charge.lateness(times)
        for position in range(len(charge.events) if late else 0):
            event = charge.events[position]
            if times[event] - charge.dues[position] == late and not shop.tasks[event >> 1].is_fixed:
                job = shop.jobs[shop.tasks[event >> 1].job]
                span = times[event] - times[start_of(job[0].index)]
                culprits = append(
                    culprits, Culprit(event >> 1, span + (0 if goal.is_makespan else late))
                )
    for link in shop.links if rank < FIRST_OBJECTIVE else shop.links[:0]:
        if link.goal == rank and schedule.overshoot(link):
            culprits = append(culprits, Culprit(link.later >> 1, -schedule.overshoot(link)))
    for index in schedule.by_start:
        task, before = shop.tasks[index], schedule.orders.machine_before[index]
        if goal.counts_moves and task.was_at != NO_TIME and not schedule.stays(index):
            culprits = append(culprits, Culprit(index, times[start_of(index)] - task.was_at))
        elif goal.counts_resequenced and schedule.resequenced[index]:
            delay = i64(0) if task.was_at == NO_TIME else times[start_of(index)] - task.was_at
            culprits = append(culprits, Culprit(index, delay))
        elif goal.counts_changeovers and schedule.orders.changeovers[index]:
            culprits = append(culprits, Culprit(index, 0))
        elif rank == BREACHES and before != NO_TASK:
            changeovers = shop.changeovers[schedule.modes[index].machine]
            if changeovers.is_forbidden(shop.tasks[before].family, task.family):
                culprits = append(culprits, Culprit(index, 0))
    return culprits
