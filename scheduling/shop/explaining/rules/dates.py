"""Releases and deadlines."""

from collections.abc import Collection
from dataclasses import replace

from scheduling.shop.explaining.rules.wording import Key, Listed, cells
from scheduling.shop.model import Shop
from scheduling.shop.model.phrases import due_moment, moment
from scheduling.shop.model.result import Rule


def rules(shop: Shop) -> Listed:
    for job in shop.jobs:
        if job.release > 0:
            text = f"{job.name} is released at {moment(shop, job.release)}"
            yield ("release", job.name), Rule(text, cells(job.cells, "release"))
        if job.deadline is not None:
            text = f"{job.name} must end by its deadline of {due_moment(shop, job.deadline)}"
            yield ("deadline", job.name), Rule(text, cells(job.cells, "deadline"))


def without(shop: Shop, lifted: Collection[Key]) -> Shop:
    jobs = (
        replace(
            job,
            release=0 if ("release", job.name) in lifted else job.release,
            deadline=None if ("deadline", job.name) in lifted else job.deadline,
        )
        for job in shop.jobs
    )
    return replace(shop, jobs=tuple(jobs))
