"""Right-shift rescheduling: the earlier plan's orders stay, and tasks start later as they must."""

from collections.abc import Sequence

from librt.vecs import vec

from core_search.tree.budget import UNLIMITED, Budget
from scheduling.shop.search.construct.first_plans import as_before, keeps_one_order
from scheduling.shop.search.construct.job_orders import feeders_first, rising, tied_groups
from scheduling.shop.search.construct.priorities import dues_of
from scheduling.shop.search.params import PRICING, REPAIR
from scheduling.shop.search.problem.goals import FIRST_OBJECTIVE, OVERSHOOT, first_difference
from scheduling.shop.search.problem.indexed import IndexedShop
from scheduling.shop.search.problem.tasks import ALONE, NO_RANK, Task
from scheduling.shop.search.schedule import Schedule, schedule_of
from scheduling.shop.search.state.costs import terms_at
from scheduling.shop.search.state.insertion import LONGEST_SEGMENT
from scheduling.shop.search.state.job_insertion import JobInserter
from scheduling.shop.search.state.links import earliest_start
from scheduling.shop.search.state.loading import Snapshot, load
from scheduling.shop.search.state.nodes import JobNodes, MachineSequence, Node, Option
from scheduling.shop.search.state.places import CLOSED
from scheduling.shop.search.state.pricing import Pricing, price_ends
from scheduling.shop.search.state.pushing import NO_CEILING

LEAST_GAIN = 0.01


