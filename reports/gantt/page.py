"""A Gantt chart as one web page, with zoom and hover, that needs no network."""

import base64
import gzip
import html
import math
from collections.abc import Iterable, Iterator
from functools import cache
from pathlib import Path
from typing import Any

import pandas as pd
from plotly.io.json import to_json_plotly
from plotly.offline import get_plotlyjs

from reports.files import replacing
from reports.gantt import chart as look
from reports.gantt.chart import Gantt
from reports.look import GREY, INK, printable

_Json = dict[str, Any]

_MOST_LABELLED_STEPS = 1000
_MARGIN, _BETWEEN_PANELS = 60, 80
_CONFIG = {
    "displaylogo": False,
    "displayModeBar": True,
    "showSendToCloud": False,
    "typesetMath": False,
    "responsive": True,
    "modeBarButtonsToRemove": ["select2d", "lasso2d", "autoScale2d"],
}
_PAGE = """<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>{title}</title>
<style>
body {{ font-family: system-ui, sans-serif; color: {ink}; margin: 1em 1.5em }}
h1 {{ font-size: 1.4em; margin: 0 }}
p {{ margin: 0.3em 0 }}
.alarm {{ color: {red}; font-weight: bold; font-size: 1.2em }}
</style>
</head>
<body>{alarm}
<h1>{title}</h1>
<p>{subtitle}</p>
<p><small>Drag to zoom, double-click to see it all, and point at a bar or a wait.</small></p>
{chart}
</body>
</html>
"""
# Plotly's script is compressed to two fifths of its size, and the browser unpacks it.
_PLOT = """<div id="gantt" style="height: {height}px"></div>
<script>
(async () => {{
  const packed = Uint8Array.from(atob("{library}"), (letter) => letter.charCodeAt(0));
  const unpacked = new Blob([packed]).stream().pipeThrough(new DecompressionStream("gzip"));
  const script = document.createElement("script");
  script.textContent = await new Response(unpacked).text();
  document.head.append(script);
  Plotly.newPlot("gantt", {arguments});
}})();
</script>"""


def write_page(chart: Gantt, path: Path | str) -> None:
    """Write the chart with Plotly's script inside the file."""
    traces = [*_step_traces(chart), *_wait_traces(chart), *_calendar_traces(chart)]
    layout = _layout(chart)
    plot = _PLOT.format(
        height=layout["height"],
        library=_packed_plotly(),
        arguments=", ".join(map(to_json_plotly, (traces, layout, _CONFIG))),
    )
    title, subtitle = _markup(chart.title), _markup(chart.subtitle)
    alarm = f'\n<p class="alarm">{_markup(chart.alarm, 600)}</p>' if chart.alarm else ""
    with replacing(path) as draft:
        page = _PAGE.format(
            title=title, subtitle=subtitle, alarm=alarm, ink=INK, red=look.ALARM, chart=plot
        )
        draft.write_text(page, encoding="utf-8")


@cache
def _packed_plotly() -> str:
    return base64.b64encode(gzip.compress(get_plotlyjs().encode(), 6, mtime=0)).decode()


def _suffix(chart: Gantt, lane: str) -> str:
    """Plotly numbers its axes x, x2, x3."""
    index = chart.panels.index(lane)
    return str(index + 1) if index else ""


def _axes(chart: Gantt, lane: str) -> _Json:
    return {"xaxis": f"x{_suffix(chart, lane)}", "yaxis": f"y{_suffix(chart, lane)}"}


def _markup(text: str, longest: int = 200) -> str:
    """Plotly reads tags in its labels too, but knows no entity for a quotation mark."""
    return html.escape(printable(text, longest), quote=False)


def _hover(table: pd.DataFrame) -> _Json:
    notes = ["<br>".join(map(_markup, lines)) for lines in table["note"]]
    return {"hovertext": notes, "hoverinfo": "text"}


def _x(chart: Gantt, times: Iterable[float]) -> list[float] | list[str]:
    if chart.origin is None:
        return list(times)
    # Plotly would shift a date given as a number into the browser's time zone.
    return [chart.date_at(time).isoformat(" ") for time in times]


