"""A plain shop with time running backwards; jobs and machines keep their indices."""

# lagshop: compile

from librt.vecs import vec
from mypy_extensions import i64

from scheduling.shop.search.problem.goals import Goal
from scheduling.shop.search.problem.indexed import IndexedShop
from scheduling.shop.search.problem.links import Link
from scheduling.shop.search.problem.tasks import Task, end_of, start_of


def mirrored(shop: IndexedShop) -> IndexedShop:
    """It has the shop's lags as its links. The shop's goals only stand in for its own."""
    mirror: list[Task] = []
    for tasks in shop.jobs:
        for position in range(len(tasks)):
            twin = len(tasks) - 1 - position
            task = Task(tasks[position].index, tasks[position].job, tasks[twin].modes)
            task.is_first = tasks[position].is_first
            task.is_last = tasks[position].is_last
            # A lag stands on the earlier task; the last task takes the last task's blanks.
            lags = tasks[twin - 1]
            task.min_lag, task.max_lag = lags.min_lag, lags.max_lag
            task.has_max_lag = lags.has_max_lag
            mirror.append(task)
    image = IndexedShop(mirror, len(shop.jobs), list(shop.changeovers))
    image.goals = vec[Goal]([Goal(goal.name, []) for goal in shop.goals])
    image.calm_from = shop.calm_from
    for task in mirror:
        task.allowance = shop.horizon // len(mirror) + task.duration + task.min_lag
        end, next_start = end_of(task.index), start_of(task.index + 1)
        if not task.is_last:
            image.add_link(Link(end, next_start, task.min_lag))
        if task.has_max_lag:
            image.add_link(Link(next_start, end, -task.max_lag))
    return image


def reflected(shop: IndexedShop, starts: vec[i64]) -> vec[i64]:
    """Start times in a shop as start times in its mirror image."""
    makespan: i64 = 0
    for task in shop.tasks:
        makespan = max(makespan, starts[task.index] + task.duration)
    result = starts[:]
    for tasks in shop.jobs:
        for position in range(len(tasks)):
            task = tasks[position]
            twin = tasks[len(tasks) - 1 - position]
            result[twin.index] = makespan - starts[task.index] - task.duration
    return result
