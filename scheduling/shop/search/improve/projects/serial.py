"""The serial scheme: each task in turn starts as early as its predecessors and resources allow."""

# lagshop: compile

from typing import Final, final

from librt.vecs import append, vec
from mypy_extensions import i64

from core_search.tree.budget import UNLIMITED
from scheduling.shop.search.problem.goals import BREACHES, FIRST_OBJECTIVE, OVERSHOOT
from scheduling.shop.search.problem.indexed import IndexedShop
from scheduling.shop.search.problem.links import Link
from scheduling.shop.search.problem.tasks import NO_MACHINE, end_of

WORD_BITS: Final = 62


def is_project(shop: IndexedShop) -> bool:
    """All that this fast path can't handle is named here."""
    has_dates = len(shop.goals[BREACHES].charges) + len(shop.goals[OVERSHOOT].charges) > 0
    if has_dates or not shop.goals[FIRST_OBJECTIVE].is_makespan or len(shop.capacities) == 0:
        return False
    if shop.has_calendars or shop.has_batches or shop.has_blocking or shop.permutation:
        return False
    if len(shop.fixed) or len(shop.trips) or len(shop.pulls) or sum(_widths(shop)) > WORD_BITS:
        return False
    if any(table.longest or table.has_bans for table in shop.changeovers):
        return False
    for task in shop.tasks:
        if len(task.modes) > 1 or any(c.until != end_of(task.index) for c in task.modes[0].claims):
            return False
    return all(link.gap >= 0 and link.earlier & 1 for link in shop.links)


def _widths(shop: IndexedShop) -> list[int]:
    """The bits for each resource and then each machine; the highest of them is a guard."""
    return [int(most).bit_length() + 1 for most in shop.capacities] + [2] * shop.machine_count


@final
class SerialScheme:
    """If `backwards`, time runs from the end, and releases are let be.

    What is free of all resources at a time is packed in one word, so that one subtraction tries
    them all: a field that goes below zero loses its guard bit. The times at which that word
    changes are a linked list, and a task's search begins where its last predecessor's ended.
    """

    def __init__(self, shop: IndexedShop, backwards: bool) -> None:
        count = len(shop.tasks)
        self.starts = vec[i64]([0] * count)
        self.durations = vec[i64]([task.duration for task in shop.tasks])
        self.steps: i64 = 0
        self._releases = vec[i64]([0 if backwards else task.release for task in shop.tasks])
        self._before = vec[vec[Link]]([vec[Link]() for _ in shop.tasks])
        for link in shop.links:
            source, target = link.earlier >> 1, link.later >> 1
            if backwards:
                source, target = target, source
            gap = self.durations[source] + link.gap
            self._before[target] = append(self._before[target], Link(source, target, gap))
        self._guards: i64 = 0
        self._all_free: i64 = 0
        self._needs = vec[i64]([0] * count)
        self._pack(shop)
        self._times = vec[i64]([0] * (2 * count + 2))
        self._free = vec[i64]([0] * (2 * count + 2))
        self._next = vec[i64]([0] * (2 * count + 2))
        self._first_nodes = vec[i64]([0] * count)
        self._node_count: i64 = 0

    def run(self, order: vec[i64]) -> i64:
        """Fill `starts`, and return the makespan. The order must keep the links."""
        starts = self.starts
        self._times[0], self._free[0], self._next[0] = 0, self._all_free, 1
        self._times[1], self._node_count = UNLIMITED, 2
        makespan: i64 = 0
        for task in order:
            ready = self._releases[task]
            node: i64 = 0
            for link in self._before[task]:
                if starts[link.earlier] + link.gap >= ready:
                    ready = starts[link.earlier] + link.gap
                    node = self._first_nodes[link.earlier]
            starts[task] = self._book(task, node, ready)
            makespan = max(makespan, starts[task] + self.durations[task])
        return makespan

    def _book(self, task: i64, node: i64, start: i64) -> i64:
        times, free, following = self._times, self._free, self._next
        need, guards, duration = self._needs[task], self._guards, self.durations[task]
        steps: i64 = 4
        while times[following[node]] <= start:
            node = following[node]
            steps += 1
        first = node
        while times[node] < start + duration:
            if (free[node] - need) & guards != guards:
                first = following[node]
                start = times[first]
            node = following[node]
            steps += 1
        self.steps += steps
        node = self._first_nodes[task] = self._split(first, start)
        while times[node] < start + duration:
            self._split(node, start + duration)
            free[node] -= need
            node = following[node]
        return start

    def _split(self, node: i64, time: i64) -> i64:
        """If the time lies within this node's stretch, the node that begins there."""
        if not self._times[node] < time < self._times[self._next[node]]:
            return node
        new = self._node_count
        self._node_count += 1
        self._times[new], self._free[new], self._next[new] = (
            time,
            self._free[node],
            self._next[node],
        )
        self._next[node] = new
        return new

    def _pack(self, shop: IndexedShop) -> None:
        units: list[int] = []
        unit = 1
        for width, capacity in zip(
            _widths(shop), list(shop.capacities) + [1] * shop.machine_count, strict=True
        ):
            units.append(unit)
            guard = unit << (width - 1)
            self._guards += guard
            self._all_free += guard + capacity * unit
            unit <<= width
        for task in shop.tasks:
            for claim in task.modes[0].claims:
                self._needs[task.index] += claim.amount * units[claim.resource]
            if task.machine != NO_MACHINE:
                self._needs[task.index] += units[len(shop.capacities) + task.machine]
