"""First schedules: after an earlier plan, and by each dispatching rule."""

from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property
from graphlib import CycleError, TopologicalSorter
from itertools import chain

from librt.vecs import vec

from core_search.tree.budget import UNLIMITED
from scheduling.shop.search.construct.dispatching import Dispatcher, LookAhead
from scheduling.shop.search.construct.greedy import by_earliest_end, by_tardiness_cost
from scheduling.shop.search.construct.job_orders import feeders_first, rising, tied_groups
from scheduling.shop.search.construct.priorities import (
    ATC,
    ECT,
    EDD,
    FIFO,
    LPT,
    MWKR,
    SPT,
    WSPT,
    Priorities,
    dues_of,
)
from scheduling.shop.search.construct.timetable import Timetable
from scheduling.shop.search.context import Context
from scheduling.shop.search.exports import with_markers
from scheduling.shop.search.params import CONSTRUCTION
from scheduling.shop.search.problem.features import Rules
from scheduling.shop.search.problem.goals import BREACHES, FIRST_OBJECTIVE, OVERSHOOT
from scheduling.shop.search.problem.indexed import IndexedShop
from scheduling.shop.search.problem.tasks import NO_TIME, Task
from scheduling.shop.search.schedule import Schedule, schedule_of
from scheduling.shop.search.state.permutation import job_order_pairs, rank_jobs

# With no more than these, a task can wait in its machine's queue for as long as it takes.
QUEUEING_RULES = Rules.CHOICES | Rules.CHANGEOVERS | Rules.REPEAT_CHANGEOVERS | Rules.CALENDARS
MOST_EARLIEST_END_WORK = 3_000_000  # tasks times jobs, unless that rule is asked for
STEPS_PER_WORK_UNIT = 10
DRAWN_ORDERS_WORK = 200_000  # for each task


def waits_freely(context: Context) -> bool:
    """Whether the shop is near enough to one with only precedences, for the makespan."""
    is_makespan = context.shop.goals[FIRST_OBJECTIVE].is_makespan and not context.shop.permutation
    is_loose = (
        context.features.tied_share <= CONSTRUCTION.most_tied_share
        and context.shop.machine_count > 0
    )
    return is_makespan and is_loose and context.precedences.is_acyclic


