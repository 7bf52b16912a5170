"""What a beam counts as waste: busy machines' idle time, less a bonus for awkward jobs."""

# lagshop: compile

from typing import final

from librt.random import Random
from librt.vecs import vec
from mypy_extensions import i64

from scheduling.shop.search.params import BEAM
from scheduling.shop.search.problem.indexed import IndexedShop
from scheduling.shop.search.problem.tasks import NO_MACHINE


@final
class Prices:
    """A prefix costs the time at which each machine is free, at its price, less its jobs' worth.

    A greedy beam leaves the jobs that nest badly for last, where they cost the most. So between
    beams, the jobs that were put off gain worth, and those that were snapped up lose some.
    """

    def __init__(self, shop: IndexedShop) -> None:
        loads = [0.0] * shop.machine_count
        for task in shop.tasks:
            for mode in task.modes:
                if mode.machine != NO_MACHINE:
                    loads[mode.machine] += float(mode.duration) / float(len(task.modes))
        busiest = max([1.0, *loads])
        shares = [load / busiest for load in loads]
        self.of_machines = vec[i64]([1 + int(BEAM.busiest_price * s * s * s) for s in shares])
        self.worth = vec[i64]([0] * len(shop.jobs))
        for task in shop.tasks:
            if task.machine != NO_MACHINE and not task.is_fixed:
                self.worth[task.job] += self.of_machines[task.machine] * task.duration
        self._step = shop.mean_duration * float(sum(self.of_machines))
        self._layers_waited = vec[float]([0.0] * len(shop.jobs))

    def scatter(self, random: Random) -> None:
        """Favour each job a little at random, so that two workers build different schedules."""
        for job in range(len(self.worth)):
            self.worth[job] += int(BEAM.scatter * self._step * random.random())

    def note_waiting(self, jobs: vec[i64], layer_size: i64) -> None:
        for job in jobs:
            self._layers_waited[job] += 1.0 / float(layer_size)

    def learn(self, rate: float) -> None:
        waited, count = self._layers_waited, float(len(self.worth))
        mean = sum(waited) / count
        for job in range(len(waited)):
            self.worth[job] += int(rate * self._step * (waited[job] - mean) / count)
            waited[job] = 0.0
