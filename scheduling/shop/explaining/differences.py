"""What has changed since an earlier plan: among the steps, and among the orders."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field, replace

from scheduling.shop.checking.objectives import has_moved, resequenced_steps
from scheduling.shop.checking.placement import is_finished
from scheduling.shop.model import Job, Plan, PlannedOperation, Shop
from scheduling.shop.model.phrases import amount, due_moment


@dataclass(frozen=True)
class Change:
    """A step that differs between two plans; it is absent from one if new or dropped."""

    before: PlannedOperation | None
    after: PlannedOperation | None

    @property
    def step(self) -> PlannedOperation:
        entry = self.after or self.before
        assert entry is not None
        return entry

    @property
    def kind(self) -> str:
        """Only `moved` counts as a move. Empty if nothing differs that the floor would notice."""
        old, new = self.before, self.after
        if old is None or new is None:
            return "new" if old is None else "dropped"
        if has_moved(old, new) and not new.is_recorded:
            return "moved"
        if old.needs and dict(old.needs) != dict(new.needs):
            return "reassigned"
        if (old.machine, old.start, old.end) == (new.machine, new.start, new.end):
            return ""
        return "as it ran" if new.begun or new.is_recorded else "new end"


def changes(before: Plan, after: Plan) -> list[Change]:
    earlier, later = before.by_step, after.by_step
    pairs = (Change(earlier.get(key), later.get(key)) for key in later | earlier)
    return [change for change in pairs if change.kind]


def change_counts(before: Plan, after: Plan) -> dict[str, int]:
    """A step that has `slid` is one that has moved, but keeps its machine and its place there."""
    found, resequenced = changes(before, after), set(resequenced_steps(before, after))
    kinds = Counter(change.kind for change in found)
    slid = sum(change.kind == "moved" and change.step.key not in resequenced for change in found)
    counts = {"moved": kinds["moved"], "resequenced": len(resequenced), "slid": slid}
    return counts | {kind: kinds[kind] for kind in ("reassigned", "new", "dropped")}


@dataclass
class OrderNews:
    """Jobs by name. One that is `gone` has left the input before its planned end.

    `changed` says of each job what is different.
    """

    finished: list[str] = field(default_factory=list)
    gone: list[str] = field(default_factory=list)
    new: list[str] = field(default_factory=list)
    changed: dict[str, str] = field(default_factory=dict)

    def listed(self) -> Iterator[tuple[str, list[str]]]:
        """Each kind of news that there is, with a few words for each of its jobs."""
        changed = [f"{name}: {how}" for name, how in self.changed.items()]
        kinds = {"finished": self.finished, "gone": self.gone, "new": self.new, "changed": changed}
        return ((kind, names) for kind, names in kinds.items() if names)


def order_news(shop: Shop, before: Plan) -> OrderNews:
    """For a shop as it stands now, since the plan `before`."""
    news, planned = OrderNews(), defaultdict(list)
    for entry in before.operations:
        planned[entry.job].append(entry)
    for job in shop.jobs:
        entries, facts = planned.pop(job.name, []), [step.fact for step in shop.steps_of(job)]
        if all(fact and fact.end <= shop.now for fact in facts):
            news.finished += [job.name] * (not entries or not _were_over(entries, before))
        elif not entries:
            news.new.append(job.name)
        elif differences := ", ".join(_differences(shop, job, before, entries)):
            news.changed[job.name] = differences
    for name, entries in planned.items():
        if not _were_over(entries, before):
            is_through = all(is_finished(entry, shop.now) for entry in entries)
            (news.finished if is_through else news.gone).append(name)
    return news


def _were_over(entries: list[PlannedOperation], plan: Plan) -> bool:
    return all(entry.begun and entry.end <= (plan.now or 0) for entry in entries)


def _differences(
    shop: Shop, job: Job, before: Plan, entries: list[PlannedOperation]
) -> Iterator[str]:
    """A plan of an earlier release has no quantities, but its steps' lengths tell of a change."""
    quantity, due = before.orders.get(job.name, (None, None))
    if None not in (quantity, job.quantity) and quantity != job.quantity:
        yield f"quantity {amount(job.quantity or 0)} (was {amount(quantity or 0)})"
    elif any(_takes_other_time(shop, entry) for entry in entries):
        yield "other times"
    elif not {*job.steps} <= {entry.step for entry in entries}:
        yield "new steps"
    if job.name in before.orders and due != job.due:
        new, old = ("none" if date is None else due_moment(shop, date) for date in (job.due, due))
        yield f"due {new} (was {old})"


def _takes_other_time(shop: Shop, entry: PlannedOperation) -> bool:
    if entry.key not in shop.places or entry.machine in shop.batch_sizes or entry.begun:
        return False
    step = shop.steps[shop.places[entry.key]]
    if step.operation.rest != entry.rest or not (ways := step.ways_for(entry)):
        return False
    length = entry.end - entry.start
    if not step.operation.may_pause:
        return all(way.duration != length for way in ways)
    # New downtime or overtime changes how long a step may pause, but not its work.
    hours = shop.hours_for(step.job, ways[0])
    worked = (
        each.open_time(entry.start, entry.end) for each in (hours, replace(hours, downtime=()))
    )
    return {length, *worked}.isdisjoint(way.duration for way in ways)
