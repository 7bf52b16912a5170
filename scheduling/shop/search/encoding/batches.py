"""Tasks that share a run start together, and end together when the longest is done.

The room in a run is a resource like any other.
"""

# lagshop: compile

from librt.vecs import append, extend, vec
from mypy_extensions import i64

from core_search.temporal.assignment import ALWAYS
from scheduling.shop.search.encoding.layout import Layout, Use
from scheduling.shop.search.problem.tasks import ALONE
from scheduling.shop.search.schedule import Schedule


def keep_together(layout: Layout, base: Schedule, task: i64, mate: i64) -> None:
    """For two tasks that keep their run."""
    for side in range(2):
        layout.precede(2 * task + side, 2 * mate + side, 0)
        layout.precede(2 * mate + side, 2 * task + side, 0)
    _note_longer(layout.uses_of(task, base)[0], layout.uses_of(mate, base)[0], ALWAYS)


def together(layout: Layout, use: Use, other: Use) -> i64:
    """A literal that puts the two in one run."""
    literal = layout.problem.network.new_literal()
    layout.imply(literal, use.literal)
    layout.imply(literal, other.literal)
    for side in range(2):
        layout.imply(literal, layout.precedence(use.start + side, other.start + side, 0))
        layout.imply(literal, layout.precedence(other.start + side, use.start + side, 0))
    _note_longer(use, other, literal)
    return literal


def add_run_lengths(layout: Layout) -> None:
    """Call it once the mates are known. The calendars do the same for the runs that pause."""
    for use in layout.uses:
        if use.mode.run_kind != ALONE and not use.mode.pauses:
            own_length = layout.precedence(use.end, use.start, -use.mode.duration)
            options = extend(vec[i64]([own_length]), use.longer_mates)
            layout.choose(vec[i64]([use.literal]), options, use.start, use.start)


def _note_longer(use: Use, other: Use, literal: i64) -> None:
    if other.mode.duration > use.mode.duration:
        use.longer_mates = append(use.longer_mates, literal)
    elif use.mode.duration > other.mode.duration:
        other.longer_mates = append(other.longer_mates, literal)
