"""Releases and deadlines."""

from collections.abc import Collection
from dataclasses import replace

from scheduling.shop.explaining.rules.wording import Key, Listed, cells
from scheduling.shop.model import Job, Operation, Shop
from scheduling.shop.model.phrases import due_moment, moment
from scheduling.shop.model.result import Rule
from scheduling.shop.model.shop import with_operations


def rules(shop: Shop) -> Listed:
    for job in shop.jobs:
        if job.release > 0:
            text = f"{job.name} is released at {moment(shop, job.release)}"
            yield ("release", job.name), Rule(text, cells(job.cells, "release"))
        for number, op in zip(job.steps, job.operations, strict=True):
            if op.not_before:
                text = f"{job.name} step {number} is released at {moment(shop, op.not_before)}"
                yield ("release", job.name, number), Rule(text, cells(op.cells, "not_before"))
        if job.deadline is not None:
            text = f"{job.name} must end by its deadline of {due_moment(shop, job.deadline)}"
            yield ("deadline", job.name), Rule(text, cells(job.cells, "deadline"))


def without(shop: Shop, lifted: Collection[Key]) -> Shop:
    def changed(job: Job, number: int, op: Operation) -> Operation:
        return replace(op, not_before=None) if ("release", job.name, number) in lifted else op

    jobs = (
        replace(
            job,
            release=0 if ("release", job.name) in lifted else job.release,
            deadline=None if ("deadline", job.name) in lifted else job.deadline,
        )
        for job in with_operations(shop, changed)
    )
    return replace(shop, jobs=tuple(jobs))
