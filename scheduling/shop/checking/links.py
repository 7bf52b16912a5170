"""Each wait, within a job or along a link, lies between its min and its max lag."""

from collections.abc import Iterator

from scheduling.shop.checking.placement import Placed, Placement
from scheduling.shop.model import Shop
from scheduling.shop.model.links import Wait
from scheduling.shop.model.past import min_lag_is_lost, time_of
from scheduling.shop.model.phrases import amount
from scheduling.shop.model.times import Time, magnitude
from scheduling.shop.model.violation import Violation


def violations(placement: Placement) -> Iterator[Violation]:
    shop = placement.shop
    for wait, earlier, later in placed_waits(placement):
        length = length_of(wait, earlier, later)
        if length < wait.min_lag:
            kind, lag, side, is_past = "min lag", wait.min_lag, "less", min_lag_is_lost(shop, wait)
        elif wait.max_lag is not None and length > wait.max_lag:
            kind, lag, side = "max lag", wait.max_lag, "more"
            is_past = earlier.is_past and later.is_past
        else:
            continue
        message = _described(shop, wait, earlier, later)
        if length >= 0:
            message += f", {side} than the {kind} of {amount(lag, shop.unit)}"
        elif lag < 0:
            bound = "at most" if kind == "min lag" else "at least"
            message += f", but the {kind} makes that {bound} {amount(-lag, shop.unit)}"
        elif lag:
            message += f", but the {kind} is {amount(lag, shop.unit)}"
        steps = earlier.entry.key, later.entry.key
        yield Violation(kind, message, magnitude(length - lag), steps, is_past)


def placed_waits(placement: Placement) -> Iterator[tuple[Wait, Placed, Placed]]:
    for wait in placement.shop.waits:
        earlier, later = placement.by_place.get(wait.earlier), placement.by_place.get(wait.later)
        if earlier is not None and later is not None:
            yield wait, earlier, later


def length_of(wait: Wait, earlier: Placed, later: Placed) -> Time:
    return time_of(later.entry, wait.to_end) - time_of(earlier.entry, wait.from_end)


def _described(shop: Shop, wait: Wait, earlier: Placed, later: Placed) -> str:
    length = length_of(wait, earlier, later)
    gap = amount(magnitude(length), shop.unit)
    if wait.link is None and length >= 0:
        steps = f"steps {earlier.entry.step} and {later.entry.step}"
        return f"{earlier.entry.job} waits {gap} between {steps}"
    if wait.link is None:
        return f"{later} starts {gap} before step {earlier.entry.step} ends"
    first, second = wait.link.kind.split("-")
    side = "before" if length < 0 else "after"
    return f"{later} {second}s {gap} {side} {earlier} {first}s" + " (a link)" * (length < 0)
