"""Jobs and their steps, with the lags and dates that stand on them."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from graphlib import CycleError, TopologicalSorter
from itertools import pairwise

from core_search.errors import Fault
from core_search.scalars import as_whole
from scheduling.given import as_listed, make_names, make_whole, shown_if_set, steady_repr
from scheduling.shop.model.fields import (
    label,
    make_exact,
    make_limit,
    make_tuples,
    negative,
    no_cells,
)
from scheduling.shop.model.progress import Rest
from scheduling.shop.model.resources import Needs, make_needs
from scheduling.shop.model.times import Time, plain


@dataclass(frozen=True)
class Alternative:
    """One way to do a step: a machine or None, the duration there, and what else it needs.

    `setup` is the first part of the duration. `needs`, such as {"Fitter": 2}, are held from start
    to end, and `setup_needs` for the setup alone, which then never pauses.
    """

    machine: str | None
    duration: Time
    setup: Time = shown_if_set(0)
    needs: Needs = shown_if_set(())
    setup_needs: Needs = shown_if_set(())

    __repr__ = steady_repr

    def __post_init__(self) -> None:
        make_names(self, "machine", optional=True)
        make_exact(self, "duration", "setup")
        make_needs(self, "needs", "setup_needs")

    @property
    def all_needs(self) -> Needs:
        """What tells it from another way on the same machine."""
        return self.needs + self.setup_needs


@dataclass(frozen=True)
class Operation:
    """One step of a job, with the wait after it: min_lag ≤ next start − this end ≤ max_lag.

    A `max_lag` of None is no limit, and a negative lag is an overlap. The lags of a job's last
    step have no effect. A step of duration 0 holds nothing. Without a `step` number, its job
    numbers it by position, from 1. It is done in its own way (see `Alternative`) or in one of the
    `alternatives`, within one stretch of open time unless it `may_pause`. One that has `begun`
    must start just then.

    If any step of a job says which steps it comes `after`, they follow each other only so. One
    that `holds_machine` stays on it until all its next steps have started. Its `size` counts on a
    batch machine, and is by default its job's. `not_before` is a release for this step alone.
    `name` and `notes` are for the work lists. Re-planning sets the `rest` of a step that is partly
    done, whose durations are then those of that rest.
    """

    machine: str | None
    duration: Time
    min_lag: Time = 0
    max_lag: Time | None = None
    step: int | None = None
    alternatives: Sequence[Alternative] = field(default=(), kw_only=True)
    may_pause: bool = field(default=False, kw_only=True)
    begun: Time | None = field(default=None, kw_only=True)
    setup: Time = shown_if_set(0)
    needs: Needs = shown_if_set(())
    setup_needs: Needs = shown_if_set(())
    after: tuple[int, ...] | None = shown_if_set(None)
    holds_machine: bool = shown_if_set(False)
    size: Time | None = shown_if_set(None)
    not_before: Time | None = shown_if_set(None)
    rest: Rest | None = shown_if_set(None)
    name: str = label("")
    notes: str = label("")
    cells: Mapping[str, str] = no_cells()

    __repr__ = steady_repr

    def __post_init__(self) -> None:
        make_names(self, "machine", "name", optional=True)
        make_whole(self, "step", "may_pause", "holds_machine")
        make_exact(self, "duration", "min_lag", "begun", "setup", "size", "not_before")
        make_limit(self, "max_lag")
        make_tuples(self, "alternatives")
        make_needs(self, "needs", "setup_needs")
        if self.after is not None:
            object.__setattr__(self, "after", tuple(map(as_whole, as_listed(self.after))))

    @property
    def ways(self) -> tuple["Way", ...]:
        """Every way to do it, its own first."""
        return self, *self.alternatives

    @property
    def all_needs(self) -> Needs:
        """What the step needs, and then what its setup does."""
        return self.needs + self.setup_needs

    @cached_property
    def durations(self) -> Mapping[str | None, Time]:
        """The duration on each machine that can do it, `machine` first."""
        return {way.machine: way.duration for way in self.ways}


# An operation is its own first way, which spares an object for each step of a large shop.
Way = Operation | Alternative


@dataclass(frozen=True)
class Job:
    """Operations in order. None starts before `release`, and none ends after `deadline`.

    `due` and `weight` bear on the objective alone. `family`, by default the job's name, sets its
    changeovers and batches. What it `needs` is held from its first start to its last end, and must
    be open while its steps run. `product`, `quantity` and `notes` are for the work lists.
    """

    name: str
    operations: Sequence[Operation]
    release: Time = field(default=0, kw_only=True)
    due: Time | None = field(default=None, kw_only=True)
    deadline: Time | None = field(default=None, kw_only=True)
    weight: Time = field(default=1, kw_only=True)
    family: str = field(default="", kw_only=True)
    needs: Needs = shown_if_set(())
    size: Time = shown_if_set(1)
    product: str = label("")
    quantity: Time | None = label(None)
    notes: str = label("")
    cells: Mapping[str, str] = no_cells()

    __repr__ = steady_repr

    def __post_init__(self) -> None:
        make_names(self, "name")
        make_names(self, "family", "product", optional=True)
        make_tuples(self, "operations")
        make_exact(self, "release", "due", "weight", "size", "quantity")
        make_limit(self, "deadline")
        make_needs(self, "needs")
        object.__setattr__(self, "family", self.family or self.name)

    @cached_property
    def steps(self) -> tuple[int, ...]:
        """The step number of each operation."""
        return tuple(
            position if operation.step is None else operation.step
            for position, operation in enumerate(self.operations, 1)
        )

    @cached_property
    def is_chain(self) -> bool:
        """Whether its steps simply follow each other in order."""
        return all(operation.after is None for operation in self.operations)

    @property
    def route(self) -> Iterator[tuple[int, int]]:
        """The positions of each step and of a next step."""
        if self.is_chain:
            return pairwise(range(len(self.operations)))
        positions = {number: position for position, number in enumerate(self.steps)}
        return (
            (positions[number], position)
            for position, operation in enumerate(self.operations)
            for number in dict.fromkeys(operation.after or ())
        )


def job_faults(job: Job) -> Iterator[Fault]:
    place = f"job {job.name}"
    if not job.operations:
        yield Fault(place, "it has no steps", "Add a step or drop the job")
    if any(earlier >= later for earlier, later in pairwise(job.steps)):
        yield Fault(place, "its step numbers don't rise", "Number the steps in order")
    yield from negative(place, "weight", job.weight)
    yield from negative(place, "size", job.size)
    for step, op in zip(job.steps, job.operations, strict=True):
        yield from _operation_faults(f"{place}, step {step}", op)
    if not job.is_chain:
        yield from _route_faults(place, job)


def lag_faults(place: str, min_lag: Time, max_lag: Time | None) -> Iterator[Fault]:
    if max_lag is not None and max_lag < min_lag:
        problem = f"the max lag {plain(max_lag)} is below the min lag {plain(min_lag)}"
        yield Fault(place, problem, "Raise the max lag or lower the min lag")


def _operation_faults(place: str, op: Operation) -> Iterator[Fault]:
    for way in op.ways:
        if way.duration < 0:
            yield from negative(place, "duration", way.duration)
        elif not 0 <= way.setup <= way.duration:
            problem = f"the setup {plain(way.setup)} is not a part of the duration"
            yield Fault(place, problem, f"Give from 0 to {plain(way.duration)}")
        if way.setup_needs and not way.setup:
            remedy = "Give its setup time, or list that under needs"
            yield Fault(place, "its setup needs something but takes no time", remedy)
        if op.holds_machine and not (way.duration and way.machine is not None):
            problem = "it holds its machine, but has none or takes no time there"
            yield Fault(place, problem, "Give it a machine and a duration above 0")
    if op.begun or op.size:
        yield from negative(place, "time at which it began", op.begun or 0)
        yield from negative(place, "size", op.size or 0)
    if op.alternatives and len({(way.machine, way.all_needs) for way in op.ways}) < len(op.ways):
        yield Fault(place, "a machine is listed twice", "List each alternative once")
    if op.max_lag is not None:
        yield from lag_faults(place, op.min_lag, op.max_lag)


def _route_faults(place: str, job: Job) -> Iterator[Fault]:
    after = {step: op.after or () for step, op in zip(job.steps, job.operations, strict=True)}
    for step, earlier_steps in after.items():
        for earlier in earlier_steps:
            if earlier not in after:
                problem = f"it comes after step {earlier}, which the job doesn't have"
                yield Fault(f"{place}, step {step}", problem, "Name steps of the same job")
    try:
        TopologicalSorter(after).prepare()
    except CycleError as error:
        circle = " before ".join(map(str, error.args[1]))
        yield Fault(place, f"its steps run in a circle: {circle}", "Take one of these out")
