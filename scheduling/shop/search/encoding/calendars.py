"""A task starts where its calendars have room, and one that pauses lasts that much longer.

Closed stretches are stated only as the search meets them, so their number costs nothing.
"""

# lagshop: compile

from typing import final

from librt.vecs import append, extend, vec
from mypy_extensions import i64

from core_search.temporal.assignment import TRUE
from core_search.temporal.problem import LazyRule
from scheduling.shop.search.encoding.layout import Layout, Use
from scheduling.shop.search.problem.calendars import Calendar
from scheduling.shop.search.problem.tasks import NO_TIME


@final
class OpenTimes(LazyRule):
    def __init__(self, layout: Layout) -> None:
        self._layout = layout
        self._uses = vec[Use](
            [
                use
                for use in layout.uses
                if use.mode.calendar is not None or use.mode.setup_calendar is not None
            ]
        )
        # The last times of each use that were found in order.
        self._good_starts = vec[i64]([NO_TIME] * len(self._uses))
        self._good_ends = vec[i64]([NO_TIME] * len(self._uses))

    def inspect(self) -> None:
        layout, network = self._layout, self._layout.problem.network
        network.steps += 2 * len(self._uses)
        for position in range(len(self._uses)):
            use = self._uses[position]
            start, end = layout.time(use.start), layout.time(use.end)
            is_known = start == self._good_starts[position] and end == self._good_ends[position]
            if not is_known and network.assignment.truth[use.literal] == TRUE:
                network.steps += 10
                # A start that suits only a shared run must be looked at again once that has parted.
                may_part = use.mode.shortest_piece > 0 and len(use.longer_mates) > 0
                if self._is_timely(use, start, end) and not may_part:
                    self._good_starts[position], self._good_ends[position] = start, end

    def _is_timely(self, use: Use, start: i64, end: i64) -> bool:
        mode, calendar, setup_calendar = use.mode, use.mode.calendar, use.mode.setup_calendar
        if setup_calendar is not None and not self._fits(use, setup_calendar, start, mode.setup):
            return False
        if calendar is None:
            return True
        if not mode.pauses:
            return self._fits(use, calendar, start, mode.duration)
        return (
            self._fits(use, calendar, start, 1)
            and self._has_long_pieces(use, calendar, start)
            and self._lasts(use, calendar, start, end)
        )

    def _has_long_pieces(self, use: Use, calendar: Calendar, start: i64) -> bool:
        """In a shared run, only the pieces of the longest task count."""
        layout, work, piece = self._layout, use.mode.duration, use.mode.shortest_piece
        fitting = calendar.first_fit_in_pieces(start, work, piece)
        truth = layout.problem.assignment.truth
        if fitting == start or any(truth[mate] == TRUE for mate in use.longer_mates):
            return True
        before = layout.not_after(use.start, _last_fit(calendar, start, work, piece))
        options = vec[i64]([use.literal ^ 1, before, layout.not_before(use.start, fitting)])
        layout.demand(extend(options, use.longer_mates), use.start, use.start, True)
        return False

    def _fits(self, use: Use, calendar: Calendar, start: i64, length: i64) -> bool:
        fitting = calendar.first_fit(start, length)
        if fitting == start:
            return True
        layout, is_open = self._layout, calendar.opens(start) == start
        closed = calendar.closes(start) if is_open else calendar.steady_since(start)
        before = layout.not_after(use.start, closed - length)
        options = vec[i64]([use.literal ^ 1, before, layout.not_before(use.start, fitting)])
        layout.demand(options, use.start, use.start, True)
        return False

    def _lasts(self, use: Use, calendar: Calendar, start: i64, end: i64) -> bool:
        layout, length = self._layout, use.mode.end(start) - start
        if end == start + length:
            return True
        truth = layout.problem.assignment.truth
        if end > start + length and any(truth[mate] == TRUE for mate in use.longer_mates):
            return False
        first, last = calendar.steady_starts(start, start + length)
        if end < first + length and calendar.takes_weeks(use.mode.duration):
            # No later start ends sooner. Without this, each day that it spans would be tried.
            ends_late = layout.not_before(use.end, first + length)
            sooner = layout.not_after(use.start, first - 1)
            layout.demand(
                vec[i64]([ends_late, sooner, use.literal ^ 1]), use.start, use.start, True
            )
            return False
        later = layout.not_before(use.start, last + 1)
        if end < start + length:
            options = vec[i64]([layout.precedence(use.start, use.end, length), later])
        else:
            no_longer = layout.precedence(use.end, use.start, -length)
            ways_out = [later, no_longer] if end - length > last else [no_longer, later]
            options = extend(vec[i64](ways_out), use.longer_mates)
        options = append(append(options, layout.not_after(use.start, first - 1)), use.literal ^ 1)
        layout.demand(options, use.start, use.start, True)
        return False


def _last_fit(calendar: Calendar, unfit: i64, work: i64, piece: i64) -> i64:
    """The last start before this `unfit` one that leaves no short piece, or −1 if there is none."""
    fit = unfit
    stride: i64 = 1
    while fit >= 0 and calendar.first_fit_in_pieces(fit, work, piece) > unfit:
        fit = max(-1, fit - stride)
        stride *= 2
    barred = unfit
    while barred - fit > 1:
        middle = (fit + barred) // 2
        if calendar.first_fit_in_pieces(middle, work, piece) > unfit:
            barred = middle
        else:
            fit = middle
    return fit
