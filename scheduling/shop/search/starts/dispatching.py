"""Non-delay dispatching: a machine that comes free takes the most urgent task in its queue."""

# lagshop: compile

import heapq
from typing import Final, final

from librt.random import Random
from librt.vecs import vec
from mypy_extensions import i64

from core_search.temporal.stack import Stack
from core_search.tree.budget import UNLIMITED
from scheduling.shop.search.goals import BREACHES, OVERSHOOT
from scheduling.shop.search.indexed import IndexedShop
from scheduling.shop.search.schedule import Schedule, sorted_schedule
from scheduling.shop.search.starts.priorities import ATC, Priorities
from scheduling.shop.search.tasks import NO_MACHINE, Mode, Task

FORESIGHT: Final = 6.0  # of ATC, in mean durations
CHANGEOVER_WEIGHT: Final = 3  # ATC takes a changeover for this many times as long as it is
MOST_LOOKED_AT: Final = 150  # of a queue, when looking ahead


def flows_freely(shop: IndexedShop) -> bool:
    """Whether a task can wait in a queue for as long as it takes, and needs only its machine."""
    if len(shop.pulls) or len(shop.capacities) or len(shop.trips) or len(shop.fixed):
        return False
    if shop.has_blocking or shop.permutation or not shop.has_chains:
        return False
    has_dates = len(shop.goals[BREACHES].charges) + len(shop.goals[OVERSHOOT].charges) > 0
    return not (has_dates or any(table.has_bans for table in shop.changeovers))


@final
class Outlook:
    """How to look ahead: most work remaining, but feed the busy machines that would run dry.

    Short tasks go first by `brevity`. `feeding` is the most that a starved machine counts for, in
    mean durations. That is halved by a queue of `depth`, and fades with the machine's slack at the
    rate `focus`. By `thrift`, a task shuns the machines that are slow at it. By `slope`, the jobs
    go first whose long tasks come late (Palmer). Each job has its `favours` too, if any are given.
    """

    def __init__(self, slope: float = 0.0) -> None:
        self.slope = slope
        self.favours = vec[float]()
        self.brevity, self.feeding, self.depth, self.focus, self.thrift = 2.0, 10.0, 1.0, 0.1, 1.0

    def varied(self, random: Random) -> "Outlook":
        other = Outlook(_scaled(self.slope, random))
        other.brevity, other.feeding = _scaled(self.brevity, random), _scaled(self.feeding, random)
        other.depth, other.focus = _scaled(self.depth, random), _scaled(self.focus, random)
        other.thrift = _scaled(self.thrift, random)
        return other


def _scaled(weight: float, random: Random) -> float:
    return max(1e-3, min(1e3, weight * (0.25 + random.random()) / (0.25 + random.random())))


@final
class Station:
    """A machine with its queue. `promised` is when it would be through with that."""

    def __init__(self) -> None:
        self.queue = Stack()
        self.family: i64 = 0
        self.free_from: i64 = 0
        self.promised: i64 = 0
        self.to_come: i64 = 0  # the work that has yet to join a queue, and is quickest here
        self.is_called = False


