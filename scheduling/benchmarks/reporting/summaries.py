"""Summaries of a batch's runs: by solver and group, and wins."""

from typing import Any

import pandas as pd

from scheduling.benchmarks.catalogue.best_known import NO_PLAN
from scheduling.benchmarks.reporting.runs_table import batch_best, cost, gap
from scheduling.benchmarks.runs.methods import PEERS

SAME_PROBLEM = ["problem", "seed"]
_PROVED = ("optimal", "infeasible")


def summary(runs: pd.DataFrame, by: list[str]) -> pd.DataFrame:
    """Gaps are over the runs that have both an answer and a best-known value.

    Where a case has none, the best of the batch is the yardstick instead.
    """
    by_problem = runs.groupby("problem")["objective"]
    lacks_value = runs["best known"].isna() & (by_problem.transform("count") > 1)
    over_best = gap(runs, batch_best(runs))
    rightly_none = (runs["status"] == "infeasible") & (runs["best known is"] == NO_PLAN)
    has_other_record = (runs["published"].notna() & (runs["published"] != runs["best known"])).any()
    excess = cost(runs) - cost(runs.assign(objective=runs["best known"]))
    marked = runs.assign(
        answered=runs["status"].isin(("optimal", "feasible")),
        settled=is_settled(runs),
        excess=excess,
        reached=(excess <= 0) | rightly_none,
        beaten=excess < 0,
        to_published=runs["gap to published %"] if has_other_record else float("nan"),
        over_best=over_best.where(lacks_value),
    )
    figures: dict[str, tuple[str, Any]] = {
        "runs": ("status", "size"),
        "answers": ("answered", "sum"),
        "settled": ("settled", "sum"),
        "at best known": ("reached", "sum"),
        "below best known": ("beaten", "sum"),
        "mean gap %": ("gap %", "mean"),
        "mean gap to published %": ("to_published", "mean"),
        "mean % over the batch's best": ("over_best", "mean"),
        "mean open gap %": ("open gap %", "mean"),
        "worst gap %": ("gap %", "max"),
        "worst excess": ("excess", "max"),
        "total": ("objective", lambda values: values.sum(min_count=1)),
        "mean nodes": ("nodes", "mean"),
        "mean seconds to best": ("seconds to best", "mean"),
        "mean seconds": ("seconds", "mean"),
        "longest seconds": ("seconds", "max"),
    }
    table = marked.groupby(["solver", *by], dropna=False).agg(**figures).round(3)
    return table.dropna(axis="columns", how="all").reset_index()


def wins(runs: pd.DataFrame) -> pd.DataFrame:
    """How often each of our solvers is the best of them, ties included, as the thesis counts."""
    ours = runs.assign(cost=cost(runs))[~runs["method"].isin(PEERS)]
    won = ours["cost"] == ours.groupby(SAME_PROBLEM)["cost"].transform("min")
    counts = won.groupby([ours["solver"], ours["family"]]).sum().unstack(fill_value=0)
    counts.insert(len(counts.columns), "all", counts.sum(axis=1), allow_duplicates=True)
    return counts.reset_index(allow_duplicates=True)


def is_settled(runs: pd.DataFrame) -> "pd.Series[bool]":
    """By a proof or, where there is nothing to optimise, by a solution."""
    is_solved = (runs["status"] == "feasible") & runs["objective"].isna()
    return runs["status"].isin(_PROVED) | is_solved
