"""A flow line with a choice of machines at each stage, whose schedule follows from a job order.

The first stage takes the jobs in that order, and each later one as they arrive. A task goes to the
machine on which it ends first. This is the usual decoder for hybrid flow shops.
"""

# lagshop: compile

from graphlib import CycleError, TopologicalSorter
from typing import Final, final

from librt.random import Random
from librt.vecs import append, vec
from mypy_extensions import i64

from core_search.tree.budget import UNLIMITED, Budget
from scheduling.shop.search.improve.acceptance import tolerance
from scheduling.shop.search.improve.permutation.tariffs import Tariff
from scheduling.shop.search.params import STAGES
from scheduling.shop.search.problem.indexed import IndexedShop
from scheduling.shop.search.problem.tasks import NO_MACHINE, NO_TASK, Mode, Task

STEPS_PER_WORK_UNIT: Final = 12


def stages_of(shop: IndexedShop) -> list[list[int]]:
    """For each stage in turn, each job's task there or NO_TASK. Empty unless jobs flow one way.

    A stage is a group of machines among which some task can choose.
    """
    groups = list(range(shop.machine_count))
    for task in shop.tasks:
        if any(mode.machine == NO_MACHINE for mode in task.modes):
            return []
        joined = {groups[mode.machine] for mode in task.modes}
        if len(joined) > 1:
            groups = [groups[task.machine] if group in joined else group for group in groups]
    line: TopologicalSorter[int] = TopologicalSorter()
    for job in shop.jobs:
        for task in job:
            earlier = [] if task.is_first else [groups[shop.tasks[task.index - 1].machine]]
            line.add(groups[task.machine], *earlier)
    try:
        stages = {group: [int(NO_TASK)] * len(shop.jobs) for group in line.static_order()}
    except CycleError:
        return []
    for job in shop.jobs:
        for task in job:
            stages[groups[task.machine]][task.job] = task.index
    return list(stages.values())


@final
class StageDecoder:
    """After `decode`, `starts` and `positions` have the schedule, and `ends` the jobs' ends."""

    def __init__(self, shop: IndexedShop, stages: list[list[int]]) -> None:
        self.starts = vec[i64]([task.release for task in shop.tasks])
        self.positions = vec[i64]([0] * len(shop.tasks))
        self.ends = vec[i64]([0] * len(shop.jobs))
        self.steps: i64 = 0
        self._shop = shop
        self._stages = vec[vec[i64]]([vec[i64](stage) for stage in stages])
        self._releases = vec[i64]([job[0].release for job in shop.jobs])
        self._is_plain = not (shop.has_calendars or any(t.longest for t in shop.changeovers))
        self._free = vec[i64]([0] * shop.machine_count)
        self._families = self._free[:]
        # The modes of all tasks in one row, as this is read far more quickly.
        self._firsts, self._machines, self._durations = vec[i64]([0]), vec[i64](), vec[i64]()
        for task in shop.tasks:
            for mode in task.modes:
                self._machines = append(self._machines, mode.machine)
                self._durations = append(self._durations, mode.duration)
            self._firsts = append(self._firsts, len(self._machines))
        self._lags = vec[i64]([task.min_lag for task in shop.tasks])

    def decode(self, order: vec[i64]) -> None:
        queue, ends, free = order[:], self.ends, self._free
        for machine in range(len(free)):
            free[machine] = self._families[machine] = 0
        for task in self._shop.fixed:
            free[task.machine], self._families[task.machine] = task.release, task.family
        for job in range(len(ends)):
            ends[job] = self._releases[job]
        for number in range(len(self._stages)):
            stage = self._stages[number]
            if number:
                self._sort_by_arrival(queue)
            for job in queue:
                index = stage[job]
                if index != NO_TASK:
                    end = (
                        self._place_plain(index, ends[job])
                        if self._is_plain
                        else self._place(self._shop.tasks[index], ends[job])
                    )
                    ends[job] = end + self._lags[index]
        self.steps += len(self._machines) * (1 if self._is_plain else 4) + 2 * len(self._lags)

    def _sort_by_arrival(self, queue: vec[i64]) -> None:
        ends = self.ends
        for placed in range(1, len(queue)):
            job, place = queue[placed], placed
            arrival = ends[job]
            while place > 0 and ends[queue[place - 1]] > arrival:
                queue[place] = queue[place - 1]
                place -= 1
            queue[place] = job
            self.steps += placed - place

    def _place_plain(self, index: i64, ready: i64) -> i64:
        machines, durations, free = self._machines, self._durations, self._free
        best, soonest = i64(0), i64(UNLIMITED)
        for mode in range(self._firsts[index], self._firsts[index + 1]):
            end = max(ready, free[machines[mode]]) + durations[mode]
            best = mode if end < soonest else best
            soonest = min(soonest, end)
        free[machines[best]] = soonest
        self.starts[index], self.positions[index] = (
            soonest - durations[best],
            best - self._firsts[index],
        )
        return soonest

    def _place(self, task: Task, ready: i64) -> i64:
        soonest, best = i64(UNLIMITED), task.modes[0]
        for position in range(len(task.modes)):
            mode = task.modes[position]
            start = mode.first_start(max(ready, self._free_for(mode, task)), 0)
            if mode.end(start) < soonest:
                soonest, best = mode.end(start), mode
                self.starts[task.index], self.positions[task.index] = start, position
        self._free[best.machine], self._families[best.machine] = soonest, task.family
        return soonest

    def _free_for(self, mode: Mode, task: Task) -> i64:
        changeovers = self._shop.changeovers[mode.machine]
        changeover = changeovers.direct(self._families[mode.machine], task.family)
        return changeovers.done(self._free[mode.machine], changeover)


@final
class StageAnnealing:
    """Simulated annealing over the job order, by moving one job or swapping two."""

    def __init__(
        self, decoder: StageDecoder, tariff: Tariff, order: vec[i64], random: Random
    ) -> None:
        self._decoder, self._tariff, self._random = decoder, tariff, random
        self._order = order[:]
        self._cost = self._cost_of(order)
        self.best_order, self.best_cost = order[:], self._cost

    def advance(self, budget: Budget, until: i64, temperature: float) -> None:
        decoder = self._decoder
        while budget.spend(1 + decoder.steps // STEPS_PER_WORK_UNIT) and budget.work < until:
            decoder.steps = 0
            order = self._neighbour()
            cost = self._cost_of(order)
            if float(cost - self._cost) <= tolerance(temperature, self._random):
                self._order, self._cost = order, cost
                if cost < self.best_cost:
                    self.best_order, self.best_cost = order, cost
        decoder.steps = 0

    def _neighbour(self) -> vec[i64]:
        order, random, count = self._order[:], self._random, len(self._order)
        source, target = random.randrange(count), random.randrange(count)
        draw = random.random()
        if draw < STAGES.end_chance:
            target = min(count - 1, random.randrange(8))
            target = count - 1 - target if random.randrange(2) else target
        elif draw < 2.0 * STAGES.end_chance:
            target = max(0, min(count - 1, source + random.randrange(21) - 10))
        job, step = order[source], i64(1 if target > source else -1)
        if random.random() < STAGES.swap_chance:
            order[source] = order[target]
        else:
            while source != target:
                order[source] = order[source + step]
                source += step
        order[target] = job
        return order

    def _cost_of(self, order: vec[i64]) -> i64:
        self._decoder.decode(order)
        ends, cost = self._decoder.ends, i64(0)
        for job in range(len(ends)):
            cost = self._tariff.add(cost, job, ends[job])
        return cost
