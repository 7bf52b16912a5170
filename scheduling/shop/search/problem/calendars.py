"""When a machine is open, in ticks: weekly hours and overtime, less downtime."""

# lagshop: compile

from typing import final

from librt.vecs import append, vec
from mypy_extensions import i64

from core_search.tree.budget import UNLIMITED


@final
class Intervals:
    """Half-open intervals in time order, no two of which touch."""

    def __init__(self, intervals: list[tuple[int, int]]) -> None:
        self.starts = vec[i64]([start for start, _ in intervals])
        self.ends = vec[i64]([end for _, end in intervals])
        self.count: i64 = len(intervals)

    def first_tick_from(self, time: i64) -> i64:
        """The first tick from this time on that lies in an interval, or UNLIMITED."""
        index = first_above(self.ends, self.count, time)
        return max(time, self.starts[index]) if index < self.count else UNLIMITED

    def last_edge(self, time: i64, default: i64) -> i64:
        """The last start or end at or before this time."""
        index = first_above(self.starts, self.count, time) - 1
        if index < 0:
            return default
        return self.ends[index] if self.ends[index] <= time else self.starts[index]


def first_above(values: vec[i64], count: i64, value: i64) -> i64:
    """Among the first `count` sorted values, the index of the first above `value`, or `count`."""
    low: i64 = 0
    high = count
    while low < high:
        middle = (low + high) >> 1
        if values[middle] > value:
            high = middle
        else:
            low = middle + 1
    return low


