"""What the runs of a user's own method share, whatever the kind of problem."""

from collections.abc import Callable
from typing import Any

from core_search.tree.watch import DEFAULT_SECONDS, Status
from scheduling.benchmarks.own.answers import checked
from scheduling.benchmarks.own.calling import Call, answer_of
from scheduling.benchmarks.own.method import OwnMethod
from scheduling.benchmarks.runs.journal import Record
from scheduling.benchmarks.runs.request import Limits, Request, sense_of


def own_limits(method: OwnMethod, request: Request, seed: int) -> Limits:
    """It has one worker unless it asks for `workers`, and a time limit unless it counts work."""
    workers = request.workers if "workers" in method.takes else 1
    work = request.work_limit if "work_limit" in method.takes else None
    return Limits(seed, workers, request.time_limit or (None if work else DEFAULT_SECONDS), work)


def own_record(
    method: OwnMethod, load: Callable[[], Any], limits: Limits, is_read: bool = False
) -> Record:
    """The check is on a copy of the problem that the method has never held."""
    answer, seconds = answer_of(method, Call(load, vars(limits), is_read))
    record: Record = {"status": str(Status.UNKNOWN), "seconds": round(seconds, 3)}
    if answer is None:
        return record
    model = load()
    record |= checked(model, answer) | sense_of(model) | {"status": str(Status.FEASIBLE)}
    if record["objective"] is not None:
        record["improvements"] = [[record["seconds"], record["objective"]]]
    return record
