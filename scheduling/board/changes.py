"""What a planner has changed in the shop. Each change lasts until the input has it too."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from core_search.errors import Fault, InputError
from scheduling.shop.explaining.easing import Easing
from scheduling.shop.model import Downtime, Job, Overtime, Shop
from scheduling.shop.model.phrases import amount, due_moment, period, some_of
from scheduling.shop.model.rebasing import Rebasing
from scheduling.shop.model.times import Time
from scheduling.shop.reading.jobs.orders import Amendment
from scheduling.shop.reading.order_book import OrderBook

ORDER_FIELDS = ("quantity", "due", "weight", "family")


@dataclass(frozen=True)
class OrderChange:
    """With an `item`, the order is a new one. A field of None stays as the input has it."""

    job: str
    item: str | None = None
    quantity: Time | None = None
    due: Time | None = None
    weight: Time | None = None
    family: str | None = None

    def beyond(self, job: Job | None) -> "OrderChange | None":
        """What is left of it, given the input's job of that name."""
        if self.item is not None or job is None:
            return self if self.item is not None and job is None else None
        own = {name: getattr(self, name) for name in ORDER_FIELDS}
        left = OrderChange(self.job, **{n: v for n, v in own.items() if v != getattr(job, n)})
        return None if left == OrderChange(self.job) else left

    def applied_to(self, job: Job) -> Job:
        """The quantity is the reader's to apply, since it changes the steps."""
        given = {name: getattr(self, name) for name in ORDER_FIELDS[1:]}
        return replace(job, **{name: value for name, value in given.items() if value is not None})


@dataclass(frozen=True)
class ExtraHours:
    """Overtime that was added in one go."""

    periods: tuple[Overtime, ...]


Change = OrderChange | ExtraHours | Easing


def rebased_change(change: Change, rebasing: Rebasing) -> Change:
    at = rebasing.moment
    if isinstance(change, ExtraHours):
        return ExtraHours(
            tuple(Overtime(o.machine, at(o.start), at(o.end)) for o in change.periods)
        )
    if isinstance(change, OrderChange) and change.due is not None:
        return replace(change, due=at(change.due))
    return change


def change_text(shop: Shop, change: Change) -> str:
    if isinstance(change, Easing):
        return change.text[0].upper() + change.text[1:]
    if isinstance(change, ExtraHours):
        names = dict.fromkeys(extra.machine or "all machines" for extra in change.periods)
        times = dict.fromkeys(period(shop, extra.start, extra.end) for extra in change.periods)
        return f"Overtime for {some_of(list(names))}, {some_of(list(times), 2)}"
    parts = (
        change.item and f"a new order of {change.item}",
        change.quantity is not None and f"quantity {amount(change.quantity)}",
        change.due is not None and f"due {due_moment(shop, change.due)}",
        change.weight not in (None, change.item and 1) and f"priority {amount(change.weight or 0)}",
        change.family and f"family {change.family}",
    )
    return f"{change.job}: {', '.join(part for part in parts if part)}"


class ChangedShop:
    """The `shop` with the changes, and those of them that are `pending`: the input lacks them.

    A new order that this input can't make is pending too, and has one of the `faults`.
    """

    def __init__(self, given: Shop, book: OrderBook | None, changes: Sequence[Change]) -> None:
        self.shop, self._given = given, given
        self.pending: list[Change] = []
        self.faults: list[Fault] = []
        jobs = {job.name: job for job in given.jobs}
        orders = (c.beyond(jobs.get(c.job)) for c in changes if isinstance(c, OrderChange))
        self._change_orders(list(filter(None, orders)), book)
        for change in changes:
            if isinstance(change, Easing):
                self._ease(change)
            elif isinstance(change, ExtraHours):
                self._open(change)

    def _change_orders(self, changes: list[OrderChange], book: OrderBook | None) -> None:
        self.pending += changes
        amendments = []
        for change in (c for c in changes if c.item is not None or c.quantity is not None):
            if book is not None and change.item in (None, *book.items):
                amendments.append(Amendment(change.job, change.item, change.quantity))
            else:
                problem = f'the input has no steps for "{change.item or change.job}" to scale'
                remedy = "Put the order in the input, and remove this change"
                self.faults.append(Fault(f"order {change.job}", problem, remedy))
        if amendments and book is not None:
            try:
                self.shop = book.shop_with(amendments)
            except InputError as error:
                self.faults += error.faults
        if own := {change.job: change for change in changes}:
            jobs = (own[j.name].applied_to(j) if j.name in own else j for j in self.shop.jobs)
            self.shop = replace(self.shop, jobs=tuple(jobs))

    def _ease(self, easing: Easing) -> None:
        if (eased := easing.applied_to(self.shop)) != self.shop:
            self.shop = eased
            self.pending.append(easing)

    def _open(self, hours: ExtraHours) -> None:
        shop = self.shop
        known = (o for o in hours.periods if o.machine in (None, *shop.machines, *shop.capacities))
        if added := tuple(o for o in known if not is_covered(o, self._given.overtime)):
            self.shop = replace(shop, overtime=(*shop.overtime, *added))
            self.pending.append(ExtraHours(added))


def is_covered(own: Downtime | Overtime, others: Sequence[Downtime | Overtime]) -> bool:
    return any(
        other.machine == own.machine and other.start <= own.start and own.end <= other.end
        for other in others
    )
