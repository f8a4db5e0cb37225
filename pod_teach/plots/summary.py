"""Pictures of a finished POD."""

import math

import numpy as np
from matplotlib.axes import Axes

from .._checks import Array
from ..incremental import IncrementalPOD
from . import style
from .style import Picture, decades, legend, panel, picture


def spectrum(sigma: Array) -> Picture:
    """Singular values on a logarithmic scale."""
    figure, (ax,) = picture(
        f"{len(sigma)} singular values, falling from {sigma[0]:.2g} to {sigma[-1]:.1e}.", (1,), 560
    )
    _spectrum(ax, sigma, "Singular values")
    return figure


def pod_summary(pod: IncrementalPOD, name: str = "") -> Picture:
    """The spectrum with the error bound, the first modes, and the bound on each mode."""
    figure, (values, modes, errors) = picture(
        f"The POD{' of ' + name if name else ''} has rank {pod.rank} and error bound "
        f"{pod.error_bound:.1e}. From left to right: its singular values, its first modes, "
        "and a bound on the error of each mode.",
        (1, 1.3, 1),
    )
    title = name if len(name) <= 26 else f"…{name[-25:]}"
    _spectrum(values, pod.singular_values, title or "Singular values", pod.error_bound)
    values.axhline(pod.error_bound, **style.SHARP, label="error bound")
    V = pod.modes[:, :3].real
    V = V / np.abs(V).max(axis=0, initial=0.0)
    part = " (real part)" if np.iscomplexobj(pod.modes) else ""
    panel(modes, f"First modes{part}", ("entry", 0, max(len(V), 3)), ("scaled value", -1.1, 1.1))
    for j, (v, line) in enumerate(zip(V.T, ("-", "--", ":"), strict=False)):
        color = (style.GREEN, style.ORANGE, style.GREY)[j]
        modes.plot(v, line, color=color, lw=1.2, label=f"mode {j + 1}", zorder=5 - j)
    bounds = np.minimum(pod.mode_error_bounds(), math.sqrt(2))
    axis = ("index j", 0, max(pod.rank + 1, 3))
    panel(errors, "Mode errors", axis, ("M-norm", decades(bounds)[0], 10), log="y")
    errors.plot(np.arange(pod.rank) + 1, bounds, **style.WEDIN, marker=".", label="Wedin's bound")
    for ax in (values, modes, errors) if pod.rank else (values,):
        legend(ax, 3)
    return figure


def _spectrum(ax: Axes, sigma: Array, title: str, level: float = 0.0) -> None:
    limits = decades(np.append(sigma, level))
    panel(ax, title, ("index j", 0, max(len(sigma) + 1, 3)), ("σⱼ", *limits), log="y")
    ax.plot(np.arange(len(sigma)) + 1, sigma, ".", color="black")
