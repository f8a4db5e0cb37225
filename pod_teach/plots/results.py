"""Pictures of a simulation, and of a finished POD."""

import math
from collections.abc import Callable
from importlib import import_module

import numpy as np
from matplotlib.axes import Axes

from .._support.checks import Array
from ..experiments.modes import ModeErrors
from ..fitzhugh_nagumo import Simulation
from ..incremental import IncrementalPOD
from . import style
from .style import Picture, legend, panel, picture


def simulation(run: Simulation) -> Picture:
    """v over space and time, and the steps that the solver chose."""
    v = run.snapshots[: len(run.x) : max(1, len(run.x) // 200)] / np.sqrt(run.steps)
    figure, (waves, steps) = picture(
        f"Left: v over time and space, from {v.min():.1f} (dark) to {v.max():.1f} (light). "
        f"Right: the {len(run.steps)} time steps, from {run.steps.min():.0e} to "
        f"{run.steps.max():.0e} long.",
        (1.5, 1),
    )
    time = ("time t", 0, run.times[-1])
    panel(waves, "The voltage v(t, x)", time, ("position x", 0, 1))
    frames = np.searchsorted(run.times, np.linspace(0, run.times[-1], 600))
    mesh = waves.imshow(
        v[:, frames], origin="lower", extent=(0, run.times[-1], 0, 1), aspect="auto"
    )
    bar = figure.colorbar(mesh, waves.inset_axes((0.25, -0.3, 0.5, 0.05)), orientation="horizontal")
    bar.ax.tick_params(labelsize=style.FONT)
    panel(steps, "Time steps", time, ("Δt", *_decades(run.steps)), log="y")
    steps.plot(run.times, run.steps, color=style.GREEN)
    return figure


def singular_values(ax: Axes, exact: Array, computed: Array) -> None:
    """Rings for the computed values, dots for the exact ones."""
    ax.plot(np.arange(len(computed)) + 1, computed, **style.RINGS, ms=5, mew=0.7, label="computed")
    ax.plot(np.arange(len(exact)) + 1, exact, **style.DOTS, label="exact")


def mode_error_figure(result: ModeErrors) -> Picture:
    """The paper's figure, with the bounds of Theorem 3 and of Wedin added."""
    k, lead = len(result.errors), min(30, len(result.errors))
    figure, (values, errors) = picture(
        f"Left: {k} incremental singular values on top of the exact ones. Right: the error of "
        f"each mode, at most {result.errors[:lead].max():.1e} over the first {lead}. "
        f"Theorem 3 covers {result.theorem_3.n_modes} modes, and Wedin's bound is below 0.01 "
        f"for {np.count_nonzero(result.wedin < 0.01)}."
    )
    axis, j = ("index j", 0, k + 8), np.arange(1, k + 1)
    limits = _decades(result.exact_singular_values[: k + 8])
    panel(values, "Singular values", axis, ("σⱼ", *limits), log="y")
    singular_values(values, result.exact_singular_values, result.singular_values)
    panel(errors, "Mode errors", axis, ("M-norm of the error", 1e-16, 1e2), log="y")
    errors.plot(j, result.errors, **style.EXACT, label="exact error")
    errors.plot(j, result.wedin, **style.WEDIN, label="Wedin")
    errors.plot(j, result.theorem_3.left[:k], **style.PAPER, marker="s", ms=4, label="Theorem 3")
    legend(values)
    legend(errors, 3)
    return figure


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
    panel(errors, "Mode errors", axis, ("M-norm", _decades(bounds)[0], 10), log="y")
    errors.plot(np.arange(pod.rank) + 1, bounds, **style.WEDIN, marker=".", label="Wedin's bound")
    for ax in (values, modes, errors) if pod.rank else (values,):
        legend(ax, 3)
    return figure


def _spectrum(ax: Axes, sigma: Array, title: str, level: float = 0.0) -> None:
    limits = _decades(np.append(sigma, level))
    panel(ax, title, ("index j", 0, max(len(sigma) + 1, 3)), ("σⱼ", *limits), log="y")
    ax.plot(np.arange(len(sigma)) + 1, sigma, ".", color="black")


def _decades(values: Array) -> tuple[float, float]:
    """Powers of ten just below and above the positive `values`."""
    logs = np.log10(values[values > 0]) if (values > 0).any() else np.zeros(1)
    return 10.0 ** math.floor(logs.min() - 0.1), 10.0 ** min(math.ceil(logs.max() + 0.1), 308)


def __getattr__(name: str) -> Callable[..., Picture]:
    """Two released names, which now live with their labs."""
    if lab := {"rebuilt": "_wave_player", "meshes": "_graded_mesh"}.get(name):
        return import_module(f"..labs.{lab}", __package__).draw
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
