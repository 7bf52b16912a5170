"""Reads a plan from what a user's method returned. Whether it is valid is for the checker."""

import datetime as dt
import math
from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from decimal import Decimal
from fractions import Fraction
from itertools import product
from numbers import Real
from typing import Any

from scheduling.benchmarks.own.shapes import WrongAnswerError, are_rows, plain_data, unreadable
from scheduling.shop.model import Plan, PlannedOperation, Shop
from scheduling.shop.model.resources import Needs
from scheduling.shop.model.steps import Step
from scheduling.shop.model.times import Time, exact

_WANTED = "a start for each of shop.steps, a table of job, step and start, a Plan or a result"
_FINEST_PART_OF_A_TICK = 1000
_ROUNDING_ERROR = 1e-6  # of a tick


@dataclass(frozen=True)
class _Entry:
    """As it was given. What is None is worked out from the shop."""

    start: object
    machine: object = None
    end: object = None
    needs: Needs = ()


_Keyed = list[tuple[tuple[Any, Any], _Entry]]


def plan_from(shop: Shop, answer: Any) -> Plan:
    """It has times and machines alone: a method can't excuse a step as one that had begun."""
    keyed = _keyed(shop, answer.operations if isinstance(answer, Plan) else answer)
    steps = _steps_named(shop, [key for key, _ in keyed])
    return Plan(tuple(_planned(shop, steps, [entry for _, entry in keyed])))


def _keyed(shop: Shop, answer: Any) -> _Keyed:
    data = plain_data(answer)
    if isinstance(data, dict):
        if all(isinstance(key, tuple) for key in data):
            keys = (key.key if isinstance(key, Step) else key for key in data)
            return [(k, _entry(value)) for k, value in zip(keys, data.values(), strict=True)]
        return _by_job(answer, data)
    if not isinstance(data, list):
        raise unreadable(answer, _WANTED)
    if all(isinstance(item, PlannedOperation) for item in data):
        return [(op.key, _Entry(op.start, op.machine, op.end, op.needs)) for op in data]
    if are_rows(data, "job", "step", "start"):
        return [((row["job"], row["step"]), _entry(row)) for row in data]
    if all(
        isinstance(row, tuple | list) and len(row) == 3 and isinstance(row[0], str) for row in data
    ):
        return [((job, step), _Entry(start)) for job, step, start in data]
    if len(data) == len(shop.steps) and all(map(_is_entry, data)):
        return [(step.key, _entry(item)) for step, item in zip(shop.steps, data, strict=True)]
    if all(map(_is_time, data)):
        raise WrongAnswerError(f"it returned {len(data)} starts for {len(shop.steps)} steps")
    if len(data) != len(shop.jobs):
        raise unreadable(answer, _WANTED)
    return _by_job(answer, {job.name: row for job, row in zip(shop.jobs, data, strict=True)})


def _by_job(answer: object, rows: Mapping[Any, Any]) -> _Keyed:
    keyed = []
    for job, given in rows.items():
        row = plain_data(given)
        if not isinstance(row, list | dict):
            raise unreadable(answer, _WANTED)
        steps = row.items() if isinstance(row, dict) else enumerate(row)
        keyed += [((getattr(job, "name", job), step), _entry(item)) for step, item in steps]
    return keyed


def _is_time(value: object) -> bool:
    return isinstance(value, Real | Decimal | dt.datetime) and not isinstance(value, bool)


def _is_entry(item: object) -> bool:
    """A start, or a machine and a start."""
    if isinstance(item, tuple | list):
        return len(item) == 2 and isinstance(item[0], str | None) and _is_time(item[1])
    return _is_time(item)


def _entry(item: Any) -> _Entry:
    if isinstance(item, Mapping):
        return _Entry(item.get("start"), item.get("machine"), item.get("end"))
    if isinstance(item, tuple | list) and _is_entry(item):
        return _Entry(item[1], item[0])
    return _Entry(item)


def _steps_named(shop: Shop, keys: list[tuple[Any, ...]]) -> list[Step]:
    """Jobs go by name and steps by number. Either may go by position from 0, if all do."""
    given = [tuple(map(_name, key)) for key in keys]
    numberings: list[dict[tuple[str, ...], Step]] = [{}, {}, {}, {}]
    for index, job in enumerate(shop.jobs):
        for position, step in enumerate(shop.steps_of(job)):
            spellings = product((job.name, str(index)), (str(step.number), str(position)))
            for numbering, key in zip(numberings, spellings, strict=True):
                numbering[key] = step
    steps = max(numberings, key=lambda numbering: len(numbering.keys() & given))
    for name in (name for name in given if name not in steps):
        raise WrongAnswerError(f"({', '.join(name)}) is not a job and a step of the shop")
    return [steps[name] for name in given]


def _name(value: object) -> str:
    return str(int(value) if isinstance(value, float) and value.is_integer() else value)


def _planned(shop: Shop, steps: list[Step], entries: list[_Entry]) -> Iterator[PlannedOperation]:
    started = []
    run_lengths: dict[tuple[str | None, Time], Time] = defaultdict(int)
    for step, entry in zip(steps, entries, strict=True):
        start, machine = _time(shop, step, entry.start), _machine(step, entry.machine)
        planned = PlannedOperation(*step.key, machine, start, start, needs=entry.needs)
        way = step.way_for(planned)
        run_lengths[machine, start] = max(run_lengths[machine, start], way.duration)
        started.append((step, entry, planned, way))
    for step, entry, planned, way in started:
        is_batched = way.duration and way.machine in shop.batch_sizes
        length = run_lengths[way.machine, planned.start] if is_batched else way.duration
        if entry.end is not None:
            end = _time(shop, step, entry.end)
        elif step.operation.may_pause:
            end = shop.hours_for(step.job, way).done_by(planned.start, length)
        else:
            end = planned.start + length
        yield replace(planned, end=end, begun=step.fact is not None)


def _machine(step: Step, given: object) -> str | None:
    if given is not None:
        return _name(given)
    able = list(step.operation.durations)
    if len(able) > 1 and None not in able:
        remedy = "Give (machine, start) for it, or a table with the column machine"
        raise WrongAnswerError(f"{step} has a choice of machines, and none is named. {remedy}")
    return None if None in able else able[0]


def _time(shop: Shop, step: Step, value: Any) -> Time:
    """A float that is within a rounding error of an exact time stands for that time."""
    if isinstance(value, dt.datetime) and shop.start is not None:
        return shop.time_of(value)
    if not _is_time(value) or isinstance(value, dt.datetime) or not math.isfinite(value):
        raise WrongAnswerError(f"{step} has {value!r:.40} for a time")
    ticks = Fraction(exact(value)) * shop.ticks_per_unit
    near = ticks.limit_denominator(_FINEST_PART_OF_A_TICK)
    is_rounded = not isinstance(value, Fraction) and abs(near - ticks) < _ROUNDING_ERROR
    return exact((near if is_rounded else ticks) / shop.ticks_per_unit)
