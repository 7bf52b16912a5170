"""When a machine or a resource is open. Nothing here walks through a closed stretch."""

import heapq
from bisect import bisect_right
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import count
from operator import itemgetter

from scheduling.shop.model.clock import ClockChange
from scheduling.shop.model.times import Time

Period = tuple[Time, Time]

FOREVER = 10**30


@dataclass(frozen=True)
class OpenHours:
    """Open in the `turns` of each `week` and in `overtime`, but never in `downtime`.

    Turns of None are always open. Each list is disjoint and in order, the turns lie within the
    first week, and overtime lies outside them. Turns are on the wall's clock, so they move against
    real time at each of the `clock_changes`.
    """

    week: Time = 0
    turns: tuple[Period, ...] | None = None
    downtime: tuple[Period, ...] = ()
    clock_changes: tuple[ClockChange, ...] = ()
    overtime: tuple[Period, ...] = ()

    @classmethod
    def of(
        cls,
        week: Time,
        turns: list[Period],
        downtime: Iterable[Period],
        clock_changes: tuple[ClockChange, ...] = (),
    ) -> "OpenHours":
        """From turns that begin in the first week, in any order; with none it has no shifts."""
        within = [(start, min(end, week)) for start, end in turns]
        weekly = _merged(within + [(0, end - week) for _, end in turns if end > week])
        if weekly in ((), ((0, week),)):
            return cls(downtime=_merged(downtime))
        return cls(week, weekly, _merged(downtime), clock_changes)

    def __and__(self, other: "OpenHours") -> "OpenHours":
        downtime = _merged(self.downtime + other.downtime)
        if self.turns is None or other.turns is None:
            return replace(other if self.turns is None else self, downtime=downtime)
        shared = ((max(a, c), min(b, d)) for a, b in self.turns for c, d in other.turns)
        overtime = (
            period
            for one, another in ((self, other), (other, self))
            for own in one.overtime
            for period in another._working_periods(*own)
        )
        both = OpenHours(self.week, _merged(shared), downtime, self.clock_changes)
        return both.with_overtime(overtime)

    def with_overtime(self, periods: Iterable[Period]) -> "OpenHours":
        """These periods take the place of its own overtime."""
        shifts = OpenHours(self.week, self.turns, (), self.clock_changes)
        extra = (part for period in periods for part in shifts.closed_periods(*period))
        return replace(self, overtime=_merged(extra))

    @property
    def ever_closes(self) -> bool:
        return self.turns is not None or bool(self.downtime)

    @cached_property
    def weekly(self) -> "OpenHours":
        """The hours of an ordinary week, with no downtime, overtime or change of the clocks."""
        return OpenHours(self.week, self.turns)

    @cached_property
    def longest_shift(self) -> Time:
        """In an ordinary week."""
        if self.turns is None:
            return FOREVER
        return max((end - start for start, end in self._whole_turns), default=0)

    def open_periods(self, start: Time, end: Time = FOREVER) -> Iterator[Period]:
        for first, last in self._up_periods(start, end):
            yield from self._working_periods(first, last)

    def closed_periods(self, start: Time, end: Time) -> Iterator[Period]:
        for opens, closes in self.open_periods(start, end):
            if start < opens:
                yield start, opens
            start = closes
        if start < end:
            yield start, end

    def open_time(self, start: Time, end: Time) -> Time:
        periods = list(self._up_periods(start, end))
        overtime = (b - a for period in periods for a, b in self._overtime_within(*period))
        return sum(overtime) + sum(
            self._shift_time(last + ahead) - self._shift_time(first + ahead)
            for period in periods
            for first, last, ahead in self._between_changes(*period)
        )

    def done_by(self, start: Time, work: Time) -> Time:
        """When this much open time has passed since `start`."""
        # Long work is taken in strides of whole weeks, each too short to finish it.
        while self.turns and work - self._total_overtime > 3 * self._time_a_week:
            start = next(self.open_periods(start))[0]
            stride = (work - self._total_overtime) // (3 * self._time_a_week) * self.week
            start, work = start + stride, work - self.open_time(start, start + stride)
        for opens, closes in self.open_periods(start) if work else ():
            if work <= closes - opens:
                return opens + work
            work -= closes - opens
        return start + work

    def first_fit(self, start: Time, length: Time) -> Time:
        """The first time from `start` on at which it is open, and stays so for `length`."""
        until: Time = FOREVER
        if length > self.longest_shift:
            until = self.overtime[-1][1] + self.week if self.overtime else start
        periods = self.open_periods(start, until)
        return next((opens for opens, closes in periods if length <= closes - opens), FOREVER)

    def _up_periods(self, start: Time, end: Time) -> Iterator[Period]:
        first = bisect_right(self.downtime, start, key=itemgetter(1))
        for index in range(first, len(self.downtime)):
            down, up = self.downtime[index]
            if down >= end:
                break
            if start < down:
                yield start, down
            start = up
        if start < end:
            yield start, end

    def _between_changes(self, start: Time, end: Time) -> Iterator[tuple[Time, Time, Time]]:
        """The period cut at each change of the clocks, with how far they are ahead in each part."""
        changes = self.clock_changes
        index = bisect_right(changes, start, key=itemgetter(0))
        ahead = changes[max(0, index - 1)][1] if changes else 0
        for at, next_ahead in changes[index:]:
            if at >= end:
                break
            yield start, at, ahead
            start, ahead = at, next_ahead
        yield start, end, ahead

    def _working_periods(self, start: Time, end: Time) -> Iterator[Period]:
        shifts = self._shifts(start, end)
        if not self.overtime:
            return shifts
        return _joined(heapq.merge(shifts, self._overtime_within(start, end)))

    def _overtime_within(self, start: Time, end: Time) -> Iterator[Period]:
        for opens, closes in self.overtime[bisect_right(self.overtime, start, key=itemgetter(1)) :]:
            if opens >= end:
                return
            yield max(opens, start), min(closes, end)

    def _shifts(self, start: Time, end: Time) -> Iterator[Period]:
        if not self.clock_changes:
            return self._shifts_on_the_wall(start, end)
        return _joined(
            (opens - ahead, closes - ahead)
            for first, last, ahead in self._between_changes(start, end)
            for opens, closes in self._shifts_on_the_wall(first + ahead, last + ahead)
        )

    def _shifts_on_the_wall(self, start: Time, end: Time) -> Iterator[Period]:
        if self.turns is None:
            yield start, end
        if not self.turns:
            return
        turns = self._whole_turns
        first_week = (start - turns[-1][1]) // self.week + 1
        over = bisect_right(turns, start - first_week * self.week, key=itemgetter(1))
        for number in count(first_week):
            for opens, closes in turns[over:]:
                opens, closes = opens + number * self.week, closes + number * self.week
                if opens >= end:
                    return
                yield max(opens, start), min(closes, end)
            over = 0

    @cached_property
    def _whole_turns(self) -> tuple[Period, ...]:
        """The turns, with a night shift that runs on into the next week in one piece."""
        turns = self.turns or ()
        if turns and turns[0][0] == 0 and turns[-1][1] == self.week:
            return *turns[1:-1], (turns[-1][0], self.week + turns[0][1])
        return turns

    @cached_property
    def _total_overtime(self) -> Time:
        return sum(end - start for start, end in self.overtime)

    @cached_property
    def _time_a_week(self) -> Time:
        return self._shift_time(self.week)

    def _shift_time(self, time: Time) -> Time:
        """The time that shifts cover from zero until then."""
        if self.turns is None:
            return time
        weeks, rest = divmod(time, self.week)
        return sum(weeks * (b - a) + max(0, min(b, rest) - a) for a, b in self.turns)


def _merged(periods: Iterable[Period]) -> tuple[Period, ...]:
    return tuple(_joined(sorted(period for period in periods if period[0] < period[1])))


def _joined(periods: Iterable[Period]) -> Iterator[Period]:
    """Periods that come in order of their starts, with those that touch or overlap as one."""
    last = None
    for start, end in periods:
        if last is not None and start <= last[1]:
            last = last[0], max(end, last[1])
        else:
            yield from filter(None, [last])
            last = start, end
    yield from filter(None, [last])
