import math
from itertools import product

import pandas as pd
import pytest

from scheduling.benchmarks.reporting import summaries
from scheduling.benchmarks.reporting.by_case import by_case_table
from scheduling.benchmarks.reporting.runs_table import runs_table
from scheduling.benchmarks.reporting.scores import profile_ratios, scores_of
from scheduling.benchmarks.reporting.significance import Pair, holm, significance_table
from tests.scheduling.benchmarks.reporting.test_summaries import record


def runs_of(results, **others):
    """From the objectives, seed by seed, under each case and method."""
    return runs_table(
        record(
            case, method, value, "error" if value is None else "feasible", seed=seed, seconds=seed
        )
        | others
        for (case, method), values in results.items()
        for seed, value in enumerate(values, 1)
    )


def shown(rows):
    return [[f"[{e.text}]" if e.is_bold else e.text for e in row] for row in rows]


def test_the_best_is_bold_and_a_mean_over_fewer_runs_never_is():
    results = {
        ("ft06", "x"): [63, 70],
        ("ft06", "y"): [66, 66],
        ("la01", "x"): [760, None],
        ("la01", "y"): [760, 800],
        ("la02", "x"): [None, None],
    }
    table = by_case_table(runs_of(results, in_catalogue=True, lag_factor=0.5))
    assert [(c.group, c.heading) for c in table.columns][2:4] == [("", "best known"), ("x", "best")]
    assert shown(table.rows) == [
        ["ft06", "0.5", "63*", "[63]", "66.5", "1.50", "66", "[66.0]", "1.50"],
        ["la01", "0.5", "758*", "[760]", "760.0 (1/2)", "1.50", "[760]", "[780.0]", "1.50"],
        ["la02", "0.5", "742*", "–", "–", "1.50", "", "", ""],
    ]
    [gaps] = shown(table.totals)
    assert gaps == ["mean gap %", "", "", "[0.00]", "5.56", "1.50", "4.76", "[4.76]", "1.50"]


def test_where_the_most_is_sought_the_most_wins():
    runs = runs_of({("a", "x"): [5, 7], ("a", "y"): [4, 6]}, maximises=True)
    assert shown(by_case_table(runs).rows)[0][2:7] == ["[7]", "[6.0]", "1.50", "6", "5.0"]
    assert list(summaries.wins(runs)["all"]) == [2, 0]
    assert list(profile_ratios(scores_of(runs)).iloc[0]) == [1, pytest.approx(7 / 6)]


def test_without_an_objective_time_decides():
    results = [("x", "feasible", 2), ("y", "infeasible", 4), ("z", "unknown", 1)]
    runs = runs_table(record("a", name, None, status, seconds=s) for name, status, s in results)
    assert shown(by_case_table(runs).rows) == [["a", "1/1", "[2.00]", "1/1", "4.00", "0/1", "1.00"]]
    assert list(profile_ratios(scores_of(runs)).iloc[0]) == [1, 2, math.inf]


@pytest.mark.parametrize("status", ["error", "unknown", "infeasible"])
def test_a_batch_without_an_answer_still_has_its_tables(status):
    runs = runs_table(record("a", name, None, status, seconds=1) for name in "xy")
    scores, is_settled = scores_of(runs), status == "infeasible"
    assert shown(by_case_table(runs).rows)[0][1] == f"{is_settled:d}/1"
    assert len(profile_ratios(scores)) == is_settled
    assert (significance_table(scores) is not None) == is_settled


def test_the_p_value_is_the_share_of_sign_patterns_that_are_as_lopsided():
    differences = pd.Series([-0.3, -0.1, 0.1, -0.25, 0, -0.05, 0.02, -0.4, -0.3])
    untied = differences[differences != 0]
    ranks = untied.abs().rank().to_numpy()
    seen = abs(ranks @ (untied / untied.abs()))
    sums = [abs(ranks @ signs) for signs in product((-1, 1), repeat=len(ranks))]
    pair = Pair("x", "y", differences)
    assert pair.p_value() == pytest.approx(sum(total >= seen for total in sums) / len(sums))
    assert pair.leader == "x"
    assert holm([0.04, 0.01, 0.03, 0.9]) == pytest.approx([0.09, 0.04, 0.09, 0.9])


def test_cases_are_the_pairs_and_a_failure_loses():
    results = {(f"c{n}", "x"): [100 + n] * 3 for n in range(1, 8)}
    results |= {(f"c{n}", "y"): [100] * 3 for n in range(7)} | {("c7", "y"): [107] * 3}
    results["c6", "x"] = [1, 1, None]
    [row] = shown(significance_table(scores_of(runs_of(results))).rows)
    assert row == ["x", "y", "0", "1", "6", "0.0312", "[0.0312]", "y is better"]
    few = runs_of({("a", "x"): range(1, 20), ("a", "y"): range(2, 21)})
    assert shown(significance_table(scores_of(few)).rows)[0][-1] == "too few cases differ"
    assert significance_table(scores_of(runs_of({("a", "x"): [1]}))) is None
