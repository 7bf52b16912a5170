"""Small charts of means, from tidy tables with the columns `series`, `x` and `y`."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from textwrap import fill

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from reports.files import replacing
from reports.look import printable
from reports.style import chart_style

_LONGEST_LABEL = 135
_LETTERS_ACROSS = 60  # that fit side by side under the axes


def write_bars(table: pd.DataFrame, path: Path, x_label: str, y_label: str) -> None:
    """A group of bars for each `x`, in order of appearance."""
    groups, series = list(table["x"].unique()), sorted(table["series"].unique())
    names = [*series, *groups]
    width = 0.8 / max(1, len(series))
    with chart_axes(path, x_label, y_label, names) as axes:
        for number, name in enumerate(series):
            means = table[table["series"] == name].groupby("x")["y"].mean().reindex(groups)
            places = [place - 0.4 + (number + 0.5) * width for place in range(len(groups))]
            bars = axes.bar(places, means, width, label=legend_label(name))
            if len(series) * len(groups) <= 32:
                axes.bar_label(bars, fmt="%.1f", fontsize=7)
        axes.set_xticks(range(len(groups)), groups)
        if any(len(str(group)) * len(groups) > _LETTERS_ACROSS for group in groups):
            for label in axes.get_xticklabels():
                label.set(rotation=30, horizontalalignment="right", rotation_mode="anchor")


def write_steps(table: pd.DataFrame, path: Path, x_label: str, y_label: str) -> None:
    """A stepped line for each series, over an `x` that is logarithmic if it spans a decade."""
    names = table["series"].unique()
    with chart_axes(path, x_label, y_label, names) as axes:
        for name, rows in table.groupby("series"):
            means = rows.groupby("x")["y"].mean()
            axes.step(
                means.index,
                means,
                where="post",
                label=legend_label(name),
                marker="o",
                markevery=[-1],
            )
        if len(table) and table["x"].max() > 10 * table["x"].min():
            axes.set_xscale("log")
            axes.xaxis.set_major_formatter("{x:g}")
            axes.xaxis.set_minor_formatter("")


def legend_label(name: object) -> str:
    # Matplotlib leaves out a label that starts with _.
    return f" {fill(printable(str(name), _LONGEST_LABEL), _LONGEST_LABEL // 3)}"


@contextmanager
def chart_axes(path: Path, x_label: str, y_label: str, names: Iterable[object]) -> Iterator[Axes]:
    """Saved after the block. `names` are those of the user's that it will show."""
    with chart_style(map(str, names)):
        figure = Figure(figsize=(9, 4.5), layout="constrained")
        axes = figure.subplots()
        axes.set(xlabel=x_label, ylabel=y_label, axisbelow=True)
        axes.spines[["top", "right"]].set_visible(False)
        axes.grid(axis="y", alpha=0.3)
        yield axes
        if axes.get_legend_handles_labels()[0]:
            figure.legend(loc="outside right upper", frameon=False)
        with replacing(path) as draft:
            figure.savefig(draft, dpi=130)
