"""The first sheet: doubts, then who is late, what is broken, and the figures."""

from collections.abc import Iterator
from typing import NamedTuple

import pandas as pd

from reports.workbook import Sheet
from scheduling.shop.checking.checker import breaches_among
from scheduling.shop.explaining.differences import change_counts, order_news
from scheduling.shop.explaining.loads import bottleneck
from scheduling.shop.explaining.verdict import Verdict
from scheduling.shop.model.objectives import WEIGHTED_OBJECTIVES
from scheduling.shop.model.phrases import (
    DUE_DATES_IGNORED,
    date_at,
    due_moment,
    first_warnings,
    moment,
    objective_title,
    objective_unit,
    some_of,
    span,
)
from scheduling.shop.model.result import ShopResult
from scheduling.shop.model.violation import Violation
from scheduling.shop.writing.columns import plain_cell
from scheduling.shop.writing.entries import Entries
from scheduling.shop.writing.wording import alarm, stamp

_MOST_LISTED = 15
_STATUS_NOTES = {
    "optimal": "No plan is better",
    "feasible": "It keeps every rule; a better plan may exist",
    "infeasible": "No plan keeps every rule. Of those found, this one overshoots least",
    "unknown": "None was found that keeps every rule. Of those found, this one overshoots least",
}


class _Line(NamedTuple):
    item: str
    value: object
    meaning: str | None = None
    tinted: bool = False


def summary_sheet(entries: Entries, result: ShopResult | None) -> Sheet:
    """Without a `result`, the plan is one that was given."""
    verdict = entries.verdict
    warnings = enumerate((*first_warnings(verdict.warnings), *verdict.shop.warnings), 1)
    lines = [
        *(_Line(f"warning {n}", "check the input", text, True) for n, text in warnings),
        *_alarm(verdict, result),
        *_lateness(verdict),
        *_broken(verdict, result),
        *_changes(verdict),
        *_figures(entries, result),
        *(_search(result) if result else ()),
    ]
    lines = [line for line in lines if line.value is not None]
    rows = [(line.item, plain_cell(line.value), line.meaning) for line in lines]
    labels, columns = [line.item for line in lines], ["item", "value", "meaning"]
    return Sheet(
        "Summary",
        pd.DataFrame(rows, labels, columns, dtype=object),
        formats={"gap": "0.0%"},
        highlight=[line.tinted for line in lines],
        filters=False,
        widths={"item": 25, "value": 25, "meaning": 55},
    )


def broken_sheets(verdict: Verdict, result: ShopResult | None) -> Iterator[Sheet]:
    """All that is broken, of which the Summary has only the first."""
    rows = [
        (rule.kind, plain_cell(rule.by), "the past" if rule.is_past else "this plan", rule.message)
        for rule in _all_broken(verdict, result)
    ]
    if rows:
        table = pd.DataFrame(rows, columns=["kind", "by", "broken in", "what"], dtype=object)
        yield Sheet("Breaches", table, widths={"what": 70})


def _alarm(verdict: Verdict, result: ShopResult | None) -> Iterator[_Line]:
    if words := stamp(verdict, result):
        yield _Line(words, "not a valid plan", alarm(verdict, result), True)
    if verdict.jobs_at_risk:
        meaning = "These overshoot a max lag or a deadline"
        yield _Line("at risk", some_of(verdict.jobs_at_risk, 40), meaning, True)


def _lateness(verdict: Verdict) -> Iterator[_Line]:
    shop, late_jobs = verdict.shop, verdict.late_jobs
    if verdict.has_due_dates:
        meaning = "They end after they are due" if late_jobs else "Every job ends by its due date"
        rest = "; the sheet Due dates has them all" * (len(late_jobs) > _MOST_LISTED)
        yield _Line("late jobs", len(late_jobs), meaning + rest)
    for late in late_jobs[:_MOST_LISTED]:
        dates = f"Due {due_moment(shop, late.end - late.by)}, ends {moment(shop, late.end)}"
        yield _Line(f"late: {late.job.name}", f"by {span(shop, late.by)}", dates, True)
    if verdict.ignores_due_dates:
        yield _Line("note", "due dates are ignored", DUE_DATES_IGNORED, True)


