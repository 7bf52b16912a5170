"""The bound as a caller of `solve` sees it."""

import signal
from dataclasses import replace

from core_search import Status, StopReason
from scheduling.benchmarks.catalogue.factory import factory
from scheduling.benchmarks.catalogue.shops import load_benchmark
from scheduling.shop.model import Downtime, Job, Operation, Shop
from scheduling.shop.search import proving
from scheduling.shop.solver import solve
from tests.scheduling.shop.bounding import relaxed_bound, static_bound


def no_wait_shop():
    return load_benchmark("la26").with_lag_factor(0)


def test_the_bound_rises_while_the_search_runs_and_outlasts_ctrl_c():
    shop, seen = no_wait_shop(), []
    mark = 1.2 * max(static_bound(shop), relaxed_bound(shop))

    def interrupt(snapshot):
        if snapshot.lower_bound > mark >= max(seen, default=0):
            signal.raise_signal(signal.SIGINT)
        seen.append(snapshot.lower_bound)

    result = solve(shop, work_limit=10**9, workers=1, on_progress=interrupt)
    assert result.stop_reason == StopReason.INTERRUPTED
    assert seen == sorted(seen)
    assert mark < seen[-1] <= result.lower_bound < result.makespan


def test_an_overloaded_factory_gets_the_bound_of_its_backlog():
    shop = factory("factory", 200, 150, 1)
    result = solve(shop, work_limit=3_000_000, workers=1)
    assert 2 * static_bound(shop) < result.lower_bound == relaxed_bound(shop) < result.objective


def test_a_refutation_in_whole_ticks_is_no_bound_where_a_sliver_may_do_better():
    shop = no_wait_shop()
    steps = [Operation("Oven", 2, 0, 0, may_pause=True), Operation("Press", 1)]
    pausing = Shop(
        [*shop.jobs, Job("Cake", steps)], downtime=[Downtime("Oven", 1, 5)], pausing="free"
    )
    steady = Shop(shop.jobs, downtime=[Downtime(shop.machines[0], 9000, 9001)])
    for case, rises in (steady, True), (pausing, False):
        bound = solve(case, work_limit=15_000_000, workers=1).lower_bound
        assert (bound > relaxed_bound(case)) == rises


def test_a_proof_by_two_workers_repeats_under_a_work_limit(monkeypatch):
    monkeypatch.setattr(proving, "PROOFS", replace(proving.PROOFS, work_before_help=0))
    studied, study = [], proving.Proofs.study
    monkeypatch.setattr(proving.Proofs, "study", lambda *args: studied.append(study(*args)))
    shop = load_benchmark("ft10").with_lag_factor(1)
    first, second = (solve(shop, work_limit=10**9, workers=2) for _ in "12")
    assert studied
    assert (first.status, first.makespan) == (Status.OPTIMAL, 961)
    assert (first.plan, first.work) == (second.plan, second.work)
