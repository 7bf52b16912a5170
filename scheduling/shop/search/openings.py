"""The methods that run before the neighbourhood search, each for its share of the budget.

Each yields after every slice of work: a schedule, or None if it has no news.
"""

from collections.abc import Iterator

from librt.random import Random
from librt.vecs import vec
from mypy_extensions import i64

from core_search.tree.budget import Budget
from scheduling.shop.search.moves.reinsertion import Reinsertion
from scheduling.shop.search.projects.evolution import Evolution
from scheduling.shop.search.schedule import Schedule, schedule_of
from scheduling.shop.search.starts.groups import Groups

SLICE = 100_000  # work between two looks at the other methods and workers: some milliseconds
EVOLUTION_SHARE = 0.8
FEWEST_GROUPS = 12
WORK_PER_TASK = 600  # of reinsertion between two schedules, each of which costs about 25


def slice_end(budget: Budget) -> int:
    # Slices start small, so that a tiny shop is settled at once.
    work = int(budget.work)
    return work + min(SLICE, 1000 + work // 4)


def evolve(start: Schedule, budget: Budget, random: Random) -> Iterator[Schedule | None]:
    order = [task for group in Groups(start.shop).as_in(start) for task in group]
    evolution, shortest = Evolution(start.shop, vec[i64](order), random), start.cost
    while budget.share_used() < EVOLUTION_SHARE:
        evolution.advance(budget, slice_end(budget), budget.share_used() / EVOLUTION_SHARE)
        is_news, shortest = (
            evolution.best.makespan < shortest,
            min(shortest, evolution.best.makespan),
        )
        yield schedule_of(start.shop, list(evolution.best.starts)) if is_news else None


def reinsert(
    start: Schedule, budget: Budget, share: float, random: Random
) -> Iterator[Schedule | None]:
    shop = start.shop
    groups = Groups(shop).as_in(start) if share > 0 and not shop.permutation else []
    if len(groups) < FEWEST_GROUPS:
        return
    search, next_look, began = Reinsertion(start, groups, random), 0, budget.share_used()
    while budget.share_used() < share:
        search.advance(budget, slice_end(budget), (budget.share_used() - began) / (share - began))
        if budget.work < next_look and budget.share_used() < share and not budget.stopped:
            yield None
        else:
            next_look, schedule = budget.work + WORK_PER_TASK * len(shop.tasks), search.schedule()
            yield schedule if schedule.is_consistent else None
