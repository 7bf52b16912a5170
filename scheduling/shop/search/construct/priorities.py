"""The classic dispatching rules, each as the urgency of a job or of its next task."""

# lagshop: compile

from typing import Final, final

from librt.vecs import vec
from mypy_extensions import i64

from core_search.tree.budget import UNLIMITED
from scheduling.shop.search.problem.goals import FIRST_OBJECTIVE, OVERSHOOT, Goal
from scheduling.shop.search.problem.indexed import IndexedShop
from scheduling.shop.search.problem.paths import Paths
from scheduling.shop.search.problem.tasks import Task

RULES: Final = ("fifo", "spt", "lpt", "mwkr", "edd", "wspt", "atc", "ect")
FIFO: Final = 0  # first in, first out
SPT: Final = 1  # shortest processing time
LPT: Final = 2  # longest processing time
MWKR: Final = 3  # most work remaining
EDD: Final = 4  # earliest due date
WSPT: Final = 5  # most weight for the time
ATC: Final = 6  # apparent tardiness cost, with changeovers
ECT: Final = 7  # earliest completion time


@final
class Priorities:
    """`work_left` runs from each task's start to the end of all that waits for it.

    The others are by job. A slope is how far the job's work lies to its rear.
    """

    def __init__(self, shop: IndexedShop) -> None:
        goal = shop.goals[FIRST_OBJECTIVE]
        self.dues = dues_of(shop, goal)
        self.deadlines = dues_of(shop, shop.goals[OVERSHOOT])
        self.weights = vec[float]([1.0 if goal.is_maximum else 1e-3] * len(shop.jobs))
        for charge in goal.charges:
            self.weights[shop.tasks[charge.events[0] >> 1].job] = float(charge.weight)
        self.work_left = vec[i64]([0] * len(shop.tasks))
        self.slopes = vec[float]([_slope(job) for job in shop.jobs])
        for job in shop.jobs:
            left: i64 = 0
            for position in range(len(job) - 1, -1, -1):
                left += job[position].duration + job[position].min_lag
                self.work_left[job[position].index] = left
        if shop.has_cross_links:
            tails = Paths(shop, FIRST_OBJECTIVE).tails
            for task in shop.tasks:
                self.work_left[task.index] = max(self.work_left[task.index], tails[2 * task.index])

    def urgency(self, rule: i64, job: i64, ready: i64, length: i64, left: i64) -> float:
        """Under any rule but ATC and ECT, for work this long that has been ready since then."""
        if rule == FIFO:
            return float(-ready)
        if rule in (SPT, LPT):
            return float(length if rule == LPT else -length)
        if rule in (MWKR, EDD):
            return float(left if rule == MWKR else -self.dues[job])
        return self.weights[job] / float(max(1, length))

    def tardiness_cost(
        self, job: i64, time: i64, length: float, left: i64, foresight: float
    ) -> float:
        """The weight for the time, fading with the job's slack (Vepsalainen and Morton)."""
        slack = 1.0 + float(max(0, self.dues[job] - left - time)) / foresight
        return self.weights[job] / (max(1.0, length) * slack * slack)


def _slope(job: vec[Task]) -> float:
    slope, last = 0.0, len(job) - 1
    for position in range(len(job)):
        slope += float(job[position].duration) * float(2 * position - last)
    return slope / float(max(1, last))


def dues_of(shop: IndexedShop, goal: Goal) -> vec[i64]:
    """The first date by which the goal wants each job."""
    dues = vec[i64]([UNLIMITED] * len(shop.jobs))
    for charge in goal.charges:
        for position in range(len(charge.events)):
            job = shop.tasks[charge.events[position] >> 1].job
            dues[job] = min(dues[job], charge.dues[position])
    return dues
