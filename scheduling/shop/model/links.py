"""Links between any two steps, and the waits that both they and the jobs' own lags bound."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from core_search.errors import Fault
from scheduling.given import make_names, make_whole
from scheduling.shop.model.fields import make_exact, make_limit, no_cells
from scheduling.shop.model.jobs import Job, lag_faults
from scheduling.shop.model.times import Time

LINK_KINDS = ("end-start", "start-start", "end-end", "start-end")


@dataclass(frozen=True)
class Link:
    """A lag between steps of any two jobs: min_lag ≤ the later event − the earlier ≤ max_lag.

    `kind` names the two events. A `from_step` of None is each step that nothing in its job
    follows, and a `to_step` of None each step that follows nothing.
    """

    from_job: str
    from_step: int | None
    to_job: str
    to_step: int | None
    min_lag: Time = 0
    max_lag: Time | None = None
    kind: str = "end-start"
    cells: Mapping[str, str] = no_cells()

    def __post_init__(self) -> None:
        make_names(self, "from_job", "to_job")
        make_whole(self, "from_step", "to_step")
        make_exact(self, "min_lag")
        make_limit(self, "max_lag")


class Wait(NamedTuple):
    """The time between two steps, by their places in `Shop.steps`.

    With no `link` they are consecutive steps of a job, and the lags are the earlier one's.
    """

    earlier: int
    later: int
    min_lag: Time
    max_lag: Time | None
    link: Link | None = None

    @property
    def from_end(self) -> bool:
        return self.link is None or self.link.kind.startswith("end")

    @property
    def to_end(self) -> bool:
        return self.link is not None and self.link.kind.endswith("end")

    @property
    def pulled_ends(self) -> list[int]:
        """The places of the steps that it may keep from ending early."""
        is_held_back = self.from_end and self.max_lag is not None
        return [self.earlier] * is_held_back + [self.later] * self.to_end


def waits_of(jobs: Sequence[Job], links: Sequence[Link]) -> Iterator[Wait]:
    firsts: dict[str, tuple[Job, int]] = {}
    first = 0
    for job in jobs:
        firsts[job.name] = job, first
        for earlier, later in job.route:
            op = job.operations[earlier]
            yield Wait(first + earlier, first + later, op.min_lag, op.max_lag)
        first += len(job.operations)

    def places(name: str, number: int | None, side: int) -> list[int]:
        job, first = firsts[name]
        if number is not None:
            return [first + job.steps.index(number)]
        inner = {pair[side] for pair in job.route}
        return [first + position for position in range(len(job.steps)) if position not in inner]

    for link in links:
        for earlier in places(link.from_job, link.from_step, 0):
            for later in places(link.to_job, link.to_step, 1):
                yield Wait(earlier, later, link.min_lag, link.max_lag, link)


def link_faults(links: Sequence[Link], jobs: Sequence[Job]) -> Iterator[Fault]:
    steps = {job.name: job.steps for job in jobs} if links else {}
    for link in links:
        place = f"link from {link.from_job} to {link.to_job}"
        for name, number in (link.from_job, link.from_step), (link.to_job, link.to_step):
            if name not in steps:
                yield Fault(place, f"there is no job {name}", "Name a job of the shop")
            elif number is not None and number not in steps[name]:
                yield Fault(place, f"{name} has no step {number}", "Name one of its steps")
        if link.kind not in LINK_KINDS:
            remedy = f"Choose one of {', '.join(LINK_KINDS)}"
            yield Fault(place, f"{link.kind!r} is not a kind of link", remedy)
        yield from lag_faults(place, link.min_lag, link.max_lag)
