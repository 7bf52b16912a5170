"""Carries out runs of any kind, in local processes."""

import time
from collections import deque
from collections.abc import Generator, Sequence
from contextlib import ExitStack
from typing import Protocol, cast

from core_search.processes import Channel, core_count
from scheduling.benchmarks.descendants import started_family
from scheduling.benchmarks.runs.journal import Record

SECONDS_BETWEEN_LOOKS = 0.02


class Run(Protocol):
    """One solver on one case. It is pickled to the process that carries it out."""

    @property
    def workers(self) -> int: ...

    def heading(self) -> Record:
        """What is known before the run, with a `key` that tells it from every other."""

    def execute(self) -> Record:
        """What it found."""


def outcome(run: Run) -> Record:
    try:
        return run.heading() | run.execute()
    except Exception as error:
        return failure(run, str(error) or repr(error))


def run_locally(runs: Sequence[Run]) -> Generator[Record, None, None]:
    """Records as they come. A run shares the cores only if all can have their workers."""
    waiting, idle = deque(runs), list[Channel]()
    busy: dict[Channel, Run] = {}
    with ExitStack() as processes:
        while waiting or busy:
            free_cores = core_count() - sum(run.workers for run in busy.values())
            if waiting and (not busy or waiting[0].workers <= free_cores):
                if not idle:
                    idle.append(processes.enter_context(started_family(serve)))
                channel = idle.pop()
                busy[channel] = waiting.popleft()
                channel.send(busy[channel])
                continue
            time.sleep(SECONDS_BETWEEN_LOOKS)
            for channel, run in list(busy.items()):
                if records := list(channel.receive(wait=False)):
                    del busy[channel]
                    idle += [] if channel.is_closed else [channel]
                    yield cast("Record", records[0])
                elif channel.is_closed:
                    del busy[channel]
                    yield failure(run, "its process died")


def serve(channel: Channel) -> None:
    while not channel.is_closed:
        for run in channel.receive(wait=True):
            channel.send(outcome(cast("Run", run)))


def failure(run: Run, error: str) -> Record:
    return run.heading() | {"status": "error", "error": error}
