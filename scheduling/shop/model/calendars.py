"""Downtime, shifts and overtime."""

import datetime as dt
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

from core_search.errors import Fault
from core_search.limits import refuse_above
from core_search.scalars import as_whole
from scheduling.given import as_listed, make_names
from scheduling.shop.model.fields import make_exact, no_cells
from scheduling.shop.model.sizes import MOST_CLOSURES_IN_ALL
from scheduling.shop.model.times import Time, plain

PAUSINGS = ("sparing", "free")
# The two rules of sparing pauses, by the names under which a job may be let off them.
ONE_PIECE, SHORTEST_PIECE = "one piece", "shortest piece"
DEFAULT_PIECE_SECONDS = 600


@dataclass(frozen=True)
class Downtime:
    """A machine or a resource, or with None every machine, is closed from `start` until `end`."""

    machine: str | None
    start: Time
    end: Time
    cells: Mapping[str, str] = no_cells()

    def __post_init__(self) -> None:
        make_names(self, "machine", optional=True)
        make_exact(self, "start", "end")


@dataclass(frozen=True)
class Overtime:
    """A machine or a resource, or with None every machine, is open from `start` until `end`.

    It adds to the shifts. Downtime closes it all the same.
    """

    machine: str | None
    start: Time
    end: Time
    cells: Mapping[str, str] = no_cells()

    def __post_init__(self) -> None:
        make_names(self, "machine", optional=True)
        make_exact(self, "start", "end")


@dataclass(frozen=True)
class Shift:
    """Weekly open hours that begin on `days` (Monday is 0).

    An `end` at or before `start` falls on the next day. A `machine` of None is every machine
    that has no shift of its own; a machine with neither is always open. It may name a resource.
    """

    machine: str | None
    days: tuple[int, ...]
    start: dt.time
    end: dt.time
    cells: Mapping[str, str] = no_cells()

    def __post_init__(self) -> None:
        make_names(self, "machine", optional=True)
        object.__setattr__(self, "days", tuple(map(as_whole, as_listed(self.days))))


def refuse_too_many_closures(
    place: str, shifts: Sequence[Shift], periods: Sequence[Downtime | Overtime]
) -> None:
    named = {shift.machine for shift in shifts} | {period.machine for period in periods}
    count = len(named - {None}) * sum(period.machine is None for period in periods)
    what = "closures, counting those of every machine for each that has hours of its own"
    refuse_above(place, count, MOST_CLOSURES_IN_ALL, what)


def calendar_faults(
    start: dt.datetime | None, shifts: Sequence[Shift], periods: Sequence[Downtime | Overtime]
) -> Iterator[Fault]:
    if shifts and start is None:
        yield Fault("shifts", "shifts need the date of time zero", "Give the shop a start")
    for shift in shifts:
        place = f"shift from {shift.start:%H:%M} to {shift.end:%H:%M}"
        if not shift.days or not set(shift.days) <= set(range(7)):
            yield Fault(place, f"its days are {shift.days}", "Give some of 0 (Monday) to 6")
    for period in periods:
        if period.end <= period.start:
            kind = type(period).__name__.lower()
            place = f"{kind} from {plain(period.start)} to {plain(period.end)}"
            yield Fault(place, "it does not end after it starts", "Correct either time")
