"""Random shops against an independent oracle. ORACLE_SHOPS=20000 makes a long run of each test."""

import math
import os
from dataclasses import replace

import pytest

from core_search import Status
from scheduling.shop.model.calendars import ONE_PIECE
from scheduling.shop.model.pausing import with_waivers
from scheduling.shop.model.replanning import as_of
from scheduling.shop.search.indexing.grid import working_grid
from scheduling.shop.solver import solve
from tests.scheduling.shop.bounding import climbed_bounds, relaxed_bound
from tests.scheduling.shop.oracle import best_values
from tests.scheduling.shop.random_shops import (
    random_overtime,
    random_pausing,
    random_plant,
    random_shop,
    random_week,
)

AMPLE = 100_000_000
# With a time zone, a proof must go through years of weeks, and some are never finished.
WITH_A_ZONE = 20_000_000
BATCH = 50
SEEDS = range(0, int(os.environ.get("ORACLE_SHOPS", 200)), BATCH)
OVERSHOT = ("max lag", "deadline")


def case(make, seed):
    """Every third shop is planned again after some mishaps."""
    return as_of(*random_week(make(seed), seed)) if seed % 3 == 0 else make(seed)


def assert_agrees(shop):
    result = solve(shop, work_limit=WITH_A_ZONE if shop.time_zone else AMPLE, workers=1)
    found = result.plan or (result.fallback and result.fallback.plan)
    times = [entry.start for entry in shop.before.operations] if shop.before else []
    parts = math.lcm(working_grid(shop), *(time.denominator for time in times))
    dates = [found.makespan if found else 0, shop.now, *times]
    horizon = max(dates) + (24 * 7 * 4 if shop.shifts else 200)
    may_pause = any(step.operation.may_pause for step in shop.steps)
    # Thirds are no part of the solver's own argument about real time.
    finer = 3 * parts if may_pause and (shop.shifts or shop.downtime) else parts
    finer = math.lcm(finer, shop.least_piece.denominator)
    least = best_values(shop, shop.objectives[:1], finer, horizon)
    if least is None and finer > parts:
        jobs = [job.name for job in shop.jobs]
        for waived in with_waivers(shop, jobs, ONE_PIECE), replace(shop, pausing="free"):
            if least := best_values(waived, shop.objectives[:1], finer, horizon):
                assert result.lower_bound <= least[0]
                assert result.status == Status.FEASIBLE or result.objective == least[0]
                assert result.warnings
                return
    if least is not None:
        # These shops are settled before a search would get to its bounds.
        assert relaxed_bound(shop) <= least[0]
    if shop.time_zone and result.stop_reason == "work limit":
        assert result.plan is None if least is None else result.lower_bound <= least[0]
    elif least is None:
        assert result.status == Status.INFEASIBLE
        assert_least_overshoot(shop, result, parts, horizon)
    elif result.status == Status.OPTIMAL:
        assert result.objective == least[0]
        assert finer > parts or climbed_bounds(shop)[-1] == least[0]
        ranked = best_values(shop, shop.objectives, parts, horizon)
        if ranked is not None and ranked[0] == least[0]:
            assert list(result.objectives.values()) == ranked
    else:
        # No plan is the best: one that ends a sliver after a closed stretch can always be thinner.
        assert (result.status, finer > parts) == (Status.FEASIBLE, True)
        assert result.lower_bound < least[0]
        assert result.objective < result.lower_bound + 1 / parts


def assert_least_overshoot(shop, result, parts, horizon):
    fallback = result.fallback
    least = best_values(shop, ["overshoot", shop.objectives[0]], parts, horizon, lenient=True)
    broken = [] if fallback is None else [b for b in fallback.breaches if not b.is_past]
    if least is None:
        is_freed = result.warnings or any(breach.kind not in OVERSHOT for breach in broken)
        assert fallback is None or is_freed
    else:
        assert all(breach.kind in OVERSHOT for breach in broken)
        assert [sum(b.by for b in broken), fallback.objectives[shop.objectives[0]]] == least


@pytest.mark.parametrize("first", SEEDS)
@pytest.mark.parametrize("make", [random_shop, random_plant, random_pausing, random_overtime])
def test_values_and_proofs_agree_with_the_oracle(make, first):
    for seed in range(first, first + BATCH):
        try:
            assert_agrees(case(make, seed))
        except Exception as error:
            error.add_note(f"seed {seed}")
            raise
