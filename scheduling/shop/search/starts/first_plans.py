"""First schedules: after an earlier plan, and by each dispatching rule."""

from collections.abc import Iterable, Iterator, Sequence
from graphlib import CycleError, TopologicalSorter
from itertools import chain, pairwise, product

from librt.random import Random
from librt.vecs import vec
from mypy_extensions import i64

from core_search.tree.budget import UNLIMITED, Budget
from scheduling.shop.search.goals import BREACHES, FIRST_OBJECTIVE, OVERSHOOT
from scheduling.shop.search.indexed import IndexedShop
from scheduling.shop.search.schedule import Schedule, schedule_of
from scheduling.shop.search.starts.dispatching import Dispatcher, Outlook, flows_freely
from scheduling.shop.search.starts.groups import Groups
from scheduling.shop.search.starts.inserter import Inserter
from scheduling.shop.search.starts.priorities import (
    ATC,
    EDD,
    FIFO,
    LPT,
    MWKR,
    SPT,
    WSPT,
    Priorities,
    dues_of,
)
from scheduling.shop.search.starts.releasing import insert_by_urgency
from scheduling.shop.search.starts.timetable import Timetable
from scheduling.shop.search.tasks import NO_JOB, NO_TIME, Task

STEPS_PER_WORK_UNIT = 10
DRAWN_ORDERS_SHARE = 0.4
DRAWN_ORDERS_WORK = 200_000  # for each task


def first_plans(shop: IndexedShop, budget: Budget, random: Random) -> Iterator[Schedule | None]:
    """One schedule for each way tried, the most promising first; None where that found no room."""
    has_answer = False
    for schedule in chain(_after_earlier_plan(shop, budget), _by_every_rule(shop, budget)):
        has_answer = has_answer or (schedule is not None and schedule.is_valid)
        yield schedule
    if shop.has_cross_links and not has_answer:
        yield from _in_drawn_orders(shop, budget, random)


def rules_for(shop: IndexedShop) -> Sequence[int]:
    """The rules that differ on this shop."""
    by_length = (MWKR, FIFO, SPT, LPT) if flows_freely(shop) else (MWKR, FIFO, SPT)
    by_date = (EDD, WSPT) if shop.has_cross_links else (ATC, EDD, WSPT)
    return by_length if shop.goals[FIRST_OBJECTIVE].is_makespan else (*by_date, *by_length)


def dispatched(
    shop: IndexedShop, rules: Iterable[int], budget: Budget
) -> Iterator[Schedule | None]:
    """Where a task can't just wait in a queue, a rule orders whole jobs, which are inserted."""
    priorities = Priorities(shop)
    for rule in rules:
        if flows_freely(shop):
            yield _run(Dispatcher(shop, priorities, rule), budget)
        elif shop.is_plain:
            timetable = Timetable(shop)
            timetable.insert_all(_job_order(shop, priorities, rule))
            budget.spend(timetable.steps)
            yield schedule_of(shop, list(timetable.starts), lenient=False)
        elif rule == ATC and not (shop.has_cross_links or _has_urgent_jobs(shop)):
            inserter, groups = Inserter(shop), Groups(shop).of(_job_order(shop, priorities, FIFO))
            yield _finished(inserter, insert_by_urgency(inserter, groups, priorities), budget)
        else:
            grouping, order = Groups(shop), _job_order(shop, priorities, rule)
            yield from (_inserted(shop, groups, budget) for groups in grouping.variants(order))


def suits_looking_ahead(shop: IndexedShop) -> bool:
    return shop.goals[FIRST_OBJECTIVE].is_makespan and flows_freely(shop)


def looking_ahead(
    shop: IndexedShop, priorities: Priorities, outlook: Outlook, budget: Budget
) -> Schedule:
    return _run(Dispatcher(shop, priorities, MWKR, outlook), budget)


