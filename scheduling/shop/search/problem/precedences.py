"""A shop's links as plain precedences, for the methods that work on an acyclic graph."""

# lagshop: compile

from typing import Final, final

from librt.vecs import append, vec
from mypy_extensions import i64

from core_search.tree.budget import UNLIMITED
from scheduling.shop.search.problem.goals import FIRST_OBJECTIVE
from scheduling.shop.search.problem.indexed import IndexedShop
from scheduling.shop.search.problem.links import Link
from scheduling.shop.search.problem.tasks import Mode

NO_DEADLINE: Final = UNLIMITED


@final
class Precedence:
    """The task `later` starts at least `lag` after `earlier` ends, or after the trip if longer."""

    def __init__(self, earlier: i64, later: i64, lag: i64, is_transported: bool) -> None:
        self.earlier = earlier
        self.later = later
        self.lag = lag
        self.is_transported = is_transported


@final
class Precedences:
    """By task: its precedences, its release with the past counted in, and its latest end.

    Max lags and overlaps are left out. `order` lists the movable tasks, each after all that come
    before it. It lacks some if the precedences form a cycle.
    """

    def __init__(self, shop: IndexedShop) -> None:
        self.shop = shop
        self.before = vec[vec[Precedence]]([vec[Precedence]() for _ in shop.tasks])
        self.after = vec[vec[Precedence]]([vec[Precedence]() for _ in shop.tasks])
        self.releases = vec[i64]([task.release for task in shop.tasks])
        self.deadlines = vec[i64]([NO_DEADLINE] * len(shop.tasks))
        self.order = vec[i64]()
        for task in shop.tasks:
            for link in task.pushes:
                self._add(link)
        for rank in range(FIRST_OBJECTIVE):
            for charge in shop.goals[rank].charges:
                for position in range(len(charge.events)):
                    event, due = charge.events[position], charge.dues[position]
                    due += i64(0) if event & 1 else shop.tasks[event >> 1].duration
                    self.deadlines[event >> 1] = min(self.deadlines[event >> 1], due)
        self._sort()

    @property
    def is_acyclic(self) -> bool:
        return len(self.order) == len(self.shop.movable)

    def lag(self, precedence: Precedence, earlier: Mode, later: Mode) -> i64:
        if precedence.is_transported:
            return max(precedence.lag, self.shop.trip(earlier, later))
        return precedence.lag

    def _add(self, link: Link) -> None:
        source, later = self.shop.tasks[link.earlier >> 1], link.later >> 1
        lag = link.gap if link.earlier & 1 else link.gap - source.duration
        if source.is_fixed:
            self.releases[later] = max(self.releases[later], source.release + source.duration + lag)
        elif lag >= 0 and link.room == 0:
            precedence = Precedence(source.index, later, lag, link.is_transported)
            self.before[later] = append(self.before[later], precedence)
            self.after[source.index] = append(self.after[source.index], precedence)

    def _sort(self) -> None:
        waiting = vec[i64]([len(before) for before in self.before])
        order = vec[i64]([index for index in self.shop.movable if waiting[index] == 0])
        position: i64 = 0
        while position < len(order):
            for precedence in self.after[order[position]]:
                waiting[precedence.later] -= 1
                if waiting[precedence.later] == 0:
                    order = append(order, precedence.later)
            position += 1
        self.order = order
