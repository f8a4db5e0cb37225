"""Pictures of problems small enough to draw: arrows, and matrices with their entries."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes

from .._checks import Array
from ..experiments.gaps import Mixing
from ..experiments.one_update import Core, TruncationCosts
from . import style
from .style import Picture, legend, panel, picture


def new_column(core: Core) -> Picture:
    """The column c beside the span of two modes, the matrix Q, and the interlacing values."""
    figure, (space, matrix, values) = picture(
        f"A column with d = ({core.d[0]:.2f}, {core.d[1]:.2f}) in the span and p = {core.p:.2f} "
        f"outside it. The singular values go from 2 and 1 to {_listed(core.s_Q)}.",
        (1.3, 0.85, 1),
    )
    panel(space, "c = Vd + h")
    space.set_position((0.01, 0.02, 0.42, 0.89))
    space.set(xlim=(-3.7, 3.7), ylim=(-1.6, 3.1))
    view = np.array([[0.8, 0.65, 0.0], [-0.28, 0.33, 1.0]])  # space as seen from above one side
    corners = 2.5 * np.array([[1, 1, -1, -1], [1, -1, -1, 1], [0, 0, 0, 0]])
    space.fill(*view @ corners, color="#ececec")
    space.text(-3.1, -0.22, "span of V", fontsize=style.FONT, color="#555555")
    origin, inside, c = np.zeros(2), view @ [*core.d, 0], view @ [*core.d, core.p]
    _arrow(space, origin, view[:, 0], style.GREY, "v₁", (0, -14))
    _arrow(space, origin, view[:, 1], style.GREY, "v₂", (6, 2))
    _arrow(space, origin, inside, style.GREEN, "Vd", (2, -14))
    _arrow(space, inside, c, style.ORANGE, "h", (7, -8 if core.p > 0.5 else 0))
    _arrow(space, origin, c, "black", "c", (-10, 4))
    _matrix(matrix, core.Q, "Q")
    panel(values, "Interlacing", ("", -0.5, 1.5), ("singular value", -0.1, 3.5))
    values.set_xticks([0, 1], ["before", "after"])
    for level in core.s:
        values.axhline(level, **style.GUIDE)
    values.plot([0, 0], core.s, "o", color="black")
    values.plot([1, 1, 1], core.s_Q, "D", color=style.GREEN)
    return figure


def vanishing_p(core: Core, path: Sequence[Core]) -> Picture:
    """Q and V_Q at one p, and the singular values along a `path` of them."""
    figure, (Q, V_Q, values) = picture(
        f"At p = {core.p:.2f} the singular values of Q are {_listed(core.s_Q)}, and the last row "
        f"of V_Q is {_listed(core.V_Q[-1])}.",
        (1, 1, 1.15),
    )
    _matrix(Q, core.Q, "Q")
    _matrix(V_Q, core.V_Q, "Its left singular vectors")
    panel(values, "Its singular values", ("p", -0.03, 1.03), ("σ", -0.15, 4))
    values.plot([step.p for step in path], [step.s_Q for step in path], color=style.GREY, lw=1)
    values.plot([core.p] * len(core.s_Q), core.s_Q, "D", color=style.GREEN)
    return figure


def truncations(costs: TruncationCosts, tol: float, tol_sv: float) -> Picture:
    """Each threshold beside what it judges, and the measured errors beside the predicted."""
    figure, (first, second, errors) = picture(
        f"The p truncation costs {costs.e_p:.2e} and the singular value truncation "
        f"{costs.e_sv:.2e}. Together they cost {costs.measured_total:.2e}.",
        (0.6, 1.1, 1.2),
    )
    scale, s, r = (5e-5, 3.0), costs.singular_values, costs.rank
    panel(first, "Stage 1", ("", -1, 1), ("norm", *scale), log="y")
    first.set_xticks([0], ["p"])
    first.axhline(tol, **style.GUIDE, label="tol")
    first.plot(
        0, costs.p, "x" if costs.e_p else "o", color=style.GREY if costs.e_p else style.GREEN
    )
    panel(second, "Stage 2", ("index j", 0.5, 6.5), ("σⱼ of Û", *scale), log="y")
    second.axhline(tol_sv, **style.GUIDE, label="tol_sv")
    j = np.arange(1, len(s) + 1)
    second.plot(j[:r], s[:r], "o", color=style.GREEN, label="kept")
    second.plot(j[r:], s[r:], "x", color=style.GREY, label="cut")
    panel(errors, "What it costs", ("", -0.6, 2.6), ("operator norm", *scale), log="y")
    errors.set_xticks([0, 1, 2], ["stage 1", "stage 2", "both"])
    predicted = [costs.e_p, costs.e_sv, costs.e_p + costs.e_sv]
    measured = [costs.measured_p, costs.measured_sv, costs.measured_total]
    errors.plot(predicted, "_", color=style.VERMILION, ms=34, mew=2, label="p, σ and their sum")
    errors.plot(measured, "o", color="black", label="measured")
    for i in np.flatnonzero(np.equal(predicted, 0)).tolist():
        errors.text(i, 1e-4, "no cut", ha="center", fontsize=style.FONT, color="#555555")
    legend(first)
    legend(second)
    legend(errors, 1)
    errors.get_legend().legend_handles[0].set_markersize(18)  # type: ignore[union-attr]
    return figure


def closing_gap(now: Mixing, gap: float, gaps: Array, sweep: Sequence[Mixing]) -> Picture:
    """Two modes turning in their plane, and the error and its bounds over all `gaps`."""
    angle = np.degrees(np.arctan2(now.modes[1, 0], now.modes[0, 0]))
    figure, (plane, errors) = picture(
        f"The two modes have turned by {angle:.2g} degrees, an error of {now.error:.1e}.", (1, 1.5)
    )
    panel(plane, "The plane of v₁ and v₂")
    plane.set_position((0.02, 0.05, 0.36, 0.86))
    plane.set(xlim=(-0.9, 1.25), ylim=(-0.4, 1.47))
    for i, name in enumerate(("₁", "₂")):
        shift = [(-4, -14), (6, -4)][i]
        _arrow(plane, np.zeros(2), np.eye(2)[i], "black", "v" + name, shift)
        _arrow(plane, np.zeros(2), now.modes[:, i], style.GREEN, "ṽ" + name, (-12, 6))
    axes = ("gap σ₁ − σ₂", gaps[0] / 1.5, 1.0), ("‖v₁ − ṽ₁‖", 1e-6, 1e1)
    panel(errors, "Error of the first mode", *axes, log="xy")
    for field, look, label in (
        ("error", style.EXACT, "exact error"),
        ("theorem_3", style.PAPER, "Theorem 3"),
        ("wedin", style.WEDIN, "Wedin"),
    ):
        errors.plot(gaps, [getattr(point, field) for point in sweep], **look, label=label)
        errors.plot(gap, getattr(now, field), "o", color=look["color"])
    errors.axvline(gap, **style.GUIDE)
    legend(errors, 3)
    return figure


def _arrow(ax: Axes, tail: Any, head: Any, color: str, name: str, shift: tuple[int, int]) -> None:
    if np.linalg.norm(head - tail) > 0.02:
        look = {"arrowstyle": "-|>", "color": color, "lw": 1.8, "shrinkA": 0, "shrinkB": 0}
        ax.annotate("", head, tail, arrowprops=look)
        ax.annotate(name, head, shift, textcoords="offset points", color=color, weight="bold")


def _matrix(ax: Axes, A: Array, title: str) -> None:
    """The entries of A, shaded by size, with lines before the last row and column."""
    panel(ax, title)
    box, n = ax.get_position(), len(A)
    ax.set_position((box.x0 - 0.04, 0.17, box.width + 0.03, 0.72))
    ax.pcolormesh(np.minimum(np.abs(A), 1) ** 0.4, cmap="Blues", vmin=0, vmax=2.2)
    for (i, j), value in np.ndenumerate(A):
        text = "0" if abs(value) < 1e-14 else f"{value:.3f}".replace("-", "−")
        ax.text(
            j + 0.5, i + 0.5, text, ha="center", va="center", fontsize=style.FONT, color="black"
        )
    ax.plot([0, n, np.nan, n - 1, n - 1], [n - 1, n - 1, np.nan, 0, n], color="black", lw=0.8)
    ax.set(xlim=(0, n), ylim=(n, 0))


def _listed(values: Array) -> str:
    return ", ".join(f"{value:.3f}" for value in values.round(3) + 0.0)
