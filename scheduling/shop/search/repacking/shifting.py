"""Moves tasks in time, keeping every queue's order and every rule."""

# lagshop: compile

from typing import Final, final

from librt.vecs import vec
from mypy_extensions import i64

from core_search.temporal.stack import Stack
from scheduling.shop.search.indexed import IndexedShop
from scheduling.shop.search.repacking.queues import Queues
from scheduling.shop.search.repacking.tariff import Tariff
from scheduling.shop.search.tasks import Mode, Task, end_of, start_of

GIVE: Final = 3.0  # the most that one job pushes another's task, in mean durations
MOST_PUSHED: Final = 50
MOST_SLID: Final = 80  # jobs


@final
class Shifting:
    """Whoever gets False from it must undo the queues' changes."""

    def __init__(self, shop: IndexedShop, queues: Queues, tariff: Tariff) -> None:
        count = len(shop.tasks)
        self.give: i64 = max(1, int(GIVE * shop.mean_duration))
        self._shop, self._queues, self._latest = shop, queues, tariff.latest
        self._has_trips = len(shop.trips) > 0
        self._pushed = Stack()
        self._freed = Stack()  # jobs that may now have room to go earlier
        self._is_out = vec[bool]([False] * len(shop.jobs))
        self._round: i64 = 0
        self._most_cost = 0.0
        self._rounds, self._limits = vec[i64]([0] * count), vec[i64]([0] * count)
        self._starts, self._least_ends = vec[i64]([0] * count), vec[i64]([0] * count)
        self._min_lags = vec[i64]([0] * count)  # before each task, from a fixed one too
        for index in shop.movable:
            for link in shop.tasks[index].pushes:
                self._min_lags[index] = link.gap

    def ready(self, task: Task, mode: Mode, end_before: i64) -> i64:
        """When its job lets it start, if the task before it ends then."""
        if task.is_first:
            return task.release
        lag = self._min_lags[task.index]
        if self._has_trips:
            queues = self._queues
            lag = max(lag, self._shop.trip(queues.modes[queues.ways[task.index - 1]], mode))
        return max(task.release, end_before + lag)

    def take_out(self, tasks: vec[Task]) -> bool:
        """False if those that become neighbours are banned, or lack their changeover."""
        queues = self._queues
        self._is_out[tasks[0].job] = True
        for task in tasks:
            after = queues.following[task.index]
            queues.leave(task.index)
            if after < queues.count:
                self._freed.push(self._shop.tasks[after].job)
                if not self._follows_well(after):
                    return False
        return True

    def empty(self, jobs: list[vec[Task]]) -> bool:
        """Likewise for many jobs at once, behind which nothing is to close up."""
        queues = self._queues
        stays = vec[bool]([not task.is_fixed for task in self._shop.tasks])
        for tasks in jobs:
            for task in tasks:
                queues.leave(task.index)
                stays[task.index] = False
        return all(self._follows_well(node) for node in range(queues.count) if stays[node])

    def close_up(self, jobs: vec[vec[Task]]) -> None:
        """Let the jobs behind those taken out, and those behind them, go earlier."""
        freed, position = self._freed, i64(0)
        while position < min(MOST_SLID, freed.size):
            if not self._is_out[freed.items[position]]:
                self._slide(jobs[freed.items[position]])
            position += 1

    def forget(self, job: i64) -> None:
        self._is_out[job], self._freed.size = False, 0

    def begin_job(self) -> None:
        """From now on, `give` counts from the tasks' present starts."""
        self._round += 1

    def push_from(self, source: Task, most_cost: float) -> bool:
        """Make room for a task that has just joined a queue, the latest of its job to do so."""
        queues, tasks, pushed = self._queues, self._shop.tasks, self._pushed
        self._most_cost, pushed.size = most_cost, 0
        pushed.push(source.index)
        position: i64 = 0
        while position < pushed.size:
            node = pushed.items[position]
            task, after = tasks[node], queues.following[node]
            position += 1
            if after < queues.count:
                free = queues.free_for(queues.table(queues.ways[node]), node, after)
                if free > queues.starts[after] and not self._push(after, free, 0, source):
                    return False
            if not task.is_first:
                least_end = queues.starts[node] - tasks[node - 1].max_lag
                is_pulled = least_end > queues.ends[node - 1]
                if is_pulled and not self._push(node - 1, 0, least_end, source):
                    return False
            if task is not source and not task.is_last:
                mode = queues.modes[queues.ways[node + 1]]
                ready = self.ready(tasks[node + 1], mode, queues.ends[node])
                if ready > queues.starts[node + 1] and not self._push(node + 1, ready, 0, source):
                    return False
        return True

    def is_in_time(self, node: i64, start: i64, end: i64) -> bool:
        return start <= self._latest[start_of(node)] and end <= self._latest[end_of(node)]

    def _follows_well(self, node: i64) -> bool:
        queues = self._queues
        table, before = queues.table(queues.ways[node]), queues.preceding[node]
        is_ready = queues.free_for(table, before, node) <= queues.starts[node]
        return is_ready and not queues.is_banned(table, before, node)

    def _push(self, node: i64, ready: i64, least_end: i64, source: Task) -> bool:
        queues = self._queues
        if node == source.index or self._pushed.size > MOST_PUSHED:
            return False
        if self._rounds[node] != self._round:
            self._rounds[node], self._limits[node] = self._round, queues.starts[node] + self.give
        mode = queues.modes[queues.ways[node]]
        start = mode.first_start(max(ready, queues.starts[node]), least_end)
        if start > self._limits[node] and self._shop.tasks[node].job != source.job:
            return False
        end = mode.end(start)
        queues.move(node, start, end)
        self._pushed.push(node)
        return self.is_in_time(node, start, end) and queues.cost() <= self._most_cost

    def _slide(self, tasks: vec[Task]) -> None:
        """Move one job to the earliest times that its places and its max lags allow."""
        queues, starts, least_ends = self._queues, self._starts, self._least_ends
        for task in tasks:
            least_ends[task.index] = 0
        position: i64 = 0
        while position < len(tasks):
            task = tasks[position]
            node, way, end_before = task.index, queues.ways[task.index], i64(0)
            if position > 0:
                end_before = queues.modes[queues.ways[node - 1]].end(starts[node - 1])
            elif not task.is_first:
                end_before = queues.ends[node - 1]
            mode = queues.modes[way]
            free = queues.free_for(queues.table(way), queues.preceding[node], node)
            ready = max(free, self.ready(task, mode, end_before))
            is_stuck = ready == queues.starts[node]
            starts[node] = ready if is_stuck else mode.first_start(ready, least_ends[node])
            queues.steps += 3
            if position > 0 and starts[node] - end_before > tasks[position - 1].max_lag:
                position -= 1
                least_ends[node - 1] = starts[node] - tasks[position].max_lag
            else:
                position += 1
        for task in tasks:
            node, after = task.index, queues.following[task.index]
            if starts[node] < queues.starts[node]:
                queues.move(node, starts[node], queues.modes[queues.ways[node]].end(starts[node]))
                if after < queues.count:
                    self._freed.push(self._shop.tasks[after].job)
