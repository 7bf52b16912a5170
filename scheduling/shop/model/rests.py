"""Shortens the steps that are partly done to what is left of them."""

from collections.abc import Mapping
from dataclasses import replace
from fractions import Fraction

from scheduling.shop.model.jobs import Alternative, Job, Operation, Way
from scheduling.shop.model.links import Link
from scheduling.shop.model.progress import Rest
from scheduling.shop.model.resolution import rounded_up
from scheduling.shop.model.shop import Shop
from scheduling.shop.model.times import Time
from scheduling.units import SECONDS_IN

_Key = tuple[str, int]


def run_time_left(shop: Shop, op: Operation, way: Way, share: Time) -> Time:
    """This share of the step's whole run time, rounded up to the resolution or to a second."""
    run = Fraction(way.duration - way.setup) / (op.rest.share if op.rest else 1)
    return rounded_up(run * share, shop.resolution or Fraction(1, SECONDS_IN.get(shop.unit, 100)))


def with_rests(shop: Shop, rests: Mapping[_Key, Rest]) -> Shop:
    """The shop in which each of these steps takes only as long as its rest."""
    known = ((key, rest) for key, rest in rests.items() if key in shop.places)
    news = {key: rest for key, rest in known if shop.steps[shop.places[key]].operation.rest != rest}
    if not news:
        return shop
    resumed = {key for key, rest in news.items() if rest.is_resumed}
    names = {name for name, _ in news}
    jobs = (_job_with(shop, job, news) if job.name in names else job for job in shop.jobs)
    lapsed = _links_into(shop, resumed)
    links = (replace(link, max_lag=None) if link in lapsed else link for link in shop.links)
    return replace(shop, jobs=tuple(jobs), links=tuple(links))


def on_machine(op: Operation, machine: str | None) -> Operation:
    """The step with only its ways on this machine."""
    return with_ways(op, [way for way in op.ways if way.machine == machine])


def with_ways(op: Operation, ways: list[Way]) -> Operation:
    first, *others = (
        Alternative(w.machine, w.duration, setup=w.setup, needs=w.needs, setup_needs=w.setup_needs)
        for w in ways
    )
    return replace(op, **vars(first), alternatives=others)


def _job_with(shop: Shop, job: Job, rests: Mapping[_Key, Rest]) -> Job:
    own = [rests.get((job.name, number)) for number in job.steps]
    operations = [
        op if rest is None else _shortened(shop, op, rest)
        for op, rest in zip(job.operations, own, strict=True)
    ]
    resumed = {at for at, rest in enumerate(own) if rest and rest.is_resumed}
    route = list(job.route)
    for at in {a for a, b in route if b in resumed} - {a for a, b in route if b not in resumed}:
        operations[at] = replace(operations[at], max_lag=None)
    return replace(job, operations=operations)


def _shortened(shop: Shop, op: Operation, rest: Rest) -> Operation:
    ways: list[Way] = [
        replace(way, duration=way.setup + run_time_left(shop, op, way, rest.share))
        for way in op.ways
    ]
    return replace(with_ways(op, ways), rest=rest)


def _links_into(shop: Shop, resumed: set[_Key]) -> list[Link]:
    """The links whose max lags lead only to the starts of these steps."""
    is_over: dict[int, bool] = {}
    for wait in shop.waits if resumed else ():
        has_started = shop.steps[wait.later].key in resumed and not wait.to_end
        is_over[id(wait.link)] = is_over.get(id(wait.link), True) and has_started
    return [link for link in shop.links if is_over.get(id(link))]
