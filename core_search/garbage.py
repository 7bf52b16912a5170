"""Spares the garbage collector's passes where they can find little or nothing."""

import gc
from collections.abc import Iterator
from contextlib import contextmanager

OBJECTS_BETWEEN_PASSES = 2_000_000


@contextmanager
def without_cycle_collection() -> Iterator[None]:
    """For work that makes many objects and no cycles, where looking for those only costs time."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()


@contextmanager
def with_rare_cycle_collection() -> Iterator[None]:
    """For work that makes millions of objects and a few cycles, which must still be freed."""
    former = gc.get_threshold()
    gc.set_threshold(max(former[0], OBJECTS_BETWEEN_PASSES), 3, 3)
    try:
        yield
    finally:
        gc.set_threshold(*former)
