"""Pushes nodes later until the placed ones keep every rule again. Orders on machines stay."""

# lagshop: compile

from typing import Final, final

from mypy_extensions import i64

from core_search.temporal.stack import Stack
from core_search.tree.budget import UNLIMITED
from scheduling.shop.search.problem.links import UNBREAKABLE
from scheduling.shop.search.state.costs import least_cost_at
from scheduling.shop.search.state.links import earliest_start
from scheduling.shop.search.state.machines import first_of_run, free_after, last_of_run
from scheduling.shop.search.state.nodes import NOT_INSERTING, Edge, Node
from scheduling.shop.search.state.partial import PartialSchedule
from scheduling.shop.search.state.resources import NO_NODE

NO_CEILING: Final = 1e300
KEEPS_ALL: Final = 1 << 20  # a rank below all goals
# A push that comes round to the new node shows a positive cycle, unless closed hours caused it.
MOST_CYCLES: Final = 3


@final
class Pusher:
    """After a method returns False, the caller must undo the schedule's changes.

    It fails if the costs pass the `ceiling`, if more than `max_count` nodes move, or if a node is
    to yield its machine or a resource for longer than `max_push`. With `gaps_only`, nothing yields
    to the nodes that are being inserted. If one of those found no room, it is the `culprit`, and
    its next try should start at `retry_from` or later.

    The links that rank from `relaxes_from` on are broken where they would push.
    """

    def __init__(self, schedule: PartialSchedule) -> None:
        self.ceiling = NO_CEILING
        self.max_count: i64 = UNLIMITED
        self.max_push: i64 = UNLIMITED
        self.gaps_only = False
        self.relaxes_from: i64 = KEEPS_ALL
        self.culprit: i64 = NO_NODE
        self.retry_from: i64 = 0
        self._schedule = schedule
        self._nodes = schedule.nodes
        self._costs = schedule.costs
        self._queue = Stack()
        self._source: i64 = NO_NODE
        self._cycles_left: i64 = 0

    def lift_limits(self) -> None:
        """Only a positive cycle, which never ends by itself, makes it fail from now on."""
        self.ceiling, self.max_push, self.gaps_only = NO_CEILING, UNLIMITED, False
        self.max_count = 100 + 8 * len(self._nodes)

    def push_from(self, node: Node) -> bool:
        """Make room for a node that has just been placed."""
        self._begin(node.index)
        self._queue.push(node.index)
        if node.joins_previous and not self._retime_run(node):
            return False
        return self._costs.total <= self.ceiling and self._propagate(True)

    def may_push(self, node: Node, free: i64, room: float) -> bool:
        """False if delaying this node until then is sure to fail, or to cost more than `room`.

        It only looks along the node's machine and changes nothing, which is far quicker.
        """
        count: i64 = 0
        while free > node.start and node.depth == NOT_INSERTING:
            start, sink = node.first_start(free), node.job.sink
            count += 1
            if start - node.start > self.max_push or count > self.max_count:
                room = -1.0
                break
            end = node.end + start - node.start
            if end + node.time_to_sink > sink.end and sink.is_placed:
                room -= least_cost_at(sink, end + node.time_to_sink) - least_cost_at(sink, sink.end)
            if room < 0.0 or not node.is_plain:
                break
            free, node = end + node.changeover, node.next
        self._schedule.steps += count
        return room >= 0.0

    def mend_gap(self, before: Node, after: Node, was_in_run: bool) -> bool:
        """After a removal between these two, their run may shrink or their changeover grow."""
        self._begin(NO_NODE)
        self._queue.push(before.index)
        if was_in_run and not (self._retime_run(before) and self._retime_run(after)):
            return False
        return self._propagate(True)

    def settle_resources(self) -> bool:
        """Check every resource, scarce or not. Whoever comes last to an overload waits."""
        self._begin(NO_NODE)
        return self._propagate(False)

    def _begin(self, source: i64) -> None:
        self._source, self.culprit, self._queue.size = source, NO_NODE, 0
        self._cycles_left = MOST_CYCLES if self._schedule.shop.has_calendars else 0

    def _propagate(self, only_scarce: bool) -> bool:
        queue, resources, position = self._queue, self._schedule.resources, i64(0)
        while True:
            while position < queue.size:
                if not self._push_successors(self._nodes[queue.items[position]]):
                    return False
                position += 1
            if not resources.may_be_overloaded():
                return True
            late = resources.find_overload(only_scarce)
            if late == NO_NODE:
                return True
            if not self._yield_resource(self._nodes[late], resources.room_from):
                return False

    def _push_successors(self, node: Node) -> bool:
        if node.is_plain:
            free = node.end + node.changeover
            if free > node.next.start and not self._yield_machine(node, node.next, free):
                return False
        elif not self._push_on_machines(node):
            return False
        for edge in node.edges_out:
            if edge.target.is_placed:
                least = (node.end if edge.from_end else node.start) + edge.gap
                time = edge.target.end if edge.to_end else edge.target.start
                if least > time and not self._follow(edge, least, least - time):
                    return False
        return True

    def _push_on_machines(self, node: Node) -> bool:
        """Its run moves with it, and the steps that block until its start leave later."""
        mate = first_of_run(node)
        while True:
            if mate.start < node.start and not self._delay(mate, node.start, 0):
                return False
            if not mate.next.joins_previous:
                break
            mate = mate.next
        if not self._clear_after(node):
            return False
        for holder in node.releases:
            if holder.is_placed and not self._clear_after(holder):
                return False
        return True

    def _clear_after(self, node: Node) -> bool:
        last = last_of_run(node)
        free = free_after(last, last.changeover)
        return free <= last.next.start or self._yield_machine(node, last.next, free)

    def _follow(self, edge: Edge, least: i64, shortfall: i64) -> bool:
        goal = edge.link.goal
        if goal != UNBREAKABLE and goal >= self.relaxes_from:
            self._schedule.relax(edge, edge.excess + shortfall)
            return True
        if edge.to_end:
            return self._delay(edge.target, edge.target.start, least)
        return self._delay(edge.target, least, 0)

    def _yield_machine(self, holder: Node, node: Node, free: i64) -> bool:
        start = node.first_start(free)
        if node.depth == NOT_INSERTING:
            is_new = holder.depth != NOT_INSERTING
            if start - node.start > self.max_push or (is_new and self.gaps_only):
                if is_new:
                    self.culprit, self.retry_from = holder.index, node.start + 1
                return False
        return self._move(node, start)

    def _yield_resource(self, node: Node, free: i64) -> bool:
        start = node.first_start(free)
        if node.depth == NOT_INSERTING:
            cause = self._schedule.resources.cause
            if self.gaps_only and self._nodes[cause].depth != NOT_INSERTING:
                self.culprit, self.retry_from = cause, node.start + 1
                return False
            if start - node.start > self.max_push:
                return False
        return self._move(node, start)

    def _delay(self, node: Node, ready: i64, least_end: i64) -> bool:
        if node.has_calendar:
            return self._move(node, node.timing.first_start(ready, least_end))
        return self._move(node, max(ready, least_end - node.timing.duration))

    def _move(self, node: Node, start: i64) -> bool:
        if node.index == self._source:
            self._cycles_left -= 1
            if self._cycles_left < 0:
                return False
        self._schedule.move(node, start, node.end_from(start))
        self._queue.push(node.index)
        return self._queue.size <= self.max_count and self._costs.total <= self.ceiling

    def _retime_run(self, member: Node) -> bool:
        """A run lasts as long as its longest member. If it shrinks, a max lag may pull it later."""
        if member.is_fixed:
            return True
        schedule, first, last = self._schedule, first_of_run(member), last_of_run(member)
        timing, mate = first.option.mode, first
        while mate is not last:
            mate = mate.next
            if mate.option.mode.duration > timing.duration:
                timing = mate.option.mode
        mate = first
        while mate is not last.next:
            if mate.timing is not timing:
                start = earliest_start(schedule.shop, mate, timing, mate.start)
                schedule.retime(mate, timing)
                schedule.move(mate, start, timing.end(start))
                self._queue.push(mate.index)
            mate = mate.next
        return True
