"""Seeds as a command line spells them: `7`, `1-3` or `1,2,5-7`."""

import re
from collections.abc import Iterable
from contextlib import suppress
from numbers import Integral

from core_search.errors import Fault, InputError

MOST_SEEDS = 100_000
_RANGE = re.compile(r"\s*(-?[0-9]{1,30})\s*(?:-|–|\.\.)\s*(-?[0-9]{1,30})\s*")


def seeds_in(given: Iterable[object]) -> list[int]:
    """Each once, in the order given. A range has both of its ends."""
    parts = (part for item in given for part in _parts(item))
    return list(dict.fromkeys(seed for part in parts for seed in _seeds(part)))


def _parts(item: object) -> list[str]:
    is_whole = isinstance(item, Integral) and not isinstance(item, bool)
    return item.split(",") if isinstance(item, str) else [str(item) if is_whole else repr(item)]


def _seeds(part: str) -> Iterable[int]:
    with suppress(ValueError):
        return [int(part)]
    place, span = f'seed "{part}"', _RANGE.fullmatch(part)
    if span is None:
        remedy = "Give whole numbers or ranges, as in 7, 1-3 or 1,2,5-7"
        raise InputError(Fault(place, "this is no seed", remedy))
    first, last = map(int, span.groups())
    if first > last:
        raise InputError(Fault(place, "this range runs backwards", f"Write {last}-{first}"))
    if last - first >= MOST_SEEDS:
        raise InputError(Fault(place, f"it has more than {MOST_SEEDS:,} seeds", "Give fewer"))
    return range(first, last + 1)