def _run(dispatcher: Dispatcher, budget: Budget) -> Schedule:
    schedule = dispatcher.schedule()
    budget.spend(dispatcher.steps // STEPS_PER_WORK_UNIT)
    return schedule


def _by_every_rule(shop: IndexedShop, budget: Budget) -> Iterator[Schedule | None]:
    if suits_looking_ahead(shop):
        yield looking_ahead(shop, Priorities(shop), Outlook(), budget)
    yield from dispatched(shop, rules_for(shop), budget)


def _after_earlier_plan(shop: IndexedShop, budget: Budget) -> Iterator[Schedule | None]:
    if all(task.was_at == NO_TIME for task in shop.tasks):
        return
    if all(task.was_at != NO_TIME or task.is_fixed or task.is_marker for task in shop.tasks):
        yield _if_usable(_as_before(shop))
    groups = Groups(shop).of(_rising(map(_planned_start, shop.jobs)))
    if not (shop.has_cross_links or shop.permutation):
        yield _inserted(shop, groups, budget, as_before=True, keeps_first=True)
    yield _inserted(shop, groups, budget, as_before=True)


def _in_drawn_orders(
    shop: IndexedShop, budget: Budget, random: Random
) -> Iterator[Schedule | None]:
    """Whether insertion can keep a web of max lags is much a matter of luck with the order."""
    work_left, grouping = Priorities(shop).work_left, Groups(shop)
    while budget.share_used() < DRAWN_ORDERS_SHARE and budget.work < DRAWN_ORDERS_WORK * len(
        shop.tasks
    ):
        noise = int(max(work_left)) * (0.05, 0.5, 5)[random.randrange(3)]
        order = _rising(noise * random.random() - int(work_left[job[0].index]) for job in shop.jobs)
        variants = grouping.variants(order)
        schedule = _inserted(shop, variants[0 if random.random() < 0.25 else -1], budget)
        budget.spend(20 * len(shop.links))
        yield schedule
        if schedule is not None and schedule.is_valid:
            return


def _inserted(
    shop: IndexedShop,
    groups: list[vec[i64]],
    budget: Budget,
    as_before: bool = False,
    keeps_first: bool = False,
) -> Schedule | None:
    inserter = Inserter(shop)
    inserter.reserve_pins()
    rest = [group for group in groups if not (keeps_first and inserter.keep(group))]
    return _finished(inserter, all(inserter.insert(group, as_before) for group in rest), budget)


def _finished(inserter: Inserter, is_complete: bool, budget: Budget) -> Schedule | None:
    schedule = _if_usable(inserter.schedule()) if is_complete else None
    budget.spend(inserter.take_work())
    return schedule


def _if_usable(schedule: Schedule) -> Schedule | None:
    return schedule if schedule.is_consistent and _keeps_one_order(schedule) else None


def _as_before(shop: IndexedShop) -> Schedule:
    """The earlier plan's orders, with each task pushed as little as the shop now needs."""
    starts = [int(task.release if task.is_fixed else task.was_at) for task in shop.tasks]
    positions = [
        next((at for at, mode in enumerate(task.modes) if mode.is_as_before), 0)
        for task in shop.tasks
    ]
    ends = [
        t.modes[at].end(max(0, s)) for t, at, s in zip(shop.tasks, positions, starts, strict=True)
    ]
    for job in shop.jobs:
        for task in job:
            if task.is_marker and not task.is_fixed:
                sources = (link.earlier for link in task.pushes)
                times = [(ends if event & 1 else starts)[event >> 1] for event in sources]
                starts[task.index] = max(times) if times else _planned_start(job)[1]
    return schedule_of(shop, starts, positions)


def _planned_start(job: vec[Task]) -> tuple[bool, int]:
    """Jobs that have begun come first."""
    planned = (task.was_at for task in job if task.was_at != NO_TIME)
    return not any(task.is_fixed for task in job), min(planned, default=UNLIMITED)


def _has_urgent_jobs(shop: IndexedShop) -> bool:
    """Whether a job that has begun holds something or can't wait, or one has a date to keep."""
    has_dates = len(shop.goals[BREACHES].charges) + len(shop.goals[OVERSHOOT].charges) > 0
    return has_dates or (len(shop.fixed) > 0 and (shop.has_blocking or shop.permutation))


def _job_order(shop: IndexedShop, priorities: Priorities, rule: int) -> list[int]:
    """Jobs that have begun, then by the dates that they must keep, then by the rule."""
    pins, deadlines = (dues_of(shop, shop.goals[rank]) for rank in (BREACHES, OVERSHOOT))

    def key(index: int, job: vec[Task]) -> tuple[float, ...]:
        begun = min((int(task.release) for task in job if task.is_fixed), default=UNLIMITED)
        work, release = priorities.work_left[job[0].index], job[len(job) - 1].release
        urgency = priorities.urgency(rule, index, release, work, work)
        return begun, min(int(pins[index]), int(deadlines[index])), -urgency

    return _rising(key(index, job) for index, job in enumerate(shop.jobs))


def _keeps_one_order(schedule: Schedule) -> bool:
    """Links, pins and the past can all keep insertion from it."""
    shop = schedule.shop
    if not shop.permutation:
        return True
    runs = [{NO_TIME: [t.job for t in past if shop.past_orders_jobs]} for past in shop.standing]
    for index in schedule.by_start:
        if schedule.modes[index].machine >= 0:
            on_machine = runs[schedule.modes[index].machine]
            on_machine.setdefault(schedule.times[2 * index], []).append(shop.tasks[index].job)
    pairs = (pair for on in runs for a, b in pairwise(on.values()) for pair in product(a, b))
    order: TopologicalSorter[int] = TopologicalSorter()
    for job, later_job in (*shop.job_precedences, *pairs):
        if job not in (later_job, NO_JOB):
            order.add(later_job, job)
    try:
        order.prepare()
    except CycleError:
        return False
    return True


def _rising(keys: Iterable[float] | Iterable[tuple[float, ...]]) -> list[int]:
    return [job for _, job in sorted((key, job) for job, key in enumerate(keys))]
