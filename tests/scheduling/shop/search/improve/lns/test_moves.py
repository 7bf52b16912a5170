from librt.random import Random

from scheduling.shop.model import Job, Operation, Shop
from scheduling.shop.search.encoding.subproblem import Subproblem
from scheduling.shop.search.improve.lns.culprits import culprits_of
from scheduling.shop.search.improve.lns.neighbourhoods import CostlyJobs, TimeWindow
from scheduling.shop.search.indexing import Indexing
from scheduling.shop.search.problem.goals import FIRST_OBJECTIVE, OVERSHOOT
from scheduling.shop.search.schedule import schedule_of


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
