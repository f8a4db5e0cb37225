"""Turn a lab's pictures into PNG files quickly."""

from collections.abc import Hashable
from typing import Any

from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg

from ..plots.style import DRAWING, Picture, encode


class Screen:
    """Most of the time for a picture goes into ticks and their labels, which a slider does not
    change. So they are drawn once, and later pictures with the same axes start from those pixels.
    """

    def __init__(self) -> None:
        self._axes: Hashable = None
        self._background: Any = None

    def png(self, figure: Picture) -> bytes:
        """Draw `figure`, which is left as it was."""
        ruled = [ax for ax in figure.axes if ax.axison]
        axes = tuple(figure.bbox.size), tuple(map(_signature, ruled))
        background = [
            figure.patch,
            *(part for ax in ruled for part in (ax.patch, ax.xaxis, ax.yaxis)),
        ]
        with DRAWING:
            canvas = FigureCanvasAgg(figure)
            renderer = canvas.get_renderer()
            if axes == self._axes:
                canvas.restore_region(self._background)
            else:
                for part in background:
                    part.draw(renderer)
                self._axes, self._background = axes, canvas.copy_from_bbox(figure.bbox)
            for part in background:
                part.set_visible(False)
            figure.draw(renderer)
            for part in background:
                part.set_visible(True)
            return encode(canvas, compact=False)


def _signature(ax: Axes) -> Hashable:
    labels = ax.get_xlabel(), ax.get_ylabel(), ax.get_xscale(), ax.get_yscale()
    return ax.get_position().bounds, ax.get_xlim(), ax.get_ylim(), labels