@final
class Dispatcher:
    """For a shop that `flows_freely`. A task queues at the machine that would finish it first.

    An `outlook` takes the place of the rule.
    """

    def __init__(
        self, shop: IndexedShop, priorities: Priorities, rule: i64, outlook: Outlook | None = None
    ) -> None:
        self.steps: i64 = 0
        self._shop = shop
        self._priorities = priorities
        self._rule = rule
        self._outlook = outlook
        self._least_makespan: i64 = 0  # by the stations' work
        self._modes = vec[Mode]([task.modes[0] for task in shop.tasks])
        self._starts = vec[i64]([0] * len(shop.tasks))
        self._urgencies = vec[float]([0.0] * len(shop.tasks))
        self._stations = vec[Station]([Station() for _ in range(shop.machine_count)])
        for task in shop.tasks:
            if task.machine != NO_MACHINE:
                self._stations[task.machine].to_come += task.duration
        # Times with a task that arrives then or, numbered after the tasks, a machine that is free.
        self._events: list[tuple[int, int]] = sorted((j[0].release, j[0].index) for j in shop.jobs)

    def schedule(self) -> Schedule:
        tasks = self._shop.tasks
        while self._events:
            time, subject = heapq.heappop(self._events)
            if subject < len(tasks):
                self._arrive(tasks[subject], time)
            else:
                self._serve(subject - len(tasks), time)
            self.steps += 60
        return sorted_schedule(self._shop, self._modes, self._starts, lenient=False)

    def _arrive(self, task: Task, time: i64) -> None:
        best, soonest, least = task.modes[0], i64(UNLIMITED), float(UNLIMITED)
        thrift = 0.0 if self._outlook is None else self._outlook.thrift
        for mode in task.modes:
            free = time if mode.machine == NO_MACHINE else self._stations[mode.machine].promised
            end = mode.end(mode.first_start(max(time, free), 0))
            score = float(end - time) + thrift * float(mode.duration)
            if score < least:
                best, soonest, least = mode, end, score
        self._modes[task.index] = best
        if task.machine != NO_MACHINE:
            self._stations[task.machine].to_come -= task.duration
        if best.machine == NO_MACHINE:
            self._start(task, time)
            return
        left, station = self._priorities.work_left[task.index], self._stations[best.machine]
        self._urgencies[task.index] = self._priorities.urgency(
            self._rule, task.job, time, best.duration, left
        )
        station.queue.push(task.index)
        station.promised = soonest
        self._least_makespan = max(self._least_makespan, soonest + station.to_come)
        self._call(best.machine, time)

    def _call(self, machine: i64, time: i64) -> None:
        station = self._stations[machine]
        if station.queue.size and not station.is_called:
            station.is_called = True
            event = int(max(time, station.free_from)), int(len(self._shop.tasks) + machine)
            heapq.heappush(self._events, event)

    def _serve(self, machine: i64, time: i64) -> None:
        station, changeovers = self._stations[machine], self._shop.changeovers[machine]
        queue, urgencies = station.queue.items, self._urgencies
        count, outlook = station.queue.size, self._outlook
        if outlook is not None:
            count = min(count, MOST_LOOKED_AT)
            for position in range(count):
                urgencies[queue[position]] = self._look_ahead(queue[position], time, outlook)
            self.steps += 10 * count
        elif self._rule == ATC:
            self._price(station, machine, time)
        best: i64 = 0
        for position in range(1, count):
            if urgencies[queue[position]] > urgencies[queue[best]]:
                best = position
        self.steps += count
        task = self._shop.tasks[queue[best]]
        queue[best] = station.queue.pop()
        ready = changeovers.done(station.free_from, changeovers.direct(station.family, task.family))
        station.free_from = self._start(task, max(time, ready))
        station.family, station.is_called = task.family, False
        station.promised = max(station.promised, station.free_from)
        self._call(machine, time)

    def _look_ahead(self, index: i64, time: i64, outlook: Outlook) -> float:
        tasks, unit = self._shop.tasks, max(1.0, self._shop.mean_duration)
        duration, feeding = self._modes[index].duration, outlook.feeding
        left = float(self._priorities.work_left[index]) - outlook.brevity * float(duration)
        job = tasks[index].job
        left += outlook.slope * self._priorities.slopes[job]
        left += outlook.favours[job] if len(outlook.favours) else 0.0
        urgency, arrival = left / unit, time + duration
        for later in range(index + 1, index + 3):
            if tasks[later - 1].is_last or tasks[later].machine == NO_MACHINE:
                break
            station = self._stations[tasks[later].machine]
            arrival += tasks[later - 1].min_lag
            start = max(arrival, station.promised)
            queued = float(start - arrival) / unit
            slack = float(max(0, self._least_makespan - start - station.to_come)) / unit
            urgency += feeding / ((1.0 + queued / outlook.depth) * (1.0 + slack * outlook.focus))
            arrival, feeding = start + tasks[later].duration, feeding / 2.0
        return urgency

    def _price(self, station: Station, machine: i64, time: i64) -> None:
        shop, priorities = self._shop, self._priorities
        foresight = FORESIGHT * max(1.0, shop.mean_duration)
        for position in range(station.queue.size):
            task = shop.tasks[station.queue.items[position]]
            changeover = shop.changeovers[machine].direct(station.family, task.family)
            length = float(self._modes[task.index].duration + CHANGEOVER_WEIGHT * changeover)
            left = priorities.work_left[task.index]
            self._urgencies[task.index] = priorities.tardiness_cost(
                task.job, time, length, left, foresight
            )
        self.steps += 4 * station.queue.size

    def _start(self, task: Task, ready: i64) -> i64:
        mode = self._modes[task.index]
        start = self._starts[task.index] = mode.first_start(ready, 0)
        if not task.is_last:
            arrival = max(mode.end(start) + task.min_lag, self._shop.tasks[task.index + 1].release)
            heapq.heappush(self._events, (int(arrival), int(task.index + 1)))
        return mode.end(start)
