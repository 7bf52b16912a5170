"""The static job orders from which the thesis's methods start."""

from scheduling.shop.search.problem.indexed import IndexedShop


def job_keys(shop: IndexedShop, order: str) -> list[float]:
    """Each job's sort key. A lag with no limit counts as the shop's horizon."""
    if order == "lexicographic":
        return [float(place) for place in range(1, len(shop.jobs) + 1)]
    keys = []
    for tasks in shop.jobs:
        duration = sum(int(task.duration) for task in tasks)
        lags = sum(int(min(task.max_lag, shop.horizon)) for task in tasks if not task.is_last)
        # Half a tick stands in for no lag, so that no-wait jobs still differ by duration.
        ratio = duration / (lags or 0.5)
        key = {"D": duration, "DTL": lags, "D+DTL": duration + lags, "D/DTL": ratio}[order]
        keys.append(float(key))
    return keys


def sorted_jobs(keys: list[float], direction: str) -> list[int]:
    """The jobs by key; ties keep the input's order."""
    return sorted(range(len(keys)), key=keys.__getitem__, reverse=direction == "falling")
