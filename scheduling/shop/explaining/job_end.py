"""Why a job ends when it does, and what would help."""

from difflib import get_close_matches
from typing import Any

from core_search.errors import Fault, InputError
from core_search.scalars import takes_numpy
from scheduling.given import as_name
from scheduling.shop.explaining.answers import broken_data, entry_data, number
from scheduling.shop.explaining.chain import Holdup, critical_chain
from scheduling.shop.explaining.remedies import WORK_OF_A_TRIAL, Remedy, remedies
from scheduling.shop.explaining.verdict import Verdict, judge
from scheduling.shop.model import Job, Plan, Shop
from scheduling.shop.model.phrases import moment, period, some_of, span
from scheduling.shop.model.result import plan_in
from scheduling.shop.model.times import Time, exact, plain
from scheduling.wording import counted


@takes_numpy
def explain(
    shop: Shop, plan: Plan, job: str, *, now: Time | None = None, work_limit: int | None = None
) -> dict[str, Any]:
    """Why the job ends when it does in this plan, as plain data.

    The `chain` runs from a first cause to the job's last step. Each of the `remedies` was found by
    a short search, or one of `work_limit` units, and its plan was checked. A plan with `violations`
    gets none.
    """
    verdict = judge(shop, plan_in(plan), now=None if now is None else exact(now))
    named = planned_job(verdict, as_name(job))
    end, chain = verdict.job_ends[named.name], critical_chain(verdict, named.name)
    found = remedies(verdict, named.name, chain, work_limit or WORK_OF_A_TRIAL)
    return {
        "job": named.name,
        "end": plain(end),
        "due": number(named.due),
        "late_by": None if named.due is None else plain(max(0, end - named.due)),
        "text": _summary(shop, named, end),
        "chain": [_holdup_data(shop, holdup) for holdup in chain],
        "remedies": [remedy_data(verdict, named.name, remedy) for remedy in found],
        "violations": broken_data(verdict.violations),
    }


def job_named(shop: Shop, name: str) -> Job:
    jobs = {job.name: job for job in shop.jobs}
    if name not in jobs:
        folded = {other.casefold(): other for other in jobs}
        near = [folded[match] for match in get_close_matches(name.casefold(), folded)]
        remedy = f"Name one such as {some_of(near or list(jobs), 5)}"
        raise InputError(Fault(f"job {name}", "the shop has no such job", remedy))
    return jobs[name]


def planned_job(verdict: Verdict, name: str) -> Job:
    job = job_named(verdict.shop, name)
    for step in verdict.shop.steps_of(job):
        if step.key not in verdict.plan.by_step:
            raise InputError(Fault(str(step), "it is not in the plan", "Plan the shop again"))
    return job


def _summary(shop: Shop, job: Job, end: Time) -> str:
    text = f"{job.name} ends at {moment(shop, end)}"
    if job.due is None:
        return text
    if end == job.due:
        return f"{text}, just when it is due"
    gap, side = (end - job.due, "after") if end > job.due else (job.due - end, "before")
    return f"{text}, {span(shop, gap)} {side} it is due"


def _holdup_data(shop: Shop, holdup: Holdup) -> dict[str, Any]:
    placed, reason, entry = holdup.placed, holdup.reason, holdup.placed.entry
    name = placed.step.operation.name
    where = [name, entry.machine and f"on {entry.machine}", period(shop, entry.start, entry.end)]
    return entry_data(entry) | {
        "kind": reason.kind,
        "because": str(reason),
        "text": f"{placed} ({', '.join(filter(None, where))}) {reason}",
    }


def remedy_data(verdict: Verdict, job: str, remedy: Remedy) -> dict[str, Any]:
    shop, gain = verdict.shop, verdict.job_ends[job] - remedy.end
    longer = remedy.plan.makespan - verdict.plan.makespan
    harmed = [f"{name} by {span(shop, more)}" for name, more in remedy.harmed.items()]
    costs = [f"{counted(remedy.moves, 'step')} would move"]
    if harmed:
        costs.append(f"lateness would grow for {some_of(harmed, 5)}")
    elif verdict.has_due_dates:
        costs.append("no job's lateness would grow")
    if longer > 0:
        costs.append(f"the plan would end {span(shop, longer)} later")
    change = remedy.change or "the plan rearranged"
    how = "Planned ahead of others" if remedy.goes_first else f"With {change}"
    ends = f"{job} can end at {moment(shop, remedy.end)}, {span(shop, gain)} earlier"
    return {
        "change": remedy.change or None,
        "end": plain(remedy.end),
        "gain": plain(gain),
        "moves": remedy.moves,
        "makespan": plain(remedy.plan.makespan),
        "harmed": {name: plain(more) for name, more in remedy.harmed.items()},
        "text": f"{how}, {ends}: {'; '.join(costs)}",
    }