class Repair:
    """Only a job that would miss a date changes its places. A schedule may still break rules."""

    def __init__(self, shop: IndexedShop, budget: Budget) -> None:
        self._shop, self._budget = shop, budget
        self._inserter = JobInserter(shop)
        self._schedule = self._inserter.schedule
        self._deadlines = dues_of(shop, shop.goals[OVERSHOOT])
        self._lasts: dict[MachineSequence, Node] = {}  # of the earlier plan's tasks so far

    def shifted(self) -> Schedule | None:
        """Tasks that need not keep their sequence take the first gaps. None if one finds none."""
        kept = as_before(self._shop)
        planned = [task for task in self._shop.tasks if task.keeps_sequence]
        if kept is not None and kept.is_valid and all(kept.stays(task.index) for task in planned):
            return kept
        found = self._job_by_job() if self._shop.permutation else self._task_by_task(planned)
        if kept is not None and (found is None or (kept.is_valid and not found.is_valid)):
            found = kept
        elif found is not None and not found.is_valid and not self._shop.permutation:
            other = self._task_by_task(planned, self._missing_their_dates())
            is_better = other and first_difference(other.costs, found.costs, FIRST_OBJECTIVE) < 0
            found = other if is_better else found
        self._budget.spend(self._schedule.take_work())
        return found

    def hurried(self, start: Schedule) -> Schedule:
        """New jobs that would be late push others aside, where that lowers the cost."""
        schedule, budget = self._schedule, self._budget
        jobs = list(filter(self._is_new, schedule.graph.jobs))
        if not jobs:
            return start
        self._inserter.begin()
        load(schedule, start)
        Pricing(schedule, FIRST_OBJECTIVE, FIRST_OBJECTIVE, start.costs)
        until, has_changed = budget.work + REPAIR.hurrying_work, False
        for job in sorted(jobs, key=self._wanted_by):
            if job.sink.end > self._wanted_by(job):
                has_changed = self._insert_pushing(job, -LEAST_GAIN) or has_changed
                if not budget.spend(schedule.take_work()) or budget.work > until:
                    break
        found = self._as_it_stands() if has_changed else None
        return found if found is not None and found.beats(start) else start

    def with_first(self, job: int) -> Schedule | None:
        """This job gets the soonest places, and each other the first gaps from its old start."""
        found = self._job_by_job(job)
        self._budget.spend(self._schedule.take_work())
        return found

    def _is_new(self, job: JobNodes) -> bool:
        return all(task.was_rank == NO_RANK for task in self._shop.jobs[job.index])

    def _wanted_by(self, job: JobNodes) -> int:
        due = UNLIMITED if self._shop.goals[FIRST_OBJECTIVE].is_makespan else job.due
        return int(min(due, self._deadlines[job.index]))

    def _job_order(self, first: int | None = None) -> list[int]:
        """The jobs of the earlier plan in its order, and then the new ones by their dates."""
        shop = self._shop
        dues = dues_of(shop, shop.goals[FIRST_OBJECTIVE])

        def key(index: int, job: vec[Task]) -> tuple[int, ...]:
            begun = min((int(task.release) for task in job if task.is_fixed), default=UNLIMITED)
            ranks = (int(task.was_rank) for task in job if task.was_rank != NO_RANK)
            return (
                begun if shop.permutation or first is None else 0,
                index != first,
                begun,
                min(ranks, default=UNLIMITED),
                int(self._deadlines[index]),
                int(dues[index]),
            )

        return feeders_first(shop, rising(key(*item) for item in enumerate(shop.jobs)), True)

    def _job_by_job(self, first: int | None = None) -> Schedule | None:
        groups = tied_groups(self._shop, self._job_order(first))
        is_done = self._inserter.in_order(groups, as_before=True) is not None
        return self._as_it_stands() if is_done else None

    def _task_by_task(self, planned: list[Task], urgent: Sequence[int] = ()) -> Schedule | None:
        """The `urgent` jobs, and those that can't keep their places, push their way in last."""
        inserter, schedule = self._inserter, self._schedule
        inserter.begin()
        inserter.reserve_pins()
        inserter.follow_earlier_plan()
        self._lasts.clear()
        put_off = dict.fromkeys(urgent)
        for task in sorted(planned, key=lambda task: task.was_rank):
            node = schedule.nodes[task.index]
            if task.job not in put_off and task.was_position >= 0 and not self._follow(task, node):
                put_off[task.job] = None
                self._lasts.clear()
                if not inserter.remove(node.job):
                    return None
            schedule.commit()
        if put_off:
            self._push_in([schedule.graph.all_jobs[index] for index in put_off], planned)
        self._wait_behind_last()
        for index in self._job_order():
            if not inserter.insert_rest(schedule.graph.all_jobs[index], as_before=True):
                return None
        return self._as_it_stands()

    def _wait_behind_last(self) -> None:
        """The earlier plan's other tasks are not to slip in between those that keep their order."""
        starts = self._inserter.first_fit.given_starts
        for task in self._shop.tasks:
            if task.was_position >= 0 and not task.keeps_sequence:
                machine = self._schedule.nodes[task.index].options[task.was_position].machine
                if last := self._lasts.get(machine):
                    starts[task.index] = max(starts[task.index], last.start)

    def _missing_their_dates(self) -> list[int]:
        """The jobs of the earlier plan that miss a pin, a deadline or a max lag from the past."""
        late = (
            job.index
            for job in self._schedule.graph.jobs
            if any(terms_at(node, node.start, node.end) for node in job.nodes)
            if any(task.keeps_sequence for task in self._shop.jobs[job.index])
        )
        return sorted(late, key=self._deadlines.__getitem__)

    def _push_in(self, jobs: list[JobNodes], planned: list[Task]) -> None:
        """Their dates count most, then the earlier orders, and last the delay to all jobs."""
        schedule, until = self._schedule, self._budget.work + REPAIR.hurrying_work
        schedule.costs.resequencing_weight = PRICING.higher_rank_weight / 10
        price_ends(schedule, 0.1 / max(1.0, self._shop.mean_duration), 0.0)
        for task in planned:
            node = schedule.nodes[task.index]
            node.was_rank, node.is_priced = task.was_rank, True
        for job in jobs:
            if self._budget.spend(schedule.take_work()) and self._budget.work < until:
                self._insert_pushing(job, NO_CEILING)

    def _follow(self, task: Task, node: Node) -> bool:
        """Place it behind the task before it, and no sooner than it was to start."""
        option = node.option if node.is_placed else node.options[task.was_position]
        last, floor = self._last_on(option.machine, task), max(0, task.was_at)
        if not node.is_placed:
            self._place_markers(node.job, floor)
            was_in_run = not last.is_fixed and self._shop.tasks[last.index].was_at == task.was_at
            has_joined = was_in_run and self._join(node, option, last)
            if not (has_joined or self._place(node, option, max(floor, last.start))):
                return False
        if not option.machine.is_virtual and node.start >= last.start:
            self._lasts[option.machine] = node
        self._place_markers(node.job, floor)
        return True

    def _last_on(self, machine: MachineSequence, task: Task) -> Node:
        if machine not in self._lasts:
            last = machine.tail.previous
            # Pinned tasks are placed before their turn.
            while not last.is_fixed and self._shop.tasks[last.index].was_rank >= task.was_rank:
                last = last.previous
            self._lasts[machine] = last
        return self._lasts[machine]

    def _place_markers(self, job: JobNodes, floor: int) -> None:
        """Each as soon as its events are there, since it may free a machine or a resource."""
        tasks = self._shop.tasks
        for node in job.nodes:
            is_marker = node.index >= len(tasks) or tasks[node.index].is_marker
            if is_marker and not node.is_placed and all(e.source.is_placed for e in node.edges_in):
                self._place(node, node.options[0], 0 if len(node.edges_in) else floor)

    def _place(self, node: Node, option: Option, not_before: int) -> bool:
        places = self._inserter.places
        places.open_one(node, option, not_before)
        place = places.soonest()
        return place.end != CLOSED and self._put(
            node, option, place.before, place.start, place.joins
        )

    def _join(self, node: Node, option: Option, last: Node) -> bool:
        """A run waits for its late members, which delays the machine less than a second run."""
        mode, schedule = option.mode, self._schedule
        if mode.run_kind == ALONE or mode.run_kind != last.option.mode.run_kind:
            return False
        if schedule.resources.end_of_conflict(option, last.start, last.end) > last.start:
            return False
        timing = mode if mode.duration > last.timing.duration else last.timing
        start = timing.first_start(earliest_start(self._shop, node, mode, last.start), 0)
        mark, cost = schedule.mark(), schedule.costs.objective
        if self._put(node, option, last, start, True) and schedule.costs.objective <= cost:
            return True
        schedule.undo(mark)
        return False

    def _put(self, node: Node, option: Option, before: Node, start: int, joins: bool) -> bool:
        schedule, pusher = self._schedule, self._inserter.pusher
        mark = schedule.mark()
        schedule.place(node, option, before, start, joins)
        pusher.lift_limits()
        if pusher.push_from(node):
            return True
        schedule.undo(mark)
        return False

    def _insert_pushing(self, job: JobNodes, ceiling: float) -> bool:
        """Take it out and insert it again, if that adds no more than `ceiling` to the cost."""
        schedule, insertion = self._schedule, self._inserter.insertion
        longest = max(node.end - node.start for node in job.nodes)
        changeover = max((table.longest for table in self._shop.changeovers), default=0)
        insertion.max_push, insertion.max_overlap = UNLIMITED // 4, longest + 2 * changeover
        insertion.max_pushed, insertion.tries_per_node = REPAIR.max_pushed, REPAIR.tries_per_node
        insertion.least_gain, schedule.costs.total = LEAST_GAIN, 0.0
        mark = schedule.mark()
        is_done = (
            len(job.nodes) <= LONGEST_SEGMENT
            and self._inserter.remove(job)
            and insertion.insert(job.nodes, 0, ceiling)
        )
        if not is_done:
            schedule.undo(mark)
        schedule.commit()
        return is_done

    def _as_it_stands(self) -> Schedule | None:
        """No task is brought forward, not even one that could be."""
        snapshot = Snapshot(self._schedule)
        snapshot.take()
        starts, positions = list(snapshot.starts), list(snapshot.positions)
        schedule = schedule_of(self._shop, starts, positions, are_earliest=True)
        return schedule if schedule.is_consistent and keeps_one_order(schedule) else None
