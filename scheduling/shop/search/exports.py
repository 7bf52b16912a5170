"""A schedule as plain lists, which can be pickled to another worker."""

from scheduling.shop.search.problem.indexed import IndexedShop
from scheduling.shop.search.schedule import Schedule, schedule_of

# Its starts, and the positions of its modes.
Exported = tuple[list[int], list[int]]


def export(schedule: Schedule) -> Exported:
    return list(schedule.starts()), schedule.mode_positions()


def imported(shop: IndexedShop, exported: Exported) -> Schedule:
    return schedule_of(shop, *exported, are_earliest=True)


def with_markers(shop: IndexedShop, starts: list[int], positions: list[int]) -> Schedule:
    """The schedule of these steps' starts. Each marker gets that of its last event."""
    for job in shop.jobs:
        for task in job:
            if task.is_marker and not task.is_fixed:
                times = [_time(shop, link.earlier, starts, positions) for link in task.pushes]
                first = min(starts[other.index] for other in job if not other.is_marker)
                starts[task.index] = max(times, default=first)
    return schedule_of(shop, starts, positions)


def _time(shop: IndexedShop, event: int, starts: list[int], positions: list[int]) -> int:
    index = event >> 1
    return (
        shop.tasks[index].modes[positions[index]].end(starts[index]) if event & 1 else starts[index]
    )
