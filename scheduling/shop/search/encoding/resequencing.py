"""A task keeps the machine and the predecessor of the earlier plan, or pays a fee of one."""

# lagshop: compile

from librt.vecs import append, vec
from mypy_extensions import i64

from core_search.temporal.objective import Objective
from scheduling.shop.search.encoding.accounts import Accounts
from scheduling.shop.search.encoding.layout import ORIGIN, Layout, Use
from scheduling.shop.search.encoding.queues import Queue
from scheduling.shop.search.problem.tasks import NO_MACHINE, NO_RANK, NO_TASK, Task, start_of
from scheduling.shop.search.schedule import Schedule


def add_resequencing(
    layout: Layout, accounts: Accounts, account: Objective, base: Schedule, queues: vec[Queue]
) -> None:
    """It is exact if every task is free. Otherwise two pinned neighbours count as they stand."""
    for index in base.by_start:
        task = layout.shop.tasks[index]
        if not task.keeps_sequence:
            continue
        if layout.moves(index) or (task.was_after != NO_TASK and layout.moves(task.was_after)):
            pays = layout.problem.edge_literal(ORIGIN, accounts.add_fee(account, 1), 1)
            for use in layout.uses_of(index, base):
                is_on_machine = use.mode.machine != NO_MACHINE
                if not use.mode.is_as_before or (task.was_after != NO_TASK and not is_on_machine):
                    layout.imply(use.literal, pays)
                elif is_on_machine:
                    _add_predecessor(layout, use, pays, queues[use.mode.machine], base)
            layout.problem.add_decision(pays ^ 1, ORIGIN)
        elif base.resequenced[index]:
            account.constant += 1


def _add_predecessor(layout: Layout, use: Use, pays: i64, queue: Queue, base: Schedule) -> None:
    """Unless it pays, its predecessor is on this machine too, and no other task is between them."""
    tasks, task, previous = layout.shop.tasks, use.task, use.task.was_after
    guards = vec[i64]([pays ^ 1, use.literal])
    if _has_pinned_between(layout, task, queue, base):
        layout.imply(use.literal, pays)
        return
    if previous != NO_TASK:
        for other in layout.uses_of(previous, base):
            if other.mode.machine != queue.machine:
                layout.problem.add_clause(vec[i64]([pays, use.literal ^ 1, other.literal ^ 1]))
        in_order = vec[i64]([_comes_before(layout, tasks[previous], task)])
        layout.choose(guards, in_order, start_of(previous), use.start)
    for other in queue.movers:
        rival = other.task
        if rival.was_rank != NO_RANK and rival is not task and rival.index != previous:
            options = vec[i64]([_comes_before(layout, task, rival)])
            if previous != NO_TASK:
                options = append(options, _comes_before(layout, rival, tasks[previous]))
            layout.choose(append(guards[:], other.literal), options, use.start, other.start)


def _has_pinned_between(layout: Layout, task: Task, queue: Queue, base: Schedule) -> bool:
    """No task passes a pinned one, so the present times tell."""
    previous, first = task.was_after, i64(0)
    if previous != NO_TASK:
        first = queue.pinned_before(base.times[start_of(previous)])
    for position in range(first, queue.pinned_before(base.times[start_of(task.index)] - 1)):
        if layout.shop.tasks[queue.pinned.items[position]].was_rank != NO_RANK:
            return True
    return False


def _comes_before(layout: Layout, first: Task, second: Task) -> i64:
    """Two tasks that start together count in their earlier order."""
    gap = i64(first.was_rank > second.was_rank)
    return layout.precedence(start_of(first.index), start_of(second.index), gap)
