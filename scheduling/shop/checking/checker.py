"""Lists every rule that a plan breaks."""

from scheduling.shop.checking import (
    batches,
    calendars,
    changeovers,
    dates,
    links,
    machines,
    past,
    permutation,
    resources,
    transport,
)
from scheduling.shop.checking.clock_changes import clock_warnings
from scheduling.shop.checking.pauses import pause_warnings
from scheduling.shop.checking.placement import Placement
from scheduling.shop.checking.ways import settle_ways
from scheduling.shop.model import Plan, Shop
from scheduling.shop.model.replanning import as_recorded
from scheduling.shop.model.violation import Violation

_RULES = (
    *(machines, batches, calendars, dates, past),
    *(links, transport, changeovers, resources, permutation),
)


def check(shop: Shop, plan: Plan) -> tuple[Violation, ...]:
    """Every rule of the shop that the plan breaks; none if it is valid.

    What a re-plan's past has broken does not count against it.
    """
    return tuple(broken for broken in all_broken(*as_recorded(shop, plan)) if not broken.is_past)


def all_broken(shop: Shop, plan: Plan) -> tuple[Violation, ...]:
    """What the plan breaks, and what the shop's past has."""
    return broken_in(placement_of(shop, plan))


def broken_in(placement: Placement) -> tuple[Violation, ...]:
    broken = (violation for rule in _RULES for violation in rule.violations(placement))
    return (*placement.mismatches, *(b for b in broken if not _rests_on_estimates(placement, b)))


def _rests_on_estimates(placement: Placement, violation: Violation) -> bool:
    """Where the floor gave no times, it is not known that the past has broken anything."""
    if not violation.is_past or violation.kind == "deadline":
        return False
    shop = placement.shop
    facts = (shop.steps[shop.places[key]].fact for key in violation.steps)
    return any(fact is not None and fact.is_estimated for fact in facts)


def warnings_on(placement: Placement) -> tuple[str, ...]:
    """Where a plan keeps a rule on paper, but perhaps not on the floor."""
    return tuple(map(str, (*pause_warnings(placement), *clock_warnings(placement))))


def placement_of(shop: Shop, plan: Plan) -> Placement:
    placement = Placement(shop, plan)
    settle_ways(placement)
    return placement


def breaches_among(broken: tuple[Violation, ...]) -> tuple[Violation, ...]:
    """Each rule once: of a job's steps that end after its deadline, only the last."""
    late = sorted((b for b in broken if b.kind == "deadline"), key=lambda b: b.by or 0)
    last = {violation.steps[0][0]: violation for violation in late}
    return tuple(b for b in broken if b.kind != "deadline" or b is last[b.steps[0][0]])
