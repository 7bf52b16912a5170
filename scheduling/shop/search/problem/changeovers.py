"""One machine's changeover times, in ticks, between families."""

# lagshop: compile

from typing import Final, final

from librt.vecs import vec
from mypy_extensions import i64

from scheduling.shop.search.problem.calendars import Calendar
from scheduling.shop.search.problem.pair_tables import PairTable

FORBIDDEN: Final = -1  # in place of a time


@final
class Changeovers:
    """`times` has the time between direct neighbours of two families.

    Times need not obey the triangle inequality, so a task in between can be a shortcut.
    `quickest[f]` is the shortest task of family f on the machine, if it has one. With a
    `calendar`, only its open time counts.

    Finding all shortcuts takes cubic time. If that is more than `most_work` steps, `least` is
    only a lower bound, and `has_shortcuts` says only that there may be some.
    """

    def __init__(
        self, times: PairTable, quickest: dict[int, int], calendar: Calendar | None, most_work: i64
    ) -> None:
        self._times = times
        self._shortest_paths = vec[i64]()
        # A detour from a to b takes at least `_ways_out[a]` + `_shortest_task` + `_ways_in[b]`.
        self._ways_out = vec[i64]()
        self._ways_in = vec[i64]()
        self.longest: i64 = times.greatest
        self._shortest_task: i64 = min(quickest.values()) if quickest else self.longest
        self.calendar = calendar if self.longest else None
        self.has_bans = times.least == FORBIDDEN
        self.has_shortcuts = False
        if self._shortest_task < self.longest:
            count: i64 = len(quickest)
            if times.is_dense and count * times.size * times.size <= most_work:
                self._find_shortest_paths(quickest)
            else:
                self.has_shortcuts = True
                if count * count + times.size <= most_work:
                    self._bound_detours(vec[i64](list(quickest)))
        self.is_simple = not (self.has_shortcuts or self.has_bans or self.calendar is not None)

    def direct(self, family: i64, next_family: i64) -> i64:
        return max(0, self._times.at(family, next_family)) if self.longest else 0

    def least(self, family: i64, later_family: i64) -> i64:
        """No two tasks lie closer than this, whatever runs between them."""
        if not self.has_shortcuts:
            return self.direct(family, later_family)
        if len(self._shortest_paths):
            return self._shortest_paths[family * self._times.size + later_family]
        detour = self._shortest_task
        if len(self._ways_out):
            detour += self._ways_out[family] + self._ways_in[later_family]
        return min(detour, self.direct(family, later_family))

    def is_forbidden(self, family: i64, next_family: i64) -> bool:
        return self.has_bans and self._times.at(family, next_family) == FORBIDDEN

    def bans_either(self, earlier: i64, family: i64, later: i64) -> bool:
        return self.is_forbidden(earlier, family) or self.is_forbidden(family, later)

    def done(self, start: i64, changeover: i64) -> i64:
        """When a changeover of this length is over."""
        calendar = self.calendar
        if calendar is None or changeover == 0:
            return start + changeover
        return calendar.done_by(start, changeover)

    def _find_shortest_paths(self, quickest: dict[int, int]) -> None:
        """By the Floyd-Warshall algorithm."""
        size = self._times.size
        paths = vec[i64]([max(0, time) for time in self._times.cells])
        for family, duration in quickest.items():
            onward: i64 = family * size
            for row in range(size):
                through: i64 = paths[row * size + family] + duration
                for later in range(size if through < self.longest else i64(0)):
                    if through + paths[onward + later] < paths[row * size + later]:
                        paths[row * size + later] = through + paths[onward + later]
                        self.has_shortcuts = True
        if self.has_shortcuts:
            self._shortest_paths = paths

    def _bound_detours(self, families: vec[i64]) -> None:
        """A shortest detour leaves for another family on this machine, and comes from one."""
        self._ways_out = vec[i64]([0] * self._times.size)
        self._ways_in = vec[i64]([0] * self._times.size)
        for family in families:
            way_out = way_in = self.longest
            for other in families:
                if other != family:
                    way_out = min(way_out, self.direct(family, other))
                    way_in = min(way_in, self.direct(other, family))
            self._ways_out[family], self._ways_in[family] = way_out, way_in


def no_changeovers() -> Changeovers:
    return Changeovers(PairTable(1, 0, [], [], False), {}, None, 0)
