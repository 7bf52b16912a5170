"""Job insertion in a plain shop: each job goes into the earliest gaps that its lags allow."""

# lagshop: compile

from typing import final

from librt.vecs import vec
from mypy_extensions import i64

from scheduling.shop.search.problem.calendars import first_above
from scheduling.shop.search.problem.indexed import IndexedShop
from scheduling.shop.search.problem.tasks import NO_MACHINE, Task


@final
class Bookings:
    """The busy intervals of one machine, in time order."""

    def __init__(self, capacity: i64) -> None:
        self.starts = vec[i64]([0] * capacity)
        self.ends = vec[i64]([0] * capacity)
        self.count: i64 = 0

    def free_from(self) -> i64:
        return self.ends[self.count - 1] if self.count else 0

    def first_ending_after(self, time: i64) -> i64:
        return first_above(self.ends, self.count, time)

    def book(self, slot: i64, start: i64, end: i64) -> None:
        starts, ends = self.starts, self.ends
        index = self.count
        while index > slot:
            starts[index] = starts[index - 1]
            ends[index] = ends[index - 1]
            index -= 1
        starts[slot] = start
        ends[slot] = end
        self.count += 1

    def cancel(self, start: i64) -> None:
        starts, ends = self.starts, self.ends
        slot = self.first_ending_after(start)
        self.count -= 1
        for index in range(slot, self.count):
            starts[index] = starts[index + 1]
            ends[index] = ends[index + 1]


@final
class Timetable:
    """A partial schedule whose booked tasks never move.

    After `fit`, `starts` has the job's times and `moves` says how often each of its tasks was
    pushed later after its first placement. `steps` counts the work done.
    """

    def __init__(self, shop: IndexedShop) -> None:
        loads = [0] * shop.machine_count
        for task in shop.tasks:
            if task.machine != NO_MACHINE:
                loads[task.machine] += 1
        self.shop = shop
        self.machines = vec[Bookings]([Bookings(load) for load in loads])
        self.starts = vec[i64]([0] * len(shop.tasks))
        self.moves = vec[i64]([0] * len(shop.tasks))
        self.steps: i64 = 0
        self._slots = vec[i64]([0] * len(shop.tasks))

    def clear(self) -> None:
        for bookings in self.machines:
            bookings.count = 0

    def insert(self, job: i64) -> i64:
        """Fit and book a job; return the time at which it ends."""
        end = self.fit(job, 0)
        self.book(job)
        return end

    def insert_all(self, order: list[int]) -> i64:
        """Make the schedule of this job order afresh; return its makespan."""
        self.clear()
        makespan: i64 = 0
        for job in order:
            makespan = max(makespan, self.insert(job))
        return makespan

    def fit(self, job: i64, not_before: i64) -> i64:
        """Find the job's earliest times, without booking them; return its end.

        A task that can't start within the max lag of the one before pulls that one later, which
        may pull its own predecessor in turn. Times only rise, so the first fit is the earliest.
        """
        tasks = self.shop.jobs[job]
        starts = self.starts
        for task in tasks:
            starts[task.index] = -1
            self.moves[task.index] = -1
            self._slots[task.index] = 0
        position: i64 = 0
        earliest = not_before
        while True:
            task = tasks[position]
            if earliest > starts[task.index]:
                starts[task.index] = self._earliest_gap(task, earliest)
                self.moves[task.index] += 1
            start = starts[task.index]
            if position > 0:
                before = tasks[position - 1]
                earliest = start - before.max_lag - before.duration
                if earliest > starts[before.index]:
                    position -= 1
                    continue
            if task.is_last:
                return start + task.duration
            earliest = start + task.duration + task.min_lag
            position += 1

    def book(self, job: i64) -> None:
        """Hold the machines at the job's times in `starts`."""
        for task in self.shop.jobs[job]:
            if task.machine != NO_MACHINE:
                start = self.starts[task.index]
                bookings = self.machines[task.machine]
                bookings.book(bookings.first_ending_after(start), start, start + task.duration)

    def remove(self, job: i64) -> None:
        for task in self.shop.jobs[job]:
            if task.machine != NO_MACHINE:
                self.machines[task.machine].cancel(self.starts[task.index])

    def _earliest_gap(self, task: Task, earliest: i64) -> i64:
        self.steps += 1
        if task.machine == NO_MACHINE:
            return earliest
        bookings = self.machines[task.machine]
        if self.shop.permutation:
            return max(earliest, bookings.free_from())
        # The scan resumes where this task's last one ended.
        slot = self._slots[task.index]
        while slot < bookings.count and bookings.starts[slot] < earliest + task.duration:
            earliest = max(earliest, bookings.ends[slot])
            slot += 1
        self._slots[task.index] = slot
        return earliest
