"""The lags within jobs, and links."""

from collections.abc import Collection
from dataclasses import replace

from scheduling.shop.explaining.rules.wording import Key, Listed, cells, length
from scheduling.shop.model import Job, Link, Operation, Shop
from scheduling.shop.model.result import Rule
from scheduling.shop.model.shop import with_operations


def rules(shop: Shop) -> Listed:
    for place in shop.next_steps:
        step = shop.steps[place]
        job, op, after = step.job.name, step.operation, f"after step {step.number}"
        if op.min_lag > 0:
            text = f"{job} must wait at least {length(shop, op.min_lag)} {after}"
            yield ("min lag", *step.key), Rule(text, cells(op.cells, "min_lag"))
        if op.max_lag is not None:
            text = f"{job} may wait at most {length(shop, op.max_lag)} {after}"
            yield ("max lag", *step.key), Rule(text, cells(op.cells, "max_lag"))
    for index, link in enumerate(shop.links):
        yield ("link", index), Rule(_described(shop, link), tuple(link.cells.values())[:1])


def without(shop: Shop, lifted: Collection[Key]) -> Shop:
    def changed(job: Job, step: int, op: Operation) -> Operation:
        min_lag = 0 if ("min lag", job.name, step) in lifted else op.min_lag
        max_lag = None if ("max lag", job.name, step) in lifted else op.max_lag
        return replace(op, min_lag=min_lag, max_lag=max_lag)

    links = tuple(link for at, link in enumerate(shop.links) if ("link", at) not in lifted)
    return replace(shop, jobs=with_operations(shop, changed), links=links)


def _described(shop: Shop, link: Link) -> str:
    first, second = link.kind.split("-")
    earlier = link.from_job + ("" if link.from_step is None else f" step {link.from_step}")
    later = link.to_job + ("" if link.to_step is None else f" step {link.to_step}")
    if link.max_lag is None and link.min_lag < 0:
        distance = f"no more than {length(shop, -link.min_lag)} before"
    elif link.max_lag is None:
        distance = f"at least {length(shop, link.min_lag)} after" if link.min_lag else "after"
    elif link.max_lag == link.min_lag:
        distance = f"exactly {length(shop, link.min_lag)} after" if link.min_lag else "just as"
    else:
        distance = f"{length(shop, link.min_lag)} to {length(shop, link.max_lag)} after"
    return f"{later} must {second} {distance} {earlier} {first}s"
