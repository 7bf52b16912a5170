"""Ruin and recreate: take a few jobs out, and put them back in another order, under annealing.

Nothing else moves, so a step costs the same in a shop of any size.
"""

# lagshop: compile

from typing import Final, final

from librt.random import Random
from librt.vecs import append, vec
from mypy_extensions import i64

from core_search.tree.budget import Budget
from scheduling.shop.search.goals import FIRST_OBJECTIVE, Charge
from scheduling.shop.search.pricing import peak_allowance, ticks_per_charge, tolerance, unit_of_heat
from scheduling.shop.search.schedule import Schedule
from scheduling.shop.search.starts.bookings import Booking
from scheduling.shop.search.starts.inserter import SOONEST, Inserter
from scheduling.shop.search.tasks import end_of, start_of

# Costs are in ticks of a job of mean weight, and heats in mean durations.
FIRST_HEAT: Final = 15.0
LAST_HEAT: Final = 0.7
AMPLE_ROUNDS: Final = 200.0  # over all the jobs
HASTE: Final = 0.2  # each job pays this for its end, as all gain from the room that it leaves
EXCESS_WEIGHT: Final = 30.0

MOST_REMOVED: Final = 6
SPREAD: Final = 8  # places over which they are drawn, for each of them
FAR_CHANCE: Final = 0.2  # that a job from up to FAR_PLACES later is put in first
FAR_PLACES: Final = 60
LOOK_BACK: Final = 30  # places before the first that is removed
MOST_THRIFT: Final = 8


@final
class Saved:
    """A booking as it was before its group was taken out."""

    def __init__(self, booking: Booking) -> None:
        self.booking = booking
        self.mode = booking.mode
        self.timing = booking.mode
        self.start: i64 = 0
        self.end: i64 = 0
        self.leave: i64 = 0
        self.job_end: i64 = 0


@final
class Group:
    """Tasks that are inserted together, with the charges that fall on them."""

    def __init__(self, tasks: vec[i64], bookings: vec[Booking]) -> None:
        self.tasks = tasks
        self.saved = vec[Saved]([Saved(bookings[index]) for index in tasks])
        self.limits = vec[Charge]()
        self.charges = vec[Charge]()
        self.position: i64 = 0
        self.middle: i64 = 0
        self.is_chosen = False


