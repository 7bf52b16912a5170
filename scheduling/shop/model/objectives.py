"""What a shop may minimise, and how its plan is timed."""

from collections.abc import Iterator

from core_search.errors import Fault

OBJECTIVES = (
    *("makespan", "tardiness", "late jobs", "flow time"),
    *("max tardiness", "changeovers", "moves", "resequenced"),
)
DUE_DATE_OBJECTIVES = ("tardiness", "late jobs", "max tardiness")
WEIGHTED_OBJECTIVES = ("tardiness", "late jobs", "flow time")
COUNTS = ("late jobs", "moves", "resequenced")  # the objectives that are no times
OF_CHANGES = ("moves", "resequenced")  # those that compare a plan with the one before
TIMINGS = ("safe", "earliest")


def listed_objectives(text: str) -> tuple[str, ...]:
    return tuple(dict.fromkeys(name.strip() for name in text.split(",")))


def objective_faults(text: str) -> Iterator[Fault]:
    for name in listed_objectives(text):
        if name not in OBJECTIVES:
            remedy = f"Choose one of {', '.join(OBJECTIVES)}, or several with commas between"
            yield Fault("objective", f"{name!r} is not an objective", remedy)
