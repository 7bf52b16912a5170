"""A shop as the search sees it. The package `indexing` makes one from the named model."""

# lagshop: compile

from typing import Final, final

from librt.vecs import append, vec
from mypy_extensions import i64

from scheduling.shop.search.problem.changeovers import Changeovers
from scheduling.shop.search.problem.goals import Goal
from scheduling.shop.search.problem.links import Link
from scheduling.shop.search.problem.pair_tables import PairTable
from scheduling.shop.search.problem.tasks import ALONE, NO_JOB, Mode, Task, end_of

NO_TRIP: Final = -(1 << 58)


@final
class IndexedShop:
    """Tasks are numbered job by job, each after those that its route puts before it.

    The fixed tasks that are `standing` on a machine come before all else there. `pulls` are the
    links that are no task's pushes. Some best schedule ends by `horizon`. A shop `is_plain` if it
    has only fixed machines, lags of 0 or more within jobs, and the makespan to minimise first.
    """

    def __init__(self, tasks: list[Task], job_count: int, changeovers: list[Changeovers]) -> None:
        jobs: list[list[Task]] = [[] for _ in range(job_count)]
        for task in tasks:
            if task.job != NO_JOB:
                jobs[task.job].append(task)
        self.tasks = vec[Task](tasks)
        self.jobs = vec[vec[Task]]([vec[Task](job) for job in jobs])
        self.movable = vec[i64]([task.index for task in tasks if not task.is_fixed])
        self.fixed = vec[Task]([task for task in tasks if task.is_fixed])
        self.changeovers = vec[Changeovers](changeovers)
        self.machine_count: i64 = len(changeovers)
        self.standing = vec[vec[Task]]([vec[Task]() for _ in changeovers])
        self.links = vec[Link]()
        self.pulls = vec[Link]()
        self.gaps = vec[i64]()
        self.capacities = vec[i64]()
        self.trips = PairTable(len(changeovers), NO_TRIP, [], [], False)  # between sites
        self.goals = vec[Goal]()
        self.job_precedences: list[tuple[int, int]] = []  # what the past leaves of one job order
        self.calm_from: i64 = 0  # the last release, end of downtime or change of the clocks
        self.horizon: i64 = 0
        self.permutation = False
        self.past_orders_jobs = True
        self.is_plain = True
        self.has_cross_links = False  # beyond the jobs' own routes
        self.has_step_releases = False  # beyond those of whole jobs
        self.has_chains = False
        self.has_calendars = self.has_batches = self.has_blocking = False
        work: i64 = 0
        for task in self.tasks:
            work += task.duration
            self.has_blocking = self.has_blocking or task.leaves != end_of(task.index)
            for mode in task.modes:
                is_bound = mode.calendar is not None or mode.setup_calendar is not None
                self.has_calendars = self.has_calendars or is_bound
                self.has_batches = self.has_batches or mode.run_kind != ALONE
        self.mean_duration = float(work) / float(len(tasks))

    def add_link(self, link: Link) -> None:
        link.index = len(self.links)
        self.links = append(self.links, link)
        self.gaps = append(self.gaps, link.gap)
        task = self.tasks[link.later >> 1]
        source = self.tasks[link.earlier >> 1]
        is_forward = source.index < task.index if source.job == task.job else link.gap >= 0
        if link.later & 1 == 0 and (is_forward or source.is_fixed):
            task.pushes = append(task.pushes, link)
        else:
            self.pulls = append(self.pulls, link)

    def note_chains(self) -> None:
        """It `has_chains` if each job is begun from its front, and no two of its tasks overlap.

        Then the only links within a job are the lags from one task to the next.
        """
        waits: i64 = 0
        for job in self.jobs:
            for position in range(1, len(job)):
                if job[position].is_fixed and not job[position - 1].is_fixed:
                    return
                waits += i64(not job[position].is_fixed)
        for link in self.links:
            first, second = min(link.earlier, link.later), max(link.earlier, link.later)
            if self.tasks[first >> 1].job != self.tasks[second >> 1].job:
                continue
            if second != first + 1 or second & 1:
                return
            if link.later == second:
                if link.gap < 0:
                    return
                waits -= 1
        self.has_chains = waits == 0

    def trip(self, mode: Mode, next_mode: Mode) -> i64:
        if mode.site < 0 or next_mode.site < 0:
            return NO_TRIP
        return self.trips.at(mode.site, next_mode.site)

    def reach(self, link: Link, time: i64, gap: i64) -> i64:
        """The least time of a link's later event, given that of its earlier one."""
        if link.machine < 0:
            return time + gap
        return self.changeovers[link.machine].done(max(0, time), gap)

    def set_horizon(self, last_exception: i64, week: i64) -> None:
        """Work out a time by which some best schedule ends.

        Past the last date, whole weeks of idleness that no link or changeover spans can be cut
        out at no cost. So each task accounts for a bounded length of time.
        """
        between: i64 = 0
        for changeovers in self.changeovers:
            calendar = changeovers.calendar
            pause = calendar.longest_pause(changeovers.longest) if calendar is not None else 0
            between = max(between, changeovers.longest + pause)
        longest_trip = max(0, self.trips.greatest)
        self.calm_from = max(0, last_exception)
        for task in self.tasks:
            self.calm_from = max(self.calm_from, task.release, task.was_at)
            for mode in task.modes:
                task.allowance = max(task.allowance, mode.longest() + between + week)
        for link in self.links:
            least = longest_trip if link.is_transported else 0
            self.tasks[link.earlier >> 1].allowance += max(least, link.gap)
        self.horizon = self.calm_from
        for task in self.tasks:
            self.horizon += task.allowance
