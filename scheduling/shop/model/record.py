"""Which steps of a plan have begun by some moment, and when they end."""

from collections.abc import Collection
from dataclasses import replace

from scheduling.shop.model.obstacles import begun_steps
from scheduling.shop.model.plan import Plan, PlannedOperation
from scheduling.shop.model.shop import Shop
from scheduling.shop.model.times import Time


def facts_of(
    shop: Shop,
    entries: list[PlannedOperation],
    now: Time,
    planned_at: Time | None,
    waiting: Collection[tuple[str, int]] = (),
) -> tuple[PlannedOperation, ...]:
    """The entries that have begun, at their true times. The plan was made `planned_at`.

    The steps that are `waiting` are known not to have begun.
    """
    return _Record(shop, entries, now, planned_at, waiting).facts()


def at_actual_times(shop: Shop, plan: Plan) -> Plan:
    """The plan with its recorded steps at their true times, where now is not known.

    Work `remaining` says nothing of an end. No other step is taken to have begun, unless the plan
    is older than the shop's time zero and starts it before that.
    """
    known = (entry for entry in plan.by_step.values() if entry.key in shop.places)
    entries = [
        entry if entry.remaining is None else replace(entry, remaining=None) for entry in known
    ]
    record = _Record(shop, entries, 0, plan.now)
    facts = record.news()
    before_zero = {fact.key: fact for fact in record.facts()} if (plan.now or 0) < 0 else {}

    def actual(entry: PlannedOperation) -> PlannedOperation:
        fact = before_zero.get(entry.key) or facts.get(entry.key)
        if fact is None or entry is not plan.by_step[entry.key]:
            return entry
        start = fact.start if fact.actual_start is None else fact.actual_start
        begun = entry.begun or entry.key in before_zero
        return replace(fact, start=start, remaining=entry.remaining, begun=begun)

    return replace(plan, operations=tuple(map(actual, plan.operations)))


def with_remaining_reported(shop: Shop, plan: Plan, now: Time) -> Plan:
    """Work `remaining` counts from now. Before now moves on, it becomes a report of that time."""
    if all(entry.remaining is None for entry in plan.operations):
        return plan
    entries = [entry for entry in plan.by_step.values() if entry.key in shop.places]
    facts = {fact.key: fact for fact in facts_of(shop, entries, now, plan.now)}

    def reported(entry: PlannedOperation) -> PlannedOperation:
        fact = None if entry.remaining is None else facts.get(entry.key)
        return entry if fact is None else replace(fact, actual_start=fact.start)

    return replace(plan, operations=tuple(map(reported, plan.operations)))


def with_reports_restored(shop: Shop, plan: Plan) -> Plan:
    """For a re-plan in a format that did not keep the work that was reported as remaining.

    A running step that ends sooner than its duration allows must have had such a report.
    """
    made_at = plan.now

    def restored(entry: PlannedOperation) -> PlannedOperation:
        place = shop.places.get(entry.key)
        if made_at is None or place is None or not entry.begun or entry.end <= made_at:
            return entry
        step = shop.steps[place]
        way = step.way_for(entry)
        hours = shop.hours_for(step.job, way)
        # A stoppage from then on may be news, and so can't show that the step was cut short.
        known = replace(hours, downtime=tuple(down for down in hours.downtime if down[0] < made_at))
        if entry.end >= known.done_by(entry.start, way.duration):
            return entry
        left = known.open_time(made_at, entry.end)
        return replace(entry, reported_remaining=left, reported_at=made_at)

    return replace(plan, operations=tuple(map(restored, plan.operations)))


