"""What the floor reports of a step, and what is then left of it."""

from collections import Counter
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from core_search.errors import Fault
from core_search.options import one_of
from scheduling.given import make_names, make_whole
from scheduling.shop.model.fields import make_exact, negative, no_cells
from scheduling.shop.model.times import Time

DONE, STARTED, NOT_STARTED = "done", "started", "not started"
INTERRUPTED, AS_PLANNED = "interrupted", "as planned"
STATUSES = (DONE, STARTED, NOT_STARTED, INTERRUPTED, AS_PLANNED)


@dataclass(frozen=True)
class StepProgress:
    """How far a step has come by now. It wins over what the earlier plan says.

    `status` is "done", "started", "not started", "interrupted" (its rest is planned like any step)
    or "as planned" (only `quantity_done` is news). Left blank, it follows from the other fields.
    `remaining` is the work that is left. `machine` is where it runs, or where its rest is to.
    """

    job: str
    step: int
    status: str = ""
    quantity_done: Time | None = field(default=None, kw_only=True)
    actual_start: Time | None = field(default=None, kw_only=True)
    actual_end: Time | None = field(default=None, kw_only=True)
    remaining: Time | None = field(default=None, kw_only=True)
    machine: str | None = field(default=None, kw_only=True)
    cells: Mapping[str, str] = no_cells()

    def __post_init__(self) -> None:
        make_names(self, "job")
        make_names(self, "machine", optional=True)
        make_whole(self, "step")
        make_exact(self, "quantity_done", "actual_start", "actual_end", "remaining")

    @property
    def key(self) -> tuple[str, int]:
        """Its job's name and its step number."""
        return self.job, self.step

    @property
    def place(self) -> str:
        """What a fault calls it."""
        row = self.cells.get("job")
        return f"job {self.job}, step {self.step}" + (f" ({row})" if row else "")


class Rest(NamedTuple):
    """The `share` of a step's run time that is still to be planned. Its setup stays whole.

    If it `is_resumed`, the step has started once, so no max lag before it binds any more.
    """

    share: Time
    is_resumed: bool = False


def progress_faults(
    progress: Sequence[StepProgress],
    steps: Collection[tuple[str, int]],
    quantities: Mapping[str, Time | None],
) -> Iterator[Fault]:
    counts = Counter(report.key for report in progress)
    for report in progress:
        place = report.place
        if report.key not in steps:
            yield Fault(place, "it has progress, but is no step of the shop", "Correct or drop it")
        elif counts[report.key] > 1:
            yield Fault(place, "its progress is given twice", "Keep one")
        elif report.quantity_done and not quantities[report.job] and report.status != DONE:
            problem = "it has a quantity done, but its job has no quantity"
            yield Fault(place, problem, "Give the job's quantity, or the work that is remaining")
        yield from one_of(f"{place}: status", report.status, STATUSES) if report.status else ()
        yield from negative(place, "quantity done", report.quantity_done or 0)
        yield from negative(place, "remaining work", report.remaining or 0)
