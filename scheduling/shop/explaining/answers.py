"""Results and verdicts as plain data, ready for JSON. Times are numbers from time zero."""

from collections.abc import Iterable, Mapping
from dataclasses import asdict
from typing import Any

from scheduling.shop.explaining.differences import change_counts, order_news
from scheduling.shop.explaining.verdict import Verdict, judge
from scheduling.shop.model import Plan, PlannedOperation, Shop
from scheduling.shop.model.result import ShopResult
from scheduling.shop.model.times import Time, plain
from scheduling.shop.model.violation import Violation


def result_data(shop: Shop, result: ShopResult) -> dict[str, Any]:
    answer: dict[str, Any] = {
        "status": str(result.status),
        "seconds": round(result.seconds, 3),
        "stop_reason": str(result.stop_reason),
        "makespan": number(result.makespan),
        "objective": number(result.objective),
        "objectives": numbers(result.objectives),
        "lower_bound": None if result.clash else plain(result.lower_bound),
        "now": _now(shop, result.plan),
        "late_jobs": [] if result.plan is None else late_data(judge(shop, result.plan)),
        "breaches": broken_data(result.breaches),
        "operations": [] if result.plan is None else plan_data(result.plan),
    }
    if shop.before is not None:
        found = result.plan or (result.fallback and result.fallback.plan)
        answer["changes"] = found and change_counts(shop.before, found)
        answer["orders"] = asdict(order_news(shop, shop.before))
        answer["repaired"] = numbers(result.repaired) or None
    if result.clash:
        answer["reason"] = "; ".join(map(str, result.clash))
    if fallback := result.fallback:
        verdict = judge(shop, fallback.plan)
        answer["fallback"] = {
            "makespan": plain(fallback.plan.makespan),
            "objectives": numbers(fallback.objectives),
            "late_jobs": late_data(verdict),
            "at_risk": verdict.jobs_at_risk,
            "breaches": broken_data(fallback.breaches),
            "operations": plan_data(fallback.plan),
        }
    return answer


def verdict_data(verdict: Verdict) -> dict[str, Any]:
    """A plan that breaks a rule has no objectives."""
    objectives = {} if verdict.violations else verdict.objectives
    return {
        "makespan": plain(verdict.plan.makespan),
        "objective": number(objectives.get(verdict.shop.objectives[0])),
        "objectives": numbers(objectives),
        "now": _now(verdict.shop, None),
        "late_jobs": late_data(verdict),
        "breaches": broken_data(verdict.breaches),
        "violations": broken_data(verdict.violations),
    }


def plan_data(plan: Plan) -> list[dict[str, Any]]:
    return list(map(entry_data, plan.operations))


def entry_data(entry: PlannedOperation) -> dict[str, Any]:
    data: dict[str, Any] = {"job": entry.job, "step": entry.step, "machine": entry.machine}
    data |= {"start": plain(entry.start), "end": plain(entry.end)}
    return data | ({"needs": numbers(dict(entry.needs))} if entry.needs else {})


def late_data(verdict: Verdict) -> list[dict[str, Any]]:
    return [
        {
            "job": late.job.name,
            "end": plain(late.end),
            "due": number(late.job.due),
            "by": plain(late.by),
        }
        for late in verdict.late_jobs
    ]


def broken_data(broken: Iterable[Violation]) -> list[dict[str, Any]]:
    return [{"kind": rule.kind, "message": rule.message, "by": number(rule.by)} for rule in broken]


def _now(shop: Shop, plan: Plan | None) -> int | float | None:
    """Time zero counts as now only if something had begun before it."""
    if shop.now > shop.earliest_time:
        return plain(shop.now)
    return number((plan and plan.now) or None)


def number(time: Time | None) -> int | float | None:
    return None if time is None else plain(time)


def numbers(times: Mapping[str, Time]) -> dict[str, int | float]:
    return {name: plain(time) for name, time in times.items()}
