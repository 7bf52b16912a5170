"""Two provers that pass each other their clauses."""

from dataclasses import replace

from core_search.tree.budget import UNLIMITED, Budget
from core_search.tree.watch import Watch
from scheduling.benchmarks.catalogue.shops import load_benchmark
from scheduling.shop.search.bounds.prover import Blueprint, Lessons, Prover
from scheduling.shop.search.indexing import Indexing
from tests.scheduling.shop.random_shops import random_plant

ANY_PLAN = Blueprint([0, 0], UNLIMITED, None)


def proved(indexed, team_size):
    """The least cost, the work of each prover, and how many clauses were passed."""
    provers = [Prover(indexed, ANY_PLAN, is_guided=not rank) for rank in range(team_size)]
    budget, best, passed = Budget(Watch()), None, 0
    while True:
        for prover in provers:
            prover.advance(budget, budget.work + 300 + budget.work // 50, best)
            if prover.found and (best is None or prover.found.cost < best.cost):
                best = prover.found
            if prover.exhausted:
                return best and best.cost, budget.work / team_size, passed
            lessons = prover.take_lessons()
            for other in provers if lessons else ():
                if other is not prover:
                    other.keep_below(best)
                    other.study(lessons)
                    passed += len(lessons.clauses)


def test_two_provers_share_the_work_of_a_proof():
    indexed = Indexing(load_benchmark("ft10").with_lag_factor(0.5)).indexed
    (alone, work, _), (together, shared_work, _) = proved(indexed, 1), proved(indexed, 2)
    assert alone == together == 1080
    assert shared_work < 0.8 * work


def test_lessons_hold_under_lazy_rules():
    passed = 0
    for seed in range(300):
        indexing = Indexing(random_plant(seed))
        if not any(indexing.misfits()):
            cost, _, count = proved(indexing.indexed, 2)
            assert cost == proved(indexing.indexed, 1)[0], seed
            passed += count
    assert passed > 200


def test_lessons_for_a_lower_limit_or_another_numbering_are_not_taken():
    indexed = Indexing(load_benchmark("ft06")).indexed
    absurd = Lessons(ANY_PLAN, UNLIMITED, [[2], [3]])
    foreign = replace(absurd, blueprint=replace(ANY_PLAN, limit=99))
    for lessons, cost in (absurd, None), (replace(absurd, limit=54), 55), (foreign, 55):
        prover = Prover(indexed, ANY_PLAN)
        prover.study(lessons)
        prover.advance(Budget(Watch()), UNLIMITED, None)
        assert (prover.found and prover.found.cost) == cost
