"""What would make a job end earlier. Each remedy comes with a plan that has passed the checker."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import chain as chained
from itertools import islice

from core_search.errors import InputError
from core_search.tree.budget import Budget
from core_search.tree.watch import Watch
from scheduling.shop.checking.objectives import has_moved, job_ends, objective_value
from scheduling.shop.checking.pauses import allowing, poor_pauses
from scheduling.shop.explaining.chain import Holdup
from scheduling.shop.explaining.easing import Easing, easings
from scheduling.shop.explaining.verdict import Verdict
from scheduling.shop.model import Job, Plan, Shop
from scheduling.shop.model.times import Time
from scheduling.shop.search.campaign import Campaign

WORK_OF_A_TRIAL = 2_000_000
MOST_EASINGS = 6


@dataclass(frozen=True)
class Remedy:
    """In `plan`, which is valid for `shop`, the job ends at `end`.

    There is no `easing` where only the plan changes. `harmed` has the other
    jobs that become late or later, and by how much more. If it `goes_first`, the search
    was for this job alone, whatever that costs them.
    """

    easing: Easing | None
    shop: Shop
    plan: Plan
    end: Time
    moves: int
    harmed: dict[str, Time]
    goes_first: bool

    @property
    def change(self) -> str:
        return self.easing.text if self.easing else ""


def remedies(verdict: Verdict, job: str, chain: list[Holdup], work_limit: int) -> list[Remedy]:
    """Another order that harms nobody, one that may, and changes to the shop.

    A plan that breaks rules gets none, and nor does a job whose last step has begun.
    """
    if verdict.violations or chain[-1].placed.is_past:
        return []
    pins = (e for e in verdict.plan.operations if e.pinned and not e.begun and not e.is_recorded)
    shop = replace(verdict.shop, pins=verdict.shop.pins or tuple(pins), before=verdict.plan)
    shop = allowing(poor_pauses(verdict.placement), shop)
    trials = _Trials(verdict, shop, job, work_limit)
    found = list(trials.run(None, shop, verdict.job_ends[job]))
    to_beat = found[0].end if found else verdict.job_ends[job]
    found += trials.run(None, shop, to_beat, spares_others=False)
    eased: list[Remedy] = []
    for easing in easings(shop, chain)[:MOST_EASINGS]:
        try:
            changed = easing.applied_to(shop)
        except InputError:
            continue  # such as a shop that a second machine takes past the limits
        tried = chained(
            trials.run(easing, changed, to_beat), trials.trade(easing, changed, to_beat)
        )
        # A plan that needs no change says nothing for the change.
        eased += islice((remedy for remedy in tried if _breaks(shop, remedy.plan)), 1)
    return found + sorted(eased, key=lambda remedy: remedy.end)


@dataclass(frozen=True)
class _Trials:
    verdict: Verdict
    unchanged: Shop
    job: str
    work_limit: int

    def run(
        self, change: Easing | None, shop: Shop, to_beat: Time, *, spares_others: bool = True
    ) -> Iterator[Remedy]:
        jobs = tuple(self._for_trial(job, spares_others) for job in shop.jobs)
        trial = replace(shop, jobs=jobs, objective="flow time")
        plan = self._search(trial)
        if plan is None or _breaks(shop, plan) or (spares_others and _breaks(trial, plan)):
            return
        yield from self._if_earlier(change, shop, plan, to_beat, goes_first=not spares_others)

    def trade(self, change: Easing | None, shop: Shop, to_beat: Time) -> Iterator[Remedy]:
        """For a late job: a plan that may cost others or the makespan, but has less tardiness."""
        if all(late.job.name != self.job for late in self.verdict.late_jobs):
            return
        plan = self._search(replace(shop, objective="tardiness"))
        if plan is None or _breaks(shop, plan):
            return
        if objective_value(shop, plan, "tardiness") < self._least_tardiness:
            yield from self._if_earlier(change, shop, plan, to_beat, goes_first=False)

    @cached_property
    def _least_tardiness(self) -> Time:
        """What can be had with no change, for which a change gets no credit."""
        shop = self.unchanged
        plans = self.verdict.plan, self._search(replace(shop, objective="tardiness"))
        return min(objective_value(shop, plan, "tardiness") for plan in plans if plan)

    def _search(self, shop: Shop) -> Plan | None:
        budget = Budget(Watch(None, self.work_limit))
        campaign = Campaign(replace(shop, timing="earliest"), budget, 0, 1, lambda _: None)
        if not any(True for _ in campaign.indexing.misfits()):
            campaign.seek_answer()
        return campaign.plan()

    def _if_earlier(
        self, change: Easing | None, shop: Shop, plan: Plan, to_beat: Time, *, goes_first: bool
    ) -> Iterator[Remedy]:
        ends, former = job_ends(plan), self.verdict.plan.by_step
        if ends[self.job] < to_beat:
            moves = sum(has_moved(former[entry.key], entry) for entry in plan.operations)
            yield Remedy(change, shop, plan, ends[self.job], moves, self._harmed(ends), goes_first)

    def _for_trial(self, job: Job, spares_others: bool) -> Job:
        """Only the one job counts. The others may be held to their ends or due dates."""
        end, deadline = self.verdict.job_ends[job.name], job.deadline
        if spares_others:
            last = self.verdict.plan.makespan
            allowed = last if job.due is None else min(last, max(end, job.due))
            deadline = allowed if deadline is None or deadline < end else min(deadline, allowed)
        return replace(job, weight=int(job.name == self.job), deadline=deadline)

    def _harmed(self, ends: dict[str, Time]) -> dict[str, Time]:
        former = self.verdict.job_ends
        dated = ((job.name, job.due) for job in self.verdict.shop.jobs if job.due is not None)
        more = {name: ends[name] - max(due, former[name]) for name, due in dated}
        return {name: more[name] for name in sorted(more, key=lambda n: -more[n]) if more[name] > 0}


def _breaks(shop: Shop, plan: Plan) -> bool:
    return bool(Verdict(shop, plan).violations)
