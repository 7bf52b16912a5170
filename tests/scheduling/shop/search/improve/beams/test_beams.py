from dataclasses import replace
from itertools import permutations

import pytest
from librt.vecs import vec
from mypy_extensions import i64

from core_search.tree.budget import UNLIMITED, Budget
from core_search.tree.watch import Watch
from scheduling.shop.checking.checker import check
from scheduling.shop.model import Job, Link, Operation, Shop
from scheduling.shop.search.improve.beams.inserting import InsertingBeam
from scheduling.shop.search.improve.beams.mirror import mirrored, reflected
from scheduling.shop.search.improve.beams.prices import Prices
from scheduling.shop.search.improve.beams.rigid import RigidBeam
from scheduling.shop.search.indexing import Indexing
from scheduling.shop.search.state.job_insertion import JobInserter
from tests.scheduling.shop.brute_force import least_makespan
from tests.scheduling.shop.search.contexts import any_shop, faults_in
from tests.scheduling.shop.small_shops import inserted_by_trial, small_shop


def busy_shop(seed, job_count):
    """Every step takes time."""

    def longer(job):
        return replace(
            job, operations=[replace(o, duration=o.duration + 1) for o in job.operations]
        )

    return Shop([longer(job) for job in small_shop(seed, job_count).jobs])


def pushing_beam(shop, prices, effort):
    return InsertingBeam(JobInserter(shop), prices, effort, True)


def starts_by(kind, shop, width):
    beam = kind(shop, Prices(shop), int(width * len(shop.jobs)))
    assert beam.advance(Budget(Watch()), UNLIMITED)
    return beam.best().starts()


def checked_makespan(indexing, starts):
    plan = indexing.plan(list(starts))
    assert check(indexing.shop, plan) == ()
    return plan.makespan


@pytest.mark.parametrize("kind", [RigidBeam, pushing_beam])
def test_a_narrow_beam_takes_the_job_that_leaves_least_idle_time(kind):
    lengths = {"late": (9, 1), "first": (1, 5), "second": (5, 9)}
    jobs = [
        Job(n, [Operation("M", a, max_lag=0), Operation("N", b)]) for n, (a, b) in lengths.items()
    ]
    assert list(starts_by(kind, Indexing(Shop(jobs)).indexed, 1))[::2] == [6, 0, 1]


def test_jobs_that_wait_for_each_other_do_not_end_the_beam():
    steps = [Operation(machine, 5, max_lag=5) for machine in "KLM"] + [Operation("N", 5)]
    jobs = [Job(name, steps if name != "B" else [*steps[2::-1], steps[3]]) for name in "ABCDEF"]
    indexing = Indexing(Shop(jobs, links=[Link("A", 1, "B", 3), Link("B", 1, "A", 3)]))
    assert checked_makespan(indexing, starts_by(pushing_beam, indexing.indexed, 2)) <= 55


def test_a_wide_rigid_beam_matches_the_best_insertion_order():
    for seed in range(20):
        shop = replace(small_shop(seed), permutation=False)
        indexing = Indexing(shop)
        orders = permutations(range(4))
        best = min(indexing.plan(inserted_by_trial(shop, order)).makespan for order in orders)
        assert checked_makespan(indexing, starts_by(RigidBeam, indexing.indexed, 100)) == best, seed


def test_pushing_reaches_optima_that_rigid_insertion_cannot():
    excess = {RigidBeam: 0, pushing_beam: 0}
    for seed in range(60):
        indexing = Indexing(busy_shop(seed, 3))
        optimum = least_makespan(indexing.shop)
        for kind in excess:
            excess[kind] += (
                checked_makespan(indexing, starts_by(kind, indexing.indexed, 50)) - optimum
            )
    assert excess[pushing_beam] < excess[RigidBeam]


@pytest.mark.parametrize("kind", [RigidBeam, pushing_beam])
def test_a_schedule_of_the_mirror_image_reflects_to_a_valid_one(kind):
    for seed in range(40):
        indexing = Indexing(busy_shop(seed, 7))
        mirror = mirrored(indexing.indexed)
        assert (
            checked_makespan(
                indexing, reflected(mirror, starts_by(kind, mirror, 2 if seed % 2 else 0.3))
            )
            > 0
        )


@pytest.mark.parametrize("pushes", [False, True])
def test_a_beam_keeps_any_rule_or_says_so(pushes):
    valid = 0
    for seed in range(150):
        if indexing := any_shop(seed):
            shop = indexing.indexed
            beam = InsertingBeam(JobInserter(shop), Prices(shop), 8, pushes)
            assert beam.advance(Budget(Watch()), UNLIMITED)
            if (found := beam.best()) is not None:
                assert found.is_valid == (faults_in(indexing, found) == []), seed
                valid += found.is_valid
    assert valid > 40


def test_the_job_that_was_put_off_gains_worth():
    shop = Indexing(busy_shop(1, 6)).indexed
    prices = Prices(shop)
    before = list(prices.worth)
    for waiting in [2, 4, 5], [2, 5], [5]:
        prices.note_waiting(vec[i64](waiting), 1)
    prices.learn(1.0)
    gains = [now - then for now, then in zip(prices.worth, before, strict=True)]
    assert gains[5] > gains[2] > 0 > gains[0]