@final
class Reinsertion:
    """Goes round the groups in time order. `groups` must hold every movable task of `start`."""

    def __init__(self, start: Schedule, groups: list[vec[i64]], random: Random) -> None:
        shop = start.shop
        self._random = random
        self._inserter = Inserter(shop)
        self._inserter.take_over(start)
        self._times = self._inserter.bookings.times
        made = [Group(tasks, self._inserter.bookings.of_task) for tasks in groups]
        self._order = vec[Group](sorted(made, key=self._middle))
        self._chosen = vec[Group]()
        self._steps: i64 = 0
        self._duration = max(1.0, shop.mean_duration)
        self._heat_unit, self._unit = unit_of_heat(shop), ticks_per_charge(shop)
        self._share_charges(start)
        for position in range(len(self._order)):
            group = self._order[position]
            group.position, group.middle = position, self._middle(group)

    def schedule(self) -> Schedule:
        return self._inserter.schedule()

    def advance(self, budget: Budget, until: i64, progress: float) -> None:
        """`progress` runs from 0 to 1 as it cools. With time for few rounds, it stays cool."""
        left, random = 1.0 - progress, self._random
        rounds = float(self._steps) / float(len(self._order)) / max(progress, 1e-9)
        left *= min(1.0, rounds / AMPLE_ROUNDS)
        heat = self._heat_unit * (LAST_HEAT + (FIRST_HEAT - LAST_HEAT) * left * left * left)
        while budget.spend(10 + self._inserter.take_work()) and budget.work < until:
            self._steps += 1
            self._choose(self._steps % len(self._order))
            self._step(tolerance(heat, random))

    def _share_charges(self, start: Schedule) -> None:
        group_of = {index: group for group in self._order for index in group.tasks}
        for rank in range(FIRST_OBJECTIVE + 1):
            goal = start.shop.goals[rank]
            charges = list(goal.charges)
            if goal.is_maximum and charges:
                charges = _by_event(charges[0], peak_allowance(start))
            for charge in charges:
                owners = [group_of[event >> 1] for event in charge.events if event >> 1 in group_of]
                if owners and rank < FIRST_OBJECTIVE:
                    owners[0].limits = append(owners[0].limits, charge)
                elif owners:
                    owners[0].charges = append(owners[0].charges, charge)

    def _choose(self, centre: i64) -> None:
        random, count = self._random, len(self._order)
        wanted = 2 + random.randrange(MOST_REMOVED - 1)
        span = wanted + random.randrange(SPREAD * wanted)
        first, end = max(0, centre - span // 2), min(count, centre + span // 2 + 2)
        self._chosen = vec[Group]()
        if random.random() < FAR_CHANCE:
            self._pick(min(count - 1, centre + random.randrange(FAR_PLACES)))
        for _ in range(wanted):
            self._pick(first + random.randrange(end - first))
        earliest = self._order[max(0, first - LOOK_BACK)].tasks[0]
        floor = self._times[start_of(earliest)] if first > LOOK_BACK else i64(0)
        for group in self._chosen:
            floor = min(floor, self._times[start_of(group.tasks[0])])
        self._inserter.floor, self._inserter.thrift = floor, random.randrange(MOST_THRIFT + 1)

    def _pick(self, position: i64) -> None:
        group = self._order[position]
        if not group.is_chosen:
            group.is_chosen = True
            self._chosen = append(self._chosen, group)

    def _step(self, allowed: float) -> None:
        inserter, chosen = self._inserter, self._chosen
        defects = inserter.bookings.defects
        for group in chosen:
            group.is_chosen = False
            allowed += self._cost(group)
            self._save(group)
            inserter.remove(group.tasks)
        for group in chosen:
            if allowed >= 0.0:
                allowed -= (
                    self._cost(group) if inserter.fit(group.tasks, SOONEST, True) else allowed + 1.0
                )
        allowed -= float(inserter.bookings.defects - defects) * EXCESS_WEIGHT * 4.0 * self._duration
        if allowed >= 0.0:
            for group in chosen:
                self._sort_in(group)
            return
        for position in range(len(chosen) - 1, -1, -1):
            inserter.remove(chosen[position].tasks)
        for group in chosen:
            self._restore(group)

    def _cost(self, group: Group) -> float:
        times = self._times
        excess, charged = self._inserter.overshoot(group.tasks), i64(0)
        for charge in group.limits:
            excess += charge.cost(times)
        for charge in group.charges:
            charged += charge.cost(times)
        end = times[end_of(group.tasks[len(group.tasks) - 1])]
        return EXCESS_WEIGHT * float(excess) + self._unit * float(charged) + HASTE * float(end)

    def _save(self, group: Group) -> None:
        for saved in group.saved:
            booking = saved.booking
            saved.mode, saved.timing = booking.mode, booking.timing
            saved.start = self._times[start_of(booking.task.index)]
            saved.end = self._times[end_of(booking.task.index)]
            saved.leave, saved.job_end = booking.least_leave, booking.least_job_end

    def _restore(self, group: Group) -> None:
        for saved in group.saved:
            booking = saved.booking
            booking.least_leave, booking.least_job_end = saved.leave, saved.job_end
            self._inserter.bookings.book(booking, saved.mode, saved.timing, saved.start, saved.end)

    def _middle(self, group: Group) -> i64:
        tasks = group.tasks
        return self._times[start_of(tasks[0])] + self._times[end_of(tasks[len(tasks) - 1])]

    def _sort_in(self, group: Group) -> None:
        order, position = self._order, group.position
        group.middle = self._middle(group)
        step: i64 = -1 if position > 0 and order[position - 1].middle > group.middle else 1
        while (
            0 <= position + step < len(order)
            and step * (group.middle - order[position + step].middle) > 0
        ):
            order[position] = order[position + step]
            order[position].position = position
            position += step
        order[position], group.position = group, position


def _by_event(charge: Charge, allowance: i64) -> list[Charge]:
    parts = [Charge() for _ in charge.events]
    for position in range(len(parts)):
        parts[position].add(charge.events[position], charge.dues[position] + allowance)
    return parts
