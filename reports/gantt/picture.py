"""A Gantt chart as a PNG, SVG or PDF file, sized to what it has to show."""

import math
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any

import pandas as pd
from matplotlib.backends.backend_pdf import PdfPages
from matplotlib.collections import PolyCollection

from reports.figures import Chart
from reports.files import replacing
from reports.gantt import chart as look
from reports.gantt.chart import Gantt
from reports.gantt.labels import fitted, short_names
from reports.gantt.time_axis import draw_time_axis, x_of
from reports.look import GREY, INK, printable
from reports.style import chart_style

PICTURE_KINDS = ("png", "svg", "pdf")

_POINTS = 72
_MOST_PIXELS = 12e6
_MOST_LABELLED_STEPS = 2500
_LONGEST_NAME = 32
_JOBS_NAMED_TWICE = range(20, 150)
_BETWEEN_PANELS = 0.75
_PAGE_WIDTH, _PAGE_HEIGHT = 12, 6.3
_MARGINS: dict[str, Any] = {"bbox_inches": "tight", "pad_inches": 0.2}


def write_pictures(
    chart: Gantt, paths: Iterable[Path], pages: Mapping[Path, Gantt] | None = None
) -> None:
    """Draw the chart once, and save it in the format of each path's suffix.

    Each of the `pages` is saved too, and follows the chart in a PDF file.
    """
    pages = pages or {}
    with chart_style(_texts_of(chart)):
        whole, *parts = (_Drawing(each).figure for each in (chart, *pages.values()))
        for path in paths:
            _save([whole, *parts] if path.suffix == ".pdf" else [whole], path)
        for path, part in zip(pages, parts, strict=True):
            _save([part], path)


def gantt_figure(chart: Gantt) -> Chart:
    """For a caller to show, change or save."""
    with chart_style(_texts_of(chart)):
        figure = _Drawing(chart).figure
        figure.take_in_text()
    return figure


def _texts_of(chart: Gantt) -> list[str]:
    return [chart.title, chart.unit, *(name for lane in chart.panels for name in chart.names(lane))]


def _save(figures: Sequence[Chart], path: Path) -> None:
    width, height = figures[0].get_size_inches()
    with replacing(path) as draft:
        if len(figures) == 1:
            dpi = min(150, math.sqrt(_MOST_PIXELS / (width * height)))
            if path.suffix == ".png":
                figures[0].save_with_palette(draft, dpi)
            else:
                figures[0].savefig(draft, dpi=dpi, **_MARGINS)
            return
        with PdfPages(draft) as document:
            for figure in figures:
                figure.savefig(document, format="pdf", **_MARGINS)


