"""What solving a CSP or a weighted CSP returns."""

from collections.abc import Mapping
from dataclasses import dataclass

from core_search.summary import Summarised, first_few
from core_search.tree.watch import Status, StopReason


@dataclass(frozen=True, kw_only=True, repr=False)
class CspResult(Summarised):
    """A checked assignment for a CSP or a weighted one, what is proved, and how the search went.

    It prints as a short summary.

    Attributes:
        status: "optimal" or "infeasible" (both proved), "feasible", or "unknown".
        assignment: The values by the variables' names, or None if no solution was found.
        cost: The objective's value, if there is an objective and an assignment.
        bound: A value of the objective that no solution beats, if one is known.
        solutions: For the goal "all", each that was met.
        count: The solutions met. For the goals "all" and "count", all there are if `exhausted`.
        exhausted: Whether no wanted solution can have been missed.
        stop_reason: "finished", "time limit", "work limit" or "interrupted".
        improvements: The seconds and the cost of each new best.
        nodes: The values that were tried.
        failures: The dead ends.
        seconds: How long the search took.
        work: The units of work that it did, as `work_limit` counts them.
    """

    status: Status
    stop_reason: StopReason
    exhausted: bool
    assignment: Mapping[str, int] | None
    cost: int | None = None
    bound: int | None = None
    solutions: tuple[Mapping[str, int], ...] = ()
    count: int = 0
    nodes: int = 0
    failures: int = 0
    work: int
    seconds: float
    improvements: tuple[tuple[float, int], ...] = ()

    @property
    def objective(self) -> int | None:
        """The `cost`, by the name that every result has."""
        return self.cost

    @property
    def lower_bound(self) -> int | None:
        """The `bound`, by the name that every result has."""
        return self.bound

    def _facts(self) -> dict[str, object]:
        values = self.assignment or {}
        return {
            "Status": self.status,
            "Objective": self.cost,
            "Bound": self.bound,
            "Solutions met": f"{self.count:,}" if self.cost is None and self.count > 1 else None,
            "Assignment": first_few((f"{n}={value}" for n, value in values.items()), len(values)),
            "Search": f"{self.nodes:,} nodes, {self.seconds:.1f} s, {self.stop_reason}",
        }
