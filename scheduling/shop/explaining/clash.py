"""Why a shop has no plan: a small set of its rules that can't all hold."""

from collections.abc import Callable, Collection, Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple, TypeVar

from core_search.tree.budget import Budget
from core_search.tree.watch import Watch
from scheduling.shop.explaining.rules import Rules
from scheduling.shop.explaining.rules.batches import size_rule
from scheduling.shop.explaining.rules.calendars import shift_rule
from scheduling.shop.explaining.rules.resources import capacity_rule
from scheduling.shop.explaining.rules.routes import route_rule, ways_text
from scheduling.shop.explaining.rules.wording import cells
from scheduling.shop.model import Job, Shop
from scheduling.shop.model.past import deadline_is_lost
from scheduling.shop.model.resources import needs_text
from scheduling.shop.model.result import Rule
from scheduling.shop.model.shop import only_jobs
from scheduling.shop.model.steps import Step
from scheduling.shop.model.times import plain
from scheduling.shop.search.indexing import Indexing
from scheduling.shop.search.indexing.grid import exact_grid, fits
from scheduling.shop.search.indexing.modes import is_too_large
from scheduling.shop.search.portfolio import Portfolio
from scheduling.shop.search.problem.goals import FIRST_OBJECTIVE, Aim
from scheduling.shop.search.problem.paths import Paths
from scheduling.shop.search.state.job_insertion import JobInserter

WORK_PER_TRIAL = 5_000_000

Item = TypeVar("Item")


class Clash(NamedTuple):
    """Rules that can't all hold, and the shop that has only those."""

    rules: tuple[Rule, ...]
    shop: Shop


def misfit_rules(shop: Shop, step: Step) -> tuple[Rule, ...]:
    """Why a step can't be done in any of its ways."""
    op, job = step.operation, step.job
    ways = op.ways if step.pin is None else step.ways_for(step.pin)
    large = [way for way in ways if is_too_large(shop, step, way)]
    long = [way for way in ways if way not in large]
    text = f"{step} needs {ways_text(shop, op)}"
    text += f", while its job holds {needs_text(job.needs)}" if job.needs else ""
    batches = [b for b in shop.batch_machines if any(way.machine == b.machine for way in large)]
    text += f", and has a size of {plain(step.size)}" if batches else ""
    if long:
        text += ("" if op.may_pause else " and may not pause") + ", so it fits no shift"
    needed = {name for way in large for name, _ in way.all_needs + job.needs}
    names = (name for way in long for name in (way.machine, *dict(way.all_needs + job.needs)))
    return (
        Rule(text, cells(op.cells, "duration")),
        *([Rule(f"{step} is pinned on {step.pin.machine}")] if step.pin else []),
        *(capacity_rule(resource) for resource in shop.resources if resource.name in needed),
        *map(size_rule, batches),
        *(shift_rule(shop, name) for name in dict.fromkeys(names) if name and shop.shifts_of(name)),
    )


def infeasible_part(indexing: Indexing, budget: Budget) -> Shop | None:
    """Some of the shop's jobs that are quickly proved to have no plan, if there are such.

    A large shop is beyond a proof as a whole, but it is mostly made infeasible by a circle of
    links, by jobs with a date to keep, or by a job whose max lags fit no calendar.
    """
    shop, indexed = indexing.shop, indexing.indexed
    if indexed.has_cross_links and len(circle := Paths(indexed, FIRST_OBJECTIVE).circle):
        jobs = [shop.jobs[job] for job in sorted({indexed.tasks[task].job for task in circle})]
        return replace(_part(_bare(shop), jobs), setups=(), permutation=False)
    if _may_need_longer_mates(shop):
        return None
    for suspects in _suspects(indexing, budget):
        if 0 < len(suspects) < len(shop.jobs) and not budget.stopped:
            part = _part(_bare(shop), [shop.jobs[job] for job in sorted(suspects)])
            if _may_need_other_jobs(indexing):
                part = replace(part, setups=(), permutation=False)
            if is_infeasible(part, budget):
                return part
    return None


