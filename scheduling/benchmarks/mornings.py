"""What a frozen period costs, and how quickly a repair and a promise answer.

Run it as: python -m scheduling.benchmarks.mornings [--time-limit S] [--shops N]
"""

from collections.abc import Iterator
from functools import partial
from itertools import islice, product
from statistics import fmean
from typing import Annotated

import typer

from scheduling.benchmarks.catalogue.factory import LOADS, SEEDS, plant_factory
from scheduling.benchmarks.week import print_row, with_rush_order, with_stoppage
from scheduling.shop.checking.objectives import resequenced_steps
from scheduling.shop.model import Plan, Shop
from scheduling.shop.model.replanning import as_of
from scheduling.shop.promising import promise
from scheduling.shop.solver import solve

ORDERS = 200
LARGE_ORDERS = 950  # which have about 5,000 steps
FROZEN = 8 * 60  # minutes


def disturbed(shop: Shop, plan: Plan) -> Iterator[tuple[str, Shop]]:
    """The shop after each event, which comes when a quarter of the plan's steps have begun."""
    now = sorted(entry.start for entry in plan.operations)[len(plan.operations) // 4]
    yield "stoppage", as_of(with_stoppage(shop, plan, now), plan, now)
    yield "rush order", as_of(with_rush_order(shop, now), plan, now)


def compare_frozen(count: int, time_limit: float) -> None:
    search, ratios = partial(solve, time_limit=time_limit), []
    print_row("load-seed", "event", "repair", "resequenced", "frozen", "free")
    for seed, load in islice(product(SEEDS, LOADS[1:]), count):
        shop = plant_factory("plant", ORDERS, load, seed)
        plan = search(shop).plan
        assert plan is not None
        for event, standing in disturbed(shop, plan):
            repair, frozen = search(standing, repair=True), search(standing, frozen=FROZEN)
            free = search(standing).objective
            changed = len(resequenced_steps(plan, repair.plan)) if repair.plan else None
            print_row(f"{load}-{seed}", event, repair.objective, changed, frozen.objective, free)
            if frozen.objective is not None and free:
                ratios.append(frozen.objective / free)
    print(f"Frozen over free: {fmean(ratios or [1]):.3f} on average, over {len(ratios)}")


def time_large(time_limit: float) -> None:
    shop = plant_factory("plant", LARGE_ORDERS, 90, 2)
    plan = solve(shop, time_limit=time_limit).plan
    assert plan is not None
    for event, standing in disturbed(shop, plan):
        result = solve(standing, repair=True)
        print(f"Repair of {len(shop.steps):,} steps, {event}: {result.seconds:.2f} s")
    answer = promise(with_rush_order(shop, standing.now), plan, now=standing.now)
    print(f"Promise: {answer['seconds']:.2f} s")


def main(
    time_limit: Annotated[float, typer.Option(min=0.01, help="Seconds for each search.")] = 10,
    shops: Annotated[int, typer.Option(min=0, max=12, help="For the frozen period.")] = 10,
) -> None:
    """Re-plan `plant-factory` shops after a stoppage, and after a rush order."""
    time_large(time_limit)
    compare_frozen(shops, time_limit)


if __name__ == "__main__":
    typer.run(main)
