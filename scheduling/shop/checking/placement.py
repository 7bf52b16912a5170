"""A plan's entries matched with the shop's steps; each step must have exactly one."""

from collections import defaultdict
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import groupby

from scheduling.shop.model import Plan, PlannedOperation, Shop
from scheduling.shop.model.jobs import Way
from scheduling.shop.model.phrases import amount, date_at, moment, period
from scheduling.shop.model.steps import Step
from scheduling.shop.model.times import Time
from scheduling.shop.model.violation import Violation


@dataclass(eq=False, slots=True)
class Placed:
    """A step where the plan puts it. Its job `leaves` the machine at its end, or later if held."""

    step: Step
    entry: PlannedOperation
    way: Way
    leaves: Time
    is_held: bool = False

    def __str__(self) -> str:
        return str(self.step)

    @property
    def is_past(self) -> bool:
        return self.step.fact is not None

    def breaks(
        self, kind: str, message: str, by: Time | None = None, *others: "Placed"
    ) -> Violation:
        """A rule that it breaks, maybe with other steps; that is past if it has begun."""
        steps = tuple(placed.entry.key for placed in (*others, self))
        return Violation(kind, message, by, steps, self.is_past)


@dataclass(frozen=True)
class Turn:
    """A run on a machine: one step, or a batch. `ahead` is the earlier step that leaves last."""

    machine: str
    run: list[Placed]
    previous: list[Placed]
    ahead: Placed | None

    @property
    def first(self) -> Placed:
        return self.run[0]

    @property
    def families(self) -> tuple[str | None, str]:
        earlier = self.previous[-1].step.job.family if self.previous else None
        return earlier, self.first.step.job.family

    @property
    def free_from(self) -> Time:
        return 0 if self.ahead is None else self.ahead.leaves


class Placement:
    """The steps that are both in the shop and in the plan; `mismatches` are about the others."""

    def __init__(self, shop: Shop, plan: Plan) -> None:
        self.shop = shop
        self.mismatches: list[Violation] = []
        self.by_place: dict[int, Placed] = {}
        for entry in plan.operations:
            place = shop.places.get(entry.key)
            if place is None:
                # A fresh export no longer lists what is finished.
                if not is_finished(entry, shop.now):
                    self._note("unknown", entry.key, "is not a step of the shop")
            elif place in self.by_place:
                self._note("duplicate", entry.key, "is planned more than once")
            else:
                step = shop.steps[place]
                self.by_place[place] = Placed(step, entry, step.way_for(entry), entry.end)
        for key, place in shop.places.items():
            placed = self.by_place.get(place)
            if placed is None:
                self._note("missing", key, "is not in the plan")
            elif shop.is_held(place):
                following = filter(None, map(self.by_place.get, shop.next_steps[place]))
                placed.leaves = max([placed.leaves, *(other.entry.start for other in following)])
                placed.is_held = True

    def __iter__(self) -> Iterator[Placed]:
        return iter(self.by_place.values())

    @cached_property
    def turns(self) -> list[Turn]:
        """Machine by machine in time order, without the steps that take no time."""
        queues = defaultdict(list)
        for placed in sorted(self.by_place.items(), key=_time_order):
            entry = placed[1].entry
            if entry.machine is not None and (entry.end > entry.start or placed[1].is_held):
                queues[entry.machine].append(placed[1])
        return [turn for machine, queue in queues.items() for turn in self._turns(machine, queue)]

    def _turns(self, machine: str, queue: list[Placed]) -> Iterator[Turn]:
        runs = [[placed] for placed in queue]
        if machine in self.shop.batch_sizes:
            runs = [list(run) for _, run in groupby(queue, lambda p: (p.entry.start, p.is_past))]
        previous: list[Placed] = []
        ahead = None
        for run in runs:
            yield Turn(machine, run, previous, ahead)
            previous = run
            for placed in run:
                if ahead is None or placed.leaves > ahead.leaves:
                    ahead = placed

    def _note(self, kind: str, key: tuple[str, int], problem: str) -> None:
        self.mismatches.append(Violation(kind, f"{key[0]} step {key[1]} {problem}", None, (key,)))


def is_finished(entry: PlannedOperation, now: Time) -> bool:
    return entry.actual_end is not None or (entry.start < now and entry.end <= now)


def at(shop: Shop, time: Time, dated: Callable[[Shop, Time], str] = moment) -> str:
    """A time as the plan's columns have it and, if the shop has dates, as a date too."""
    number = amount(time, shop.unit)
    return number if date_at(shop, time) is None else f"{number} ({dated(shop, time)})"


def from_to(shop: Shop, start: Time, end: Time) -> str:
    text = f"from {amount(start)} to {amount(end, shop.unit)}"
    return text if date_at(shop, start) is None else f"{text} ({period(shop, start, end)})"


def _time_order(item: tuple[int, Placed]) -> tuple[Time, bool, Time, int]:
    place, placed = item
    return placed.entry.start, not placed.is_past, placed.entry.end, place
