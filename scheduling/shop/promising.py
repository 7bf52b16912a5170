"""Capable to promise: the earliest end for a new job that makes no other job late."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

from core_search.errors import Fault, InputError
from core_search.garbage import with_rare_cycle_collection
from core_search.scalars import takes_numpy
from core_search.tree.budget import Budget
from core_search.tree.watch import Status, Watch
from scheduling.given import as_listed, as_name
from scheduling.shop.checking.checker import all_broken
from scheduling.shop.checking.objectives import job_ends
from scheduling.shop.checking.pauses import allowing, poor_pauses
from scheduling.shop.checking.placement import Placement
from scheduling.shop.explaining.answers import number, numbers, plan_data
from scheduling.shop.explaining.differences import change_counts
from scheduling.shop.explaining.job_end import job_named
from scheduling.shop.model import Job, Plan, Shop
from scheduling.shop.model.past import deadline_is_lost
from scheduling.shop.model.phrases import moment, some_of, span
from scheduling.shop.model.replanning import as_of
from scheduling.shop.model.result import ShopResult, plan_in
from scheduling.shop.model.shop import only_jobs
from scheduling.shop.model.times import Time, plain
from scheduling.shop.search.construct.repair import Repair
from scheduling.shop.search.indexing import Indexing
from scheduling.shop.search.timing import timed_plan
from scheduling.shop.solver import checked_breaches, solve

WORK_FOR_A_JOB = 6_000_000
MOST_STEPS_TO_SEARCH = 2_000  # with that little work; a larger shop gains nothing over a repair


@dataclass(frozen=True)
class Sooner:
    """An earlier end, and by how much each job that is `harmed` then ends after its promise."""

    end: Time
    harmed: dict[str, Time]


@dataclass(frozen=True)
class Promise:
    """Without an `end`, the `reason` says why. An "optimal" end is proved to be the earliest."""

    job: Job
    status: Status
    end: Time | None = None
    sooner: Sooner | None = None
    reason: str = ""


@dataclass(frozen=True)
class Promises:
    """The `plan` keeps them all. Its `shop` has only the jobs that it plans."""

    shop: Shop
    plan: Plan | None
    each: tuple[Promise, ...]
    notes: tuple[str, ...]
    seconds: float


@takes_numpy
def promise(
    shop: Shop,
    plan: Plan,
    jobs: str | Sequence[str] = (),
    *,
    now: Time | float | None = None,
    frozen: Time | float | None = None,
    repair: bool = False,
    time_limit: float | None = None,
    work_limit: int | None = None,
    seed: int = 0,
    workers: int | None = None,
) -> dict[str, Any]:
    """The earliest ends for jobs that the plan lacks, by default all of them, as plain data.

    No other job then ends after the later of its due date and its planned end. The jobs are taken
    in turn, and each promise binds those after it. `ends` has each job's end, `operations` a
    checked plan that keeps them all, and `jobs` what a sooner end would cost. The other arguments
    are those of `solve`, with limits for each job. Without any, a job gets about a second.
    """
    search = partial(
        solve, seed=seed, workers=workers, time_limit=time_limit, work_limit=work_limit
    )
    found = make_promises(as_of(shop, plan_in(plan), now), jobs, search, frozen, repair)
    return promises_data(found)


@with_rare_cycle_collection()
def make_promises(
    shop: Shop,
    names: str | Sequence[str],
    search: "partial[ShopResult]",
    frozen: Time | float | None,
    repair: bool,
) -> Promises:
    """The shop has the plan as its `before`, and `search` is `solve` with its limits."""
    assert shop.before is not None
    has_no_limit = search.keywords["time_limit"] is None and search.keywords["work_limit"] is None
    if has_no_limit:
        search = partial(search, work_limit=WORK_FOR_A_JOB, workers=search.keywords["workers"] or 1)
    planned = {entry.job for entry in shop.before.operations}
    lacking = [job for job in shop.jobs if job.name not in planned]
    wanted = [job_named(shop, as_name(name)) for name in dict.fromkeys(as_listed(names))] or lacking
    if not wanted:
        raise InputError(Fault("the plan", "it lacks no job", "Add the new order to the input"))
    for job in (job for job in wanted if job.name in planned):
        remedy = "Name a job that it lacks, or ask `explain` what would end this one sooner"
        raise InputError(Fault(f"job {job.name}", "it is in the plan already", remedy))
    promiser = _Promiser(shop, {job.name for job in shop.jobs} & planned, search)
    is_hasty = has_no_limit and frozen is None and len(shop.steps) > MOST_STEPS_TO_SEARCH
    each = tuple(promiser.promise(job, frozen, repair or is_hasty) for job in wanted)
    if left_out := [
        job.name for job in lacking if job.name not in promiser.names and job not in wanted
    ]:
        promiser.notes.append(
            f"The plan also lacks {some_of(left_out)}, for which no room was kept."
        )
    has_any = any(found.end is not None for found in each)
    own = only_jobs(shop, promiser.names) if has_any else shop
    return Promises(
        own, promiser.plan if has_any else None, each, tuple(promiser.notes), promiser.seconds
    )


class _Promiser:
    """`plan` has the jobs of these `names`, and `_limits` the latest end that each may get."""

    def __init__(self, shop: Shop, names: set[str], search: Callable[..., ShopResult]) -> None:
        assert shop.before is not None
        self._shop, self._search, self.names = shop, search, names
        self.notes: list[str] = []
        self.seconds = 0.0
        self.plan, self._limits = shop.before, job_ends(shop.before)
        if names and not self._still_holds(known := only_jobs(shop, names)):
            result = self._timed(search(known, repair=True))
            self.plan = result.plan or (result.fallback.plan if result.fallback else self.plan)
            self.notes.append("The plan no longer held, so the jobs keep the ends of its repair.")
        ends = job_ends(Plan([*self.plan.operations, *shop.past]))
        for job in (job for job in shop.jobs if job.name in names):
            due = ends[job.name] if job.due is None else job.due
            self._limits[job.name] = max(self._limits[job.name], ends[job.name], due)
        self._limits = {name: self._limits[name] for name in names}

    def promise(self, job: Job, frozen: Time | float | None, repair: bool) -> Promise:
        names = self.names | _with_linked(self._shop, job.name, self.names)
        shop = replace(only_jobs(self._shop, names), before=self.plan)
        held = (self._held(shop, other, weight=int(other is job)) for other in shop.jobs)
        waivers = allowing(poor_pauses(Placement(shop, self.plan)), shop).pause_waivers
        bound = replace(shop, jobs=tuple(held), objective="flow time", pause_waivers=waivers)
        plan, rushed = self._fitted_in(bound, job)
        status = Status.FEASIBLE
        if plan is None or not repair or frozen is not None:
            result = self._timed(self._search(bound, frozen=frozen, repair=repair))
            if result.plan is None:
                reason = "; ".join(map(str, result.clash)) or "no plan was found within the limit"
                return Promise(job, result.status, reason=reason)
            plan, status = result.plan, result.status
        else:
            checked_breaches(bound, plan, 0)
        end = job_ends(plan)[job.name]
        sooner = self._sooner(shop, rushed, job, end) if rushed else None
        self.names, self.plan = names, replace(plan, orders=shop.order_terms)
        self._limits[job.name] = end
        return Promise(job, status, end, sooner)

    def _fitted_in(self, shop: Shop, job: Job) -> tuple[Plan | None, Plan | None]:
        """Two repairs: one that keeps every promise, and one in which the job goes first."""
        watch = Watch(work_limit=WORK_FOR_A_JOB)
        with watch:
            indexing = Indexing(shop)
            if any(True for _ in indexing.misfits()):
                return None, None
            repair = Repair(indexing.indexed, Budget(watch))
            if (shifted := repair.shifted()) is None:
                return None, None
            kept, rushed = (
                repair.hurried(shifted),
                repair.with_first([other.name for other in shop.jobs].index(job.name)),
            )
        self.seconds += watch.seconds()
        plan = timed_plan(indexing, kept) if kept.is_valid else None
        return plan, rushed and timed_plan(indexing, rushed)

    def _still_holds(self, shop: Shop) -> bool:
        facts = Plan(shop.past).by_step
        entries = (facts.get(e.key, e) for e in self.plan.operations if e.key in shop.places)
        return all(broken.is_past for broken in all_broken(shop, Plan(tuple(entries))))

    def _held(self, shop: Shop, job: Job, weight: int) -> Job:
        dates = [self._limits.get(job.name), None if deadline_is_lost(shop, job) else job.deadline]
        deadline = min((date for date in dates if date is not None), default=job.deadline)
        return replace(job, weight=weight, deadline=deadline)

    def _sooner(self, shop: Shop, plan: Plan, job: Job, end: Time) -> Sooner | None:
        ends = job_ends(plan)
        if ends[job.name] >= end or not all(broken.is_past for broken in all_broken(shop, plan)):
            return None
        late = {name: ends[name] - limit for name, limit in self._limits.items()}
        harmed = sorted((name for name in late if late[name] > 0), key=lambda n: (-late[n], n))
        return Sooner(ends[job.name], {name: late[name] for name in harmed})

    def _timed(self, result: ShopResult) -> ShopResult:
        self.seconds += result.seconds
        return result


def _with_linked(shop: Shop, name: str, planned: set[str]) -> set[str]:
    """The job, and the other new jobs that links tie to it."""
    found, count = {name}, 0
    while len(found) > count:
        count = len(found)
        pairs = ({link.from_job, link.to_job} - planned for link in shop.links)
        found = found.union(*(pair for pair in pairs if pair & found))
    return found


def promises_data(promises: Promises) -> dict[str, Any]:
    shop, plan, statuses = promises.shop, promises.plan, {each.status for each in promises.each}
    worst_first = Status.INFEASIBLE, Status.UNKNOWN, Status.FEASIBLE, Status.OPTIMAL
    assert shop.before is not None
    return {
        "status": str(next(status for status in worst_first if status in statuses)),
        "seconds": round(promises.seconds, 3),
        "ends": {each.job.name: number(each.end) for each in promises.each},
        "jobs": [_promise_data(shop, each) for each in promises.each],
        "changes": plan and change_counts(shop.before, plan),
        "operations": plan_data(plan) if plan else [],
        "notes": list(promises.notes),
    }


def _promise_data(shop: Shop, found: Promise) -> dict[str, Any]:
    job, end, sooner = found.job, found.end, found.sooner
    data: dict[str, Any] = {"job": job.name, "status": str(found.status), "end": number(end)}
    data |= {"due": number(job.due), "late_by": None, "sooner": None}
    if end is None:
        return data | {"text": f"{job.name} can't be promised: {found.reason}"}
    text = f"{job.name} can be promised for {moment(shop, end)}"
    if job.due is not None:
        data["late_by"] = plain(max(0, end - job.due))
        text += f", {span(shop, end - job.due)} after it is due" if end > job.due else ", on time"
    if sooner is not None:
        harmed = [f"{name} by {span(shop, more)}" for name, more in sooner.harmed.items()]
        cost = f"lateness would grow for {some_of(harmed, 5)}" if harmed else "no job would be late"
        words = f"Put first, it can end at {moment(shop, sooner.end)}: {cost}"
        data["sooner"] = {"end": plain(sooner.end), "harmed": numbers(sooner.harmed), "text": words}
    return data | {"text": text}
