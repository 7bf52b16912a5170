"""`lagshop bench`: batch runs against best-known values."""

import re
import time
from contextlib import closing
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any, Literal

import typer

from scheduling.cli import options
from scheduling.cli.build import warn_if_interpreted
from scheduling.cli.exits import ExitStatus
from scheduling.cli.terminal import print_json, say, warn, wrote
from scheduling.wording import counted

if TYPE_CHECKING:
    from scheduling.benchmarks.experiment import Experiment
    from scheduling.benchmarks.runs.journal import Record


def bench(
    names: Annotated[
        list[str],
        typer.Argument(
            metavar="SUITE-OR-NAME...",
            help="Suites such as thesis or versus, names, ranges (la01-05), patterns (bel*), "
            "files or folders. Add :tuning or :held-out for half of a set.",
        ),
    ],
    methods: Annotated[
        list[str] | None,
        typer.Option(
            "--method",
            metavar="METHOD",
            help="auto, or another of plan, cars or solve, with options as in cds:weights=B "
            "or dispatch:rule=NAME; a paper's set of them, such as table-4.I; "
            "or your own, as my_module:function. Repeatable.",
        ),
    ] = None,
    lag_factors: Annotated[
        list[float] | None,
        typer.Option("--lag-factor", metavar="FACTOR", min=0, help="Repeatable."),
    ] = None,
    seeds: Annotated[
        list[str] | None,
        typer.Option(
            "--seed", metavar="SEEDS", help="As in 7, 1-3 or 1,2,5-7. Repeatable.  [default: 0]"
        ),
    ] = None,
    against: Annotated[
        Literal["cpsat", "ace", "toulbar2"] | None,
        typer.Option(help="Run this peer too, on the same cases."),
    ] = None,
    scheduler: Annotated[
        str | None, typer.Option(metavar="ADDRESS", help="Run on this Dask cluster.")
    ] = None,
    worker_wait: Annotated[
        float | None,
        typer.Option(
            metavar="SECONDS",
            min=0,
            help="Give up on a cluster that has had no workers for this long.  [default: 30]",
        ),
    ] = None,
    permutation: options.Permutation = False,
    blocking: options.Blocking = False,
    operators: options.Operators = None,
    best_known: Annotated[
        Path | None,
        typer.Option(
            metavar="FILE",
            help="Compare with this table of published values too: name, lag factor, value.",
        ),
    ] = None,
    time_limit: options.TimeLimit = None,
    work_limit: options.WorkLimit = None,
    workers: options.Workers = None,
    output: options.Output = None,
    as_json: options.AsJson = False,
) -> None:
    """Run benchmarks against best-known values. The same command again resumes the batch."""
    from scheduling.benchmarks.arguments import request_for
    from scheduling.benchmarks.experiment import Experiment
    from scheduling.benchmarks.runs.cluster import WORKER_WAIT, ClusterError
    from scheduling.cli.folders import prepare_folder

    started = time.perf_counter()
    request = request_for(
        names,
        methods or "auto",
        seeds=seeds or 0,
        lag_factors=lag_factors,
        time_limit=time_limit,
        work_limit=work_limit,
        workers=workers,
        against=against,
        permutation=permutation,
        blocking=blocking,
        operators=operators,
    )
    stem = re.sub(r"-*[:*][-:*]*", "-", Path(names[0]).resolve().stem).strip("-")
    folder = output or (None if as_json else Path(f"{stem}-bench"))
    if folder is not None:
        prepare_folder(folder)
    experiment = Experiment(request, folder, best_known)
    warn(*(f"Warning: {warning}" for warning in experiment.warnings))
    warn_if_interpreted()
    total, left = len(experiment.runs), len(experiment.to_do)
    say(f"{counted(total, 'run')}, {total - left} already done.", aside=as_json)
    records = experiment.carry_out(scheduler, WORKER_WAIT if worker_wait is None else worker_wait)
    ended = 0
    try:
        with closing(records):
            for ended, record in enumerate(records, 1):
                say(f"[{ended}/{left}] {_line(record)}", aside=as_json)
    except KeyboardInterrupt:
        warn("Interrupted. The same command resumes the batch.")
    except ClusterError:
        if ended:
            _conclude(experiment, as_json, time.perf_counter() - started)
        if folder is not None:
            done = f"{total - left + ended} of {counted(total, 'run')}"
            warn(f"The journal has {done}. The same command resumes the batch.")
        raise
    if _conclude(experiment, as_json, time.perf_counter() - started) == "unknown":
        raise typer.Exit(int(ExitStatus.NO_ANSWER))


def _line(record: "Record") -> str:
    from scheduling.benchmarks.runs.methods import solver_label

    factor = "" if record.get("lag_factor") is None else f" α={record['lag_factor']:g}"
    value = "" if record.get("objective") is None else f", {record['objective']}"
    found = f", {record['error']}" if "error" in record else f"{value} in {record['seconds']:.1f} s"
    return f"{record['case']}{factor}, {solver_label(record)}: {record['status']}{found}"


def _conclude(experiment: "Experiment", as_json: bool, seconds: float) -> str:
    """Show and write the results, and give the batch's status."""
    from reports.values import plain_rows
    from scheduling.benchmarks.reporting.report import overview, write_report

    records = experiment.records
    rows: list[dict[str, Any]] = []
    if records:
        runs = experiment.table()
        keys = [name.replace(" %", "_percent").replace(" ", "_") for name in runs.columns]
        rows = [dict(zip(keys, row, strict=True)) for row in plain_rows(runs)]
        for name, table in overview(runs).items():
            say("", name, *table.to_string(index=False, na_rep="").splitlines(), aside=as_json)
        if experiment.folder is not None:
            say("", wrote(write_report(records, runs, experiment.folder)), aside=as_json)
    statuses = {record["status"] for record in records}
    status = "feasible" if statuses & {"optimal", "feasible", "infeasible"} else "unknown"
    if statuses in ({"optimal"}, {"infeasible"}):
        [status] = statuses
    if as_json:
        print_json({"status": status, "seconds": round(seconds, 3), "runs": rows})
    return status
