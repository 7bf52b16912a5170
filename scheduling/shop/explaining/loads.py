"""How full a plan makes each machine and each resource."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise

from scheduling.shop.checking.changeovers import changeover_before
from scheduling.shop.checking.placement import Placement, Turn
from scheduling.shop.checking.resources import Hold, holds_by_resource
from scheduling.shop.model import Shop
from scheduling.shop.model.open_hours import OpenHours
from scheduling.shop.model.times import Time, exact


@dataclass(frozen=True)
class Load:
    """`open_time` counts up to the plan's end. For a resource, it and `busy` count each unit.

    `overstay` is the time for which finished steps keep a machine.
    """

    name: str
    steps: int
    busy: Time
    open_time: Time
    changeovers: Time = 0
    overstay: Time = 0

    @property
    def utilisation(self) -> float:
        return float(self.busy / self.open_time) if self.open_time else 0.0

    @property
    def fullness(self) -> float:
        return float((self.busy + self.changeovers) / self.open_time) if self.open_time else 0.0


@dataclass(frozen=True)
class Level:
    """A stretch of time in which a resource has the same holders."""

    start: Time
    end: Time
    holds: tuple[Hold, ...]

    @property
    def load(self) -> Time:
        return sum(hold.amount for hold in self.holds)


def machine_loads(placement: Placement) -> list[Load]:
    """A batch's run counts once."""
    shop, end = placement.shop, _end_of(placement)
    queues: dict[str, list[Turn]] = {machine: [] for machine in shop.machines}
    for turn in placement.turns:
        queues.setdefault(turn.machine, []).append(turn)

    def load(machine: str, turns: list[Turn]) -> Load:
        hours = shop.hours_of(machine)
        stays = ((turn.first.entry.end, max(p.leaves for p in turn.run)) for turn in turns)
        return Load(
            machine,
            sum(len(turn.run) for turn in turns),
            sum(work_time(shop, turn) for turn in turns),
            hours.open_time(0, end),
            sum(changeover_before(shop, turn) for turn in turns if turn.first.entry.start >= 0),
            sum(hours.open_time(max(0, end), leaves) for end, leaves in stays),
        )

    return [load(machine, turns) for machine, turns in queues.items()]


def resource_loads(placement: Placement) -> list[Load]:
    shop, end, holds = placement.shop, _end_of(placement), holds_by_resource(placement)

    def load(name: str, capacity: Time, hours: OpenHours) -> Load:
        own = holds.get(name, [])
        busy = sum(hold.amount * hours.open_time(max(0, hold.start), hold.end) for hold in own)
        steps = len({hold.placed for hold in own})
        return Load(name, steps, busy, capacity * hours.open_time(0, end))

    return [load(name, most, shop.hours_of(name)) for name, most in shop.capacities.items()]


def bottleneck(placement: Placement) -> str | None:
    """The machine or resource that is filled for the largest share of its open time."""
    loads = machine_loads(placement) + resource_loads(placement)
    return max(loads, key=lambda load: load.fullness).name if loads else None


def overtime_worked(placement: Placement) -> Time:
    """The machines' time on steps outside their weekly shifts."""
    shop, total = placement.shop, exact(0)
    for turn in placement.turns if shop.overtime else ():
        first = turn.first
        hours = shop.hours_for(first.step.job, first.way)
        for opens, closes in shop.hours_of(turn.machine).overtime:
            start, end = max(opens, first.entry.start), min(closes, first.entry.end)
            total += hours.open_time(start, end) if start < end else 0
    return total


def work_time(shop: Shop, turn: Turn) -> Time:
    """Without pauses; and for a step that has begun, as long as it really took since time zero."""
    first, hours = turn.first.entry, shop.hours_for(turn.first.step.job, turn.first.way)
    return hours.open_time(max(0, first.start), first.end)


def levels(holds: list[Hold]) -> Iterator[Level]:
    """In time order, without the stretches in which nothing is held."""
    starting = defaultdict(list)
    for hold in holds:
        starting[hold.start].append(hold)
    held: list[Hold] = []
    for start, end in pairwise(sorted({*starting, *(hold.end for hold in holds)})):
        held = [hold for hold in (*held, *starting[start]) if hold.end > start]
        if held:
            yield Level(start, end, tuple(held))


def _end_of(placement: Placement) -> Time:
    return max((placed.entry.end for placed in placement), default=0)
