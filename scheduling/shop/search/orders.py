"""What given times decide: the order on each machine, the runs, and who hands on a resource."""

# lagshop: compile

from typing import final

from librt.vecs import append, vec
from mypy_extensions import i64

from scheduling.shop.search.problem.indexed import IndexedShop
from scheduling.shop.search.problem.links import Link
from scheduling.shop.search.problem.tasks import (
    ALONE,
    NO_MACHINE,
    NO_TASK,
    Mode,
    Task,
    end_of,
    start_of,
)


@final
class Supply:
    """Units of a resource that come free at `time`, which is `offset` after an event."""

    def __init__(self, amount: i64, event: i64, offset: i64, time: i64) -> None:
        self.amount = amount
        self.event = event
        self.offset = offset
        self.time = time


@final
class Pool:
    """A resource's units: `unused` ones, and supplies in the order in which they come free."""

    def __init__(self, capacity: i64) -> None:
        self.unused = capacity
        self.supplies = vec[Supply]()
        self.head: i64 = 0

    def put(self, supply: Supply) -> None:
        supplies = self.supplies = append(self.supplies, supply)
        position = len(supplies) - 1
        while position > self.head and supplies[position - 1].time > supply.time:
            supplies[position] = supplies[position - 1]
            position -= 1
        supplies[position] = supply


@final
class Orders:
    """Any times that keep these orders, the links and the calendars keep every rule.

    A task follows `machine_before` by `changeovers`, and is timed as its run's longest mode is.
    `handovers` are the further links that runs and resources need, in the order of their later
    tasks, and `ties` those that go backwards.
    """

    def __init__(
        self, shop: IndexedShop, modes: vec[Mode], starts: vec[i64], by_start: vec[i64]
    ) -> None:
        count = len(shop.tasks)
        self.shop = shop
        self.modes = modes
        self.timing = modes[:] if shop.has_batches else modes
        self.machine_before = vec[i64]([NO_TASK] * count)
        self.changeovers = vec[i64]([0] * count)
        self.run_leaders = vec[i64]([NO_TASK] * count) if shop.has_batches else vec[i64]()
        self.handovers = vec[Link]()
        self.ties = vec[Link]()
        self.changeover_time: i64 = 0
        self.bans_broken: i64 = 0
        self._starts = starts
        self._pools = vec[Pool]([Pool(capacity) for capacity in shop.capacities])
        self._order_machines(by_start)
        if len(self._pools):
            self._share_resources(by_start)

    def given_time(self, event: i64) -> i64:
        start = self._starts[event >> 1]
        return self.timing[event >> 1].end(start) if event & 1 else start

    def are_mates(self, task: i64, other: i64) -> bool:
        """Whether the two share a run."""
        leaders = self.run_leaders
        return len(leaders) > 0 and leaders[task] != NO_TASK and leaders[task] == leaders[other]

    def _order_machines(self, by_start: vec[i64]) -> None:
        shop, modes, starts = self.shop, self.modes, self._starts
        lasts = vec[i64]([NO_TASK] * shop.machine_count)
        mates = vec[i64]([NO_TASK] * len(modes))  # the task before each in its run
        for machine in range(shop.machine_count):
            for task in shop.standing[machine]:
                mates[task.index], lasts[machine] = lasts[machine], task.index
        for index in by_start:
            machine, kind = modes[index].machine, modes[index].run_kind
            if machine == NO_MACHINE:
                continue
            last, lasts[machine] = lasts[machine], index
            if kind != ALONE:
                self.run_leaders[index] = index
            if last == NO_TASK:
                continue
            if kind != ALONE and kind == modes[last].run_kind and starts[index] == starts[last]:
                mates[index] = last
                self._join(index, mates)
            else:
                self._follow(shop.tasks[index], machine, last, mates)

    def _join(self, index: i64, mates: vec[i64]) -> None:
        mate = mates[index]
        self.run_leaders[index] = self.run_leaders[mate]
        self.ties = append(self.ties, Link(start_of(index), start_of(mate), 0))
        self.handovers = append(self.handovers, Link(start_of(mate), start_of(index), 0))
        if self.timing[index].duration <= self.timing[mate].duration:
            self.timing[index] = self.timing[mate]
            return
        while mate != NO_TASK:
            self.timing[mate] = self.timing[index]
            mate = mates[mate]

    def _follow(self, task: Task, machine: i64, last: i64, mates: vec[i64]) -> None:
        changeovers, tasks = self.shop.changeovers[machine], self.shop.tasks
        self.machine_before[task.index] = last
        if changeovers.longest or changeovers.has_bans:
            changeover = changeovers.direct(tasks[last].family, task.family)
            self.changeovers[task.index] = changeover
            self.changeover_time += changeover
            if changeovers.is_forbidden(tasks[last].family, task.family):
                self.bans_broken += 1
        mate = mates[last]
        while mate != NO_TASK:
            if tasks[mate].is_fixed or self.shop.has_blocking:
                link = Link(tasks[mate].leaves, start_of(task.index), self.changeovers[task.index])
                link.machine = machine
                self.handovers = append(self.handovers, link)
            mate = mates[mate]

    def _share_resources(self, by_start: vec[i64]) -> None:
        for task in self.shop.fixed:
            for claim in task.modes[0].claims:
                pool = self._pools[claim.resource]
                until = self.given_time(claim.until) + claim.offset
                pool.unused -= claim.amount
                pool.put(Supply(claim.amount, claim.until, claim.offset, until))
        among_machines, self.handovers = self.handovers, vec[Link]()
        position: i64 = 0
        for index in by_start:
            while position < len(among_machines) and among_machines[position].later >> 1 == index:
                self.handovers = append(self.handovers, among_machines[position])
                position += 1
            self._serve(index)

    def _serve(self, index: i64) -> None:
        claims, start = self.modes[index].claims, self._starts[index]
        for claim in claims:
            if self.given_time(claim.until) + claim.offset > start:
                self._take(self._pools[claim.resource], claim.amount, index)
        for claim in claims:
            until = self.given_time(claim.until) + claim.offset
            if until > start:
                supply = Supply(claim.amount, claim.until, claim.offset, until)
                self._pools[claim.resource].put(supply)
            elif claim.until != end_of(index):
                # A job that takes no time holds nothing, so long as it stays that way.
                self.ties = append(self.ties, Link(claim.until, start_of(index), 0))

    def _take(self, pool: Pool, amount: i64, index: i64) -> None:
        """Take the units that come free first. The past may have taken more than there is."""
        taken = min(amount, pool.unused)
        pool.unused -= taken
        amount -= taken
        while amount > 0:
            supply = pool.supplies[pool.head]
            taken = min(amount, supply.amount)
            supply.amount -= taken
            amount -= taken
            if supply.amount == 0:
                pool.head += 1
            self.handovers = append(
                self.handovers, Link(supply.event, start_of(index), supply.offset)
            )
