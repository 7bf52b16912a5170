"""A complete schedule: modes, orders, and the earliest times that those allow."""

# lagshop: compile

from typing import Final, final

from librt.vecs import vec
from mypy_extensions import i64

from scheduling.shop.search.orders import Orders
from scheduling.shop.search.problem.goals import (
    BREACHES,
    FIRST_OBJECTIVE,
    OVERSHOOT,
    first_difference,
)
from scheduling.shop.search.problem.indexed import IndexedShop
from scheduling.shop.search.problem.links import UNBREAKABLE, Link
from scheduling.shop.search.problem.tasks import NO_TASK, NO_TIME, Mode, Task, end_of, start_of
from scheduling.shop.search.resequencing import resequenced_tasks

SWEEPS_PAST_GIVEN_TIMES: Final = 50


@final
class Schedule:
    """The orders of the given starts, with every task as early as they allow.

    It costs no more than the given starts: a task that is where the earlier plan had it stays
    there and, if it is `lenient`, a link may be as far broken as it was. Starts that keep the
    other rules always give a schedule that `is_consistent`; others may.

    `by_start` lists the movable tasks in the order of the given starts, which is near enough to
    that of the precedences for longest paths to settle in a few sweeps. `steps` is the work that
    took, and most of it is spared if the starts `are_earliest` already.
    """

    def __init__(
        self,
        shop: IndexedShop,
        modes: vec[Mode],
        starts: vec[i64],
        rough_order: vec[i64],
        lenient: bool,
        are_earliest: bool = False,
    ) -> None:
        self.shop = shop
        self.modes = modes
        self.by_start = _sorted_by(starts, rough_order)
        self.orders = Orders(shop, modes, starts, self.by_start)
        self.gaps = self._link_gaps(lenient) if lenient or len(shop.trips) else shop.gaps
        self.times = vec[i64]([NO_TIME] * (2 * len(shop.tasks)))
        self.costs = vec[i64]([0] * len(shop.goals))
        self.steps: i64 = 0
        self.makespan: i64 = 0
        self.resequenced = vec[bool]()  # for each task, if a goal counts them
        self._tails = vec[i64]()
        for task in shop.fixed:
            self._move(task.index, task.release, 0)
        for index in self.by_start:
            if are_earliest or _stays(shop.tasks[index], modes[index], starts[index]):
                self._move(index, starts[index], 0)
        self.is_consistent = self._start_early(starts)
        if self.is_consistent:
            self._add_up(lenient)
        self.is_valid = self.is_consistent and self.costs[BREACHES] + self.costs[OVERSHOOT] == 0

    @property
    def cost(self) -> i64:
        return self.costs[FIRST_OBJECTIVE]

    def beats(self, other: "Schedule") -> bool:
        return first_difference(self.costs, other.costs, len(self.costs)) < 0

    def starts(self) -> vec[i64]:
        return vec[i64]([self.times[start_of(index)] for index in range(len(self.modes))])

    def mode_positions(self) -> list[int]:
        positions = [0] * len(self.modes)
        for task in self.shop.tasks:
            for position in range(1, len(task.modes)):
                if task.modes[position] is self.modes[task.index]:
                    positions[task.index] = position
        return positions

    def stays(self, index: i64) -> bool:
        """Whether the task has the machine and the start that the earlier plan gave it."""
        return _stays(self.shop.tasks[index], self.modes[index], self.times[start_of(index)])

    def overshoot(self, link: Link) -> i64:
        return max(0, self.times[link.earlier] + link.gap - self.times[link.later])

    def tails(self) -> vec[i64]:
        """For each task, the least time from its start to the end, in a shop with no calendars."""
        if len(self._tails) == 0:
            self._tails = self._longest_tails()
        return self._tails

    def _link_gaps(self, lenient: bool) -> vec[i64]:
        shop, orders, gaps = self.shop, self.orders, self.shop.gaps[:]
        for link in shop.links:
            if link.is_transported:
                trip = shop.trip(self.modes[link.earlier >> 1], self.modes[link.later >> 1])
                gaps[link.index] = max(link.gap, trip)
            elif lenient and link.goal != UNBREAKABLE:
                given = orders.given_time(link.later) - orders.given_time(link.earlier)
                gaps[link.index] = min(link.gap, given)
        return gaps

    def _start_early(self, given: vec[i64]) -> bool:
        sweeps_past: i64 = 0
        while sweeps_past <= SWEEPS_PAST_GIVEN_TIMES:
            was_pushed = self._push_forwards()
            if not (self._pull_backwards() or was_pushed):
                return True
            self.steps += len(given)
            for index in self.by_start:
                if self.times[start_of(index)] > given[index]:
                    sweeps_past += 1
                    break
        return False

    def _push_forwards(self) -> bool:
        """Move tasks behind their predecessors; return False if nothing was out of place."""
        tasks, times, gaps, orders = self.shop.tasks, self.times, self.gaps, self.orders
        handovers = orders.handovers
        position: i64 = 0
        out_of_place = False
        for index in self.by_start:
            task, before = tasks[index], orders.machine_before[index]
            ready = task.release
            if before != NO_TASK:
                changeovers = self.shop.changeovers[self.modes[index].machine]
                left = times[tasks[before].leaves]
                ready = max(ready, changeovers.done(max(0, left), orders.changeovers[index]))
            for link in task.pushes:
                ready = max(ready, times[link.earlier] + gaps[link.index])
            while position < len(handovers) and handovers[position].later >> 1 == index:
                link = handovers[position]
                ready = max(ready, self.shop.reach(link, times[link.earlier], link.gap))
                position += 1
            if ready > times[start_of(index)]:
                self._move(index, ready, 0)
                out_of_place = True
        return out_of_place

    def _pull_backwards(self) -> bool:
        pulls, ties = self.shop.pulls, self.orders.ties
        out_of_place = False
        for position in range(len(pulls) - 1, -1, -1):
            link = pulls[position]
            out_of_place = self._pull(link, self.gaps[link.index]) or out_of_place
        for position in range(len(ties) - 1, -1, -1):
            out_of_place = self._pull(ties[position], 0) or out_of_place
        return out_of_place

    def _pull(self, link: Link, gap: i64) -> bool:
        least, index = self.times[link.earlier] + gap, link.later >> 1
        if least <= self.times[link.later]:
            return False
        if link.later & 1:
            self._move(index, self.times[start_of(index)], least)
        else:
            self._move(index, least, 0)
        return True

    def _move(self, index: i64, ready: i64, least_end: i64) -> None:
        mode = self.orders.timing[index]
        start = mode.first_start(max(ready, self.shop.tasks[index].release), least_end)
        self.times[start_of(index)] = start
        self.times[end_of(index)] = mode.end(start)

    def _add_up(self, lenient: bool) -> None:
        shop, costs = self.shop, self.costs
        for time in self.times:
            self.makespan = max(self.makespan, time)
        for rank in range(len(costs)):
            goal = shop.goals[rank]
            costs[rank] = self.makespan if goal.is_makespan else goal.cost_of_times(self.times)
            if goal.counts_changeovers:
                costs[rank] += self.orders.changeover_time
            if goal.counts_moves:
                for index in self.by_start:
                    if shop.tasks[index].was_at != NO_TIME and not self.stays(index):
                        costs[rank] += 1
            if goal.counts_resequenced:
                self.resequenced = resequenced_tasks(shop, self.modes, self.times, self.by_start)
                for is_resequenced in self.resequenced:
                    costs[rank] += i64(is_resequenced)
        costs[BREACHES] += self.orders.bans_broken
        if lenient:
            for link in shop.links:
                if link.goal != UNBREAKABLE:
                    costs[link.goal] += self.overshoot(link)

    def _longest_tails(self) -> vec[i64]:
        tasks, order, orders = self.shop.tasks, self.by_start, self.orders
        tails = vec[i64]([mode.duration for mode in orders.timing])
        changed = True
        while changed:
            changed = False
            handover = len(orders.handovers) - 1
            for position in range(len(order) - 1, -1, -1):
                index = order[position]
                before, start = orders.machine_before[index], start_of(index)
                if before != NO_TASK:
                    gap = orders.changeovers[index]
                    changed = self._extend(tails, tasks[before].leaves, start, gap) or changed
                for link in tasks[index].pushes:
                    gap = self.gaps[link.index]
                    changed = self._extend(tails, link.earlier, start, gap) or changed
                while handover >= 0 and orders.handovers[handover].later == start:
                    link = orders.handovers[handover]
                    changed = self._extend(tails, link.earlier, start, link.gap) or changed
                    handover -= 1
            for link in self.shop.pulls:
                gap = self.gaps[link.index]
                changed = self._extend(tails, link.earlier, link.later, gap) or changed
            for link in orders.ties:
                changed = self._extend(tails, link.earlier, link.later, 0) or changed
        return tails

    def _extend(self, tails: vec[i64], earlier: i64, later: i64, gap: i64) -> bool:
        timing, index = self.orders.timing, earlier >> 1
        tail = tails[later >> 1] + gap + (earlier & 1) * timing[index].duration
        if later & 1:
            tail -= timing[later >> 1].duration
        if tail <= tails[index]:
            return False
        tails[index] = tail
        return True


