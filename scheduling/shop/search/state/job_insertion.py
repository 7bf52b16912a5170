"""Builds a schedule under all the rules, by inserting whole jobs or single tasks in turn."""

# lagshop: compile

from typing import Final, final

from librt.vecs import vec
from mypy_extensions import i64

from scheduling.shop.search.params import CONSTRUCTION
from scheduling.shop.search.problem.goals import FIRST_OBJECTIVE
from scheduling.shop.search.problem.indexed import IndexedShop
from scheduling.shop.search.schedule import Schedule
from scheduling.shop.search.state.first_fit import AS_GIVEN, SOONEST, FirstFit
from scheduling.shop.search.state.insertion import LONGEST_SEGMENT, Insertion
from scheduling.shop.search.state.loading import clear, complete_schedule
from scheduling.shop.search.state.machines import shares_run
from scheduling.shop.search.state.nodes import JobNodes, Node
from scheduling.shop.search.state.partial import PartialSchedule
from scheduling.shop.search.state.places import CLOSED, Places
from scheduling.shop.search.state.pricing import Pricing, price_ends
from scheduling.shop.search.state.pushing import KEEPS_ALL, NO_CEILING, Pusher

MOST_REPAIR_STEPS: Final = 1000  # for each task; times that need more are too far from the rules


