"""A request beside its folder's journal: what is left to run, and the results so far."""

import logging
from collections.abc import Generator
from contextlib import closing
from pathlib import Path
from typing import TYPE_CHECKING

from scheduling.benchmarks.catalogue.best_known import Table
from scheduling.benchmarks.runs.batch import run_locally
from scheduling.benchmarks.runs.cluster import run_on_dask
from scheduling.benchmarks.runs.journal import Record, append_record, read_journal
from scheduling.benchmarks.runs.kinds import runs_for
from scheduling.benchmarks.runs.request import Request
from scheduling.wording import counted

if TYPE_CHECKING:
    import pandas as pd

_log = logging.getLogger("lagshop")


class Experiment:
    """Without a `folder` nothing is kept. `warnings` are about the table of `best_known` values."""

    def __init__(self, request: Request, folder: Path | None, best_known: Path | None) -> None:
        self.folder = folder
        self.runs = {run.heading()["key"]: run for run in runs_for(request)}
        self.warnings: list[str] = []
        self._given = {} if best_known is None else self._given_values(best_known)
        self._records = read_journal(folder) if folder else {}
        self._set_aside_other_versions()
        statuses = {key: record.get("status", "error") for key, record in self._records.items()}
        self.to_do = [r for key, r in self.runs.items() if statuses.get(key, "error") == "error"]

    @property
    def records(self) -> list[Record]:
        """Those of the whole folder, of which this request's runs come last, in their order."""
        others = [record for key, record in self._records.items() if key not in self.runs]
        return others + [self._records[key] for key in self.runs if key in self._records]

    def carry_out(self, scheduler: str | None, worker_wait: float) -> Generator[Record, None, None]:
        """Each record is in the journal before it is given."""
        runs = self.to_do
        outcomes = run_on_dask(runs, scheduler, worker_wait) if scheduler else run_locally(runs)
        with closing(outcomes):
            for record in outcomes:
                self._keep(record)
                yield record

    def table(self) -> "pd.DataFrame":
        """A row for each of the `records`."""
        from scheduling.benchmarks.reporting.runs_table import runs_table

        return runs_table(self.records, self._given)

    def _keep(self, record: Record) -> None:
        if self.folder is not None:
            append_record(self.folder, record)
        self._records[record["key"]] = record

    def _set_aside_other_versions(self) -> None:
        """Of a user's method only one version counts: that asked for, or else the last to run."""
        headings = (run.heading() for run in self.runs.values())
        asked = {h["method"]: h["version"] for h in headings if "version" in h}
        last = {r["method"]: r["version"] for r in self._records.values() if "version" in r}
        counting, journal = last | asked, self._records
        self._records = {
            key: record
            for key, record in journal.items()
            if "version" not in record or record["version"] == counting[record["method"]]
        }
        for method in (method for method in last if last[method] != counting[method]):
            note = "%s has changed. Its runs as it was stay in the journal, but leave the results."
            _log.warning(note, method)
            # An edit that was undone finds its old runs, which must be the last ones again.
            for record in [record for record in self.records if record["method"] == method][:1]:
                self._keep(record)

    def _given_values(self, path: Path) -> Table:
        from scheduling.benchmarks.catalogue.user_table import read_user_table
        from scheduling.benchmarks.reporting.runs_table import key_of

        given, self.warnings = read_user_table(path)
        cases = {key_of(run.heading()) for run in self.runs.values()}
        if missing := sorted(name for name, variant in cases if (name, variant) not in given):
            shown = ", ".join(list(dict.fromkeys(missing))[:5])
            self.warnings.append(
                f"{path.name} has no value for {len(missing)} of the "
                f"{counted(len(cases), 'case')}, such as {shown}. "
                "A value holds for one name, lag factor and variant."
            )
        return given
