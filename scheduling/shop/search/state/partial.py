"""A schedule of some of a shop's tasks, whose changes can be undone."""

# lagshop: compile

from typing import Final, final

from librt.vecs import append, vec
from mypy_extensions import i64

from scheduling.shop.search.problem.indexed import IndexedShop
from scheduling.shop.search.problem.tasks import Mode
from scheduling.shop.search.state.costs import Costs
from scheduling.shop.search.state.graph import ShopGraph
from scheduling.shop.search.state.links import set_trips
from scheduling.shop.search.state.machines import connect
from scheduling.shop.search.state.nodes import Edge, MachineSequence, Node, Option
from scheduling.shop.search.state.resources import Resources

# The kinds of change on the trail
MOVE: Final = 0
PLACE: Final = 1
REMOVE: Final = 2
MARK: Final = 3
RETIME: Final = 4
RELAX: Final = 5
RANK: Final = 6

STEPS_PER_WORK_UNIT: Final = 3


@final
class Change:
    """What is needed to undo one change. Each kind of change sets only the fields that it needs."""

    edge: Edge

    def __init__(self, node: Node) -> None:
        self.kind: i64 = MARK
        self.node = node
        self.start: i64 = 0
        self.end: i64 = 0
        self.previous = node
        self.option = node.option
        self.timing = node.timing
        self.joins_previous = False
        self.next_joins = False
        self.excess: i64 = 0
        self.objective = 0.0
        self.total = 0.0
        self.rank = 0.0


