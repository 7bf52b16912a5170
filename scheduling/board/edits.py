"""What a planner can do by hand. Each edit makes the next draft, or raises InputError.

Times that are text are as for `--now`: a number, an ISO date or "now".
"""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Literal

from core_search.errors import Fault, InputError
from scheduling.board.draft import Draft, Situation, last_report
from scheduling.board.moving import Grip, end_of
from scheduling.board.shop_edits import ShopEdit
from scheduling.board.trial import broken_by
from scheduling.shop.checking.objectives import has_moved
from scheduling.shop.model import Plan, PlannedOperation, Shop
from scheduling.shop.model.objectives import listed_objectives
from scheduling.shop.model.phrases import moment, some_of
from scheduling.shop.model.record import with_remaining_reported
from scheduling.shop.model.replanning import as_of
from scheduling.shop.model.times import Time, exact
from scheduling.shop.reading.plan_times import time_named
from scheduling.shop.solver import solve
from scheduling.wording import counted

_MOST_TICKS = 10**13
_MOST_SECONDS_TO_PUSH = 5


@dataclass(frozen=True)
class Move:
    """A `start` that is a number comes from a drag, and goes to the nearest tick.

    The step waits out closed time. With `push`, a repair makes room for it.
    """

    kind: Literal["move"]
    job: str
    step: int
    start: float | str
    way: int | None = None
    whole_job: bool = False
    pin: bool = False
    push: bool = False

    def applied_to(self, situation: Situation) -> Draft:
        moved, *others = self.entries(situation)
        plan = _with_entries(situation.plan, [moved, *others])
        what = f"{self.job} step {self.step}"
        if self.whole_job and any(entry.job == self.job for entry in others):
            what = f"{self.job}, by step {self.step},"
        where = "" if moved.machine is None else f" on {moved.machine}"
        label = f"Moved {what} to {moment(situation.shop, moved.start)}{where}"
        if self.push and broken_by(situation.verdict, [moved, *others]):
            pushed = _pushed_aside(situation, plan, moved)
            count = sum(has_moved(plan.by_step.get(e.key, e), e) for e in pushed.operations)
            plan, label = pushed, f"{label}, and pushed {counted(count, 'step')} aside"
        return replace(situation.draft.followed_by(label), plan=plan)

    def entries(self, situation: Situation) -> list[PlannedOperation]:
        """All that change, the held step first."""
        shop, ticks = situation.shop, situation.ticks_per_unit
        grip = Grip.on(situation, self.job, self.step, self.way, self.whole_job)
        if isinstance(self.start, str):
            start = time_named(self.start, shop, "start")
        else:
            start = exact(Fraction(round(exact(self.start) * ticks), ticks))
        if start * ticks > _MOST_TICKS:
            raise InputError(Fault("start", "it is too far away", "Choose an earlier time"))
        now = situation.draft.now or 0
        moved, *carried = grip.entries_at(grip.first_open(start) if start >= now else start)
        if min(entry.start for entry in (moved, *carried)) < now:
            problem = f"it can't be put before {'now' if now else 'time zero'}, {moment(shop, now)}"
            remedy = "Choose a later time, or record its actual start"
            raise InputError(Fault(str(grip.held), problem, remedy))
        entries = [replace(moved, pinned=moved.pinned or self.pin), *carried]
        if {entry.machine for entry in entries}.union([grip.held.entry.machine]) & {
            *shop.batch_sizes
        }:
            plan = _with_entries(situation.plan, entries)
            left = [situation.plan.by_step[entry.key] for entry in entries]
            entries += _runs_ended_together(situation, plan, left + entries)
        return list({entry.key: entry for entry in entries}.values())


def _pushed_aside(situation: Situation, plan: Plan, moved: PlannedOperation) -> Plan:
    """The moved step has no place in the earlier order, so only the others' order is kept."""
    others = replace(plan, operations=[e for e in plan.operations if e.key != moved.key])
    shop = as_of(situation.shop, others, situation.draft.now)
    shop = replace(shop, pins=(*shop.pins, replace(moved, pinned=True)))
    result = solve(shop, repair=True, time_limit=_MOST_SECONDS_TO_PUSH)
    if result.plan is None:
        problem = "the other steps can't make room for it there"
        problem += f". These can't all hold: {some_of([*map(str, result.clash)], 6)}" * bool(
            result.clash
        )
        remedy = "Drop it elsewhere, or without pushing"
        raise InputError(Fault(f"{moved.job} step {moved.step}", problem, remedy))
    return _with_entries(
        result.plan, [replace(result.plan.by_step[moved.key], pinned=moved.pinned)]
    )


