"""What sequencing a line returns."""

from dataclasses import InitVar, dataclass
from pkgutil import resolve_name
from typing import ClassVar, cast

from core_search.summary import Summarised, first_few
from core_search.tree.watch import Status, StopReason
from scheduling.cars.checking import Score, figures
from scheduling.cars.model import Line
from scheduling.wording import counted

# Writing stands on results, so it is named here and loaded when it is called.
_CHART = "scheduling.cars.writing:result_chart"


@dataclass(frozen=True, kw_only=True, repr=False)
class LineResult(Summarised):
    """A sequence of names with its score, what is proved about it, and how the search went.

    It prints as a short summary, to which a notebook adds the chart of the options' loads.

    Attributes:
        status: "optimal" or "infeasible" (both proved), "feasible", or "unknown". It speaks of
            the objective, not of the ties that are broken after it.
        sequence: The name of a car, or of its class, for each position; None if none was found.
        score: What `score_sequence` makes of it.
        lower_bound: No sequence has a lower objective.
        reason: Why no valid sequence exists or, beside one, why no clean one does.
        stop_reason: "finished", "time limit", "work limit" or "interrupted".
        improvements: The seconds and the objective of each new best, the start first.
        seed: As it was given.
        seconds: How long the search took.
        work: The units of work that it did, as `work_limit` counts them.
    """

    status: Status
    stop_reason: StopReason
    sequence: tuple[str, ...] | None
    score: Score | None
    lower_bound: int
    reason: str
    seed: int
    seconds: float
    work: int
    improvements: tuple[tuple[float, int], ...]
    # For the summary and the chart. It is no field, so that `asdict` and `==` pass it by.
    line: InitVar[Line | None] = None
    _line: ClassVar[Line | None] = None

    def __post_init__(self, line: Line | None) -> None:
        object.__setattr__(self, "_line", line)

    @property
    def objective(self) -> int | None:
        """The sequence's cost by the line's `measure`."""
        return None if self.score is None else self.score.objective

    def _facts(self) -> dict[str, object]:
        line, names = self._line, self.sequence or ()
        return {
            "Line": line and f"{line.name}, {counted(line.length, 'car')}",
            "Status": self.status,
            "Objective": self.objective,
            "Lower bound": self.lower_bound,
            **(figures(line, self.score) if line and self.score else {}),
            "Note": self.reason,
            "Sequence": first_few(names, len(names), 5),
            "Warnings": line and first_few(line.warnings, len(line.warnings), 1),
            "Search": f"{self.seconds:.1f} s, {self.stop_reason}",
        }

    def _chart(self) -> bytes | None:
        if self._line is None or self.sequence is None:
            return None
        return cast("bytes", resolve_name(_CHART)(self._line, self))
