from dataclasses import replace

import pytest
from librt.random import Random

from core_search.tree.budget import Budget
from core_search.tree.policy import Policy
from core_search.tree.tally import Tally
from core_search.tree.walk import Walk
from core_search.tree.watch import Watch
from scheduling.shop.checking.checker import check
from scheduling.shop.checking.objectives import objective_value
from scheduling.shop.search.context import Context
from scheduling.shop.search.improve.permutation.annealing import Annealing
from scheduling.shop.search.improve.permutation.greedy import IteratedGreedy
from scheduling.shop.search.improve.permutation.ordering import Ordering
from scheduling.shop.search.improve.permutation.prefixes import OrderPrefixes
from scheduling.shop.search.improve.permutation.routes import Routes
from scheduling.shop.search.improve.permutation.tariffs import Ceilings, tariff_of
from scheduling.shop.search.incumbent import Incumbent
from scheduling.shop.search.indexing import Indexing
from scheduling.shop.search.problem.goals import FIRST_OBJECTIVE, Aim
from scheduling.shop.solver import solve
from tests.scheduling.shop.search.improve.permutation.ordered_shops import (
    MAXIMA,
    SUMS,
    costs_of_all_orders,
    indexed_shop,
    ordered_shop,
    schedule_in,
    shuffled,
)

FLOW_SEED = 9  # one route, with lags, releases and changeovers


def parts(shop):
    return Routes(shop), tariff_of(shop, shop.goals[FIRST_OBJECTIVE])


def least_cost(shop):
    return min(costs_of_all_orders(shop))[FIRST_OBJECTIVE]


@pytest.mark.parametrize("objective", MAXIMA)
def test_iterated_greedy_prices_orders_exactly_and_finds_the_best_of_few(objective):
    for seed in range(30):
        shop = indexed_shop(seed, 5, objective, may_block=True)
        greedy = IteratedGreedy(shop, *parts(shop), Random(seed))
        greedy.advance(Budget(Watch()), 8000)
        assert greedy.best_cost == schedule_in(shop, greedy.best_order).cost == least_cost(shop)


def test_iterated_greedy_takes_up_only_a_better_order():
    shop = indexed_shop(1, 12, "makespan")
    worse, better = sorted(
        (shuffled(seed, 12) for seed in (1, 2)), key=lambda order: -schedule_in(shop, order).cost
    )
    greedy = IteratedGreedy(shop, *parts(shop), Random(0))
    for order in worse, better, worse:
        greedy.adopt(order)
    assert list(greedy.best_order) == list(better)
    greedy.advance(Budget(Watch()), 8000)
    assert schedule_in(shop, greedy.best_order).cost == greedy.best_cost
    assert greedy.best_cost < schedule_in(shop, better).cost


@pytest.mark.parametrize("objective", MAXIMA + SUMS)
def test_annealing_finds_the_best_of_few(objective):
    for seed in range(12):
        shop = indexed_shop(seed, 5, objective)
        search = Annealing(*parts(shop), Ceilings(5), shuffled(seed, 5), Random(seed))
        search.advance(Budget(Watch()), 30_000, 0.3)
        assert search.best_cost == schedule_in(shop, search.best_order).cost == least_cost(shop)


@pytest.mark.parametrize("objective", MAXIMA + SUMS)
def test_branch_and_bound_finds_the_best_order(objective):
    for seed in range(30):
        shop, budget, tally = indexed_shop(seed, 5, objective), Budget(Watch()), Tally()
        prefixes = OrderPrefixes(*parts(shop), shuffled(seed, 5), budget)
        assert Walk(prefixes, budget).run(Policy(), tally)
        assert tally.cost == schedule_in(shop, tally.best).cost == least_cost(shop), seed


@pytest.mark.parametrize("objective", ["tardiness, makespan", "late jobs, flow time", "makespan"])
def test_ranked_objectives_under_deadlines_are_proved_at_the_best_order(objective):
    for seed in range(10):
        shop = ordered_shop(seed, 5, objective, deadlines=True)
        indexing = Indexing(shop)
        least = min(costs_of_all_orders(indexing.indexed))
        result = solve(shop, work_limit=3_000_000, workers=1)
        assert result.status == ("infeasible" if any(least[:FIRST_OBJECTIVE]) else "optimal")
        if result.plan:
            assert check(shop, result.plan) == ()
            values = [
                objective_value(replace(shop, objective=name), result.plan)
                for name in shop.objectives
            ]
            assert values == least[FIRST_OBJECTIVE:][: len(values)], seed


def found_from_the_listed_order(shop, work_limit):
    found, budget = [], Budget(Watch(work_limit=work_limit))
    incumbent = Incumbent(shop, Aim([0, 0]), found.append)
    incumbent.offer(schedule_in(shop, range(len(shop.jobs))))
    steps = Ordering(Context(incumbent, budget, 0), 1, is_exact=True).steps()
    while not budget.stopped:
        next(steps)
    return found


def test_broken_deadlines_are_mended_first_and_then_kept():
    shop = ordered_shop(3, 20, "flow time")
    planted = Indexing(shop).indexed
    times = schedule_in(planted, shuffled(0, 20)).times
    ends = [times[2 * job[-1].index + 1] for job in planted.jobs]
    jobs = [replace(job, deadline=end + 10) for job, end in zip(shop.jobs, ends, strict=True)]
    indexed = Indexing(replace(shop, jobs=jobs)).indexed
    found = found_from_the_listed_order(indexed, 300_000)
    answers = [schedule.cost for schedule in found if schedule.is_valid]
    assert not found[0].is_valid
    assert answers[-1] < answers[0]


@pytest.mark.parametrize("objective", ["tardiness", "late jobs"])
def test_a_long_order_is_bettered_stretch_by_stretch_and_priced_exactly(objective):
    for seed in range(4):
        shop, order = indexed_shop(seed, 450, objective), shuffled(seed, 450)
        search, budget = (
            Annealing(*parts(shop), Ceilings(450), order, Random(seed)),
            Budget(Watch()),
        )
        for _ in range(8):
            search.advance(budget, budget.work + 4000, 0.01)
            assert search.best_cost == schedule_in(shop, search.best_order).cost, seed
        assert search.best_cost < schedule_in(shop, order).cost


def test_with_no_time_to_build_an_order_the_first_plan_is_bettered():
    found = found_from_the_listed_order(indexed_shop(FLOW_SEED, 600, "makespan"), 60_000)
    assert found[-1].cost < found[0].cost


@pytest.mark.parametrize("permutation", [True, False])
def test_a_short_search_of_a_flow_shop_beats_the_dispatching_rules(permutation):
    shop = replace(ordered_shop(FLOW_SEED, 40, "tardiness"), permutation=permutation)
    result = solve(shop, work_limit=200_000, workers=1)
    assert check(shop, result.plan) == ()
    assert result.objective < solve(shop, method="dispatch").objective
