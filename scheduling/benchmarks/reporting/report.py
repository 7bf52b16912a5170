"""Writes a batch's tables and charts."""

from collections.abc import Sequence
from pathlib import Path

import pandas as pd

from reports.curves import write_bars, write_steps
from reports.delimited import write_csv
from reports.files import replacing_all
from reports.paper.latex import write_latex
from reports.paper.markdown import write_markdown
from reports.paper.sheets import add_sheets
from reports.paper.table import Figure, PaperTable
from reports.profiles import write_profile
from reports.workbook import Sheet, write_workbook
from scheduling.benchmarks.reporting import rivals, summaries
from scheduling.benchmarks.reporting.by_case import by_case_table
from scheduling.benchmarks.reporting.runs_table import batch_best, gap
from scheduling.benchmarks.reporting.scores import Scores, profile_ratios, scores_of
from scheduling.benchmarks.reporting.significance import significance_table
from scheduling.benchmarks.runs.journal import BENCH_FORMAT, Record
from scheduling.benchmarks.runs.methods import PEERS, solver_label
from scheduling.wording import counted

FILE_NAMES = (
    *("results.csv", "results.xlsx", "results.md", "results.tex"),
    *("gaps.png", "convergence.png", "profile.png"),
)
MOMENTS = 60
_BY_FAMILY = "By family"
_CONTRADICTION = ["case", "lag factor", "solver", "objective", "contradicts"]


def overview(runs: pd.DataFrame) -> dict[str, pd.DataFrame]:
    """The short tables, by name; those with nothing to say are left out."""
    found = {
        "Summary": summaries.summary(runs, []),
        "Against the peer": rivals.against_peer(runs),
        "Head to head": rivals.head_to_head(runs),
        "Contradictions": runs.loc[runs["contradicts"].notna(), _CONTRADICTION],
    }
    if runs["family"].nunique() > 1:
        by_family = summaries.summary(runs, ["family"])
        found[_BY_FAMILY] = by_family.drop(columns=by_family.filter(regex="seconds|total|excess"))
    if runs.loc[~runs["method"].isin(PEERS) & runs["objective"].notna(), "method"].nunique() > 1:
        found["Wins"] = summaries.wins(runs)
    return {name: table for name, table in found.items() if len(table)}


def write_report(records: Sequence[Record], runs: pd.DataFrame, folder: Path) -> tuple[Path, ...]:
    # Where no value is known, the batch's own best stands in for it in the charts.
    reference = runs["best known"].fillna(batch_best(runs))
    by = "lag factor" if runs["lag factor"].notna().any() else "family"
    groups = runs[by].map(lambda x: x if by == "family" else "as given" if pd.isna(x) else f"{x:g}")
    heights, measure = gap(runs, reference), "mean gap to the best known (%)"
    if heights.notna().mean() < 0.5:
        heights, measure = runs["seconds"], "mean seconds"
    gaps = pd.DataFrame({"series": runs["solver"], "x": groups, "y": heights})
    gaps = gaps.loc[runs[by].sort_values(kind="stable").index]
    tables = overview(runs) | {_BY_FAMILY: summaries.summary(runs, ["family"])}
    scores = scores_of(runs)
    for_paper = [table for table in (by_case_table(runs), significance_table(scores)) if table]
    with replacing_all(folder, FILE_NAMES) as drafts:
        csv, workbook, markdown, latex, bars, steps, profile = (
            drafts / name for name in FILE_NAMES
        )
        write_csv(runs, csv)
        write_bars(gaps, bars, by, measure)
        write_steps(
            _convergence(records, reference), steps, "seconds", "mean gap to the best known (%)"
        )
        parts: list[PaperTable | Figure] = [*for_paper, *_profile(scores, profile)]
        write_markdown(parts, markdown, mark=BENCH_FORMAT)
        write_latex(parts, latex, mark=BENCH_FORMAT)
        sheets = [
            *(Sheet(name, table) for name, table in tables.items()),
            *(_lag_factor_sheets(runs) if by == "lag factor" else ()),
            Sheet("Runs", runs),
            Sheet("Charts", pictures=[bars, steps, profile]),
        ]
        write_workbook(workbook, sheets, mark=BENCH_FORMAT)
        add_sheets(workbook, for_paper)
    return drafts.written


def _profile(scores: Scores, path: Path) -> list[Figure]:
    """Draws it, and gives it for the documents if it compares anything."""
    ratios = profile_ratios(scores)
    cases = counted(len(ratios), "case")
    write_profile(
        ratios, path, f"{scores.measure}, as a multiple of the best method's", f"% of the {cases}"
    )
    caption = (
        f"For each method, the share of the {cases} on which its {scores.measure} is within "
        "a given factor of the best method's. Higher is better."
    )
    return (
        [Figure("Performance profile", caption, path.name)]
        if len(ratios) and len(ratios.columns) > 1
        else []
    )


def _lag_factor_sheets(runs: pd.DataFrame) -> list[Sheet]:
    return [
        Sheet("By lag factor", summaries.summary(runs, ["lag factor"])),
        Sheet("By family and lag factor", summaries.summary(runs, ["family", "lag factor"])),
    ]


def _convergence(records: Sequence[Record], reference: "pd.Series[float]") -> pd.DataFrame:
    """Each solver's gaps over time, from when all of its runs that find a plan have one."""
    by_solver: dict[str, list[tuple[Record, float]]] = {}
    for record, best in zip(records, reference, strict=True):
        if record.get("improvements") and best > 0:
            by_solver.setdefault(solver_label(record), []).append((record, best))
    rows = []
    for solver, solved in by_solver.items():
        first = max(0.001, *(record["improvements"][0][0] for record, _ in solved))
        last = max(first, *(record["seconds"] for record, _ in solved))
        for step in range(MOMENTS + 1):
            moment = first * (last / first) ** (step / MOMENTS)
            for record, best in solved:
                sign = -1 if record.get("maximises") else 1
                values = (value for at, value in record["improvements"] if at <= moment + 1e-9)
                rows.append((solver, moment, min(100 * sign * (v / best - 1) for v in values)))
    return pd.DataFrame(rows, columns=["series", "x", "y"])
