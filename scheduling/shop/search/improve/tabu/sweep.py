"""A pass over a schedule from start to end, one window of tasks at a time.

What lies before a window gives it release times, and what lies behind gives it tails. So a move
costs time in proportion to the window, and not to the shop.
"""

# lagshop: compile

import heapq
from typing import Final, final

from librt.vecs import append, vec
from mypy_extensions import i64

from scheduling.shop.search.improve.tabu.graph import NO_FAMILY, Assignment, Graph, TaskSequence
from scheduling.shop.search.problem.changeovers import Changeovers
from scheduling.shop.search.problem.indexed import IndexedShop
from scheduling.shop.search.problem.precedences import Precedence, Precedences
from scheduling.shop.search.problem.tasks import ALONE, NO_MACHINE, Mode, end_of, start_of
from scheduling.shop.search.schedule import Schedule

OUTSIDE: Final = -1
NO_WORKER: Final = -1
MOST_LEAN: Final = 4


@final
class Draft:
    """A schedule in brief: tasks in an order that keeps all precedences, and their modes.

    A deadline that is missed counts in its `makespan` as if the target were missed by as much.
    """

    def __init__(
        self, order: vec[i64], positions: vec[i64], starts: vec[i64], makespan: i64
    ) -> None:
        self.order = order
        self.positions = positions
        self.starts = starts
        self.makespan = makespan


@final
class Boundary:
    """What a machine or a worker has before the window, and what behind it."""

    def __init__(self, changeovers: Changeovers | None) -> None:
        self.changeovers = changeovers
        self.end: i64 = 0
        self.last_family: i64 = 0
        self.tail: i64 = 0
        self.next_family: i64 = NO_FAMILY

    def changeover(self, family: i64, next_family: i64) -> i64:
        changeovers = self.changeovers
        if changeovers is None or next_family == NO_FAMILY:
            return 0
        return changeovers.direct(family, next_family)


def draft_of(precedences: Precedences, schedule: Schedule, target: i64) -> Draft:
    """The tasks in the order of their starts, as far as the precedences allow."""
    waiting, order = vec[i64]([len(before) for before in precedences.before]), vec[i64]()
    starts = [schedule.times[start_of(index)] for index in range(len(waiting))]
    heap = sorted(
        (int(starts[index]), int(index)) for index in schedule.by_start if not waiting[index]
    )
    while heap:
        index = heapq.heappop(heap)[1]
        order = append(order, index)
        for precedence in precedences.after[index]:
            waiting[precedence.later] -= 1
            if waiting[precedence.later] == 0:
                heapq.heappush(heap, (int(starts[precedence.later]), int(precedence.later)))
    draft = Draft(order, vec[i64](schedule.mode_positions()), schedule.starts(), 0)
    return Sweep(precedences, draft, target, OUTSIDE).finish()


def worker_of(shop: IndexedShop, index: i64, mode: Mode) -> i64:
    """The first resource that the task holds while it runs, and that it can't share."""
    for claim in mode.claims if mode.run_kind == ALONE else mode.claims[:0]:
        if claim.until == end_of(index) and shop.capacities[claim.resource] == claim.amount:
            return claim.resource
    return NO_WORKER


