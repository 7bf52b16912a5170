"""The look that all charts share, in which text is only ever text."""

import logging
import warnings
from collections.abc import Iterable, Iterator
from contextlib import contextmanager

import matplotlib.style

from reports import look
from reports.fonts import fonts_for


@contextmanager
def chart_style(names: Iterable[str] = ()) -> Iterator[None]:
    """`names` are those of the user's that the chart will show."""
    style = {
        "font.family": fonts_for("".join(names)),
        "font.size": 9,
        "hatch.linewidth": 0.6,
        "text.parse_math": False,
        "text.color": look.INK,
        "axes.edgecolor": look.GREY,
        "svg.fonttype": "none",
    }
    with matplotlib.style.context(["default", style]), missing_glyphs_unsaid():
        yield


@contextmanager
def missing_glyphs_unsaid() -> Iterator[None]:
    """`fonts_for` has told of them once, with the remedy."""
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")
        warnings.filterwarnings("ignore", "Matplotlib currently does not support")
        # A font that was added for a few letters may have no bold, which is nothing to report.
        font_log = logging.getLogger("matplotlib.font_manager")
        font_log.addFilter(_is_error)
        try:
            yield
        finally:
            font_log.removeFilter(_is_error)


def _is_error(record: logging.LogRecord) -> bool:
    return record.levelno >= logging.ERROR
