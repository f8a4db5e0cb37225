"""A plain graph of numbers that a lesson has just computed."""

from collections.abc import Mapping
from itertools import cycle

import numpy as np
from numpy.typing import ArrayLike

from .. import style
from ._sheet import GREY, NEW, RESULT, Sheet

#: These keep their look throughout the course.
_ROLES = {
    "exact": style.EXACT,
    "exact error": style.EXACT,
    "paper's bound": style.PAPER,
    "corollary's bound": style.COROLLARY,
    "sharp bound": style.SHARP,
}
_OTHERS = [(RESULT, "o"), (NEW, "s"), (style.PURPLE, "^"), (GREY, "x")]
_HEIGHT, _LINE = 205, 19


def curves(
    description: str,
    x: ArrayLike,
    lines: Mapping[str, ArrayLike],
    axes: tuple[str, str],
    log: str = "",
) -> style.Picture:
    """Each of the `lines` against x, named at its end. `log` may hold 'x' and 'y'."""
    x, ys = np.asarray(x, float), {name: np.asarray(y, float) for name, y in lines.items()}
    sheet = Sheet(description, _HEIGHT + 60, 700)
    ax, values = sheet.graph(85 + 45j, 440, _HEIGHT), np.concatenate(list(ys.values()))
    across = (axes[0], *_limits(x, "x" in log, 0.02))
    style.panel(ax, "", across, (axes[1], *_limits(values, "y" in log, 0.06)), log)
    others, ends = cycle(_OTHERS), []
    for name, y in ys.items():
        if (look := _ROLES.get(name)) is None:
            color, marker = next(others)
            look = {"color": color, "marker": marker, "ms": 4, "markevery": 1 + len(x) // 30}
            look |= {"linewidth": 1.2, "zorder": 1.9}
        ax.plot(x, y, **look)
        end = (ax.transScale + ax.transLimits).transform((x.max(), y[x.argmax()]))[1]
        ends.append((_HEIGHT * np.clip(end, 0, 1), name, look["color"]))
    ends.sort()
    level = -np.inf
    for i, (height, name, color) in enumerate(ends):  # moved apart where they would overlap
        level = min(max(height, level + _LINE), _HEIGHT - _LINE * (len(ends) - 1 - i))
        sheet.write(525 + 1j * (45 + level), name, color, "right")
    return sheet.picture


def _limits(values: np.ndarray, log: bool, margin: float) -> tuple[float, float]:
    if log:
        logs = _limits(np.log10(values[values > 0]), False, margin)
        return 10 ** logs[0], 10 ** logs[1]
    room = margin * (np.ptp(values) or 1)
    return values.min() - room, values.max() + room
