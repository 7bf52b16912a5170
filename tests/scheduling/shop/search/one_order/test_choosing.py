import pytest

from scheduling.shop.model import Job, Operation, Shop
from scheduling.shop.search.features import Features
from scheduling.shop.search.goals import Aim
from scheduling.shop.search.incumbent import Incumbent
from scheduling.shop.search.indexing import Indexing
from scheduling.shop.search.one_order import suits_one_order


def suits(routes, permutation=False, is_fresh=True):
    jobs = [
        Job(f"J{number}", [Operation(machine, 2) for machine in route], due=3)
        for number, route in enumerate(routes.split())
    ]
    shop = Indexing(Shop(jobs, permutation=permutation, objective="tardiness")).indexed
    return suits_one_order(Incumbent(shop, Aim([0, 0]), None), Features(shop), is_fresh)


@pytest.mark.parametrize(
    ("routes", "opens"),
    [("XYZ XYZ", True), ("XYZ XZ YZ", True), ("XYZ ZYX", False), ("UV WX YZ", False)],
)
def test_where_jobs_may_overtake_one_order_opens_only_for_a_flow(routes, opens):
    assert suits(routes) == opens
    assert not suits(routes, is_fresh=False)
    assert suits(routes, permutation=True, is_fresh=False)
