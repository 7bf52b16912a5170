"""Non-delay dispatching: a machine that comes free takes the most urgent task in its queue."""

# lagshop: compile

import heapq
from typing import Final, final

from librt.random import Random
from librt.vecs import vec
from mypy_extensions import i64

from core_search.temporal.stack import Stack
from core_search.tree.budget import UNLIMITED
from scheduling.shop.search.construct.priorities import ATC, Priorities
from scheduling.shop.search.params import CONSTRUCTION
from scheduling.shop.search.problem.precedences import Precedences
from scheduling.shop.search.problem.tasks import NO_MACHINE, Mode, Task
from scheduling.shop.search.schedule import Schedule, sorted_schedule

MOST_LOOKED_AT: Final = 150  # of a queue, when looking ahead


@final
class LookAhead:
    """The weights of a rule that takes the most work remaining, but feeds the machines that would
    run dry. Times are in mean durations.
    """

    def __init__(self, slope_weight: float = 0.0) -> None:
        self.duration_weight = 2.0  # short tasks go first
        self.starvation_weight = 10.0  # the most that a machine with no queue counts for
        self.queue_scale = 1.0  # a queue this long halves that
        self.slack_weight = 0.1  # it also fades with the machine's slack, at this rate
        self.slowness_weight = 1.0  # a task shuns the machines that are slow at it
        self.slope_weight = slope_weight  # jobs whose long tasks come late go first (Palmer, 1965)
        self.favours = vec[float]()  # for each job, if any are given

    def varied(self, random: Random) -> "LookAhead":
        other = LookAhead(_scaled(self.slope_weight, random))
        other.duration_weight = _scaled(self.duration_weight, random)
        other.starvation_weight = _scaled(self.starvation_weight, random)
        other.queue_scale = _scaled(self.queue_scale, random)
        other.slack_weight = _scaled(self.slack_weight, random)
        other.slowness_weight = _scaled(self.slowness_weight, random)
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
    """A task queues at the machine that would finish it first.

    `weights` take the place of the rule. The dispatcher knows precedences, changeovers and
    calendars. Its schedule is then timed again under all the rules.
    """

    def __init__(
        self,
        precedences: Precedences,
        priorities: Priorities,
        rule: i64,
        weights: LookAhead | None = None,
    ) -> None:
        shop = precedences.shop
        self.steps: i64 = 0
        self._shop = shop
        self._precedences = precedences
        self._priorities = priorities
        self._rule = rule
        self._weights = weights
        self._least_makespan: i64 = 0  # by the stations' work
        self._modes = vec[Mode]([task.modes[0] for task in shop.tasks])
        self.starts = vec[i64]([task.release for task in shop.tasks])
        self._arrivals = precedences.releases[:]
        self._waiting = vec[i64]([len(before) for before in precedences.before])
        self._urgencies = vec[float]([0.0] * len(shop.tasks))
        self._stations = vec[Station]([Station() for _ in range(shop.machine_count)])
        for task in shop.tasks:
            if task.machine == NO_MACHINE:
                continue
            station = self._stations[task.machine]
            if task.is_fixed:
                station.free_from = max(station.free_from, task.release + task.duration)
                station.promised, station.family = station.free_from, task.family
            else:
                station.to_come += task.duration
        # Times with a task that arrives then or, numbered after the tasks, a machine that is free.
        self._events: list[tuple[int, int]] = sorted(
            (self._arrivals[index], index) for index in shop.movable if self._waiting[index] == 0
        )

    def schedule(self) -> Schedule:
        tasks = self._shop.tasks
        while self._events:
            time, subject = heapq.heappop(self._events)
            if subject < len(tasks):
                self._arrive(tasks[subject], time)
            else:
                self._serve(subject - len(tasks), time)
            self.steps += 60
        return sorted_schedule(self._shop, self._modes, self.starts, lenient=False)

    def _arrive(self, task: Task, time: i64) -> None:
        best, soonest, least = task.modes[0], i64(UNLIMITED), float(UNLIMITED)
        slowness_weight = 0.0 if self._weights is None else self._weights.slowness_weight
        for mode in task.modes:
            free = time if mode.machine == NO_MACHINE else self._stations[mode.machine].promised
            end = mode.end(mode.first_start(max(time, free), 0))
            score = float(end - time) + slowness_weight * float(mode.duration)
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
        count, weights = station.queue.size, self._weights
        if weights is not None:
            count = min(count, MOST_LOOKED_AT)
            for position in range(count):
                urgencies[queue[position]] = self._look_ahead(queue[position], time, weights)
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

    def _look_ahead(self, index: i64, time: i64, weights: LookAhead) -> float:
        tasks, unit = self._shop.tasks, max(1.0, self._shop.mean_duration)
        duration, feeding = self._modes[index].duration, weights.starvation_weight
        left = float(self._priorities.work_left[index]) - weights.duration_weight * float(duration)
        job = tasks[index].job
        left += weights.slope_weight * self._priorities.slopes[job]
        left += weights.favours[job] if len(weights.favours) else 0.0
        urgency, arrival = left / unit, time + duration
        deadline = self._priorities.deadlines[job]
        if (
            time + CONSTRUCTION.deadline_margin * (self._priorities.work_left[index] + duration)
            > deadline
        ):
            urgency += float(UNLIMITED)
        for later in range(index + 1, index + 3):
            if tasks[later - 1].is_last or tasks[later].machine == NO_MACHINE:
                break
            station = self._stations[tasks[later].machine]
            arrival += tasks[later - 1].min_lag
            start = max(arrival, station.promised)
            queued = float(start - arrival) / unit
            slack = float(max(0, self._least_makespan - start - station.to_come)) / unit
            urgency += feeding / (
                (1.0 + queued / weights.queue_scale) * (1.0 + slack * weights.slack_weight)
            )
            arrival, feeding = start + tasks[later].duration, feeding / 2.0
        return urgency

    def _price(self, station: Station, machine: i64, time: i64) -> None:
        shop, priorities = self._shop, self._priorities
        foresight = CONSTRUCTION.queue_foresight * max(1.0, shop.mean_duration)
        for position in range(station.queue.size):
            task = shop.tasks[station.queue.items[position]]
            changeover = shop.changeovers[machine].direct(station.family, task.family)
            length = float(
                self._modes[task.index].duration + CONSTRUCTION.changeover_weight * changeover
            )
            left = priorities.work_left[task.index]
            self._urgencies[task.index] = priorities.tardiness_cost(
                task.job, time, length, left, foresight
            )
        self.steps += 4 * station.queue.size

    def _start(self, task: Task, ready: i64) -> i64:
        mode = self._modes[task.index]
        start = self.starts[task.index] = mode.first_start(ready, 0)
        end = mode.end(start)
        for precedence in self._precedences.after[task.index]:
            later = precedence.later
            self._arrivals[later] = max(self._arrivals[later], end + precedence.lag)
            self._waiting[later] -= 1
            if self._waiting[later] == 0:
                heapq.heappush(self._events, (int(self._arrivals[later]), int(later)))
        return end
