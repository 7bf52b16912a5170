"""Which steps of a plan have begun by some moment, and when they end."""

from collections import defaultdict
from dataclasses import replace

from scheduling.shop.model.links import Wait
from scheduling.shop.model.past import time_of
from scheduling.shop.model.plan import Plan, PlannedOperation
from scheduling.shop.model.shop import Shop
from scheduling.shop.model.times import Time


def facts_of(
    shop: Shop, entries: list[PlannedOperation], now: Time, planned_at: Time | None
) -> tuple[PlannedOperation, ...]:
    """The entries that have begun, at their true times. The plan was made `planned_at`."""
    return _Record(shop, entries, now, planned_at).facts()


def at_actual_times(shop: Shop, plan: Plan) -> Plan:
    """The plan with its recorded steps at their true times, where now is not known.

    No other step is taken to have begun, and work `remaining` says nothing of an end.
    """
    known = (entry for entry in plan.by_step.values() if entry.key in shop.places)
    entries = [
        entry if entry.remaining is None else replace(entry, remaining=None) for entry in known
    ]
    facts = _Record(shop, entries, 0, plan.now).news()

    def actual(entry: PlannedOperation) -> PlannedOperation:
        fact = facts.get(entry.key)
        if fact is None or entry is not plan.by_step[entry.key]:
            return entry
        start = fact.start if fact.actual_start is None else fact.actual_start
        return replace(fact, start=start, remaining=entry.remaining, begun=entry.begun)

    return replace(plan, operations=tuple(map(actual, plan.operations)))


