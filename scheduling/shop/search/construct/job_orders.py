"""Orders in which to insert jobs."""

from collections.abc import Iterable, Sequence

from scheduling.shop.search.problem.goals import BREACHES
from scheduling.shop.search.problem.indexed import IndexedShop


def rising(keys: Iterable[float] | Iterable[tuple[float, ...]]) -> list[int]:
    """The jobs by their keys."""
    return [job for _, job in sorted((key, job) for job, key in enumerate(keys))]


def feeders_first(shop: IndexedShop, order: Sequence[int], close_ties: bool = True) -> list[int]:
    """Each job comes just before the first that a link makes wait for it. A cycle is cut open.

    With `close_ties`, the jobs that a max lag ties to a job come straight after it.
    """
    if not shop.has_cross_links:
        return list(order)
    feeders: dict[int, list[int]] = {}
    tied: dict[int, list[int]] = {}
    for link in shop.links:
        source, task = shop.tasks[link.earlier >> 1], shop.tasks[link.later >> 1]
        if source.job != task.job and not source.is_fixed:
            is_feeder = link.goal == BREACHES and link.gap >= 0
            (feeders if is_feeder else tied).setdefault(task.job, []).append(source.job)
    ordered: list[int] = []
    seen: set[int] = set()
    wanted = list(reversed(order))
    while wanted:
        path = [job] if (job := wanted.pop()) not in seen else []
        seen.add(job)
        while path:
            waiting = feeders.get(path[-1])
            if not waiting:
                ordered.append(path.pop())
                wanted += tied.get(ordered[-1], ()) if close_ties else ()
            elif (feeder := waiting.pop()) not in seen:
                seen.add(feeder)
                path.append(feeder)
    return ordered


def tied_groups(shop: IndexedShop, order: Sequence[int]) -> list[list[int]]:
    """Cut the order into the shortest runs from which no link leads back to an earlier run."""
    if not shop.has_cross_links or shop.permutation:
        return [[job] for job in order]
    places = {job: place for place, job in enumerate(order)}
    reach = list(range(len(order)))
    for link in shop.links:
        source, task = shop.tasks[link.earlier >> 1], shop.tasks[link.later >> 1]
        if not source.is_fixed:
            reach[places[task.job]] = max(reach[places[task.job]], places[source.job])
    groups, first, last = [], 0, 0
    for place, farthest in enumerate(reach):
        last = max(last, farthest)
        if place == last:
            groups.append(list(order[first : place + 1]))
            first = place + 1
    return groups
