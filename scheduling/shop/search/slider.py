"""Starts tasks later, where that shortens a wait with a max lag and costs nothing."""

# lagshop: compile

from typing import Final, final

from librt.vecs import append, vec
from mypy_extensions import i64

from core_search.temporal.stack import Stack
from core_search.tree.budget import UNLIMITED
from scheduling.shop.search.problem.links import Link
from scheduling.shop.search.problem.tasks import NO_TASK, end_of, start_of
from scheduling.shop.search.schedule import Schedule

MOST_PUSHES: Final = 3000  # in one try
MOST_ROUNDS: Final = 8  # in which a calendar may push the later task of a wait on


@final
class Slider:
    """Moves tasks later within the schedule's orders, but no event past its cap."""

    def __init__(self, schedule: Schedule) -> None:
        shop, orders = schedule.shop, schedule.orders
        self.times = schedule.times[:]
        self._schedule = schedule
        self._caps = vec[i64]([UNLIMITED] * len(self.times))
        self._onward = vec[vec[Link]]([vec[Link]() for _ in shop.tasks])
        self._copies = vec[Link]()
        self._queue = Stack()
        self._undo = Stack()
        for link in shop.links:
            copy = Link(link.earlier, link.later, schedule.gaps[link.index])
            if link.room:
                # No wait may grow past half its room, nor any further if it is past that.
                wait = self.times[link.later] - self.times[link.earlier]
                copy.gap = min(wait, link.gap + (link.room + 1) // 2)
            elif schedule.overshoot(link):
                copy.gap = link.gap - schedule.overshoot(link)
            self._copies = append(self._copies, copy)
            self._add(copy)
        for index in schedule.by_start:
            before = orders.machine_before[index]
            if before != NO_TASK:
                link = Link(shop.tasks[before].leaves, start_of(index), orders.changeovers[index])
                link.machine = schedule.modes[index].machine
                self._add(link)
        for link in orders.handovers:
            self._add(link)
        for link in orders.ties:
            self._add(link)
        self._set_caps()

    def shorten(self, link: Link, gap: i64) -> None:
        """Raise the link's gap to this, or as near as it goes."""
        copy = self._copies[link.index]
        least = copy.gap
        while gap > least:
            if self._try(copy, gap):
                return
            gap -= 1
            if not self._try(copy, least + 1):
                return
            least += 1
            while least < gap:
                middle = (least + gap + 1) // 2
                if self._try(copy, middle):
                    least = middle
                else:
                    gap = middle - 1

    def _add(self, link: Link) -> None:
        self._onward[link.earlier >> 1] = append(self._onward[link.earlier >> 1], link)

    def _set_caps(self) -> None:
        schedule, caps = self._schedule, self._caps
        for goal in schedule.shop.goals:
            for charge in goal.charges:
                late = charge.lateness(self.times)
                for position in range(0 if charge.flat and late else len(charge.events)):
                    event = charge.events[position]
                    caps[event] = min(caps[event], charge.dues[position] + late)
        for index in schedule.by_start:
            if schedule.stays(index):
                caps[start_of(index)] = self.times[start_of(index)]

    def _try(self, link: Link, gap: i64) -> bool:
        former, link.gap = link.gap, gap
        self._undo.size = 0
        if self._spread(link.earlier >> 1):
            return True
        link.gap = former
        while self._undo.size:
            time = self._undo.pop()
            self.times[self._undo.pop()] = time
        return False

    def _spread(self, origin: i64) -> bool:
        """If the pushes come round to where they began, only a calendar can end the circle."""
        shop, times, queue = self._schedule.shop, self.times, self._queue
        rounds_left: i64 = MOST_ROUNDS if shop.has_calendars else 0
        queue.size = 0
        queue.push(origin)
        head: i64 = 0
        while head < queue.size:
            for link in self._onward[queue.items[head]]:
                least = shop.reach(link, times[link.earlier], link.gap)
                if least > times[link.later]:
                    rounds_left -= 1 if link.later >> 1 == origin else 0
                    if (
                        rounds_left < 0
                        or queue.size > MOST_PUSHES
                        or not self._delay(link.later, least)
                    ):
                        return False
                    queue.push(link.later >> 1)
            head += 1
        return True

    def _delay(self, event: i64, least: i64) -> bool:
        index, times = event >> 1, self.times
        mode = self._schedule.orders.timing[index]
        if event & 1:
            start = mode.first_start(times[start_of(index)], least)
        else:
            start = mode.first_start(least, 0)
        return self._set(start_of(index), start) and self._set(end_of(index), mode.end(start))

    def _set(self, event: i64, time: i64) -> bool:
        self._undo.push(event)
        self._undo.push(self.times[event])
        self.times[event] = time
        return time <= self._caps[event]
