"""A batch's results, one JSON object a line, each saved as its run ends."""

import json
import os
from pathlib import Path
from typing import Any

from scheduling.sheets.marks import check_mark

BENCH_FORMAT = "lagshop-bench/1"
JOURNAL_NAME = "journal.jsonl"

Record = dict[str, Any]


def read_journal(folder: Path) -> dict[str, Record]:
    """The latest record under each key, oldest first. A line that a crash tore is passed over."""
    path = folder / JOURNAL_NAME
    records: dict[str, Record] = {}
    for line in path.read_bytes().splitlines() if path.exists() else ():
        try:
            record = json.loads(line)
        except ValueError:
            continue
        if isinstance(record, dict):
            check_mark(str(record.get("format")), BENCH_FORMAT, str(path))
            if "key" in record:
                records.pop(record["key"], None)
                records[record["key"]] = record
    return records


def append_record(folder: Path, record: Record) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    with (folder / JOURNAL_NAME).open("ab") as stream:
        # The line end comes first, so that it also closes a torn line.
        stream.write(b"\n" + json.dumps({"format": BENCH_FORMAT} | record).encode())
        stream.flush()
        os.fsync(stream.fileno())
