"""How one job passes through the shop, behind all the jobs before it.

All that those leave it is a *front*: for each machine, the time at which it is free and, in a
shop with changeovers, `width` places further on, the family that it had last. The last machine is
a spare one, always free, for the steps that take no time.
"""

# lagshop: compile

from typing import Final, final

from librt.vecs import append, vec
from mypy_extensions import i64

from scheduling.shop.search.improve.permutation.tariffs import NEVER
from scheduling.shop.search.params import JOB_ORDER
from scheduling.shop.search.problem.indexed import IndexedShop
from scheduling.shop.search.problem.tasks import NO_MACHINE, Task, end_of

STEPS_PER_WORK_UNIT: Final = 20


@final
class Route:
    """A job's steps; each lag follows the step at its position.

    A step that `blocks` stays on its machine until the next starts. The route `is_simple` if it has
    no lags, changeovers, empty steps or blocking, and comes back to no machine.
    """

    def __init__(self, shop: IndexedShop, job: vec[Task], backwards: bool) -> None:
        spare, tasks = shop.machine_count, list(job)
        steps, lags = (tasks[::-1], tasks[-2::-1]) if backwards else (tasks, tasks[:-1])
        machines = [spare if task.machine == NO_MACHINE else task.machine for task in steps]
        self.machines = vec[i64](machines)
        self.durations = vec[i64]([task.duration for task in steps])
        self.min_lags = vec[i64]([task.min_lag for task in lags] + [0])
        self.max_lags = vec[i64]([task.max_lag for task in lags])
        self.blocks = vec[bool]([task.leaves != end_of(task.index) for task in lags] + [False])
        self.has_blocking = any(self.blocks)
        self.release = job[0].release
        self.family = job[0].family
        self.has_max_lags = any(task.has_max_lag for task in lags)
        visited = {machine for machine in machines if machine != spare}
        self.skips_machines = len(visited) < spare
        has_lags = self.has_max_lags or any(task.min_lag > 0 for task in lags)
        self.is_simple = len(visited) == len(machines) and not (has_lags or self.has_blocking)
        self.only_blocks = len(visited) == len(machines) and not has_lags and all(self.blocks[:-1])


