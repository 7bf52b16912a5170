"""Each of the optimiser's parts alone, as a slip in one could hide behind the others."""

from dataclasses import replace

import pytest
from librt.random import Random

from core_search.tree.budget import UNLIMITED, Budget
from core_search.tree.watch import Watch
from scheduling.shop.checking.checker import breaches_among, check
from scheduling.shop.checking.objectives import objective_value
from scheduling.shop.search.bounds.bounds import Bounds, preemptive_makespan
from scheduling.shop.search.bounds.prover import Blueprint, Prover
from scheduling.shop.search.improve.lns.local_search import LocalSearch
from scheduling.shop.search.indexing import Indexing
from scheduling.shop.search.problem.goals import Aim
from tests.scheduling.shop.brute_force import least_makespan
from tests.scheduling.shop.random_shops import random_plant, random_shop
from tests.scheduling.shop.search.contexts import started
from tests.scheduling.shop.small_shops import small_shop

VALID = Aim([0, 0])


def checked_makespan(indexing, starts):
    plan = indexing.plan(list(starts))
    assert check(indexing.shop, plan) == ()
    return plan.makespan


def test_the_prover_alone_finds_the_optimum_and_the_bound_is_below_it():
    for seed in range(120):
        shop = small_shop(seed, 3)
        indexing = Indexing(shop)
        prover = Prover(indexing.indexed, Blueprint.to_beat(None, VALID))
        prover.advance(Budget(Watch()), UNLIMITED, None)
        assert prover.exhausted
        optimum = least_makespan(shop)
        assert checked_makespan(indexing, prover.found.starts()) == optimum, seed
        assert Bounds(indexing.indexed, VALID).least_cost() <= optimum


def joined(make, seed, count):
    """A shop too large to be reopened whole: many small ones' jobs in the first's setting."""
    shop = make(seed)
    jobs, links = [], []
    for number in range(count):
        other = make(1000 * seed + number)
        if other.resources and not shop.resources:
            continue
        for job in other.jobs:
            operations = [replace(op, begun=None) for op in job.operations]
            deadline = job.deadline and 20 * job.deadline
            name = f"{number}{job.name}"
            jobs.append(replace(job, name=name, operations=operations, deadline=deadline))
        links += [
            replace(link, from_job=f"{number}{link.from_job}", to_job=f"{number}{link.to_job}")
            for link in other.links * (not shop.permutation)
        ]
    misfits = {step.job.name for step in Indexing(replace(shop, jobs=jobs, links=())).misfits()}
    links = [link for link in links if not misfits & {link.from_job, link.to_job}]
    return replace(shop, jobs=[job for job in jobs if job.name not in misfits], links=links)


def assert_priced_as_checked(indexing, schedule):
    shop, plan = indexing.shop, indexing.plan(list(schedule.starts()), schedule.mode_positions())
    broken = breaches_among(check(shop, plan))
    overshoot = sum(b.by for b in broken if b.kind in ("max lag", "deadline"))
    assert indexing.ticks(overshoot) == schedule.costs[1]
    assert {b.kind for b in broken} <= {"max lag", "deadline", "min lag", "forbidden"}
    assert schedule.is_valid == (not broken)
    assert objective_value(shop, plan) == indexing.objective(schedule.cost)


@pytest.mark.parametrize("make", [random_shop, random_plant])
@pytest.mark.parametrize("seed", range(1, 11))
def test_local_search_prices_large_shops_as_the_checker_does(make, seed):
    indexing = Indexing(joined(make, seed, 20))
    budget, random = Budget(Watch()), Random(seed)
    schedule = started(indexing.indexed, 1_000_000).incumbent.best
    for rank in range(len(indexing.indexed.goals) if schedule else 0):
        search = LocalSearch(schedule, Aim(list(schedule.costs)[:rank]), random)
        search.advance(budget, budget.work + 60_000)
        assert not schedule.beats(search.best)
        schedule = search.best
        assert_priced_as_checked(indexing, schedule)


def test_jacksons_bound_pre_empts_for_the_longer_tail():
    assert preemptive_makespan([(0, 10, 0), (1, 2, 20)]) == 23
    assert preemptive_makespan([(0, 2, 1), (9, 2, 1), (9, 2, 1)]) == 14
