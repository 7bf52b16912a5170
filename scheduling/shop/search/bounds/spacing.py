"""How soon one task can follow another on a machine, for changeovers and for max lags."""

# lagshop: compile

from typing import Final, final

from librt.vecs import vec
from mypy_extensions import i64

from core_search.temporal.stack import Stack
from core_search.tree.budget import Budget
from scheduling.shop.search.problem.indexed import IndexedShop
from scheduling.shop.search.problem.paths import Paths
from scheduling.shop.search.problem.tasks import (
    ALONE,
    NO_JOB,
    NO_MACHINE,
    NO_TASK,
    Task,
    end_of,
    start_of,
)

NO_BOUND: Final = -(1 << 60)


@final
class Spacing:
    """`choose` a machine, and read each `row` of the least times from one start to the next.

    The last row and column stand for the beginning and the end of the schedule. Max lags tie a
    job's other tasks to the one here, so two jobs may have to stay apart on this machine for the
    sake of another. In a no-wait flow shop, that is the whole problem.
    """

    def __init__(self, shop: IndexedShop, paths: Paths) -> None:
        self._shop, self._paths = shop, paths
        count = len(shop.tasks)
        # A chain's tasks follow one another; those of a tied chain have max lags too.
        self._chains, self._tied_chains = vec[i64](range(count)), vec[i64](range(count))
        self._least_offsets, self._most_offsets = vec[i64]([0] * count), vec[i64]([0] * count)
        for index in range(1, count):
            self._join(shop.tasks[index - 1], shop.tasks[index])
        self._machine: i64 = NO_MACHINE
        self._tasks = vec[Task]()
        self._are_all = False
        self._visits = vec[i64]()  # by machine, a task of the row's job
        self._clashes = Stack()

    def choose(self, machine: i64, tasks: list[Task], are_all: bool) -> None:
        """The tasks must be done there. Unless they `are_all` that may, others can come between."""
        self._machine, self._tasks, self._are_all = machine, vec[Task](tasks), are_all

    def row(self, position: i64, budget: Budget) -> vec[i64]:
        tasks = self._tasks
        row = vec[i64]([0] * (len(tasks) + 1))
        if position == len(tasks):
            for column in range(len(tasks)):
                row[column] = self._first_start(tasks[column])
            return row
        task = tasks[position]
        self._visits = vec[i64]([NO_TASK] * self._shop.machine_count)
        for own in self._job_of(task):
            if _has_its_machine(own):
                self._visits[own.machine] = own.index
        for column in range(len(tasks)):
            row[column] = self._least_distance(task, tasks[column])
            budget.spend(2 + len(self._job_of(tasks[column])))
        row[len(tasks)] = task.duration + self._paths.tails[end_of(task.index)]
        return row

    def _join(self, before: Task, task: Task) -> None:
        last, index = before.index, task.index
        for link in task.pushes:
            if link.earlier == end_of(last):
                self._chains[index] = self._chains[last]
                self._least_offsets[index] = self._least_offsets[last] + before.duration + link.gap
        if before.has_max_lag and before.is_rigid and before.max_lag < self._shop.horizon:
            self._tied_chains[index] = self._tied_chains[last]
            self._most_offsets[index] = self._most_offsets[last] + before.duration + before.max_lag

    def _job_of(self, task: Task) -> vec[Task]:
        return vec[Task]() if task.job == NO_JOB else self._shop.jobs[task.job]

    def _first_start(self, task: Task) -> i64:
        heads = self._paths.heads
        start = heads[start_of(task.index)]
        for standing in self._shop.standing[self._machine]:
            start = max(start, heads[end_of(standing.index)] + self._changeover(standing, task))
        return start

    def _changeover(self, task: Task, follower: Task) -> i64:
        changeovers = self._shop.changeovers[self._machine]
        if self._are_all:
            return changeovers.direct(task.family, follower.family)
        return changeovers.least(task.family, follower.family)

    def _least_distance(self, task: Task, follower: Task) -> i64:
        shop, clashes = self._shop, self._clashes
        distance = task.duration + self._changeover(task, follower)
        if task.job == follower.job:
            return distance
        clashes.size = 0
        for theirs in self._job_of(follower):
            if _has_its_machine(theirs) and self._visits[theirs.machine] != NO_TASK:
                ours = shop.tasks[self._visits[theirs.machine]]
                ahead = self._through(task, ours, theirs, follower)
                if ahead > distance:
                    # Short of that distance theirs must overtake ours, which needs a shorter one.
                    behind = self._through(follower, theirs, ours, task)
                    clashes.push(NO_BOUND if shop.is_plain and shop.permutation else -behind)
                    clashes.push(ahead)
        at: i64 = 0
        while at < clashes.size:
            is_inside = clashes.items[at] < distance < clashes.items[at + 1]
            if is_inside:
                distance = clashes.items[at + 1]
            at = i64(0) if is_inside else at + 2
        return distance

    def _through(self, start: Task, first: Task, second: Task, end: Task) -> i64:
        """The least time from `start` to `end`, if `first` is before `second` on their machine."""
        there, onward = self._apart(start.index, first.index), self._apart(second.index, end.index)
        if there == NO_BOUND or onward == NO_BOUND:
            return NO_BOUND
        changeover = self._shop.changeovers[first.machine].least(first.family, second.family)
        return there + first.duration + changeover + onward

    def _apart(self, index: i64, other: i64) -> i64:
        """The least time from the start of a task to that of another of its job."""
        if index <= other and self._chains[index] == self._chains[other]:
            return self._least_offsets[other] - self._least_offsets[index]
        if index > other and self._tied_chains[index] == self._tied_chains[other]:
            return self._most_offsets[other] - self._most_offsets[index]
        return NO_BOUND


def _has_its_machine(task: Task) -> bool:
    is_alone = len(task.modes) == 1 and task.modes[0].run_kind == ALONE
    return is_alone and task.machine != NO_MACHINE and not task.is_fixed
