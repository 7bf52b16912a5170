"""`bench`: batch runs as a library call."""

import logging
from collections import Counter
from collections.abc import Callable, Iterable, Mapping
from os import PathLike
from pathlib import Path
from typing import Any

import pandas as pd

from core_search.csp.model import Csp
from core_search.wcsp.model import Wcsp
from scheduling.benchmarks.arguments import request_for
from scheduling.benchmarks.experiment import Experiment
from scheduling.benchmarks.runs.cluster import WORKER_WAIT
from scheduling.cars.model import Line
from scheduling.shop.model import Shop
from scheduling.shop.search.thesis.options import ThesisMethod
from scheduling.wording import counted

Case = str | PathLike[str] | Shop | Line | Csp | Wcsp
Method = str | ThesisMethod | Callable[..., Any]

_log = logging.getLogger("lagshop")


def bench(
    cases: Case | Iterable[Case | Mapping[str, Case]] | Mapping[str, Case],
    methods: Method | Iterable[Method | Mapping[str, Method]] | Mapping[str, Method] = "auto",
    *,
    seeds: int | str | Iterable[int | str] = 0,
    lag_factors: float | Iterable[float] = (),
    time_limit: float | None = None,
    work_limit: int | None = None,
    workers: int | None = None,
    against: str | None = None,
    scheduler: str | None = None,
    worker_wait: float = WORKER_WAIT,
    permutation: bool = False,
    blocking: bool = False,
    operators: int | None = None,
    best_known: str | PathLike[str] | None = None,
    folder: str | PathLike[str] | None = None,
) -> pd.DataFrame:
    """Run each method on each case, at each lag factor and seed, and return a row for each run.

    Every answer is checked. Ctrl-C ends the batch and returns the runs that have ended.

    Args:
        cases: Words such as "la01-05", paths, or problems. A dict gives names to problems.
        methods: Words such as "auto" or "my_module:function", or functions, to which a dict gives
            names. A function gets the problem, and `time_limit` and `seed` if it has such
            parameters. For a shop it returns start times, a table, a plan or a result; or None if
            it found nothing.
        seeds: Numbers, or text such as "1-3".
        lag_factors: Each sets a job's max lags to that many times its mean duration.
        time_limit: Seconds for each run; with neither limit, 10.
        work_limit: Units of work for each worker of a run.
        workers: The processes of a run of "auto", by default one for each core.
        against: Another solver to run too: "cpsat", "ace" or "toulbar2".
        scheduler: The address of a Dask scheduler, to run on its cluster.
        worker_wait: The seconds after which a cluster without workers is given up.
        permutation: Whether every machine takes the jobs in one order.
        blocking: Whether a job stays on each machine until its next step starts.
        operators: The number of operators, of whom every step needs one.
        best_known: A file of published values to compare with.
        folder: Where the journal, the tables and the charts go. With one, the same call again
            resumes the batch; without, nothing is written.

    Returns:
        The columns of results.csv, such as "case", "method", "seed", "status", "objective",
            "best known", "gap %" and "seconds". Where the status is "error", "error" says why.

    Raises:
        InputError: If an argument can't be used, or the cluster can't go on.
    """
    request = request_for(
        cases,
        methods,
        seeds=seeds,
        lag_factors=lag_factors,
        time_limit=time_limit,
        work_limit=work_limit,
        workers=workers,
        against=against,
        permutation=permutation,
        blocking=blocking,
        operators=operators,
    )
    output = None if folder is None else Path(folder)
    experiment = Experiment(request, output, None if best_known is None else Path(best_known))
    for warning in experiment.warnings:
        _log.warning("%s", warning)
    if output is not None:
        output.mkdir(parents=True, exist_ok=True)
    try:
        _tell_of_errors(list(experiment.carry_out(scheduler, worker_wait)))
    except KeyboardInterrupt:
        if not experiment.records:
            raise
        _log.warning("Interrupted: some runs are missing. With a folder, the same call resumes.")
    runs, records = experiment.table(), experiment.records
    if output is not None:
        from scheduling.benchmarks.reporting.report import write_report

        write_report(records, runs, output)
    is_asked_for = [record["key"] in experiment.runs for record in records]
    return runs.loc[is_asked_for].reset_index(drop=True)


def _tell_of_errors(records: list[dict[str, Any]]) -> None:
    failed = [record for record in records if record["status"] == "error"]
    for method, number in Counter(record["method"] for record in failed).items():
        first = next(record for record in failed if record["method"] == method)
        runs = counted(number, "run")
        _log.warning("%s of %s failed. On %s: %s.", runs, method, first["case"], first["error"])
