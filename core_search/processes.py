"""Worker processes that exchange messages with the process that started them.

A worker is a fresh interpreter that imports one module. Unlike `multiprocessing`, that never
re-runs the caller's script, and works the same on every system, in notebooks and in daemons.
"""

import importlib
import os
import pickle
import queue
import signal
import subprocess
import sys
import threading
import traceback
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import IO

_CLOSED = object()
_SECONDS_BETWEEN_LOOKS = 0.2
# The messages leave standard input before any is read: on Windows, a library that loads while a
# thread waits on that handle waits with it for ever. The first message is the caller's import
# path, so both sides load the same code.
_BOOT = (
    "import os, pickle, sys; incoming = os.fdopen(os.dup(0), 'rb');"
    "os.dup2(os.open(os.devnull, os.O_RDONLY), 0); sys.path[:] = pickle.load(incoming);"
    "from core_search.processes import serve; serve(incoming, *sys.argv[1:])"
)
# What a new session is elsewhere: Ctrl-C doesn't reach the worker, even while it starts.
_OWN_GROUP_ON_WINDOWS = getattr(subprocess, "CREATE_NEW_PROCESS_GROUP", 0)


class Channel:
    """Messages to and from one other process. Sending never blocks, and never fails."""

    def __init__(self, incoming: IO[bytes], outgoing: IO[bytes]) -> None:
        self.is_closed = False
        self._inbox: queue.SimpleQueue[object] = queue.SimpleQueue()
        self._outbox: queue.SimpleQueue[bytes | None] = queue.SimpleQueue()
        self._writer = threading.Thread(target=self._write, args=(outgoing,), daemon=True)
        self._writer.start()
        threading.Thread(target=self._read, args=(incoming,), daemon=True).start()

    def send(self, message: object) -> None:
        self._outbox.put(pickle.dumps(message))

    def receive(self, wait: bool) -> Iterator[object]:
        """The next message if told to wait, else all that have come; none once it is closed."""
        while not self.is_closed and (wait or not self._inbox.empty()):
            message = self._next()
            self.is_closed = message is _CLOSED
            if not self.is_closed:
                yield message
            if wait:
                return

    def close(self) -> None:
        """Deliver what has been sent, if the other side is still there, and hang up."""
        self._outbox.put(None)
        self._writer.join()

    def _next(self) -> object:
        """Windows doesn't end a wait for Ctrl-C, so each wait is short."""
        while True:
            with suppress(queue.Empty):
                return self._inbox.get(timeout=_SECONDS_BETWEEN_LOOKS)

    def _write(self, stream: IO[bytes]) -> None:
        with suppress(OSError), stream:
            while (data := self._outbox.get()) is not None:
                stream.write(data)
                stream.flush()

    def _read(self, stream: IO[bytes]) -> None:
        with suppress(EOFError, OSError, pickle.UnpicklingError), stream:
            while True:
                self._inbox.put(pickle.load(stream))
        self._inbox.put(_CLOSED)


def core_count() -> int:
    """The cores that this process may use."""
    usable = getattr(os, "sched_getaffinity", None)
    return len(usable(0)) if usable else os.cpu_count() or 1


@contextmanager
def started_process(module: str, function: str) -> Iterator[Channel]:
    """Call `module.function(channel)` in a new process, which is ended on leaving the block."""
    command = [sys.executable, "-P", "-c", _BOOT, module, function]
    process = subprocess.Popen(
        command,
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        # A program with no console, as under pythonw, has none to pass on.
        stderr=subprocess.DEVNULL if sys.__stderr__ is None else None,
        start_new_session=True,
        creationflags=_OWN_GROUP_ON_WINDOWS,
    )
    assert process.stdin is not None
    assert process.stdout is not None
    channel = Channel(process.stdout, process.stdin)
    try:
        channel.send(sys.path)
        yield channel
    finally:
        process.kill()
        process.wait()
        channel.close()


def serve(incoming: IO[bytes], module: str, function: str) -> None:
    # Ctrl-C is for the parent, which first saves the best answer.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    channel = Channel(incoming, os.fdopen(os.dup(1), "wb"))
    # Whatever a library prints must stay out of the messages.
    os.dup2(2, 1)
    status = 1
    try:
        getattr(importlib.import_module(module), function)(channel)
        status = 0
    except Exception:
        traceback.print_exc()
    finally:
        channel.close()
        # A normal exit would wait for the lock that the reading thread holds on its stream.
        os._exit(status)
