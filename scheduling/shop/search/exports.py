"""A schedule in a form that can be pickled to another worker."""

from scheduling.shop.search.problem.indexed import IndexedShop
from scheduling.shop.search.schedule import Schedule, schedule_of

# Its starts, and the positions of its modes.
Exported = tuple[list[int], list[int]]


def export(schedule: Schedule) -> Exported:
    return list(schedule.starts()), schedule.mode_positions()


def imported(shop: IndexedShop, exported: Exported) -> Schedule:
    return schedule_of(shop, *exported, are_earliest=True)
