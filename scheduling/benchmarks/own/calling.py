"""Calls a user's method in a new process, which is ended if it outruns its time limit."""

import inspect
import math
import random
import sys
import time
import traceback
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, replace
from importlib import import_module
from pathlib import Path
from typing import Any

from core_search.errors import Fault, InputError, LagshopError
from core_search.processes import Channel
from scheduling.benchmarks.descendants import started_family
from scheduling.benchmarks.own.answers import understood
from scheduling.benchmarks.own.method import OwnMethod
from scheduling.benchmarks.own.shapes import WrongAnswerError
from scheduling.benchmarks.own.sources import LAGSHOP_PACKAGES, is_installed

OFFERED = ("time_limit", "seed", "work_limit", "workers")
LEAST_GRACE, SHARE_OF_GRACE = 1.0, 0.1
SECONDS_OFF_THE_CLOCK = 120  # to import the method, and again to hand over its answer
SECONDS_BETWEEN_LOOKS = 0.01
# Lagshop loads these on first use, which must not count as the method's time.
_LOADED_ON_USE = {
    "solve": "scheduling.shop.solver",
    "sequence_cars": "scheduling.cars.solver",
    "solve_csp": "core_search.csp.solver",
    "solve_wcsp": "core_search.wcsp.solver",
    "to_frame": "scheduling.shop.writing.views",
}

_is_importing = False


class MethodError(LagshopError):
    """The method raised an exception, died, or ran out of time."""


@dataclass(frozen=True)
class Call:
    """`load` gives the problem, on the clock if it `is_read` from a file."""

    load: Callable[[], Any]
    limits: Mapping[str, Any]
    is_read: bool = False


def vetted(method: OwnMethod) -> OwnMethod:
    """The method with what it `takes`. One that can't be called is refused before the batch."""
    with started_family(serve) as channel:
        channel.send((method, None))
        try:
            return replace(method, takes=_imported(channel))
        except MethodError as error:
            remedy = (
                "A method is a function of the problem, and may take "
                f"{', '.join(OFFERED)}. Its other parameters need defaults"
            )
            raise InputError(Fault(f"method {method.label}", str(error), remedy)) from None


def answer_of(method: OwnMethod, call: Call) -> tuple[Any, float]:
    """Its answer, not yet checked, and the seconds that it took."""
    limit = call.limits["time_limit"] or math.inf
    allowed = limit + max(LEAST_GRACE, SHARE_OF_GRACE * limit)
    late = f"it did not return within {allowed:g} s, on a time limit of {limit:g} s"
    with started_family(serve) as channel:
        channel.send((method, call))
        _imported(channel)
        reading = _next(channel, math.inf)
        seconds = _next(channel, allowed - min(reading, limit), late)
        if seconds > allowed + max(0, reading - limit):
            raise MethodError(late)
        return _next(channel, SECONDS_OFF_THE_CLOCK, "its answer took too long to read"), seconds


def refuse_while_importing() -> None:
    """A module that starts a batch of its own method as it is imported would do so for ever."""
    if _is_importing:
        remedy = 'Put that call under `if __name__ == "__main__":`'
        raise InputError(Fault("bench", "the method's module calls it on import", remedy))


def _imported(channel: Channel) -> Any:
    return _next(channel, SECONDS_OFF_THE_CLOCK, "its module took too long to import")


def _next(channel: Channel, seconds: float, late: str = "") -> Any:
    deadline = time.perf_counter() + seconds
    while not channel.is_closed:
        for message in channel.receive(wait=False):
            if isinstance(message, MethodError):
                raise message
            return message
        if time.perf_counter() > deadline:
            raise MethodError(late)
        time.sleep(SECONDS_BETWEEN_LOOKS)
    raise MethodError("its process died")


def serve(channel: Channel) -> None:
    # Standard output is buffered, and would be lost when this process is ended.
    sys.stdout = sys.stderr
    job: Any
    for job in channel.receive(wait=True):
        try:
            for message in _stages(*job):
                channel.send(message)
        except (MethodError, WrongAnswerError) as error:
            channel.send(MethodError(str(error)))
        except BaseException as error:
            channel.send(MethodError(_described(error)))
    # It waits to be ended, together with any process that the method has left behind.
    list(channel.receive(wait=True))


def _stages(method: OwnMethod, call: Call | None) -> Iterator[object]:
    """The names that it takes; the seconds of reading; those of the whole call; its answer."""
    global _is_importing
    if call is not None:
        _seed(call.limits["seed"])
    _is_importing = True
    function = method.load()
    _is_importing = False
    signature = _signature(function, method.options)
    for name, module in _LOADED_ON_USE.items():
        if call is not None and method.mentions(name):
            import_module(module)
    yield frozenset(signature.parameters)
    if call is None:
        return
    started, problem, limits = time.perf_counter(), call.load(), dict(call.limits)
    reading = time.perf_counter() - started if call.is_read else 0
    if limits["time_limit"] is not None:
        limits["time_limit"] = max(0.01, limits["time_limit"] - reading)
    arguments, keywords = _arguments(signature, limits, method.options)
    _seed(limits["seed"])
    yield reading
    started = time.perf_counter()
    answer = function(problem, *arguments, **keywords)
    if isinstance(answer, Iterator):
        answer = list(answer)  # a generator does its work only now
    yield reading + time.perf_counter() - started
    yield understood(problem, answer)


def _seed(seed: int) -> None:
    import numpy as np

    random.seed(seed)
    np.random.seed(seed % 2**32)


def _signature(function: Any, options: Mapping[str, object]) -> inspect.Signature:
    if not callable(function):
        raise MethodError(f"it is of type {type(function).__name__}, not a function")
    try:
        signature = inspect.signature(function)
    except ValueError:  # a compiled function may not tell
        signature = inspect.signature(lambda problem: None)
    arguments, keywords = _arguments(signature, dict.fromkeys(OFFERED), options)
    try:
        signature.bind(None, *arguments, **keywords)
    except TypeError as error:
        raise MethodError(f"it can't be called ({error})") from None
    return signature


def _arguments(
    signature: inspect.Signature, limits: Mapping[str, object], options: Mapping[str, object]
) -> tuple[list[object], dict[str, object]]:
    """What follows the problem: the limits that it has parameters for, and all the options."""
    parameters = list(signature.parameters.values())[1:]
    names = {parameter.name for parameter in parameters}
    takes_any = any(parameter.kind == parameter.VAR_KEYWORD for parameter in parameters)
    keywords = {name: value for name, value in limits.items() if takes_any or name in names}
    keywords |= options
    arguments = []
    for parameter in parameters:
        if parameter.kind == parameter.POSITIONAL_ONLY:
            value = keywords.pop(parameter.name, parameter.default)
            if value is parameter.empty:
                break
            arguments.append(value)
    return arguments, keywords


def _described(error: BaseException) -> str:
    """With the last line of the user's own code that it passed."""
    ours = Path(__file__).parents[3]
    frames = [
        frame
        for frame in traceback.extract_tb(error.__traceback__)
        if not (frame.filename.startswith("<frozen") or is_installed(frame.filename))
        and not any(Path(frame.filename).is_relative_to(ours / name) for name in LAGSHOP_PACKAGES)
    ]
    place = ""
    for frame in frames[-1:]:
        # A function that was pickled may have lost its file's name.
        file = "" if frame.filename.startswith("<") else f"{Path(frame.filename).name}, "
        place = f" ({file}line {frame.lineno}, in {frame.name})"
    text = " ".join(str(error).split())[:300].rstrip(".")
    return ": ".join(filter(None, (type(error).__name__, text))) + place
