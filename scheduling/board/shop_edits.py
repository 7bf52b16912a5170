"""The edits that change the shop: its orders, its hours and its machines."""

import datetime as dt
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Literal

from core_search.errors import Fault, InputError
from scheduling.board.changes import Change, ExtraHours, OrderChange, change_text
from scheduling.board.draft import Draft, Situation
from scheduling.shop.explaining.easing import another_machine
from scheduling.shop.explaining.job_end import job_named
from scheduling.shop.model import Downtime, Job, Overtime, Shop
from scheduling.shop.model.phrases import period
from scheduling.shop.model.times import Time, exact
from scheduling.shop.reading.plan_times import time_named


@dataclass(frozen=True)
class ChangeOrder:
    """With an `item` it adds the order. What is not given stays as it is."""

    kind: Literal["order"]
    job: str
    item: str | None = None
    quantity: float | None = None
    due: str = ""
    weight: float | None = None
    family: str = ""

    def applied_to(self, situation: Situation) -> Draft:
        shop, draft, name = situation.shop, situation.draft, self.job.strip()
        is_taken = any(job.name == name for job in shop.jobs)
        if self.item is not None and (is_taken or not name):
            problem = "there is one of this name already" if name else "it has no name"
            raise InputError(Fault(f"order {name}".strip(), problem, "Give it a name of its own"))
        if self.quantity is not None and not self.quantity > 0:
            raise InputError(Fault("quantity", "it is not above 0", "Give the pieces to make"))
        old = None if self.item is not None else job_named(shop, name)
        own = (c for c in draft.changes if isinstance(c, OrderChange) and c.job == name)
        known = next(own, OrderChange(name, self.item))
        change = replace(
            known,
            quantity=known.quantity if self.quantity is None else exact(self.quantity),
            due=_end_named(self.due, shop, "due") if self.due else known.due,
            weight=known.weight if self.weight is None else exact(self.weight),
            family=self.family.strip() or known.family,
        )
        others = tuple(other for other in draft.changes if other is not known)
        after = situation.with_draft(replace(draft, changes=(*others, change)))
        if not after.faults and old is not None:
            _refuse_idle_quantity(old, job_named(after.shop, name))
        left = (c for c in after.draft.changes if isinstance(c, OrderChange) and c.job == name)
        texts = [change_text(shop, each) for each in left]
        return after.draft.followed_by(texts[0] if texts else f"{name} is as the input has it")


def _refuse_idle_quantity(old: Job, new: Job) -> None:
    if old.quantity != new.quantity and old.operations == new.operations:
        problem = "its steps have no times for each piece, so the quantity would change nothing"
        raise InputError(Fault(f"order {old.name}", problem, "Change its times in the input"))


@dataclass(frozen=True)
class AddOvertime:
    """For a machine or a resource or, with none, for all that keep shifts."""

    kind: Literal["overtime"]
    machine: str | None
    start: str
    end: str

    def applied_to(self, situation: Situation) -> Draft:
        shop = situation.shop
        start, end = _period_named(self.start, self.end, shop)
        names: list[str | None] = [None, *filter(shop.shifts_of, shop.capacities)]
        if self.machine is not None:
            names = [_known(self.machine, shop)]
        hours = ExtraHours(tuple(Overtime(name, start, end) for name in names))
        draft = _with_change(situation, hours)
        opened, lanes = situation.with_draft(draft).shop, (*shop.machines, *shop.capacities)
        if all(opened.hours_of(name) == shop.hours_of(name) for name in lanes):
            raise InputError(Fault("overtime", "it is open then anyway", "Choose a closed time"))
        if all(_open_time(opened, n, start, end) == _open_time(shop, n, start, end) for n in lanes):
            problem = "a downtime or a holiday closes all of it"
            raise InputError(Fault("overtime", problem, "Choose another time, or shorten that"))
        return draft


