"""Pauses that are valid, but that the setting `sparing` would rather do without."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import islice
from typing import NamedTuple

from core_search.errors import Fault
from scheduling.shop.checking.placement import Placed, Placement
from scheduling.shop.model import Shop
from scheduling.shop.model.calendars import ONE_PIECE, SHORTEST_PIECE
from scheduling.shop.model.pausing import MOST_PIECES, Pausing
from scheduling.shop.model.phrases import amount, period


class PoorPause(NamedTuple):
    """A step that goes against one `rule` of sparing pauses."""

    placed: Placed
    rule: str
    problem: str


def poor_pauses(placement: Placement) -> Iterator[PoorPause]:
    shop, pausing = placement.shop, Pausing(placement.shop)
    if shop.pausing == "free" or not (shop.shifts or shop.downtime):
        return
    runs = {placed: turn.run for turn in placement.turns for placed in turn.run}
    for placed in placement:
        step, start, end = placed.step, placed.entry.start, placed.entry.end
        if placed.is_past or not step.operation.may_pause or end - start <= placed.way.duration:
            continue
        hours = shop.hours_for(step.job, placed.way)
        pieces = list(islice(hours.open_periods(start, end), MOST_PIECES))
        if len(pieces) < 2:
            continue
        pause = period(shop, pieces[0][1], pieces[1][0])
        longest = max(runs.get(placed, [placed]), key=lambda mate: mate.way.duration)
        is_needless = pausing.can_keep(longest.step, longest.way, longest.way.duration)
        if is_needless and step.key in pausing.before_max_lag:
            problem = f"it pauses ({pause}), and the max lag after it counts only from its end"
            yield PoorPause(placed, ONE_PIECE, problem)
        if len(pieces) == MOST_PIECES:
            pieces += list(hours.open_periods(end - shop.least_piece, end))[-1:]
        if (least := min(closes - opens for opens, closes in pieces)) < shop.least_piece:
            piece, shortest = amount(least, shop.unit), amount(shop.least_piece, shop.unit)
            problem = (
                f"a pause leaves it a piece of {piece}, below the shortest piece of {shortest}"
            )
            yield PoorPause(placed, SHORTEST_PIECE, problem)


def pause_warnings(placement: Placement) -> Iterator[Fault]:
    remedy = "See that the work can stand like this, or make room to do it otherwise"
    return (Fault(str(pause.placed), pause.problem, remedy) for pause in poor_pauses(placement))


def allowing(pauses: Iterable[PoorPause], shop: Shop) -> Shop:
    """The shop with the waivers that a search needs in order to keep these pauses."""
    waivers = sorted({(pause.placed.entry.job, pause.rule) for pause in pauses})
    return replace(shop, pause_waivers=tuple(waivers)) if waivers else shop
