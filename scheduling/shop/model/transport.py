"""The time that a job takes from one machine to the next."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

from core_search.errors import Fault
from scheduling.given import make_names
from scheduling.shop.model.fields import make_exact, negative, no_cells
from scheduling.shop.model.times import Time


@dataclass(frozen=True)
class Transport:
    """The time that a job takes from one machine to the next.

    Between its consecutive steps there: next start − this end ≥ `duration`. It counts towards the
    max lag.
    """

    from_machine: str
    to_machine: str
    duration: Time
    cells: Mapping[str, str] = no_cells()

    def __post_init__(self) -> None:
        make_names(self, "from_machine", "to_machine")
        make_exact(self, "duration")


def transport_faults(transports: Sequence[Transport]) -> Iterator[Fault]:
    counts = Counter((trip.from_machine, trip.to_machine) for trip in transports)
    for trip in transports:
        place = f"transport from {trip.from_machine} to {trip.to_machine}"
        yield from negative(place, "duration", trip.duration)
        if counts[trip.from_machine, trip.to_machine] > 1:
            yield Fault(place, "it is given twice", "Keep one")
