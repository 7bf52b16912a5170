from core_search.tree.budget import Budget
from core_search.tree.watch import Watch
from scheduling.benchmarks.catalogue.factory import factory, plant_factory
from scheduling.shop.checking.checker import check
from scheduling.shop.search.construct.first_plans import FirstPlans
from scheduling.shop.search.construct.priorities import EDD, FIFO
from scheduling.shop.search.improve.ruin_recreate.halves import halfway, joined
from scheduling.shop.search.indexing import Indexing
from scheduling.shop.solver import solve
from tests.scheduling.shop.search.contexts import context_of, faults_in


def two_plans(shop):
    indexing = Indexing(shop)
    context = context_of(indexing.indexed)
    return indexing, context.inserter, *FirstPlans(context).by([EDD, FIFO])


def test_the_joined_schedule_keeps_every_rule_and_the_earlier_half():
    indexing, inserter, early, late = two_plans(plant_factory("f", 200, 80, 1))
    cut = halfway(early)
    found = joined(inserter, early, late, cut, Budget(Watch()))
    assert faults_in(indexing, found) == []
    before = [task for task in early.by_start if early.times[2 * task] < cut]
    assert all(found.modes[task] is early.modes[task] for task in before)
    assert list(found.starts()) != list(early.starts())


def test_a_schedule_joined_to_itself_is_the_same():
    _, inserter, plan, _ = two_plans(factory("f", 200, 80, 1))
    found = joined(inserter, plan, plan, halfway(plan), Budget(Watch()))
    assert list(found.starts()) == list(plan.starts())


def test_a_short_schedule_is_not_cut():
    assert halfway(two_plans(factory("f", 40, 80, 1))[2]) is None


def test_two_workers_share_a_long_schedule_and_repeat_under_a_work_limit():
    shop = factory("f", 200, 90, 1)
    first, second = (solve(shop, work_limit=6_000_000, workers=2) for _ in "12")
    assert check(shop, first.plan) == ()
    assert first.plan == second.plan
    assert 4 * first.objective < solve(shop, "dispatch").objective
