"""What a test needs to run one method alone."""

from core_search.tree.budget import Budget
from core_search.tree.watch import Watch
from scheduling.shop.checking.checker import all_broken
from scheduling.shop.model.replanning import as_of
from scheduling.shop.search.construct.first_plans import FirstPlans
from scheduling.shop.search.context import Context
from scheduling.shop.search.incumbent import Incumbent
from scheduling.shop.search.indexing import Indexing
from scheduling.shop.search.problem.goals import Aim
from tests.scheduling.shop.random_shops import random_plant, random_shop, random_week


def context_of(indexed, work_limit=None, seed=0):
    incumbent = Incumbent(indexed, Aim([0, 0]), None)
    return Context(incumbent, Budget(Watch(work_limit=work_limit)), seed)


def started(indexed, work_limit=None, seed=0):
    """A context whose incumbent has the first of the first plans, if there is any."""
    context = context_of(indexed, work_limit, seed)
    context.incumbent.offer(next(filter(None, FirstPlans(context).all()), None))
    return context


def any_shop(seed):
    """A small shop over the whole input language, a third of them under way; None if it misfits."""
    shop = (random_plant if seed % 4 else random_shop)(seed)
    indexing = Indexing(as_of(*random_week(shop, seed)) if seed % 3 == 0 else shop)
    return None if any(indexing.misfits()) else indexing


def faults_of(indexing, starts, positions):
    plan = indexing.plan(list(starts), list(positions))
    return [broken for broken in all_broken(indexing.shop, plan) if not broken.is_past]


def faults_in(indexing, schedule):
    return faults_of(indexing, schedule.starts(), schedule.mode_positions())
