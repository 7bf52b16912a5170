"""A shop as it stands at some moment, given the plan on the wall and what really happened."""

from collections.abc import Iterator
from dataclasses import replace

from core_search.errors import Fault
from core_search.options import refuse
from scheduling.shop.model.overlay import Overlay, laid_over
from scheduling.shop.model.phrases import moment as in_words
from scheduling.shop.model.plan import Plan, PlannedOperation
from scheduling.shop.model.progress import Rest, StepProgress
from scheduling.shop.model.rebasing import rebased
from scheduling.shop.model.record import at_actual_times, facts_of
from scheduling.shop.model.resources import needs_text
from scheduling.shop.model.rests import with_rests
from scheduling.shop.model.shop import Shop
from scheduling.shop.model.times import Time, exact, plain
from scheduling.wording import counted


def as_of(shop: Shop, plan: Plan | None, now: Time | float | None) -> Shop:
    """The shop with what has begun by `now` as its past, and with the plan's pins.

    Its progress is laid over the plan. Without `now`, it is the last time that either knows of: an
    actual time, or the plan's own `now`. That is never before time zero.
    """
    if plan is None and not shop.progress:
        return shop if now is None else replace(shop, now=exact(now))
    before = None if plan is None else rebased(plan, shop)
    plan = before or Plan(())
    entries = [entry for entry in plan.by_step.values() if entry.key in shop.places]
    moment = _last_known(shop, plan, entries) if now is None else exact(now)
    faults = [fault for entry in entries for fault in _faults(shop, entry, moment, now)]
    faults += (fault for report in shop.progress for fault in _time_faults(shop, report, moment))
    refuse(faults)
    if shop.progress:
        overlay = laid_over(shop, entries, moment or 0)
    else:
        overlay = Overlay(with_rests(shop, _rests(plan)), {entry.key: entry for entry in entries})
    refuse(overlay.faults)
    shop, entries = overlay.shop, list(overlay.entries.values())
    if moment is None:
        return replace(shop, pins=tuple(entry for entry in entries if entry.pinned), before=before)
    past = facts_of(shop, entries, moment, plan.now, overlay.waiting)
    refuse(_unable(fact, "began") for fact in past if _is_misplaced(shop, fact))
    begun = {fact.key for fact in past}
    pins = tuple(entry for entry in entries if entry.pinned and entry.key not in begun)
    past = tuple(replace(fact, rest=_rest_of(shop, fact)) for fact in past)
    doubts = _doubts(shop, overlay, past) if now is None else ()
    warnings = (*doubts, *map(str, overlay.warnings), *shop.warnings)
    return replace(shop, now=moment, past=past, pins=pins, before=before, warnings=warnings)


def as_it_stands(shop: Shop, plan: Plan, now: Time | None) -> tuple[Shop, Plan]:
    """Like `as_of`, but the plan stays the present one, and gets the true times of the past."""
    plan = rebased(plan, shop)
    shop = replace(as_of(shop, plan, now), before=shop.before)
    facts = Plan(shop.past).by_step
    entries = [facts.get(entry.key, entry) for entry in plan.operations]
    entries += (fact for fact in shop.past if fact.key not in plan.by_step)
    return shop, replace(plan, operations=tuple(entries), now=shop.now)


def _rests(plan: Plan) -> dict[tuple[str, int], Rest]:
    return {entry.key: entry.rest for entry in plan.operations if entry.rest}


def _rest_of(shop: Shop, entry: PlannedOperation) -> Rest | None:
    return shop.steps[shop.places[entry.key]].operation.rest


def _doubts(shop: Shop, overlay: Overlay, past: tuple[PlannedOperation, ...]) -> Iterator[str]:
    """A later start mostly means that time has passed, but the work may have been put off."""
    entries = (overlay.entries[fact.key] for fact in past)
    if count := sum(e.start < 0 and not (e.begun or e.is_recorded) for e in entries):
        problem = (
            f"it has {counted(count, 'step')} before the shop's start, {in_words(shop, 0)}, "
            "and that work was taken to have begun as planned"
        )
        remedy = "Give --now to confirm that, or plan without it if the work was put off"
        yield str(Fault("the earlier plan", problem, remedy))


