"""Each task takes one mode, and lasts as long as that says."""

# lagshop: compile

from librt.vecs import append, vec
from mypy_extensions import i64

from core_search.temporal.assignment import ALWAYS
from scheduling.shop.search.encoding.layout import Layout
from scheduling.shop.search.problem.tasks import ALONE, Mode


def add_length_ranges(layout: Layout) -> None:
    """Where a task's end has its own point, bound its length over all its modes."""
    for use in layout.uses:
        if use.literal == ALWAYS and not _has_set_length(use.mode):
            layout.precede(use.start, use.end, use.mode.duration)
    for rivals in layout.rival_uses:
        quickest, slowest = rivals[0], rivals[len(rivals) - 1]
        layout.precede(quickest.start, quickest.end, quickest.mode.duration)
        if all(_has_set_length(use.mode) for use in rivals):
            layout.precede(slowest.end, slowest.start, -slowest.mode.duration)


def add_modes(layout: Layout) -> None:
    for rivals in layout.rival_uses:
        literals = vec[i64]()
        for use in rivals:
            layout.imply(use.literal, layout.precedence(use.start, use.end, use.mode.duration))
            if _has_set_length(use.mode):
                layout.imply(use.literal, layout.precedence(use.end, use.start, -use.mode.duration))
            for literal in literals:
                layout.imply(use.literal, literal ^ 1)
            literals = append(literals, use.literal)
        layout.choose(vec[i64](), literals, rivals[0].start, rivals[0].start)


def _has_set_length(mode: Mode) -> bool:
    return not mode.pauses and mode.run_kind == ALONE