@final
class Sweep:
    """`open` the next window, change its graph and `close` it, until the sweep `is_through`.

    Tasks are taken by their latest times at a `lean` of 0, and by their earliest at MOST_LEAN. A
    task with a deadline has a tail that reaches from there to the `target` for the makespan.
    """

    def __init__(self, precedences: Precedences, draft: Draft, target: i64, lean: i64) -> None:
        shop, count = precedences.shop, len(draft.starts)
        self._shop, self._precedences, self._target, self._lean = shop, precedences, target, lean
        self._positions, self._starts = draft.positions[:], draft.starts[:]
        self._order = draft.order
        self._tails, self._nodes = vec[i64]([0] * count), vec[i64]([OUTSIDE] * count)
        # For each task, the tail of the next on its machine, that one's family, and the same tail
        # for its worker.
        self._behind = vec[i64]([0] * (3 * count))
        self._machines = vec[Boundary](
            [Boundary(t if t.longest else None) for t in shop.changeovers]
        )
        self._workers = vec[Boundary]([Boundary(None) for _ in shop.capacities])
        self._settled: i64 = 0
        self._opened: i64 = 0
        self._makespan: i64 = 0
        for task in shop.fixed:
            self._occupy(task.index, task.release + task.duration)
        if lean != OUTSIDE:
            self._sort_by_time(draft)

    @property
    def is_through(self) -> bool:
        return self._opened == len(self._order)

    def open(self, width: i64) -> Graph:
        """The tasks that come next, with the later half of the last window."""
        self._settle(self._opened - min(width, self._opened - self._settled) // 2)
        while self._opened < min(len(self._order), self._settled + width):
            self._uncover(self._order[self._opened])
            self._opened += 1
        window = self._order[self._settled : self._opened]
        graph = Graph(self._shop, len(window), self._is_plain(window))
        sequences = {(NO_MACHINE, True): _virtual(graph), (NO_WORKER, False): _virtual(graph)}
        for node in range(len(window)):
            self._nodes[window[node]] = node
        for node in range(len(window)):
            graph.job_before[node] = graph.job_after[node] = OUTSIDE
            self._add_assignments(graph, window[node], sequences)
        for index in window:
            self._add_precedences(graph, index)
        for index in window:
            self._add_outside(graph, index)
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

    def _lag(self, precedence: Precedence) -> i64:
        if not precedence.is_transported:
            return precedence.lag
        modes = self._mode(precedence.earlier), self._mode(precedence.later)
        return self._precedences.lag(precedence, *modes)

    def _key(self, start: i64, duration: i64, tail: i64) -> i64:
        """It rises along every precedence, whatever the lean."""
        return self._lean * start - (MOST_LEAN - self._lean) * tail + MOST_LEAN // 2 * duration

    def _ready(self, index: i64) -> i64:
        """When the tasks outside the window let it start."""
        ready = self._precedences.releases[index]
        for precedence in self._precedences.before[index]:
            earlier = precedence.earlier
            if self._nodes[earlier] == OUTSIDE:
                end = self._starts[earlier] + self._mode(earlier).duration
                ready = max(ready, end + self._lag(precedence))
        return ready

    def _rest(self, index: i64) -> i64:
        """The longest path from its end along the tasks outside the window."""
        rest = self._deadline_tail(index)
        for precedence in self._precedences.after[index]:
            if self._nodes[precedence.later] == OUTSIDE:
                rest = max(rest, self._lag(precedence) + self._tails[precedence.later])
        return rest

    def _deadline_tail(self, index: i64) -> i64:
        return max(0, self._target - self._precedences.deadlines[index])

    def _sort_by_time(self, draft: Draft) -> None:
        keys = vec[i64]([0] * len(draft.starts))
        for rank in range(len(draft.order) - 1, -1, -1):
            index = draft.order[rank]
            self._measure_tail(index)
            keys[index] = self._key(
                draft.starts[index], self._mode(index).duration, self._tails[index]
            )
        self._order = _sorted_by(keys, draft.order)

    def _measure_tail(self, index: i64) -> None:
        mode, family, rest = self._mode(index), self._shop.tasks[index].family, self._rest(index)
        worker = worker_of(self._shop, index, mode)
        if mode.machine != NO_MACHINE:
            machine = self._machines[mode.machine]
            self._behind[3 * index], self._behind[3 * index + 1] = machine.tail, machine.next_family
            rest = max(rest, machine.changeover(family, machine.next_family) + machine.tail)
        if worker != NO_WORKER:
            self._behind[3 * index + 2] = self._workers[worker].tail
            rest = max(rest, self._workers[worker].tail)
            self._workers[worker].tail = mode.duration + rest
        self._tails[index] = mode.duration + rest
        if mode.machine != NO_MACHINE:
            machine = self._machines[mode.machine]
            machine.tail, machine.next_family = mode.duration + rest, family

    def _uncover(self, index: i64) -> None:
        """The task enters the window, so those behind it become the boundary."""
        mode = self._mode(index)
        worker = worker_of(self._shop, index, mode)
        if mode.machine != NO_MACHINE:
            machine = self._machines[mode.machine]
            machine.tail, machine.next_family = self._behind[3 * index], self._behind[3 * index + 1]
        if worker != NO_WORKER:
            self._workers[worker].tail = self._behind[3 * index + 2]

    def _settle(self, until: i64) -> None:
        for rank in range(self._settled, until):
            index = self._order[rank]
            mode, start = self._mode(index), self._ready(index)
            worker = worker_of(self._shop, index, mode)
            if mode.machine != NO_MACHINE:
                machine, family = self._machines[mode.machine], self._shop.tasks[index].family
                start = max(start, machine.end + machine.changeover(machine.last_family, family))
            if worker != NO_WORKER:
                start = max(start, self._workers[worker].end)
            self._starts[index] = start
            self._occupy(index, start + mode.duration)
        self._settled = until

    def _occupy(self, index: i64, end: i64) -> None:
        mode = self._mode(index)
        worker = worker_of(self._shop, index, mode)
        if mode.machine != NO_MACHINE:
            machine = self._machines[mode.machine]
            machine.end, machine.last_family = max(machine.end, end), self._shop.tasks[index].family
        if worker != NO_WORKER:
            self._workers[worker].end = max(self._workers[worker].end, end)
        self._makespan = max(self._makespan, end + self._deadline_tail(index))

    def _is_plain(self, window: vec[i64]) -> bool:
        shop, precedences = self._shop, self._precedences
        for index in window:
            if len(precedences.before[index]) > 1 or len(precedences.after[index]) > 1:
                return False
            if len(precedences.after[index]) and self._deadline_tail(index):
                return False
            for earlier in precedences.before[index]:
                if precedences.releases[index] > precedences.releases[earlier.earlier]:
                    return False
            for mode in shop.tasks[index].modes:
                has_setups = mode.machine != NO_MACHINE and shop.changeovers[mode.machine].longest
                if has_setups or worker_of(shop, index, mode) != NO_WORKER:
                    return False
        return True

    def _add_precedences(self, graph: Graph, index: i64) -> None:
        node = self._nodes[index]
        for precedence in self._precedences.before[index]:
            earlier, lag = self._nodes[precedence.earlier], self._lag(precedence)
            if earlier == OUTSIDE:
                continue
            if graph.job_before[node] == OUTSIDE and graph.job_after[earlier] == OUTSIDE:
                graph.job_before[node], graph.job_after[earlier] = earlier, node
                graph.lags_before[node] = graph.lags_after[earlier] = lag
                if precedence.is_transported:
                    graph.lags_without_trip[node] = precedence.lag
            else:
                graph.links_before[node] = _with_link(graph.links_before[node], earlier, lag)
                graph.links_after[earlier] = _with_link(graph.links_after[earlier], node, lag)

    def _add_outside(self, graph: Graph, index: i64) -> None:
        """A boundary node stands for the release and for the precedences that leave the window."""
        node, ready, rest = self._nodes[index], self._ready(index), self._rest(index)
        has_before, has_after = graph.job_before[node] != OUTSIDE, graph.job_after[node] != OUTSIDE
        needs_entry = not has_before or (ready > 0 and not graph.is_plain)
        if not (needs_entry or not has_after or rest > 0):
            return
        boundary = graph.add_boundary(ready, rest, 0, NO_FAMILY)
        if needs_entry:
            graph.entries = append(graph.entries, node)
            graph.entry_times = append(graph.entry_times, ready)
        if not has_before:
            graph.job_before[node] = boundary
        elif needs_entry:
            graph.links_before[node] = _with_link(graph.links_before[node], boundary, 0)
        if not has_after:
            graph.job_after[node] = boundary
        elif rest > 0:
            graph.links_after[node] = _with_link(graph.links_after[node], boundary, 0)

    def _add_assignments(
        self, graph: Graph, index: i64, sequences: dict[tuple[int, bool], TaskSequence]
    ) -> None:
        task, assignments = self._shop.tasks[index], vec[Assignment]()
        for mode in task.modes:
            keys = (int(mode.machine), True), (int(worker_of(self._shop, index, mode)), False)
            for number, is_machine in keys:
                if (number, is_machine) not in sequences:
                    outside = self._machines[number] if is_machine else self._workers[number]
                    sequences[number, is_machine] = _sequence(graph, outside)
            assignment = Assignment(len(assignments), mode, sequences[keys[0]], sequences[keys[1]])
            assignments = append(assignments, assignment)
        node = self._nodes[index]
        graph.families_before[node] = graph.families_after[node] = task.family
        graph.assignments = append(graph.assignments, assignments)
        graph.chosen = append(graph.chosen, assignments[self._positions[index]])


def _virtual(graph: Graph) -> TaskSequence:
    return TaskSequence(graph.add_boundary(0, 0, 0, NO_FAMILY), None, True)


def _sequence(graph: Graph, outside: Boundary) -> TaskSequence:
    node = graph.add_boundary(outside.end, outside.tail, outside.last_family, outside.next_family)
    sequence = TaskSequence(node, outside.changeovers, False)
    graph.sequences = append(graph.sequences, sequence)
    return sequence


def _with_link(links: vec[i64], node: i64, lag: i64) -> vec[i64]:
    return append(append(links[:], node), lag)


def _sorted_by(keys: vec[i64], order: vec[i64]) -> vec[i64]:
    """Equal keys keep their order."""
    return vec[i64](sorted(order, key=list(keys).__getitem__))
