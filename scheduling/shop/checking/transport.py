"""A job's wait is long enough to carry it to its next machine."""

from collections.abc import Iterator

from scheduling.shop.checking.links import length_of, placed_waits
from scheduling.shop.checking.placement import Placement
from scheduling.shop.model.phrases import amount
from scheduling.shop.model.violation import Violation


def violations(placement: Placement) -> Iterator[Violation]:
    shop = placement.shop
    for wait, earlier, later in placed_waits(placement) if shop.transports else ():
        trip = shop.transport_between(earlier.entry.machine, later.entry.machine)
        length = length_of(wait, earlier, later)
        if wait.link is None and trip is not None and length < trip.duration:
            time = amount(length, shop.unit) if length > 0 else "no time"
            message = (
                f"{earlier.entry.job} has {time} to get "
                f"from {trip.from_machine} to {trip.to_machine} for step {later.entry.step}, "
                f"but the transport takes {amount(trip.duration, shop.unit)}"
            )
            yield later.breaks("transport", message, trip.duration - length, earlier)
