from scheduling.shop.model import Job, Link, Operation, Shop
from scheduling.shop.search.construct.greedy import by_tardiness_cost
from scheduling.shop.search.construct.priorities import Priorities
from scheduling.shop.search.indexing import Indexing
from scheduling.shop.search.state.job_insertion import JobInserter


def order_of(*jobs, links=()):
    """Each job is its name, due date and weight, and takes 10 on the one machine."""
    listed = [Job(name, [Operation("M", 10)], due=due, weight=w) for name, due, w in jobs]
    shop = Indexing(Shop(listed, objective="tardiness", links=links)).indexed
    starts = by_tardiness_cost(JobInserter(shop), Priorities(shop)).starts()
    return "".join(name for _, (name, *_) in sorted(zip(starts, jobs, strict=True)))


def test_jobs_with_time_to_spare_go_by_their_due_dates():
    assert order_of(("C", 900, 9), ("A", 300, 1), ("B", 600, 5)) == "ABC"


def test_overdue_jobs_go_by_their_weights():
    assert order_of(("A", 10, 1), ("B", 15, 5), ("C", 20, 9)) == "CBA"


def test_a_job_that_feeds_an_urgent_one_comes_before_it():
    jobs = ("A", 10, 9), ("B", 20, 5), ("C", 900, 1)
    assert order_of(*jobs, links=[Link("C", None, "A", None)]) == "CAB"
