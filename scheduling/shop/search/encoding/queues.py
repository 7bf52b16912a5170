"""The tasks that each machine does or may do in a sub-problem."""

# lagshop: compile

from typing import final

from librt.vecs import append, vec
from mypy_extensions import i64

from core_search.temporal.stack import Stack
from scheduling.shop.search.encoding.layout import FREE, ORDERED, Layout, Use
from scheduling.shop.search.problem.calendars import first_above
from scheduling.shop.search.problem.changeovers import Changeovers
from scheduling.shop.search.problem.tasks import NO_MACHINE, NO_TIME, start_of
from scheduling.shop.search.schedule import Schedule


@final
class Queue:
    """The fixed tasks come first among the `pinned`, and count as one run."""

    def __init__(self, machine: i64, changeovers: Changeovers) -> None:
        self.machine = machine
        self.changeovers = changeovers
        self.movers = vec[Use]()
        self.free = vec[Use]()
        self.kept = Stack()  # all but the free, in their order
        self.pinned = Stack()
        self._pinned_starts = Stack()

    def clear(self) -> None:
        self.movers, self.free = vec[Use](), vec[Use]()
        self.kept.size = self.pinned.size = self._pinned_starts.size = 0

    def keep(self, index: i64, is_pinned: bool, start: i64) -> None:
        self.kept.push(index)
        if is_pinned:
            self.pinned.push(index)
            self._pinned_starts.push(start)

    def pinned_before(self, time: i64) -> i64:
        """How many pinned tasks a mover stays behind, if it now starts at this time."""
        return first_above(self._pinned_starts.items, self.pinned.size, time)


def fill_queues(queues: vec[Queue], layout: Layout, base: Schedule) -> None:
    for queue in queues:
        queue.clear()
        for task in layout.shop.standing[queue.machine]:
            queue.keep(task.index, True, 2 * NO_TIME)
    for index in base.by_start:
        machine, role = base.modes[index].machine, layout.role(index)
        if machine != NO_MACHINE and role != FREE:
            queues[machine].keep(index, role != ORDERED, base.times[start_of(index)])
    for use in layout.uses:
        if use.mode.machine != NO_MACHINE:
            queue = queues[use.mode.machine]
            queue.movers = append(queue.movers, use)
            if use.is_free:
                queue.free = append(queue.free, use)


def share_a_run(base: Schedule, task: i64, other: i64) -> bool:
    tasks = base.shop.tasks
    return base.orders.are_mates(task, other) or (tasks[task].is_fixed and tasks[other].is_fixed)