class FirstPlans:
    """Each way that is tried gives a schedule, or None where it found no room."""

    def __init__(self, context: Context) -> None:
        self._context, self._shop, self._budget = context, context.shop, context.budget
        self._has_queues = not context.features.rules & ~QUEUEING_RULES

    @cached_property
    def priorities(self) -> Priorities:
        return Priorities(self._shop)

    def all(self) -> Iterator[Schedule | None]:
        """The most promising come first."""
        has_answer, features = False, self._context.features
        is_large = features.task_count * features.job_count > MOST_EARLIEST_END_WORK
        rules = [rule for rule in self.rules() if not (rule == ECT and is_large)]
        for schedule in chain(self._after_earlier_plan(), self._looking_ahead(), self.by(rules)):
            has_answer = has_answer or (schedule is not None and schedule.is_valid)
            yield schedule
        if self._shop.has_cross_links and not has_answer:
            yield from self._in_drawn_orders()

    def rules(self) -> Sequence[int]:
        """The rules that differ on this shop."""
        shop = self._shop
        by_length = [MWKR, FIFO, SPT, *([LPT] if self._has_queues else [])]
        if (
            self._context.features.tied_share <= CONSTRUCTION.most_tied_share
            and not shop.permutation
        ):
            by_length.insert(1, ECT)
        by_date = (EDD, WSPT) if shop.has_cross_links else (ATC, EDD, WSPT)
        return by_length if shop.goals[FIRST_OBJECTIVE].is_makespan else (*by_date, *by_length)

    def by(self, rules: Iterable[int]) -> Iterator[Schedule | None]:
        """Where a task can't just wait in a queue, a rule orders whole jobs, which are inserted."""
        shop, context = self._shop, self._context
        for rule in rules:
            if rule == ECT:
                found = (
                    None if shop.permutation else by_earliest_end(context.inserter, self._budget)
                )
                if found is not None or (self._budget.stopped and context.incumbent.best):
                    yield found
                    continue
                rule = SPT
            if self._has_queues:
                yield self._run(Dispatcher(context.precedences, self.priorities, rule))
            elif shop.is_plain:
                timetable = Timetable(shop)
                timetable.insert_all(self._job_order(rule))
                self._budget.spend(timetable.steps)
                yield schedule_of(shop, list(timetable.starts), lenient=False)
            elif rule == ATC and not (shop.has_cross_links or self._has_urgent_jobs()):
                yield self._charged(by_tardiness_cost(context.inserter, self.priorities))
            else:
                yield self._inserted(self._job_order(rule))

    def looking_ahead(self, weights: LookAhead) -> Schedule | None:
        return self._run(Dispatcher(self._context.precedences, self.priorities, MWKR, weights))

    def _looking_ahead(self) -> Iterator[Schedule | None]:
        if waits_freely(self._context):
            yield self.looking_ahead(LookAhead())

    def _run(self, dispatcher: Dispatcher) -> Schedule | None:
        schedule = dispatcher.schedule()
        self._budget.spend(dispatcher.steps // STEPS_PER_WORK_UNIT + schedule.steps)
        if schedule.is_consistent:
            return schedule
        return self._context.retimed(list(dispatcher.starts), schedule.mode_positions())

    def _after_earlier_plan(self) -> Iterator[Schedule | None]:
        shop = self._shop
        if all(task.was_at == NO_TIME for task in shop.tasks):
            return
        if kept := as_before(shop):
            yield kept
        order = self._begun_first(rising(map(_planned_start, shop.jobs)))
        if not (shop.has_cross_links or shop.permutation):
            yield self._charged(self._context.inserter.keeping_what_fits(order))
        yield self._inserted(order, as_before=True)

    def _in_drawn_orders(self) -> Iterator[Schedule | None]:
        """Whether insertion can keep a web of max lags is much a matter of luck with the order."""
        shop, budget, random = self._shop, self._budget, self._context.random
        work_left, most_work = (
            self.priorities.work_left,
            DRAWN_ORDERS_WORK * len(shop.tasks),
        )
        while budget.share_used() < CONSTRUCTION.drawn_orders_share and budget.work < most_work:
            noise = int(max(work_left)) * (0.05, 0.5, 5)[random.randrange(3)]
            keys = (noise * random.random() - int(work_left[job[0].index]) for job in shop.jobs)
            order = self._begun_first(rising(keys))
            schedule = self._inserted(order, close_ties=random.random() < 0.25)
            budget.spend(20 * len(shop.links))
            yield schedule
            if schedule is not None and schedule.is_valid:
                return

    def _inserted(
        self, order: list[int], as_before: bool = False, close_ties: bool = True
    ) -> Schedule | None:
        order = feeders_first(self._shop, order, close_ties)
        if self._shop.permutation:
            order = self._begun_first(order)
        return self._charged(
            self._context.inserter.in_order(tied_groups(self._shop, order), as_before)
        )

    def _charged(self, schedule: Schedule | None) -> Schedule | None:
        self._budget.spend(self._context.inserter.schedule.take_work())
        return schedule

    def _has_urgent_jobs(self) -> bool:
        """Whether a job that has begun holds something or can't wait, or one has a date to keep."""
        rules = self._context.features.rules
        holds_on = rules & Rules.PAST and rules & (Rules.BLOCKING | Rules.ONE_JOB_ORDER)
        return bool(holds_on or rules & (Rules.DEADLINES | Rules.PINS))

    def _begun_first(self, order: list[int]) -> list[int]:
        """Where all machines keep one job order, the past has fixed that of the begun jobs."""
        if not (self._shop.permutation and self._context.features.rules & Rules.PAST):
            return order
        graph = self._context.inserter.schedule.graph
        rank_jobs(graph, None)
        jobs = graph.all_jobs
        return sorted(order, key=lambda job: jobs[job].rank if jobs[job].has_begun else UNLIMITED)

    def _job_order(self, rule: int) -> list[int]:
        """Jobs that have begun, then by the dates that they must keep, then by the rule."""
        shop, priorities = self._shop, self.priorities
        pins, deadlines = (dues_of(shop, shop.goals[rank]) for rank in (BREACHES, OVERSHOOT))

        def key(index: int, job: vec[Task]) -> tuple[float, ...]:
            begun = min((int(task.release) for task in job if task.is_fixed), default=UNLIMITED)
            work, release = priorities.work_left[job[0].index], job[len(job) - 1].release
            urgency = priorities.urgency(rule, index, release, work, work)
            return begun, min(int(pins[index]), int(deadlines[index])), -urgency

        return rising(key(index, job) for index, job in enumerate(shop.jobs))


def as_before(shop: IndexedShop) -> Schedule | None:
    """The earlier plan's orders, if it has every task and they can be kept."""
    if any(t.was_at == NO_TIME and not (t.is_fixed or t.is_marker) for t in shop.tasks):
        return None
    starts = [int(max(task.release, task.was_at)) for task in shop.tasks]
    schedule = with_markers(shop, starts, [int(max(0, task.was_position)) for task in shop.tasks])
    return schedule if schedule.is_consistent and keeps_one_order(schedule) else None


def _planned_start(job: vec[Task]) -> tuple[bool, int]:
    """Jobs that have begun come first."""
    planned = (task.was_at for task in job if task.was_at != NO_TIME)
    return not any(task.is_fixed for task in job), min(planned, default=UNLIMITED)


def keeps_one_order(schedule: Schedule) -> bool:
    order: TopologicalSorter[int] = TopologicalSorter()
    for job, later_job in job_order_pairs(schedule) if schedule.shop.permutation else ():
        order.add(later_job, job)
    try:
        order.prepare()
    except CycleError:
        return False
    return True
