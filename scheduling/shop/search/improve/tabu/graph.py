"""A window of a schedule as a disjunctive graph, with its longest paths kept up to date.

A task sits in the sequence of its machine and, if it needs a worker or a tool that nobody can
share, in that one's sequence too (Dauzère-Pérès, Roux and Lasserre, 1998).
"""

# lagshop: compile

from typing import Final, final

from librt.vecs import append, vec
from mypy_extensions import i64

from core_search.temporal.stack import Stack
from scheduling.shop.search.problem.changeovers import Changeovers
from scheduling.shop.search.problem.indexed import IndexedShop
from scheduling.shop.search.problem.tasks import Mode

NO_FAMILY: Final = -1
SAME_PLACE: Final = -1
NOT_TRANSPORTED: Final = -1


@final
class TaskSequence:
    """The `size` nodes of a machine or a worker, in order.

    The node `boundary` stands for its tasks outside the window. The tasks that hold no machine,
    or no worker, share a sequence that `is_virtual` and stays empty.
    """

    def __init__(self, boundary: i64, changeovers: Changeovers | None, is_virtual: bool) -> None:
        self.boundary = boundary
        self.changeovers = changeovers
        self.has_changeovers = changeovers is not None
        self.is_virtual = is_virtual
        self.nodes = vec[i64]()
        self.size: i64 = 0

    def at(self, place: i64) -> i64:
        return self.nodes[place] if 0 <= place < self.size else self.boundary

    def put(self, node: i64, place: i64, places: vec[i64]) -> None:
        """`places` has each node's place, and is kept up to date."""
        if self.size == len(self.nodes):
            self.nodes = append(self.nodes, node)
        nodes = self.nodes
        for later in range(self.size, place, -1):
            nodes[later] = moved = nodes[later - 1]
            places[moved] = later
        nodes[place], places[node] = node, place
        self.size += 1

    def take(self, place: i64, places: vec[i64]) -> None:
        nodes = self.nodes
        self.size -= 1
        for later in range(place, self.size):
            nodes[later] = moved = nodes[later + 1]
            places[moved] = later


@final
class Assignment:
    """The mode at this `position` among a task's, with the sequences that it puts the task in."""

    def __init__(
        self, position: i64, mode: Mode, machine: TaskSequence, worker: TaskSequence
    ) -> None:
        self.position = position
        self.mode = mode
        self.machine = machine
        self.worker = worker
        self.duration = mode.duration


@final
class Layer:
    """The arcs of all machines, or of all workers, by node. `setups` lie before each node.

    `ready` is when a node could start if it were not for this layer, and `rest` is the same for
    the longest path from its end. `other_before` and `other_after` are the other layer's arcs.
    """

    def __init__(self, count: i64, is_machines: bool) -> None:
        zeros = vec[i64]([0] * count)
        self.is_machines = is_machines
        self.before, self.after, self.places, self.setups = zeros[:], zeros[:], zeros[:], zeros[:]
        self.setups_after, self.ready, self.rest = zeros[:], zeros[:], zeros[:]
        self.other_before = self.other_after = zeros

    def sequence(self, assignment: Assignment) -> TaskSequence:
        return assignment.machine if self.is_machines else assignment.worker


