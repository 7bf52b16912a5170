"""The first objective as annealing sees it: a sum, in ticks of a job of mean weight."""

# lagshop: compile

from typing import Final

from librt.random import Random
from mypy_extensions import i64

from scheduling.shop.search.goals import FIRST_OBJECTIVE
from scheduling.shop.search.indexed import IndexedShop
from scheduling.shop.search.schedule import Schedule

LATE_JOB_DURATIONS: Final = 10.0  # what a late job is worth, where they are counted
PEAK_SHARE: Final = 0.7  # of a maximum, past which each job pays for it
PEAK_HEAT: Final = 0.2  # of the heat for a sum


def ticks_per_charge(shop: IndexedShop) -> float:
    goal = shop.goals[FIRST_OBJECTIVE]
    weights = [float(charge.weight) for charge in goal.charges]
    ticks = float(len(weights)) / sum(weights) if weights else 0.0
    is_count = goal.name == "late jobs"
    return ticks * LATE_JOB_DURATIONS * max(1.0, shop.mean_duration) if is_count else ticks


def peak_allowance(start: Schedule) -> i64:
    """By how much every date is put off, so that a maximum is a sum which a few jobs can change."""
    is_maximum = start.shop.goals[FIRST_OBJECTIVE].is_maximum
    return int(PEAK_SHARE * float(start.cost)) if is_maximum else 0


def unit_of_heat(shop: IndexedShop) -> float:
    is_maximum = shop.goals[FIRST_OBJECTIVE].is_maximum
    return max(1.0, shop.mean_duration) * (PEAK_HEAT if is_maximum else 1.0)


def tolerance(heat: float, random: Random) -> float:
    """How much worse a step may make things: about exponential, without a logarithm."""
    return 4.0 * heat * random.random() * random.random()
