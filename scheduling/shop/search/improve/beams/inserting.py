"""A beam on the partial schedule, which takes every rule."""

# lagshop: compile

from typing import final

from librt.vecs import vec
from mypy_extensions import i64

from core_search.tree.budget import UNLIMITED
from scheduling.shop.search.construct.job_orders import feeders_first
from scheduling.shop.search.improve.beams.beam import Beam, Prefix
from scheduling.shop.search.improve.beams.prices import Prices
from scheduling.shop.search.params import BEAM
from scheduling.shop.search.schedule import Schedule
from scheduling.shop.search.state.first_fit import SOONEST
from scheduling.shop.search.state.insertion import FIT_WIDTH, START
from scheduling.shop.search.state.job_insertion import JobInserter
from scheduling.shop.search.state.nodes import LATE_END, JobNodes
from scheduling.shop.search.state.pushing import KEEPS_ALL, NO_CEILING


@final
class InsertingBeam(Beam):
    """The schedule holds one prefix at a time. It goes to another by undoing and repeating jobs.

    If it `pushes`, each job gets its best places by branch and bound, and a prefix's `fit` has
    those. Otherwise a job takes the first gaps, and its `fit` has only its start. A prefix's `time`
    is the latest start of a job so far.
    """

    def __init__(self, inserter: JobInserter, prices: Prices, effort: i64, pushes: bool) -> None:
        schedule, shop = inserter.schedule, inserter.schedule.shop
        inserter.begin()
        inserter.reserve_pins()
        waiting = vec[i64]([job.index for job in schedule.graph.jobs if not _is_tied_down(job)])
        super().__init__(shop, prices, effort, waiting, vec[vec[i64]]())
        self._inserter, self._schedule, self._pushes = inserter, schedule, pushes
        self._jobs = schedule.graph.all_jobs
        self._look_back = int(BEAM.look_back * shop.mean_duration)
        self._turns = vec[i64]([0] * len(shop.jobs))  # each job's is after those of its feeders
        for turn, index in enumerate(feeders_first(shop, range(len(shop.jobs)))):
            self._turns[index] = turn
        self._path: list[Prefix] = []  # the prefixes that are in the schedule, with their marks
        self._marks: list[int] = []
        self._has_ties = shop.has_cross_links or any(
            job.sink.is_priced for job in schedule.graph.jobs
        )
        for job in schedule.graph.jobs:
            if _is_tied_down(job) and not inserter.insert_rest(job):
                self.has_failed = True
        insertion = inserter.insertion
        insertion.max_push, insertion.max_pushed = (
            int(BEAM.max_push * shop.mean_duration),
            BEAM.max_pushed,
        )
        insertion.tries_per_node, insertion.least_gain = BEAM.tries_per_node, 1.0
        for index in range(shop.machine_count):
            schedule.graph.machines[index].tail.tail_weight = float(prices.of_machines[index])
        insertion.foresees_machine_ends = True

    def expand(self, prefix: Prefix, jobs: vec[i64]) -> None:
        if not self._go_to(prefix):
            return
        is_last = len(prefix.waiting) == 1
        for index in self._next_jobs(prefix, jobs) if self._has_ties else jobs:
            child = self._child(prefix, self._jobs[index])
            if child is not None and is_last:
                child.score = self._final_score(child)
            if child is not None and (is_last or child.score < self.cutoff):
                self.offer(child)

    def fill_in(self, child: Prefix, parent: Prefix) -> None:
        child.time = max(parent.time, child.fit[START if len(child.fit) > 1 else 0])

    def schedule_of(self, prefix: Prefix) -> Schedule | None:
        return self._inserter.finish() if self._go_to(prefix) else None

    def take_work(self) -> i64:
        return self._schedule.take_work()

    def _child(self, prefix: Prefix, job: JobNodes) -> Prefix | None:
        schedule, insertion = self._schedule, self._inserter.insertion
        worth = prefix.worth + self.prices.worth[job.index]
        not_before = self._not_before(prefix, job)
        is_open = self.cutoff == UNLIMITED or len(prefix.waiting) == 1
        if self._pushes:
            if insertion.find(
                job.nodes, not_before, NO_CEILING if is_open else float(self.cutoff + worth)
            ):
                fit = insertion.fit[: FIT_WIDTH * len(job.nodes)]
                return Prefix(prefix, job.index, int(insertion.cost) - worth, fit)
            if not is_open:
                return None
        mark, child = schedule.mark(), None
        if self._inserter.first_fit.try_to_insert(job.nodes, not_before, SOONEST, KEEPS_ALL):
            score = int(schedule.costs.total) - worth
            child = Prefix(prefix, job.index, score, vec[i64]([job.nodes[0].start]))
        schedule.undo(mark)
        return child

    def _final_score(self, child: Prefix) -> i64:
        """The makespan, and what the broken rules cost."""
        schedule = self._schedule
        mark, makespan = schedule.mark(), i64(0)
        is_placed = self._place(child)
        for job in schedule.graph.jobs:
            makespan = max(makespan, job.sink.end)
        makespan += int(schedule.costs.objective)
        schedule.undo(mark)
        return makespan if is_placed else i64(UNLIMITED)

    def _next_jobs(self, prefix: Prefix, jobs: vec[i64]) -> vec[i64]:
        """A job that can't wait any longer comes now, and none before those that it waits for."""
        for index in prefix.waiting:
            if _time_to_begin(self._jobs[index]) < prefix.time:
                return vec[i64]([index])
        free = vec[i64]([index for index in jobs if not self._waits_for_other(self._jobs[index])])
        return free if len(free) else jobs

    def _waits_for_other(self, job: JobNodes) -> bool:
        """Of jobs that wait for each other, one may go first."""
        for node in job.nodes:
            for edge in node.edges_in:
                is_open = not (edge.is_backward or edge.source.is_placed)
                if is_open and self._turns[edge.source.job.index] < self._turns[job.index]:
                    return True
        return False

    def _not_before(self, prefix: Prefix, job: JobNodes) -> i64:
        time = prefix.time - self._look_back
        return min(time, _time_to_begin(job)) if self._has_ties else time

    def _go_to(self, prefix: Prefix) -> bool:
        missing: list[Prefix] = []
        while prefix.parent is not None and not (
            prefix.depth <= len(self._path) and self._path[prefix.depth - 1] is prefix
        ):
            missing.append(prefix)
            prefix = prefix.parent
        if prefix.depth < len(self._path):
            self._schedule.undo(self._marks[prefix.depth])
            del self._path[prefix.depth :], self._marks[prefix.depth :]
        for link in reversed(missing):
            mark = self._schedule.mark()
            if not self._place(link):
                self._schedule.undo(mark)
                return False
            self._path.append(link)
            self._marks.append(mark)
        return True

    def _place(self, prefix: Prefix) -> bool:
        job = self._jobs[prefix.job]
        if len(prefix.fit) > 1:
            return self._inserter.insertion.apply(job.nodes, prefix.fit)
        not_before = self._not_before(prefix.parent or prefix, job)
        return self._inserter.first_fit.try_to_insert(job.nodes, not_before, SOONEST, KEEPS_ALL)


def _is_tied_down(job: JobNodes) -> bool:
    """Whether it has begun or has a pinned task. Such jobs go in before the beam sets out."""
    return job.has_begun or job.placed_count > 0


def _time_to_begin(job: JobNodes) -> i64:
    """When it must begin, to be safe for its deadline and for the placed jobs that wait for it."""
    date: i64 = UNLIMITED
    for term in job.sink.terms:
        if term.kind == LATE_END:
            date = min(date, term.date)
    for node in job.nodes:
        for edge in node.edges_out:
            if edge.target.is_placed:
                date = min(date, edge.target.start - edge.gap + node.time_to_sink)
    length = job.nodes[0].options[0].mode.duration + job.nodes[0].time_to_sink
    return date - int(BEAM.deadline_margin * float(length))
