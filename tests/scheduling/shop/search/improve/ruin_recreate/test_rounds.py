from dataclasses import replace

import pytest

from scheduling.benchmarks.catalogue.factory import factory, plant_factory
from scheduling.benchmarks.catalogue.plant import plant
from scheduling.shop.model import Job, Operation, Shop
from scheduling.shop.search.improve.ruin_recreate.rounds import RuinRounds
from scheduling.shop.search.indexing import Indexing
from scheduling.shop.search.schedule import schedule_of
from tests.scheduling.shop.search.contexts import any_shop, context_of, faults_in, started


def searched(context):
    for _ in RuinRounds(context, 1).steps():
        pass
    return context.incumbent.best


@pytest.mark.parametrize(
    "shop",
    [factory("f", 40, 150, 1), plant_factory("f", 40, 150, 1), plant("p", 25, 3)],
    ids=["factory", "plant-factory", "plant"],
)
def test_it_keeps_every_rule_and_cuts_the_tardiness(shop):
    indexing = Indexing(replace(shop, objective="tardiness"))
    context = started(indexing.indexed, 2_000_000)
    first, best = context.incumbent.best, searched(context)
    assert faults_in(indexing, best) == []
    assert best.cost < 0.7 * first.cost


def test_what_it_calls_valid_passes_the_checker_on_any_shop():
    valid = 0
    for seed in range(120):
        indexing = any_shop(seed)
        context = indexing and started(indexing.indexed, 6000, seed)
        if context and context.incumbent.best and len(indexing.indexed.movable):
            best = searched(context)
            assert best.is_valid == (faults_in(indexing, best) == []), seed
            valid += best.is_valid
    assert valid > 40


def test_it_mends_broken_deadlines_first():
    jobs = [Job(f"J{n}", [Operation("M", 1)], deadline=12 - n, due=n) for n in range(12)]
    shop = Indexing(Shop(jobs, objective="tardiness")).indexed
    context = context_of(shop, 300_000)
    context.incumbent.offer(schedule_of(shop, list(range(12))))
    assert not context.incumbent.best.is_valid
    assert list(searched(context).starts()) == list(range(11, -1, -1))