def _all_broken(verdict: Verdict, result: ShopResult | None) -> list[Violation]:
    if result is None:
        return [*breaches_among(verdict.violations), *verdict.breaches]
    found = result.fallback.breaches if result.fallback else result.breaches
    return sorted(found, key=lambda rule: rule.is_past)


def _broken(verdict: Verdict, result: ShopResult | None) -> Iterator[_Line]:
    broken = _all_broken(verdict, result)
    for number, rule in enumerate(broken[:_MOST_LISTED], 1):
        kind = f"{rule.kind}, in the past" if rule.is_past else rule.kind
        yield _Line(f"breach {number}", kind, rule.message, not rule.is_past)
    if len(broken) > _MOST_LISTED:
        yield _Line("breaches", len(broken), "The sheet Breaches has them all")
    for number, clashing in enumerate(result.clash[:_MOST_LISTED] if result else (), 1):
        yield _Line(f"clash {number}", "these can't all hold", str(clashing))


def _changes(verdict: Verdict) -> Iterator[_Line]:
    if (before := verdict.shop.before) is not None:
        for kind, names in order_news(verdict.shop, before).listed():
            yield _Line(f"{kind} jobs", len(names), some_of(names, 40))
        counts = change_counts(before, verdict.plan)
        yield _Line(
            "steps resequenced", counts["resequenced"], "On another machine, or in another order"
        )
        yield _Line("steps that slid", counts["slid"], "In the same order, at another time")


def _figures(entries: Entries, result: ShopResult | None) -> Iterator[_Line]:
    verdict, shop, plan = entries.verdict, entries.shop, entries.verdict.plan
    yield _Line("shop", shop.name)
    if result is None:
        status = "breaks rules" if verdict.violations else "valid"
        yield _Line("status", status, "The plan as it was given; nothing was searched")
    else:
        yield _Line("status", str(result.status), _STATUS_NOTES.get(result.status))
    yield _Line("makespan", plan.makespan, _with_unit("When the last step ends", shop.unit))
    yield from _objectives(verdict, result)
    if result is not None and result.plan is not None:
        yield _Line("lower bound", result.lower_bound, "No plan has a lower first objective")
        yield _Line("gap", result.gap, "The most by which a plan could be better")
    yield _Line("bottleneck", bottleneck(verdict.placement), "The fullest while it is open")
    yield _Line("starts on", shop.start, "Time zero")
    yield _Line("ends on", date_at(shop, plan.makespan))
    now = (date_at(shop, shop.now) or shop.now) if shop.now > shop.earliest_time else None
    yield _Line("now", now, "Planned from here")
    yield _Line("jobs", len(shop.jobs))
    yield _Line("machines", len(shop.machines))
    yield _Line("resources", len(shop.resources) or None)
    yield _Line("steps", len(plan.operations))
    at_max = sum(wait.limit_reached == "max" for wait in entries.waits)
    yield _Line("waits at their max lag", at_max, "The next step can't start any later")


def _objectives(verdict: Verdict, result: ShopResult | None) -> Iterator[_Line]:
    """Each by its name, unless a line above has it. Programs find the first as "objective"."""
    shop, found = verdict.shop, {} if result is None else (result.fallback or result).objectives
    values = dict(found or verdict.objectives)
    shown = ("makespan", "late jobs") if verdict.has_due_dates else ("makespan",)
    for rank, (name, value) in enumerate(values.items(), 1):
        if (title := objective_title(shop, name).lower()) not in shown:
            meaning = f"Objective {rank}" + ", over all jobs" * (name in WEIGHTED_OBJECTIVES)
            yield _Line(title, value, _with_unit(meaning, objective_unit(shop, name)))
    first, *others = values
    meaning = _with_unit(f"The {objective_title(shop, first).lower()}", objective_unit(shop, first))
    ties = f"; ties go to {', then '.join(others)}" if others else ""
    yield _Line("objective", values[first], meaning + ties)


def _search(result: ShopResult) -> Iterator[_Line]:
    yield _Line("method", result.method)
    yield _Line("seed", result.seed)
    yield _Line("workers", result.workers)
    yield _Line("seconds", round(result.seconds, 2), "Spent on the search")
    yield _Line("search ended", str(result.stop_reason))


def _with_unit(text: str, unit: str) -> str:
    return f"{text} ({unit})" if unit else text
