"""A step is done in one of its ways, and a machine takes one run at a time."""

from collections.abc import Iterator

from scheduling.shop.checking.placement import Placement, from_to
from scheduling.shop.model.resources import needs_text
from scheduling.shop.model.violation import Violation


def violations(placement: Placement) -> Iterator[Violation]:
    shop = placement.shop
    for placed in placement:
        if placed.step.ways_for(placed.entry):
            continue
        entry, able = placed.entry, placed.step.operation.ways
        if all(way.machine != entry.machine for way in able):
            names = " or ".join(dict.fromkeys(way.machine or "no machine" for way in able))
            message = f"{placed} is on {entry.machine or 'no machine'}, but needs {names}"
            yield placed.breaks("machine", message)
        else:
            here = (way for way in able if way.machine == entry.machine)
            names = " or ".join(needs_text(way.all_needs) or "nothing" for way in here)
            yield placed.breaks(
                "needs", f"{placed} has {needs_text(entry.needs)}, but needs {names}"
            )
    for turn in placement.turns:
        first, ahead = turn.first, turn.ahead
        if ahead is not None and first.entry.start < ahead.leaves:
            start, end = first.entry.start, min(first.leaves, ahead.leaves)
            message = f"{ahead} and {first} are both on {turn.machine} {from_to(shop, start, end)}"
            if start >= ahead.entry.end:
                message += f", as {ahead.entry.job} stays there until its next step starts"
            yield first.breaks("overlap", message, end - start, ahead)
