"""The chart of a performance profile."""

from itertools import cycle
from pathlib import Path

import numpy as np
import pandas as pd

from reports.curves import chart_axes, legend_label

_DASHES = ("-", "--", "-.")


def write_profile(ratios: pd.DataFrame, path: Path, x_label: str, y_label: str) -> None:
    """For each column, the per cent of its rows that are at most x, from x = 1 on."""
    values = ratios.to_numpy(float)
    widest = values[np.isfinite(values)].max(initial=1.0)
    is_wide = widest > 10
    end = widest * 1.2 if is_wide else widest + max(0.01, 0.05 * (widest - 1))
    with chart_axes(path, x_label, y_label, ratios.columns) as axes:
        for name, column, dash in zip(ratios.columns, values.T, cycle(_DASHES)):
            steps = np.unique([1, *column[np.isfinite(column)], end])
            shares = 100 * np.searchsorted(np.sort(column), steps, "right") / max(1, len(column))
            axes.step(
                steps, shares, where="post", label=legend_label(name), linestyle=dash, linewidth=1.8
            )
        if is_wide:
            axes.set_xscale("log")
            axes.xaxis.set_major_formatter("{x:g}")
        axes.set(xlim=(1, end), ylim=(-2, 102))
