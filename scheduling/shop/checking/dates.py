"""No step starts before its release or before now, or ends after its deadline."""

from collections.abc import Iterator

from scheduling.shop.checking.placement import Placed, Placement, at
from scheduling.shop.model import Shop
from scheduling.shop.model.past import deadline_is_lost
from scheduling.shop.model.phrases import due_moment
from scheduling.shop.model.times import Time
from scheduling.shop.model.violation import Violation


def violations(placement: Placement) -> Iterator[Violation]:
    shop = placement.shop
    lost = {job.name for job in shop.jobs if deadline_is_lost(shop, job)}
    for placed in placement:
        job, start, end = placed.step.job, placed.entry.start, placed.entry.end
        has_begun = placed.is_past or placed.step.operation.begun is not None
        # A step may have begun before the shop's start was moved. A release of 0 is then none.
        is_history = placed.is_past and start < 0
        if start < 0 and not is_history:
            yield _early(shop, placed, "start", 0, "before time zero")
        elif start < job.release and (job.release or not is_history):
            problem = f"before the job's release at {at(shop, job.release)}"
            yield _early(shop, placed, "release", job.release, problem)
        elif start < placed.step.release and placed.step.operation.not_before is not None:
            problem = f"before its own release at {at(shop, placed.step.release)}"
            yield _early(shop, placed, "release", placed.step.release, problem)
        elif start < shop.now and not has_begun:
            yield _early(
                shop, placed, "now", shop.now, f"but had not begun by {at(shop, shop.now)}"
            )
        if job.deadline is not None and end > job.deadline:
            ends = f"{placed} ends at {at(shop, end)}"
            message = f"{ends}, after the job's deadline of {at(shop, job.deadline, due_moment)}"
            steps = (placed.entry.key,)
            yield Violation("deadline", message, end - job.deadline, steps, job.name in lost)


def _early(shop: Shop, placed: Placed, kind: str, bound: Time, problem: str) -> Violation:
    start = placed.entry.start
    return placed.breaks(kind, f"{placed} starts at {at(shop, start)}, {problem}", bound - start)