def find_clash(shop: Shop, budget: Budget) -> Clash:
    """Drop jobs and then rules from an infeasible shop, while it is still proved infeasible.

    If the budget runs out, what is left does clash, but may hold more than it needs.
    """
    shop = _bare(shop)
    simpler = replace(shop, setups=(), permutation=False)
    if _may_need_other_jobs(Indexing(shop)) and is_infeasible(simpler, budget):
        shop = simpler
    if not (_may_need_other_jobs(Indexing(shop)) or _may_need_longer_mates(shop)):
        whole = shop

        def clash(jobs: tuple[Job, ...]) -> bool:
            return bool(jobs) and is_infeasible(_part(whole, jobs), budget)

        shop = _part(shop, _shrunk(tuple(shop.jobs), clash, budget))
    rules = Rules(shop)
    kept = {
        *_shrunk(
            (*rules.liftable,), lambda keys: is_infeasible(rules.keeping(keys), budget), budget
        )
    }
    routes = (route_rule(shop, job) for job in shop.jobs)
    return Clash((*routes, *rules.listed(kept)), rules.keeping(kept))


def is_infeasible(shop: Shop, budget: Budget) -> bool:
    """Whether a short search proves it, in real time; a search that runs out proves nothing."""
    grid = exact_grid(shop)
    if not fits(shop, grid):
        return False
    trial = Budget(Watch(work_limit=WORK_PER_TRIAL))
    portfolio = Portfolio(Indexing(shop, grid).indexed, Aim([0, 0]), trial, seed=0)
    charged = 0
    while budget.spend(1 + trial.work - charged) and not (portfolio.is_settled or trial.stopped):
        charged = trial.work
        portfolio.advance()
    return portfolio.is_settled and portfolio.answer is None


def _bare(shop: Shop) -> Shop:
    """With nothing to minimise, and none of the deadlines that the past has broken."""
    jobs = (
        replace(job, due=None, deadline=None if deadline_is_lost(shop, job) else job.deadline)
        for job in shop.jobs
    )
    return replace(shop, jobs=tuple(jobs), objective="late jobs", before=None)


def _part(shop: Shop, jobs: Sequence[Job]) -> Shop:
    return only_jobs(shop, {job.name for job in jobs})


def _may_need_other_jobs(indexing: Indexing) -> bool:
    """Whether a job can help others by coming between them, or by what it did in the past."""
    shop, tables = indexing.shop, indexing.indexed.changeovers
    has_detours = any(table.has_shortcuts or table.has_bans for table in tables)
    return has_detours or bool(shop.past and (shop.setups or shop.permutation))


def _may_need_longer_mates(shop: Shop) -> bool:
    """Whether a step may have to end late, which a longer one in its run would let it."""
    pulled = (place for wait in shop.waits for place in wait.pulled_ends)
    ways = (way for place in pulled for way in shop.steps[place].operation.ways)
    return bool(shop.batch_machines) and any(way.machine in shop.batch_sizes for way in ways)


def _suspects(indexing: Indexing, budget: Budget) -> Iterator[Collection[int]]:
    indexed = indexing.indexed
    if indexed.has_calendars and len(indexed.pulls):
        inserter = JobInserter(indexed)
        inserter.begin()
        for job in range(len(indexed.jobs)):
            if budget.spend(inserter.schedule.take_work()) and not inserter.fits_alone(job):
                yield {job}
    charges = (charge for goal in list(indexed.goals)[:FIRST_OBJECTIVE] for charge in goal.charges)
    yield {indexed.tasks[charge.events[0] >> 1].job for charge in charges}


def _shrunk(
    items: tuple[Item, ...], still_clashes: Callable[[tuple[Item, ...]], bool], budget: Budget
) -> tuple[Item, ...]:
    """Delete ever smaller runs of items, so that a few needed among many cost few trials."""
    run = len(items)
    while run > 0:
        position = 0
        while position < len(items) and not budget.stopped:
            rest = items[:position] + items[position + run :]
            if still_clashes(rest):
                items = rest
            else:
                position += run
        run = min(run // 2, len(items))
    return items
