"""One state of the planner's work, and what the library makes of it."""

import math
from dataclasses import dataclass, field, replace
from functools import cached_property

from core_search.errors import Fault, InputError
from scheduling.shop.checking.placement import Placed
from scheduling.shop.explaining.verdict import Verdict, judge
from scheduling.shop.model import Downtime, Plan, Shop
from scheduling.shop.model.clock import TimeZero
from scheduling.shop.model.rebasing import Rebasing, rebased
from scheduling.shop.model.record import with_remaining_reported
from scheduling.shop.model.result import ShopResult
from scheduling.shop.model.times import Time


@dataclass(frozen=True)
class Draft:
    """A plan, and what the planner has added to the shop. `label` says what led to it.

    Its times count from `time_zero`, which is that of the shop that it was made on.

    If a search made it, `notes` say how that went. `searched` has the shop that the search was
    given and its result, which the saved files tell of; that alone is not stored.
    """

    label: str = "Opened the board"
    plan: Plan | None = None
    now: Time | None = None
    downtime: tuple[Downtime, ...] = ()
    objective: str | None = None
    notes: tuple[str, ...] = ()
    time_zero: TimeZero | None = None
    searched: tuple[Shop, ShopResult] | None = field(default=None, compare=False)

    def followed_by(self, label: str) -> "Draft":
        return replace(self, label=label, notes=(), searched=None)

    def on(self, shop: Shop) -> "Draft":
        """The same dates, counted from this shop's time zero."""
        if shop.time_zero in (None, self.time_zero):
            return self
        rebasing = Rebasing.between(self.time_zero, shop)
        plan = self.plan and rebased(replace(self.plan, time_zero=self.time_zero), shop)
        now = rebasing.made_at(self.now) if plan or self.now is not None else None
        if now is not None and now < 0:
            plan, now = plan and with_remaining_reported(shop, plan, now), 0
        downtime = tuple(
            replace(down, start=rebasing.moment(down.start), end=rebasing.moment(down.end))
            for down in self.downtime
        )
        moved = replace(self, plan=plan, now=now, downtime=downtime, searched=None)
        return replace(moved, time_zero=shop.time_zero)


@dataclass(frozen=True)
class Situation:
    """A draft on the shop that was read, the `given` one. `shop` has the draft's changes too."""

    given: Shop
    shop: Shop
    draft: Draft
    # The last past that was worked out, by what it came from. Moving a later step leaves it be.
    _pasts: dict[object, Shop] = field(default_factory=dict, compare=False, repr=False)

    @classmethod
    def of(cls, given: Shop, draft: Draft) -> "Situation":
        draft = draft.on(given)
        names = {*given.machines, *given.capacities}
        added = tuple(down for down in draft.downtime if down.machine in names)
        if not added and draft.objective is None:
            return cls(given, given, draft)
        objective = draft.objective or given.objective
        shop = replace(given, downtime=(*given.downtime, *added), objective=objective)
        return cls(given, shop, draft)

    def with_draft(self, draft: Draft) -> "Situation":
        """Most edits leave the shop alone, and then its tables need not be built again."""
        draft = draft.on(self.given)
        if (draft.downtime, draft.objective) == (self.draft.downtime, self.draft.objective):
            return replace(self, draft=draft)
        return Situation.of(self.given, draft)

    @property
    def plan(self) -> Plan:
        if self.draft.plan is None:
            raise InputError(Fault(self.shop.name, "there is no plan yet", "Press Plan"))
        return self.draft.plan

    @property
    def verdict(self) -> Verdict:
        return self._judged[0]

    @property
    def faults(self) -> tuple[Fault, ...]:
        """Why the plan's record can't be taken as fact in this shop, if it can't."""
        return () if self.draft.plan is None else self._judged[1]

    @cached_property
    def ticks_per_unit(self) -> int:
        """A dragged step lands on a time that is whole in these."""
        starts = {entry.start.denominator for entry in self.plan.operations}
        return math.lcm(self.shop.ticks_per_unit, (self.draft.now or 0).denominator, *starts)

    def placed(self, job: str, step: int) -> Placed:
        placed = self.verdict.placement.by_place.get(self.shop.places.get((job, step), -1))
        if placed is None:
            problem = "it is not on the board"
            raise InputError(Fault(f"{job} step {step}", problem, "Reload the page"))
        return placed

    @cached_property
    def _judged(self) -> tuple[Verdict, tuple[Fault, ...]]:
        plan, now = self.plan, self.draft.now
        if now is None:
            return judge(self.shop, plan), ()
        try:
            shop = self._shop_with_past(now)
        except InputError as error:
            return Verdict(self.shop, plan), error.faults
        facts = Plan(shop.past).by_step
        entries = tuple(facts.get(entry.key, entry) for entry in plan.operations)
        return Verdict(shop, replace(plan, operations=entries, now=now)), ()

    def _shop_with_past(self, now: Time) -> Shop:
        """Only steps that are due, recorded or partly done bear on it, and any in their runs.

        So do the later steps of a job that holds something until they start.
        """
        plan, batches = self.plan, self.shop.batch_sizes
        holders = {
            job.name
            for job in self.shop.jobs
            if job.needs or any(op.holds_machine for op in job.operations)
        }
        bearing = tuple(
            entry
            for entry in plan.operations
            if entry.start <= now
            or entry.is_recorded
            or entry.rest
            or self.shop.progress
            or entry.machine in batches
            or entry.job in holders
        )
        key = now, plan.now, bearing
        if (shop := self._pasts.get(key)) is None:
            shop = judge(self.shop, replace(plan, operations=bearing), now=now).shop
            self._pasts.clear()
            self._pasts[key] = shop
        return shop
