"""What a schedule costs: several goals, each of which outranks all that follow it."""

# lagshop: compile

from typing import Final, final

from librt.vecs import append, vec
from mypy_extensions import i64

# The first ranks. A schedule is an answer if the two before the first objective cost nothing.
BREACHES: Final = 0  # pins missed, links' min lags cut short, forbidden successions
OVERSHOOT: Final = 1  # of max lags and deadlines
FIRST_OBJECTIVE: Final = 2


@final
class Charge:
    """Costs `weight` for each tick by which the latest of its events passes its due time.

    If it is `flat`, it costs that once.
    """

    def __init__(self, weight: i64 = 1, flat: bool = False) -> None:
        self.weight = weight
        self.flat = flat
        self.events = vec[i64]()
        self.dues = vec[i64]()

    def add(self, event: i64, due: i64) -> None:
        self.events = append(self.events, event)
        self.dues = append(self.dues, due)

    def lateness(self, times: vec[i64]) -> i64:
        late: i64 = 0
        for position in range(len(self.events)):
            late = max(late, times[self.events[position]] - self.dues[position])
        return late

    def cost(self, times: vec[i64]) -> i64:
        late = self.lateness(times)
        return self.weight * (min(1, late) if self.flat else late)


@final
class Goal:
    """A `constant` and `charges`; some goals also count changeovers, moves or resequencing."""

    def __init__(self, name: str, charges: list[Charge], constant: i64 = 0) -> None:
        self.name = name
        self.charges = vec[Charge](charges)
        self.constant = constant
        self.is_makespan = name == "makespan"
        self.is_maximum = name in ("makespan", "max tardiness")
        self.counts_changeovers = name == "changeovers"
        self.counts_moves = name == "moves"
        self.counts_resequenced = name == "resequenced"

    def cost_of_times(self, times: vec[i64]) -> i64:
        total = self.constant
        for charge in self.charges:
            total += charge.cost(times)
        return total


def first_difference(costs: vec[i64], others: vec[i64], ranks: i64) -> i64:
    """Over the first ranks: below 0 if `costs` are the better, above 0 if the worse."""
    for rank in range(ranks):
        if costs[rank] != others[rank]:
            return costs[rank] - others[rank]
    return 0


@final
class Aim:
    """To lower the goal of one `rank`, while those above it keep to their `ceilings`."""

    def __init__(self, ceilings: list[int]) -> None:
        self.ceilings = vec[i64](ceilings)
        self.rank: i64 = len(ceilings)

    def is_met_by(self, costs: vec[i64]) -> bool:
        return first_difference(costs, self.ceilings, self.rank) <= 0

    def focus(self, costs: vec[i64]) -> i64:
        """The rank to work on next: the first that is over its ceiling, if any is."""
        for rank in range(self.rank):
            if costs[rank] != self.ceilings[rank]:
                return rank if costs[rank] > self.ceilings[rank] else self.rank
        return self.rank
