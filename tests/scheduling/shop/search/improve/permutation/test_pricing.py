import random

import pytest
from librt.vecs import vec
from mypy_extensions import i64

from core_search.tree.budget import UNLIMITED
from scheduling.shop.checking.checker import check
from scheduling.shop.checking.objectives import objective_value
from scheduling.shop.search.improve.permutation.exchanges import Exchanges
from scheduling.shop.search.improve.permutation.fronts import Fronts, starts_of
from scheduling.shop.search.improve.permutation.routes import Routes
from scheduling.shop.search.improve.permutation.slopes import Slopes
from scheduling.shop.search.improve.permutation.tariffs import Ceilings, tariff_of
from scheduling.shop.search.indexing import Indexing
from scheduling.shop.search.problem.goals import FIRST_OBJECTIVE, OVERSHOOT
from tests.scheduling.shop.search.improve.permutation.ordered_shops import (
    MAXIMA,
    SUMS,
    indexed_shop,
    ordered_shop,
    schedule_in,
    shuffled,
)


def first_tariff(shop):
    return tariff_of(shop, shop.goals[FIRST_OBJECTIVE])


@pytest.mark.parametrize("objective", MAXIMA + SUMS)
def test_an_order_is_timed_as_a_schedule_is_and_priced_as_the_checker_does(objective):
    for seed in range(40):
        indexing, order = Indexing(ordered_shop(seed, 7, objective)), shuffled(seed, 7)
        shop = indexing.indexed
        starts = list(starts_of(shop, Routes(shop), order))
        assert starts == list(schedule_in(shop, order).starts()), seed
        plan, cost = indexing.plan(starts), Fronts(Routes(shop), first_tariff(shop)).put_all(order)
        assert check(indexing.shop, plan) == ()
        assert objective_value(indexing.shop, plan) == indexing.objective(cost), seed


@pytest.mark.parametrize("objective", [*MAXIMA, "tardiness", "flow time"])
def test_slopes_never_overestimate_and_are_mostly_exact_for_a_tick(objective):
    exact = []
    for seed in range(60):
        shop, order = indexed_shop(seed, 9, objective), shuffled(seed, 9)
        draw, routes, tariff = random.Random(seed), Routes(shop), first_tariff(shop)
        fronts = Fronts(routes, tariff)
        present = fronts.put_all(order)
        slopes = Slopes(fronts)
        slopes.forget(9)
        for row, reach in (2, 1), (5, 1), (1, 15), (6, 15):
            front, cost = fronts.rows[row][:], fronts.paid[row]
            for machine in range(shop.machine_count):
                front[machine] += draw.randint(-reach, reach)
            estimate = slopes.estimate(row, front, cost)
            for job in order[row:]:
                cost = tariff.add(cost, job, routes.follow(job, front, front))
            assert estimate <= cost, seed
            exact += [estimate == cost] * (reach == 1 and cost != present)
    assert sum(exact) > 0.7 * len(exact) > 20


def drawn_exchange(draw, order):
    """Its arguments, and the order that it makes."""
    first = draw.randrange(len(order) - 1)
    stop = draw.randint(first + 2, len(order))
    early = draw.randint(0, min(3, stop - first - 1))
    late = draw.randint(0 if early else 1, min(3, stop - first - max(1, early)))
    early_run, late_run = order[first : first + early], order[stop - late : stop]
    between = order[first + early : stop - late]
    return (first, stop, early, late), order[:first] + late_run + between + early_run + order[stop:]


@pytest.mark.parametrize("objective", MAXIMA + SUMS)
def test_an_exchange_is_priced_exactly_and_one_turned_down_changes_nothing(objective):
    gains = []
    for seed in range(16):
        shop, draw = indexed_shop(seed, 16, objective), random.Random(seed)
        order = list(shuffled(seed, 16))
        exchanges = Exchanges(Routes(shop), first_tariff(shop), Ceilings(16), vec[i64](order))
        for _ in range(25):
            arguments, changed = drawn_exchange(draw, order)
            cost, limit = schedule_in(shop, changed).cost, draw.choice([UNLIMITED, exchanges.cost])
            is_made = exchanges.attempt(*arguments, limit)
            assert cost <= limit if is_made else limit < UNLIMITED
            gains += [is_made] * (cost < limit < UNLIMITED)
            order = changed if is_made else order
            assert list(exchanges.fronts.jobs) == order
            assert exchanges.cost == schedule_in(shop, order).cost, seed
    assert sum(gains) > 0.7 * len(gains) > 5


@pytest.mark.parametrize("objective", MAXIMA + SUMS)
def test_an_exchange_is_made_just_if_it_keeps_the_ceilings(objective):
    for seed in range(12):
        shop = indexed_shop(seed, 6, f"{objective}, makespan, flow time", deadlines=True)
        draw, order, ceilings = random.Random(seed), list(shuffled(seed, 6)), Ceilings(6)
        most = schedule_in(shop, order).costs
        for rank in OVERSHOOT, FIRST_OBJECTIVE:
            ceilings.add(tariff_of(shop, shop.goals[rank]), most[rank])
        lowest = tariff_of(shop, shop.goals[FIRST_OBJECTIVE + 1])
        exchanges = Exchanges(Routes(shop), lowest, ceilings, vec[i64](order))
        for _ in range(20):
            arguments, changed = drawn_exchange(draw, order)
            costs = schedule_in(shop, changed).costs
            keeps = all(costs[rank] <= most[rank] for rank in (OVERSHOOT, FIRST_OBJECTIVE))
            assert exchanges.attempt(*arguments, UNLIMITED) == keeps, seed
            order = changed if keeps else order
