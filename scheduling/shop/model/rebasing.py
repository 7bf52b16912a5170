"""A plan keeps its dates when it is given to a shop with another start or unit."""

import datetime as dt
from dataclasses import dataclass, replace
from fractions import Fraction

from scheduling.shop.model.clock import TimeZero
from scheduling.shop.model.plan import Plan, PlannedOperation
from scheduling.shop.model.shop import Shop
from scheduling.shop.model.times import Time, exact
from scheduling.units import SECONDS_IN

_MOMENTS = ("start", "end", "actual_start", "actual_end", "reported_at")
_LENGTHS = ("remaining", "reported_remaining")


@dataclass(frozen=True)
class Rebasing:
    """In the new shop, the old time zero lies at `zero` and the old unit is `scale` long."""

    zero: Time = 0
    scale: Time = 1

    @classmethod
    def between(cls, old: TimeZero | None, shop: Shop) -> "Rebasing":
        """Unless both have a start there are no dates to keep, and the numbers stay."""
        if old is None or shop.time_zero in (None, old):
            return cls()
        scale = Fraction(SECONDS_IN[old.unit], SECONDS_IN[shop.unit])
        return cls(shop.time_of(dt.datetime.fromisoformat(old.date)), exact(scale))

    def moment(self, time: Time) -> Time:
        return exact(self.zero + self.scale * time)

    def entry(self, entry: PlannedOperation) -> PlannedOperation:
        given = {name: getattr(entry, name) for name in _MOMENTS + _LENGTHS}
        changed = {
            name: time * self.scale + (self.zero if name in _MOMENTS else 0)
            for name, time in given.items()
            if time is not None
        }
        return replace(entry, **changed)

    def made_at(self, now: Time | None) -> Time | None:
        """A first plan was made at its own time zero, which matters once that is in the past."""
        return self.moment(now or 0) if now is not None or self.zero < 0 else None


def rebased(plan: Plan, shop: Shop) -> Plan:
    """The same dates, counted from the shop's time zero. Times before that are negative."""
    rebasing = Rebasing.between(plan.time_zero, shop)
    if rebasing == Rebasing():
        return plan
    entries = tuple(map(rebasing.entry, plan.operations))
    orders = {
        job: terms if terms.due is None else terms._replace(due=rebasing.moment(terms.due))
        for job, terms in plan.orders.items()
    }
    return Plan(entries, now=rebasing.made_at(plan.now), time_zero=shop.time_zero, orders=orders)
