"""A window of a schedule as a graph of precedences, with its longest paths kept up to date."""

# lagshop: compile

from typing import final

from librt.vecs import append, vec
from mypy_extensions import i64

from core_search.temporal.stack import Stack


@final
class Machine:
    """Its `size` nodes in order. The node `edge` stands for its tasks outside the window."""

    def __init__(self, edge: i64) -> None:
        self.edge = edge
        self.nodes = vec[i64]()
        self.size: i64 = 0

    def at(self, place: i64) -> i64:
        return self.nodes[place] if 0 <= place < self.size else self.edge

    def put(self, node: i64, place: i64) -> None:
        if self.size == len(self.nodes):
            self.nodes = append(self.nodes, node)
        nodes = self.nodes
        for later in range(self.size, place, -1):
            nodes[later] = nodes[later - 1]
        nodes[place] = node
        self.size += 1

    def take(self, place: i64) -> None:
        nodes = self.nodes
        self.size -= 1
        for later in range(place, self.size):
            nodes[later] = nodes[later + 1]


@final
class Way:
    """One of a node's ways, which are in the order of its task's modes: the quickest first."""

    def __init__(self, position: i64, machine: Machine, duration: i64) -> None:
        self.position = position
        self.machine = machine
        self.duration = duration


@final
class Graph:
    """The first `count` nodes are tasks. The others are edges, whose times never change.

    `ends` are the earliest, and `tails` run from each node's start to the makespan. `order` has
    every node after those that it waits for, and `ranks` is its inverse. A node starts at least
    `lags_before` after the end of its `job_before`.
    """

    def __init__(self, count: i64) -> None:
        zeros = vec[i64]([0] * count)
        self.count = count
        self.ways = vec[vec[Way]]()
        self.chosen = vec[Way]()
        self.machines = vec[Machine]()
        self.entries = vec[i64]()  # the nodes that follow none of their job's in the window
        self.job_before, self.job_after = zeros[:], zeros[:]
        self.lags_before, self.lags_after = zeros[:], zeros[:]
        self.machine_before, self.machine_after = zeros[:], zeros[:]
        self.durations, self.places = zeros[:], zeros[:]
        self.ends, self.tails = zeros[:], zeros[:]
        self.order, self.ranks = zeros[:], zeros[:]
        self.makespan: i64 = 0
        self.critical_entries = Stack()  # the nodes at which the longest paths come in
        self._is_dragged = vec[bool]([False] * count)
        self._dragged = Stack()

    def add_edge(self, end: i64, tail: i64) -> i64:
        self.ends, self.tails = append(self.ends, end), append(self.tails, tail)
        self._is_dragged = append(self._is_dragged, False)
        return len(self.ends) - 1

    def ready(self, node: i64) -> i64:
        """When its job lets it start."""
        return self.ends[self.job_before[node]] + self.lags_before[node]

    def job_tail(self, node: i64) -> i64:
        """From its end, along its job."""
        return self.tails[self.job_after[node]] + self.lags_after[node]

    def cannot_reach(self, node: i64, other: i64) -> bool:
        """True only if no path leads from the one to the other; False may mean either."""
        if node >= self.count or other >= self.count:
            return True
        return node != other and (
            self.ranks[node] > self.ranks[other]
            or self.ends[node] > self.ends[other] - self.durations[other]
            or self.tails[node] - self.durations[node] < self.tails[other]
        )

    def arrange(self, order: vec[i64], chosen: vec[Way]) -> None:
        """Put the nodes on these machines in this order, which must keep that of each job."""
        self.order, self.chosen = order[:], chosen[:]
        for machine in self.machines:
            machine.size = 0
        for rank in range(self.count):
            node = order[rank]
            way = chosen[node]
            self.ranks[node], self.durations[node] = rank, way.duration
            way.machine.put(node, way.machine.size)
        for machine in self.machines:
            self._link(machine, 0, machine.size)
        self._measure(0, self.count - 1)

    def move(self, node: i64, way: Way, place: i64) -> None:
        """Give a node this place on the way's machine. That must close no circle."""
        left, former = self.chosen[node].machine, self.places[node]
        left.take(former)
        way.machine.put(node, place)
        self.chosen[node], self.durations[node] = way, way.duration
        if left is way.machine:
            self._link(left, min(former, place), max(former, place))
        else:
            self._link(left, former, left.size)
            self._link(way.machine, place, way.machine.size)
        first = last = self.ranks[node]
        before, after = self.machine_before[node], self.machine_after[node]
        if before < self.count and self.ranks[before] > first:
            last = self.ranks[before]
            self._drag(first, last, 1, self.job_before, self.machine_before)
        elif after < self.count and self.ranks[after] < last:
            first = self.ranks[after]
            self._drag(last, first, -1, self.job_after, self.machine_after)
        self._measure(first, last)

    def _link(self, machine: Machine, first: i64, last: i64) -> None:
        """Bring up to date the nodes at these places, and the one on each side."""
        for place in range(max(0, first - 1), min(machine.size, last + 2)):
            node = machine.nodes[place]
            self.places[node] = place
            self.machine_before[node] = machine.at(place - 1)
            self.machine_after[node] = machine.at(place + 1)

    def _drag(
        self, source: i64, past: i64, step: i64, by_job: vec[i64], by_machine: vec[i64]
    ) -> None:
        """In `order`, take the node at `source` beyond `past`, with all that hangs on it."""
        order, ranks, is_dragged, dragged = self.order, self.ranks, self._is_dragged, self._dragged
        dragged.size = 0
        free = rank = source
        while rank != past + step:
            node = order[rank]
            if rank == source or is_dragged[by_job[node]] or is_dragged[by_machine[node]]:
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

    def _measure(self, first: i64, last: i64) -> None:
        """Only ends from the rank `first` on, and tails up to `last`, can have changed."""
        order, durations, ends, tails = self.order, self.durations, self.ends, self.tails
        by_job, lags, by_machine = self.job_before, self.lags_before, self.machine_before
        for rank in range(first, self.count):
            node = order[rank]
            start = max(ends[by_job[node]] + lags[node], ends[by_machine[node]])
            ends[node] = start + durations[node]
        by_job, lags, by_machine = self.job_after, self.lags_after, self.machine_after
        for rank in range(last, -1, -1):
            node = order[rank]
            rest = max(tails[by_job[node]] + lags[node], tails[by_machine[node]])
            tails[node] = durations[node] + rest
        self.makespan = -1
        for node in self.entries:
            self._enter(node, self.ready(node))
        for machine in self.machines:
            if machine.size:
                self._enter(machine.nodes[0], ends[machine.edge])

    def _enter(self, node: i64, time: i64) -> None:
        length = time + self.tails[node]
        if length > self.makespan:
            self.makespan, self.critical_entries.size = length, 0
        if length == self.makespan:
            self.critical_entries.push(node)
