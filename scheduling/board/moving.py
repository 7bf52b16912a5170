"""Where a step that is picked up may start, and when it then ends."""

from bisect import bisect_left
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property
from typing import NamedTuple

from core_search.errors import Fault, InputError
from scheduling.board.draft import Situation
from scheduling.shop.checking import dates, links, transport
from scheduling.shop.checking.placement import Placed, Placement
from scheduling.shop.model import Plan, PlannedOperation, Shop
from scheduling.shop.model.jobs import Way
from scheduling.shop.model.open_hours import FOREVER
from scheduling.shop.model.phrases import amount
from scheduling.shop.model.shop import longest_plan, only_jobs
from scheduling.shop.model.steps import Step
from scheduling.shop.model.times import Time, exact
from scheduling.shop.model.violation import Violation
from scheduling.shop.writing.closures import closures

_RULES_OF_TIME = (dates, links, transport)


class Limit(NamedTuple):
    """A time that a rule sets, and the rule in words."""

    time: Time
    rule: str


def end_of(shop: Shop, step: Step, way: Way, start: Time, work: Time | None = None) -> Time:
    work = way.duration if work is None else work
    if step.operation.may_pause:
        return exact(shop.hours_for(step.job, way).done_by(start, work))
    return exact(start + work)


def with_linked(shop: Shop, jobs: Iterable[str]) -> set[str]:
    own = set(jobs)
    pairs = ({link.from_job, link.to_job} for link in shop.links)
    return own.union(*(pair for pair in pairs if pair & own))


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

    def first_open(self, start: Time) -> Time:
        """The first start from this one on that closed time allows."""
        step = self.held.step
        unbroken = 0 if step.operation.may_pause else self.way.duration
        opens = self.situation.shop.hours_for(step.job, self.way).first_fit(start, unbroken)
        if self.way.duration and opens == FOREVER:
            problem = "it is never open there for long enough"
            raise InputError(Fault(str(self.held), problem, "Add overtime, or put it elsewhere"))
        return exact(opens) if self.way.duration else start

    def entries_at(self, start: Time) -> Iterator[PlannedOperation]:
        for placed in self.held, *self.carried:
            way = self.way if placed is self.held else placed.way
            begins = exact(start + placed.entry.start - self.held.entry.start)
            end = end_of(self.situation.shop, placed.step, way, begins)
            needs = placed.entry.needs if way is placed.way else way.all_needs
            yield replace(placed.entry, machine=way.machine, start=begins, end=end, needs=needs)

    def window(self) -> tuple[Limit, Limit | None]:
        """The first and the last start at which the checker finds no lag, trip or date broken.

        All other steps stay where they are. Whether the machine is free is not asked.
        """
        ticks, (part, _) = self.situation.ticks_per_unit, self._part
        last = int((self.situation.verdict.plan.makespan + 2 * longest_plan(part)) * ticks)
        # What is broken at the far end bounds the start from above, and the rest from below.
        upper = {(rule.kind, rule.steps) for rule in self._broken_at(Fraction(last, ticks))}

        def broken(tick: int, is_upper: bool) -> Violation | None:
            rules = self._broken_at(Fraction(tick, ticks))
            return next((r for r in rules if ((r.kind, r.steps) in upper) == is_upper), None)

        first = bisect_left(range(last), True, key=lambda tick: not broken(tick, False))
        earliest = Limit(exact(Fraction(first, ticks)), self._words(broken(first - 1, False)))
        if not upper:
            return earliest, None
        beyond = bisect_left(range(last), True, key=lambda tick: bool(broken(tick, True)))
        rule = broken(beyond, True)
        assert rule is not None
        latest = Fraction(beyond - 1, ticks) if beyond else -(rule.by or 1)
        return earliest, Limit(exact(latest), self._words(rule))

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

    @cached_property
    def _part(self) -> tuple[Shop, dict[tuple[str, int], PlannedOperation]]:
        """The held job and those that are linked to it, with their part of the plan."""
        verdict = self.situation.verdict
        names = with_linked(verdict.shop, [self.held.entry.job])
        entries = {entry.key: entry for entry in verdict.plan.operations if entry.job in names}
        return only_jobs(verdict.shop, names), entries

    def _broken_at(self, start: Time) -> list[Violation]:
        """Of the rules between a step that moves and one that stays, or a date."""
        (part, entries), moved = self._part, {e.key: e for e in self.entries_at(start)}
        placement = Placement(part, Plan(tuple((entries | moved).values())))
        broken = (violation for rule in _RULES_OF_TIME for violation in rule.violations(placement))
        return [rule for rule in broken if sum(key in moved for key in rule.steps) == 1]

    def _words(self, rule: Violation | None) -> str:
        shop, entries = self._part
        if rule is None or rule.kind in ("start", "now"):
            return "now" if shop.now else "time zero"
        if len(rule.steps) == 1:
            return f"the {rule.kind} of {self.held.entry.job}"
        places = [shop.places[key] for key in rule.steps]
        wait = next(w for w in shop.waits if {w.earlier, w.later} == set(places))
        earlier, later = shop.steps[wait.earlier], shop.steps[wait.later]
        follows = later.key in {placed.entry.key for placed in (self.held, *self.carried)}
        other, its_end = (earlier, wait.from_end) if follows else (later, wait.to_end)
        if rule.kind == "transport":
            return f"the transport {'from' if follows else 'to'} {entries[other.key].machine}"
        lag = wait.min_lag if rule.kind == "min lag" else wait.max_lag or 0
        if not lag and rule.kind == "min lag":
            return f"the {'end' if its_end else 'start'} of {other}"
        side = "after" if follows else "before"
        return f"the {rule.kind} of {amount(lag, shop.unit)} {side} {other}"
