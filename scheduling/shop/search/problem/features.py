"""What is measured of a shop to choose the methods, and to share the effort among them."""

from collections import Counter
from collections.abc import Iterator
from enum import Flag, auto
from functools import cached_property
from graphlib import CycleError, TopologicalSorter
from itertools import pairwise

from librt.vecs import vec

from scheduling.shop.search.problem.goals import BREACHES, OVERSHOOT
from scheduling.shop.search.problem.indexed import IndexedShop
from scheduling.shop.search.problem.tasks import NO_JOB, NO_MACHINE, Task, end_of

PAIRS_PER_CLASH = 4  # on a resource, most pairs may overlap
LEAST_COVER = 0.5  # the share of the machines that a job of a flow line visits, on average


class Rules(Flag):
    """What a shop has beyond chains of steps on fixed machines, with releases and min lags."""

    NONE = 0
    CHOICES = auto()
    MAX_LAGS = auto()
    LINKS = auto()
    FORKS = auto()  # routes that fork, join or overlap
    CHANGEOVERS = auto()
    REPEAT_CHANGEOVERS = auto()  # between two steps of one job
    BANS = auto()
    CALENDARS = auto()
    RESOURCES = auto()
    BATCHES = auto()
    BLOCKING = auto()
    TRANSPORT = auto()
    DEADLINES = auto()
    PINS = auto()
    STEP_RELEASES = auto()
    PAST = auto()
    ONE_JOB_ORDER = auto()


def rules_of(shop: IndexedShop) -> Rules:
    if shop.is_plain:
        lags = Rules.MAX_LAGS if len(shop.pulls) else Rules.NONE
        return lags | (Rules.ONE_JOB_ORDER if shop.permutation else Rules.NONE)
    tables = list(shop.changeovers)
    has_changeovers = any(table.longest for table in tables)
    present = {
        Rules.CHOICES: any(len(task.modes) > 1 for task in shop.tasks),
        Rules.MAX_LAGS: len(shop.pulls) > 0,
        Rules.LINKS: shop.has_cross_links,
        Rules.FORKS: not shop.has_chains,
        Rules.CHANGEOVERS: has_changeovers,
        Rules.REPEAT_CHANGEOVERS: has_changeovers and any(_repeats(shop, j) for j in shop.jobs),
        Rules.BANS: any(table.has_bans for table in tables),
        Rules.CALENDARS: shop.has_calendars or any(t.calendar is not None for t in tables),
        Rules.RESOURCES: len(shop.capacities) > 0,
        Rules.BATCHES: shop.has_batches,
        Rules.BLOCKING: shop.has_blocking,
        Rules.TRANSPORT: len(shop.trips) > 0,
        Rules.DEADLINES: len(shop.goals[OVERSHOOT].charges) > 0,
        Rules.PINS: len(shop.goals[BREACHES].charges) > 0,
        Rules.STEP_RELEASES: shop.has_step_releases,
        Rules.PAST: any(task.job != NO_JOB for task in shop.fixed),
        Rules.ONE_JOB_ORDER: shop.permutation,
    }
    return Rules(sum(rule.value for rule, is_present in present.items() if is_present))


def _repeats(shop: IndexedShop, job: vec[Task]) -> bool:
    """Whether it comes back to a machine that needs time between two steps of its family."""
    family = job[0].family
    machines = (task.machine for task in job if task.machine != NO_MACHINE)
    slow = [machine for machine in machines if shop.changeovers[machine].direct(family, family)]
    return len(set(slow)) < len(slow)


class Features:
    """`play` is the mean room for a wait between two steps, in mean durations, each capped at 3.

    `tied_share` is the share of the waits that have a max lag or block a machine. `pairs` counts
    the pairs of tasks that may meet on a machine or a resource.
    """

    def __init__(self, shop: IndexedShop) -> None:
        self._shop = shop
        tasks = [shop.tasks[index] for index in shop.movable]
        rooms = list(self._rooms(tasks))
        modes = [mode for task in tasks for mode in task.modes if mode.machine != NO_MACHINE]
        loads = Counter(mode.machine for mode in modes)
        self.rules = rules_of(shop)
        self.job_count, self.task_count = len(shop.jobs), len(tasks)
        self.play = sum(rooms) / len(rooms) if rooms else 3
        self.tied_share = sum(map(_is_tied, tasks)) / max(1, len(rooms))
        self.is_flow_shop = len({tuple(task.machine for task in job) for job in shop.jobs}) == 1
        self.pairs = sum(load * (load - 1) // 2 for load in loads.values())
        claims = Counter(
            claim.resource for task in tasks for mode in task.modes for claim in mode.claims
        )
        self.pairs += sum(count * (count - 1) // 2 for count in claims.values()) // PAIRS_PER_CLASH

    @cached_property
    def linked_share(self) -> float:
        """The share of the jobs that wait for another, the first of them aside."""
        tasks = self._shop.tasks
        ends = ((tasks[link.earlier >> 1], tasks[link.later >> 1]) for link in self._shop.links)
        waiting = {task.job for source, task in ends if source.job != task.job}
        return (len(waiting) - 1) / self.job_count

    @cached_property
    def flows_one_way(self) -> bool:
        """Whether it is a flow shop in which jobs skip some machines, but not most."""
        shop = self._shop
        routes = [[task.machine for task in job if task.machine != NO_MACHINE] for job in shop.jobs]
        if sum(map(len, routes)) < LEAST_COVER * len(routes) * int(shop.machine_count):
            return False
        line: TopologicalSorter[int] = TopologicalSorter()
        for machine, next_machine in {pair for route in routes for pair in pairwise(route)}:
            line.add(next_machine, machine)
        try:
            line.prepare()
        except CycleError:
            return False
        return True

    def _rooms(self, tasks: list[Task]) -> Iterator[float]:
        unit = max(1.0, self._shop.mean_duration)
        for task in tasks:
            if not task.is_last:
                room = min(3, int(task.max_lag - task.min_lag) / unit)
                yield room if task.leaves == end_of(task.index) else min(room, 0.5)


def _is_tied(task: Task) -> bool:
    return task.has_max_lag or task.leaves != end_of(task.index)
