"""What keeps each step from starting earlier, while all other steps stay where they are."""

import math
from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, replace
from fractions import Fraction

from scheduling.shop.checking.links import length_of, placed_waits
from scheduling.shop.checking.pauses import poor_pauses
from scheduling.shop.checking.placement import Placed, Turn
from scheduling.shop.checking.resources import Hold, holds_by_resource
from scheduling.shop.explaining.downtime import downtime_in_the_way
from scheduling.shop.explaining.loads import levels
from scheduling.shop.explaining.nudging import Nudge, nudged
from scheduling.shop.explaining.verdict import Verdict
from scheduling.shop.model.links import Wait
from scheduling.shop.model.pausing import Pausing
from scheduling.shop.model.phrases import amount, moment
from scheduling.shop.model.times import Time

# The kinds of reason for which no rule holds the step.
CHOICES = ("safe timing", "kept", "free")


@dataclass(frozen=True)
class Reason:
    """`text` follows the step's name. `cause` is the step that it waits for, if there is one.

    `subject` names the machine or the resource. After the rule lets go, closed time may keep the
    step for a further `delay`; `downtime` then words the stoppage that is to blame, if one is.
    `pause` says what the step's pauses have to do with it, if anything.
    """

    kind: str
    text: str
    cause: Placed | None = None
    subject: str = ""
    delay: Time = 0
    downtime: str = ""
    pause: str = ""

    def __str__(self) -> str:
        return f"{self._with_delay()}; {self.pause}" if self.pause else self._with_delay()

    def _with_delay(self) -> str:
        if self.downtime:
            earlier = "" if self.kind in ("start", "now") else f", and before that {self.text}"
            return f"waits out {self.downtime}{earlier}"
        return f"{self.text}, and closed time delays it" if self.delay else self.text


