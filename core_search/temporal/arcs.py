"""What a network is made of: bounds, the arcs between them, and the record of their changes."""

# lagshop: compile

from typing import Final, final

from librt.vecs import extend, vec
from mypy_extensions import i64

from core_search.temporal.assignment import ALWAYS

NONE: Final = -1
ARC_WORDS: Final = 3


@final
class Arc:
    """While `literal` holds, bound `target` is at least bound `source` plus `gap`."""

    def __init__(self) -> None:
        self.source: i64 = 0
        self.target: i64 = 0
        self.gap: i64 = 0
        self.literal: i64 = 0

    def set(self, source: i64, target: i64, gap: i64, literal: i64) -> "Arc":
        self.source = source
        self.target = target
        self.gap = gap
        self.literal = literal
        return self


@final
class Arcs:
    """Some arcs that leave one bound, as a flat run of target, gap and literal for each."""

    def __init__(self) -> None:
        self.words = vec[i64]()
        self.size: i64 = 0

    def add(self, target: i64, gap: i64, literal: i64) -> None:
        size = self.size
        if size == len(self.words):
            self.words = extend(self.words, vec[i64]([0] * (size + 4 * ARC_WORDS)))
        self.words[size] = target
        self.words[size + 1] = gap
        self.words[size + 2] = literal
        self.size = size + ARC_WORDS


@final
class Bound:
    """The arcs that leave a bound, and its latest change.

    It pushes along those `in_force`. The `conditional` ones have literals, which it may refute.
    """

    def __init__(self) -> None:
        self.in_force = Arcs()
        self.conditional = Arcs()
        self.change: i64 = NONE
        self.queued = False


@final
class Change:
    """A bound rose to `value`, from the change `cause` along an arc with this `literal`."""

    def __init__(self) -> None:
        self.bound: i64 = 0
        self.value: i64 = 0
        self.previous: i64 = NONE
        self.cause: i64 = NONE
        self.literal: i64 = ALWAYS
