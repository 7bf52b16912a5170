"""What the times of a shop's tasks cost, task by task, and how late each may be at most."""

# lagshop: compile

from typing import Final, final

from librt.vecs import vec
from mypy_extensions import i64

from core_search.tree.budget import UNLIMITED
from scheduling.shop.search.goals import FIRST_OBJECTIVE
from scheduling.shop.search.pricing import peak_allowance, ticks_per_charge
from scheduling.shop.search.schedule import Schedule
from scheduling.shop.search.tasks import end_of, start_of

HASTE: Final = 0.06  # each job pays this for its end, as all gain from the room that it leaves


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
        allowance = peak_allowance(start)
        for charge in goal.charges:
            for position in range(len(charge.events)):
                index = charge.events[position] >> 1
                self.dues[index] = charge.dues[position] + allowance
                self._weights[index] = charge.weight
        self._unit = ticks_per_charge(shop)

    def has_limit(self, index: i64) -> bool:
        return min(self.latest[start_of(index)], self.latest[end_of(index)]) < UNLIMITED

    def charge(self, last_task: i64, end: i64) -> i64:
        late = end - self.dues[last_task]
        if late <= 0:
            return 0
        return self._weights[last_task] * (i64(1) if self._is_flat else late)

    def cost(self, charged: i64, total_end: i64) -> float:
        return self._unit * float(charged) + HASTE * float(total_end)

    def cost_of_job(self, last_task: i64, end: i64) -> float:
        return self.cost(self.charge(last_task, end), end)