def schedule_of(
    shop: IndexedShop,
    starts: list[int],
    positions: list[int] | None = None,
    are_earliest: bool = False,
    lenient: bool = True,
) -> Schedule:
    """The schedule of these starts, in the modes at these positions (by default the first)."""
    modes = vec[Mode]([t.modes[positions[t.index] if positions else 0] for t in shop.tasks])
    return sorted_schedule(shop, modes, vec[i64](starts), are_earliest, lenient)


def sorted_schedule(
    shop: IndexedShop,
    modes: vec[Mode],
    starts: vec[i64],
    are_earliest: bool = False,
    lenient: bool = True,
) -> Schedule:
    order = sorted(shop.movable, key=list(starts).__getitem__)
    return Schedule(shop, modes, starts, vec[i64](order), lenient, are_earliest)


def _stays(task: Task, mode: Mode, start: i64) -> bool:
    return start == task.was_at and mode.is_as_before


def _sorted_by(keys: vec[i64], rough_order: vec[i64]) -> vec[i64]:
    """Indices by rising key, then rising index: an insertion sort, for nearly sorted input."""
    order = rough_order[:]
    for placed in range(1, len(order)):
        index = order[placed]
        key = keys[index]
        position = placed
        while position > 0:
            other = order[position - 1]
            if keys[other] < key or (keys[other] == key and other < index):
                break
            order[position] = other
            position -= 1
        order[position] = index
    return order