def _lengths(chart: Gantt, table: pd.DataFrame) -> list[float]:
    """Plotly's axis of dates is in milliseconds on the wall's clock, which knows no zones."""
    if chart.origin is None or chart.origin.tzinfo is None:
        scale = 1 if chart.origin is None else chart.unit_length.total_seconds() * 1000
        return list((table["end"] - table["start"]) * scale)
    spans = zip(map(chart.date_at, table["start"]), map(chart.date_at, table["end"]), strict=True)
    return [max(0, 1000 * (end - start).total_seconds()) for start, end in spans]


def _bars(chart: Gantt, table: pd.DataFrame, lane: str, height: float, **rest: Any) -> _Json:
    extents = chart.extents(table, lane, height)
    return {
        "type": "bar",
        "orientation": "h",
        "base": _x(chart, table["start"]),
        "x": _lengths(chart, table),
        "y": [y for y, _ in extents],
        "width": [tall for _, tall in extents] if "low" in table else height,
        **_axes(chart, lane),
        **_hover(table),
        **rest,
    }


def _marks(chart: Gantt, table: pd.DataFrame, **rest: Any) -> _Json:
    places = {"x": _x(chart, table["end"]), "y": chart.lanes(table, "job")}
    return {
        "type": "scatter",
        "mode": "markers",
        **places,
        **_axes(chart, "job"),
        **_hover(table),
        **rest,
    }


def _step_traces(chart: Gantt) -> Iterator[_Json]:
    labelled = len(chart.steps) <= _MOST_LABELLED_STEPS

    def marker(bars: pd.DataFrame) -> _Json:
        edge = {"color": INK, "width": 0.5 if labelled else 0}
        return {"color": list(map(look.colour_of, bars["job"])), "line": edge}

    for lane in chart.panels:
        bars = chart.bars(lane)
        trace = _bars(chart, bars, lane, look.BAR_HEIGHT, marker=marker(bars), showlegend=False)
        if labelled:
            trace["text"] = [_markup(label, 40) for label in bars["label"]]
            trace |= {"textposition": "inside", "insidetextanchor": "middle", "textangle": 0}
            trace["textfont"] = {"color": "black"}
        yield trace
        if not (bands := chart.bands_in(lane)).empty:
            fill = marker(bands) | {"color": list(bands["colour"])}
            yield _bars(chart, bands, lane, look.BAR_HEIGHT, marker=fill, showlegend=False)
    if not chart.stays.empty:
        pattern = {"shape": "/", "fillmode": "overlay", "fgcolor": INK, "size": 6, "solidity": 0.2}
        hatched = marker(chart.stays) | {"pattern": pattern}
        yield _bars(
            chart, chart.stays, "machine", look.BAR_HEIGHT, marker=hatched, name=look.OVERSTAY
        )


def _wait_traces(chart: Gantt) -> Iterator[_Json]:
    for kind, colour in look.WAIT_COLOURS.items():
        waits = chart.waits[chart.waits["kind"] == kind]
        if waits.empty:
            continue
        named = {"name": kind, "legendgroup": kind}
        height = 0.08 * look.WAIT_WEIGHTS[kind]
        yield _bars(chart, waits, "job", height, marker={"color": colour}, **named)
        # So thin a bar is hard to point at; an unseen one of full height answers for it.
        yield _bars(chart, waits, "job", look.BAR_HEIGHT, opacity=0, showlegend=False, **named)
        if kind == look.AT_MAX:
            size = min(8, max(3, _lane_pixels(chart, "job") * 0.4))
            marker = {"color": colour, "symbol": "diamond", "size": size}
            yield _marks(chart, waits, marker=marker, showlegend=False, **named)