def _open_time(shop: Shop, name: str, start: Time, end: Time) -> Time:
    return shop.hours_of(name).open_time(start, end)


@dataclass(frozen=True)
class MarkDown:
    """For a machine or a resource or, with none, a holiday for every machine."""

    kind: Literal["down"]
    machine: str | None
    start: str
    end: str

    def applied_to(self, situation: Situation) -> Draft:
        shop = situation.shop
        name = None if self.machine is None else _known(self.machine, shop)
        start, end = _period_named(self.start, self.end, shop)
        label = f"Marked {name or 'all machines'} down, {period(shop, start, end)}"
        downtime = (*situation.draft.downtime, Downtime(name, start, end))
        return replace(situation.draft.followed_by(label), downtime=downtime)


@dataclass(frozen=True)
class MarkUp:
    """Takes back the draft's downtime at this `index`."""

    kind: Literal["up"]
    index: int

    def applied_to(self, situation: Situation) -> Draft:
        downtime = list(situation.draft.downtime)
        if not 0 <= self.index < len(downtime):
            raise InputError(Fault("downtime", "it is gone already", "Reload the page"))
        label = f"Took back the downtime of {downtime.pop(self.index).machine or 'all machines'}"
        return replace(situation.draft.followed_by(label), downtime=tuple(downtime))


@dataclass(frozen=True)
class AddMachine:
    """One that does the same steps in the same times, and keeps the same hours."""

    kind: Literal["machine"]
    like: str
    name: str = ""

    def applied_to(self, situation: Situation) -> Draft:
        shop, name = situation.shop, self.name.strip()
        if self.like not in shop.machines:
            raise InputError(Fault(self.like, "it is no machine", "Choose one from the list"))
        if name in (*shop.machines, *shop.capacities):
            raise InputError(Fault(name, "there is one of this name already", "Give another"))
        return _with_change(situation, another_machine(shop, self.like, name))


@dataclass(frozen=True)
class TakeBack:
    """Takes back the draft's change at this `index`. A new order's steps leave the plan with it."""

    kind: Literal["take back"]
    index: int

    def applied_to(self, situation: Situation) -> Draft:
        changes, plan = list(situation.draft.changes), situation.draft.plan
        if not 0 <= self.index < len(changes):
            raise InputError(Fault("the change", "it is gone already", "Reload the page"))
        change = changes.pop(self.index)
        if plan is not None and isinstance(change, OrderChange) and change.item is not None:
            others = tuple(entry for entry in plan.operations if entry.job != change.job)
            orders = {job: terms for job, terms in plan.orders.items() if job != change.job}
            plan = replace(plan, operations=others, orders=orders)
        draft = situation.draft.followed_by(f"Took back {change_text(situation.shop, change)}")
        return replace(draft, changes=tuple(changes), plan=plan)


ShopEdit = ChangeOrder | AddOvertime | MarkDown | MarkUp | AddMachine | TakeBack


def _with_change(situation: Situation, change: Change) -> Draft:
    draft = situation.draft.followed_by(change_text(situation.shop, change))
    return replace(draft, changes=(*draft.changes, change))


def _known(name: str, shop: Shop) -> str:
    if name not in (*shop.machines, *shop.capacities):
        problem = "the shop has no such machine or resource"
        raise InputError(Fault(name, problem, "Choose one from the list"))
    return name


def _period_named(first: str, last: str, shop: Shop) -> tuple[Time, Time]:
    start, end = time_named(first, shop, "from", may_be_past=True), _end_named(last, shop, "until")
    if end <= start:
        raise InputError(Fault("until", "it is not after the start", "Correct either time"))
    return start, end


def _end_named(text: str, shop: Shop, place: str) -> Time:
    """A day without a time lasts until its end, as it does in the input."""
    with suppress(ValueError, OverflowError):
        if "-" in text:
            text = f"{dt.date.fromisoformat(text) + dt.timedelta(days=1)}T00:00"
    return time_named(text, shop, place, may_be_past=True)