@final
class Calendar:
    """`hours` lie in the first week and repeat every `week`. With neither these nor `overtime`,
    only downtime closes.

    The hours are on the wall's clock. Each of the `clock_changes` is a tick from which that clock
    is ahead by so many ticks; the first holds for all earlier ticks too.
    """

    def __init__(
        self,
        week: i64,
        hours: list[tuple[int, int]],
        downtime: list[tuple[int, int]],
        clock_changes: list[tuple[int, int]] | None = None,
        overtime: list[tuple[int, int]] | None = None,
    ) -> None:
        changes = clock_changes or [(0, 0)]
        self._changes = vec[i64]([at for at, _ in changes[1:]])
        self._ahead = vec[i64]([ahead for _, ahead in changes])
        self._open_a_week: i64 = sum(end - start for start, end in hours)
        # From this much work on, it pays to look for whole weeks that can be passed in one stride.
        self._long_work: i64 = 3 * self._open_a_week if hours else UNLIMITED
        self._week = week
        self._weekly = Intervals(hours)
        self._downtime = Intervals(downtime)
        self._overtime = Intervals(overtime or [])
        # The open stretch that was last found, in which the next question mostly lies too.
        self._known_from: i64 = 0
        self._known_until: i64 = 0
        # The stretch that was left before it. It is closed from the first number until the second.
        self._left: tuple[i64, i64, i64] = 0, 0, 0
        self._closed_from: i64 = 0

    def open_for_good(self, time: i64) -> None:
        """Add endless overtime from this tick on, which must lie past all that has been asked."""
        overtime = self._overtime
        overtime.starts = append(overtime.starts, time)
        overtime.ends = append(overtime.ends, UNLIMITED)
        overtime.count += 1

    def longest_pause(self, duration: i64) -> i64:
        """At most how much closed time this much work can span, downtime aside."""
        open_time = self._open_a_week
        return (duration // open_time + 1) * self._week if open_time else 0

    def takes_weeks(self, work: i64) -> bool:
        return work > self._long_work

    def opens(self, time: i64) -> i64:
        """The first open tick from this time on."""
        downtime = self._downtime
        while True:
            time = self._working_from(time)
            index = first_above(downtime.ends, downtime.count, time)
            if index == downtime.count or downtime.starts[index] > time:
                return time
            time = downtime.ends[index]

    def closes(self, time: i64) -> i64:
        """The end of the open stretch that holds this open tick."""
        downtime = self._downtime
        index = first_above(downtime.ends, downtime.count, time)
        next_downtime = downtime.starts[index] if index < downtime.count else UNLIMITED
        return min(next_downtime, self._working_until(time))

    def steady_since(self, time: i64) -> i64:
        """A tick, 0 or later, since which it has neither opened nor closed up to this one."""
        downtime = self._downtime
        since = max(0, downtime.last_edge(time, 0))
        index = first_above(downtime.ends, downtime.count, time)
        if index < downtime.count and downtime.starts[index] <= time:
            return since
        since = max(since, self._overtime.last_edge(time, 0))
        if self._weekly.count == 0:
            return since
        season = self._season(time)
        into_week = (time + self._ahead[season]) % self._week
        since = max(since, time - into_week + self._weekly.last_edge(into_week, 0))
        return max(since, self._changes[season - 1]) if season else since

    def steady_starts(self, start: i64, end: i64) -> tuple[i64, i64]:
        """The first and the last start of work that meets the same closures as this does."""
        earlier = min(start - self.steady_since(start), end - 1 - self.steady_since(end - 1))
        later = min(self.closes(start) - 1 - start, self.closes(end - 1) - end)
        return start - earlier, start + later

    def first_fit(self, time: i64, duration: i64) -> i64:
        """The first start from this time on with room for `duration` in one stretch."""
        time = self._enter(time)
        while self._known_until - time < duration:
            time = self._enter(self._known_until)
        return time

    def first_fit_in_pieces(self, time: i64, work: i64, piece: i64) -> i64:
        """The first start from this time on at which no pause leaves a piece below `piece`."""
        while True:
            time = self._enter(time)
            closes = self._known_until
            if closes - time >= work:
                return time
            if closes - time < piece:
                time = closes
                continue
            delay = self._delay_for_pieces(closes, work - (closes - time), piece)
            if delay == 0:
                return time
            time = min(closes, time + delay)

    def done_by(self, start: i64, work: i64) -> i64:
        """When this much open time has passed since `start`."""
        time = self._enter(start)
        while self._known_until - time < work:
            work -= self._known_until - time
            time = self._enter(self._known_until)
            if work > self._long_work:
                weeks = self._plain_weeks_after(time, work)
                work -= weeks * self._open_a_week
                time = self._enter(time + weeks * self._week)
        return time + work

    def begun_by(self, end: i64, work: i64) -> i64:
        """The last start from which this much work is done by `end`, or −1 if there is none."""
        while end > 0:
            since = self.steady_since(end - 1)
            if self.opens(since) == since:
                if end - since >= work:
                    return end - work
                work -= end - since
            end = since
            if work > self._long_work:
                weeks = self._plain_weeks_before(end, work)
                work -= weeks * self._open_a_week
                end -= weeks * self._week
        return -1

    def _delay_for_pieces(self, paused: i64, work: i64, piece: i64) -> i64:
        """At least how much later a task must start that has this much `work` left when `paused`.

        It is UNLIMITED if the task meets a stretch that is too short for a piece.
        """
        time = self._enter(paused)
        plain_from = time
        while self._known_until - time >= piece:
            if work <= self._known_until - time:
                return max(0, piece - work)
            work -= self._known_until - time
            time = self._enter(self._known_until)
            if work > self._long_work:
                # Weeks can be passed unseen only after one like them has been seen to suit.
                if self._next_exception(plain_from) <= time:
                    plain_from = time
                elif time - plain_from > 2 * self._week:
                    weeks = self._plain_weeks_after(time, work)
                    work -= weeks * self._open_a_week
                    time = self._enter(time + weeks * self._week)
        return UNLIMITED

    def _plain_weeks_after(self, time: i64, work: i64) -> i64:
        """The weeks from this open tick that have no exception, and leave some of the work."""
        plain = (self._next_exception(time) - 1 - time) // self._week
        return min(plain, work // self._open_a_week - 2)

    def _plain_weeks_before(self, time: i64, work: i64) -> i64:
        """The weeks up to this tick that have no exception, and leave some of the work."""
        downtime, season = self._downtime, self._season(time - 1)
        index = first_above(downtime.starts, downtime.count, time - 1)
        since = max(0, downtime.ends[index - 1]) if index else i64(0)
        if season:
            since = max(since, self._changes[season - 1])
        index = first_above(self._overtime.starts, self._overtime.count, time - 1)
        if index:
            since = max(since, self._overtime.ends[index - 1])
        return max(0, min((time - since) // self._week, work // self._open_a_week - 2))

    def _next_exception(self, time: i64) -> i64:
        """The first downtime, overtime or change of the clocks after this open tick."""
        downtime = self._downtime
        index = first_above(downtime.starts, downtime.count, time)
        next_downtime = downtime.starts[index] if index < downtime.count else UNLIMITED
        next_overtime = max(time + 1, self._overtime.first_tick_from(time))
        return min(next_downtime, next_overtime, self._season_end(self._season(time)))

    def _enter(self, time: i64) -> i64:
        """Like `opens`, and that stretch becomes the known one."""
        if self._known_from <= time < self._known_until:
            return time
        if self._closed_from <= time < self._known_from:
            return self._known_from
        closed_from, opens, closes = self._left
        if not closed_from <= time < closes:
            opens = self.opens(time)
            closes = self.closes(opens)
            opens = opens if opens > time else self.steady_since(time)
            closed_from = self._closed_since(opens, time)
        self._left = self._closed_from, self._known_from, self._known_until
        self._closed_from, self._known_from, self._known_until = closed_from, opens, closes
        return max(time, opens)

    def _closed_since(self, opens: i64, time: i64) -> i64:
        """A tick from which it is closed until `opens`. It is `time` or earlier."""
        if opens > 0 and self.opens(opens - 1) == opens:
            return min(time, self.steady_since(opens - 1))
        return opens

    def _season(self, time: i64) -> i64:
        """How often the clocks have changed by this tick."""
        return first_above(self._changes, len(self._changes), time)

    def _season_end(self, season: i64) -> i64:
        return self._changes[season] if season < len(self._changes) else UNLIMITED

    def _working_from(self, time: i64) -> i64:
        """The first tick of a shift or of overtime from this time on."""
        if self._overtime.count == 0:
            return self._shift_start(time)
        start = self._overtime.first_tick_from(time)
        return min(start, self._shift_start(time)) if self._weekly.count else start

    def _working_until(self, time: i64) -> i64:
        """The end of the shifts and the overtime that follow each other from this tick on."""
        overtime = self._overtime
        if overtime.count == 0:
            return self._shift_end(time)
        while time < UNLIMITED and self._working_from(time) == time:
            if overtime.first_tick_from(time) == time:
                time = overtime.ends[first_above(overtime.ends, overtime.count, time)]
            else:
                time = self._shift_end(time)
        return time

    def _shift_start(self, time: i64) -> i64:
        while self._weekly.count:
            season = self._season(time)
            ahead = self._ahead[season]
            start, time = self._start_on_the_wall(time + ahead) - ahead, self._season_end(season)
            if start < time:
                return start
        return time

    def _shift_end(self, time: i64) -> i64:
        while self._weekly.count:
            season = self._season(time)
            ahead = self._ahead[season]
            end, time = self._end_on_the_wall(time + ahead) - ahead, self._season_end(season)
            if end < time or self._shift_start(time) > time:
                return min(end, time)
        return UNLIMITED

    def _start_on_the_wall(self, time: i64) -> i64:
        weekly = self._weekly
        week_start = time - time % self._week
        index = first_above(weekly.ends, weekly.count, time - week_start)
        if index == weekly.count:
            return week_start + self._week + weekly.starts[0]
        return max(time, week_start + weekly.starts[index])

    def _end_on_the_wall(self, time: i64) -> i64:
        weekly = self._weekly
        week_start = time - time % self._week
        end = weekly.ends[first_above(weekly.ends, weekly.count, time - week_start)]
        if end == self._week and weekly.starts[0] == 0:
            end += weekly.ends[0]
        return week_start + end
