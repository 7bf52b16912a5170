"""Bounds from one machine or one group of alternatives at a time, which hold in real time."""

from collections import Counter
from collections.abc import Iterator
from functools import cached_property

from core_search.tree.budget import Budget
from scheduling.shop.search.bounds.backlog import Backlog, Load
from scheduling.shop.search.bounds.bounds import Bounds, preemptive_makespan
from scheduling.shop.search.bounds.matching import CheapestMatching
from scheduling.shop.search.bounds.spacing import Spacing
from scheduling.shop.search.problem.calendars import Calendar
from scheduling.shop.search.problem.goals import FIRST_OBJECTIVE, Charge
from scheduling.shop.search.problem.indexed import IndexedShop
from scheduling.shop.search.problem.tasks import Task, end_of, start_of

WORK_PER_SLICE = 100_000
WORK_PER_TASK = 60
MOST_CHANGEOVERS = 200_000  # that are looked up for one group
MOST_TASKS_TO_POOL = 20_000
MOST_TASKS_TO_MATCH = 500

Group = frozenset[int]


class Relaxations:
    """For the first objective of the plans that keep every rule."""

    def __init__(self, shop: IndexedShop, bounds: Bounds, budget: Budget) -> None:
        self._shop, self._bounds, self._budget = shop, bounds, budget
        self._goal, self._paths = shop.goals[FIRST_OBJECTIVE], bounds.paths

    def bounds(self) -> Iterator[int]:
        """A bound after every slice of work, most of which are no better than the last."""
        shop, goal = self._shop, self._goal
        if not len(goal.charges):
            return
        least = int(goal.cost_of_times(self._paths.heads))
        groups = [(group, tasks) for group, tasks in self._bounds.groups() if len(tasks) > 1]
        self._budget.spend(WORK_PER_TASK * len(shop.tasks))
        groups.sort(key=lambda pair: -sum(task.duration for task in pair[1]) / len(pair[0]))
        for group, tasks in groups:
            self._budget.spend(WORK_PER_TASK * len(tasks))
            if charged := [task for task in tasks if task.job in self._dates]:
                if goal.is_maximum:
                    yield max(self._pooled(group, charged), self._with_changeovers(group, charged))
                else:
                    yield least + self._backlog_cost(group, charged)
        if goal.is_makespan:
            yield from self._sequences(groups)

    @cached_property
    def _dates(self) -> dict[int, tuple[Charge, int]]:
        """The charge and the due date of each job that has one."""
        return {
            self._shop.tasks[event >> 1].job: (charge, int(due))
            for charge in self._goal.charges
            for event, due in zip(charge.events, charge.dues, strict=True)
        }

    def _head(self, task: Task) -> int:
        return int(self._paths.heads[start_of(task.index)])

    def _tail(self, task: Task) -> int:
        """The least time from the task's end to its job's, less the job's due date."""
        # Along a link, the longest path may end in another job.
        is_own = self._goal.is_makespan or not self._shop.has_cross_links
        _, due = self._dates[task.job]
        return (int(self._paths.tails[end_of(task.index)]) if is_own else 0) - due

    def _pooled(self, group: Group, tasks: list[Task]) -> int:
        """Jackson's bound, on one machine that is as fast as the whole group."""
        if len(tasks) > MOST_TASKS_TO_POOL:
            return 0
        speed = len(group)
        items = [(speed * self._head(t), int(t.duration), speed * self._tail(t)) for t in tasks]
        return -(-preemptive_makespan(items) // speed)

    def _with_changeovers(self, group: Group, tasks: list[Task]) -> int:
        """The load, and the cheapest way into each family but the first on each machine."""
        families = {task.family for task in tasks}
        tables = [self._shop.changeovers[machine] for machine in group]
        if not 1 < len(families) ** 2 <= MOST_CHANGEOVERS // len(group):
            return 0
        self._budget.spend(3 * len(families) ** 2 * len(group))
        ways_in = sorted(
            min(table.least(other, family) for table in tables for other in families - {family})
            for family in families
        )
        work = sum(task.duration for task in tasks) + sum(ways_in[: -len(group)])
        return min(map(self._head, tasks)) + -(-work // len(group)) + min(map(self._tail, tasks))

    def _backlog_cost(self, group: Group, tasks: list[Task]) -> int:
        """What the jobs cost beyond what each would if it were alone."""
        by_job: dict[int, list[Task]] = {}
        for task in tasks:
            by_job.setdefault(task.job, []).append(task)
        loads = []
        for job, own in by_job.items():
            charge, _ = self._dates[job]
            lateness = charge.lateness(self._paths.heads)
            if not (charge.flat and lateness):
                head, work = min(map(self._head, own)), sum(task.duration for task in own)
                loads.append(Load(head, work, lateness - min(map(self._tail, own)), charge.weight))
        if not loads:
            return 0
        backlog = Backlog(loads, _calendars(group, tasks))
        cost = backlog.least_cost(self._goal.charges[0].flat)
        self._budget.spend(backlog.work)
        return cost

    def _sequences(self, groups: list[tuple[Group, list[Task]]]) -> Iterator[int]:
        """Each task on a machine is followed by another or by the end, no two by the same."""
        shop, budget = self._shop, self._budget
        machines = [
            (min(group), tasks)
            for group, tasks in groups
            if len(group) == 1 and len(tasks) <= MOST_TASKS_TO_MATCH
        ]
        has_max_lags = any(task.has_max_lag for task in shop.tasks)
        machines = [pair for pair in machines if has_max_lags or shop.changeovers[pair[0]].longest]
        if not machines:
            return
        budget.spend(WORK_PER_TASK * len(shop.tasks))
        users = Counter(mode.machine for index in shop.movable for mode in shop.tasks[index].modes)
        spacing = Spacing(shop, self._paths)
        for machine, tasks in machines:
            spacing.choose(machine, tasks, users[machine] == len(tasks))
            matching = CheapestMatching(len(tasks) + 1)
            until = budget.work + WORK_PER_SLICE
            for position in range(len(tasks) + 1):
                matching.add_row(spacing.row(position, budget), budget)
                if budget.work >= until or budget.stopped:
                    yield 0
                    until = budget.work + WORK_PER_SLICE
            yield matching.cost


def _calendars(group: Group, tasks: list[Task]) -> list[Calendar | None]:
    """For each machine the tasks' calendar there, or None if they don't all have the same."""
    found: dict[int, set[Calendar | None]] = {machine: set() for machine in sorted(group)}
    for task in tasks:
        for mode in task.modes:
            found[mode.machine].add(mode.calendar)
    return [next(iter(own)) if len(own) == 1 else None for own in found.values() if own]