@final
class Routes:
    """All the jobs' routes. One change of order shifts times by about `time_scale`.

    Given `dues`, time runs backwards, and each job is released at minus its due date. A front
    then has tails: from each machine's next start, the longest way to a job's lateness.
    """

    def __init__(self, shop: IndexedShop, dues: vec[i64] | None = None) -> None:
        backwards = self._backwards = dues is not None
        self.has_changeovers = any(table.longest > 0 for table in shop.changeovers)
        self.of_job = vec[Route]([Route(shop, job, backwards) for job in shop.jobs])
        self.width: i64 = shop.machine_count + 1
        self.ends = vec[i64]([0] * max(len(job) for job in shop.jobs))
        longest = max([0.0] + [float(table.longest) for table in shop.changeovers])
        self.time_scale = shop.mean_duration + min(
            longest, JOB_ORDER.changeover_scale * shop.mean_duration
        )
        self.steps: i64 = 0  # of work done
        self._families: i64 = 1 + max(task.family for task in shop.tasks)
        self._changeovers = vec[i64]()
        self._tables = vec[i64]([0] * self.width)  # where each machine's changeovers begin
        if self.has_changeovers:
            self._lay_out_changeovers(shop, backwards)
        families = [0] * self.width if self.has_changeovers else []
        self.opening = vec[i64]([-NEVER if backwards else 0] * self.width + families)
        self.opening[self.width - 1] = -NEVER
        for route in self.of_job:
            route.is_simple = route.is_simple and not self.has_changeovers
            route.only_blocks = route.only_blocks and not self.has_changeovers
        if dues is not None:
            for job in range(len(dues)):
                self.of_job[job].release = -dues[job]
        elif self.has_changeovers:
            for task in shop.fixed:
                self.opening[self.width + task.machine] = task.family

    def follow(self, job: i64, before: vec[i64], after: vec[i64]) -> i64:
        """Put the job behind one front, which makes another or changes that. Returns its end."""
        route = self.of_job[job]
        if route.skips_machines:
            for place in range(len(before)):
                after[place] = before[place]
            self.steps += len(before) // 2
        if not route.is_simple:
            if route.only_blocks:
                return self._follow_blocking(route, before, after)
            return self._follow_in_full(route, before, after)
        machines, durations, end = route.machines, route.durations, route.release
        for position in range(len(machines)):
            machine = machines[position]
            end = max(end, before[machine]) + durations[position]
            after[machine] = end
        self.steps += len(machines) + 8
        return end

    def time_steps(self, route: Route, front: vec[i64]) -> None:
        """Put in `ends` the earliest ends of the route's steps, were it to follow this front."""
        machines, durations, min_lags = route.machines, route.durations, route.min_lags
        ends, ready, count = self.ends, route.release, len(machines)
        for position in range(count):
            ready = max(ready, self.ready_for(route.family, machines[position], front))
            ready += durations[position]
            if self._backwards and route.blocks[position]:
                # The next step takes its machine as soon as this one ends.
                ready = max(ready, self.ready_for(route.family, machines[position + 1], front))
            ends[position] = ready
            ready += min_lags[position]
        if route.has_max_lags:
            max_lags, end = route.max_lags, ends[count - 1]
            for position in range(count - 2, i64(-1), -1):
                end = max(ends[position], end - durations[position + 1] - max_lags[position])
                ends[position] = end
        self.steps += 3 * count + 12

    def ready_for(self, family: i64, machine: i64, front: vec[i64]) -> i64:
        """When the machine is free and changed over."""
        if not self.has_changeovers:
            return front[machine]
        row = self._tables[machine] + front[self.width + machine] * self._families
        return front[machine] + self._changeovers[row + family]

    def changeover(self, job: i64, next_job: i64) -> i64:
        """Summed over the machines, between two neighbours in the order."""
        route, total = self.of_job[next_job], i64(0)
        cell = self.of_job[job].family * self._families + route.family
        for machine in route.machines:
            total += self._changeovers[self._tables[machine] + cell]
        return total

    def longest_across(self, front: vec[i64], tails: vec[i64]) -> i64:
        """The greatest lateness that a front forces on the jobs that have these tails."""
        longest: i64 = -NEVER
        width = self.width
        if self.has_changeovers:
            for machine in range(width - 1):
                ready = self.ready_for(tails[width + machine], machine, front)
                longest = max(longest, ready + tails[machine])
        else:
            for machine in range(width - 1):
                longest = max(longest, front[machine] + tails[machine])
        self.steps += len(front)
        return longest

    def _lay_out_changeovers(self, shop: IndexedShop, backwards: bool) -> None:
        """In one array, which is the quickest to read. Machines with none share its first table."""
        count = self._families
        times = vec[i64]([0] * (count * count))
        for machine in range(shop.machine_count):
            table = shop.changeovers[machine]
            if table.longest == 0:
                continue
            self._tables[machine] = len(times)
            for last in range(count):
                for family in range(count):
                    time = table.direct(family, last) if backwards else table.direct(last, family)
                    times = append(times, time)
        self._changeovers = times

    def _follow_blocking(self, route: Route, before: vec[i64], after: vec[i64]) -> i64:
        """With no buffers, a job leaves each machine when the next is free. So too backwards."""
        machines, durations, last = route.machines, route.durations, len(route.machines) - 1
        leaves = max(route.release, before[machines[0]])
        for position in range(last):
            leaves = max(leaves + durations[position], before[machines[position + 1]])
            after[machines[position]] = leaves
        leaves += durations[last]
        after[machines[last]] = leaves
        self.steps += last + 9
        return leaves

    def _follow_in_full(self, route: Route, before: vec[i64], after: vec[i64]) -> i64:
        self.time_steps(route, before)
        machines, ends, width = route.machines, self.ends, self.width
        for position in range(len(machines)):
            leaves = ends[position]
            if route.blocks[position] and not self._backwards:
                leaves = ends[position + 1] - route.durations[position + 1]
            after[machines[position]] = leaves
        after[width - 1] = -NEVER
        if self.has_changeovers:
            for machine in machines:
                after[width + machine] = route.family
        return ends[len(machines) - 1]
