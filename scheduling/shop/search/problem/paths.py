"""Longest paths along the links alone: each event's head and tail, or a circle that can't hold."""

# lagshop: compile

from typing import final

from librt.vecs import append, vec
from mypy_extensions import i64

from scheduling.shop.search.problem.indexed import IndexedShop
from scheduling.shop.search.problem.links import Link
from scheduling.shop.search.problem.tasks import ALONE, NO_TASK, Task, end_of, start_of


@final
class Paths:
    """Over the links whose goals rank above `soft_rank`, with each task in its quickest mode.

    `heads` are the events' least times, and `tails` the least times from them to the last end.
    Neither means anything if there is a `circle`, which lists some tasks that lie on one.
    """

    def __init__(self, shop: IndexedShop, soft_rank: i64) -> None:
        self._shop = shop
        self._links = vec[Link]()
        for task in shop.tasks:
            start, end = start_of(task.index), end_of(task.index)
            for link in task.pushes:
                self._keep(link, soft_rank)
            self._keep(Link(start, end, task.duration), soft_rank)
        for position in range(len(shop.pulls) - 1, -1, -1):
            link = shop.pulls[position]
            slowest = _slowest(shop.tasks[link.later >> 1])
            self._keep(link, soft_rank)
            if link.later & 1 and slowest >= 0:
                self._keep(Link(link.later, link.later - 1, -slowest), soft_rank)
        self.circle = vec[i64]()
        self.heads = vec[i64](
            [shop.tasks[event >> 1].release for event in range(2 * len(shop.tasks))]
        )
        self.tails = vec[i64]([0] * len(self.heads))
        if self._settle_heads():
            self._settle_tails()
            self._open_calendars()

    def _keep(self, link: Link, soft_rank: i64) -> None:
        if link.goal < soft_rank:
            self._links = append(self._links, link)

    def _settle_heads(self) -> bool:
        heads = self.heads
        causes = vec[i64]([NO_TASK] * len(heads))
        while True:
            risen: i64 = NO_TASK
            for link in self._links:
                if heads[link.earlier] + link.gap > heads[link.later]:
                    heads[link.later] = heads[link.earlier] + link.gap
                    causes[link.later], risen = link.earlier, link.later
            if risen == NO_TASK:
                return True
            if self._find_circle(causes, risen):
                return False

    def _find_circle(self, causes: vec[i64], event: i64) -> bool:
        """Causes that run in a circle show one of positive length."""
        for _ in range(len(causes)):
            event = causes[event]
            if event == NO_TASK:
                return False
        self.circle = vec[i64]([event >> 1])
        other = causes[event]
        while other != event:
            self.circle = append(self.circle, other >> 1)
            other = causes[other]
        return True

    def _settle_tails(self) -> None:
        tails, changed = self.tails, True
        while changed:
            changed = False
            for position in range(len(self._links) - 1, -1, -1):
                link = self._links[position]
                if tails[link.later] + link.gap > tails[link.earlier]:
                    tails[link.earlier] = tails[link.later] + link.gap
                    changed = True

    def _open_calendars(self) -> None:
        """One more pass, in which each task also waits for open time."""
        heads = self.heads
        for link in self._links if self._shop.has_calendars else vec[Link]():
            least = heads[link.earlier] + link.gap
            if link.later == link.earlier + 1 and link.later & 1:
                modes, start = self._shop.tasks[link.later >> 1].modes, heads[link.earlier]
                least = max(least, min([mode.soonest_end(start) for mode in modes]))
            heads[link.later] = max(heads[link.later], least)


def _slowest(task: Task) -> i64:
    """The longest that it can last, or −1 if that is not known."""
    for mode in task.modes:
        if mode.pauses or mode.run_kind != ALONE:
            return -1
    return task.modes[len(task.modes) - 1].duration
