"""Which of the steps that were due to begin could not have, by what is recorded of others."""

from collections import defaultdict
from collections.abc import Iterator, Mapping

from scheduling.shop.model.links import Wait
from scheduling.shop.model.past import time_of
from scheduling.shop.model.plan import PlannedOperation
from scheduling.shop.model.shop import Shop
from scheduling.shop.model.times import Time

# By a step's place in the shop.
_Entries = Mapping[int, PlannedOperation]


def begun_steps(
    shop: Shop, planned: _Entries, recorded: _Entries, due: set[int], planned_at: Time
) -> set[int]:
    """The `recorded` steps, which are at their true times, and those `due` that nothing held up.

    A step that had begun when the plan was made stays so. The exception is one whose way turns out
    to have been barred, because the record corrects what had happened by then.
    """
    layout = _Layout(shop, planned, recorded, due)
    by_record = _Obstacles(layout, recorded, due | set(recorded))
    had_begun = {place for place, entry in planned.items() if entry.begun}
    uncorrected = {
        place: planned[place] if _corrects(fact, planned[place], planned_at) else fact
        for place, fact in recorded.items()
    }
    before = _Obstacles(layout, uncorrected, had_begun)
    reported = (place for place in due if planned[place].reported_at is not None)
    doubtful = sorted(due - layout.evident({*recorded, *reported}), key=lambda p: planned[p].start)
    accepted = {place: set(before.of(place)) for place in doubtful if place in had_begun}
    while True:
        count = len(by_record.begun)
        for place in doubtful:
            known = accepted.get(place, ())
            if place in by_record.begun and any(o not in known for o in by_record.of(place)):
                by_record.begun.remove(place)
        if len(by_record.begun) == count:
            return by_record.begun


def _corrects(fact: PlannedOperation, entry: PlannedOperation, planned_at: Time) -> bool:
    pairs = (fact.start, entry.start), (fact.end, entry.end)
    return any(min(true, planned) < planned_at and true != planned for true, planned in pairs)


class _Layout:
    """Which steps may stand in which others' way."""

    def __init__(self, shop: Shop, planned: _Entries, recorded: _Entries, due: set[int]) -> None:
        self.shop, self.planned = shop, planned
        self.waits_before: dict[int, list[Wait]] = defaultdict(list)
        for wait in shop.waits:
            self.waits_before[wait.later].append(wait)
        # Only the recorded steps and the blocking ones can keep something longer than planned.
        self.users: dict[str | None, list[int]] = defaultdict(list)
        self.jobs_holding: dict[str, dict[str, list[int]]] = defaultdict(lambda: defaultdict(list))
        under_way = {planned[place].job for place in (*due, *recorded)}
        for place, entry in planned.items():
            if entry.job not in under_way:
                continue
            step = shop.steps[place]
            if place in recorded:
                for name in dict(step.way_for(entry).all_needs):
                    self.users[name].append(place)
            if place in recorded or (step.operation.holds_machine and place in due):
                self.users[entry.machine].append(place)
            for name, _ in step.job.needs:
                self.jobs_holding[name][step.job.name].append(place)

    def evident(self, known: set[int]) -> set[int]:
        """The steps known to have run, and those before them, whatever else the record says."""
        frontier = list(known)
        while frontier:
            for wait in self.waits_before[frontier.pop()]:
                if _is_strict(wait) and wait.earlier not in known:
                    known.add(wait.earlier)
                    frontier.append(wait.earlier)
        return known


class _Obstacles:
    """What stands in a step's way at its planned start, if just these steps have `begun`."""

    def __init__(self, layout: _Layout, recorded: _Entries, begun: set[int]) -> None:
        self._layout, self._shop, self._planned = layout, layout.shop, layout.planned
        self._recorded, self.begun = recorded, begun

    def of(self, place: int) -> Iterator[int | str]:
        """The place of each step in its way, and the name of each resource that is short."""
        for wait in self._layout.waits_before[place]:
            if self._is_too_soon(wait) or (_is_strict(wait) and wait.earlier not in self.begun):
                yield wait.earlier
        entry, step = self._planned[place], self._shop.steps[place]
        needs = step.job.needs if self._opens_its_job(place) else ()
        if entry.end > entry.start:
            users = self._layout.users[entry.machine] if entry.machine is not None else ()
            yield from (other for other in users if self._keeps_machine(other, place))
            needs += step.way_for(entry).all_needs
        for name, amount in needs:
            if amount + self._held_by_others(name, place) > self._shop.capacities[name]:
                yield name

    def _times(self, place: int) -> PlannedOperation:
        return self._recorded.get(place) or self._planned[place]

    def _is_too_soon(self, wait: Wait) -> bool:
        fact, entry = self._recorded.get(wait.earlier), self._planned[wait.later]
        if fact is None:
            return False
        trip = None if wait.link else self._shop.transport_between(fact.machine, entry.machine)
        least = wait.min_lag if trip is None else max(wait.min_lag, trip.duration)
        return time_of(entry, wait.to_end) - time_of(fact, wait.from_end) < least

    def _keeps_machine(self, other: int, place: int) -> bool:
        shop, entry, fact = self._shop, self._planned[place], self._times(other)
        if other == place or other not in self.begun or fact.start > entry.start:
            return False
        if entry.machine in shop.batch_sizes and self._planned[other].start == entry.start:
            return False  # They share a run.
        leaves, was_to_leave = fact.end, self._planned[other].end
        for onward in (
            shop.next_steps.get(other, ()) if shop.steps[other].operation.holds_machine else ()
        ):
            if onward in self._planned:
                if onward not in self.begun:
                    return True
                leaves = max(leaves, self._times(onward).start)
                was_to_leave = max(was_to_leave, self._planned[onward].start)
        if leaves > was_to_leave:
            families = shop.steps[other].job.family, shop.steps[place].job.family
            return entry.start < leaves + shop.setup_time(entry.machine, *families)
        return other in self._recorded and entry.start < leaves

    def _opens_its_job(self, place: int) -> bool:
        job = self._shop.steps[place].job
        if not job.needs:
            return False
        places = self._layout.jobs_holding[job.needs[0][0]][job.name]
        start = self._planned[place].start
        if all(self._planned[other].end == start for other in places):
            return False  # A job that takes no time holds nothing.
        return not any(other in self.begun and self._times(other).start < start for other in places)

    def _held_by_others(self, name: str, place: int) -> Time:
        """By recorded steps, and by the jobs that are under way, when this step was to start."""
        shop, time = self._shop, self._planned[place].start
        held: Time = 0
        for other in self._layout.users[name]:
            if (fact := self._recorded.get(other)) and fact.start <= time < fact.end:
                way = shop.steps[other].way_for(fact)
                needs = way.all_needs if time < fact.start + way.setup else way.needs
                held += sum(amount for needed, amount in needs if needed == name)
        for places in self._layout.jobs_holding[name].values():
            begun = [self._times(other) for other in places if other in self.begun]
            is_over = len(begun) == len(places) and all(fact.end <= time for fact in begun)
            if place not in places and not is_over and any(fact.start <= time for fact in begun):
                held += dict(shop.steps[places[0]].job.needs)[name]
        return held


def _is_strict(wait: Wait) -> bool:
    """Whether the later step can't start before the earlier has, or is the next in its job."""
    return not wait.to_end and (wait.link is None or wait.min_lag >= 0)
