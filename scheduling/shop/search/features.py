"""What is measured of a shop to share the effort among the methods."""

from collections import Counter

from scheduling.shop.search.goals import FIRST_OBJECTIVE
from scheduling.shop.search.indexed import IndexedShop
from scheduling.shop.search.tasks import NO_MACHINE

PAIRS_PER_CLASH = 4  # on a resource, most pairs may overlap


class Features:
    """`play` is the mean room between a min and a max lag, in mean durations, each capped at 3.

    `pairs` counts the pairs of tasks that may meet on a machine.
    """

    def __init__(self, shop: IndexedShop) -> None:
        unit = max(1.0, shop.mean_duration)
        tasks = [shop.tasks[index] for index in shop.movable]
        rooms = [min(3, int(t.max_lag - t.min_lag) / unit) for t in tasks if not t.is_last]
        modes = [mode for task in tasks for mode in task.modes if mode.machine != NO_MACHINE]
        loads = Counter(mode.machine for mode in modes)
        self.job_count, self._task_count = len(shop.jobs), len(tasks)
        self._goal = shop.goals[FIRST_OBJECTIVE]
        self.play = sum(rooms) / len(rooms) if rooms else 3
        self.is_flow_shop = len({tuple(task.machine for task in job) for job in shop.jobs}) == 1
        self.pairs = sum(load * (load - 1) // 2 for load in loads.values())
        claims = Counter(
            claim.resource for task in tasks for mode in task.modes for claim in mode.claims
        )
        self.pairs += sum(count * (count - 1) // 2 for count in claims.values()) // PAIRS_PER_CLASH

    @property
    def beam_share(self) -> float:
        """Tight lags make jobs rigid, and then how they nest matters more than any repair.

        A shop of few jobs is soon proved, and for that needs the best plan early. With hundreds,
        the neighbourhood search is too slow to make up for a poor beam, whatever the lags.
        """
        by_lags = 0.75 if self.play < 1.5 else 0.1
        by_size = min(0.8, (self.job_count - 40) / 100)
        return max(by_size, by_lags * max(0.1, min(1, (self.job_count - 8) / 12)) ** 2)

    @property
    def tabu_share(self) -> float:
        """On a small shop, the neighbourhood search often finds what it has missed."""
        return min(1, 0.4 + self._task_count / 1000)

    @property
    def repacking_share(self) -> float:
        """For a sum, it leaves the neighbourhood search little to find."""
        if self._goal.is_maximum:
            return self.reinsertion_share
        return min(0.98, 0.75 + self._task_count / 1500)

    @property
    def reinsertion_share(self) -> float:
        """Its steps are far quicker than a neighbourhood's, which tells as shops grow."""
        if len(self._goal.charges) == 0:
            return 0
        unaided = 300 if self._goal.is_maximum else 120
        return max(0, min(0.95, (self._task_count - unaided) / (4 * unaided)))
