import pytest

from core_search import InputError
from scheduling.benchmarks.runs.batch import run_locally
from scheduling.benchmarks.runs.journal import JOURNAL_NAME, append_record, read_journal
from tests.scheduling.benchmarks.runs.toy_runs import ToyRun


def test_a_run_that_fails_or_crashes_does_not_end_the_batch():
    records = run_locally([ToyRun(name) for name in ("a", "crash", "raise", "b")])
    found = {record["key"]: record.get("error") for record in records}
    assert found == {"a": None, "crash": "its process died", "raise": "no good", "b": None}


def test_the_journal_survives_a_torn_line_and_refuses_a_later_format(tmp_path):
    append_record(tmp_path, {"key": "a"})
    with (tmp_path / JOURNAL_NAME).open("a") as stream:
        stream.write('\n{"key": "b", "sta')
    append_record(tmp_path, {"key": "c"})
    assert list(read_journal(tmp_path)) == ["a", "c"]
    append_record(tmp_path, {"key": "d", "format": "lagshop-bench/99"})
    with pytest.raises(InputError, match="newer"):
        read_journal(tmp_path)
