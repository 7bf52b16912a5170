"""Remedies and promises, each with the draft that would follow if the planner took it."""

from dataclasses import dataclass, replace
from functools import partial

from scheduling.board.changes import Change, ExtraHours, OrderChange
from scheduling.board.draft import Draft, Situation
from scheduling.board.searching import Steadiness, in_a_process
from scheduling.shop.explaining.chain import critical_chain
from scheduling.shop.explaining.downtime import needed_by
from scheduling.shop.explaining.job_end import planned_job, remedy_data
from scheduling.shop.explaining.remedies import WORK_OF_A_TRIAL, Remedy, remedies
from scheduling.shop.explaining.verdict import Verdict, judge
from scheduling.shop.model import Overtime, Plan, Shop
from scheduling.shop.model.open_hours import OpenHours
from scheduling.shop.model.replanning import as_of
from scheduling.shop.model.times import Time
from scheduling.shop.promising import Promises, make_promises, promises_data
from scheduling.shop.solver import solve


@dataclass(frozen=True)
class Offer:
    """There is nothing to take if it has no `draft`."""

    lines: tuple[str, ...]
    draft: Draft | None


def remedies_for(situation: Situation, job: str) -> list[Offer]:
    """What would end the job earlier, as `lagshop explain` finds it."""
    found = in_a_process(_remedies, situation.shop, situation.plan, job, situation.draft.now)
    return [
        Offer((remedy_data(situation.verdict, job, remedy)["text"],), _with(situation, job, remedy))
        for remedy in found
    ]


def _remedies(shop: Shop, plan: Plan, job: str, now: Time | None) -> list[Remedy]:
    verdict = judge(shop, plan, now=now)
    chain = critical_chain(verdict, planned_job(verdict, job).name)
    return remedies(verdict, job, chain, WORK_OF_A_TRIAL)


def _with(situation: Situation, job: str, remedy: Remedy) -> Draft:
    label = f"Ended {job} earlier" + (f" with {remedy.change}" if remedy.change else "")
    draft, easing = replace(situation.draft.followed_by(label), plan=remedy.plan), remedy.easing
    if easing is None or easing.kind == "unpin":
        return draft
    changes: list[Change] = [easing]
    if easing.kind == "downtime":
        kept = tuple(down for down in draft.downtime if down.machine not in easing.arguments)
        draft = replace(draft, downtime=kept)
    elif easing.kind == "overtime":
        changes.insert(0, _hours_worked(situation.shop, remedy, easing.arguments))
    drafts = [replace(draft, changes=(*draft.changes, change)) for change in changes]
    return next((d for d in drafts if not situation.with_draft(d).verdict.violations), drafts[-1])


def _hours_worked(shop: Shop, remedy: Remedy, names: tuple[str, ...]) -> ExtraHours:
    """The remedy has overtime without limit, of which a planner wants only what is used."""
    periods: list[Overtime] = []
    ahead = [p for p in Verdict(remedy.shop, remedy.plan).placement if not p.is_past]
    for name in names:
        worked = (
            stretch
            for placed in ahead
            if name in needed_by(placed)
            for stretch in remedy.shop.hours_for(placed.step.job, placed.way).open_periods(
                placed.entry.start, placed.entry.end
            )
        )
        closed = (part for own in worked for part in shop.hours_of(name).closed_periods(*own))
        periods += (Overtime(name, *own) for own in OpenHours.of(0, [], closed).downtime)
    return ExtraHours(tuple(periods))


def promise_for(situation: Situation, job: str, steadiness: Steadiness) -> Offer:
    """A new order that has no due date gets the promised one."""
    shop = as_of(situation.shop, situation.plan, situation.draft.now)
    promises = in_a_process(_promise, shop, job, steadiness)
    [answer], end = promises_data(promises)["jobs"], promises.each[0].end
    sooner = [answer["sooner"]["text"]] if answer["sooner"] else []
    lines = (*(f"{text}." for text in (answer["text"], *sooner)), *promises.notes)
    if promises.plan is None:
        return Offer(lines, None)

    def dated(change: Change) -> Change:
        if isinstance(change, OrderChange) and change.job == job and change.item:
            return replace(change, due=end) if change.due is None else change
        return change

    draft = situation.draft.followed_by(answer["text"].replace(" can be ", " is ", 1))
    draft = replace(draft, changes=tuple(map(dated, draft.changes)))
    terms = situation.with_draft(draft).shop.order_terms
    orders = {name: terms[name] for name in promises.plan.orders}
    return Offer(lines, replace(draft, plan=replace(promises.plan, orders=orders)))


def _promise(shop: Shop, job: str, steadiness: Steadiness) -> Promises:
    search = partial(solve, time_limit=None, work_limit=None, workers=1)
    return make_promises(shop, [job], search, steadiness.frozen, steadiness.repair)
