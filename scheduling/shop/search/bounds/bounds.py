"""Lower bounds that take no search."""

import heapq
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence

from scheduling.shop.search.problem.goals import FIRST_OBJECTIVE, OVERSHOOT, Aim
from scheduling.shop.search.problem.indexed import IndexedShop
from scheduling.shop.search.problem.paths import Paths
from scheduling.shop.search.problem.tasks import (
    ALONE,
    NO_MACHINE,
    NO_TIME,
    Mode,
    Task,
    end_of,
    start_of,
)

MOST_GROUPS = 50


class Bounds:
    """For the schedules that keep an aim's ceilings, from each task's head and tail."""

    def __init__(self, shop: IndexedShop, aim: Aim) -> None:
        self._shop, self._aim = shop, aim
        hard_ranks = 0
        while hard_ranks < min(aim.rank, FIRST_OBJECTIVE) and aim.ceilings[hard_ranks] == 0:
            hard_ranks += 1
        self.paths = Paths(shop, hard_ranks)
        self._tasks = [shop.tasks[index] for index in shop.movable]
        self._tails = [int(self.paths.tails[end_of(task.index)]) for task in shop.tasks]

    def least_cost(self) -> int:
        shop, rank, heads = self._shop, self._aim.rank, self.paths.heads
        goal = shop.goals[rank]
        bound = int(goal.cost_of_times(heads))
        if goal.is_makespan:
            machines = self._machine_bound(self._tasks, self._tails)
            return max(bound, machines, self._group_bound(), self._resource_bound())
        if goal.counts_changeovers:
            return bound + self._changeover_bound()
        if goal.counts_moves:
            return bound + sum(NO_TIME != t.was_at < heads[start_of(t.index)] for t in self._tasks)
        if rank < FIRST_OBJECTIVE and len(Paths(shop, rank + 1).circle):
            return max(bound, 1)
        return bound

    def ceilings_are_out_of_reach(self) -> bool:
        """Whether links run in a circle, or a job alone or a machine must miss a date."""
        shop, ceilings, heads = self._shop, self._aim.ceilings, self.paths.heads
        if len(self.paths.circle):
            return True
        if any(shop.goals[rank].cost_of_times(heads) > most for rank, most in enumerate(ceilings)):
            return True
        if list(ceilings[:FIRST_OBJECTIVE]) != [0, 0] or shop.has_cross_links:
            return False
        deadlines = {
            shop.tasks[charge.events[0] >> 1].job: charge.dues[0]
            for charge in shop.goals[OVERSHOOT].charges
            if charge.events[0] & 1
        }
        tasks = [task for task in self._tasks if task.job in deadlines]
        tails = [self._tails[task.index] - deadlines.get(task.job, 0) for task in shop.tasks]
        return self._machine_bound(tasks, tails) > 0

    def groups(self) -> Iterator[tuple[frozenset[int], list[Task]]]:
        """The commonest groups of alternative machines, and the tasks that only they can do."""
        by_group: dict[frozenset[int], list[Task]] = defaultdict(list)
        for task in self._tasks:
            if all(map(_fills_machine, task.modes)):
                by_group[frozenset(mode.machine for mode in task.modes)].append(task)
        groups = sorted(by_group, key=lambda group: -len(by_group[group]))[:MOST_GROUPS]
        for group in dict.fromkeys([*groups, frozenset(range(self._shop.machine_count))]):
            yield group, [t for within in by_group if within <= group for t in by_group[within]]

    def _head(self, task: Task) -> int:
        return int(self.paths.heads[start_of(task.index)])

    def _machine_bound(self, tasks: Iterable[Task], tails: list[int]) -> int:
        by_machine = defaultdict(list)
        for task in tasks:
            if len(task.modes) == 1 and _fills_machine(task.modes[0]):
                by_machine[task.machine].append(
                    (self._head(task), task.duration, tails[task.index])
                )
        return max(map(preemptive_makespan, by_machine.values()), default=0)

    def _group_bound(self) -> int:
        """The work that only some group of machines can do, shared evenly among them."""
        return max(
            self._shared(tasks, sum(task.duration for task in tasks), len(group))
            for group, tasks in self.groups()
        )

    def _resource_bound(self) -> int:
        """The same for each resource, from what each task claims of it at the least."""
        bound = 0
        for resource, capacity in enumerate(self._shop.capacities):
            areas = {t: min(_area(t, mode, resource) for mode in t.modes) for t in self._tasks}
            tasks = [task for task, area in areas.items() if area]
            bound = max(bound, self._shared(tasks, sum(areas.values()), capacity))
        return bound

    def _shared(self, tasks: Sequence[Task], work: int, capacity: int) -> int:
        if not tasks:
            return 0
        tail = min(self._tails[task.index] for task in tasks)
        return min(map(self._head, tasks)) + -(-work // capacity) + tail

    def _changeover_bound(self) -> int:
        """Each family that a machine must take is changed over to, but for the first of them."""
        shop, total = self._shop, 0
        able, bound_to = (defaultdict[int, set[int]](set) for _ in range(2))
        for task in shop.tasks:
            for mode in task.modes:
                able[mode.machine].add(task.family)
            if len(task.modes) == 1 and not task.is_fixed:
                bound_to[task.machine].add(task.family)
        for machine, changeovers in enumerate(shop.changeovers):
            standing = {task.family for task in shop.standing[machine]}
            least = sorted(
                min(
                    (changeovers.direct(other, family) for other in able[machine] - {family}),
                    default=0,
                )
                for family in bound_to[machine] - standing
            )
            total += sum(least if standing else least[:-1])
        return total


def _fills_machine(mode: Mode) -> bool:
    return mode.machine != NO_MACHINE and mode.run_kind == ALONE


def _area(task: Task, mode: Mode, resource: int) -> int:
    return sum(
        claim.amount * (claim.offset if claim.until == start_of(task.index) else mode.duration)
        for claim in mode.claims
        if claim.resource == resource
    )


def preemptive_makespan(items: list[tuple[int, int, int]]) -> int:
    """Jackson's bound for one machine's (head, duration, tail)s: longest tail first."""
    unreleased = sorted(items, reverse=True)
    waiting: list[tuple[int, int]] = []
    now = 0
    ends = []
    while unreleased or waiting:
        if not waiting:
            now = max(now, unreleased[-1][0])
        while unreleased and unreleased[-1][0] <= now:
            _, duration, tail = unreleased.pop()
            heapq.heappush(waiting, (-tail, duration))
        priority, left = heapq.heappop(waiting)
        worked = min(left, unreleased[-1][0] - now) if unreleased else left
        now += worked
        if worked < left:
            heapq.heappush(waiting, (priority, left - worked))
        else:
            ends.append(now - priority)
    return max(ends)
