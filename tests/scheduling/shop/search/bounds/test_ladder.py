import math

import pytest

from scheduling.benchmarks.catalogue.shops import load_benchmark
from tests.scheduling.shop.bounding import climbed_bounds
from tests.scheduling.shop.brute_force import least_makespan
from tests.scheduling.shop.small_shops import small_shop


def test_the_ladder_ends_at_the_optimum():
    climbs = 0
    for seed in range(120):
        shop = small_shop(seed, 5 if seed % 4 == 0 else 3)
        bounds = climbed_bounds(shop)
        assert bounds[-1] == least_makespan(shop), seed
        climbs += len(set(bounds)) > 2
    assert climbs >= 10


@pytest.mark.parametrize("work_left", [math.inf, 1], ids=["patient", "lowered at once"])
def test_it_rises_by_many_rungs_to_a_published_optimum(work_left):
    bounds = climbed_bounds(load_benchmark("la01").with_lag_factor(0), 2000, work_left)
    assert (bounds[0], bounds[-1]) == (666, 971)
    assert len(set(bounds)) > 5
