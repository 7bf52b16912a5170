"""What the search over job orders can't handle. Such shops are left to the general methods."""

from librt.vecs import vec

from scheduling.shop.search.goals import BREACHES, FIRST_OBJECTIVE, Aim
from scheduling.shop.search.indexed import IndexedShop
from scheduling.shop.search.tasks import NO_JOB, NO_MACHINE, Task


def is_timed_by_order(shop: IndexedShop) -> bool:
    """Whether it has only chains of steps on fixed machines, lags, changeovers and jobs' dates."""
    if shop.is_plain:
        return True
    beyond = (
        not shop.has_chains,
        any(len(task.modes) > 1 for task in shop.tasks),
        shop.has_calendars,
        shop.has_batches,
        shop.has_blocking,
        len(shop.capacities) > 0,
        len(shop.trips) > 0,
        len(shop.goals[BREACHES].charges) > 0,  # pins
        any(task.job != NO_JOB for task in shop.fixed),  # the past
        any(table.has_bans or table.calendar is not None for table in shop.changeovers),
    )
    return not (any(beyond) or any(_changes_over_to_itself(shop, job) for job in shop.jobs))


def is_priced_by_ends(shop: IndexedShop, aim: Aim) -> bool:
    """Whether the goals down to the aim's charge only jobs' ends. A fallback's charge lags too."""
    if aim.rank < FIRST_OBJECTIVE or any(aim.ceilings[:FIRST_OBJECTIVE]):
        return False
    goals = shop.goals[: aim.rank + 1]
    return not any(goal.counts_changeovers or goal.counts_moves for goal in goals)


def _changes_over_to_itself(shop: IndexedShop, job: vec[Task]) -> bool:
    """Whether it comes back to a machine that needs time between two steps of its family."""
    family = job[0].family
    machines = (task.machine for task in job if task.machine != NO_MACHINE)
    slow = [machine for machine in machines if shop.changeovers[machine].direct(family, family)]
    return len(set(slow)) < len(slow)
