"""What the chart draws. A step's `id` is its place in the shop."""

import datetime as dt
import re
from collections.abc import Callable, Iterator, Sequence
from functools import lru_cache
from itertools import islice
from typing import Any

from reports.gantt.chart import colour_of
from scheduling.board.draft import Situation
from scheduling.board.views.rules import broken_rules
from scheduling.board.views.what_ifs import change_lines
from scheduling.shop.checking.changeovers import changeover_before
from scheduling.shop.checking.links import placed_waits
from scheduling.shop.checking.objectives import objective_value
from scheduling.shop.checking.placement import Placed
from scheduling.shop.checking.resources import holds_by_resource
from scheduling.shop.explaining.answers import number
from scheduling.shop.explaining.easing import Easing
from scheduling.shop.explaining.verdict import Verdict
from scheduling.shop.model import Plan, Shop
from scheduling.shop.model.objectives import DUE_DATE_OBJECTIVES, OBJECTIVES, OF_CHANGES
from scheduling.shop.model.open_hours import OpenHours
from scheduling.shop.model.phrases import date_at, objective_title, objective_unit
from scheduling.shop.model.times import Time, plain
from scheduling.shop.writing.closures import closures
from scheduling.shop.writing.entries import Entries, PlacedWait
from scheduling.units import SECONDS_IN

_MOST_PAUSES = 50
_colour_of = lru_cache(maxsize=100_000)(colour_of)


def scene_of(
    situation: Situation, lane_order: Callable[[Sequence[str]], list[str]]
) -> dict[str, Any]:
    shop, draft, has_plan = situation.shop, situation.draft, situation.draft.plan is not None
    verdict = situation.verdict if has_plan else Verdict(shop, Plan(()))
    end = max(verdict.plan.makespan, draft.now or 0)
    is_dated = shop.start is not None and date_at(shop, 2 * end) is not None
    columns = situation.orders.other_columns if situation.orders else {}
    machines = lane_order(Entries(verdict).machines)
    return {
        "name": shop.name,
        "hasPlan": has_plan,
        "unit": shop.unit,
        "unitMs": 1000 * SECONDS_IN.get(shop.unit, 0),
        # The page shows dates as UTC, which has no summer time, and adds the shop's own changes.
        "originMs": _milliseconds(shop.start) if shop.start and is_dated else None,
        "clockChanges": [
            list(map(plain, change)) for change in (shop.clock.changes if shop.clock else ())
        ],
        "utcOffsetMs": _utc_offset(shop),
        "tick": 1 / situation.ticks_per_unit if has_plan else 1,
        "now": number(draft.now),
        "end": plain(end),
        "objective": shop.objectives[0],
        "objectives": _objectives_on_offer(verdict),
        "ignoresDueDates": verdict.ignores_due_dates,
        "figures": list(_figures(verdict)) if has_plan else [],
        "jobs": list(_jobs(verdict, columns)),
        "columns": list(columns),
        "items": situation.orders.items if situation.orders else [],
        "news": list(situation.news.listed()) if has_plan else [],
        "changes": change_lines(situation),
        "scenario": draft.scenario,
        "scenarios": [name for name, _ in draft.others],
        "overtime": [
            {"machine": extra.machine, "start": plain(extra.start), "end": plain(extra.end)}
            for extra in shop.overtime
        ],
        "steps": [_step(verdict.shop, *pair) for pair in verdict.placement.by_place.items()],
        "tightWaits": [wait_data(wait) for wait in _tight_waits(verdict)],
        "changeovers": list(_changeovers(verdict)),
        "holds": list(_holds(verdict)),
        "downtime": [
            {"machine": down.machine, "start": plain(down.start), "end": plain(down.end)}
            for down in draft.downtime
        ],
        "broken": broken_rules(verdict, verdict.violations if has_plan else ()),
        "breaches": broken_rules(verdict, verdict.breaches if has_plan else ()),
        **_lanes(shop, _by_work_centre(situation, machines), 2 * end),
    }


def wait_data(wait: PlacedWait) -> dict[str, Any]:
    earlier = wait.earlier.entry
    start = earlier.end if wait.rule.from_end else earlier.start
    return {
        "earlier": wait.rule.earlier,
        "later": wait.rule.later,
        "start": plain(start),
        "end": plain(start + wait.length),
        "maxLag": number(wait.rule.max_lag),
        "limit": wait.limit_reached,
    }


def _tight_waits(verdict: Verdict) -> Iterator[PlacedWait]:
    """A no-wait that is kept is always at its limit, which is no news."""
    for rule, earlier, later in placed_waits(verdict.placement):
        if rule.max_lag is not None:
            wait = PlacedWait(rule, earlier, later)
            if wait.length >= rule.max_lag and (wait.length or rule.max_lag):
                yield wait


def _milliseconds(date: dt.datetime) -> float:
    return 1000 * date.replace(tzinfo=dt.UTC).timestamp()