def as_recorded(shop: Shop, plan: Plan) -> tuple[Shop, Plan]:
    """The shop with the past that a plan itself tells of, and the plan with its actual times."""
    if shop.progress:
        return as_it_stands(shop, plan, None)
    plan = rebased(plan, shop)
    shop, entries = with_rests(shop, _rests(plan)), plan.operations
    if shop.past or (plan.now is None and not any(entry.is_recorded for entry in entries)):
        return shop, plan
    actual = at_actual_times(shop, plan)
    past = (entry for entry in actual.by_step.values() if entry.begun or entry.is_recorded)
    known = tuple(
        fact for fact in past if fact.key in shop.places and _can_be(shop, fact.start, fact.end)
    )
    return replace(shop, past=known, now=max(shop.now, plan.now or 0)), actual


def _last_known(shop: Shop, plan: Plan, entries: list[PlannedOperation]) -> Time | None:
    records: list[PlannedOperation | StepProgress] = [*entries, *shop.progress]
    times = [plan.now, *(t for entry in records for t in (entry.actual_start, entry.actual_end))]
    times += [shop.now] * bool(shop.progress)
    known = [time for time in times if time is not None]
    return max(0, *known) if known else None


def _can_be(shop: Shop, time: Time, latest: Time) -> bool:
    """Only a shop with a start has times before time zero, since its start may have moved."""
    return time <= latest and (time >= 0 or shop.start is not None)


def _time_faults(
    shop: Shop, record: PlannedOperation | StepProgress, moment: Time | None
) -> list[Fault]:
    place, faults = f"job {record.job}, step {record.step}", []
    place = record.place if isinstance(record, StepProgress) else place
    start, end = record.actual_start, record.actual_end
    for name, time in ("actual start", start), ("actual end", end):
        if time is not None and moment is not None and not _can_be(shop, time, moment):
            actual, now = (
                plain(t) if shop.start is None else in_words(shop, t) for t in (time, moment)
            )
            problem = f"its {name} {actual} is not between time zero and now, {now}"
            remedy = "Correct it or now. For work that is still to do, give what is remaining"
            faults.append(Fault(place, problem, remedy))
    if start is not None and end is not None and end < start:
        faults.append(Fault(place, "its actual end lies before its actual start", "Correct either"))
    return faults


def _faults(
    shop: Shop, entry: PlannedOperation, moment: Time | None, given: Time | float | None
) -> list[Fault]:
    place, faults = f"job {entry.job}, step {entry.step}", _time_faults(shop, entry, moment)
    end, remaining = entry.actual_end, entry.remaining
    if remaining is not None and given is None:
        faults.append(Fault(place, "it has work remaining, but not as of when", "Give --now"))
    elif remaining is not None and remaining < 0:
        faults.append(Fault(place, "its remaining work is negative", "Give 0 or more"))
    elif remaining and end is not None:
        faults.append(Fault(place, "it has an actual end and work remaining", "Clear one of them"))
    if entry.pinned and _is_misplaced(shop, entry):
        faults.append(_unable(entry, "is pinned"))
    return faults


def _is_misplaced(shop: Shop, entry: PlannedOperation) -> bool:
    """Only the record can say that a step ran where it can't."""
    step = shop.steps[shop.places[entry.key]]
    return not (entry.is_recorded or step.ways_for(entry))


def _unable(entry: PlannedOperation, verb: str) -> Fault:
    where = f"on {entry.machine}" + (f" with {needs_text(entry.needs)}" if entry.needs else "")
    problem = f"it {verb} at {plain(entry.start)} {where}, which can't do it"
    remedy = "Correct the plan, give the actual start, or list that way for the step"
    return Fault(f"job {entry.job}, step {entry.step}", problem, remedy)