def _calendar_traces(chart: Gantt) -> Iterator[_Json]:
    veil = {"marker": {"color": look.CLOSED}, "opacity": 0.6, "legendgroup": "closed"}
    closures = [(lane, chart.closed_in(lane)) for lane in chart.panels if lane != "job"]
    for at, (lane, closed) in enumerate(pair for pair in closures if not pair[1].empty):
        yield _bars(chart, closed, lane, 1, name="closed", showlegend=not at, **veil)
    if not chart.pauses.empty:
        yield _bars(chart, chart.pauses, "job", look.BAR_HEIGHT, showlegend=False, **veil)
    if not chart.changeovers.empty:
        marker: _Json = {"color": look.CHANGEOVER}
        yield _bars(chart, chart.changeovers, "machine", 0.3, name="changeover", marker=marker)
    symbols = "triangle-down", "x"
    for (kind, colour), symbol in zip(look.TARGET_COLOURS.items(), symbols, strict=True):
        targets = chart.targets[chart.targets["kind"] == kind]
        if not targets.empty:
            marker = {"color": colour, "symbol": symbol, "size": 9}
            tops = [lane - look.BAR_HEIGHT / 2 for lane in chart.lanes(targets, "job")]
            yield _marks(chart, targets, name=kind, marker=marker, y=tops)


def _lane_pixels(chart: Gantt, lane: str) -> float:
    lanes = len(chart.names(lane))
    return min(56 if lane == "resource" else 36, max(14, 420 / lanes), 2800 / lanes)


def _layout(chart: Gantt) -> _Json:
    heights = {lane: _lane_pixels(chart, lane) * len(chart.names(lane)) for lane in chart.panels}
    top = inner = sum(heights.values()) + _BETWEEN_PANELS * (len(heights) - 1)
    time_axis = {
        "type": "linear" if chart.origin is None else "date",
        "range": _x(chart, chart.span),
        "gridcolor": look.GRID,
        "showgrid": True,
        "zeroline": False,
        "exponentformat": "none",
    }
    axes: _Json = {}
    for lane, pixels in heights.items():
        suffix = _suffix(chart, lane)
        axes[f"xaxis{suffix}"] = (
            time_axis | {"anchor": f"y{suffix}"} | ({"matches": "x"} if suffix else {})
        )
        axes[f"yaxis{suffix}"] = _lane_axis(chart, lane, max(0, top - pixels) / inner, top / inner)
        top -= pixels + _BETWEEN_PANELS
    axes[f"xaxis{_suffix(chart, 'job')}"]["title"] = {"text": _markup(chart.axis_title)}
    now = [] if chart.now is None else [_now_line(chart, chart.now)]
    return {
        "height": round(inner) + 2 * _MARGIN,
        "margin": {"t": _MARGIN, "b": _MARGIN, "r": 20},
        "font": {"color": INK, "family": "system-ui, sans-serif"},
        "barmode": "overlay",
        "hovermode": "closest",
        "hoverdistance": 5,
        "hoverlabel": {"bgcolor": "white", "align": "left", "font": {"color": INK}},
        "uniformtext": {"mode": "hide", "minsize": 9},
        "showlegend": True,
        "legend": {"orientation": "h", "y": 1, "yanchor": "bottom", "traceorder": "normal"},
        **axes,
        "shapes": [*_capacity_lines(chart), *now],
    }


def _lane_axis(chart: Gantt, lane: str, bottom: float, top: float) -> _Json:
    names = chart.names(lane)
    every = math.ceil(11 / _lane_pixels(chart, lane))
    return {
        "domain": [bottom, top],
        "anchor": _axes(chart, lane)["xaxis"],
        "range": [len(names) - 0.5, -0.5],
        "tickvals": list(range(0, len(names), every)),
        "ticktext": [_markup(name, 32) + chart.caption(lane, name) for name in names[::every]],
        "tickfont": {"size": 11},
        "title": {"text": lane},
        "automargin": True,
        "showgrid": False,
        "zeroline": False,
    }


def _capacity_lines(chart: Gantt) -> Iterator[_Json]:
    line = {"color": GREY, "dash": "dot", "width": 1}
    for number in range(len(chart.resources)):
        y, axis = number - look.BAR_HEIGHT / 2, _axes(chart, "resource")["yaxis"]
        place = {"x0": 0, "x1": 1, "xref": "paper", "y0": y, "y1": y, "yref": axis}
        yield {"type": "line", "line": line, "name": "capacity", "showlegend": not number, **place}


def _now_line(chart: Gantt, now: float) -> _Json:
    x = _x(chart, [now])[0]
    line = {"color": look.NOW, "dash": "dash", "width": 2}
    place = {"x0": x, "x1": x, "xref": "x", "y0": 0, "y1": 1, "yref": "paper"}
    return {"type": "line", "line": line, "name": "now", "showlegend": True, **place}