class _Drawing:
    """Lengths are in inches. The figure holds the panels; saving takes in the text around them."""

    def __init__(self, chart: Gantt) -> None:
        self._chart = chart
        self._key: dict[str, Any] = {}
        lengths = chart.steps["end"] - chart.steps["start"]
        typical = float(lengths[lengths > 0].median()) if (lengths > 0).any() else 1.0
        duration = chart.span[1] - chart.span[0]
        width = min(max(0.24 * duration / typical, 10, len(chart.jobs) / 6), 24)
        self._width = _PAGE_WIDTH if chart.window else width
        self._inches_per_unit = self._width / duration
        self._lane_height = {lane: self._height_of_a(lane) for lane in chart.panels}
        heights = {lane: each * len(chart.names(lane)) for lane, each in self._lane_height.items()}
        top = height = sum(heights.values()) + _BETWEEN_PANELS * (len(heights) - 1)
        self.figure = Chart((self._width, height))
        self._panels = {}
        for lane, inches in heights.items():
            self._panels[lane] = self.figure.add_axes(
                (0, (top - inches) / height, 1, inches / height)
            )
            top -= inches + _BETWEEN_PANELS
            self._draw_axis(lane)
        self._shortened: dict[str, dict[str, str]] = {lane: {} for lane in ("machine", "job")}
        for lane in chart.panels:
            self._draw_bars(lane)
        for lane in chart.panels:
            self._name_lanes(lane, self._shortened.get(lane, {}))
        if "job" in chart.panels:
            self._name_first_steps()
            self._draw_waits()
            self._draw_targets()
        self._draw_calendar()
        self._draw_heading()

    def _height_of_a(self, lane: str) -> float:
        chart = self._chart
        lanes = len(chart.names(lane))
        if chart.window:
            room = _PAGE_HEIGHT - _BETWEEN_PANELS * (len(chart.panels) - 1)
            return max(0.2, min(0.9, room / sum(len(chart.names(each)) for each in chart.panels)))
        if lane == "job":
            return min(0.36, max(0.15, 6.5 / lanes), 16 / lanes)
        return min(0.5 if lane == "machine" else 0.6, max(0.2, 9 / lanes), 16 / lanes)

    def _x(self, times: Any) -> Any:
        return x_of(self._chart, times)

    def _draw_axis(self, lane: str) -> None:
        chart, panel = self._chart, self._panels[lane]
        draw_time_axis(panel, chart, round(self._width))
        lanes = len(chart.names(lane))
        panel.set_ylim(lanes - 0.5, -0.5)
        panel.set_title(f"By {lane}", loc="left", y=1, fontsize=10, fontweight="bold")
        panel.spines[["top", "right"]].set_visible(False)
        if lane == chart.panels[-1]:
            panel.set_xlabel(chart.axis_title)
        for number in range(lanes) if lane == "resource" else ():
            top = number - look.BAR_HEIGHT / 2
            self._key["capacity"] = panel.axhline(top, color=GREY, ls=":", lw=0.9, zorder=4)

    def _name_lanes(self, lane: str, shorts: dict[str, str]) -> None:
        names, panel = self._chart.names(lane), self._panels[lane]
        room = self._lane_height[lane] * _POINTS
        numbers = range(0, len(names), math.ceil(7 / room))
        labels = [
            printable(name, _LONGEST_NAME)
            + (f" ({shorts[name]})" if name in shorts else self._chart.caption(lane, name))
            for name in names[:: numbers.step]
        ]
        panel.set_yticks(numbers, labels, fontsize=min(9, max(6, room * 0.75)))
        panel.tick_params(axis="y", length=0)
        for number in range(1, len(names), 2) if numbers.step == 1 else ():
            panel.axhspan(number - 0.5, number + 0.5, color="#f6f7f9", linewidth=0, zorder=0)

    def _name_first_steps(self) -> None:
        """Repeat a job's name beside its first bar, where the axis is too far for the eye."""
        if len(self._chart.jobs) not in _JOBS_NAMED_TWICE:
            return
        starts = self._chart.steps.groupby("job")["start"].min()
        for y, job in enumerate(self._chart.jobs):
            if starts[job] * self._inches_per_unit > 2:
                place = self._x(starts[job] - 0.08 / self._inches_per_unit), y
                name = printable(job, _LONGEST_NAME)
                self._panels["job"].text(*place, name, size=8, ha="right", va="center")

    def _boxes(self, table: pd.DataFrame, lane: str, height: float, **style: Any) -> PolyCollection:
        extents = self._chart.extents(table, lane, height)
        corners = [
            [
                (left, y - tall / 2),
                (right, y - tall / 2),
                (right, y + tall / 2),
                (left, y + tall / 2),
            ]
            for left, right, (y, tall) in zip(
                self._x(table["start"]), self._x(table["end"]), extents, strict=True
            )
        ]
        boxes = PolyCollection(corners, **style)
        self._panels[lane].add_collection(boxes, autolim=False)
        return boxes

    def _draw_bars(self, lane: str) -> None:
        chart, bars = self._chart, self._chart.bars(lane)
        crowded = len(bars) > _MOST_LABELLED_STEPS
        colours = list(map(look.colour_of, bars["job"]))
        self._boxes(
            bars, lane, look.BAR_HEIGHT, fc=colours, ec=INK, lw=0.35 * (not crowded), zorder=2
        )
        if not (bands := chart.bands_in(lane)).empty:
            fills = list(bands["colour"])
            self._boxes(bands, lane, look.BAR_HEIGHT, fc=fills, ec=INK, lw=0.35, zorder=2)
        if lane == "machine" and not chart.stays.empty:
            colours = list(map(look.colour_of, chart.stays["job"]))
            self._key[look.OVERSTAY] = self._boxes(
                chart.stays,
                lane,
                look.BAR_HEIGHT,
                fc=colours,
                ec=INK,
                lw=0.35,
                hatch="////",
                zorder=2,
            )
        if not crowded:
            self._label_bars(bars, lane)

    def _label_bars(self, bars: pd.DataFrame, lane: str) -> None:
        """A name is shortened only where the label of its own lane can explain that."""
        chart, named_by = self._chart, "machine" if lane == "job" else "job"
        shorts = short_names(chart.names(named_by)) if named_by in chart.panels else {}
        extents = chart.extents(bars, lane, look.BAR_HEIGHT)
        rows = bars["label"], bars["start"], bars["end"], extents
        for name, start, end, (y, tall) in zip(*rows, strict=True):
            width = (end - start) * self._inches_per_unit * _POINTS
            height = self._lane_height[lane] * tall * _POINTS
            if label := fitted(name, shorts.get(name), width, height):
                if label.text == shorts.get(name):
                    self._shortened[named_by][name] = label.text
                self._panels[lane].text(
                    self._x((start + end) / 2),
                    y,
                    label.text,
                    size=label.size,
                    rotation=90 * label.upright,
                    ha="center",
                    va="center",
                    linespacing=1,
                    zorder=6,
                    in_layout=False,
                )

    def _draw_waits(self) -> None:
        panel = self._panels["job"]
        size = min(6, max(1.5, self._lane_height["job"] * _POINTS * 0.3))
        for kind, colour in look.WAIT_COLOURS.items():
            waits = self._chart.waits[self._chart.waits["kind"] == kind]
            if waits.empty:
                continue
            lanes, ends = self._chart.lanes(waits, "job"), self._x(waits["end"])
            weight = size * 0.2 * look.WAIT_WEIGHTS[kind]
            line = panel.hlines(lanes, self._x(waits["start"]), ends, colour, lw=weight, zorder=4)
            self._key[kind] = line
            if kind == look.AT_MAX:
                # The marker also shows a wait of no length, and tells it apart without colour.
                (marks,) = panel.plot(ends, lanes, "D", color=colour, ms=size, mew=0, zorder=5)
                self._key[kind] = line, marks

    def _draw_targets(self) -> None:
        chart = self._chart
        size = min(7, max(2, self._lane_height["job"] * _POINTS * 0.5))
        for (kind, colour), marker in zip(look.TARGET_COLOURS.items(), "vX", strict=True):
            targets = chart.targets[chart.targets["kind"] == kind]
            targets = targets[targets["start"].between(*chart.span)]
            if not targets.empty:
                tops = [lane - look.BAR_HEIGHT / 2 for lane in chart.lanes(targets, "job")]
                places = self._x(targets["start"]), tops
                (self._key[kind],) = self._panels["job"].plot(
                    *places, marker, color=colour, ms=size, mew=0, zorder=7
                )

    def _draw_calendar(self) -> None:
        chart = self._chart
        if not chart.changeovers.empty:
            self._key["changeover"] = self._boxes(
                chart.changeovers, "machine", 0.3, fc=look.CHANGEOVER, lw=0, zorder=4
            )
        # Closed time veils the bars, so that a step which pauses shows where.
        veil: dict[str, Any] = {"fc": look.CLOSED, "alpha": 0.8, "lw": 0, "zorder": 3}
        for lane in chart.panels:
            if lane == "job":
                self._boxes(chart.pauses, lane, look.BAR_HEIGHT, **veil)
            elif not (closed := chart.closed_in(lane)).empty:
                self._key["closed"] = self._boxes(closed, lane, 1, **veil)
        if chart.now is not None:
            for panel in self._panels.values():
                self._key["now"] = panel.axvline(
                    self._x(chart.now), color=look.NOW, ls="--", lw=1.4, zorder=7
                )

    def _draw_heading(self) -> None:
        chart = self._chart
        top, scale = self._panels[chart.panels[0]], max(1, self._width / 16)
        for text, rise, size, weight, colour in (
            (chart.alarm, 68, 12, "bold", look.ALARM),
            (chart.title, 48, 14, "bold", INK),
            (chart.subtitle, 31, 10, "bold" if chart.window else "normal", INK),
        ):
            top.annotate(
                printable(text, 130),
                (0, 1),
                (0, rise * scale),
                xycoords="axes fraction",
                textcoords="offset points",
                size=size * scale,
                weight=weight,
                color=colour,
            )
        if self._key:
            top.legend(
                self._key.values(),
                self._key.keys(),
                loc="lower right",
                bbox_to_anchor=(1, 1),
                ncols=len(self._key) if len(self._key) < 8 or self._width > 14 else 5,
                fontsize=8 * scale,
                frameon=False,
                borderaxespad=0.1,
                columnspacing=1.2,
                handlelength=1.6,
                handletextpad=0.5,
            )
