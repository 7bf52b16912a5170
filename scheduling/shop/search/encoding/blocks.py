"""Blocks: runs of a job's tasks whose durations and waits are fixed, so that they move as one."""

# lagshop: compile

from typing import final

from librt.vecs import append, vec
from mypy_extensions import i64

from scheduling.shop.search.problem.indexed import IndexedShop
from scheduling.shop.search.problem.tasks import Task


@final
class Blocks:
    """The tasks of each block, and each task's block and offset within it.

    A no-wait job is one block, so one time point stands for all of it. Unless waits are `rigid`,
    each task is a block.
    """

    def __init__(self, shop: IndexedShop, rigid: bool) -> None:
        members = vec[vec[Task]]()
        block_of, offsets = vec[i64](), vec[i64]()
        first: i64 = 0
        offset: i64 = 0
        rigid = rigid and len(shop.trips) == 0
        for task in shop.tasks:
            block_of = append(block_of, len(members))
            offsets = append(offsets, offset)
            offset += task.duration + task.min_lag
            fixed_wait = rigid and task.has_max_lag and task.max_lag == task.min_lag >= 0
            if not (fixed_wait and task.is_rigid and shop.tasks[task.index + 1].is_rigid):
                members = append(members, shop.tasks[first : task.index + 1])
                first, offset = task.index + 1, 0
        self.members = members
        self.block_of = block_of
        self.offsets = offsets
