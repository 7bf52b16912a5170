"""The search over job orders, for shops in which all machines keep one."""

from collections.abc import Iterator
from typing import cast

from librt.random import Random
from librt.vecs import vec
from mypy_extensions import i64

from core_search.tree.budget import Budget
from core_search.tree.policy import Policy
from core_search.tree.tally import Tally
from core_search.tree.walk import Walk
from scheduling.shop.search.features import Features
from scheduling.shop.search.incumbent import Incumbent
from scheduling.shop.search.openings import slice_end
from scheduling.shop.search.proofs.order_prover import OrderPrefixes
from scheduling.shop.search.schedule import schedule_of
from scheduling.shop.search.starts.greedy import IteratedGreedy
from scheduling.shop.search.starts.job_order import starts_of
from scheduling.shop.search.starts.mirror import mirrored

MOST_JOBS_TO_ENUMERATE = 14


def suits_one_order(incumbent: Incumbent, features: Features, is_fresh: bool) -> bool:
    is_flow_shop = is_fresh and features.is_flow_shop
    return incumbent.is_plain and (incumbent.shop.permutation or is_flow_shop)


def order_jobs(
    incumbent: Incumbent, features: Features, budget: Budget, random: Random
) -> Iterator[None]:
    """Yields after every slice of work."""
    shop = incumbent.shop
    greedy = IteratedGreedy(shop, mirrored(shop), random)
    enumerates = shop.permutation and len(shop.jobs) <= MOST_JOBS_TO_ENUMERATE
    enumeration_work = 1000
    while shop.permutation or budget.share_used() <= _share(features):
        greedy.advance(budget, slice_end(budget))
        if incumbent.best is not None and greedy.best_makespan < incumbent.best.cost:
            _offer_order(incumbent, greedy.best_order)
        yield
        if enumerates and budget.work > enumeration_work and len(greedy.best_order):
            _enumerate_orders(incumbent, greedy.best_order, budget, enumeration_work)
            enumeration_work *= 4
            yield


def _share(features: Features) -> float:
    """In a flow shop, overtaking gains little, and nothing if no job may wait."""
    if features.job_count <= 12:
        return 0.005
    if features.job_count > 100 or features.play == 0:
        return 1
    return 0.5 if features.job_count > 25 else 0.15


def _enumerate_orders(incumbent: Incumbent, order: vec[i64], budget: Budget, max_work: int) -> None:
    assert incumbent.best is not None
    tally = Tally("best", incumbent.best.cost)
    walk = Walk(OrderPrefixes(incumbent.shop, order, budget), budget)
    exhausted = walk.run(Policy(), tally, max_work=max_work)
    if tally.count:
        _offer_order(incumbent, vec[i64](cast("list[int]", tally.best)))
    incumbent.is_settled = incumbent.is_settled or exhausted


def _offer_order(incumbent: Incumbent, order: vec[i64]) -> None:
    shop = incumbent.shop
    incumbent.offer(schedule_of(shop, list(starts_of(shop, order)), are_earliest=True))
