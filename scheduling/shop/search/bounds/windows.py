"""The windows that a plain shop's tasks keep if it is to end by a given makespan."""

# lagshop: compile

from typing import Final, final

from librt.vecs import vec
from mypy_extensions import i64

from core_search.tree.budget import UNLIMITED
from scheduling.shop.search.problem.indexed import IndexedShop
from scheduling.shop.search.problem.tasks import NO_MACHINE
from scheduling.shop.search.sorting import insertion_sort

NEVER: Final = -UNLIMITED


@final
class Side:
    """One direction of time. `heads` are the least times before the tasks, seen that way.

    The task at `index + step` comes next in its job, from `least_gaps` to `most_gaps` after the
    start of this one. Where the job has no next, the least gap is NEVER.
    """

    def __init__(self, shop: IndexedShop, step: i64) -> None:
        count = len(shop.tasks)
        self.step = step
        self.heads = vec[i64]([0] * count)
        self.least_gaps = vec[i64]([NEVER] * count)
        self.most_gaps = vec[i64]([UNLIMITED] * count)
        queues: list[list[int]] = [[] for _ in range(shop.machine_count)]
        for task in shop.tasks:
            if task.machine != NO_MACHINE:
                queues[task.machine].append(task.index)
            if not task.is_last:
                first = task if step > 0 else shop.tasks[task.index + 1]
                self.least_gaps[first.index] = first.duration + task.min_lag
                self.most_gaps[first.index] = first.duration + task.max_lag
        self.queues = vec[vec[i64]]([vec[i64](queue) for queue in queues])  # sorted by head


@final
class Windows:
    """Each task lies between its head on the `forward` side, and its head on the `backward` one."""

    def __init__(self, shop: IndexedShop) -> None:
        self.forward, self.backward = Side(shop, 1), Side(shop, -1)
        self.makespan: i64 = 0
        self.steps: i64 = 0
        self._durations = vec[i64]([task.duration for task in shop.tasks])
        self._machines = vec[i64]([task.machine for task in shop.tasks])
        self._is_stale = vec[bool]([False] * shop.machine_count)
        zeros = vec[i64]([0] * max([0, *[len(queue) for queue in self.forward.queues]]))
        # One machine's tasks, by place in its queue
        self._starts, self._lengths, self._dues = zeros[:], zeros[:], zeros[:]
        self._ends_from, self._raised = zeros[:], zeros[:]

    def room(self, index: i64) -> i64:
        around = self.forward.heads[index] + self.backward.heads[index]
        return self.makespan - around - self._durations[index]

    def end_by(self, makespan: i64) -> bool:
        """Narrow the windows for a makespan no longer than the last. False if one closes."""
        self.makespan = makespan
        for index in range(len(self._durations)):
            for side in self.forward, self.backward:
                if not self._raise(side, index, side.heads[index]):
                    return False
        return self._settle()

    def delay(self, side: Side, index: i64, ticks: i64) -> bool:
        """Likewise, for a longer head of one task."""
        return self._raise(side, index, side.heads[index] + ticks) and self._settle()

    def save(self) -> tuple[vec[i64], vec[i64]]:
        self.steps += len(self._durations) // 4
        return self.forward.heads[:], self.backward.heads[:]

    def restore(self, saved: tuple[vec[i64], vec[i64]]) -> None:
        self.forward.heads, self.backward.heads = saved[0][:], saved[1][:]
        for machine in range(len(self._is_stale)):
            self._is_stale[machine] = False

    def _raise(self, side: Side, index: i64, head: i64) -> bool:
        """Lags pass it on to the later tasks of its job, and max lags to the earlier."""
        heads, step, node = side.heads, side.step, index
        fits = self._set(side, index, head)
        while fits and side.least_gaps[node] != NEVER:
            head, node = heads[node] + side.least_gaps[node], node + step
            if head <= heads[node]:
                break
            fits = self._set(side, node, head)
        node = index - step
        while fits and 0 <= node < len(heads):
            head = heads[node + step] - side.most_gaps[node]
            if head <= heads[node]:
                break
            fits, node = self._set(side, node, head), node - step
        return fits

    def _set(self, side: Side, index: i64, head: i64) -> bool:
        side.heads[index] = head
        if self._machines[index] != NO_MACHINE:
            self._is_stale[self._machines[index]] = True
        self.steps += 8
        return self.room(index) >= 0

    def _settle(self) -> bool:
        is_stale, is_settled = self._is_stale, False
        while not is_settled:
            is_settled = True
            for machine in range(len(is_stale)):
                if is_stale[machine]:
                    is_stale[machine] = is_settled = False
                    if not self._narrow(machine, self.forward, self.backward):
                        return False
                    if not self._narrow(machine, self.backward, self.forward):
                        return False
        return True

    def _narrow(self, machine: i64, side: Side, other: Side) -> bool:
        queue, heads = side.queues[machine], side.heads
        insertion_sort(queue, heads)
        for place in range(len(queue)):
            index = queue[place]
            self._starts[place] = self._raised[place] = heads[index]
            self._lengths[place] = self._durations[index]
            self._dues[place] = self.makespan - other.heads[index]
        self.steps += 3 * len(queue) * len(queue)
        for place in range(len(queue)):
            if not self._find_edges(len(queue), self._dues[place]):
                return False
            self._follow_predecessors(len(queue), place)
        for place in range(len(queue)):
            index, head = queue[place], self._raised[place]
            if head > heads[index] and not self._raise(side, index, head):
                return False
        return True

    def _find_edges(self, count: i64, due: i64) -> bool:
        """A task that can't be done by then with those that must, comes after them (Nuijten)."""
        starts, lengths, dues, raised = self._starts, self._lengths, self._dues, self._raised
        ends_from, work, end = self._ends_from, i64(0), i64(NEVER)
        for place in range(count - 1, -1, -1):
            if dues[place] <= due:
                work += lengths[place]
                end = max(end, starts[place] + work)
            ends_from[place] = end
        earlier_end = i64(NEVER)
        for place in range(count):
            if dues[place] <= due:
                earlier_end = max(earlier_end, starts[place] + work)
                work -= lengths[place]
            elif earlier_end + lengths[place] > due:
                raised[place] = max(raised[place], end)
            elif starts[place] + work + lengths[place] > due:
                raised[place] = max(raised[place], ends_from[place])
        return end <= due

    def _follow_predecessors(self, count: i64, last: i64) -> None:
        """Those that must start before it can end."""
        starts, lengths, dues = self._starts, self._lengths, self._dues
        own_end, end = starts[last] + lengths[last], i64(NEVER)
        for place in range(count):
            if dues[place] - lengths[place] < own_end and place != last:
                end = max(end, starts[place]) + lengths[place]
        self._raised[last] = max(self._raised[last], end)
