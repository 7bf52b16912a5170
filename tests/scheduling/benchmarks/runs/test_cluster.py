import json
import os
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack
from pathlib import Path

import pytest

from core_search import InputError
from scheduling.benchmarks.api import bench
from scheduling.benchmarks.runs import cluster
from scheduling.benchmarks.runs.journal import read_journal
from tests.scheduling.benchmarks.runs.toy_runs import ToyRun, wait_for

pytest.importorskip("distributed")

ROOT = Path(__file__).parents[4]
ENVIRONMENT = os.environ | {"PYTHONPATH": str(ROOT)}
MODEL = """<instance format="XCSP3" type="CSP">
<variables><var id="x"> 0..1 </var><var id="y"> 0..1 </var></variables>
<constraints><intension> lt(x,y) </intension></constraints></instance>"""
METHOD = """import os, time

def guess(csp, seed):
    from values import VALUES
    while seed == 2 and not os.path.exists({gate!r}):
        time.sleep(0.05)
    return VALUES
"""


class LocalCluster:
    def __init__(self, stack, folder):
        self._stack, self._folder = stack, folder
        folder.mkdir()
        contact = folder / "scheduler.json"
        self.scheduler = self._start("scheduler", "--port", "0", "--scheduler-file", str(contact))
        wait_for(lambda: contact.exists() and contact.read_text().rstrip().endswith("}"))
        self.address = json.loads(contact.read_text())["address"]

    def add_worker(self):
        return self._start("worker", self.address, "--nthreads", "1", "--no-nanny")

    def _start(self, *words):
        local = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]
        command = [sys.executable, "-m", "dask", *words, *local]
        process = subprocess.Popen(command, env=ENVIRONMENT, cwd=self._folder)
        self._stack.callback(process.wait)
        self._stack.callback(process.kill)
        return process


@pytest.fixture
def stack():
    with ExitStack() as stack:
        yield stack


def test_no_result_is_lost_when_a_worker_is_killed(stack, tmp_path):
    pool = stack.enter_context(ThreadPoolExecutor(1))
    dask = LocalCluster(stack, tmp_path / "dask")
    with pytest.raises(InputError, match=f"no workers.*dask worker {dask.address}"):
        bench("ft06", scheduler=dask.address, worker_wait=0)
    workers = [dask.add_worker() for _ in range(2)]

    gate = tmp_path / "gate"
    runs = [ToyRun(f"run{number}", gate) for number in range(8)]
    batch = pool.submit(list, cluster.run_on_dask(runs, dask.address))
    wait_for(lambda: len(list(tmp_path.glob("*.started"))) == 2)
    workers[0].kill()
    workers[0].wait()
    gate.touch()
    records = batch.result(timeout=60)
    assert sorted(record["key"] for record in records) == [run.name for run in runs]
    assert {record["status"] for record in records} == {"feasible"}


def test_workers_need_no_files_and_a_batch_outlives_its_scheduler(stack, tmp_path, monkeypatch):
    home, hidden, out, gate = (tmp_path / name for name in ("home", "hidden", "out", "gate"))
    home.mkdir()
    stack.callback(gate.touch)
    (home / "pair.xml").write_text(MODEL)
    (home / "mine.py").write_text(METHOD.format(gate=str(gate)))
    (home / "values.py").write_text("VALUES = [0, 1]")

    def start_batch(dask):
        """The files are gone by the time that there is a worker."""
        words = "bench home/pair.xml --method mac --method home/mine.py:guess --seed 1-2 -o out"
        command = [sys.executable, "-m", "scheduling.cli", *words.split(), "--time-limit", "100"]
        pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
        batch = subprocess.Popen(
            [*command, "--scheduler", dask.address], env=ENVIRONMENT, cwd=tmp_path, **pipes
        )
        stack.callback(batch.kill)
        assert any("has no workers. Waiting" in line for line in batch.stderr)
        home.rename(hidden)
        dask.add_worker()
        return batch

    first = LocalCluster(stack, tmp_path / "first")
    batch = start_batch(first)
    wait_for(lambda: read_journal(out))
    first.scheduler.kill()
    errors = batch.communicate(timeout=100)[1]
    done = len(read_journal(out))
    assert (batch.returncode, "Traceback" in errors) == (2, False)
    assert "scheduler has stopped" in errors
    assert f"The journal has {done} of 4 runs" in errors

    monkeypatch.setattr(cluster, "SECONDS_TO_CONNECT", 0.2)
    with pytest.raises(InputError, match="no Dask scheduler answers"):
        bench("ft06", scheduler=first.address)

    hidden.rename(home)
    gate.touch()
    batch = start_batch(LocalCluster(stack, tmp_path / "second"))
    assert f"4 runs, {done} already done" in batch.communicate(timeout=100)[0]
    assert [record["values"] for record in read_journal(out).values()] == [[0, 1]] * 4