@dataclass(frozen=True)
class Pin:
    """With no `step` it is for all of the job, and with no `job` for every step."""

    kind: Literal["pin"]
    pinned: bool
    job: str | None = None
    step: int | None = None

    def applied_to(self, situation: Situation) -> Draft:
        what = "every step" if self.job is None else self.job
        if self.job is not None and self.step is not None:
            what = str(situation.placed(self.job, self.step))
        entries = (
            replace(entry, pinned=self.pinned)
            for entry in situation.plan.operations
            if self.job in (None, entry.job) and self.step in (None, entry.step)
        )
        draft = situation.draft.followed_by(f"{'Pinned' if self.pinned else 'Unpinned'} {what}")
        return replace(draft, plan=_with_entries(situation.plan, entries))


@dataclass(frozen=True)
class Record:
    """A blank clears what was recorded. An actual time after now moves now on to it."""

    kind: Literal["record"]
    job: str
    step: int
    actual_start: str = ""
    actual_end: str = ""
    remaining: float | None = None

    def applied_to(self, situation: Situation) -> Draft:
        shop, placed = situation.shop, situation.placed(self.job, self.step)
        start = _time_or_none(self.actual_start, shop, "actual start")
        end = _time_or_none(self.actual_end, shop, "actual end")
        left = None if self.remaining is None else exact(self.remaining)
        now = max((t for t in (situation.draft.now, start, end) if t is not None), default=None)
        now = now if now is None else max(0, now)
        if left is not None and situation.draft.now is None:
            problem = "it has work remaining, but not as of when"
            raise InputError(Fault(str(placed), problem, "Set now first"))
        plan = situation.plan if now == situation.draft.now else _with_remaining_spent(situation)
        entry = plan.by_step[placed.entry.key]
        entry = replace(entry, actual_start=start, actual_end=end, remaining=left)
        if not entry.is_recorded:
            entry = replace(entry, reported_remaining=None, reported_at=None)
        label = f"Recorded {placed}" if entry.is_recorded else f"Cleared the record of {placed}"
        if now is not None and now != situation.draft.now:
            label += f"; now is {moment(shop, now)}"
        draft = situation.draft.followed_by(label)
        return replace(draft, plan=_with_entries(plan, [entry]), now=now)


@dataclass(frozen=True)
class SetNow:
    kind: Literal["now"]
    time: str

    def applied_to(self, situation: Situation) -> Draft:
        shop, plan = situation.shop, situation.draft.plan
        now = time_named(self.time, shop)
        replace(shop, now=now)  # which refuses a time that no shop can have
        if plan is not None and plan.now is not None and now < plan.now:
            problem = f"the plan was made later, at {moment(shop, plan.now)}"
            raise InputError(Fault("now", problem, "Give a later time, or undo that re-plan"))
        if (last := last_report(shop)) > now:
            problem = f"the floor has reported work at {moment(shop, last)}"
            raise InputError(Fault("now", problem, "Give that time or a later one"))
        return situation.draft.with_now(shop, now).followed_by(f"Set now to {moment(shop, now)}")


@dataclass(frozen=True)
class Aim:
    """Puts an objective first. The input's own follow it."""

    kind: Literal["aim"]
    objective: str

    def applied_to(self, situation: Situation) -> Draft:
        own = listed_objectives(situation.given.objective)
        ranked = ", ".join(dict.fromkeys((self.objective, *own)))
        draft = situation.draft.followed_by(f"Put {self.objective} first")
        return replace(draft, objective=None if self.objective == own[0] else ranked)


@dataclass(frozen=True)
class Clear:
    kind: Literal["clear"]

    def applied_to(self, situation: Situation) -> Draft:
        return Draft("Cleared the board", input=situation.draft.input)


Edit = Move | Pin | Record | SetNow | Aim | Clear | ShopEdit


def _time_or_none(text: str, shop: Shop, place: str) -> Time | None:
    return time_named(text, shop, place, may_be_past=True) if text.strip() else None


def _with_entries(plan: Plan, entries: Iterable[PlannedOperation]) -> Plan:
    new = {entry.key: entry for entry in entries}
    return replace(plan, operations=tuple(new.get(old.key, old) for old in plan.operations))


def _with_remaining_spent(situation: Situation) -> Plan:
    return with_remaining_reported(situation.shop, situation.plan, situation.draft.now or 0)


def _runs_ended_together(
    situation: Situation, plan: Plan, touched: list[PlannedOperation]
) -> Iterator[PlannedOperation]:
    """A batch's run lasts as long as its longest step, which may just have come or gone."""
    shop = situation.verdict.shop
    for spot in {(e.machine, e.start) for e in touched if e.machine in shop.batch_sizes}:
        run = [
            (entry, step, step.way_for(entry))
            for entry in plan.operations
            if (entry.machine, entry.start) == spot and entry.key in shop.places
            if (step := shop.steps[shop.places[entry.key]]).fact is None
            if step.way_for(entry).duration
        ]
        longest = max((way.duration for _, _, way in run), default=0)
        for entry, step, way in run:
            yield replace(entry, end=end_of(shop, step, way, entry.start, longest))
