from dataclasses import replace

import pytest
from librt.random import Random

from core_search.tree.budget import Budget
from core_search.tree.watch import Watch
from scheduling.benchmarks.catalogue.factory import factory
from scheduling.benchmarks.catalogue.plant import plant
from scheduling.shop.checking.checker import check
from scheduling.shop.model import Job, Operation, Shop
from scheduling.shop.search.encoding.subproblem import Subproblem
from scheduling.shop.search.goals import FIRST_OBJECTIVE, OVERSHOOT
from scheduling.shop.search.indexing import Indexing
from scheduling.shop.search.moves.culprits import culprits_of
from scheduling.shop.search.moves.neighbourhoods import CostlyJobs, TimeWindow
from scheduling.shop.search.openings import reinsert
from scheduling.shop.search.schedule import schedule_of
from scheduling.shop.search.starts.first_plans import first_plans


def in_a_row(count, **dates):
    """Jobs of one step in their own order; `dates` has fields for some, as in J7={"due": 1}."""
    jobs = [Job(f"J{n}", [Operation("M", 1)], **dates.get(f"J{n}", {})) for n in range(count)]
    return schedule_of(Indexing(Shop(jobs, objective="tardiness")).indexed, list(range(count)))


def test_a_neighbourhood_grows_when_it_is_searched_to_the_end():
    neighbourhood = TimeWindow(Subproblem(in_a_row(99).shop).layout, Random(0))
    first = neighbourhood.size
    neighbourhood.adapt(True)
    grown = neighbourhood.size
    neighbourhood.adapt(False)
    assert first < neighbourhood.size < grown


def test_the_costly_job_is_among_those_freed():
    schedule = in_a_row(200, J7={"due": 3}, J20={"due": 99}, J150={"deadline": 140})
    for rank, job in (FIRST_OBJECTIVE, 7), (OVERSHOOT, 150):
        assert [culprit.task for culprit in culprits_of(schedule, rank)] == [job]
        neighbourhood = CostlyJobs(Subproblem(schedule.shop).layout, Random(0))
        neighbourhood.rank = rank
        neighbourhood.assign_roles(schedule)
        assert neighbourhood.free_jobs[job]
        assert job - 70 < neighbourhood.low <= job < neighbourhood.high < job + 70


@pytest.mark.parametrize(
    "shop", [factory("f", 40, 150, 1), plant("p", 25, 3)], ids=["factory", "plant"]
)
def test_reinsertion_keeps_every_rule_and_cuts_the_tardiness(shop):
    indexing, random = Indexing(replace(shop, objective="tardiness")), Random(0)
    budget = Budget(Watch(work_limit=6_000_000))
    start = next(filter(None, first_plans(indexing.indexed, budget, random)))
    *_, last = filter(None, reinsert(start, budget, 1, random))
    assert check(shop, indexing.plan(list(last.starts()), last.mode_positions())) == ()
    assert last.cost < 0.8 * start.cost


def test_a_short_reinsertion_changes_the_plan_and_keeps_every_rule():
    indexing, random = Indexing(factory("f", 14, 400, 1)), Random(0)
    start = next(filter(None, first_plans(indexing.indexed, Budget(Watch()), random)))
    *_, last = filter(None, reinsert(start, Budget(Watch(work_limit=40_000)), 1, random))
    assert check(indexing.shop, indexing.plan(list(last.starts()), last.mode_positions())) == ()
    assert list(last.starts()) != list(start.starts())
