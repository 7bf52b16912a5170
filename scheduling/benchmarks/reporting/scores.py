"""One score for each case and solver, on which the paired test and the profile both rest."""

import math
from dataclasses import dataclass

import pandas as pd

from scheduling.benchmarks.reporting.runs_table import cost
from scheduling.benchmarks.reporting.summaries import is_settled

SAME_CASE = ["case", "problem", "lag factor"]
SHORTEST_SECONDS = 0.001


@dataclass(frozen=True)
class Scores:
    """A row for each case and a column for each solver; less is better.

    A solver's score is its mean over the seeds. It is infinite if any of its runs had no answer,
    and missing if it has not run there.
    """

    table: pd.DataFrame
    measure: str


def scores_of(runs: pd.DataFrame) -> Scores:
    """By objective, or by seconds where most cases have none. Cases of the other sort drop out."""
    by_objective = is_by_objective(runs)
    values = cost(runs)
    if not by_objective:
        values = runs["seconds"].clip(lower=SHORTEST_SECONDS).where(is_settled(runs))
    scored = pd.DataFrame({"row": case_numbers(runs), "name": short_names(runs), "value": values})
    has_objective = runs["objective"].notna().groupby(scored["row"]).transform("any")
    has_value = values.notna().groupby(scored["row"]).transform("any")
    scored = scored[has_value & (has_objective == by_objective)]
    means = scored.groupby(["row", "name"])["value"].agg(lambda v: v.mean(skipna=False))
    table = means.fillna(math.inf).unstack().reindex(columns=short_names(runs).unique())
    return Scores(table, "mean objective" if by_objective else "mean time")


def is_by_objective(runs: pd.DataFrame) -> bool:
    cases = case_numbers(runs)
    optimised = runs["objective"].notna().groupby(cases).any()
    only_settled = is_settled(runs).groupby(cases).any() & ~optimised
    return bool(optimised.any() and optimised.sum() >= only_settled.sum())


def case_numbers(runs: pd.DataFrame) -> "pd.Series[int]":
    return runs.groupby(SAME_CASE, dropna=False, sort=False).ngroup()


def short_names(runs: pd.DataFrame) -> "pd.Series[str]":
    """A solver goes by its method, unless the batch has that under several limits."""
    is_alone = runs.groupby("method")["solver"].transform("nunique") == 1
    return runs["method"].where(is_alone, runs["solver"])


def profile_ratios(scores: Scores) -> pd.DataFrame:
    """Each score as a multiple of the case's best, on the cases that every solver has run."""
    table = scores.table.dropna()
    best = table.min(axis="columns")
    excess = table.sub(best, axis="index")
    ratios = 1 + excess.div(best.abs(), axis="index").mask(excess == 0, 0)
    return ratios.fillna(math.inf)