class _Record:
    """All its tables are by a step's place in the shop."""

    def __init__(
        self, shop: Shop, entries: list[PlannedOperation], now: Time, planned_at: Time | None
    ) -> None:
        self._shop, self._now, self._planned_at = shop, now, planned_at
        self._planned = {shop.places[entry.key]: entry for entry in self._shared(entries)}
        self._recorded = {
            place: self._fact(place) for place, entry in self._planned.items() if entry.is_recorded
        }
        self._recorded_users: dict[str | None, list[int]] = defaultdict(list)
        for place, fact in self._recorded.items():
            for name in fact.machine, *dict(shop.steps[place].way_for(fact).needs):
                self._recorded_users[name].append(place)
        self._waits_before: dict[int, list[Wait]] = defaultdict(list)
        for wait in shop.waits:
            self._waits_before[wait.later].append(wait)

    def facts(self) -> tuple[PlannedOperation, ...]:
        due = {place for place, entry in self._planned.items() if entry.start < self._now}
        begun = (due - self._held_up(due) if self._recorded else due) | set(self._recorded)
        facts = {place: self._fact(place) for place in sorted(begun)}
        self._cut_short(facts)
        return tuple(facts.values())

    def news(self) -> dict[tuple[str, int], PlannedOperation]:
        """The recorded steps, less those whose record an earlier re-plan has taken in."""
        begun = {place: entry for place, entry in self._planned.items() if entry.begun}
        new = {p: fact for p, fact in self._recorded.items() if not _is_settled(self._planned[p])}
        facts = begun | new
        self._cut_short(facts)
        return {fact.key: facts[place] for place, fact in new.items()}

    def _shared(self, entries: list[PlannedOperation]) -> list[PlannedOperation]:
        """What is recorded of one step in a batch holds for its whole run."""
        batches = self._shop.batch_sizes
        runs = {(e.machine, e.start): e for e in entries if e.is_recorded and e.machine in batches}

        def shared(entry: PlannedOperation) -> PlannedOperation:
            mate = runs.get((entry.machine, entry.start))
            if mate is None or entry.is_recorded:
                return entry
            start, end, remaining = mate.actual_start, mate.actual_end, mate.remaining
            return replace(entry, actual_start=start, actual_end=end, remaining=remaining)

        return list(map(shared, entries))

    def _fact(self, place: int) -> PlannedOperation:
        step, entry, now = self._shop.steps[place], self._planned[place], self._now
        way = step.way_for(entry)
        hours = self._shop.hours_for(step.job, way)
        start = entry.start if entry.actual_start is None else entry.actual_start
        ended_by = now if entry.actual_end is None else entry.actual_end
        if entry.actual_start is None and entry.is_recorded and start >= ended_by:
            # It ran ahead of the plan, and only its end or what is left of it says by how much.
            start = min(ended_by, ended_by - way.duration + (entry.remaining or 0))
        start = max(0, start)
        if entry.actual_end is not None:
            end = entry.actual_end
        elif entry.remaining is not None:
            end = hours.done_by(now, entry.remaining)
        elif entry.begun and start == entry.start and entry.end <= (self._planned_at or 0):
            end = max(start, entry.end)
        else:
            end = max(entry.end, hours.done_by(start, way.duration))
        return replace(entry, start=start, end=end, remaining=None, begun=True)

    def _held_up(self, due: set[int]) -> set[int]:
        """Those of the steps that were due to begin that, by the record, could not."""
        evident = self._evident()
        doubtful = sorted(due - evident, key=lambda place: self._planned[place].start)
        held: set[int] = set()

        def has_begun(place: int) -> bool:
            return place in self._recorded or (place in due and place not in held)

        while newly := [
            place
            for place in doubtful
            if place not in held
            and (
                any(
                    not has_begun(wait.earlier) or self._is_too_soon(wait)
                    for wait in self._waits_before[place]
                    if _is_strict(wait) or wait.earlier in self._recorded
                )
                or self._finds_no_room(place)
            )
        ]:
            held.update(newly)
        return held

    def _evident(self) -> set[int]:
        """The recorded steps, and those before them: they ran, whatever else the record says."""
        found, frontier = set(self._recorded), list(self._recorded)
        while frontier:
            for wait in self._waits_before[frontier.pop()]:
                if _is_strict(wait) and wait.earlier not in found:
                    found.add(wait.earlier)
                    frontier.append(wait.earlier)
        return found

    def _is_too_soon(self, wait: Wait) -> bool:
        fact, entry = self._recorded.get(wait.earlier), self._planned[wait.later]
        if fact is None:
            return False
        trip = None if wait.link else self._shop.transport_between(fact.machine, entry.machine)
        least = wait.min_lag if trip is None else max(wait.min_lag, trip.duration)
        return time_of(entry, wait.to_end) - time_of(fact, wait.from_end) < least

    def _finds_no_room(self, place: int) -> bool:
        shop, entry = self._shop, self._planned[place]
        step = shop.steps[place]
        if entry.end <= entry.start:
            return False
        for other in self._recorded_users[entry.machine] if entry.machine is not None else ():
            fact = self._recorded[other]
            families = shop.steps[other].job.family, step.job.family
            was_late = fact.end > self._planned[other].end
            changeover = shop.setup_time(entry.machine, *families) if was_late else 0
            if fact.start <= entry.start < fact.end + changeover:
                return True
        for name, amount in step.way_for(entry).all_needs:
            for other in self._recorded_users[name]:
                fact = self._recorded[other]
                if fact.start <= entry.start < fact.end:
                    amount += dict(shop.steps[other].way_for(fact).needs)[name]
            if amount > shop.capacities[name]:
                return True
        return False

    def _cut_short(self, facts: dict[int, PlannedOperation]) -> None:
        """A step whose end is not recorded has ended once a step that must follow it has begun."""

        def end_by(place: int, time: Time) -> None:
            entry, fact = self._planned[place], facts[place]
            if entry.actual_end is None and entry.remaining is None:
                facts[place] = replace(fact, end=max(fact.start, min(fact.end, time)))

        for wait in self._shop.waits:
            if wait.from_end and not wait.to_end and {wait.earlier, wait.later} <= facts.keys():
                end_by(wait.earlier, facts[wait.later].start - min(0, wait.min_lag))
        next_starts: dict[str, tuple[Time, Time | None]] = {}
        for place in sorted(facts, key=lambda place: -facts[place].start):
            fact = facts[place]
            if fact.machine is not None and fact.end > fact.start:
                start, beyond = next_starts.get(fact.machine, (None, None))
                following = beyond if start == fact.start else start
                if following is not None:
                    end_by(place, following)
                next_starts[fact.machine] = fact.start, following


def _is_settled(entry: PlannedOperation) -> bool:
    agrees = entry.actual_start in (None, entry.start) and entry.actual_end in (None, entry.end)
    return entry.begun and agrees


def _is_strict(wait: Wait) -> bool:
    """Whether the later step can't start before the earlier has, or is the next in its job."""
    return not wait.to_end and (wait.link is None or wait.min_lag >= 0)
