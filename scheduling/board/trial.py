"""What the checker would say of a move. It is asked only about the jobs nearby, which is quick."""

from collections.abc import Iterator, Sequence

from scheduling.board.moving import with_linked
from scheduling.shop.explaining.verdict import Verdict
from scheduling.shop.model import Plan, PlannedOperation
from scheduling.shop.model.shop import only_jobs
from scheduling.shop.model.violation import Violation


def broken_by(verdict: Verdict, moved: Sequence[PlannedOperation]) -> list[Violation]:
    """The rules that these entries newly break, and all that the first of them is part of."""
    names = with_linked(verdict.shop, {entry.job for entry in moved})
    names.update(_jobs_nearby(verdict, moved))
    part = only_jobs(verdict.shop, names)
    before = {entry.key: entry for entry in verdict.plan.operations if entry.job in names}
    after = before | {entry.key: entry for entry in moved}
    known, found = (Verdict(part, Plan([*each.values()])).violations for each in (before, after))
    return [rule for rule in found if rule not in known or moved[0].key in rule.steps]


def _jobs_nearby(verdict: Verdict, moved: Sequence[PlannedOperation]) -> Iterator[str]:
    """Those that are at work meanwhile, and the neighbours on the old and the new machines."""
    shop, plan = verdict.shop, verdict.plan
    holds = any(job.needs for job in shop.jobs) or any(p.is_held for p in verdict.placement)
    if shop.permutation or holds:
        yield from (job.name for job in shop.jobs)
        return
    keys = {entry.key for entry in moved}
    others = [e for e in plan.operations if e.key in shop.places and e.key not in keys]
    for spot in (*moved, *(plan.by_step[key] for key in keys)):
        start, end = spot.start, spot.end
        yield from (other.job for other in others if other.start <= end and start <= other.end)
        queue = sorted((e.start, e.job) for e in others if e.machine and e.machine == spot.machine)
        yield from [job for begins, job in queue if begins < start][-1:]
        yield from [job for begins, job in queue if begins >= start][:1]
