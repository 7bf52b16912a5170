"""What it must cost that more work is due than a group of machines can have done.

Weighted tardiness is the weight of the jobs that are overdue, summed over time. At each moment,
the work that is due beyond the open hours since some release can't be done yet, and the least
weight that holds so much work is that of a fractional knapsack.
"""

# lagshop: compile

from typing import Final, final

from librt.vecs import vec
from mypy_extensions import i64

from scheduling.shop.search.problem.calendars import Calendar

MOST_MOMENTS: Final = 1000
MOST_VISITS: Final = 4_000_000  # moments times loads
MOST_STRETCHES: Final = 20_000  # of a calendar; from there on it counts as open


@final
class Load:
    """A job's `work` for the group, from `head` on. Each tick past `due` costs `weight`."""

    def __init__(self, head: i64, work: i64, due: i64, weight: i64) -> None:
        self.head = head
        self.work = work
        self.due = due
        self.weight = weight
        self.hours_before: i64 = 0


@final
class Backlog:
    """There is a calendar for each machine of the group, or None if it is always open."""

    def __init__(self, loads: list[Load], calendars: list[Calendar | None]) -> None:
        self.work: i64 = 0
        self._calendars = calendars
        by_head = sorted(loads, key=_head)
        hours = self._hours_before(vec[i64]([load.head for load in by_head]))
        for position in range(len(by_head)):
            by_head[position].hours_before = hours[position]
        self._moments = self._spread_moments(by_head)
        self._latest_first = vec[Load](by_head[::-1])
        self._cheapest_first = vec[Load](sorted(loads, key=_weight_for_work))

    def least_cost(self, is_flat: bool) -> int:
        """If the cost `is_flat`, a late job costs its weight just once."""
        moments = self._moments
        hours = self._hours_before(moments)
        cost = 0
        for at in range(1, len(moments)):
            # What is due at one moment and undone at the next is overdue all the time between.
            weight = self._weight_undone(moments[at - 1], hours[at])
            length = int(moments[at] - moments[at - 1])
            cost = max(cost, weight) if is_flat else cost + weight * length
        self.work += len(moments) * len(self._latest_first) // 6
        return cost

    def _spread_moments(self, by_head: list[Load]) -> vec[i64]:
        """Evenly, from the first due date to about when all the work can be done."""
        calendar, size = self._calendars[0], len(self._calendars)
        first, last = by_head[0].due, by_head[0].head
        for load in by_head:
            first, last = min(first, load.due), max(last, load.head)
            share = load.work // size + 1
            last = last + share if calendar is None else calendar.done_by(last, share)
        count: i64 = max(20, min(MOST_MOMENTS, MOST_VISITS // len(by_head)))
        step = max(0, last - first) // count + 1
        return vec[i64]([first + step * at for at in range(max(0, last - first) // step + 2)])

    def _hours_before(self, times: vec[i64]) -> vec[i64]:
        """The open time of all the machines up to each of these rising times."""
        hours = vec[i64]([0] * len(times))
        for calendar in self._calendars:
            closed: i64 = 0
            closes: i64 = 0
            opens: i64 = 0 if calendar is None else calendar.opens(0)
            stretches: i64 = 0
            for at in range(len(times)):
                while calendar is not None and opens < times[at] and stretches < MOST_STRETCHES:
                    end = calendar.closes(opens)
                    if end >= times[at]:
                        break
                    closed += opens - closes
                    closes, opens = end, calendar.opens(end)
                    stretches += 1
                hours[at] += times[at] - closed - (min(opens, times[at]) - closes)
            self.work += 4 * stretches + len(times)
        return hours

    def _weight_undone(self, due: i64, hours: i64) -> int:
        """Of the loads that are due by then, when the machines have had so many open hours."""
        work: i64 = 0
        excess: i64 = 0
        since: i64 = 0
        for load in self._latest_first:
            if load.due <= due:
                work += load.work
                if work - (hours - load.hours_before) > excess:
                    excess, since = work - (hours - load.hours_before), load.head
        weight: i64 = 0
        for load in self._cheapest_first:
            if excess <= 0:
                break
            if load.due <= due and load.head >= since:
                if load.work > excess:
                    return int(weight) - (-int(load.weight) * int(excess) // int(load.work))
                weight += load.weight
                excess -= load.work
        return int(weight)


def _head(load: Load) -> int:
    return load.head


def _weight_for_work(load: Load) -> int:
    # Scaled so far that two different ratios never round to the same.
    return (int(load.weight) << 128) // int(load.work)
