"""ACE and toulbar2 as peers, with their defaults. They are taken at their word."""

import re
import subprocess
import time
from contextlib import suppress
from importlib import import_module
from importlib.util import find_spec
from pathlib import Path
from typing import Any

from core_search.csp.result import CspResult
from core_search.errors import LagshopError
from core_search.formats.models import WCSP
from core_search.processes import Channel, started_process
from core_search.tree.watch import Status, StopReason
from scheduling.benchmarks.catalogue.problems import Problem

SECONDS_OF_GRACE = 20
_ACE_STATUSES = {
    "SATISFIABLE": Status.FEASIBLE,
    "UNSATISFIABLE": Status.INFEASIBLE,
    "OPTIMUM": Status.OPTIMAL,
}


def solve_with_peer(problem: Problem, seconds: float) -> CspResult:
    if problem.file is None:
        raise LagshopError("the peer takes only files")
    with problem.file.on_disk() as path:
        started = time.perf_counter()
        status, cost = (_ask_toulbar2 if problem.kind == WCSP else _ask_ace)(path, seconds)
        taken = time.perf_counter() - started
    return CspResult(
        status=status,
        stop_reason=StopReason.TIME_LIMIT if taken >= seconds else StopReason.FINISHED,
        exhausted=status in (Status.OPTIMAL, Status.INFEASIBLE),
        assignment=None,
        cost=cost,
        work=0,
        seconds=taken,
    )


def _ask_ace(path: Path, seconds: float) -> tuple[Status, int | None]:
    # Importing pycsp3 would make it read our command line.
    package = find_spec("pycsp3")
    assert package is not None
    jar = max(Path(str(package.origin)).parent.glob("solvers/ace/ACE*.jar"))
    command = ["java", "-jar", str(jar), str(path), f"-t={round(1000 * seconds)}", "-npc"]
    output = ""
    with suppress(subprocess.TimeoutExpired):
        limit = seconds + SECONDS_OF_GRACE
        # Java must not inherit the pipe that this process gets its runs from.
        ended = subprocess.run(
            command, stdin=subprocess.DEVNULL, capture_output=True, timeout=limit
        )
        output = ended.stdout.decode(errors="replace")
    verdict = "".join(re.findall(r"^\W*s ([A-Z]+)", output, re.MULTILINE)[-1:])
    costs = re.findall(r"^\W*o (-?[0-9,]+)", output, re.MULTILINE)
    cost = int(costs[-1].replace(",", "")) if costs else None
    return _ACE_STATUSES.get(verdict, Status.UNKNOWN), cost


def _ask_toulbar2(path: Path, seconds: float) -> tuple[Status, int | None]:
    # toulbar2 keeps global state, so each run gets a process of its own.
    with started_process(__name__, run_toulbar2.__name__) as channel:
        channel.send((str(path), seconds))
        answers: list[Any] = list(channel.receive(wait=True))
    if not answers:
        raise LagshopError("toulbar2 ended without an answer")
    cost, is_cut = answers[0]
    if cost is None:
        return Status.UNKNOWN if is_cut else Status.INFEASIBLE, None
    return Status.FEASIBLE if is_cut else Status.OPTIMAL, cost


def run_toulbar2(channel: Channel) -> None:
    job: Any
    for job in channel.receive(wait=True):
        path, seconds = job
        network = import_module("pytoulbar2").CFN()
        network.Read(path)
        limit, started = max(1, round(seconds)), time.perf_counter()
        answer = network.Solve(timeLimit=limit)
        # Its own flag stays clear at a time-out, so only an early end counts as a proof.
        is_cut = time.perf_counter() - started > 0.95 * limit
        channel.send((round(answer[1]) if answer else None, is_cut))
