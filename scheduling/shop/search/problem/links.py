"""Bounds on the distance between two events. A min lag is one, and a max lag one backwards."""

# lagshop: compile

from typing import Final, final

from mypy_extensions import i64

UNBREAKABLE: Final = -1


@final
class Link:
    """The event `later` comes at least `gap` after the event `earlier`.

    A schedule that is no answer may break it, and is charged for each tick by the goal of rank
    `goal`. `index` is its place among the shop's links. For a max lag, `room` is the way down to
    the min lag. If it `is_transported`, the gap is at least the trip between the two machines.
    If it is a changeover, it names the `machine`.
    """

    def __init__(self, earlier: i64, later: i64, gap: i64) -> None:
        self.earlier = earlier
        self.later = later
        self.gap = gap
        self.goal: i64 = UNBREAKABLE
        self.index: i64 = 0
        self.room: i64 = 0
        self.is_transported = False
        self.machine: i64 = -1