class _Record:
    """All its tables are by a step's place in the shop."""

    def __init__(
        self,
        shop: Shop,
        entries: list[PlannedOperation],
        now: Time,
        planned_at: Time | None,
        waiting: Collection[tuple[str, int]] = (),
    ) -> None:
        self._shop, self._now, self._planned_at, self._waiting = shop, now, planned_at, waiting
        self._planned = {shop.places[entry.key]: entry for entry in self._shared(entries)}
        self._recorded = {
            place: self._fact(place) for place, entry in self._planned.items() if entry.is_recorded
        }

    def facts(self) -> tuple[PlannedOperation, ...]:
        planned = self._planned.items()
        planned_at = self._now if self._planned_at is None else self._planned_at
        begun = {
            place
            for place, entry in planned
            if (entry.start < self._now or self._had_begun(entry))
            and entry.key not in self._waiting
        }
        if self._recorded or self._waiting:
            begun = begun_steps(self._shop, self._planned, self._recorded, begun, planned_at)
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

    def _had_begun(self, entry: PlannedOperation) -> bool:
        return entry.begun and entry.start <= self._now

    def _shared(self, entries: list[PlannedOperation]) -> list[PlannedOperation]:
        """What is recorded of one step in a batch holds for its whole run."""
        batches = self._shop.batch_sizes
        recorded = (e for e in entries if e.is_recorded and e.machine in batches)
        # News wins over a record that an earlier re-plan has taken in.
        runs = {(e.machine, e.start): e for e in sorted(recorded, key=_is_news)}

        def shared(entry: PlannedOperation) -> PlannedOperation:
            mate = runs.get((entry.machine, entry.start))
            if mate is None or _is_news(entry) or entry.actual_end is not None:
                return entry
            if entry.key in self._waiting or entry.reported_remaining == 0:
                return entry
            if entry.begun and not _is_news(mate):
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
        ran_ahead = start > ended_by or (start == ended_by and not entry.begun)
        if entry.actual_start is None and entry.is_recorded and ran_ahead:
            # It ran ahead of the plan, and only its end or what is left of it says by how much.
            in_time = ended_by - way.duration + (entry.remaining or 0)
            planned_at = self._planned_at or 0
            was_waiting = not entry.begun and planned_at < ended_by
            start = min(ended_by, max(in_time, planned_at if was_waiting else min(0, planned_at)))
        if self._shop.start is None:
            start = max(0, start)
        left, as_of = entry.reported_remaining, entry.reported_at
        if entry.actual_end is not None:
            end, left, as_of = entry.actual_end, None, None
        elif entry.remaining is not None:
            end, left, as_of = hours.done_by(now, entry.remaining), entry.remaining, now
        elif entry.begun and start == entry.start and entry.end <= (self._planned_at or 0):
            end = max(start, entry.end)
        elif left is not None and as_of is not None and start <= as_of:
            end = max(entry.end, hours.done_by(as_of, left))
        else:
            end, left, as_of = max(entry.end, hours.done_by(start, way.duration)), None, None
        fact = replace(entry, start=start, end=end, remaining=None, begun=True)
        return replace(fact, reported_remaining=left, reported_at=as_of)

    def _cut_short(self, facts: dict[int, PlannedOperation]) -> None:
        """A step whose end is not recorded has ended once a step that must follow it has begun."""

        def end_by(place: int, follower: int, overlap: Time = 0) -> None:
            entry, fact, follows = self._planned[place], facts[place], facts[follower].start
            was_running = fact.reported_at is not None and follows <= fact.reported_at
            # The earlier re-plan has already weighed two steps of which nothing new is known.
            is_known = all(
                self._planned[at].begun and self._planned[at].start == facts[at].start
                for at in (place, follower)
            )
            if is_known and entry.end <= (self._planned_at or 0):
                return
            if entry.actual_end is None and entry.remaining is None and not was_running:
                facts[place] = replace(fact, end=max(fact.start, min(fact.end, follows + overlap)))

        for wait in self._shop.waits:
            if wait.from_end and not wait.to_end and {wait.earlier, wait.later} <= facts.keys():
                end_by(wait.earlier, wait.later, max(0, -wait.min_lag))
        # By machine: a step of the run that starts next, and one of the run after that.
        next_runs: dict[str, tuple[int, int | None]] = {}
        for place in sorted(facts, key=lambda place: -facts[place].start):
            fact = facts[place]
            if fact.machine is not None and fact.end > fact.start:
                first, beyond = next_runs.get(fact.machine, (None, None))
                is_mate = first is not None and facts[first].start == fact.start
                follower = beyond if is_mate else first
                if follower is not None:
                    end_by(place, follower)
                next_runs[fact.machine] = place, follower


def _is_news(entry: PlannedOperation) -> bool:
    return entry.is_recorded and (entry.remaining is not None or not _is_settled(entry))


def _is_settled(entry: PlannedOperation) -> bool:
    agrees = entry.actual_start in (None, entry.start) and entry.actual_end in (None, entry.end)
    return entry.begun and agrees
