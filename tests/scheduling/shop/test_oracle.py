"""Random shops against an independent oracle. ORACLE_SHOPS=20000 makes a long run of each test."""

import math
import os

import pytest

from core_search import Status
from scheduling.shop.model.replanning import as_of
from scheduling.shop.solver import solve
from tests.scheduling.shop.bounding import climbed_bounds, relaxed_bound
from tests.scheduling.shop.oracle import best_values
from tests.scheduling.shop.random_shops import random_plant, random_shop, random_week

AMPLE = 2_000_000_000
BATCH = 50
SEEDS = range(0, int(os.environ.get("ORACLE_SHOPS", 200)), BATCH)
OVERSHOT = ("max lag", "deadline")


def case(make, seed):
    """Every third shop is planned again after some mishaps."""
    return as_of(*random_week(make(seed), seed)) if seed % 3 == 0 else make(seed)


def assert_agrees(shop):
    result = solve(shop, work_limit=AMPLE, workers=1)
    found = result.plan or (result.fallback and result.fallback.plan)
    times = [entry.start for entry in shop.before.operations] if shop.before else []
    parts = math.lcm(shop.ticks_per_unit, *(time.denominator for time in times))
    dates = [found.makespan if found else 0, shop.now, *times]
    horizon = max(dates) + (24 * 7 * 4 if shop.shifts else 200)
    may_pause = any(step.operation.may_pause for step in shop.steps)
    # Thirds are no part of the solver's own argument about real time.
    finer = 3 * parts if may_pause and (shop.shifts or shop.downtime) else parts
    least = best_values(shop, shop.objectives[:1], finer, horizon)
    if least is not None:
        # These shops are settled before a search would get to its bounds.
        assert relaxed_bound(shop) <= least[0]
    if least is None:
        assert result.status == Status.INFEASIBLE
        assert_least_overshoot(shop, result.fallback, parts, horizon)
    elif result.status == Status.OPTIMAL:
        assert result.objective == least[0]
        assert finer > parts or climbed_bounds(shop)[-1] == least[0]
        ranked = best_values(shop, shop.objectives, parts, horizon)
        if ranked is not None and ranked[0] == least[0]:
            assert list(result.objectives.values()) == ranked
    else:
        # No plan is the best: one that ends a sliver after a closed stretch can always be thinner.
        assert (result.status, finer) == (Status.FEASIBLE, 3 * parts)
        assert result.lower_bound < least[0]
        assert result.objective < result.lower_bound + 1 / parts


def assert_least_overshoot(shop, fallback, parts, horizon):
    least = best_values(shop, ["overshoot", shop.objectives[0]], parts, horizon, lenient=True)
    broken = [] if fallback is None else [b for b in fallback.breaches if not b.is_past]
    if least is None:
        assert fallback is None or any(breach.kind not in OVERSHOT for breach in broken)
    else:
        assert all(breach.kind in OVERSHOT for breach in broken)
        assert [sum(b.by for b in broken), fallback.objectives[shop.objectives[0]]] == least


@pytest.mark.parametrize("first", SEEDS)
@pytest.mark.parametrize("make", [random_shop, random_plant])
def test_values_and_proofs_agree_with_the_oracle(make, first):
    for seed in range(first, first + BATCH):
        try:
            assert_agrees(case(make, seed))
        except Exception as error:
            error.add_note(f"seed {seed}")
            raise
