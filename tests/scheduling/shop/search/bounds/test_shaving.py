import random

import pytest

from core_search.tree.budget import UNLIMITED, Budget
from core_search.tree.watch import Watch
from scheduling.benchmarks.catalogue.shops import load_benchmark
from scheduling.shop.model import Job, Operation, Shop
from scheduling.shop.search.bounds.shaving import Shaving
from scheduling.shop.search.bounds.windows import Windows
from scheduling.shop.search.indexing import Indexing
from scheduling.shop.solver import solve
from tests.scheduling.shop.bounding import static_bound
from tests.scheduling.shop.brute_force import least_makespan


def lagged_shop(seed, job_count, length):
    """Machines may recur in a job, and a step may take no time."""
    draw = random.Random(seed)

    def step(is_last):
        least = 0 if is_last else draw.choice([0, 0, 3])
        most = None if is_last else draw.choice([None, least, least + draw.randint(1, 6)])
        return Operation(f"M{draw.randrange(length)}", draw.randint(0, 12), least, most)

    routes = ([step(at == length - 1) for at in range(length)] for _ in range(job_count))
    return Shop([Job(f"J{number}", route) for number, route in enumerate(routes)])


def bounds_of(shop):
    """Before and after shaving."""
    before, shaving = static_bound(shop), Shaving(Indexing(shop).indexed, Budget(Watch()))
    assert not shaving.advance(before, UNLIMITED, UNLIMITED)
    return before, shaving.bound


def test_shaving_never_passes_the_optimum_of_brute_force():
    risen = 0
    for seed in range(60):
        shop = lagged_shop(seed, 3, 3)
        before, after = bounds_of(shop)
        assert after <= least_makespan(shop), seed
        risen += after > before
    assert risen >= 10


def test_an_optimal_plan_lies_within_the_windows_of_its_makespan():
    for seed in range(40):
        shop = lagged_shop(seed, 6, 4)
        result, windows = (
            solve(shop, workers=1, work_limit=2_000_000),
            Windows(Indexing(shop).indexed),
        )
        assert bounds_of(shop)[1] <= result.makespan, seed
        assert windows.end_by(result.makespan), seed
        for index, entry in enumerate(result.plan.operations):
            assert windows.forward.heads[index] <= entry.start, seed
            assert windows.backward.heads[index] <= result.makespan - entry.end, seed


@pytest.mark.parametrize(("name", "optimum"), [("ft06", 55), ("la04", 590)])
def test_it_reaches_a_published_optimum(name, optimum):
    before, after = bounds_of(load_benchmark(name))
    assert before < after == optimum


def test_the_default_search_shaves_a_shop_too_large_to_prove():
    shop = load_benchmark("la21").with_lag_factor(3)
    result = solve(shop, workers=1, work_limit=4_000_000)
    assert 1020 < result.lower_bound <= 1046
