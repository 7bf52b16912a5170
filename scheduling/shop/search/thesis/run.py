"""Runs job insertion, CDS or CDDS on a shop."""

import math
from typing import Any, cast

import core_search
from core_search.tree.budget import Budget
from core_search.tree.tally import Tally
from core_search.tree.traversals import traverse
from scheduling.shop.model.times import exact
from scheduling.shop.search.construct.timetable import Timetable
from scheduling.shop.search.problem.indexed import IndexedShop
from scheduling.shop.search.thesis.job_orders import JobOrders
from scheduling.shop.search.thesis.options import JobOrderCdds, JobOrderCds, ThesisMethod
from scheduling.shop.search.thesis.orders import job_keys, sorted_jobs
from scheduling.shop.search.thesis.weights import JobWeights


def run_thesis_method(shop: IndexedShop, method: ThesisMethod, budget: Budget) -> list[int]:
    """The tasks' start times in the best plan found.

    The first plan is finished whatever the budget. Trying every job order proves nothing about
    the shop, as insertion reaches only some of its plans.
    """
    keys = job_keys(shop, method.order)
    order = sorted_jobs(keys, method.direction)
    timetable = Timetable(shop)
    makespan = timetable.insert_all(order)
    starts = list(timetable.starts)
    budget.watch.found(makespan)
    budget.spend(timetable.steps)
    if not isinstance(method, JobOrderCds | JobOrderCdds):
        return starts

    weights = None
    if method.weights is not None:
        weights = JobWeights(method.weights, method.combine, keys, method.direction)
    tally = Tally("best", makespan, budget.watch)
    space = JobOrders(shop, order, budget, weights, method.steer)
    traverse(space, _traversal(method, len(order)), budget, tally)
    return cast("list[int]", tally.best) if tally.count else starts


def _traversal(method: JobOrderCds | JobOrderCdds, job_count: int) -> core_search.Traversal:
    rules: dict[str, Any] = {
        "placement": method.placement,
        "counting": method.counting,
        "split_depth": method.split_depth,
        "climb": method.climb,
    }
    if isinstance(method, JobOrderCds):
        return core_search.CdsTraversal(**rules)
    if method.depth_share is None:
        return core_search.CddsTraversal(**rules)
    return core_search.CddsTraversal(
        **rules, depth=math.ceil(exact(method.depth_share) * job_count)
    )
