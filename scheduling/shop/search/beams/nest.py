"""Machine orders for some jobs of a plain shop, into which further tasks are pushed."""

# lagshop: compile

from typing import Final, final

from librt.vecs import vec
from mypy_extensions import i64

from core_search.temporal.stack import Stack
from core_search.tree.budget import UNLIMITED
from scheduling.shop.search.indexed import IndexedShop

ABSENT: Final = -1


@final
class Nest:
    """Each machine's tasks form a ring through `following`, closed by the node `count` + machine.

    `starts` are the earliest that the orders and lags allow. None may pass its `latest`.
    """

    def __init__(self, shop: IndexedShop) -> None:
        count, machines = len(shop.tasks), shop.machine_count
        self.count: i64 = count
        self.durations = vec[i64]([task.duration for task in shop.tasks] + [0] * machines)
        self.starts = vec[i64]([0] * (count + machines))
        self.latest = vec[i64]([UNLIMITED] * (count + machines))
        self.following = vec[i64]([ABSENT] * count + list(range(count, count + machines)))
        self.preceding = self.following[:]
        self.steps: i64 = 0
        self._tasks = shop.tasks
        self._trail = Stack()  # nodes, each with the start that it had
        self._pushed = Stack()

    def load(self, starts: vec[i64], following: vec[i64], give: i64) -> None:
        """Each task may be pushed later by `give`."""
        self.starts, self.following, self._trail.size = starts[:], following[:], 0
        latest, preceding = self.latest, self.preceding
        for node in range(len(following)):
            if following[node] != ABSENT:
                preceding[following[node]] = node
                latest[node] = starts[node] + give if node < self.count else i64(UNLIMITED)
        self.steps += len(following) // 4

    def end(self, node: i64) -> i64:
        return self.starts[node] + self.durations[node]

    def free_from(self, machine: i64) -> i64:
        return self.end(self.preceding[self.count + machine])

    def ready(self, node: i64) -> i64:
        """When its job lets it start."""
        if self._tasks[node].is_first:
            return 0
        return self.end(node - 1) + self._tasks[node - 1].min_lag

    def mark(self) -> i64:
        return self._trail.size

    def insert(self, node: i64, before: i64) -> bool:
        """Put a job's next task behind `before`. Even if that fails, it is there to `remove`."""
        after = self.following[before]
        self.following[before] = self.preceding[after] = node
        self.preceding[node], self.following[node] = before, after
        self.starts[node] = max(self.ready(node), self.end(before))
        self.latest[node] = self.latest[after] - self.durations[node]
        return self.starts[node] <= self.latest[node] and self._push_from(node)

    def remove(self, node: i64, mark: i64) -> None:
        trail, before, after = self._trail, self.preceding[node], self.following[node]
        while trail.size > mark:
            start = trail.pop()
            self.starts[trail.pop()] = start
        self.following[before], self.preceding[after] = after, before

    def _push_from(self, source: i64) -> bool:
        """False if a task goes past its latest, or the push comes round to its source."""
        pushed, starts, durations = self._pushed, self.starts, self.durations
        pushed.size = 0
        pushed.push(source)
        position: i64 = 0
        while position < pushed.size:
            node = pushed.items[position]
            position += 1
            self.steps += 1
            task = self._tasks[node]
            end = starts[node] + durations[node]
            after = self.following[node]
            if not task.is_first:
                least = starts[node] - self._tasks[node - 1].max_lag - durations[node - 1]
                if least > starts[node - 1] and not self._push(node - 1, least, source):
                    return False
            if node != source and not task.is_last:
                least = end + task.min_lag
                if least > starts[node + 1] and not self._push(node + 1, least, source):
                    return False
            if after < self.count and end > starts[after] and not self._push(after, end, source):
                return False
        return True

    def _push(self, node: i64, start: i64, source: i64) -> bool:
        if node == source or start > self.latest[node]:
            return False
        self._trail.push(node)
        self._trail.push(self.starts[node])
        self.starts[node] = start
        self._pushed.push(node)
        return True
