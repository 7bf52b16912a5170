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
    """Those that want the same machine or resource meanwhile, and the old and new neighbours."""
    shop, placement = verdict.shop, verdict.placement
    if shop.permutation or any(job.needs for job in shop.jobs) or any(p.is_held for p in placement):
        yield from (job.name for job in shop.jobs)
        return
    keys = {entry.key for entry in moved}
    for spot in (*moved, *(verdict.plan.by_step[key] for key in keys)):
        ways = shop.steps[shop.places[spot.key]].operation.ways
        needs = {name for way in ways for name, _ in way.all_needs}
        queue = [p.entry for p in placement if spot.machine and p.entry.machine == spot.machine]
        holders = (
            p.entry for p in placement if needs and any(n in needs for n, _ in p.way.all_needs)
        )
        rivals = (*queue, *holders)
        yield from (e.job for e in rivals if e.start <= spot.end and spot.start <= e.end)
        starts = sorted((entry.start, entry.job) for entry in queue if entry.key not in keys)
        yield from [job for start, job in starts if start < spot.start][-1:]
        yield from [job for start, job in starts if start >= spot.start][:1]
