"""Which shops get the search over job orders, and for how long."""

from collections.abc import Iterator
from graphlib import CycleError, TopologicalSorter
from itertools import pairwise

from librt.random import Random

from core_search.tree.budget import Budget
from scheduling.shop.search.features import Features
from scheduling.shop.search.goals import FIRST_OBJECTIVE
from scheduling.shop.search.incumbent import Incumbent
from scheduling.shop.search.indexed import IndexedShop
from scheduling.shop.search.one_order.ordering import Ordering
from scheduling.shop.search.one_order.scope import is_priced_by_ends, is_timed_by_order
from scheduling.shop.search.tasks import NO_MACHINE

LEAST_COVER = 0.5  # the share of the machines that a job visits, on average
MOST_SHARE_WITH_SKIPS = 0.8


def suits_one_order(incumbent: Incumbent, features: Features, is_fresh: bool) -> bool:
    """Where jobs may overtake, one order is an opening for shops in which they seldom need to."""
    shop, aim = incumbent.shop, incumbent.aim
    if not (is_priced_by_ends(shop, aim) and is_timed_by_order(shop)):
        return False
    if shop.permutation:
        return True
    is_opening = is_fresh and aim.rank == FIRST_OBJECTIVE
    return is_opening and (features.is_flow_shop or (not shop.is_plain and _flows_one_way(shop)))


def order_jobs(
    incumbent: Incumbent, features: Features, budget: Budget, random: Random
) -> Iterator[None]:
    """Yields after every slice of work."""
    share = 1 if incumbent.shop.permutation else _opening_share(features)
    return Ordering(incumbent, budget, random, share).steps()


def _flows_one_way(shop: IndexedShop) -> bool:
    """Whether it is a flow shop in which jobs skip some machines, but not most."""
    routes = [[task.machine for task in job if task.machine != NO_MACHINE] for job in shop.jobs]
    if sum(map(len, routes)) < LEAST_COVER * len(routes) * int(shop.machine_count):
        return False
    line: TopologicalSorter[int] = TopologicalSorter()
    for machine, next_machine in {pair for route in routes for pair in pairwise(route)}:
        line.add(next_machine, machine)
    try:
        line.prepare()
    except CycleError:
        return False
    return True


def _opening_share(features: Features) -> float:
    """In a flow shop, overtaking gains little, and nothing if no job may wait or skip a machine."""
    if features.job_count <= 12:
        return 0.005
    if features.job_count > 100 or features.play == 0:
        return 1 if features.is_flow_shop else MOST_SHARE_WITH_SKIPS
    return 0.5 if features.job_count > 25 else 0.15
