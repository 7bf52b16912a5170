import os

from librt.random import Random

from core_search.tree.budget import Budget
from core_search.tree.watch import Watch
from scheduling.benchmarks.catalogue.factory import factory
from scheduling.shop.checking.checker import all_broken
from scheduling.shop.model.replanning import as_of
from scheduling.shop.search.goals import Aim
from scheduling.shop.search.incumbent import Incumbent
from scheduling.shop.search.indexing import Indexing
from scheduling.shop.search.openings import reinsert
from scheduling.shop.search.repacking import rounds
from scheduling.shop.search.repacking.annealing import Annealing
from scheduling.shop.search.repacking.rolling import rebuild
from scheduling.shop.search.repacking.rounds import repack, suits_repacking
from scheduling.shop.search.starts.first_plans import first_plans
from tests.scheduling.shop.random_shops import random_plant, random_shop, random_week

ROUNDS = int(os.environ.get("ORACLE_SHOPS", 300))


def valid_start(indexing):
    plans = first_plans(indexing.indexed, Budget(Watch(work_limit=10_000)), Random(0))
    return next((plan for plan in plans if plan is not None and plan.is_valid), None)


def faults_of(indexing, starts, positions):
    plan = indexing.plan(list(starts), list(positions))
    return [broken for broken in all_broken(indexing.shop, plan) if not broken.is_past]


def test_every_state_of_a_hot_annealing_keeps_every_rule(monkeypatch):
    monkeypatch.setattr(rounds, "FEWEST_JOBS", 1)
    tried = rebuilt = 0
    for seed in range(ROUNDS):
        shop = (random_plant if seed % 2 else random_shop)(seed)
        indexing = Indexing(as_of(*random_week(shop, seed)) if seed % 3 == 0 else shop)
        if any(indexing.misfits()) or not suits_repacking(indexing.indexed):
            continue
        if (start := valid_start(indexing)) is None:
            continue
        tried += 1
        for built in filter(
            None, rebuild(start, Budget(Watch(work_limit=3000)), 0.9, Random(seed))
        ):
            assert faults_of(indexing, built.starts(), built.mode_positions()) == [], seed
            start, rebuilt = built, rebuilt + 1
        annealing, budget = Annealing(start, Random(seed)), Budget(Watch())
        for _ in range(10):
            annealing.advance(budget, budget.work + 150, 20.0)
            queues = annealing.packing.queues
            positions = [way - queues.first_ways[at] for at, way in enumerate(queues.ways)]
            assert faults_of(indexing, queues.starts, positions) == [], seed
        assert annealing.best().is_valid, seed
    assert rebuilt > tried > ROUNDS // 8


def test_repacking_beats_reinsertion_on_a_crowded_factory():
    shop = factory("f", 40, 200, 1)
    indexing = Indexing(shop)
    start = valid_start(indexing)
    incumbent = Incumbent(indexing.indexed, Aim([0, 0]), None)
    incumbent.offer(start)
    list(repack(incumbent, Budget(Watch(work_limit=4_000_000)), 1, Random(0)))
    others = filter(None, reinsert(start, Budget(Watch(work_limit=4_000_000)), 1, Random(0)))
    best, other = incumbent.answer, min(others, key=lambda schedule: schedule.cost)
    assert faults_of(indexing, best.starts(), best.mode_positions()) == []
    assert faults_of(indexing, other.starts(), other.mode_positions()) == []
    assert best.cost < other.cost < start.cost


def test_repacking_at_the_front_beats_putting_jobs_in_alone():
    start = valid_start(Indexing(factory("f", 120, 110, 3)))
    *trials, last = filter(
        None, rebuild(start, Budget(Watch(work_limit=8_000_000)), 0.9, Random(0))
    )
    assert 2 * last.cost < min(trial.cost for trial in trials)
