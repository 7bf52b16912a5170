"""Methods as `bench` spells them: `dispatch`, `cds:weights=B`, or a set of the thesis."""

from core_search.spelling import spelt, split_method
from scheduling.benchmarks.own.method import OwnMethod
from scheduling.benchmarks.runs.journal import Record
from scheduling.shop.model import Job, Operation, Shop
from scheduling.shop.search.thesis.options import (
    COMBINATIONS,
    DIRECTIONS,
    ORDERS,
    WEIGHTS,
    Insertion,
    JobOrderCdds,
    JobOrderCds,
    ThesisMethod,
)
from scheduling.shop.search.thesis.spelling import thesis_method
from scheduling.shop.solver import solve

CPSAT = "cpsat"
DISPATCH = "dispatch"
PEERS = (CPSAT, "ace", "toulbar2")

Method = str | ThesisMethod | OwnMethod

_SETS: dict[str, list[ThesisMethod]] = {
    "table-4.i": [
        Insertion(order=order, direction=direction)
        for order in ORDERS
        for direction in DIRECTIONS
        if (order, direction) != ("lexicographic", "falling")
    ],
    "table-4.ii": [
        JobOrderCds(),
        *(JobOrderCds(weights=w, combine=c) for w in WEIGHTS for c in COMBINATIONS),
    ],
    "table-4.iv": [
        JobOrderCdds(),
        *(JobOrderCdds(weights="B", combine=combine) for combine in COMBINATIONS),
    ],
}


def label_of(method: Method) -> str:
    return method if isinstance(method, str) else method.label


def methods_for(word: Method) -> list[Method]:
    if not isinstance(word, str) or word == "auto":
        return [word]
    name, options = split_method(word)
    if name.lower() in _SETS:
        return [_with_options(method, options) for method in _SETS[name.lower()]]
    if name == DISPATCH:
        # The library knows the rules, and refuses a misspelt one before the batch begins.
        solve(Shop((Job("J", (Operation("M", 1),)),)), word, work_limit=1, workers=1)
        return [word]
    return [thesis_method(name, options)]


def _with_options(method: ThesisMethod, options: dict[str, str]) -> ThesisMethod:
    """A table's variant without weights has nothing to steer, and stays as the yardstick."""
    if isinstance(method, JobOrderCds | JobOrderCdds) and method.weights is None:
        options = {option: word for option, word in options.items() if option != "steer"}
    return spelt(method.name, method, options)


def solver_label(record: Record) -> str:
    """The method with all that sets its runs apart but the seed."""
    parts = [record["method"]]
    if record["time_limit"] is not None:
        parts.append(f"{record['time_limit']:g} s")
    if record["work_limit"] is not None:
        parts.append(f"work {record['work_limit']}")
    if record["workers"] > 1:
        parts.append(f"{record['workers']} workers")
    return ", ".join(parts)
