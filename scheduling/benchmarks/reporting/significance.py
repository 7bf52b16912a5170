"""Wilcoxon's signed-rank test for each pair of solvers, with Holm's correction."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import combinations

import pandas as pd

from reports.paper.table import Column, Entry, PaperTable
from scheduling.benchmarks.reporting.scores import Scores

LEVEL = 0.05
FEWEST_CASES = 6  # with fewer that differ, no outcome is below the level
_SMALLEST_SHOWN = 0.0001
_NO_ANSWER = 3.0  # beyond any relative difference, which is at most 2


@dataclass(frozen=True)
class Pair:
    """A difference for each case that both have run. Below 0, the `first` did better."""

    first: str
    second: str
    differences: "pd.Series[float]"

    @property
    def untied(self) -> "pd.Series[float]":
        return self.differences[self.differences != 0]

    @property
    def leader(self) -> str:
        ranks = self.untied.abs().rank()
        return self.first if 2 * ranks[self.untied < 0].sum() > ranks.sum() else self.second

    def p_value(self) -> float:
        """Two-sided."""
        if len(self.untied) < 2:
            return 1.0
        from scipy.stats import wilcoxon

        return float(wilcoxon(self.untied.to_numpy()).pvalue)


def pairs_of(scores: Scores) -> list[Pair]:
    pairs = []
    for first, second in combinations(scores.table.columns, 2):
        both = scores.table[[first, second]].dropna().itertuples(index=False, name=None)
        if differences := [_difference(*row) for row in both]:
            pairs.append(Pair(first, second, pd.Series(differences)))
    return pairs


def holm(p_values: Sequence[float]) -> list[float]:
    """Raised so that the chance of any false finding among them all stays within the level."""
    adjusted, highest = list(p_values), 0.0
    for rank, place in enumerate(sorted(range(len(p_values)), key=p_values.__getitem__)):
        adjusted[place] = highest = min(1.0, max(highest, (len(p_values) - rank) * p_values[place]))
    return adjusted


def significance_table(scores: Scores) -> PaperTable | None:
    pairs = pairs_of(scores)
    if not pairs:
        return None
    p_values = [pair.p_value() for pair in pairs]
    columns = [
        *(Column(heading, is_text=True) for heading in ("method", "against")),
        *map(Column, ("better", "tied", "worse", "p", "p (Holm)")),
        Column("finding", is_text=True),
    ]
    caption = (
        f"Wilcoxon's two-sided signed-rank test on the relative differences in {scores.measure}, "
        "with one pair of values for each case. Better, tied and worse count cases. A method with "
        "a run that gave no answer loses that case by the most. Ties are left out of the test. "
        f"Holm's p allows for testing all these pairs at once, and is bold below {LEVEL}."
    )
    rows = [_row(*figures) for figures in zip(pairs, p_values, holm(p_values), strict=True)]
    return PaperTable("Significance", caption, columns, rows)


def _difference(first: float, second: float) -> float:
    """Relative, so that large cases don't outweigh small ones."""
    if first == second:
        return 0.0
    if math.inf in (first, second):
        return _NO_ANSWER if first > second else -_NO_ANSWER
    return round((first - second) / max(abs(first), abs(second)), 12)


def _row(pair: Pair, p_value: float, adjusted: float) -> list[Entry]:
    signs = pair.differences < 0, pair.differences == 0, pair.differences > 0
    if adjusted < LEVEL:
        finding = f"{pair.leader} is better"
    else:
        finding = "too few cases differ" if len(pair.untied) < FEWEST_CASES else "not significant"
    return [
        *map(Entry, (pair.first, pair.second)),
        *(Entry(int(sign.sum())) for sign in signs),
        _p_entry(p_value, False),
        _p_entry(adjusted, adjusted < LEVEL),
        Entry(finding),
    ]


def _p_entry(p_value: float, is_bold: bool) -> Entry:
    return Entry(f"<{_SMALLEST_SHOWN}" if p_value < _SMALLEST_SHOWN else p_value, 4, "", is_bold)
