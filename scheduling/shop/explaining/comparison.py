"""How two plans for one shop differ."""

from dataclasses import replace
from typing import Any

from scheduling.shop.checking.objectives import objective_value, resequenced_steps, tardiness
from scheduling.shop.checking.placement import is_finished
from scheduling.shop.explaining.answers import broken_data, entry_data, number
from scheduling.shop.explaining.differences import Change, changes
from scheduling.shop.explaining.verdict import Verdict, judge
from scheduling.shop.model import Job, Plan, Shop
from scheduling.shop.model.objectives import DUE_DATE_OBJECTIVES, OF_CHANGES
from scheduling.shop.model.rebasing import rebased
from scheduling.shop.model.result import plan_in
from scheduling.shop.model.times import plain


def compare(shop: Shop, first: Plan, second: Plan) -> dict[str, Any]:
    """Objectives, jobs' ends and changed steps, as plain data. Pairs are of `first` and `second`.

    A plan that breaks rules, such as one made before a rush order, is compared all the same.
    """
    first, second = rebased(plan_in(first), shop), rebased(plan_in(second), shop)
    now = second.now or 0
    listed = (e for e in first.operations if e.key in shop.places or not is_finished(e, now))
    verdicts = judge(shop, replace(first, operations=tuple(listed))), judge(shop, second)
    names = [name for name in shop.objectives if name not in OF_CHANGES]
    names += DUE_DATE_OBJECTIVES if verdicts[0].has_due_dates else ()
    names += ["changeovers"] * bool(shop.setups)
    changed = changes(first, verdicts[1].plan)
    resequenced = set(resequenced_steps(first, verdicts[1].plan))
    return {
        "objectives": {
            name: [plain(objective_value(v.shop, v.plan, name)) for v in verdicts] for name in names
        },
        "moves": sum(change.kind == "moved" for change in changed),
        "resequenced": len(resequenced),
        "jobs": [_job_data(job, verdicts) for job in shop.jobs],
        "steps": [_change_data(c) | {"resequenced": c.step.key in resequenced} for c in changed],
        "violations": [broken_data(verdict.violations) for verdict in verdicts],
    }


def _job_data(job: Job, verdicts: tuple[Verdict, Verdict]) -> dict[str, Any]:
    old, new = ends = [verdict.job_ends.get(job.name) for verdict in verdicts]
    late = (None if end is None or job.due is None else tardiness(job, end) for end in ends)
    return {
        "job": job.name,
        "due": number(job.due),
        "ends": list(map(number, ends)),
        "late_by": list(map(number, late)),
        "later_by": None if old is None or new is None else plain(new - old),
    }


def _change_data(change: Change) -> dict[str, Any]:
    return {
        "job": change.step.job,
        "step": change.step.step,
        "change": change.kind,
        "first": change.before and entry_data(change.before),
        "second": change.after and entry_data(change.after),
    }
