"""Prints lines as plain text, whatever the names in them contain."""

import errno
import re
import sys
from collections.abc import Sequence
from pathlib import Path
from typing import TextIO

# Control characters drive a terminal, and direction overrides reorder what it shows.
_UNPRINTABLE = re.compile("[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069]")


def printable(text: str) -> str:
    """The text on one line, with control characters spelled out as escapes."""
    return _UNPRINTABLE.sub(lambda found: ascii(found[0])[1:-1], text)


def say(*lines: str, aside: bool = False) -> None:
    """Print to stdout; or `aside`, to stderr, which is where words go under `--json`."""
    for line in lines:
        _print(printable(line), sys.stderr if aside else sys.stdout)


def warn(*lines: str) -> None:
    say(*lines, aside=True)


def print_json(answer: object) -> None:
    import json

    _print(json.dumps(answer), sys.stdout)


def _print(line: str, stream: TextIO) -> None:
    try:
        print(line, file=stream, flush=True)
    except OSError as error:
        if error.errno != errno.EINVAL:
            raise
        # That is how Windows tells of a reader that has gone, such as `more`.
        raise BrokenPipeError(errno.EPIPE, "Broken pipe") from error


def wrote(paths: Sequence[Path]) -> str:
    return f"Wrote {', '.join(path.name for path in paths)} to {paths[0].parent}"
