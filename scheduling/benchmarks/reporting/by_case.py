"""The table that papers print: a row for each case, and a few columns for each solver."""

import math
from collections import Counter, defaultdict
from dataclasses import dataclass
from statistics import fmean
from typing import Any

import pandas as pd

from reports.paper.table import NOTHING, Column, Entry, PaperTable
from scheduling.benchmarks.catalogue.best_known import NO_PLAN, PROVED
from scheduling.benchmarks.reporting.runs_table import cost
from scheduling.benchmarks.reporting.scores import case_numbers, short_names
from scheduling.benchmarks.reporting.summaries import is_settled
from scheduling.wording import counted

_BLANK = Entry("")

_Run = dict[Any, Any]


@dataclass(frozen=True)
class _Outcome:
    """One solver's runs on one case. Costs are objectives, negated where the most is sought."""

    runs: list[_Run]

    @property
    def costs(self) -> list[float]:
        return [run["cost"] for run in self.runs if not math.isnan(run["cost"])]

    @property
    def best(self) -> float:
        return min(self.costs, default=math.inf)

    @property
    def mean(self) -> float:
        """A mean over some of the runs can't be compared, so it is never the best."""
        return fmean(self.costs) if len(self.costs) == len(self.runs) else math.inf

    @property
    def seconds(self) -> float | None:
        timed = [run["seconds"] for run in self.runs if not math.isnan(run["seconds"])]
        return fmean(timed) if timed else None

    @property
    def settled(self) -> int:
        return sum(run["settled"] for run in self.runs)


@dataclass(frozen=True)
class _Case:
    """`about` is any of its runs. `sign` turns a cost into an objective."""

    about: _Run
    outcomes: dict[str, _Outcome]

    @property
    def sign(self) -> int:
        return -1 if self.about["maximises"] else 1

    @property
    def decimals(self) -> int:
        costs = (value for outcome in self.outcomes.values() for value in outcome.costs)
        return 0 if all(value.is_integer() for value in costs) else 2


def by_case_table(runs: pd.DataFrame) -> PaperTable:
    names, cases = list(short_names(runs).unique()), _cases(runs)
    has_objective = bool(runs["objective"].notna().any())
    leading = _leading_columns(cases, has_objective)
    figures = ("best", "mean", "time") if has_objective else ("settled", "time")
    columns = [Column(name, is_text=name in ("case", "variant")) for name in leading]
    columns += [Column(figure, name) for name in names for figure in figures]
    rows = []
    for case, *row in zip(cases, *leading.values(), strict=True):
        for name in names:
            if name not in case.outcomes:
                row += [_BLANK] * len(figures)
            else:
                row += _optimised(case, name, len(names)) if has_objective else _decided(case, name)
        rows.append(row)
    compared = [case for case in cases if _has_gaps(case, names)]
    totals = [_mean_gaps(compared, names, len(leading))] if compared else []
    caption = _caption(runs, has_objective, len(names), len(compared))
    return PaperTable("By case", caption, columns, rows, totals)


def _cases(runs: pd.DataFrame) -> list[_Case]:
    marked = runs.assign(
        number=case_numbers(runs), name=short_names(runs), cost=cost(runs), settled=is_settled(runs)
    )
    grouped: dict[int, dict[str, _Outcome]] = defaultdict(lambda: defaultdict(lambda: _Outcome([])))
    about = {}
    for run in marked.to_dict("records"):
        grouped[run["number"]][run["name"]].runs.append(run)
        about[run["number"]] = run
    cases = [_Case(about[number], dict(outcomes)) for number, outcomes in grouped.items()]
    order = {name: place for place, name in enumerate(runs["case"].unique())}
    return sorted(cases, key=lambda case: (order[case.about["case"]], _factor(case)))


def _factor(case: _Case) -> float:
    factor: float = case.about["lag factor"]
    return math.inf if math.isnan(factor) else factor


def _variant(run: _Run) -> str:
    words = [name for name in ("permutation", "blocking") if run[name] is True]
    if not math.isnan(run["operators"]):
        words.append(counted(int(run["operators"]), "operator"))
    return ", ".join(words)


def _leading_columns(cases: list[_Case], has_objective: bool) -> dict[str, list[Entry]]:
    factors, variants = list(map(_factor, cases)), [_variant(case.about) for case in cases]
    met: Counter[object] = Counter()
    names = []
    for case, factor, variant in zip(cases, factors, variants, strict=True):
        met[key := (case.about["case"], factor, variant)] += 1
        names.append(Entry(key[0] if met[key] == 1 else f"{key[0]} ({met[key]})"))
    columns = {"case": names}
    if min(factors) < math.inf:
        columns["α"] = [Entry(NOTHING) if f == math.inf else _as_it_is(f, 6) for f in factors]
    if any(variants):
        columns["variant"] = list(map(Entry, variants))
    if has_objective:
        columns["best known"] = list(map(_best_known, cases))
    return columns


