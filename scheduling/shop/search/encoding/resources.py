"""No resource is overloaded: of the holds that would overload it, some two don't overlap."""

# lagshop: compile

from typing import final

from librt.vecs import append, vec
from mypy_extensions import i64

from core_search.temporal.assignment import ALWAYS, NEVER, TRUE
from core_search.temporal.problem import LazyRule
from core_search.temporal.stack import Stack
from scheduling.shop.search.encoding.layout import FREE, Layout, Use
from scheduling.shop.search.problem.tasks import ALONE, NO_MACHINE, NO_TIME, Claim, start_of
from scheduling.shop.search.schedule import Schedule


@final
class Hold:
    """A use's claim. `start` and `end` are its earliest times at the last look."""

    def __init__(self, use: Use, claim: Claim, may_be_empty: bool) -> None:
        self.use = use
        self.amount = claim.amount
        self.until = claim.until
        self.offset = claim.offset
        self.may_be_empty = may_be_empty
        self.start: i64 = 0
        self.end: i64 = 0


@final
class Overloads(LazyRule):
    """One resource. What the past alone overloads is let be."""

    def __init__(self, layout: Layout, capacity: i64) -> None:
        self._layout = layout
        self._capacity = capacity
        self._holds = vec[Hold]()
        self._active = Stack()
        self._chosen = Stack()

    def add(self, hold: Hold) -> None:
        self._holds = append(self._holds, hold)

    def can_overload(self) -> bool:
        total: i64 = 0
        for hold in self._holds:
            total += hold.amount
        return total > self._capacity

    def add_pairs(self) -> None:
        """Two holds that can't overlap at all are stated at once, as on a machine."""
        layout = self._layout
        for hold in self._holds:
            for other in self._holds if hold.use.is_free else vec[Hold]():
                use, rival = hold.use, other.use
                if rival.is_free and rival.start <= use.start:
                    continue
                if hold.amount + other.amount > self._capacity and not _are_exempt(hold, other):
                    guards = vec[i64]([use.literal, rival.literal])
                    layout.keep_apart(
                        guards,
                        use.start,
                        hold.until,
                        rival.start,
                        other.until,
                        hold.offset,
                        other.offset,
                    )

    def inspect(self) -> None:
        """Demands a remedy for the first overload, and for the one that has failed most."""
        layout, holds, active = self._layout, self._holds, self._active
        truth, agenda = layout.problem.assignment.truth, layout.problem.agenda
        self._sort()
        active.size = self._chosen.size = 0
        load: i64 = 0
        is_first, highest = True, 0.0
        for position in range(len(holds)):
            hold = holds[position]
            if truth[hold.use.literal] != TRUE or hold.end <= hold.start:
                continue
            if load + hold.amount > self._capacity:
                load -= self._release_until(hold.start)
            load += hold.amount
            active.push(position)
            if load > self._capacity and not hold.use.task.is_fixed:
                pressure = agenda.pressure(layout.points[hold.use.start])
                if is_first:
                    self._demand(active)
                elif pressure > highest:
                    self._chosen.items, self._chosen.size = active.items[:], active.size
                is_first, highest = False, max(highest, pressure)
        if self._chosen.size:
            self._demand(self._chosen)

    def _sort(self) -> None:
        layout, holds = self._layout, self._holds
        steps = 5 * len(holds)
        for placed in range(len(holds)):
            hold, position = holds[placed], placed
            hold.start = NO_TIME if hold.use.task.is_fixed else layout.time(hold.use.start)
            hold.end = layout.time(hold.until) + hold.offset
            while position > 0 and holds[position - 1].start > hold.start:
                holds[position] = holds[position - 1]
                position -= 1
                steps += 1
            holds[position] = hold
        layout.problem.network.steps += steps

    def _release_until(self, time: i64) -> i64:
        active = self._active
        released: i64 = 0
        kept: i64 = 0
        for position in range(active.size):
            hold = self._holds[active.items[position]]
            if hold.end <= time:
                released += hold.amount
            else:
                active.items[kept] = active.items[position]
                kept += 1
        self._layout.problem.network.steps += active.size
        active.size = kept
        return released

    def _demand(self, active: Stack) -> None:
        layout, clash = self._layout, self._fewest(active)
        options = vec[i64]()
        for hold in clash:
            for other in clash:
                if other is not hold or hold.may_be_empty:
                    apart = layout.precedence(hold.until, other.use.start, hold.offset)
                    options = options if apart == NEVER else append(options, apart)
            if hold.use.literal != ALWAYS:
                options = append(options, hold.use.literal ^ 1)
        layout.demand(options, clash[0].use.start, clash[len(clash) - 1].use.start, False)

    def _fewest(self, active: Stack) -> vec[Hold]:
        """An overload with nothing to spare: the last hold, and those that can give way least."""
        last = self._holds[active.items[active.size - 1]]
        others = vec[Hold]([self._holds[active.items[at]] for at in range(active.size - 1)])
        load = last.amount
        taken: i64 = 0
        while load <= self._capacity:
            for position in range(taken + 1, len(others)):
                if self._play(others[position]) < self._play(others[taken]):
                    others[taken], others[position] = others[position], others[taken]
            load += others[taken].amount
            taken += 1
        clash = vec[Hold]([last])
        for position in range(taken - 1, -1, -1):
            if load - others[position].amount > self._capacity:
                load -= others[position].amount
            else:
                clash = append(clash, others[position])
        self._layout.problem.network.steps += 3 * taken * len(others)
        return clash

    def _play(self, hold: Hold) -> i64:
        """Its latest start less its earliest end."""
        layout, start = self._layout, hold.use.start
        return (
            layout.problem.network.latest(layout.points[start]) + layout.offsets[start] - hold.end
        )


def keep_handovers(layout: Layout, base: Schedule) -> None:
    """Tasks that are not free hand on their units as they do now."""
    for link in base.orders.handovers:
        if link.machine < 0 and FREE not in (
            layout.role(link.earlier >> 1),
            layout.role(link.later >> 1),
        ):
            layout.precede(link.earlier, link.later, link.gap)


def resource_rules(layout: Layout, base: Schedule, earliest: i64, latest: i64) -> vec[Overloads]:
    """Of the pinned tasks, only those count that the movers' window may reach."""
    shop = layout.shop
    rules = vec[Overloads]([Overloads(layout, capacity) for capacity in shop.capacities])
    for task in shop.tasks:
        moves = layout.moves(task.index)
        if not moves and not _is_near(base, task.index, earliest, latest):
            continue
        for use in layout.uses_of(task.index, base):
            for claim in use.mode.claims:
                is_own = use.mode.duration > 0 and claim.until >> 1 == task.index
                may_be_empty = not is_own and all(t.duration == 0 for t in shop.jobs[task.job])
                rules[claim.resource].add(Hold(use, claim, may_be_empty))
    return rules


def _is_near(base: Schedule, index: i64, earliest: i64, latest: i64) -> bool:
    for claim in base.modes[index].claims:
        is_over = base.times[claim.until] + claim.offset <= earliest
        if not is_over and base.times[start_of(index)] <= latest:
            return True
    return False


def _are_exempt(hold: Hold, other: Hold) -> bool:
    """Whether either may take no time, or their machine keeps the two apart already."""
    mode, rival = hold.use.mode, other.use.mode
    are_own = hold.until >> 1 == hold.use.task.index and other.until >> 1 == other.use.task.index
    on_one_machine = mode.machine == rival.machine != NO_MACHINE and mode.run_kind == ALONE
    return hold.may_be_empty or other.may_be_empty or (are_own and on_one_machine)
