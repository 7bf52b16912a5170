"""The clock, interrupts and progress reports of one search.

This module stays interpreted: Python runs signal handlers only between bytecodes.
"""

import math
import signal
import threading
import time
from collections.abc import Callable
from dataclasses import dataclass
from enum import StrEnum
from types import FrameType
from typing import Any, Self

from core_search.errors import Fault, InputError

DEFAULT_SECONDS = 10.0
SECONDS_BETWEEN_REPORTS = 0.1


class Status(StrEnum):
    """What is known of the answer. Optimal and infeasible are proved."""

    OPTIMAL = "optimal"
    FEASIBLE = "feasible"
    INFEASIBLE = "infeasible"
    UNKNOWN = "unknown"


class StopReason(StrEnum):
    """Why a search ended."""

    FINISHED = "finished"
    TIME_LIMIT = "time limit"
    WORK_LIMIT = "work limit"
    INTERRUPTED = "interrupted"


@dataclass(frozen=True)
class Progress:
    """Where a running search stands; `cost` is that of its best answer so far."""

    seconds: float
    work: int
    cost: int | None
    lower_bound: int | None


class Watch:
    """Times a search from its own creation. Inside a `with`, Ctrl-C and SIGTERM end the search."""

    def __init__(
        self,
        time_limit: float | None = None,
        work_limit: int | None = None,
        on_progress: Callable[[Progress], None] | None = None,
    ) -> None:
        for name, limit in ("time limit", time_limit), ("work limit", work_limit):
            if limit is not None and not 0 < limit < math.inf:
                raise InputError(Fault(name, f"{limit} can't be a limit", "Give a number above 0"))
        self.time_limit = time_limit
        self.work_limit = work_limit
        self.reserved = 0.0
        self.lower_bound: int | None = None
        self.improvements: list[tuple[float, int]] = []
        # Turns the search's cost into the caller's, as where the caller maximises.
        self.shown_cost: Callable[[int], int] = int
        self._on_progress = on_progress
        self._started = time.perf_counter()
        self._next_report = 0.0
        self._interrupted = False
        self._former_handlers: dict[signal.Signals, Any] = {}

    def __enter__(self) -> Self:
        if threading.current_thread() is threading.main_thread():
            for number in signal.SIGINT, signal.SIGTERM:
                if signal.getsignal(number) not in (None, signal.SIG_IGN):
                    self._former_handlers[number] = signal.signal(number, self._interrupt)
        return self

    def __exit__(self, *_: object) -> None:
        while self._former_handlers:
            signal.signal(*self._former_handlers.popitem())

    def seconds(self) -> float:
        return time.perf_counter() - self._started

    def seconds_left(self) -> float:
        return math.inf if self.time_limit is None else self.time_limit - self.seconds()

    def reserve(self, seconds: float) -> None:
        """Take these off the time limit, for what must follow the search."""
        if self.time_limit is not None:
            self.time_limit, self.reserved = self.time_limit - seconds, self.reserved + seconds

    def found(self, cost: int) -> None:
        """Note an answer's cost, if it is the best so far."""
        if not self.improvements or cost < self.improvements[-1][1]:
            self.improvements.append((self.seconds(), cost))

    def poll(self, work: int) -> StopReason | None:
        """Report progress if that is due, and say why the search must stop, if it must."""
        now = self.seconds()
        if self._on_progress is not None and now >= self._next_report:
            self._next_report = now + SECONDS_BETWEEN_REPORTS
            cost = self.shown_cost(self.improvements[-1][1]) if self.improvements else None
            self._on_progress(Progress(now, work, cost, self.lower_bound))
        if self._interrupted:
            return StopReason.INTERRUPTED
        if self.time_limit is not None and now >= self.time_limit:
            return StopReason.TIME_LIMIT
        return None

    def _interrupt(self, _number: int, _frame: FrameType | None) -> None:
        if self._interrupted:
            # A second Ctrl-C must get through even if the search has stopped polling.
            raise KeyboardInterrupt
        self._interrupted = True


class Stint(Watch):
    """A share of what is left of a watch's limits, once `work_done` is taken off."""

    def __init__(self, whole: Watch, share: float, work_done: int) -> None:
        seconds, work = whole.time_limit, whole.work_limit
        super().__init__(
            None if seconds is None else max(1e-6, share * whole.seconds_left()),
            None if work is None else max(1, int(share * (work - work_done))),
        )
        self._whole, self._work_done = whole, work_done

    def poll(self, work: int) -> StopReason | None:
        return self._whole.poll(self._work_done + work) or super().poll(work)


def seconds_allowed(time_limit: float | None, work_limit: int | None) -> float | None:
    """A solver that is given neither limit has the default time."""
    return DEFAULT_SECONDS if time_limit is None and work_limit is None else time_limit


def default_watch(
    time_limit: float | None,
    work_limit: int | None,
    on_progress: Callable[[Progress], None] | None,
) -> Watch:
    return Watch(seconds_allowed(time_limit, work_limit), work_limit, on_progress)
