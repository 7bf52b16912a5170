"""A pass over a schedule from start to end, one window of tasks at a time.

What lies before a window gives it release times, and what lies behind gives it tails. So a move
costs time in proportion to the window, and not to the shop.
"""

# lagshop: compile

from typing import Final, final

from librt.vecs import append, vec
from mypy_extensions import i64

from scheduling.shop.search.indexed import IndexedShop
from scheduling.shop.search.schedule import Schedule
from scheduling.shop.search.tabu.graph import Graph, Machine, Way
from scheduling.shop.search.tasks import NO_MACHINE, Mode

OUTSIDE: Final = -1
MOST_LEAN: Final = 4


@final
class Draft:
    """A schedule in brief: tasks in an order that keeps all precedences, and their modes."""

    def __init__(
        self, order: vec[i64], positions: vec[i64], starts: vec[i64], makespan: i64
    ) -> None:
        self.order = order
        self.positions = positions
        self.starts = starts
        self.makespan = makespan


def draft_of(schedule: Schedule) -> Draft:
    starts = schedule.starts()
    order = _sorted_by(starts, vec[i64](range(len(starts))))
    return Draft(order, vec[i64](schedule.mode_positions()), starts, schedule.makespan)


@final
class Sweep:
    """`open` the next window, change its graph and `close` it, until the sweep `is_through`.

    Tasks are taken by their latest times at a `lean` of 0, and by their earliest at MOST_LEAN.
    """

    def __init__(self, shop: IndexedShop, draft: Draft, lean: i64) -> None:
        count = len(shop.tasks)
        self._shop, self._lean = shop, lean
        self._positions, self._starts = draft.positions[:], draft.starts[:]
        self._tails = vec[i64]([0] * count)
        self._tails_behind = vec[i64]([0] * count)  # of the next task on each one's machine
        self._machine_ends = vec[i64]([0] * shop.machine_count)
        self._machine_tails = vec[i64]([0] * shop.machine_count)
        self._nodes = vec[i64]([OUTSIDE] * count)
        self._settled: i64 = 0
        self._opened: i64 = 0
        self._makespan: i64 = 0
        keys = vec[i64]([0] * count)
        for rank in range(count - 1, -1, -1):
            index = draft.order[rank]
            self._measure_tail(index)
            keys[index] = self._key(
                draft.starts[index], self._mode(index).duration, self._tails[index]
            )
        self._order = _sorted_by(keys, draft.order)

    @property
    def is_through(self) -> bool:
        return self._opened == len(self._order)

    def open(self, width: i64) -> Graph:
        """The tasks that come next, with the later half of the last window."""
        self._settle(self._opened - min(width, self._opened - self._settled) // 2)
        while self._opened < min(len(self._order), self._settled + width):
            index = self._order[self._opened]
            if self._mode(index).machine != NO_MACHINE:
                self._machine_tails[self._mode(index).machine] = self._tails_behind[index]
            self._opened += 1
        window = self._order[self._settled : self._opened]
        graph, machines = Graph(len(window)), dict[int, Machine]()
        for node in range(len(window)):
            self._nodes[window[node]] = node
        for index in window:
            self._add_job_arcs(graph, index)
            self._add_ways(graph, index, machines)
        for index in window:
            self._nodes[index] = OUTSIDE
        graph.arrange(vec[i64](range(len(window))), graph.chosen)
        return graph

    def close(self, graph: Graph) -> None:
        window, keys = self._order[self._settled : self._opened], vec[i64]()
        for node in range(graph.count):
            duration = graph.durations[node]
            keys = append(keys, self._key(graph.ends[node] - duration, duration, graph.tails[node]))
            self._positions[window[node]] = graph.chosen[node].position
        order = _sorted_by(keys, graph.order)
        for rank in range(graph.count):
            self._order[self._settled + rank] = window[order[rank]]

    def finish(self) -> Draft:
        """It may end after any window."""
        self._settle(len(self._order))
        return Draft(self._order, self._positions, self._starts, self._makespan)

    def _mode(self, index: i64) -> Mode:
        return self._shop.tasks[index].modes[self._positions[index]]

    def _key(self, start: i64, duration: i64, tail: i64) -> i64:
        """It rises along every precedence, whatever the lean."""
        return self._lean * start - (MOST_LEAN - self._lean) * tail + MOST_LEAN // 2 * duration

    def _ready(self, index: i64) -> i64:
        tasks = self._shop.tasks
        if tasks[index].is_first:
            return tasks[index].release
        end = self._starts[index - 1] + self._mode(index - 1).duration
        return max(tasks[index].release, end + tasks[index - 1].min_lag)

    def _job_tail(self, index: i64) -> i64:
        task = self._shop.tasks[index]
        return i64(0) if task.is_last else task.min_lag + self._tails[index + 1]

    def _measure_tail(self, index: i64) -> None:
        mode = self._mode(index)
        if mode.machine != NO_MACHINE:
            self._tails_behind[index] = self._machine_tails[mode.machine]
        self._tails[index] = mode.duration + max(self._job_tail(index), self._tails_behind[index])
        if mode.machine != NO_MACHINE:
            self._machine_tails[mode.machine] = self._tails[index]

    def _settle(self, until: i64) -> None:
        for rank in range(self._settled, until):
            index = self._order[rank]
            mode, start = self._mode(index), self._ready(index)
            if mode.machine != NO_MACHINE:
                start = max(start, self._machine_ends[mode.machine])
                self._machine_ends[mode.machine] = start + mode.duration
            self._starts[index] = start
            self._makespan = max(self._makespan, start + mode.duration)
        self._settled = until

    def _add_job_arcs(self, graph: Graph, index: i64) -> None:
        tasks, nodes = self._shop.tasks, self._nodes
        task, node = tasks[index], nodes[index]
        if task.is_first or nodes[index - 1] == OUTSIDE:
            graph.job_before[node] = graph.add_edge(self._ready(index), 0)
            graph.entries = append(graph.entries, node)
        else:
            graph.job_before[node] = nodes[index - 1]
            graph.lags_before[node] = tasks[index - 1].min_lag
        if task.is_last or nodes[index + 1] == OUTSIDE:
            graph.job_after[node] = graph.add_edge(0, self._job_tail(index))
        else:
            graph.job_after[node], graph.lags_after[node] = nodes[index + 1], task.min_lag

    def _add_ways(self, graph: Graph, index: i64, machines: dict[int, Machine]) -> None:
        ways = vec[Way]()
        for mode in self._shop.tasks[index].modes:
            # A task of no length gets a machine to itself.
            number = mode.machine if mode.machine != NO_MACHINE else -1 - index
            if number not in machines:
                end = self._machine_ends[number] if number >= 0 else i64(0)
                tail = self._machine_tails[number] if number >= 0 else i64(0)
                machines[number] = Machine(graph.add_edge(end, tail))
                graph.machines = append(graph.machines, machines[number])
            ways = append(ways, Way(len(ways), machines[number], mode.duration))
        graph.ways = append(graph.ways, ways)
        graph.chosen = append(graph.chosen, ways[self._positions[index]])


def _sorted_by(keys: vec[i64], order: vec[i64]) -> vec[i64]:
    """Equal keys keep their order."""
    return vec[i64](sorted(order, key=list(keys).__getitem__))
