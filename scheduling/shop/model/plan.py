"""A timetable, with what is known of how it went."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

from scheduling.given import make_names, make_whole, shown_if_set, steady_repr
from scheduling.shop.model.clock import TimeZero
from scheduling.shop.model.fields import make_exact, make_tuples
from scheduling.shop.model.progress import Rest
from scheduling.shop.model.resources import Needs, make_needs
from scheduling.shop.model.shortcuts import ToFrame
from scheduling.shop.model.times import Time


@dataclass(frozen=True)
class PlannedOperation:
    """Where and when one step of a job runs. A step that pauses ends later by the closed time.

    `needs` says with what, its setup's needs last. The rest is for the next plan: when it really
    started and ended, the work `remaining` then, whether it is `pinned` to its machine and start,
    and whether it had `begun` when this plan was made. A re-plan clears `remaining`, and keeps
    it as `reported_remaining`, with the time that it was `reported_at`. Where part of the step had
    been done before, these times are for its `rest`.
    """

    job: str
    step: int
    machine: str | None
    start: Time
    end: Time
    needs: Needs = shown_if_set(())
    actual_start: Time | None = shown_if_set(None)
    actual_end: Time | None = shown_if_set(None)
    remaining: Time | None = shown_if_set(None)
    pinned: bool = shown_if_set(False)
    begun: bool = field(default=False, kw_only=True, compare=False, repr=False)
    reported_remaining: Time | None = field(default=None, kw_only=True, compare=False, repr=False)
    reported_at: Time | None = field(default=None, kw_only=True, compare=False, repr=False)
    rest: Rest | None = field(default=None, kw_only=True, compare=False, repr=False)

    __repr__ = steady_repr

    def __post_init__(self) -> None:
        make_names(self, "job")
        make_names(self, "machine", optional=True)
        make_whole(self, "step", "pinned", "begun")
        make_exact(self, "start", "end", "actual_start", "actual_end", "remaining")
        make_exact(self, "reported_remaining", "reported_at")
        make_needs(self, "needs")

    @property
    def key(self) -> tuple[str, int]:
        """Its job's name and its step number."""
        return self.job, self.step

    @property
    def is_estimated(self) -> bool:
        """Whether it is known to have begun, but its times are partly Lagshop's estimate."""
        is_untimed = self.actual_start is None or self.reported_remaining == 0
        return self.reported_at is not None and self.actual_end is None and is_untimed

    @property
    def is_recorded(self) -> bool:
        """Whether it tells of an actual time, or of work remaining."""
        return (self.actual_start, self.actual_end, self.remaining) != (None, None, None)


class OrderTerms(NamedTuple):
    """A job's quantity and due date."""

    quantity: Time | None
    due: Time | None


@dataclass(frozen=True)
class Plan(ToFrame):
    """A timetable, in the shop's unit from time zero. A re-plan knows the `now` it was made at.

    A plan that was made or read for a shop with a start has that shop's `time_zero`, and so keeps
    its dates in a shop with another start. Its `now` is negative if it was made before that start.
    `orders` has each job's quantity and due date as they were then, if those are known.
    """

    operations: Sequence[PlannedOperation]
    now: Time | None = field(default=None, kw_only=True, compare=False, repr=False)
    time_zero: TimeZero | None = field(default=None, kw_only=True, compare=False, repr=False)
    orders: Mapping[str, OrderTerms] = field(
        default_factory=dict, kw_only=True, compare=False, repr=False
    )

    def __post_init__(self) -> None:
        make_tuples(self, "operations")
        make_exact(self, "now")

    @cached_property
    def makespan(self) -> Time:
        """When the last step ends, or 0 if all were over before time zero."""
        return max([0, *(operation.end for operation in self.operations)])

    @cached_property
    def by_step(self) -> dict[tuple[str, int], PlannedOperation]:
        """Each entry by its job's name and its step number."""
        return {entry.key: entry for entry in self.operations}
