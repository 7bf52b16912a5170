"""A shop's result, or the verdict on a plan, in words."""

from collections.abc import Iterator, Mapping, Sequence

from scheduling.benchmarks.catalogue.best_known import BestKnown
from scheduling.shop.explaining.differences import change_counts, order_news
from scheduling.shop.explaining.loads import bottleneck
from scheduling.shop.explaining.verdict import Verdict, judge
from scheduling.shop.model import Plan, Shop
from scheduling.shop.model.objectives import OF_CHANGES, listed_objectives
from scheduling.shop.model.phrases import (
    DUE_DATES_IGNORED,
    amount,
    date_at,
    due_moment,
    moment,
    objective_amount,
    objective_title,
    some_of,
    span,
)
from scheduling.shop.model.result import ShopResult
from scheduling.shop.model.times import Time
from scheduling.shop.model.violation import Violation
from scheduling.wording import counted

MOST_LINES = 10


def now_lines(shop: Shop, was_given: bool) -> Iterator[str]:
    """Which moment the shop is planned from, and where that came from."""
    before = shop.before
    if not (shop.past or (before is not None and (was_given or shop.now))):
        return
    whence = (
        "when that plan was made" if before and before.now == shop.now else "the last actual time"
    )
    if not shop.now:
        whence = "the shop's start" + ", which is later than the plan's" * (
            shop.earliest_time < 0 and bool(before)
        )
    taken = "" if was_given else f", {whence}; --now sets another"
    yield f"Now: {moment(shop, shop.now)}{taken}. {counted(len(shop.past), 'step')} had begun."


def news_lines(shop: Shop) -> Iterator[str]:
    """What has become of the orders since the earlier plan."""
    news = [] if shop.before is None else list(order_news(shop, shop.before).listed())
    if news:
        yield "Since the earlier plan:"
    for kind, names in news:
        most, separator = (3, "; ") if kind == "changed" else (6, ", ")
        rest = f" and {len(names) - most:,} more" * (len(names) > most)
        yield f"  {len(names):,} {kind}: {separator.join(names[:most])}{rest}"


def outcome_lines(shop: Shop, result: ShopResult, known: BestKnown | None) -> Iterator[str]:
    search = f"{result.method}, {result.seconds:.1f} s, {result.stop_reason}"
    if result.plan is not None:
        verdict = judge(shop, result.plan)
        yield from lateness_lines(verdict)
        yield f"Plan: {result.status} ({search})"
        yield from _figure_lines(shop, result.plan, result.objectives)
        gap = f" (gap {result.gap:.1%})" if result.lower_bound or not result.gap else ""
        bound = amount(result.lower_bound)
        if shop.start is not None:
            bound = objective_amount(shop, shop.objectives[0], result.lower_bound)
        yield f"Lower bound: {bound}{gap}"
        if known is not None:
            yield known.described(result.objective)
        if fullest := bottleneck(verdict.placement):
            yield f"Bottleneck: {fullest}"
        yield from change_lines(shop, result.plan)
        yield from _gain_lines(shop, result)
    elif result.clash:
        yield f"No plan exists ({search}). These can't all hold:"
        yield from (f"  {rule}" for rule in result.clash)
    else:
        yield f"No plan was found, nor a proof that there is none ({search})."
        yield "Allow more time, or relax the deadlines and max lags."
    if fallback := result.fallback:
        verdict, broken = (
            judge(shop, fallback.plan),
            [b for b in fallback.breaches if not b.is_past],
        )
        yield f"Fallback: the nearest plan found breaks {counted(len(broken), 'rule')}:"
        yield from abridged([rule.message for rule in broken])
        if verdict.jobs_at_risk:
            yield f"At risk: {some_of(verdict.jobs_at_risk, 20)}"
        yield from lateness_lines(verdict)
        yield from _figure_lines(shop, fallback.plan, fallback.objectives)
        yield from change_lines(shop, fallback.plan)
    yield from breach_lines(result.breaches)


def lateness_lines(verdict: Verdict) -> Iterator[str]:
    shop, late_jobs = verdict.shop, verdict.late_jobs
    if late_jobs:
        yield f"Late: {len(late_jobs):,} of {counted(len(shop.jobs), 'job')}"
        yield from abridged(
            [
                f"{late.job.name} by {span(shop, late.by)}: "
                f"due {due_moment(shop, late.end - late.by)}, ends {moment(shop, late.end)}"
                for late in late_jobs
            ]
        )
    elif verdict.has_due_dates:
        yield "No job is late."
    if verdict.ignores_due_dates:
        yield f"Note: {DUE_DATES_IGNORED}, with --objective or in Settings."


def breach_lines(breaches: Sequence[Violation]) -> Iterator[str]:
    if breaches:
        yield f"The past has broken {counted(len(breaches), 'rule')}, which no plan can mend:"
        yield from abridged([rule.message for rule in breaches])


def abridged(lines: Sequence[str], most: int = MOST_LINES) -> Iterator[str]:
    yield from (f"  {line}" for line in lines[:most])
    if len(lines) > most:
        yield f"  ... and {len(lines) - most:,} more"


def _figure_lines(shop: Shop, plan: Plan, objectives: Mapping[str, Time]) -> Iterator[str]:
    ends = f", ending {moment(shop, plan.makespan)}" if date_at(shop, plan.makespan) else ""
    yield f"Makespan: {span(shop, plan.makespan)}{ends}"
    # The first comes last, next to its lower bound.
    for name, value in reversed(list(objectives.items())):
        if name != "makespan" and (name not in OF_CHANGES or name == shop.objectives[0]):
            yield f"{objective_title(shop, name)}: {objective_amount(shop, name, value)}"


def change_lines(shop: Shop, plan: Plan) -> Iterator[str]:
    if shop.before is not None:
        counts = change_counts(shop.before, plan)
        others = "".join(f", {counts[kind]:,} {kind}" for kind in ("slid", "new", "dropped"))
        others += f", {counts['reassigned']:,} reassigned" * bool(counts["reassigned"])
        yield f"Changes: {counted(counts['resequenced'], 'step')} resequenced{others}"


def _gain_lines(shop: Shop, result: ShopResult) -> Iterator[str]:
    """By the first listed objective in which the two differ."""
    for name in listed_objectives(shop.objective) if result.repaired else ():
        if (gain := result.repaired[name] - result.objectives[name]) > 0:
            repaired = objective_amount(shop, name, result.repaired[name])
            gained = (
                f"{objective_amount(shop, name, gain)} of {objective_title(shop, name).lower()}"
            )
            yield f"Gain over --repair: {gained}, which a repair leaves at {repaired}"
            return
    if result.repaired:
        yield "Gain over --repair: none"
