"""Runs the library's searches in processes of their own, so that the server keeps answering."""

import signal
import threading
import time
from collections.abc import Callable
from contextlib import ExitStack
from dataclasses import dataclass, replace
from typing import Any, NamedTuple, TypeVar, cast

from core_search.errors import LagshopError
from core_search.processes import Channel, started_process
from scheduling.shop.model import Plan, Shop
from scheduling.shop.model.result import ShopResult, Snapshot
from scheduling.shop.model.times import Time
from scheduling.shop.solver import solve

SECONDS_BETWEEN_PLANS = 1.0

_Answer = TypeVar("_Answer")
_STOP = "stop"
_DIED = "The search ended without an answer. The terminal may say why."


class Steadiness(NamedTuple):
    """How much of the present plan is to stay, as `solve` takes it."""

    frozen: float | None = None
    repair: bool = False


FREE = Steadiness()


@dataclass(frozen=True)
class Sighting:
    """Where the search stands, with the best plan that it has shown so far."""

    seconds: float = 0
    objective: Time | None = None
    lower_bound: Time = 0
    plan: Plan | None = None


class Search:
    """Starts at once. Another thread hands `on_end` the result, or else what went wrong."""

    def __init__(
        self,
        shop: Shop,
        seconds: float,
        workers: int | None,
        steadiness: Steadiness,
        on_end: Callable[[ShopResult | str], None],
    ) -> None:
        self.shop, self.seconds = shop, seconds
        self.latest = Sighting()
        self.plans_seen = 0
        self.is_stopping = False
        self._process = ExitStack()
        self._channel = self._process.enter_context(started_process(__name__, "serve_search"))
        self._channel.send((shop, seconds, workers, steadiness))
        self._listener = threading.Thread(target=self._listen, args=(on_end,), daemon=True)
        self._listener.start()

    def stop(self) -> None:
        """The search then ends with its best plan."""
        self.is_stopping = True
        self._channel.send(_STOP)

    def wait(self) -> None:
        self._listener.join()

    def _listen(self, on_end: Callable[[ShopResult | str], None]) -> None:
        with self._process:
            while isinstance(message := next(self._channel.receive(wait=True), _DIED), Sighting):
                self.latest = replace(message, plan=message.plan or self.latest.plan)
                self.plans_seen += message.plan is not None
        assert isinstance(message, ShopResult | str)
        on_end(message)


def serve_search(channel: Channel) -> None:
    order: Any = next(channel.receive(wait=True))
    shop, seconds, workers, steadiness = order
    is_stopped, next_look, shown = False, 0.0, None

    def report(snapshot: Snapshot) -> None:
        nonlocal is_stopped, next_look, shown
        if not is_stopped and (list(channel.receive(wait=False)) or channel.is_closed):
            is_stopped = True
            signal.raise_signal(signal.SIGTERM)  # which `solve` takes as the wish to stop
        plan = None
        if snapshot.objective is not None and time.monotonic() >= next_look:
            began, best = time.monotonic(), snapshot.plan()
            plan, shown = (best, best) if best != shown else (None, shown)
            # A large plan takes long to work out, and that time is the search's.
            next_look = began + max(SECONDS_BETWEEN_PLANS, 10 * (time.monotonic() - began))
        channel.send(Sighting(snapshot.seconds, snapshot.objective, snapshot.lower_bound, plan))

    try:
        limits = {"time_limit": seconds, "workers": workers} | steadiness._asdict()
        channel.send(solve(shop, **limits, on_progress=report))
    except LagshopError as error:
        channel.send(str(error))


def in_a_process(function: Callable[..., _Answer], *arguments: object) -> _Answer:
    with started_process(__name__, "serve_call") as channel:
        channel.send((function, arguments))
        answer: Any = next(channel.receive(wait=True), LagshopError(_DIED))
    if isinstance(answer, LagshopError):
        raise answer
    return cast("_Answer", answer)


def serve_call(channel: Channel) -> None:
    order: Any = next(channel.receive(wait=True))
    function, arguments = order
    try:
        channel.send(function(*arguments))
    except LagshopError as error:
        channel.send(error)