@final
class JobInserter:
    """One partial schedule, with the operations on it."""

    def __init__(self, shop: IndexedShop) -> None:
        schedule = PartialSchedule(shop)
        pusher = Pusher(schedule)
        self.schedule = schedule
        self.pusher = pusher
        self.first_fit = FirstFit(schedule, pusher)
        self.insertion = Insertion(schedule, pusher)
        self.places = Places(schedule)

    def begin(self) -> None:
        """Empty the schedule. Only broken rules are priced from now on, and no objective."""
        schedule = self.schedule
        clear(schedule)
        Pricing(schedule, FIRST_OBJECTIVE, FIRST_OBJECTIVE - 1, vec[i64]([0] * FIRST_OBJECTIVE))
        price_ends(schedule, 0.0, 0.0)
        schedule.costs.machine_time_weight = schedule.costs.total = schedule.costs.objective = 0.0
        for profile in schedule.resources.profiles:
            profile.is_scarce = True

    def finish(self) -> Schedule | None:
        schedule = complete_schedule(self.schedule)
        return schedule if schedule.is_consistent else None

    def in_order(self, groups: list[list[int]], as_before: bool = False) -> Schedule | None:
        """Each job goes into the first gaps, or else as near to its earlier plan.

        The jobs of a group go in together if they can, so that each can pull the others later.
        """
        self.begin()
        self.reserve_pins()
        if as_before:
            self.follow_earlier_plan()
        for group in groups:
            jobs = [self.schedule.graph.all_jobs[index] for index in group]
            nodes = vec[Node](
                [node for job in jobs for node in _unplaced(job)] if len(jobs) > 1 else []
            )
            if len(nodes):
                self.first_fit.insert(nodes, 0, AS_GIVEN if as_before else SOONEST, may_break=False)
            for job in jobs:
                if not self.insert_rest(job, as_before):
                    return None
        return self.finish()

    def keeping_what_fits(self, order: list[int]) -> Schedule | None:
        """The jobs that can stay just where the earlier plan had them go in before the others."""
        self.begin()
        self.reserve_pins()
        self.follow_earlier_plan()
        jobs = [self.schedule.graph.all_jobs[index] for index in order]
        for job in [job for job in jobs if not self.keep(job)]:
            if not self.insert_rest(job, True):
                return None
        return self.finish()

    def keep(self, job: JobNodes) -> bool:
        """Insert the rest of a job only if it can have the very starts given to `first_fit`."""
        schedule, nodes, starts = self.schedule, _unplaced(job), self.first_fit.given_starts
        mark = schedule.mark()
        is_kept = len(nodes) == 0 or self.first_fit.try_to_insert(nodes, 0, AS_GIVEN, KEEPS_ALL)
        for task in schedule.shop.jobs[job.index]:
            if not (task.is_marker or task.is_fixed):
                is_kept = is_kept and schedule.nodes[task.index].start == starts[task.index]
        if not is_kept:
            schedule.undo(mark)
        schedule.commit()
        return is_kept

    def reserve_pins(self) -> None:
        """Keep other jobs out of the pinned tasks' places."""
        schedule = self.schedule
        for task in schedule.shop.tasks:
            if task.is_pinned and not schedule.shop.permutation:
                self.first_fit.try_to_insert(
                    vec[Node]([schedule.nodes[task.index]]), 0, SOONEST, KEEPS_ALL
                )
                schedule.commit()

    def fits_alone(self, index: i64) -> bool:
        """Whether a job can keep its max lags among what is placed. It stays out."""
        nodes, mark = self.schedule.graph.all_jobs[index].nodes, self.schedule.mark()
        fits = len(nodes) == 0 or self.first_fit.try_to_insert(nodes, 0, SOONEST, KEEPS_ALL)
        self.schedule.undo(mark)
        return fits

    def insert_rest(self, job: JobNodes, as_before: bool = False) -> bool:
        """Put those of a job's tasks that are not placed into the first gaps."""
        nodes, manner = _unplaced(job), i64(AS_GIVEN if as_before else SOONEST)
        is_done = len(nodes) == 0
        if 0 < len(nodes) < len(job.nodes):
            is_done = self.first_fit.try_to_insert(nodes, 0, manner, KEEPS_ALL)
            if not (is_done or self.remove(job)):
                return False
        is_done = is_done or self.first_fit.insert(job.nodes, 0, manner)
        self.schedule.commit()
        return is_done

    def insert_at_best(self, job: JobNodes, not_before: i64) -> bool:
        """By the cost function or, if that finds no place, into the first gaps."""
        schedule, pusher = self.schedule, self.pusher
        mark = schedule.mark()
        if len(job.nodes) <= LONGEST_SEGMENT and self.insertion.insert(
            job.nodes, not_before, NO_CEILING
        ):
            pusher.max_count = self.insertion.max_pushed
            if pusher.settle_resources():
                schedule.commit()
                return True
        schedule.undo(mark)
        scarce = [profile.is_scarce for profile in schedule.resources.profiles]
        for profile in schedule.resources.profiles:
            profile.is_scarce = True
        is_done = self.first_fit.insert(job.nodes, not_before)
        for position in range(len(scarce)):
            schedule.resources.profiles[position].is_scarce = scarce[position]
        schedule.commit()
        return is_done

    def remove(self, job: JobNodes) -> bool:
        """False if those that become neighbours can't make room for their changeover."""
        self.pusher.lift_limits()
        for node in job.nodes:
            if node.is_placed:
                before, after, was_in_run = node.previous, node.next, shares_run(node)
                self.schedule.remove(node)
                if not self.pusher.mend_gap(before, after, was_in_run):
                    return False
        return True

    def repair(self, starts: list[int], positions: list[int]) -> Schedule | None:
        """Keep the modes of these times, and their orders as far as the rules allow.

        A task that can't follow the last on its machine goes in earlier. Failing that, its job is
        taken out, and inserted again at the end.
        """
        schedule, insertion = self.schedule, self.insertion
        self.begin()
        insertion.max_push = 1 + int(CONSTRUCTION.repair_reach * schedule.shop.mean_duration)
        insertion.max_pushed, insertion.least_gain = 100 + len(schedule.nodes), 1.0
        most_steps = schedule.steps + MOST_REPAIR_STEPS * len(schedule.nodes)
        put_off: dict[int, JobNodes] = {}
        for index in sorted(schedule.shop.movable, key=starts.__getitem__):
            node = schedule.nodes[index]
            if node.job.index not in put_off and not self.append(node, positions[index]):
                mark = schedule.mark()
                if not insertion.insert(
                    vec[Node]([node]), starts[index] - insertion.max_push, NO_CEILING
                ):
                    schedule.undo(mark)
                    put_off[node.job.index] = node.job
                    if not self.remove(node.job):
                        return None
            schedule.commit()
            if schedule.steps > most_steps:
                return None
        for job in [*put_off.values(), *schedule.graph.jobs]:
            if not self.insert_rest(job):
                return None
        return self.finish()

    def append(self, node: Node, position: i64) -> bool:
        """Put a node last on this option's machine. False, with nothing changed, if that fails."""
        schedule, option = self.schedule, node.options[position]
        self.places.open_one(node, option, option.machine.tail.previous.start)
        place, mark = self.places.soonest(), schedule.mark()
        if place.end != CLOSED:
            schedule.place(node, option, place.before, place.start, place.joins)
            self.pusher.lift_limits()
            if self.pusher.push_from(node):
                return True
        schedule.undo(mark)
        return False

    def follow_earlier_plan(self) -> None:
        """Give `first_fit` its starts and modes."""
        tasks = self.schedule.shop.tasks
        self.first_fit.given_starts = vec[i64]([task.was_at for task in tasks])
        self.first_fit.given_positions = vec[i64]([task.was_position for task in tasks])


def _unplaced(job: JobNodes) -> vec[Node]:
    return vec[Node]([node for node in job.nodes if not node.is_placed])
