"""Where a step that is picked up may start, and when it then ends."""

from bisect import bisect_left
from collections.abc import Iterator
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import NamedTuple

from core_search.errors import Fault, InputError
from scheduling.board.draft import Situation
from scheduling.shop.checking.placement import Placed
from scheduling.shop.model import PlannedOperation, Shop
from scheduling.shop.model.jobs import Way
from scheduling.shop.model.past import time_of
from scheduling.shop.model.phrases import amount
from scheduling.shop.model.steps import Step
from scheduling.shop.model.times import Time, exact
from scheduling.shop.writing.closures import closures


class Limit(NamedTuple):
    """A time that a rule sets, and the rule in words."""

    time: Time
    rule: str


class _Bound(NamedTuple):
    is_upper: bool
    on_end: bool
    limit: Limit


def end_of(shop: Shop, step: Step, way: Way, start: Time, work: Time | None = None) -> Time:
    work = way.duration if work is None else work
    if step.operation.may_pause:
        return exact(shop.hours_for(step.job, way).done_by(start, work))
    return exact(start + work)


@dataclass(frozen=True)
class Grip:
    """The `held` step, to be done in this `way`. The `carried` ones keep their distance from it."""

    situation: Situation
    held: Placed
    way: Way
    carried: tuple[Placed, ...]

    @classmethod
    def on(
        cls, situation: Situation, job: str, step: int, way: int | None, whole_job: bool
    ) -> "Grip":
        """`way` counts in the step's ways. None is the one that it has, if that can do it."""
        held = situation.placed(job, step)
        ways = held.step.operation.ways
        if held.is_past:
            remedy = "Record its actual times instead"
            raise InputError(Fault(str(held), "it has begun, so it can't be moved", remedy))
        if way is not None and not 0 <= way < len(ways):
            raise InputError(Fault(str(held), "it can't be done there", "Reload the page"))
        own = held.way if held.step.ways_for(held.entry) else ways[0]
        mates = (p for p in situation.verdict.placement if whole_job and p.entry.job == job)
        carried = tuple(mate for mate in mates if mate is not held and not mate.is_past)
        return cls(situation, held, own if way is None else ways[way], carried)

    def entries_at(self, start: Time) -> Iterator[PlannedOperation]:
        for placed, way, offset in self._moving():
            begins = exact(start + offset)
            end = end_of(self.situation.shop, placed.step, way, begins)
            needs = placed.entry.needs if way is placed.way else way.all_needs
            yield replace(placed.entry, machine=way.machine, start=begins, end=end, needs=needs)

    def window(self) -> tuple[Limit, Limit | None]:
        """The first and the last start that lags, links, transport and dates allow.

        All other steps stay where they are. Whether the machine is free is not asked.
        """
        earliest: list[Limit] = []
        latest: list[Limit] = []
        for placed, way, offset in self._moving():
            for bound in self._bounds(placed, way):
                start = self._start_for(placed, way, bound) - offset
                (latest if bound.is_upper else earliest).append(Limit(start, bound.limit.rule))
        return max(earliest, key=_time), min(latest, key=_time, default=None)

    def stops(self) -> list[Time]:
        """Starts that leave no gap to another step on the machine, or to its closed time."""
        shop, verdict = self.situation.shop, self.situation.verdict
        machine, length, family = self.way.machine, self.way.duration, self.held.step.job.family
        found = {self.held.entry.start}
        for turn in verdict.placement.turns:
            if turn.machine == machine and turn.run != [self.held]:
                start, other = turn.first.entry.start, turn.first.step.job.family
                found.add(turn.first.leaves + shop.setup_time(machine, other, family))
                found.add(start - shop.setup_time(machine, family, other) - length)
                found.update([start] if machine in shop.batch_sizes else [])
        hours = shop.hours_for(self.held.step.job, self.way)
        for closes, opens in closures(hours, ((0, 2 * verdict.plan.makespan),)):
            found.update((closes - length, opens))
        return sorted(time for time in found if time >= 0)

    def _moving(self) -> list[tuple[Placed, Way, Time]]:
        start = self.held.entry.start
        others = ((mate, mate.way, mate.entry.start - start) for mate in self.carried)
        return [(self.held, self.way, 0), *others]

    def _bounds(self, placed: Placed, way: Way) -> Iterator[_Bound]:
        shop, job = self.situation.verdict.shop, placed.step.job
        yield _Bound(False, False, Limit(shop.now, "now" if shop.now else "time zero"))
        yield _Bound(False, False, Limit(placed.step.release, f"the release of {job.name}"))
        if job.deadline is not None:
            yield _Bound(True, True, Limit(job.deadline, f"the deadline of {job.name}"))
        place, by_place = shop.places[placed.entry.key], self.situation.verdict.placement.by_place
        for wait in shop.waits:
            if place not in (wait.earlier, wait.later):
                continue
            follows = wait.later == place
            other = by_place.get(wait.earlier if follows else wait.later)
            if other is None or other is self.held or other in self.carried:
                continue
            machines = (other.entry.machine, way.machine)[:: 1 if follows else -1]
            trip = None if wait.link else shop.transport_between(*machines)
            lags = {
                "min lag": wait.min_lag,
                "max lag": wait.max_lag,
                "transport": trip.duration if trip else None,
            }
            its_end, on_end = (wait.from_end, wait.to_end)[:: 1 if follows else -1]
            event, side = time_of(other.entry, its_end), "after" if follows else "before"
            for kind, lag in lags.items():
                if lag is not None:
                    rule = f"the {kind} of {amount(lag, shop.unit)} {side} {other}"
                    if not lag and kind == "min lag":
                        rule = f"the {'end' if its_end else 'start'} of {other}"
                    time = event + lag if follows else event - lag
                    yield _Bound((kind == "max lag") == follows, on_end, Limit(time, rule))

    def _start_for(self, placed: Placed, way: Way, bound: _Bound) -> Time:
        """The start that just keeps the bound. For a step that pauses, it must be looked for."""
        time = bound.limit.time
        if not bound.on_end:
            return time
        if not placed.step.operation.may_pause or time < way.duration:
            return time - way.duration
        shop, ticks = self.situation.shop, self.situation.ticks_per_unit

        def is_beyond(tick: int) -> bool:
            end = end_of(shop, placed.step, way, Fraction(tick, ticks))
            return end > time if bound.is_upper else end >= time

        first = bisect_left(range(int(time * ticks) + 1), True, key=is_beyond)
        return exact(Fraction(first - bound.is_upper, ticks))


def _time(limit: Limit) -> Time:
    return limit.time
