"""Pictures of a simulation, and of the errors of its modes."""

import numpy as np

from ..experiments.meshes import MeshModes
from ..experiments.modes import ModeErrors
from ..experiments.waves import Rebuilt
from ..fitzhugh_nagumo import Simulation
from . import style
from .runs import singular_values
from .style import Picture, decades, legend, panel, picture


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
    panel(steps, "Time steps", time, ("Δt", *decades(run.steps)), log="y")
    steps.plot(run.times, run.steps, color=style.GREEN)
    return figure


def rebuilt(run: Simulation, frame: Rebuilt, r: int) -> Picture:
    """v and w at one time, with their projections on r modes."""
    figure, axes = picture(
        f"v and w at t = {frame.time:.2f}, and their projection on {r} modes, "
        f"which is {frame.error:.1e} away."
    )
    states, projections = frame.state.reshape(2, -1), frame.projection.reshape(2, -1)
    limits = ("voltage v", -0.6, 1.6), ("recovery w", -0.05, 0.25)
    for ax, y, state, projection in zip(axes, limits, states, projections, strict=True):
        panel(ax, f"{y[0][-1]} at t = {frame.time:.2f}", ("position x", 0, 1), y)
        ax.plot(run.x, state, **style.EXACT, label="simulation")
        ax.plot(run.x, projection, color=style.GREEN, linestyle="--", lw=2, label="from the modes")
        legend(ax)
    return figure


def meshes(uniform: MeshModes, graded: MeshModes, mode: int) -> Picture:
    """One mode on two meshes, without and with the mass matrix."""
    figure, axes = picture(
        f"Mode {mode} on a uniform and a graded mesh. In the Euclidean inner product its singular "
        f"value goes from {uniform.euclidean_values[mode - 1]:.3f} to "
        f"{graded.euclidean_values[mode - 1]:.3f}; with the mass matrix, from "
        f"{uniform.weighted_values[mode - 1]:.4f} to {graded.weighted_values[mode - 1]:.4f}."
    )
    titles = {"euclidean": "Euclidean inner product", "weighted": "Weighted by the mass matrix"}
    for ax, (kind, title) in zip(axes, titles.items(), strict=True):
        panel(ax, title, ("position x", 0, 1), (f"mode {mode}", -2.9, 2.6))
        ax.plot(uniform.x, getattr(uniform, kind)[:, mode - 1], **style.EXACT, label="uniform")
        curve = getattr(graded, kind)[:, mode - 1]
        ax.plot(graded.x, curve, color=style.GREEN, linestyle="--", lw=2, label="graded")
        ax.plot(graded.x, 0 * graded.x - 2.7, "|", color=style.GREY, mew=0.6, label="its nodes")
        legend(ax, 3)
    return figure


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
    limits = decades(result.exact_singular_values[: k + 8])
    panel(values, "Singular values", axis, ("σⱼ", *limits), log="y")
    singular_values(values, result.exact_singular_values, result.singular_values)
    panel(errors, "Mode errors", axis, ("M-norm of the error", 1e-16, 1e2), log="y")
    errors.plot(j, result.errors, **style.EXACT, label="exact error")
    errors.plot(j, result.wedin, **style.WEDIN, label="Wedin")
    errors.plot(j, result.theorem_3.left[:k], **style.PAPER, marker="s", ms=4, label="Theorem 3")
    legend(values)
    legend(errors, 3)
    return figure
