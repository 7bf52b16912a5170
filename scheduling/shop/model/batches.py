"""Machines that take several steps in one run."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

from core_search.errors import Fault
from scheduling.given import make_names
from scheduling.shop.model.fields import make_exact, no_cells
from scheduling.shop.model.times import Time, plain


@dataclass(frozen=True)
class BatchMachine:
    """A machine on which steps of one family may share a run, up to a total of `size`.

    They start together and end together, after the longest of their durations. So they must keep
    the same hours: the same resources' shifts and downtime bind them, and all or none may pause.
    """

    machine: str
    size: Time
    cells: Mapping[str, str] = no_cells()

    def __post_init__(self) -> None:
        make_names(self, "machine")
        make_exact(self, "size")


def batch_faults(batch_machines: Sequence[BatchMachine]) -> Iterator[Fault]:
    counts = Counter(batch.machine for batch in batch_machines)
    for batch in batch_machines:
        place = f"machine {batch.machine}"
        if batch.size <= 0:
            yield Fault(place, f"its batch size is {plain(batch.size)}", "Give more than 0")
        if counts[batch.machine] > 1:
            yield Fault(place, "it has two batch sizes", "Keep one")
