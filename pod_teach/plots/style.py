"""One look for every picture: size, colours, axes and legends."""

import io
import math
import threading
from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator, NullLocator
from PIL import Image

from .._checks import Array

# From Okabe and Ito's palette for colour-blind readers. Each role has a line style of its own too.
BLUE, VERMILION, GREEN, PURPLE, ORANGE = "#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00"
GREY = "#777777"
EXACT: dict[str, Any] = {"color": "black", "linestyle": "-", "linewidth": 1.5}
PAPER: dict[str, Any] = {"color": VERMILION, "linestyle": "--", "linewidth": 1.5}
COROLLARY: dict[str, Any] = {"color": PURPLE, "linestyle": ":", "linewidth": 1.8}
SHARP: dict[str, Any] = {"color": BLUE, "linestyle": "-.", "linewidth": 1.5}
WEDIN: dict[str, Any] = {"color": GREEN, "linestyle": (0, (1, 1)), "linewidth": 2}
GUIDE: dict[str, Any] = {"color": GREY, "linestyle": (0, (4, 3)), "linewidth": 1}
DOTS: dict[str, Any] = {"color": "black", "linestyle": "", "marker": ".", "markersize": 3.5}
RINGS: dict[str, Any] = {"color": GREEN, "linestyle": "", "marker": "o", "fillstyle": "none"}

#: In CSS pixels. With its controls, a lab of this size fits a screen of 1366×768.
WIDTH, HEIGHT = 880, 320
FONT = 9

#: Matplotlib is not thread-safe, and a kernel may redraw a lab while a cell draws a figure.
DRAWING = threading.RLock()


class Picture(Figure):
    """A figure with a description in words. In a notebook it displays with that as its caption."""

    description = ""

    def png(self) -> bytes:
        """The picture as a compact PNG file."""
        with DRAWING:
            canvas = FigureCanvasAgg(self)
            canvas.draw()
            return encode(canvas, compact=True)

    def _ipython_display_(self) -> None:
        from IPython.display import Markdown, display

        size = {"image/png": {"width": round(100 * self.get_figwidth())}}
        display({"image/png": self.png(), "text/plain": self.description}, metadata=size, raw=True)
        display(Markdown(caption(self.description)))


def caption(text: str) -> str:
    """Markdown that shows `text`, whatever is in it, in italics."""
    safe = (f"&#{ord(c)};" if c in "<>&*_[]`\\|~!#" else "\\\\$" if c == "$" else c for c in text)
    return f"*{' '.join(''.join(safe).split())}*"


def encode(canvas: FigureCanvasAgg, *, compact: bool) -> bytes:
    """What is on the canvas as a PNG file, either small or made quickly."""
    image = Image.frombuffer("RGBA", canvas.get_width_height(), canvas.buffer_rgba()).convert("RGB")
    file = io.BytesIO()
    image.save(file, "png", compress_level=6 if compact else 1)
    return file.getvalue()


def picture(
    description: str, shares: Sequence[float] = (1, 1), width: int = WIDTH
) -> tuple[Picture, list[Axes]]:
    """A row of panels at fixed places, with room for a legend under each."""
    figure = Picture(figsize=(width / 100, HEIGHT / 100), dpi=150, facecolor="white")
    figure.description = description
    margin, axes, left = 66 / width, [], 0.0
    for share in shares:
        span = (1 - 20 / width) * share / sum(shares)
        axes.append(figure.add_axes((left + margin, 0.29, span - margin, 0.62), facecolor="white"))
        left += span
    return figure, axes


def panel(
    ax: Axes,
    title: str,
    x: tuple[str, float, float] | None = None,
    y: tuple[str, float, float] | None = None,
    log: str = "",
) -> None:
    """Title the panel and fix each axis by (label, lowest, highest). A sketch has none."""
    ax.set_title(title, fontsize=FONT + 1, y=1.0, color="black", parse_math=False)
    if x is None or y is None:
        ax.set_axis_off()
        return
    ax.spines[["top", "right"]].set_visible(False)
    ax.tick_params(labelsize=FONT, colors="black")
    for name, axis, (label, low, high) in (("x", ax.xaxis, x), ("y", ax.yaxis, y)):
        axis.set_label_text(label, fontsize=FONT, color="black", parse_math=False)
        if name in log:
            getattr(ax, f"set_{name}scale")("log", nonpositive="mask")
            first, last = math.ceil(math.log10(low) - 1e-9), math.floor(math.log10(high) + 1e-9)
            powers = range(last, first - 1, -max(1, math.ceil((last - first) / 6)))
            axis.set_ticks([10.0**n for n in powers], [power_of_ten(n) for n in powers])
            axis.set_minor_locator(NullLocator())
        else:
            axis.set_major_locator(MaxNLocator(5, steps=[1, 2, 5, 10], integer=high - low > 2.9))
        getattr(ax, f"set_{name}lim")(low, high)
    ax.grid(color="#e6e6e6", linewidth=0.6)
    ax.set_axisbelow(True)


def legend(ax: Axes, columns: int = 2) -> None:
    """A legend under the panel, where it covers nothing."""
    ax.legend(
        loc="upper center",
        bbox_to_anchor=(0.47, -0.2),
        ncols=columns,
        frameon=False,
        fontsize=FONT,
        labelcolor="black",
        columnspacing=1.2,
        labelspacing=0.3,
    )


def power_of_ten(n: int) -> str:
    """Such as 10⁻⁸: plain text is several times quicker to draw than a formula."""
    return "10" + str(n).translate(str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹"))


def decades(values: Array) -> tuple[float, float]:
    """Powers of ten just below and above the positive `values`."""
    logs = np.log10(values[values > 0]) if (values > 0).any() else np.zeros(1)
    return 10.0 ** math.floor(logs.min() - 0.1), 10.0 ** min(math.ceil(logs.max() + 0.1), 308)
