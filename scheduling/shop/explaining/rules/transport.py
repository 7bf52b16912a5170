"""Transport times."""

from collections.abc import Collection
from dataclasses import replace

from scheduling.shop.explaining.rules.wording import Key, Listed, cells, length
from scheduling.shop.model import Shop
from scheduling.shop.model.result import Rule


def rules(shop: Shop) -> Listed:
    for index, trip in enumerate(shop.transports):
        if {trip.from_machine, trip.to_machine}.issubset(shop.machines):
            way = f"from {trip.from_machine} to {trip.to_machine}"
            text = f"Transport {way} takes {length(shop, trip.duration)}"
            yield ("transport", index), Rule(text, cells(trip.cells, "duration"))


def without(shop: Shop, lifted: Collection[Key]) -> Shop:
    trips = (trip for at, trip in enumerate(shop.transports) if ("transport", at) not in lifted)
    return replace(shop, transports=tuple(trips))