def _utc_offset(shop: Shop) -> float | None:
    """That of time zero, in milliseconds, if the shop has a time zone."""
    offset = shop.clock.zoned_start.utcoffset() if shop.clock else None
    return None if offset is None else offset / dt.timedelta(milliseconds=1)


def _objectives_on_offer(verdict: Verdict) -> list[str]:
    shop = verdict.shop
    idle = [*OF_CHANGES, *(() if verdict.has_due_dates else DUE_DATE_OBJECTIVES)]
    idle += () if shop.setups else ["changeovers"]
    return [name for name in OBJECTIVES if name not in idle or name in shop.objectives]


def _figures(verdict: Verdict) -> Iterator[dict[str, Any]]:
    """The late jobs have a figure of their own, so that objective counts only if weighted."""
    shop = verdict.shop
    for name in shop.objectives:
        if name not in OF_CHANGES and (title := objective_title(shop, name)) != "Late jobs":
            value = plain(objective_value(shop, verdict.plan, name))
            yield {"title": title, "value": value, "isTime": bool(objective_unit(shop, name))}


def _jobs(verdict: Verdict, columns: dict[str, dict[str, str]]) -> Iterator[dict[str, Any]]:
    late = {late.job.name: late.by for late in verdict.late_jobs}
    for job in verdict.shop.jobs:
        yield {
            "name": job.name,
            "colour": _colour_of(job.name),
            "product": job.product,
            "quantity": number(job.quantity),
            "weight": plain(job.weight),
            "family": "" if job.family == job.name else job.family,
            "stepCount": len(job.operations),
            "others": [values.get(job.name, "") for values in columns.values()],
            "due": number(job.due),
            "deadline": number(job.deadline),
            "end": number(verdict.job_ends.get(job.name)),
            "lateBy": plain(late.get(job.name, 0)),
        }


def _step(shop: Shop, place: int, placed: Placed) -> dict[str, Any]:
    entry = placed.entry
    data: dict[str, Any] = {
        "id": place,
        "job": entry.job,
        "step": entry.step,
        "machine": entry.machine,
        "start": plain(entry.start),
        "end": plain(entry.end),
    }
    if name := placed.step.operation.name:
        data["name"] = name
    if placed.leaves > entry.end:
        data["leaves"] = plain(placed.leaves)
    if entry.pinned:
        data["pinned"] = True
    if placed.is_past:
        data["begun"] = True
    if placed.is_past and entry.end <= shop.now:
        data["done"] = True
    if placed.step.operation.may_pause and entry.end - entry.start > placed.way.duration:
        closed = shop.hours_for(placed.step.job, placed.way).closed_periods(entry.start, entry.end)
        data["pauses"] = [list(map(plain, pause)) for pause in islice(closed, _MOST_PAUSES)]
    return data


def _changeovers(verdict: Verdict) -> Iterator[dict[str, Any]]:
    shop = verdict.shop
    for turn in verdict.placement.turns if shop.setups else ():
        if length := changeover_before(shop, turn):
            end = turn.free_from + length
            if shop.changeover_time == "open":
                end = shop.hours_of(turn.machine).done_by(turn.free_from, length)
            yield {"machine": turn.machine, "start": plain(turn.free_from), "end": plain(end)}


def _holds(verdict: Verdict) -> Iterator[dict[str, Any]]:
    for name, holds in holds_by_resource(verdict.placement).items():
        for hold in holds:
            yield {
                "resource": name,
                "id": verdict.shop.places[hold.placed.entry.key],
                "amount": plain(hold.amount),
                "start": plain(hold.start),
                "end": plain(hold.end),
            }


def _by_work_centre(situation: Situation, machines: list[str]) -> dict[str, str]:
    """Each machine's work centre, with its mates beside it. Failing the input, names tell."""
    centres = dict(situation.orders.work_centres if situation.orders else {})
    for name in machines:
        centres.setdefault(name, re.sub(r"[ _-]+[0-9]+$", "", name))
    for change in situation.draft.changes:
        if isinstance(change, Easing) and change.kind == "machine":
            like, twin = change.arguments
            centres[twin] = centres.get(like, like)
    ranks = {centres[name]: rank for rank, name in reversed(list(enumerate(machines)))}
    return {name: centres[name] for name in sorted(machines, key=lambda n: ranks[centres[n]])}


def _lanes(shop: Shop, centres: dict[str, str], reach: Time) -> dict[str, Any]:
    """Most lanes keep the same hours, so each names one of the `calendars` of closed time."""
    calendars: dict[OpenHours, int] = {}

    def lane(name: str) -> dict[str, Any]:
        calendar = calendars.setdefault(shop.hours_of(name), len(calendars))
        return {
            "name": name,
            "calendar": calendar,
            "capacity": number(shop.capacities.get(name)),
            "hasShifts": shop.hours_of(name).turns is not None,
        }

    return {
        "machines": [lane(name) | {"centre": centre} for name, centre in centres.items()],
        "resources": list(map(lane, shop.capacities)),
        "calendars": [
            [{"start": plain(a), "end": plain(b)} for a, b in closures(hours, ((0, reach),))]
            for hours in calendars
        ],
    }
