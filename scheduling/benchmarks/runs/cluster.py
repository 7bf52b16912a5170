"""Carries out runs on a Dask cluster. Each run takes along all that it needs."""

import logging
import pickle
import time
from collections import deque
from collections.abc import Callable, Generator, Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from typing import Any, cast
from uuid import uuid4

from core_search.errors import Fault, InputError
from scheduling.benchmarks.runs.batch import Run, failure, run_locally
from scheduling.benchmarks.runs.journal import Record

WORKER_WAIT = 30.0
SECONDS_TO_CONNECT = 10
SECONDS_TO_ANSWER = 60
SECONDS_TO_CLOSE = 2
SECONDS_BETWEEN_LOOKS = 0.1
SECONDS_BEFORE_NOTE = 1
# Runs are sent a few at a time, so that a large set of files is never all in memory.
RUNS_PER_THREAD, RUNS_AHEAD = 2, 16

_log = logging.getLogger("lagshop")


class ClusterError(InputError):
    """The cluster can't go on with the batch. No run is to blame."""


def run_on_dask(
    runs: Sequence[Run], address: str, worker_wait: float = WORKER_WAIT
) -> Generator[Record, None, None]:
    """Records as they come. The scheduler gives the runs of a lost worker to the others."""
    waiting, sent = deque(runs), dict[Any, Run]()
    if not waiting:
        return
    with _connected(address) as client:
        cluster = _Cluster(client, address, worker_wait)
        while waiting or sent:
            room = RUNS_AHEAD + RUNS_PER_THREAD * cluster.threads()
            while waiting and len(sent) < room:
                run = waiting.popleft()
                sent[cluster.submit(run)] = run
            time.sleep(SECONDS_BETWEEN_LOOKS)
            for future in [future for future in sent if future.done()]:
                yield cluster.record(future, sent.pop(future))


@dataclass(frozen=True)
class _Task:
    """Unpickling it carries out the run, so Dask itself handles nothing of Lagshop's but bytes.

    Otherwise the scheduler would need Lagshop too, and a worker without it would die unheard.
    """

    run: Run

    def __reduce__(self) -> tuple[Callable[[Run], Record], tuple[Run]]:
        return _outcome_in_own_process, (self.run,)


class _Cluster:
    def __init__(self, client: Any, address: str, worker_wait: float) -> None:
        self._client, self._address, self._worker_wait = client, address, worker_wait
        self._manned_at, self._has_said_so = time.monotonic(), False

    def threads(self) -> int:
        """How many runs its workers can take at once. It may be without any only for a while."""
        with self._scheduler():
            count: int = sum(self._client.nthreads(callback_timeout=SECONDS_TO_ANSWER).values())
        waited = time.monotonic() - self._manned_at
        if count:
            self._manned_at, self._has_said_so = time.monotonic(), False
        elif waited >= self._worker_wait:
            problem = f"the Dask scheduler has had no workers for {self._worker_wait:g} s"
            remedy = f"Start one with `dask worker {self._address}`, or give a longer --worker-wait"
            raise ClusterError(Fault(self._address, problem, remedy))
        elif waited >= SECONDS_BEFORE_NOTE and not self._has_said_so:
            self._has_said_so = True
            note = "The Dask scheduler at %s has no workers. Waiting up to %g s for one."
            _log.warning(note, self._address, self._worker_wait)
        return count

    def submit(self, run: Run) -> Any:
        packed, key = pickle.dumps(_Task(run)), f"lagshop-{uuid4().hex}"
        with self._scheduler():
            return self._client.submit(pickle.loads, packed, key=key)

    def record(self, future: Any, run: Run) -> Record:
        with self._scheduler():
            if future.status != "error":
                return cast("Record", future.result(timeout=SECONDS_TO_ANSWER))
            error = future.exception(timeout=SECONDS_TO_ANSWER)
        if isinstance(error, ImportError | AttributeError):
            problem = f"a Dask worker can't open the runs ({error})"
            remedy = "Install this version of Lagshop on every worker"
            raise ClusterError(Fault(self._address, problem, remedy))
        return failure(run, repr(error))

    @contextmanager
    def _scheduler(self) -> Iterator[None]:
        """A lost connection surfaces in many forms, depending on the moment."""
        try:
            if self._client.status != "running":
                raise ConnectionError
            yield
        except Exception as error:
            problem = (
                f"the Dask scheduler has stopped, or can't be reached ({type(error).__name__})"
            )
            raise ClusterError(Fault(self._address, problem, "Start it again")) from None


@contextmanager
def _connected(address: str) -> Iterator[Any]:
    try:
        import distributed
    except ImportError:
        remedy = "Install Lagshop with its `dask` extra"
        raise InputError(Fault("--scheduler", "Dask is not installed", remedy)) from None
    dask: Any = distributed
    with _without_tracebacks():
        try:
            # A client that fails on a malformed address can't be closed.
            dask.comm.resolve_address(address)
            client = dask.Client(address, timeout=SECONDS_TO_CONNECT, set_as_default=False)
        except (OSError, ValueError):
            remedy = "Start `dask scheduler` and give its address"
            raise ClusterError(Fault(address, "no Dask scheduler answers here", remedy)) from None
        try:
            yield client
        finally:
            with suppress(Exception):
                client.close(timeout=SECONDS_TO_CLOSE)


@contextmanager
def _without_tracebacks() -> Iterator[None]:
    """Dask logs several when its scheduler goes, and one plain message serves better."""
    logs = [logging.getLogger(name) for name in ("distributed", "distributed.client", "tornado")]
    levels = [log.level for log in logs]
    for log in logs:
        log.setLevel(logging.CRITICAL + 1)
    try:
        yield
    finally:
        for log, level in zip(logs, levels, strict=True):
            log.setLevel(level)


def _outcome_in_own_process(run: Run) -> Record:
    # Compiled search holds the GIL, and a crash should not take the Dask worker with it.
    [record] = run_locally([run])
    return record
