"""Checks of option values, each yielding a fault that names the option and its remedy."""

from collections.abc import Iterable, Iterator
from itertools import chain

from core_search.errors import Fault, InputError

PLACEMENTS = ("top-first", "bottom-first")
CLIMBS = ("first", "best")
# A mixed mode names the counting above the split depth, then the counting from there down.
MIXED_COUNTINGS = ("binary-then-non-binary", "non-binary-then-binary")
COUNTINGS = ("binary", "non-binary", *MIXED_COUNTINGS)


def refuse(*checks: Iterable[Fault]) -> None:
    """Raise the faults of all the checks at once, if there are any."""
    if faults := list(chain(*checks)):
        raise InputError(*faults)


def one_of(name: str, value: object, allowed: tuple[str | None, ...]) -> Iterator[Fault]:
    if value not in allowed:
        listed = ", ".join(str(option) for option in allowed)
        yield Fault(name, f"{value!r} is not known", f"Choose one of {listed}")


def whole(name: str, value: object, least: int, *, optional: bool = False) -> Iterator[Fault]:
    if value is None and optional:
        return
    if not isinstance(value, int) or isinstance(value, bool) or value < least:
        kind = "an int" if type(value).__module__ == "numpy" else "a whole number"
        yield Fault(name, f"{value!r} can't be used", f"Give {kind}, {least} or more")


def discrepancy_rules(placement: str, counting: str, split_depth: int | None) -> Iterator[Fault]:
    yield from one_of("placement", placement, PLACEMENTS)
    yield from one_of("counting", counting, COUNTINGS)
    if counting not in MIXED_COUNTINGS:
        if split_depth is not None:
            remedy = f"Leave it out, or count {' or '.join(MIXED_COUNTINGS)}"
            yield Fault("split depth", f"{counting} counting has no split", remedy)
    elif split_depth is None:
        remedy = "Give the number of levels that are counted the first way"
        yield Fault("split depth", f"{counting} counting needs one", remedy)
    else:
        yield from whole("split depth", split_depth, 1)


def share(name: str, value: object) -> Iterator[Fault]:
    if not isinstance(value, int | float) or not 0 <= value <= 1:
        yield Fault(name, f"{value!r} can't be used", "Give a number from 0 to 1")


def flag(name: str, value: object) -> Iterator[Fault]:
    if not isinstance(value, bool):
        yield Fault(name, f"{value!r} can't be used", "Give yes or no; in Python, True or False")
