"""Merges better plans and bounds into data/best_known/own.csv.

Run it in a clone, on `bench` output: python -m scheduling.benchmarks.update_store FOLDER...
"""

import csv
import math
import sys
from collections.abc import Iterable
from dataclasses import replace
from importlib.resources import files
from pathlib import Path

from core_search.errors import LagshopError
from scheduling.benchmarks.catalogue.best_known import OWN, BestKnown, Table, published, table
from scheduling.benchmarks.catalogue.shops import load_benchmark
from scheduling.benchmarks.catalogue.suites import variants_of
from scheduling.benchmarks.catalogue.variants import Variant
from scheduling.benchmarks.runs.journal import JOURNAL_NAME, Record, read_journal
from scheduling.benchmarks.runs.methods import CPSAT
from scheduling.shop.checking.checker import check
from scheduling.shop.model import Shop
from scheduling.shop.model.times import plain

_SUITES = ("time-lags", "versus")
_COLUMNS = ("name", "lag factor", "makespan", "lower bound", "source", "waits")


def merged(store: Table, records: Iterable[Record]) -> Table:
    """Each case of the suites keeps its shortest plan and its highest bound, from any run."""
    wanted = {(name.lower(), Variant(at)) for suite in _SUITES for name, at in variants_of(suite)}
    store = dict(store)
    for record in records:
        if "version" in record:  # a user's own method
            continue
        key = name, variant = record["case"].lower(), Variant.of_record(record)
        if key not in wanted or not (record.get("in_catalogue") and record.get("makespan")):
            continue
        place, best = f"{name} at {record['lag_factor']}", store.get(key)
        bound = max(math.ceil(record["lower_bound"]), best.lower_bound if best else 0)
        if best is None or best.value is None or record["makespan"] < best.value:
            best = _checked(variant.applied_to(load_benchmark(name)), record, place)
        for known in filter(None, (best, published().get(key))):
            if known.value is None or known.value < bound:
                raise LagshopError(f"{place}: a plan ({known.source}) beats the bound {bound}")
        store[key] = replace(best, lower_bound=bound)
    return store


def _checked(shop: Shop, record: Record, place: str) -> BestKnown:
    """Safe timing may start a step between whole times. Rounding all down keeps every rule."""
    waits, end = [], 0
    for step, start in zip(shop.steps, map(math.floor, record["starts"]), strict=True):
        waits.append(start - (0 if step.number == step.job.steps[0] else end))
        end = start + int(step.operation.duration)
    solver = "CP-SAT" if record["method"] == CPSAT else "Lagshop"
    known = BestKnown(record["makespan"], solver + OWN, waits=tuple(waits))
    plan = known.plan(shop)
    if check(shop, plan) or plan.makespan != known.value:
        raise LagshopError(f"{place}: the recorded plan is not valid")
    return known


def write_store(store: Table, path: Path) -> None:
    rows = [
        (name, plain(variant.lag_factor or 0), known.value, known.lower_bound, known.source, waits)
        for (name, variant), known in store.items()
        if (waits := " ".join(map(str, known.waits)))
    ]
    with path.open("w", newline="", encoding="utf-8") as stream:
        csv.writer(stream, lineterminator="\n").writerows([_COLUMNS, *sorted(rows)])


def main(folders: list[str]) -> None:
    if not folders or not all((Path(folder) / JOURNAL_NAME).exists() for folder in folders):
        sys.exit(f"Give folders that `lagshop bench` wrote, each with its {JOURNAL_NAME}.")
    records = (record for folder in folders for record in read_journal(Path(folder)).values())
    old = table("own")
    store = merged(old, records)
    write_store(store, Path(str(files("scheduling.data") / "best_known/own.csv")))
    shorter = sum(known.value != store[key].value for key, known in old.items())
    proved = sum(known.is_proved for known in store.values())
    print(f"{len(store)} cases, {proved} proved; {len(store) - len(old)} new, {shorter} shorter")


if __name__ == "__main__":
    main(sys.argv[1:])