class Reasons:
    def __init__(self, verdict: Verdict) -> None:
        shop, placement = verdict.shop, verdict.placement
        self._shop, self._by_place = shop, placement.by_place
        self._is_replan = verdict.plan.now is not None
        self._turns = {placed: turn for turn in placement.turns for placed in turn.run}
        self._waits: dict[Placed, list[tuple[Wait, Placed, Placed]]] = defaultdict(list)
        for wait, earlier, later in placed_waits(placement):
            for placed in {earlier, later}:
                self._waits[placed].append((wait, earlier, later))
        self._levels = {
            name: list(levels(holds)) for name, holds in holds_by_resource(placement).items()
        }
        self._faults = {
            broken.steps[-1]: broken
            for broken in verdict.violations
            if broken.steps and broken.kind not in ("max lag", "deadline")
        }
        times = (time for placed in placement for time in (placed.entry.start, placed.entry.end))
        ticks = math.lcm(shop.ticks_per_unit, *{time.denominator for time in times})
        self._tick = Fraction(1, ticks)
        self._instant = self._tick / 4 / shop.least_piece.denominator
        self._pausing = Pausing(shop)
        self._pauses_poorly = {pause.placed for pause in poor_pauses(placement)}

    def of(self, placed: Placed) -> list[Reason]:
        """Each is enough by itself; the one that lets go last comes first. There is always one."""
        if fixed := self._fixed(placed):
            return [fixed]
        turn = self._turns.get(placed)
        run = turn.run if turn else [placed]
        piece = 0 if placed.step.operation.may_pause else max(p.way.duration for p in run)
        nudge = self._nudged(run, piece, placed.entry.start - self._instant)
        if rules := self._rules(placed, nudge):
            return self._in_order(placed, rules, piece)
        if placed.step.operation.may_pause and (rules := self._for_its_pauses(placed, run)):
            return rules
        mates = [
            Reason("batch", f"shares its run with {mate}", mate, mate.entry.machine or "")
            for mate in nudge.run
            if mate is not placed and (self._fixed(mate) or self._rules(mate, nudge))
        ]
        return mates or [self._choice(placed, nudge)]

    def _nudged(self, run: list[Placed], piece: Time, latest: Time) -> Nudge:
        return nudged(self._shop, run, self._instant, piece, latest)

    def _in_order(self, placed: Placed, rules: list[Reason], piece: Time) -> list[Reason]:
        rules = sorted(rules, key=lambda reason: reason.delay)
        return [self._with_downtime(placed, reason, piece) for reason in rules]

    def _for_its_pauses(self, placed: Placed, run: list[Placed]) -> list[Reason]:
        """For a step that could start a moment sooner: what holds it where it pauses well."""
        longest = max(run, key=lambda mate: mate.way.duration)
        piece = self._pausing.shortest_piece(longest.step, longest.way)
        if not piece or self._pauses_poorly.intersection(run):
            return self._in_order(placed, self._rules_without_sliver(placed, run), 0)
        nudge = self._nudged(run, piece, placed.entry.start - self._instant)
        shortest = amount(self._shop.least_piece, self._shop.unit)
        why = f"to start sooner, a pause would have to leave a piece below {shortest}"
        if piece > self._shop.least_piece:
            why = "it does not start sooner and pause, since a max lag follows it"
        reasons = self._in_order(placed, self._rules(placed, nudge), piece)
        return [replace(reason, kind="pausing", pause=why) for reason in reasons]

    def _rules_without_sliver(self, placed: Placed, run: list[Placed]) -> list[Reason]:
        """A step that ends just after a pause is held by what keeps it from ending before that."""
        shop, entry = self._shop, placed.entry
        sliver = max(self._tick, shop.least_piece)
        since = max(entry.start, entry.end - sliver - self._instant)
        closed = list(shop.hours_for(placed.step.job, placed.way).closed_periods(since, entry.end))
        if not closed:
            return []
        last_piece = entry.end - closed[-1][1]
        why = f"so it pauses with {amount(last_piece, shop.unit)} to go"
        rules = self._rules(placed, self._nudged(run, 0, entry.start - last_piece))
        return [replace(reason, pause=why) for reason in rules]

    def _with_downtime(self, placed: Placed, reason: Reason, piece: Time) -> Reason:
        ready, unbroken = placed.entry.start - reason.delay, max(piece, self._instant)
        words = reason.delay and downtime_in_the_way(
            self._shop, placed, ready, unbroken, self._instant
        )
        return replace(reason, downtime=words) if words else reason

    def _fixed(self, placed: Placed) -> Reason | None:
        if placed.is_past or placed.step.operation.begun is not None:
            return Reason("begun", "has begun")
        if fault := self._faults.get(placed.entry.key):
            return Reason("broken", f"is planned against a rule: {fault}")
        if placed.step.pin is not None or placed.entry.pinned:
            return Reason("pinned", "is pinned")
        return None

    def _rules(self, placed: Placed, nudge: Nudge) -> list[Reason]:
        if nudge.start < 0:
            return list(self._dates(placed, nudge))
        turn = self._turns.get(placed)
        return [
            *self._dates(placed, nudge),
            *(self._machine(turn, nudge) if turn else ()),
            *self._lags(placed, nudge),
            *self._resources(placed, nudge),
        ]

    def _dates(self, placed: Placed, nudge: Nudge) -> Iterator[Reason]:
        shop, release = self._shop, placed.step.release
        ready = max(release, shop.now)
        if nudge.start >= ready:
            return
        delay = placed.entry.start - ready
        if release > shop.now:
            text = f"waits for its release at {moment(shop, release)}"
            yield Reason("release", text, delay=delay)
        elif shop.now:
            yield Reason("now", f"had not begun by {moment(shop, shop.now)}", delay=delay)
        else:
            yield Reason("start", "is ready at once", delay=delay)

    def _machine(self, turn: Turn, nudge: Nudge) -> Iterator[Reason]:
        shop, machine, start = self._shop, turn.machine, turn.first.entry.start
        changeover = shop.setup_time(machine, *turn.families)
        length = amount(changeover, shop.unit)

        def ready_after(time: Time) -> Time:
            if shop.changeover_time == "open":
                return shop.hours_of(machine).done_by(time, changeover)
            return time + changeover

        if turn.ahead is None:
            if changeover and nudge.start < (ready := ready_after(0)):
                text = f"waits for the first setup of {machine} ({length})"
                yield Reason("first setup", text, None, machine, start - ready)
            return
        then = f", and for a changeover of {length}" if changeover else ""
        for user in dict.fromkeys([turn.ahead, *turn.previous]):
            if nudge.start < (ready := ready_after(user.entry.end)):
                text = f"waits for {machine} to finish {user}{then}"
                yield Reason(
                    "changeover" if then else "machine", text, user, machine, start - ready
                )
            for onward in self._next_steps(user) if user.is_held else ():
                ready = ready_after(onward.entry.start)
                if onward not in turn.run and nudge.start < ready:
                    text = f"waits for {machine}, which {user} holds until {onward} starts{then}"
                    yield Reason("blocking", text, onward, machine, start - ready)

    def _next_steps(self, placed: Placed) -> Iterator[Placed]:
        for wait, earlier, later in self._waits[placed]:
            if earlier is placed and wait.link is None:
                yield later

    def _lags(self, placed: Placed, nudge: Nudge) -> Iterator[Reason]:
        shop = self._shop
        for wait, earlier, later in self._waits[placed]:
            was, would_be = _lengths(wait, earlier, later, nudge)
            other = later if earlier is placed else earlier
            # Where both ends move, only a pause can change the wait.
            cause, spare = (None, 0) if other in nudge.run else (other, 1)
            if wait.max_lag is not None and would_be > max(was, wait.max_lag):
                most = amount(wait.max_lag, shop.unit)
                text = f"is held back by the max lag of {most} from {earlier} to {later}"
                yield Reason("max lag", text, cause, delay=spare * max(0, wait.max_lag - was))
            if would_be < min(was, wait.min_lag):
                kind, text = self._following(wait, earlier)
                yield Reason(kind, text, cause, delay=spare * max(0, was - wait.min_lag))
            trip = shop.transport_between(earlier.entry.machine, later.entry.machine)
            is_carried = wait.link is None and trip and trip.duration > wait.min_lag
            if is_carried and trip and would_be < min(was, trip.duration):
                length = amount(trip.duration, shop.unit)
                text = (
                    f"waits for the transport from {trip.from_machine} ({length}) after {earlier}"
                )
                yield Reason("transport", text, cause, delay=spare * max(0, was - trip.duration))

    def _following(self, wait: Wait, earlier: Placed) -> tuple[str, str]:
        lag, overlap = amount(wait.min_lag, self._shop.unit), amount(-wait.min_lag, self._shop.unit)
        if wait.link is not None:
            first, second = wait.link.kind.split("-")
            when = f"less than {lag} after" if wait.min_lag else "before"
            if wait.min_lag < 0:
                when = f"more than {overlap} before"
            return "link", f"may not {second} {when} {earlier} {first}s, by a link"
        if wait.min_lag > 0:
            return "min lag", f"waits out the min lag of {lag} after {earlier}"
        how = f", overlapping it by at most {overlap}" if wait.min_lag else ""
        return "route", f"follows {earlier}{how}"

    def _resources(self, placed: Placed, nudge: Nudge) -> Iterator[Reason]:
        start, wanted = placed.entry.start, list(self._wanted(nudge))
        for name in dict(placed.way.all_needs + placed.step.job.needs):
            own = [(units, until) for resource, units, until in wanted if resource == name]
            if holders := self._in_the_way(name, own, nudge):
                hold = max(holders, key=lambda hold: (hold.end <= start, hold.end))
                cause, whose = self._holder(hold)
                text = f"waits for {name}, held by {whose}"
                yield Reason("resource", text, cause, name, max(0, start - hold.end))

    def _wanted(self, nudge: Nudge) -> Iterator[tuple[str, Time, Time]]:
        """What the run would hold from its new start: of what, how much, and until when."""
        for placed in nudge.run:
            way = placed.way
            yield from ((name, units, nudge.end) for name, units in way.needs)
            yield from ((name, units, nudge.start + way.setup) for name, units in way.setup_needs)
        jobs = {placed.entry.job: placed for placed in nudge.run if placed.step.job.needs}
        for placed in jobs.values():
            steps = self._steps_of(placed)
            first = min(other.entry.start for other in steps)
            last = max(nudge.time_of(other, is_end=True) for other in steps)
            yield from ((name, units, min(first, last)) for name, units in placed.step.job.needs)

    def _in_the_way(self, name: str, own: list[tuple[Time, Time]], nudge: Nudge) -> list[Hold]:
        """The holders at the last time before the present start that there would be too little."""
        found: list[Hold] = []
        stretches = self._levels.get(name, [])
        first = bisect_left(stretches, nudge.start, key=lambda level: level.end)
        last = bisect_left(stretches, nudge.run[0].entry.start, key=lambda level: level.start)
        for level in stretches[first:last]:
            time = max(level.start, nudge.start)
            units = sum(units for units, until in own if time < until)
            if units and time < level.end and units + level.load > self._shop.capacities[name]:
                found = list(level.holds)
        return found

    def _holder(self, hold: Hold) -> tuple[Placed, str]:
        placed = hold.placed
        if hold.resource in dict(placed.step.job.needs):
            last = max(self._steps_of(placed), key=lambda other: other.entry.end)
            if last.entry.end == hold.end:
                return last, f"{last.entry.job} until its step {last.entry.step} ends"
        return placed, f"the setup of {placed}" if hold.end < placed.entry.end else str(placed)

    def _steps_of(self, placed: Placed) -> list[Placed]:
        places = (self._shop.places[step.key] for step in self._shop.steps_of(placed.step.job))
        return [self._by_place[place] for place in places if place in self._by_place]

    def _choice(self, placed: Placed, nudge: Nudge) -> Reason:
        shop, entry = self._shop, placed.entry
        former = shop.before.by_step.get(entry.key) if shop.before else None
        if former is not None and (former.machine, former.start) == (entry.machine, entry.start):
            return Reason("kept", "could start earlier, but stays where the earlier plan had it")
        for wait, earlier, later in self._waits[placed] if shop.timing == "safe" else ():
            was, would_be = _lengths(wait, earlier, later, nudge)
            if wait.max_lag is not None and later not in nudge.run and would_be > was:
                # Half of the room, rounded down to the shop's own times.
                ticks = shop.ticks_per_unit
                half = Fraction((wait.max_lag - wait.min_lag) * ticks // 2, ticks)
                if would_be > wait.min_lag + half:
                    text = f"could start earlier, but keeps room in its max lag to {later}"
                    return Reason("safe timing", f"{text} (safe timing)", later)
        # Without the earlier plan at hand, there is no telling whether it stood just here.
        hint = " (a re-plan leaves steps where they were)" * (self._is_replan and not shop.before)
        return Reason("free", f"could start earlier: no rule holds it{hint}")


def _lengths(wait: Wait, earlier: Placed, later: Placed, nudge: Nudge) -> tuple[Time, Time]:
    """The wait as it is, and as it would be."""
    would_be = nudge.time_of(later, wait.to_end) - nudge.time_of(earlier, wait.from_end)
    return length_of(wait, earlier, later), would_be
