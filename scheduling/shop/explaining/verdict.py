"""A plan as it stands: the past that it tells of, what it breaks, and who is late."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property

from scheduling.shop.checking.checker import breaches_among, broken_in, placement_of, warnings_on
from scheduling.shop.checking.objectives import job_ends, objective_values, tardiness
from scheduling.shop.checking.placement import Placement
from scheduling.shop.model import Job, Plan, Shop
from scheduling.shop.model.objectives import DUE_DATE_OBJECTIVES
from scheduling.shop.model.rebasing import rebased
from scheduling.shop.model.replanning import as_it_stands, as_recorded
from scheduling.shop.model.times import Time
from scheduling.shop.model.violation import Violation

_OVERSHOOTS = ("max lag", "deadline")


@dataclass(frozen=True)
class LateJob:
    job: Job
    end: Time
    by: Time


@dataclass(frozen=True)
class Verdict:
    """The `shop` has the plan's past, and the `plan` its actual times. Make one with `judge`."""

    shop: Shop
    plan: Plan

    @cached_property
    def placement(self) -> Placement:
        return placement_of(self.shop, self.plan)

    @cached_property
    def violations(self) -> tuple[Violation, ...]:
        """What the plan breaks, and another plan might not."""
        return tuple(broken for broken in self._broken if not broken.is_past)

    @cached_property
    def breaches(self) -> tuple[Violation, ...]:
        """What the past has broken."""
        return breaches_among(tuple(broken for broken in self._broken if broken.is_past))

    @cached_property
    def warnings(self) -> tuple[str, ...]:
        """On pauses and waits that keep the rules, but may not hold on the floor."""
        return warnings_on(self.placement)

    @cached_property
    def objectives(self) -> dict[str, Time]:
        return objective_values(self.shop, self.plan)

    @cached_property
    def job_ends(self) -> dict[str, Time]:
        return job_ends(self.plan)

    @cached_property
    def late_jobs(self) -> list[LateJob]:
        """The latest first."""
        ends = self.job_ends
        planned = (job for job in self.shop.jobs if job.name in ends)
        jobs = (LateJob(job, ends[job.name], tardiness(job, ends[job.name])) for job in planned)
        return sorted((late for late in jobs if late.by), key=lambda late: -late.by)

    @cached_property
    def jobs_at_risk(self) -> list[str]:
        """Those that the plan takes past a max lag or a deadline."""
        return list(dict.fromkeys(self._overshooting()))

    @property
    def has_due_dates(self) -> bool:
        return any(job.due is not None for job in self.shop.jobs)

    @property
    def ignores_due_dates(self) -> bool:
        return self.has_due_dates and not {*DUE_DATE_OBJECTIVES} & {*self.shop.objectives}

    @cached_property
    def _broken(self) -> tuple[Violation, ...]:
        return broken_in(self.placement)

    def _overshooting(self) -> Iterator[str]:
        for violation in self.violations:
            if violation.kind in _OVERSHOOTS:
                yield from (job for job, _ in violation.steps)


def judge(
    shop: Shop, plan: Plan, *, now: Time | None = None, before: Plan | None = None
) -> Verdict:
    """With `now`, what has begun by then is fact, just as it would be for a re-plan."""
    plan = rebased(plan, shop)
    if now is not None:
        shop, plan = as_it_stands(shop, plan, now)
    if before is not None and shop.before is not before:
        shop = replace(shop, before=rebased(before, shop))
    return Verdict(*as_recorded(shop, plan))
