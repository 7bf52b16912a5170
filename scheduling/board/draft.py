"""One state of the planner's work, and what the library makes of it."""

import math
from dataclasses import dataclass, field, replace
from functools import cached_property

from core_search.errors import Fault, InputError
from scheduling.board.changes import Change, ChangedShop, is_covered, rebased_change
from scheduling.shop.checking.placement import Placed
from scheduling.shop.explaining.differences import OrderNews, order_news
from scheduling.shop.explaining.verdict import Verdict, judge
from scheduling.shop.model import Downtime, Plan, Shop
from scheduling.shop.model.clock import TimeZero
from scheduling.shop.model.rebasing import Rebasing, rebased
from scheduling.shop.model.record import with_remaining_reported
from scheduling.shop.model.result import ShopResult
from scheduling.shop.model.times import Time
from scheduling.shop.reading.order_book import OrderBook

_OF_THE_SHOP = ("downtime", "objective", "changes")
THE_PLAN = ""  # the name of the scenario that is no what-if


@dataclass(frozen=True)
class Draft:
    """A plan, and what the planner has added to the shop. `label` says what led to it.

    Its times count from `time_zero`, which is that of the shop that it was made on: the board's
    `input` of that number. It belongs to a `scenario`, and `others` has the number of the latest
    draft of each other one.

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
    changes: tuple[Change, ...] = ()
    input: int = 0
    scenario: str = THE_PLAN
    others: tuple[tuple[str, int], ...] = ()
    searched: tuple[Shop, ShopResult] | None = field(default=None, compare=False)

    def followed_by(self, label: str) -> "Draft":
        return replace(self, label=label, notes=(), searched=None)

    def with_now(self, shop: Shop, now: Time) -> "Draft":
        """The work that was given as remaining still counts from the former now."""
        plan = self.plan and with_remaining_reported(shop, self.plan, self.now or 0)
        return replace(self, now=now, plan=plan)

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
        changes = tuple(rebased_change(change, rebasing) for change in self.changes)
        return replace(moved, changes=changes, time_zero=shop.time_zero)


@dataclass(frozen=True)
class Situation:
    """A draft on the shop that was read, the `given` one. `shop` has the draft's changes too."""

    given: Shop
    shop: Shop
    draft: Draft
    orders: OrderBook | None = None
    _unmet: tuple[Fault, ...] = ()
    # The last past that was worked out, by what it came from. Moving a later step leaves it be.
    _pasts: dict[object, Shop] = field(default_factory=dict, compare=False, repr=False)
    _news: dict[object, OrderNews] = field(default_factory=dict, compare=False, repr=False)

    @classmethod
    def of(cls, given: Shop, draft: Draft, orders: OrderBook | None = None) -> "Situation":
        """The draft loses the changes that the input now has too."""
        draft = _caught_up(draft.on(given), given)
        changed = ChangedShop(given, orders, draft.changes)
        downtime = tuple(down for down in draft.downtime if not is_covered(down, given.downtime))
        shop, draft = changed.shop, replace(draft, changes=(*changed.pending,), downtime=downtime)
        names = {None, *shop.machines, *shop.capacities}
        added = tuple(down for down in downtime if down.machine in names)
        if added or draft.objective is not None:
            objective = draft.objective or shop.objective
            shop = replace(shop, downtime=(*shop.downtime, *added), objective=objective)
        return cls(given, shop, draft, orders, tuple(changed.faults))

    def with_draft(self, draft: Draft) -> "Situation":
        """Most edits leave the shop alone, and then its tables need not be built again."""
        draft, own = _caught_up(draft.on(self.given), self.given), self.draft
        if all(getattr(draft, name) == getattr(own, name) for name in _OF_THE_SHOP):
            return replace(self, draft=draft)
        return Situation.of(self.given, draft, self.orders)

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
        """Why a change can't be made, or the plan's record can't be taken as fact in this shop."""
        return self._unmet + (() if self.draft.plan is None else self._judged[1])

    @property
    def news(self) -> OrderNews:
        """What has become of the orders since the plan was made."""
        plan, shop = self.plan, self.verdict.shop
        is_same = {entry.job for entry in plan.operations} == shop.order_terms.keys()
        is_same &= not plan.orders or plan.orders == shop.order_terms
        if is_same and not (self.shop.progress and plan.now != shop.now):
            return OrderNews()
        key = shop.now, plan.now, tuple(plan.orders.items())
        if key not in self._news:
            self._news.clear()
            self._news[key] = order_news(shop, plan)
        return self._news[key]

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
        try:
            if now is None:
                return judge(self.shop, plan), ()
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


def last_report(shop: Shop) -> Time:
    """The last actual time of the floor's progress, or 0."""
    times = (time for step in shop.progress for time in (step.actual_start, step.actual_end))
    return max((time for time in times if time is not None), default=0)


def _caught_up(draft: Draft, shop: Shop) -> Draft:
    last = last_report(shop)
    return draft.with_now(shop, last) if last > (draft.now or 0) else draft
