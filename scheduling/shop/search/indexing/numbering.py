"""A shop's steps as tasks, with the markers that stand for the first or last of some events."""

from collections import defaultdict
from collections.abc import Iterable
from graphlib import TopologicalSorter

from librt.vecs import extend, vec

from scheduling.shop.model import Job, Plan, PlannedOperation, Shop
from scheduling.shop.model.past import past_runs
from scheduling.shop.model.sizes import MOST_TICKS
from scheduling.shop.model.steps import Step
from scheduling.shop.model.times import Time
from scheduling.shop.search.indexing.grid import Grid
from scheduling.shop.search.indexing.modes import ModeMaker, live_pin
from scheduling.shop.search.problem.links import Link
from scheduling.shop.search.problem.tasks import (
    NO_JOB,
    NO_MACHINE,
    NO_TASK,
    Claim,
    Mode,
    Task,
    end_of,
    start_of,
)


class Numbering:
    """`of_step` has the task at each place of the shop's steps.

    `links` tie the markers to their events, and `job_ends` has the events that may end each job.
    `certain_moves` counts the steps that can't stay as the earlier plan had them. Only those that
    it started before `frozen_until` count as resequenced.
    """

    def __init__(self, shop: Shop, grid: Grid, maker: ModeMaker, frozen_until: Time) -> None:
        self._shop, self._grid, self._maker = shop, grid, maker
        self.tasks: list[Task] = []
        self.of_step: list[Task] = []
        self.links: list[Link] = []
        self.job_ends: list[list[int]] = []
        self.certain_moves = 0
        self.past_runs = past_runs(shop)
        self._standing = self._standing_steps()
        for index, job in enumerate(shop.jobs):
            self._add_job(index, job)
        if shop.before is not None:
            self._recall_sequences(shop.before, frozen_until)

    def add_opening(self, machine: int) -> Task:
        """A fixed task at time zero, from which a machine's first setup counts."""
        task = self._add(NO_JOB, vec[Mode]([Mode(machine, 0, None, False)]))
        task.is_fixed, task.release = True, self._grid.time_zero
        return task

    def _standing_steps(self) -> set[tuple[str, int]]:
        """The begun steps that may be the last to leave their machines."""
        shop, standing = self._shop, set()
        for *earlier_runs, last_run in self.past_runs.values():
            standing |= {fact.key for fact in last_run}
            for fact in (fact for run in earlier_runs for fact in run):
                place = shop.places[fact.key]
                following = shop.next_steps[place] if shop.is_held(place) else ()
                starts = [shop.steps[later].fact for later in following]
                leaves = max([fact.end, *(other.start for other in starts if other)])
                if None in starts or leaves > last_run[0].start:
                    standing.add(fact.key)
        return standing

    def _add_job(self, index: int, job: Job) -> None:
        first_place, first_task = len(self.of_step), len(self.tasks)
        steps = self._shop.steps[first_place : first_place + len(job.steps)]
        route = list(job.route)
        loose = [(a, b) for a, b in route if job.operations[a].min_lag < 0 or steps[b].fact]
        firm = set(route).difference(loose) if loose else route
        firsts = set(range(len(steps))).difference(later for _, later in firm)
        has_begun = any(step.fact for step in steps)
        needs_opening = job.needs and len(firsts) > 1 and not has_begun
        opening = self._add_marker(index, ()) if needs_opening else None
        by_position = {at: self._add_step(index, steps[at]) for at in _in_route_order(job, route)}
        tasks = [by_position[position] for position in range(len(steps))]
        self.of_step += tasks
        lasts = set(range(len(steps))).difference(earlier for earlier, _ in firm)
        self.job_ends.append([end_of(tasks[position].index) for position in sorted(lasts)])
        if any(op.holds_machine for op in job.operations):
            self._add_blocking(index, first_place, route, tasks)
        if job.needs:
            for position in firsts if opening else ():
                assert opening is not None
                self.links.append(Link(start_of(opening.index), 2 * tasks[position].index, 0))
            begun = sorted((task for task in tasks if task.is_fixed), key=lambda t: t.release)
            self._add_job_claims(index, job, opening or (begun or [tasks[min(firsts)]])[0])
        self.tasks[first_task].is_first = self.tasks[-1].is_last = True

    def _add_step(self, job_index: int, step: Step) -> Task:
        shop, tick_at, index = self._shop, self._grid.tick_at, len(self.tasks)
        if step.fact is not None:
            mode = self._maker.fixed_mode(step, index, step.key in self._standing)
            task = self._add(job_index, vec[Mode]([mode]))
            task.is_fixed, task.release = True, tick_at(step.fact.start)
            return task
        task = self._add(job_index, self._maker.modes(step, index))
        pin = pinned_start(shop, step)
        task.is_pinned = pin is not None
        task.release = tick_at(max(step.release, shop.now if pin is None else pin))
        if shop.before is not None:
            self._recall(step, task)
        return task

    def _recall(self, step: Step, task: Task) -> None:
        assert self._shop.before is not None
        entry = self._shop.before.by_step.get(step.key)
        if entry is None:
            return
        ways = step.operation.ways
        for mode in task.modes:
            mode.is_as_before = ways[mode.way].machine == entry.machine
        task.was_position = position_for(step, task, entry)
        start = self._grid.tick_at(entry.start)
        is_exact = self._grid.time_at(start) == entry.start and task.release <= start <= MOST_TICKS
        if is_exact and any(mode.is_as_before for mode in task.modes):
            task.was_at = start
        else:
            self.certain_moves += 1

    def _recall_sequences(self, before: Plan, frozen_until: Time) -> None:
        entries = (
            (entry, task)
            for step, task in zip(self._shop.steps, self.of_step, strict=True)
            if step.fact is None and (entry := before.by_step.get(step.key))
        )
        in_order = sorted(entries, key=lambda pair: (pair[0].start, pair[0].end, pair[0].key))
        lasts: dict[str, int] = {}
        for rank, (entry, task) in enumerate(in_order):
            task.was_rank, task.keeps_sequence = rank, entry.start < frozen_until
            if entry.machine is not None and entry.end > entry.start:
                task.was_after = lasts.get(entry.machine, NO_TASK)
                lasts[entry.machine] = task.index

    def _add_blocking(
        self, index: int, first_place: int, route: list[tuple[int, int]], tasks: list[Task]
    ) -> None:
        following = defaultdict(list)
        for earlier, later in route:
            following[earlier].append(tasks[later])
        for position, nexts in following.items():
            if not self._shop.is_held(first_place + position):
                continue
            op, task = self._shop.steps[first_place + position].operation, tasks[position]
            starts = [start_of(other.index) for other in nexts]
            if len(nexts) == 1 and op.min_lag >= 0 and not nexts[0].is_fixed:
                task.leaves = starts[0]
            else:
                task.leaves = start_of(self._add_marker(index, [task.leaves, *starts]).index)

    def _add_job_claims(self, index: int, job: Job, first: Task) -> None:
        ends = self.job_ends[-1]
        until = ends[0] if len(ends) == 1 else end_of(self._add_marker(index, ends).index)
        last = self.tasks[until >> 1]
        now = self._grid.tick_at(self._shop.now)
        if not (last.is_fixed and last.release + last.duration <= now):
            for mode in first.modes:
                mode.claims = extend(mode.claims, vec[Claim](self._maker.claims(job.needs, until)))

    def _add_marker(self, job_index: int, events: Iterable[int]) -> Task:
        """A task of no length that comes no earlier than these events."""
        marker = self._add(job_index, vec[Mode]([Mode(NO_MACHINE, 0, None, False)]))
        marker.is_marker = True
        sources = [(self.tasks[event >> 1], event) for event in events]
        marker.is_fixed = bool(sources) and all(task.is_fixed for task, _ in sources)
        if marker.is_fixed:
            marker.release = max(task.release + task.duration * (e & 1) for task, e in sources)
        else:
            marker.release = 0 if sources else self._grid.tick_at(self._opens_from(job_index))
            self.links += (Link(event, start_of(marker.index), 0) for _, event in sources)
        return marker

    def _opens_from(self, job_index: int) -> Time:
        begun = (op.begun for op in self._shop.jobs[job_index].operations if op.begun is not None)
        return min([self._shop.now, *begun])

    def _add(self, job_index: int, modes: vec[Mode]) -> Task:
        self.tasks.append(Task(len(self.tasks), job_index, modes))
        return self.tasks[-1]


def position_for(step: Step, task: Task, entry: PlannedOperation) -> int:
    """That of the mode that an entry means, or else of one on its machine, or else −1."""
    ways = [step.operation.ways[mode.way] for mode in task.modes]
    there = [at for at, way in enumerate(ways) if way.machine == entry.machine]
    meant = step.ways_for(entry) if there[1:] else ways
    return min(there, key=lambda at: ways[at] not in meant, default=-1)


def pinned_start(shop: Shop, step: Step) -> Time | None:
    pin = live_pin(shop, step)
    return step.operation.begun if pin is None else pin.start


def _in_route_order(job: Job, route: list[tuple[int, int]]) -> Iterable[int]:
    if all(earlier < later for earlier, later in route):
        return range(len(job.steps))
    order: TopologicalSorter[int] = TopologicalSorter(dict.fromkeys(range(len(job.steps)), ()))
    for earlier, later in route:
        order.add(later, earlier)
    return order.static_order()
