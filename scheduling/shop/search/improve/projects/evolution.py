"""A genetic search over task orders (Hartmann), with double justification (Valls et al.)."""

# lagshop: compile

from typing import Final, final

from librt.random import Random
from librt.vecs import append, vec
from mypy_extensions import i64

from core_search.tree.budget import Budget
from scheduling.shop.search.improve.projects.serial import SerialScheme
from scheduling.shop.search.params import EVOLUTION
from scheduling.shop.search.problem.indexed import IndexedShop
from scheduling.shop.search.sorting import insertion_sort

STEPS_PER_WORK_UNIT: Final = 10


@final
class Member:
    """An order by start, with its starts. Members of one `signature` have the same starts."""

    def __init__(self, order: vec[i64], starts: vec[i64], makespan: i64) -> None:
        self.order = order
        self.starts = starts
        self.makespan = makespan
        self.signature: i64 = 0
        for task in range(len(starts)):
            self.signature = (self.signature * 31 + starts[task]) & 0xFFFFFFFFFFFF


@final
class Evolution:
    """`order` must keep the links. A child replaces its worse parent, unless it is worse still."""

    def __init__(self, shop: IndexedShop, order: vec[i64], random: Random) -> None:
        count = len(order)
        self._random = random
        self._forwards = SerialScheme(shop, False)
        self._backwards = SerialScheme(shop, True)
        self._neighbours = vec[vec[i64]]([vec[i64]() for _ in range(count)])
        for link in shop.links:
            source, target = link.earlier >> 1, link.later >> 1
            self._neighbours[source] = append(self._neighbours[source], target)
            self._neighbours[target] = append(self._neighbours[target], source)
        self._marks = vec[i64]([0] * count)
        self._mark: i64 = 0
        self.best = self._justified(order[:])
        self._members = vec[Member]([self.best])

    def advance(self, budget: Budget, until: i64, progress: float) -> None:
        """`progress` runs from 0 to 1. The population is filled at first, as far as time allows."""
        random = self._random
        while budget.spend(self._take_work()) and budget.work < until:
            members = self._members
            if len(members) < EVOLUTION.population and progress < 0.2:
                order = members[len(members) - 1].order[:]
                self._shift(order, 2 * len(order))
                self._members = append(members, self._noted(self._justified(order)))
                continue
            first, second = random.randrange(len(members)), random.randrange(len(members))
            order = self._crossed(members[first].order, members[second].order)
            self._shift(order, EVOLUTION.shifts)
            child = self._noted(self._justified(order))
            worse = first if members[first].makespan > members[second].makespan else second
            if child.makespan <= members[worse].makespan and not self._has(child):
                members[worse] = child

    def _take_work(self) -> i64:
        steps = self._forwards.steps + self._backwards.steps + 20 * len(self._marks)
        self._forwards.steps = self._backwards.steps = 0
        return steps // STEPS_PER_WORK_UNIT

    def _has(self, child: Member) -> bool:
        return any(member.signature == child.signature for member in self._members)

    def _noted(self, member: Member) -> Member:
        if member.makespan < self.best.makespan:
            self.best = member
        return member

    def _crossed(self, mother: vec[i64], father: vec[i64]) -> vec[i64]:
        """The mother's tasks up to one cut, the father's up to another, and the mother's again."""
        count, marks = len(mother), self._marks
        cut, other_cut = self._random.randrange(count + 1), self._random.randrange(count + 1)
        self._mark += 1
        child = vec[i64](capacity=count)
        for part in range(3):
            parent = father if part == 1 else mother
            length = (
                min(cut, other_cut) if part == 0 else max(cut, other_cut) if part == 1 else count
            )
            position: i64 = 0
            while len(child) < length:
                task = parent[position]
                position += 1
                if marks[task] != self._mark:
                    marks[task] = self._mark
                    child = append(child, task)
        return child

    def _shift(self, order: vec[i64], times: i64) -> None:
        """Move tasks towards random places, as far as their links allow."""
        for _ in range(times):
            position, target = (
                self._random.randrange(len(order)),
                self._random.randrange(len(order)),
            )
            task, step = order[position], i64(1) if target > position else i64(-1)
            while position != target and order[position + step] not in self._neighbours[task]:
                order[position] = order[position + step]
                position += step
            order[position] = task

    def _justified(self, order: vec[i64]) -> Member:
        """Schedule the order, then push all right, then all left. Neither push makes it longer."""
        forwards, backwards = self._forwards, self._backwards
        forwards.run(order)
        self._by_falling_end(order, forwards)
        backwards.run(order)
        self._by_falling_end(order, backwards)
        makespan = forwards.run(order)
        starts = forwards.starts[:]
        self._sort(order, starts)
        return Member(order, starts, makespan)

    def _by_falling_end(self, order: vec[i64], scheme: SerialScheme) -> None:
        keys = vec[i64](
            [-scheme.starts[task] - scheme.durations[task] for task in range(len(order))]
        )
        for position in range(len(order) // 2):
            mirror = len(order) - 1 - position
            order[position], order[mirror] = order[mirror], order[position]
        self._sort(order, keys)

    def _sort(self, order: vec[i64], keys: vec[i64]) -> None:
        """Stable, so that tasks of no length stay in the order of their links."""
        shifts = insertion_sort(order, keys)
        self._forwards.steps += shifts // 2
