"""A step of a shop, with all that stands on it."""

from typing import NamedTuple

from scheduling.shop.model.jobs import Alternative, Job, Operation, Way
from scheduling.shop.model.plan import PlannedOperation
from scheduling.shop.model.times import Time


class Step(NamedTuple):
    """It has a `fact` if it has begun, or a `pin` if it must keep its machine and start."""

    job: Job
    number: int
    operation: Operation
    fact: PlannedOperation | None = None
    pin: PlannedOperation | None = None

    def __str__(self) -> str:
        return f"{self.job.name} step {self.number}"

    @property
    def key(self) -> tuple[str, int]:
        return self.job.name, self.number

    @property
    def size(self) -> Time:
        return self.job.size if self.operation.size is None else self.operation.size

    @property
    def release(self) -> Time:
        """Its job's release, or its own if that is later."""
        own = self.operation.not_before
        return self.job.release if own is None else max(own, self.job.release)

    def ways_for(self, entry: PlannedOperation) -> list[Way]:
        """Those that a plan's entry may mean: several, if it doesn't say with what."""
        ways = [way for way in self.operation.ways if way.machine == entry.machine]
        if len(ways) == 1 and not entry.needs:
            return ways
        needs = dict(entry.needs)
        named = [way for way in ways if _totals(way) == needs]
        return named if named or needs else ways

    def way_for(self, entry: PlannedOperation) -> Way:
        """The first of `ways_for` or, with none, the way that the entry itself describes."""
        for way in self.ways_for(entry):
            return way
        return Alternative(entry.machine, entry.end - entry.start, needs=self.operation.needs)


def _totals(way: Way) -> dict[str, Time]:
    totals = dict(way.needs)
    for name, amount in way.setup_needs:
        totals[name] = totals.get(name, 0) + amount
    return totals
