"""What the times of a shop's tasks cost, task by task, and how late each may be at most."""

# lagshop: compile

from typing import Final, final

from librt.vecs import vec
from mypy_extensions import i64

from core_search.tree.budget import UNLIMITED
from scheduling.shop.search.goals import FIRST_OBJECTIVE
from scheduling.shop.search.schedule import Schedule
from scheduling.shop.search.tasks import end_of, start_of

HASTE: Final = 0.08  # each job pays this for its end, as all gain from the room that it leaves
LATE_JOB_DURATIONS: Final = 10.0  # what a late job is worth, where they are counted
PEAK_SHARE: Final = 0.7  # of a maximum, past which each job pays for it


@final
class Tariff:
    """Costs are in ticks of a job of mean weight. `latest` is by event."""

    def __init__(self, start: Schedule) -> None:
        shop, goal = start.shop, start.shop.goals[FIRST_OBJECTIVE]
        self.latest = vec[i64]([UNLIMITED] * (2 * len(shop.tasks)))
        for rank in range(FIRST_OBJECTIVE):
            for charge in shop.goals[rank].charges:
                for position in range(len(charge.events)):
                    event = charge.events[position]
                    self.latest[event] = min(self.latest[event], charge.dues[position])
        self.dues = vec[i64]([UNLIMITED] * len(shop.tasks))
        self._weights = vec[i64]([0] * len(shop.tasks))
        self._is_flat = goal.name == "late jobs"
        # A maximum is taken as a sum, which a few jobs can change.
        allowance = int(PEAK_SHARE * float(start.cost)) if goal.is_maximum else 0
        for charge in goal.charges:
            for position in range(len(charge.events)):
                index = charge.events[position] >> 1
                self.dues[index] = charge.dues[position] + allowance
                self._weights[index] = charge.weight
        self._unit = float(len(goal.charges)) / sum([float(c.weight) for c in goal.charges])
        if self._is_flat:
            self._unit *= LATE_JOB_DURATIONS * max(1.0, shop.mean_duration)

    def has_limit(self, index: i64) -> bool:
        return min(self.latest[start_of(index)], self.latest[end_of(index)]) < UNLIMITED

    def charge(self, last_task: i64, end: i64) -> i64:
        late = end - self.dues[last_task]
        if late <= 0:
            return 0
        return self._weights[last_task] * (i64(1) if self._is_flat else late)

    def cost(self, charged: i64, total_end: i64) -> float:
        return self._unit * float(charged) + HASTE * float(total_end)
