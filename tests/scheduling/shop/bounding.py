"""Each way of raising the bound, run alone to its end."""

import math

from core_search.tree.budget import UNLIMITED, Budget
from core_search.tree.watch import Watch
from scheduling.shop.search.bounds.bounds import Bounds
from scheduling.shop.search.bounds.ladder import Ladder
from scheduling.shop.search.bounds.relaxations import Relaxations
from scheduling.shop.search.indexing import Indexing
from scheduling.shop.search.portfolio import Portfolio
from scheduling.shop.search.problem.goals import Aim

VALID = Aim([0, 0])


def static_bound(shop):
    indexing = Indexing(shop)
    return indexing.objective(Bounds(indexing.indexed, VALID).least_cost())


def relaxed_bound(shop):
    indexing = Indexing(shop)
    relaxations = Relaxations(indexing.indexed, Bounds(indexing.indexed, VALID), Budget(Watch()))
    return indexing.objective(max(relaxations.bounds(), default=0))


def climbed_bounds(shop, slice_work=UNLIMITED // 2, work_left=math.inf):
    """The bound after each slice of the ladder, from a first answer until that is settled."""
    indexing, budget = Indexing(shop), Budget(Watch())
    first = Portfolio(indexing.indexed, VALID, Budget(Watch(work_limit=10**9)), seed=0)
    while first.answer is None:
        first.advance()
    ladder, answer, bounds = Ladder(VALID, 0, budget), first.answer, [first.lower_bound]
    while bounds[-1] < answer.cost:
        ladder.climb(answer, bounds[-1], slice_work, work_left)
        answer = ladder.found or answer
        bounds.append(ladder.bound)
    return [indexing.objective(bound) for bound in bounds]
