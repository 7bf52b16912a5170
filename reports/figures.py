"""Figures that are handed to a caller, who shows or saves them."""

import io
import math
from pathlib import Path

import numpy as np
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from PIL import Image

from reports.style import missing_glyphs_unsaid

_MARGIN = 0.2  # inches
_SCREEN_DPI = 100
_MOST_SCREEN_PIXELS = 4e6


class Chart(Figure):
    """A Matplotlib figure that shows in a notebook or a window, though pyplot didn't make it."""

    def show(self, warn: bool = True) -> None:
        """Hand it to pyplot, and show pyplot's figures."""
        from matplotlib import pyplot

        if self.canvas.manager is None:
            pyplot.figure(FigureClass=lambda *_, **__: self)  # type: ignore[arg-type]
        pyplot.show()

    def png(self) -> bytes:
        """At a size for the screen."""
        width, height = self.get_size_inches()
        dpi, stream = math.sqrt(_MOST_SCREEN_PIXELS / (width * height)), io.BytesIO()
        with missing_glyphs_unsaid():
            self.savefig(stream, format="png", dpi=min(dpi, _SCREEN_DPI))
        return stream.getvalue()

    def save_with_palette(self, path: Path, dpi: float) -> None:
        """A PNG file of 256 colours, which are enough for a chart and take a third of the space."""
        self.set_dpi(dpi)
        self.take_in_text()
        canvas = FigureCanvasAgg(self)
        canvas.draw()  # type: ignore[no-untyped-call]
        pixels = Image.fromarray(np.asarray(canvas.buffer_rgba())).convert("RGB")  # type: ignore[no-untyped-call]
        palette = pixels.quantize(method=Image.Quantize.FASTOCTREE, dither=Image.Dither.NONE)
        # The background's entry is a mean with its near neighbours, which would print as grey.
        colours, background = palette.getpalette() or [], 3 * palette.tobytes()[0]
        colours[background : background + 3] = pixels.tobytes()[:3]
        palette.putpalette(colours)
        palette.save(path, format="png", dpi=(dpi, dpi))

    def take_in_text(self) -> None:
        """Grow around the axes until all that stands beside them lies within the figure."""
        canvas: FigureCanvasAgg = FigureCanvasAgg(self)
        whole = self.get_tightbbox(canvas.get_renderer()).padded(_MARGIN)  # type: ignore[no-untyped-call]
        extents = [axes.get_window_extent().bounds for axes in self.axes]
        self.set_size_inches(whole.width, whole.height)
        for axes, pixels in zip(self.axes, extents, strict=True):
            left, bottom, width, height = (length / self.dpi for length in pixels)
            corner = (left - whole.x0) / whole.width, (bottom - whole.y0) / whole.height
            axes.set_position((*corner, width / whole.width, height / whole.height))

    _repr_png_ = png
