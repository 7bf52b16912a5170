"""A chart of loads along a sequence: a lane for each resource, against its limit."""

import io
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import groupby

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from reports.look import INK, printable
from reports.style import chart_style

_WITHIN, _OVER, _BANDS = "#9DB7D5", "#C62828", ("#DDE3EC", "#B9C4D4")
_LANE_INCHES = 0.75


@dataclass(frozen=True)
class Lane:
    """`loads` has the load at each position that has one."""

    name: str
    caption: str
    limit: int
    loads: Mapping[int, int]


def loads_picture(lanes: Sequence[Lane], batches: Sequence[str], title: str) -> bytes:
    """A PNG file. `batches` labels each position; their runs are drawn on top, unless blank."""
    heights = (
        [0.45] * any(batches) + [min(_LANE_INCHES, 30 / len(lanes))] * len(lanes)
        if lanes
        else [0.45]
    )
    width = min(20, max(10, len(batches) / 40))
    with chart_style([title, *(lane.name for lane in lanes), *set(batches)]):
        figure = Figure((width, sum(heights) + 1.2), layout="constrained")
        panels = list(
            figure.subplots(len(heights), sharex=True, height_ratios=heights, squeeze=False).flat
        )
        figure.suptitle(printable(title, 120), x=0.01, ha="left", weight="bold", size=12)
        panels[-1].set_xlim(0.5, len(batches) + 0.5)
        panels[-1].xaxis.set_major_locator(MaxNLocator(integer=True, steps=[1, 2, 5, 10], nbins=15))
        panels[-1].set_xlabel(
            "position; the load is that of the window that ends there, red if too high"
        )
        if any(batches):
            _draw_batches(panels.pop(0), batches, width)
        for panel, lane in zip(panels, lanes, strict=False):
            _draw_lane(panel, lane)
        stream = io.BytesIO()
        figure.savefig(stream, format="png", dpi=130)
    return stream.getvalue()


def _draw_lane(panel: Axes, lane: Lane) -> None:
    if lane.loads:
        edges = [position - 0.5 for position in (*lane.loads, max(lane.loads) + 1)]
        loads = list(lane.loads.values())
        panel.stairs([min(load, lane.limit) for load in loads], edges, fill=True, color=_WITHIN)
        over = [(position, load) for position, load in lane.loads.items() if load > lane.limit]
        if over:
            tops = [max(load, lane.limit) for load in loads]
            panel.stairs(tops, edges, baseline=lane.limit, fill=True, color=_OVER)
            # On a long line, one position is thinner than a pixel.
            panel.vlines(
                [p for p, _ in over], lane.limit, [load for _, load in over], _OVER, lw=0.8
            )
    panel.axhline(lane.limit, color=INK, linewidth=0.7, linestyle=(0, (4, 3)))
    panel.set_ylim(0, max([lane.limit + 1, *lane.loads.values()]) * 1.05)
    panel.set_yticks(sorted({0, lane.limit}))
    _name(panel, f"{printable(lane.name, 28)}\n{lane.caption}")


def _draw_batches(panel: Axes, batches: Sequence[str], inches: float) -> None:
    start, spans = 0.5, []
    for label, run in groupby(batches):
        length, shown = len(list(run)), printable(label, 20)
        spans.append((start, length))
        if 0.06 * len(shown) < 0.8 * inches * length / len(batches):
            panel.text(start + length / 2, 0.5, shown, ha="center", va="center", size=7)
        start += length
    panel.broken_barh(spans, (0, 1), facecolors=_BANDS)
    panel.set(ylim=(0, 1), yticks=[])
    _name(panel, "colour")


def _name(panel: Axes, text: str) -> None:
    panel.set_ylabel(text, rotation=0, ha="right", va="center")
    panel.spines[["top", "right"]].set_visible(False)
