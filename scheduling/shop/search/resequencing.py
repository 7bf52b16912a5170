"""Which tasks have another machine or predecessor than the earlier plan gave them."""

# lagshop: compile

from librt.vecs import append, vec
from mypy_extensions import i64

from scheduling.shop.search.problem.indexed import IndexedShop
from scheduling.shop.search.problem.tasks import NO_MACHINE, NO_RANK, NO_TASK, Mode, start_of


def resequenced_tasks(
    shop: IndexedShop, modes: vec[Mode], times: vec[i64], by_start: vec[i64]
) -> vec[bool]:
    """A flag for each task."""
    predecessors, flags = _predecessors(shop, modes, times, by_start), vec[bool]()
    for task in shop.tasks:
        is_as_before = modes[task.index].is_as_before and predecessors[task.index] == task.was_after
        flags = append(flags, task.keeps_sequence and not is_as_before)
    return flags


def _predecessors(
    shop: IndexedShop, modes: vec[Mode], times: vec[i64], by_start: vec[i64]
) -> vec[i64]:
    """Among the tasks that are in both plans. Those that share a run keep their earlier order."""
    tasks = shop.tasks
    predecessors = vec[i64]([NO_TASK] * len(tasks))
    lasts = vec[i64]([NO_TASK] * shop.machine_count)
    for index in by_start:
        machine, rank = modes[index].machine, tasks[index].was_rank
        if machine == NO_MACHINE or rank == NO_RANK:
            continue
        before, after = lasts[machine], i64(NO_TASK)
        while before != NO_TASK and times[start_of(before)] == times[start_of(index)]:
            if tasks[before].was_rank < rank:
                break
            before, after = predecessors[before], before
        predecessors[index] = before
        if after == NO_TASK:
            lasts[machine] = index
        else:
            predecessors[after] = index
    return predecessors