@final
class Graph:
    """The first `count` nodes are tasks. The others are boundaries, whose times never change.

    `ends` are the earliest, and `tails` run from each node's start to the makespan. `order` has
    every node after those that it waits for, and `ranks` is its inverse. A node starts at least
    `lags_before` after the end of its `job_before`. Any further precedences are in `links_before`,
    as a node and a lag in turn. A graph `is_plain` without those, workers and changeovers.
    """

    def __init__(self, shop: IndexedShop, count: i64, is_plain: bool) -> None:
        zeros = vec[i64]([0] * count)
        self.count = count
        self.is_plain = is_plain
        self.assignments = vec[vec[Assignment]]()
        self.chosen = vec[Assignment]()
        self.sequences = vec[TaskSequence]()
        self.machines, self.workers = Layer(count, True), Layer(count, False)
        self.job_before, self.job_after = zeros[:], zeros[:]
        self.lags_before, self.lags_after = zeros[:], zeros[:]
        self.lags_without_trip = vec[i64]([NOT_TRANSPORTED] * count)  # before each node
        self.links_before = vec[vec[i64]]([vec[i64]() for _ in range(count)])
        self.links_after = self.links_before[:]
        self.job_ready = self.machines.ready if is_plain else zeros[:]
        self.job_rest = self.machines.rest if is_plain else zeros[:]
        self.durations, self.ends, self.tails = zeros[:], zeros[:], zeros[:]
        self.families_before, self.families_after = zeros[:], zeros[:]  # as a neighbour sees it
        self.order, self.ranks = zeros[:], zeros[:]
        self.entries = vec[i64]()  # the nodes that wait for something outside the window
        self.entry_times = vec[i64]()
        self.makespan: i64 = 0
        self.critical_entries = Stack()  # the nodes at which the longest paths come in
        self.has_trips = len(shop.trips) > 0
        self._shop = shop
        self._is_dragged = vec[bool]([False] * count)
        self._dragged = Stack()
        self._first_changed: i64 = 0  # the ranks between which a move has changed something
        self._last_changed: i64 = 0
        for layer, other in (self.machines, self.workers), (self.workers, self.machines):
            layer.other_before, layer.other_after = other.before, other.after

    def add_boundary(self, end: i64, tail: i64, last_family: i64, next_family: i64) -> i64:
        self.ends, self.tails = append(self.ends, end), append(self.tails, tail)
        self.families_before = append(self.families_before, last_family)
        self.families_after = append(self.families_after, next_family)
        self._is_dragged = append(self._is_dragged, False)
        return len(self.ends) - 1

    def changeover(self, sequence: TaskSequence, node: i64, later: i64) -> i64:
        return self._look_up(sequence, node, later) if sequence.has_changeovers else 0

    def _look_up(self, sequence: TaskSequence, node: i64, later: i64) -> i64:
        changeovers = sequence.changeovers
        if changeovers is None or self.families_after[later] == NO_FAMILY:
            return 0
        return changeovers.direct(self.families_before[node], self.families_after[later])

    def lag_before(self, node: i64, earlier: Mode, mode: Mode) -> i64:
        """The lag from its job's previous task, if the two were in these modes."""
        if self.lags_without_trip[node] == NOT_TRANSPORTED:
            return self.lags_before[node]
        return max(self.lags_without_trip[node], self._shop.trip(earlier, mode))

    def cannot_reach(self, node: i64, other: i64) -> bool:
        """True only if no path leads from the one to the other; False may mean either."""
        if node >= self.count or other >= self.count:
            return True
        return node != other and (
            self.ranks[node] > self.ranks[other]
            or self.ends[node] > self.ends[other] - self.durations[other]
            or self.tails[node] - self.durations[node] < self.tails[other]
        )

    def may_follow(self, node: i64, other: i64) -> bool:
        """Whether none of the node's precedences leads from it to the other."""
        links = self.links_after[node]
        for position in range(0, len(links), 2):
            if not self.cannot_reach(links[position], other):
                return False
        return self.cannot_reach(self.job_after[node], other)

    def may_precede(self, node: i64, other: i64) -> bool:
        links = self.links_before[node]
        for position in range(0, len(links), 2):
            if not self.cannot_reach(other, links[position]):
                return False
        return self.cannot_reach(other, self.job_before[node])

    def arrange(self, order: vec[i64], chosen: vec[Assignment]) -> None:
        """Give the nodes these assignments, in this order, which must keep the precedences."""
        self.order, self.chosen = order[:], chosen[:]
        for sequence in self.sequences:
            sequence.size = 0
        for rank in range(self.count):
            node = order[rank]
            self.ranks[node] = rank
            self._assign(node, chosen[node])
            self._put(self.machines, node, chosen[node].machine.size)
            self._put(self.workers, node, chosen[node].worker.size)
        self._measure(0, self.count - 1)

    def move(
        self, node: i64, assignment: Assignment, machine_place: i64, worker_place: i64
    ) -> None:
        """Give a node these places, either of which may be the SAME_PLACE. No cycle may result."""
        self._first_changed = self._last_changed = self.ranks[node]
        if machine_place != SAME_PLACE:
            self._take(self.machines, node)
        if worker_place != SAME_PLACE:
            self._take(self.workers, node)
        self._assign(node, assignment)
        if machine_place != SAME_PLACE:
            self._put(self.machines, node, machine_place)
            self._restore_order(self.machines, node)
        if worker_place != SAME_PLACE:
            self._put(self.workers, node, worker_place)
            self._restore_order(self.workers, node)
        self._measure(self._first_changed, self._last_changed)

    def _assign(self, node: i64, assignment: Assignment) -> None:
        self.chosen[node], self.durations[node] = assignment, assignment.duration
        if self.has_trips:
            self._set_trip(node)
            self._set_trip(self.job_after[node])

    def _set_trip(self, node: i64) -> None:
        if node < self.count and self.lags_without_trip[node] != NOT_TRANSPORTED:
            earlier = self.job_before[node]
            lag = self.lag_before(node, self.chosen[earlier].mode, self.chosen[node].mode)
            self.lags_before[node] = self.lags_after[earlier] = lag

    def _take(self, layer: Layer, node: i64) -> None:
        sequence = layer.sequence(self.chosen[node])
        if not sequence.is_virtual:
            sequence.take(layer.places[node], layer.places)
            self._connect(layer, sequence, layer.places[node])
        layer.before[node] = layer.after[node] = sequence.boundary

    def _put(self, layer: Layer, node: i64, place: i64) -> None:
        sequence = layer.sequence(self.chosen[node])
        if sequence.is_virtual:
            layer.before[node] = layer.after[node] = sequence.boundary
            layer.setups[node] = layer.setups_after[node] = 0
        else:
            sequence.put(node, place, layer.places)
            self._connect(layer, sequence, place)
            self._connect(layer, sequence, place + 1)

    def _connect(self, layer: Layer, sequence: TaskSequence, place: i64) -> None:
        """Join the node at this place to the one before."""
        before, node = sequence.at(place - 1), sequence.at(place)
        setup = self.changeover(sequence, before, node)
        if before < self.count:
            layer.after[before], layer.setups_after[before] = node, setup
        if node < self.count:
            layer.before[node], layer.setups[node] = before, setup

    def _restore_order(self, layer: Layer, node: i64) -> None:
        before, after, rank = layer.before[node], layer.after[node], self.ranks[node]
        if before < self.count and self.ranks[before] > rank:
            self._last_changed = max(self._last_changed, self.ranks[before])
            self._drag(rank, self.ranks[before], 1)
        elif after < self.count and self.ranks[after] < rank:
            self._first_changed = min(self._first_changed, self.ranks[after])
            self._drag(rank, self.ranks[after], -1)

    def _drag(self, source: i64, past: i64, step: i64) -> None:
        """In `order`, take the node at `source` beyond `past`, with all that hangs on it."""
        order, ranks, is_dragged, dragged = self.order, self.ranks, self._is_dragged, self._dragged
        by_job = self.job_before if step > 0 else self.job_after
        by_machine = self.machines.before if step > 0 else self.machines.after
        dragged.size = 0
        free = rank = source
        while rank != past + step:
            node = order[rank]
            hangs = rank == source or is_dragged[by_job[node]] or is_dragged[by_machine[node]]
            if hangs or (not self.is_plain and self._hangs_otherwise(node, step)):
                is_dragged[node] = True
                dragged.push(node)
            else:
                order[free], ranks[node] = node, free
                free += step
            rank += step
        for position in range(dragged.size):
            node = dragged.items[position]
            order[free], ranks[node], is_dragged[node] = node, free, False
            free += step

    def _hangs_otherwise(self, node: i64, step: i64) -> bool:
        links = self.links_before[node] if step > 0 else self.links_after[node]
        for position in range(0, len(links), 2):
            if self._is_dragged[links[position]]:
                return True
        return self._is_dragged[self.workers.before[node] if step > 0 else self.workers.after[node]]

    def _measure(self, first: i64, last: i64) -> None:
        """Only ends from the rank `first` on, and tails up to `last`, can have changed."""
        if self.is_plain:
            self._measure_plain(first, last)
        else:
            self._measure_ends(first)
            self._measure_tails(last)
        self.makespan = -1
        for position in range(len(self.entries)):
            self._enter(self.entries[position], self.entry_times[position])
        for sequence in self.sequences:
            if sequence.size:
                boundary, node = sequence.boundary, sequence.nodes[0]
                self._enter(node, self.ends[boundary] + self.changeover(sequence, boundary, node))

    def _measure_plain(self, first: i64, last: i64) -> None:
        order, durations, ends, tails = self.order, self.durations, self.ends, self.tails
        by_job, lags, by_machine = self.job_before, self.lags_before, self.machines.before
        along_job = self.job_ready
        for rank in range(first, self.count):
            node = order[rank]
            along_job[node] = time = ends[by_job[node]] + lags[node]
            ends[node] = max(time, ends[by_machine[node]]) + durations[node]
        by_job, lags, by_machine = self.job_after, self.lags_after, self.machines.after
        along_job = self.job_rest
        for rank in range(last, -1, -1):
            node = order[rank]
            along_job[node] = time = tails[by_job[node]] + lags[node]
            tails[node] = max(time, tails[by_machine[node]]) + durations[node]

    def _measure_ends(self, first: i64) -> None:
        ends, machines, workers = self.ends, self.machines, self.workers
        for rank in range(first, self.count):
            node = self.order[rank]
            by_job = ends[self.job_before[node]] + self.lags_before[node]
            if len(self.links_before[node]):
                by_job = max(by_job, _longest(self.links_before[node], ends))
            by_machine = ends[machines.before[node]] + machines.setups[node]
            self.job_ready[node], workers.ready[node] = by_job, max(by_job, by_machine)
            machines.ready[node] = time = max(by_job, ends[workers.before[node]])
            ends[node] = max(time, by_machine) + self.durations[node]

    def _measure_tails(self, last: i64) -> None:
        tails, machines, workers = self.tails, self.machines, self.workers
        for rank in range(last, -1, -1):
            node = self.order[rank]
            by_job = tails[self.job_after[node]] + self.lags_after[node]
            if len(self.links_after[node]):
                by_job = max(by_job, _longest(self.links_after[node], tails))
            by_machine = tails[machines.after[node]] + machines.setups_after[node]
            self.job_rest[node], workers.rest[node] = by_job, max(by_job, by_machine)
            machines.rest[node] = time = max(by_job, tails[workers.after[node]])
            tails[node] = max(time, by_machine) + self.durations[node]

    def _enter(self, node: i64, time: i64) -> None:
        length = time + self.tails[node]
        if length > self.makespan:
            self.makespan, self.critical_entries.size = length, 0
        if length == self.makespan:
            self.critical_entries.push(node)


def _longest(links: vec[i64], times: vec[i64]) -> i64:
    longest: i64 = 0
    for position in range(0, len(links), 2):
        longest = max(longest, times[links[position]] + links[position + 1])
    return longest
