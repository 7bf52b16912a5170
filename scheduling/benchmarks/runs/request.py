"""What a batch is asked to run, and what the headings of all kinds of run share."""

from collections.abc import Sequence
from dataclasses import dataclass

from scheduling.benchmarks.catalogue.problems import Problem
from scheduling.benchmarks.catalogue.variants import Variant
from scheduling.benchmarks.digests import digest
from scheduling.benchmarks.own.method import OwnMethod
from scheduling.benchmarks.runs.journal import Record
from scheduling.benchmarks.runs.methods import Method, label_of
from scheduling.shop.model import Shop


@dataclass(frozen=True)
class Limits:
    seed: int
    workers: int
    time_limit: float | None
    work_limit: int | None


@dataclass(frozen=True)
class Request:
    """A case or a method that is text is a word, which may stand for several."""

    cases: Sequence[str | Shop | Problem]
    methods: Sequence[Method]
    against: str | None
    seeds: Sequence[int]
    workers: int
    time_limit: float | None
    work_limit: int | None
    lag_factors: Sequence[float]
    variant: Variant


def sense_of(model: object) -> Record:
    """Only a CSP may seek the greatest objective."""
    return {"maximises": True} if getattr(model, "maximises", False) else {}


def keyed_heading(about: Record, method: Method, limits: Limits) -> Record:
    heading = about | {"method": label_of(method)} | vars(limits)
    if isinstance(method, OwnMethod):
        heading["version"] = method.version
    return {"key": digest(heading)} | heading
