"""A machine takes one run at a time, with at least the least changeover between any two."""

# lagshop: compile

from typing import final

from librt.vecs import append, vec
from mypy_extensions import i64

from core_search.temporal.assignment import ALWAYS
from core_search.temporal.stack import Stack
from scheduling.shop.search.encoding.batches import keep_together, together
from scheduling.shop.search.encoding.layout import Layout, Use
from scheduling.shop.search.encoding.permutation import JobOrder
from scheduling.shop.search.encoding.queues import Queue, fill_queues, share_a_run
from scheduling.shop.search.problem.tasks import ALONE, NO_MACHINE, Task
from scheduling.shop.search.schedule import Schedule


@final
class MachineRules:
    """Chains the tasks that keep their order, and pairs each free task with those that move."""

    def __init__(self, layout: Layout) -> None:
        shop = layout.shop
        self.layout = layout
        self.queues = vec[Queue]([Queue(m, shop.changeovers[m]) for m in range(shop.machine_count)])
        self._job_order = JobOrder(layout)
        self._partners = Stack()
        self._clashes = vec[Stack]()
        self._free_uses = vec[vec[Use]]([vec[Use]() for _ in range(len(layout.roles))])

    def add_kept_orders(self, base: Schedule) -> None:
        self._job_order.add_ranks()
        fill_queues(self.queues, self.layout, base)
        for queue in self.queues:
            self._chain(queue, base)
            for use in queue.free:
                self._fence(use, queue, base)

    def add_pairs(self) -> None:
        layout = self.layout
        free_blocks = Stack()
        for use in layout.uses:
            if use.is_free and use.mode.machine != NO_MACHINE:
                block = layout.blocks.block_of[use.task.index]
                if len(self._free_uses[block]) == 0:
                    free_blocks.push(block)
                self._free_uses[block] = append(self._free_uses[block], use)
        while free_blocks.size:
            block = free_blocks.pop()
            uses = self._free_uses[block]
            self._free_uses[block] = vec[Use]()
            for use in uses:
                for other in self.queues[use.mode.machine].movers:
                    if not other.is_free or other.task.index > use.task.index:
                        self._separate(use, other)
            self._add_clashes(layout.points[uses[0].start])

    def _chain(self, queue: Queue, base: Schedule) -> None:
        tasks, kept, changeovers = self.layout.shop.tasks, queue.kept.items, queue.changeovers
        previous_run: i64 = 0
        run: i64 = 0
        for position in range(1, queue.kept.size):
            task = tasks[kept[position]]
            if not share_a_run(base, kept[run], task.index):
                previous_run, run = run, position
            elif not task.is_fixed:
                for mate in range(run, position):
                    keep_together(self.layout, base, task.index, kept[mate])
            for earlier in range(previous_run, run):
                first = tasks[kept[earlier]]
                gap = changeovers.least(first.family, task.family)
                if len(queue.free) == 0:
                    gap = changeovers.direct(first.family, task.family)
                self._job_order.keep_order(first, task, gap)

    def _fence(self, use: Use, queue: Queue, base: Schedule) -> None:
        """Keep a free task between the pinned runs that lie around its present time."""
        tasks, pinned = self.layout.shop.tasks, queue.pinned.items
        behind = queue.pinned_before(base.times[use.start])
        position = behind - 1
        while position >= 0:
            self._order_if_used(use, tasks[pinned[position]], use.task, queue)
            position -= 1
            if position >= 0 and not share_a_run(base, pinned[position], pinned[behind - 1]):
                break
        for position in range(behind, queue.pinned.size):
            if position > behind and not share_a_run(base, pinned[position], pinned[behind]):
                break
            self._order_if_used(use, use.task, tasks[pinned[position]], queue)

    def _order_if_used(self, use: Use, first: Task, second: Task, queue: Queue) -> None:
        gap = queue.changeovers.least(first.family, second.family)
        if use.literal == ALWAYS:
            self._job_order.keep_order(first, second, gap)
        else:
            self.layout.imply(use.literal, self._job_order.order(first, second, gap))

    def _separate(self, use: Use, other: Use) -> None:
        layout, points, task, rival = self.layout, self.layout.points, use.task, other.task
        changeovers = layout.shop.changeovers[use.mode.machine]
        gap = changeovers.least(task.family, rival.family)
        back_gap = changeovers.least(rival.family, task.family)
        may_share = use.mode.run_kind != ALONE and use.mode.run_kind == other.mode.run_kind
        point, rival_point = points[use.start], points[other.start]
        if may_share or layout.shop.permutation:
            options = vec[i64]([together(layout, use, other)]) if may_share else vec[i64]()
            options = append(options, self._job_order.order(task, rival, gap))
            options = append(options, self._job_order.order(rival, task, back_gap))
            layout.choose(vec[i64]([use.literal, other.literal]), options, use.start, other.start)
        elif points[task.leaves] == point != rival_point == points[rival.leaves]:
            offsets = layout.offsets
            low = offsets[use.start] - offsets[rival.leaves] - back_gap
            self._note_clash(rival_point, low, offsets[task.leaves] + gap - offsets[other.start])
        else:
            guards = vec[i64]([use.literal, other.literal])
            layout.keep_apart(
                guards, use.start, task.leaves, other.start, rival.leaves, gap, back_gap
            )

    def _note_clash(self, partner: i64, low: i64, high: i64) -> None:
        """The partner's point may not lie strictly between `low` and `high` past the block's.

        Two blocks can clash on several machines. Merging the ranges that overlap leaves fewer
        pairs to decide (Grimes and Hebrard's model of no-wait shops).
        """
        while partner >= len(self._clashes):
            self._clashes = append(self._clashes, Stack())
        ranges = self._clashes[partner]
        if ranges.size == 0:
            self._partners.push(partner)
        position: i64 = 0
        while position < ranges.size:
            if ranges.items[position] < high and low < ranges.items[position + 1]:
                low = min(low, ranges.items[position])
                high = max(high, ranges.items[position + 1])
                ranges.items[position + 1] = ranges.pop()
                ranges.items[position] = ranges.pop()
            else:
                position += 2
        ranges.push(low)
        ranges.push(high)

    def _add_clashes(self, point: i64) -> None:
        while self._partners.size:
            partner = self._partners.pop()
            ranges = self._clashes[partner]
            while ranges.size:
                high = ranges.pop()
                self.layout.problem.add_pair(point, partner, high, -ranges.pop())