def _as_it_is(number: float, most_decimals: int, mark: str = "") -> Entry:
    return Entry(number, len(f"{number:.{most_decimals}f}".rstrip("0").partition(".")[2]), mark)


def _best_known(case: _Case) -> Entry:
    value, kind = case.about["best known"], case.about["best known is"]
    if math.isnan(value):
        return Entry("infeasible" if kind == NO_PLAN else NOTHING)
    return _as_it_is(value, 2, "*" if kind == PROVED else "")


def _optimised(case: _Case, name: str, solver_count: int) -> list[Entry]:
    outcome, rivals = case.outcomes[name], case.outcomes.values()
    if not outcome.costs:
        statuses = {run["status"] for run in outcome.runs}
        word = next((w for w in ("feasible", "infeasible") if w in statuses), NOTHING)
        return [Entry(word), Entry(NOTHING), _time(outcome)]
    best, mean = min(rival.best for rival in rivals), min(rival.mean for rival in rivals)
    if solver_count == 1:
        best = mean = case.sign * case.about["best known"]
    answers, count = len(outcome.costs), len(outcome.runs)
    mark = f" ({answers}/{count})" if answers < count else ""
    is_best_mean = not mark and _reaches(outcome.mean, mean)
    return [
        Entry(case.sign * outcome.best, case.decimals, "", _reaches(outcome.best, best)),
        Entry(case.sign * fmean(outcome.costs), case.decimals or 1, mark, is_best_mean),
        _time(outcome),
    ]


def _decided(case: _Case, name: str) -> list[Entry]:
    def time_of(outcome: _Outcome) -> float:
        return round(outcome.seconds or 0, 2) if outcome.settled == len(outcome.runs) else math.inf

    outcome = case.outcomes[name]
    fastest = min(map(time_of, case.outcomes.values()))
    is_fastest = len(case.outcomes) > 1 and time_of(outcome) == fastest < math.inf
    return [Entry(f"{outcome.settled}/{len(outcome.runs)}"), _time(outcome, is_fastest)]


def _reaches(value: float, best: float) -> bool:
    return value <= best or math.isclose(value, best, rel_tol=1e-12)


def _time(outcome: _Outcome, is_bold: bool = False) -> Entry:
    return Entry(NOTHING) if outcome.seconds is None else Entry(outcome.seconds, 2, "", is_bold)


def _has_gaps(case: _Case, names: list[str]) -> bool:
    means = (case.outcomes[name].mean if name in case.outcomes else math.inf for name in names)
    return bool(case.about["best known"] > 0) and max(means) < math.inf


def _mean_gaps(cases: list[_Case], names: list[str], leading: int) -> list[Entry]:
    def mean_gap(name: str, figure: str) -> float:
        return fmean(
            100 * (getattr(case.outcomes[name], figure) / case.about["best known"] - case.sign)
            for case in cases
        )

    gaps = {figure: {name: mean_gap(name, figure) for name in names} for figure in ("best", "mean")}
    row = [Entry("mean gap %"), *[_BLANK] * (leading - 1)]
    for name in names:
        for by_name in gaps.values():
            is_least = len(names) > 1 and _reaches(by_name[name], min(by_name.values()))
            row.append(Entry(by_name[name], 2, "", is_least))
        row.append(Entry(fmean(case.outcomes[name].seconds or 0 for case in cases), 2))
    return row


def _caption(runs: pd.DataFrame, has_objective: bool, solver_count: int, compared: int) -> str:
    counts = runs.groupby([case_numbers(runs), "solver"]).size()
    over = f"{'up to ' * (counts.nunique() > 1)}{counted(int(counts.max()), 'seed')}"
    limits: dict[str, list[str]] = {}
    for method, solver in runs[["method", "solver"]].drop_duplicates().itertuples(index=False):
        limits.setdefault(solver.removeprefix(f"{method}, "), []).append(method)
    listed = (
        f"{limit} ({', '.join(methods)})" if len(limits) > 1 else limit
        for limit, methods in limits.items()
    )
    if not has_objective:
        text = (
            f"The runs that found a solution or proved that there is none, out of {over}, and "
            "their mean time in seconds. Bold is the fastest method that settled every run."
        )
    else:
        bold = "is the best in its row" if solver_count > 1 else "reaches the best known"
        text = (
            f"The best and the mean objective over {over}, and the mean time in seconds. "
            f"Bold {bold}. A star marks a proved optimum."
        )
        answered = runs["objective"].notna().groupby([case_numbers(runs), runs["solver"]])
        if (answered.any() & ~answered.all()).any():
            text += " A mean marked (2/3) is over the 2 of 3 runs that had an answer."
        if runs["lag factor"].notna().any():
            text += " The max lags are α times a job's mean duration."
    if compared:
        cases = counted(compared, "case")
        text += f" The last row is over the {cases} with a best known and an answer in every run."
    return f"{text} Limits: {'; '.join(listed)}."
