"""Rounds a shop's lengths of time to its resolution, always to the safe side."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any, TypeVar

from core_search.errors import Fault, InputError
from scheduling.shop.model.changeovers import Setup
from scheduling.shop.model.jobs import Alternative, Job, Operation
from scheduling.shop.model.links import Link
from scheduling.shop.model.times import Time, exact, plain
from scheduling.shop.model.transport import Transport

_Item = TypeVar("_Item", Operation, Alternative, Link, Setup, Transport)


def rounded_up(time: Time, resolution: Time) -> Time:
    return exact(-(-time // resolution) * resolution)


def rounded_jobs(jobs: Sequence[Job], resolution: Time) -> Sequence[Job]:
    def rounded(job: Job) -> Job:
        operations = tuple(
            _with(
                _rounded(op, resolution, f"job {job.name}, step {number}"),
                alternatives=rounded_all(op.alternatives, resolution),
            )
            for number, op in zip(job.steps, job.operations, strict=True)
        )
        is_same = all(new is old for new, old in zip(operations, job.operations, strict=True))
        return job if is_same else replace(job, operations=operations)

    return tuple(map(rounded, jobs))


def rounded_all(items: Sequence[_Item], resolution: Time) -> Sequence[_Item]:
    """The same object if none of them changes."""
    rounded = tuple(_rounded(item, resolution, "a link") for item in items)
    return items if all(new is old for new, old in zip(rounded, items, strict=True)) else rounded


def _rounded(item: _Item, resolution: Time, place: str) -> _Item:
    names = [name for name in ("duration", "setup", "min_lag") if hasattr(item, name)]
    if isinstance(item, Operation | Link) and item.max_lag is not None:
        most = exact(item.max_lag // resolution * resolution)
        if item.min_lag <= item.max_lag and most < item.min_lag:
            lags = f"{plain(item.min_lag)} and {plain(item.max_lag)}"
            problem = (
                f"no multiple of the resolution {plain(resolution)} lies between its lags, {lags}"
            )
            raise InputError(Fault(place, problem, "Widen them, or set a finer resolution"))
        item = _with(item, max_lag=most)
    return _with(item, **{name: rounded_up(getattr(item, name), resolution) for name in names})


def _with(item: _Item, **values: Any) -> _Item:
    is_same = all(getattr(item, name) == value for name, value in values.items())
    return item if is_same else replace(item, **values)