@final
class PartialSchedule:
    """The placed nodes, with their times and their costs.

    These methods only record what they are told. `Pusher` restores the rules after a change, so
    that the placed nodes keep all of them again. `steps` counts the work done.
    """

    def __init__(self, shop: IndexedShop) -> None:
        graph = ShopGraph(shop)
        self.shop = shop
        self.graph = graph
        self.nodes = graph.nodes
        self.costs = Costs(len(shop.goals))
        self.resources = Resources(graph.nodes, graph.profiles)
        self.steps: i64 = 0
        self.relaxed_count: i64 = 0  # of the edges that the schedule breaks
        self.latest_end: i64 = 0  # no node has ever ended later
        self._has_trips = len(shop.trips) > 0
        self._trail = vec[Change]()
        self._trail_size: i64 = 0
        for task in shop.fixed:
            self.resources.touch(graph.nodes[task.index])

    def take_work(self) -> i64:
        steps, self.steps = self.steps + self.resources.take_steps() // 2, 0
        return steps // STEPS_PER_WORK_UNIT

    def last_starting_by(self, machine: MachineSequence, time: i64) -> Node:
        """The machine's last node that starts at this time or earlier, or else its head."""
        node = machine.finger
        while node.start > time and node is not machine.head:
            node = node.previous
            self.steps += 1
        while node.next.start <= time and node.next is not machine.tail:
            node = node.next
            self.steps += 1
        machine.finger = node
        return node

    def move(self, node: Node, start: i64, end: i64) -> None:
        change = self._record(MOVE, node)
        change.start, change.end = node.start, node.end
        self.costs.count_move(node, start, end)
        node.start, node.end = start, end
        self.latest_end = max(self.latest_end, end)
        if node.has_holds:
            self.resources.touch(node)

    def place(self, node: Node, option: Option, before: Node, start: i64, joins: bool) -> None:
        """Put a node on the option's machine after `before`, and if it `joins`, into that run."""
        costs, machine = self.costs, option.machine
        self._record(PLACE, node)
        node.timing = before.timing if joins else option.mode
        node.start, node.end = start, node.timing.end(start)
        self.latest_end = max(self.latest_end, node.end)
        if machine.is_virtual:
            self._link(node, option, before, False)
        else:
            costs.count_succession(machine, before, -1.0)
            self._link(node, option, before, joins)
            costs.count_succession(machine, before, 1.0)
            costs.count_succession(machine, node, 1.0)
        costs.count_node(node, 1.0)

    def remove(self, node: Node) -> None:
        if self.relaxed_count:
            self._restore_edges(node)
        costs, machine, before = self.costs, node.option.machine, node.previous
        change = self._record(REMOVE, node)
        change.start, change.end, change.previous = node.start, node.end, before
        change.option, change.timing = node.option, node.timing
        change.joins_previous, change.next_joins = node.joins_previous, node.next.joins_previous
        costs.count_node(node, -1.0)
        if machine.is_virtual:
            self._unlink(node)
        else:
            costs.count_succession(machine, before, -1.0)
            costs.count_succession(machine, node, -1.0)
            self._unlink(node)
            costs.count_succession(machine, before, 1.0)

    def retime(self, node: Node, timing: Mode) -> None:
        """Time a member of a run by another mode from its next move on."""
        self._record(RETIME, node).timing = node.timing
        node.timing = timing

    def relax(self, edge: Edge, excess: i64) -> None:
        """Let the schedule break a link by this many ticks, at a cost."""
        change = self._record(RELAX, edge.source)
        change.edge, change.excess = edge, edge.excess
        self.costs.add(self.costs.excess_weights[edge.link.goal] * float(excess - edge.excess))
        self._set_excess(edge, excess)

    def set_rank(self, node: Node, rank: float) -> None:
        """Give the node's job its place in the one job order."""
        self._record(RANK, node).rank = node.job.rank
        node.job.rank = rank

    def mark(self) -> i64:
        """A point to which `undo` can return, once."""
        change = self._record(MARK, self.nodes[0])
        change.objective, change.total = self.costs.objective, self.costs.total
        return self._trail_size - 1

    def commit(self) -> None:
        """Keep all changes, and forget all marks."""
        self._trail_size = 0

    def undo(self, mark: i64) -> None:
        while self._trail_size > mark:
            self._trail_size -= 1
            change = self._trail[self._trail_size]
            if change.kind == MOVE:
                node = change.node
                node.start, node.end = change.start, change.end
                if node.has_holds:
                    self.resources.touch(node)
            elif change.kind == MARK:
                self.costs.objective, self.costs.total = change.objective, change.total
            elif change.kind == PLACE:
                self._unlink(change.node)
            else:
                self._undo_rare(change)

    def _undo_rare(self, change: Change) -> None:
        node = change.node
        if change.kind == REMOVE:
            node.start, node.end, node.timing = change.start, change.end, change.timing
            change.previous.next.joins_previous = change.next_joins
            self._link(node, change.option, change.previous, change.joins_previous)
        elif change.kind == RETIME:
            node.timing = change.timing
        elif change.kind == RELAX:
            self._set_excess(change.edge, change.excess)
        else:
            node.job.rank = change.rank

    def _record(self, kind: i64, node: Node) -> Change:
        if self._trail_size == len(self._trail):
            self._trail = append(self._trail, Change(node))
        change = self._trail[self._trail_size]
        change.kind, change.node = kind, node
        self._trail_size += 1
        self.steps += 2
        return change

    def _link(self, node: Node, option: Option, before: Node, joins: bool) -> None:
        machine, after = option.machine, before.next
        node.option, node.is_placed, node.joins_previous = option, True, joins
        node.is_plain = machine.is_plain and len(node.releases) == 0
        node.changeover, node.bans_next = 0, False
        node.job.placed_count += 1
        if machine.is_virtual:
            node.previous, node.next = before, after
        else:
            connect(machine, before, node)
            connect(machine, node, after)
        if self._has_trips:
            set_trips(self.shop, node)
        if node.has_holds:
            self.resources.touch(node)
        self.steps += 2

    def _unlink(self, node: Node) -> None:
        machine, after = node.option.machine, node.next
        node.is_placed = False
        node.job.placed_count -= 1
        if not machine.is_virtual:
            after.joins_previous = after.joins_previous and node.joins_previous
            connect(machine, node.previous, after)
            machine.finger = node.previous
        if node.has_holds:
            self.resources.touch(node)

    def _restore_edges(self, node: Node) -> None:
        for edge in node.edges_in:
            if edge.excess:
                self.relax(edge, 0)
        for edge in node.edges_out:
            if edge.excess:
                self.relax(edge, 0)

    def _set_excess(self, edge: Edge, excess: i64) -> None:
        self.relaxed_count += i64(excess > 0) - i64(edge.excess > 0)
        edge.excess, edge.gap = excess, edge.link.gap - excess
