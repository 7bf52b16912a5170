"""What the rules' words share."""

from collections.abc import Iterator, Mapping

from scheduling.shop.model import Shop
from scheduling.shop.model.result import Rule
from scheduling.shop.model.times import Time, plain

MOST_LISTED = 12

Key = tuple[str | int, ...]
Listed = Iterator[tuple[Key, Rule]]

FIRM: Key = ()


def listed(items: list[str], separator: str) -> str:
    rest = [f"{len(items) - MOST_LISTED} more"] if len(items) > MOST_LISTED else []
    return separator.join([*items[:MOST_LISTED], *rest])


def cells(places: Mapping[str, str], *fields: str) -> tuple[str, ...]:
    return tuple(places[field] for field in fields if field in places)


def length(shop: Shop, time: Time) -> str:
    return f"{plain(time):.10g} {shop.unit}".rstrip()
