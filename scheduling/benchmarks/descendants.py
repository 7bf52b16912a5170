"""Processes that leave nothing running, since a stray one would slow the runs that follow."""

import os
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from importlib import import_module

import psutil

from core_search.processes import Channel, started_process


@contextmanager
def started_family(function: Callable[[Channel], None]) -> Iterator[Channel]:
    """Call `function(channel)` in a new process. Leaving the block ends it and all it started."""
    with started_process(__name__, serve.__name__) as channel:
        channel.send((function.__module__, function.__name__))
        head = None
        with suppress(psutil.Error):
            for pid in channel.receive(wait=True):
                assert isinstance(pid, int)
                head = psutil.Process(pid)
        try:
            yield channel
        finally:
            with suppress(psutil.Error):
                for member in [head, *head.children(recursive=True)][::-1] if head else ():
                    with suppress(psutil.Error):
                        member.kill()


def serve(channel: Channel) -> None:
    channel.send(os.getpid())
    for message in channel.receive(wait=True):
        assert isinstance(message, tuple)
        getattr(import_module(message[0]), message[1])(channel)
