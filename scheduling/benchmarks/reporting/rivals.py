"""Our solvers case by case against the peer, or against another method."""

from typing import Any

import pandas as pd

from scheduling.benchmarks.reporting.runs_table import cost
from scheduling.benchmarks.reporting.summaries import SAME_PROBLEM, is_settled
from scheduling.benchmarks.runs.methods import PEERS

_OPTIONS = r":[^:=]*=.*"
_HEAD_TO_HEAD = [
    *("solver", "against", "family", "cases", "no worse", "better", "bound no worse"),
    *("mean % better", "most % worse"),
]


def against_peer(runs: pd.DataFrame) -> pd.DataFrame:
    """Each of our solvers against the peer's best run at its longest time limit."""
    is_peer = runs["method"].isin(PEERS)
    both = _paired(runs[~is_peer], runs[is_peer])
    return pd.DataFrame(_score(str(solver), rows) for solver, rows in both.groupby("solver"))


def head_to_head(runs: pd.DataFrame) -> pd.DataFrame:
    """`auto` against each other method, which gets the best of its options, family by family."""
    is_auto, scores = runs["method"] == "auto", []
    others = runs[~is_auto]
    for method, rivals in others.groupby(others["method"].str.replace(_OPTIONS, "", regex=True)):
        for solver, rows in _paired(runs[is_auto], rivals).groupby("solver"):
            families = list(rows.groupby("family"))
            for family, part in [*families, *[("all", rows)] * (len(families) > 1)]:
                scores.append(_score(str(solver), part) | {"against": method, "family": family})
    return pd.DataFrame(scores, columns=_HEAD_TO_HEAD)


def _paired(ours: pd.DataFrame, rivals: pd.DataFrame) -> pd.DataFrame:
    rivals = rivals[rivals["status"] != "error"]
    if rivals["time limit"].notna().any():
        rivals = rivals[rivals["time limit"] == rivals["time limit"].max()]
    best = (
        _marked(rivals)
        .groupby(SAME_PROBLEM)
        .agg(peer=("cost", "min"), peer_settled=("settled", "any"), peer_bound=("bound", "max"))
    )
    return _marked(ours).join(best, on=SAME_PROBLEM, how="inner")


def _marked(runs: pd.DataFrame) -> pd.DataFrame:
    bound = runs["lower bound"].fillna(0).mask(runs["status"] == "infeasible", float("inf"))
    return runs.assign(settled=is_settled(runs), bound=bound, cost=cost(runs))


def _score(solver: str, rows: pd.DataFrame) -> dict[str, Any]:
    ours, peer = rows["cost"], rows["peer"]
    settled, peer_settled = rows["settled"], rows["peer_settled"]
    shorter = (100 * (peer - ours) / peer.abs()).where(ours != peer, 0.0)
    has_value = ours.notna() | peer.notna()
    no_worse = (peer.isna() | (ours <= peer)).where(has_value, settled | ~peer_settled)
    better = (ours.notna() & ~(peer <= ours)).where(has_value, settled & ~peer_settled)
    return {
        "solver": solver,
        "cases": len(rows),
        "no worse": int(no_worse.sum()),
        "better": int(better.sum()),
        "bound no worse": int((rows["bound"] >= rows["peer_bound"]).sum()),
        "mean % better": round(shorter.mean(), 2),
        "most % worse": round(max(0.0, -shorter.min()), 2),
        "mean % better where unproved": round(shorter[~peer_settled].mean(), 2),
        "peer has no answer": int((peer.isna() & ~peer_settled).sum()),
        "settled": int(settled.sum()),
        "peer settled": int(peer_settled.sum()),
    }
