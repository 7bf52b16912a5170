"""Operations as the search sees them: indices in place of names, whole ticks in place of times.

Task t has the events 2t, its start, and 2t + 1, its end. Times are kept by event.
"""

# lagshop: compile

from typing import Final, final

from librt.vecs import vec
from mypy_extensions import i64

from scheduling.shop.search.problem.calendars import Calendar
from scheduling.shop.search.problem.links import Link

NO_MACHINE: Final = -1
NO_TASK: Final = -1
NO_JOB: Final = -1
NO_TIME: Final = -1
NO_RANK: Final = -1
ALONE: Final = -1  # the kind of run that is never shared
NO_LAG_LIMIT: Final = 1 << 58


def start_of(task: i64) -> i64:
    return 2 * task


def end_of(task: i64) -> i64:
    return 2 * task + 1


@final
class Claim:
    """An amount of a resource, held from a task's start until `offset` after the event `until`."""

    def __init__(self, resource: i64, amount: i64, until: i64, offset: i64) -> None:
        self.resource = resource
        self.amount = amount
        self.until = until
        self.offset = offset


@final
class Mode:
    """One way to do a task: the `way`th of its operation, at the machine `site`.

    It holds `machine`, which is NO_MACHINE if it takes no time. Its first `setup` ticks must lie
    in one stretch of the `setup_calendar`. Modes of one `run_kind` may share a run. If it
    `pauses`, it starts only where no piece of it is shorter than `shortest_piece`.
    """

    def __init__(
        self, machine: i64, duration: i64, calendar: Calendar | None, pauses: bool
    ) -> None:
        self.machine = machine
        self.duration = duration
        self.calendar = calendar
        self.pauses = pauses and calendar is not None
        self.shortest_piece: i64 = 0
        self.way: i64 = 0
        self.site = machine
        self.setup: i64 = 0
        self.setup_calendar: Calendar | None = None
        self.run_kind: i64 = ALONE
        self.claims = vec[Claim]()
        self.is_as_before = False

    def first_start(self, ready: i64, least_end: i64) -> i64:
        """The first start from `ready` on that the calendars allow and that ends late enough."""
        start = self._first_open(ready, least_end)
        setup_calendar = self.setup_calendar
        while setup_calendar is not None:
            fitting = setup_calendar.first_fit(start, self.setup)
            if fitting == start:
                break
            start = self._first_open(fitting, least_end)
        return start

    def end(self, start: i64) -> i64:
        calendar = self.calendar
        if self.pauses and calendar is not None:
            return calendar.done_by(start, self.duration)
        return start + self.duration

    def soonest_end(self, ready: i64) -> i64:
        """A bound on its end that holds even in a run that a longer task times."""
        calendar = self.calendar
        if self.shortest_piece and self.run_kind != ALONE and calendar is not None:
            return calendar.done_by(ready, self.duration)
        return self.end(self.first_start(ready, 0))

    def longest(self) -> i64:
        """The most time from its start to its end, downtime aside."""
        calendar = self.calendar
        if self.pauses and calendar is not None:
            return self.duration + calendar.longest_pause(self.duration)
        return self.duration

    def _first_open(self, ready: i64, least_end: i64) -> i64:
        calendar = self.calendar
        if calendar is None:
            return max(ready, least_end - self.duration)
        if not self.pauses:
            return calendar.first_fit(max(ready, least_end - self.duration), self.duration)
        if least_end > ready + self.duration:
            ready = max(ready, calendar.begun_by(least_end - 1, self.duration) + 1)
        return calendar.first_fit_in_pieces(ready, self.duration, self.shortest_piece)


@final
class Task:
    """A step, or an event that stands for several, such as the last of a job's ends.

    `machine` and `duration` are those of the quickest of its `modes`. It holds its machine until
    the event `leaves`. `pushes` are the links into its start from earlier tasks. One that
    `is_fixed` belongs to the past.

    The earlier plan started it at `was_at`, in the mode at `was_position`. Among the tasks that are
    in both plans, it had the place `was_rank` by start, and followed `was_after` on its machine. If
    it `keeps_sequence`, another machine or predecessor counts as resequencing.

    The fast paths read the lags between it and its job's next task from `min_lag` and `max_lag`;
    with no limit, `has_max_lag` is False and `max_lag` is longer than any schedule.
    """

    def __init__(self, index: i64, job: i64, modes: vec[Mode]) -> None:
        self.index = index
        self.job = job
        self.modes = modes
        self.machine = modes[0].machine
        self.duration = modes[0].duration
        self.is_rigid = len(modes) == 1 and not modes[0].pauses and modes[0].run_kind == ALONE
        self.leaves = end_of(index)
        self.family: i64 = 0
        self.release: i64 = 0
        self.pushes = vec[Link]()
        self.allowance: i64 = 0  # the most time that it adds to the horizon
        self.min_lag: i64 = 0
        self.max_lag: i64 = NO_LAG_LIMIT
        self.has_max_lag = False
        self.is_first = False
        self.is_last = False
        self.is_fixed = False
        self.is_pinned = False
        self.is_marker = False
        self.was_at: i64 = NO_TIME
        self.was_position: i64 = -1
        self.was_rank: i64 = NO_RANK
        self.was_after: i64 = NO_TASK
        self.keeps_sequence = False
