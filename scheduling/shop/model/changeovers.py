"""Changeovers between the families of jobs."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass

from core_search.errors import Fault
from scheduling.given import make_names, make_whole, shown_if_set, steady_repr
from scheduling.shop.model.fields import make_exact, negative, no_cells
from scheduling.shop.model.times import Time

CHANGEOVER_TIMES = ("clock", "open")


@dataclass(frozen=True)
class Setup:
    """Time that must pass between direct neighbours of two families on a machine.

    A `machine` of None is every machine that has no setup of its own for the pair. A
    `from_family` of None is the first setup, counted from time zero. If it is `forbidden`, the
    one family may not directly follow the other at all.
    """

    machine: str | None
    from_family: str | None
    to_family: str
    duration: Time = 0
    forbidden: bool = shown_if_set(False)
    cells: Mapping[str, str] = no_cells()

    __repr__ = steady_repr

    def __post_init__(self) -> None:
        make_names(self, "machine", "from_family", optional=True)
        make_names(self, "to_family")
        make_whole(self, "forbidden")
        make_exact(self, "duration")


def changeover_faults(setups: Iterable[Setup]) -> Iterator[Fault]:
    seen = set()
    for setup in setups:
        key = setup.machine, setup.from_family, setup.to_family
        place = f"setup from {setup.from_family or 'the start'} to {setup.to_family}"
        if key in seen:
            yield Fault(place, "it is given twice for one machine", "Keep one")
        seen.add(key)
        yield from negative(place, "duration", setup.duration)
        if setup.forbidden and setup.duration:
            yield Fault(place, "it is forbidden and has a duration", "Keep one of the two")
