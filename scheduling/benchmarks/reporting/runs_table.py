"""A batch's records as one tidy table, with a row for each run beside what is known of its case."""

from collections.abc import Iterable
from typing import Any

import pandas as pd

from scheduling.benchmarks.catalogue.best_known import (
    PROVED,
    BestKnown,
    Table,
    best_known,
    best_of,
    published,
)
from scheduling.benchmarks.catalogue.variants import Variant
from scheduling.benchmarks.runs.journal import BENCH_FORMAT, Record
from scheduling.benchmarks.runs.methods import solver_label
from scheduling.shop.model.times import Time, plain

_NUMBERS = [
    *("lag factor", "objective", "lower bound", "best known", "published", "operators"),
    *("first objective", "seconds to best", "nodes"),
]


def runs_table(records: Iterable[Record], given: Table | None = None) -> pd.DataFrame:
    """`given` has the user's own published values, which take the place of the bundled ones.

    Outside shops, an optimum that a run of the batch proved stands in for a best-known value.
    """
    rows = (_row(record, given or {}) for record in records)
    runs = pd.DataFrame(rows).astype(dict.fromkeys(_NUMBERS, float))
    objective, is_shop = runs["objective"], runs["kind"] == "shop"
    optimum = objective.where((runs["status"] == "optimal") & ~is_shop)
    optimum = optimum.groupby(runs["problem"]).transform("min")
    runs["source"] = runs["source"].mask(runs["source"].isna() & optimum.notna(), "proved here")
    runs["best known"] = known = runs["best known"].fillna(optimum)
    runs["best known is"] = runs["best known is"].mask(known == optimum, PROVED)
    runs["maximises"] = runs.groupby("problem")["maximises"].transform("any")
    runs["gap %"] = gap(runs, known).round(3)
    runs["gap to published %"] = gap(runs, runs["published"]).round(3)
    open_gap = 100 * (1 - runs["lower bound"] / objective.where(objective > 0))
    runs["open gap %"] = open_gap.mask(objective == 0, 0).round(3)
    return runs


def gap(runs: pd.DataFrame, reference: "pd.Series[float]") -> "pd.Series[float]":
    """By how many per cent each objective is worse."""
    return 100 * _signs(runs) * (runs["objective"] / reference.where(reference > 0) - 1) + 0


def cost(runs: pd.DataFrame) -> "pd.Series[float]":
    """The objectives, negated where the greatest is sought, so that less is always better."""
    return _signs(runs) * runs["objective"]


def batch_best(runs: pd.DataFrame) -> "pd.Series[float]":
    """For each run, the best objective of any run on its problem."""
    return _signs(runs) * cost(runs).groupby(runs["problem"]).transform("min")


def _signs(runs: pd.DataFrame) -> "pd.Series[int]":
    return 1 - 2 * runs["maximises"].astype(int)


def key_of(record: Record) -> tuple[str, Variant]:
    return record["case"].lower(), Variant.of_record(record)


def _known(record: Record, given: Table) -> tuple[BestKnown | None, BestKnown | None]:
    """The best known, and the published."""
    key = key_of(record)
    theirs = given.get(key)
    if record.get("in_catalogue"):
        return best_of([theirs, best_known(*key)]), theirs or published().get(key)
    value, source = record.get("known") or (None, "")
    bundled = None if value is None else BestKnown(value, source)
    return best_of([theirs, bundled]), theirs or bundled


def _contradiction(record: Record, *sources: BestKnown | None) -> str | None:
    """Either the run is wrong, or the table is for another problem."""
    objective, bound = record.get("objective"), record.get("lower_bound") or 0
    for known in filter(None, sources):
        if known.value is None:
            if objective is not None:
                return f"a plan, where {known.source} has none"
        elif record["status"] == "infeasible" or bound > plain(known.value):
            return f"a proof against {plain(known.value)} ({known.source})"
        elif objective is not None and objective < plain(known.lower_bound):
            return f"a value below the bound {plain(known.lower_bound)} ({known.source})"
    return None


def _number(value: Time | None) -> float | None:
    return None if value is None else plain(value)


def _row(record: Record, given: Table) -> dict[str, Any]:
    (best, in_print), improvements = _known(record, given), record.get("improvements")
    return {
        "case": record["case"],
        "family": record["family"],
        "lag factor": record.get("lag_factor"),
        "permutation": record.get("permutation"),
        "solver": solver_label(record),
        "seed": record["seed"],
        "status": record["status"],
        "objective": record.get("objective"),
        "makespan": record.get("makespan"),
        "lower bound": record.get("lower_bound"),
        "best known": best and _number(best.value),
        "source": best and best.source,
        "gap %": None,
        "first objective": improvements[0][1] if improvements else None,
        "seconds to best": improvements[-1][0] if improvements else None,
        "seconds": record.get("seconds", float("nan")),
        "nodes": record.get("nodes"),
        "error": record.get("error"),
        "method": record["method"],
        "workers": record["workers"],
        "time limit": record["time_limit"],
        "work limit": record["work_limit"],
        "kind": record["kind"],
        "problem": record["problem"],
        "blocking": record.get("blocking"),
        "operators": record.get("operators"),
        "best known is": best and best.kind,
        "published": in_print and _number(in_print.value),
        "gap to published %": None,
        "open gap %": None,
        "contradicts": _contradiction(record, best, in_print),
        "format": BENCH_FORMAT,
        "maximises": record.get("maximises", False),
    }
