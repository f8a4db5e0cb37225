"""Pictures of whole runs on the paper's examples."""

import numpy as np
from matplotlib.axes import Axes

from .._checks import Array
from ..experiments.history import History, PrintedHistory
from ..experiments.tables import ErrorTable, Row
from ..experiments.targets import TargetRun
from . import style
from .style import Picture, legend, panel, picture


def history(run: History, tol_sv: float) -> Picture:
    """Errors and bounds, rank and truncations, and singular values."""
    figure, (errors, ranks, values) = picture(
        f"The exact error ends at {run.exact_error[-1]:.1e}, the sharp bound at "
        f"{run.error_bound[-1]:.1e} and the paper's at {run.paper[-1]:.1e}. "
        f"The rank ends at {run.rank[-1]}.",
        (1.35, 1.05, 0.9),
    )
    _errors(errors, run, len(run.rank), (1e-16, 1e2))
    n = np.arange(1, len(run.rank) + 1)
    panel(ranks, "Rank and truncations", ("snapshot", 0, len(n)), ("rank", -14, 75))
    ranks.set_yticks([0, 20, 40, 60])
    ranks.step(n, run.rank, where="post", color=style.GREEN, label="rank")
    for cut, height, marker, color, label in (
        (run.p_truncated, -4, "|", style.ORANGE, "p cut"),
        (run.sv_truncated, -10, "x", style.GREY, "σ cut"),
    ):
        ranks.plot(n[cut], 0 * n[cut] + height, marker, color=color, ms=5, mew=0.6, label=label)
    legend(ranks)
    panel(values, "Singular values", ("index j", 0, 75), ("σⱼ", 1e-16, 1e2), log="y")
    singular_values(values, run.exact_singular_values, run.singular_values)
    values.axhline(tol_sv, **style.GUIDE, label="tol_sv")
    legend(values)
    return figure


def singular_values(ax: Axes, exact: Array, computed: Array) -> None:
    """Rings for the computed values, dots for the exact ones."""
    ax.plot(np.arange(len(computed)) + 1, computed, **style.RINGS, ms=5, mew=0.7, label="computed")
    ax.plot(np.arange(len(exact)) + 1, exact, **style.DOTS, label="exact")


def stream_so_far(run: History, seen: int, change: int | None) -> Picture:
    """The first `seen` snapshots of a run whose tolerances changed after `change`."""
    figure, (ax,) = picture(
        f"After snapshot {seen} the exact error is {run.exact_error[seen - 1]:.1e} "
        f"and the paper's bound is {run.paper[seen - 1]:.1e}.",
        (1,),
        width=480,
    )
    _errors(ax, run, seen, (1e-8, 1e0), sharp=False)
    ax.plot(seen, run.paper[seen - 1], "o", color=style.VERMILION, clip_on=False)
    if change is not None:
        ax.axvline(change + 0.5, **style.GUIDE, label="tolerances tightened")
    legend(ax)
    return figure


def _errors(
    ax: Axes, run: History, seen: int, limits: tuple[float, float], sharp: bool = True
) -> None:
    axis = ("snapshot", 0, len(run.rank))
    panel(ax, "Error and bounds", axis, ("operator norm", *limits), log="y")
    n = np.arange(1, seen + 1)
    ax.plot(n, run.corollary[:seen], **style.COROLLARY, label="corollary's bound")
    ax.plot(n, run.paper[:seen], **style.PAPER, label="paper's bound e")
    if sharp:
        ax.plot(n, run.error_bound[:seen], **style.SHARP, label="sharp + round-off")
    n = n[np.isfinite(run.exact_error[:seen])]
    ax.plot(n, run.exact_error[n - 1], **style.EXACT, label="exact error")
    legend(ax)


def round_off(run: PrintedHistory) -> Picture:
    """The loss of orthogonality, and the exact error beside e."""
    figure, (defect, errors) = picture(
        f"The largest entry of VᵀV − I reaches {run.defect.max():.0e}. The exact error ends at "
        f"{run.exact_error[-1]:.1e} and e at {run.paper[-1]:.1e}."
    )
    n, axis = np.arange(1, len(run.rank) + 1), ("snapshot", 0, len(run.rank))
    panel(defect, "Loss of orthogonality", axis, ("max |VᵀV − I|", 1e-17, 1e3), log="y")
    defect.plot(n, run.defect, color=style.GREEN, label="after each update")
    mended = run.reorthogonalised
    defect.plot(n[mended], 0 * n[mended] + 1e2, "v", color=style.GREY, ms=4, label="line 24 ran")
    panel(errors, "Is e a bound?", axis, ("operator norm", 1e-16, 1e2), log="y")
    errors.plot(n, run.paper, **style.PAPER, label="paper's bound e")
    errors.plot(n, run.exact_error, **style.EXACT, label="exact error")
    false = run.exact_error > run.paper
    where = errors.get_xaxis_transform()
    errors.fill_between(
        n, 0, 1, false, step="mid", transform=where, color="#fbe3d0", lw=0, label="error above e"
    )
    legend(defect)
    legend(errors)
    return figure


def table_cell(table: ErrorTable, chosen: Row, sigma: Array) -> Picture:
    """Rank against error, and against e, for the nine cells of a table."""
    figure, axes = picture(
        f"Rank against error for nine pairs of tolerances. The chosen one has rank {chosen.rank} "
        f"and error {chosen.exact_error:.1e}; published, {chosen.published_rank} and "
        f"{chosen.published_error:.1e}."
    )
    for ax, title, ours, theirs, color in (
        (axes[0], "Exact error", "exact_error", "published_error", "black"),
        (axes[1], "The paper's bound e", "paper_bound", "published_bound", style.VERMILION),
    ):
        panel(ax, title, ("rank", 25, 82), ("operator norm", 1e-13, 1e-5), log="y")
        ax.plot(np.arange(len(sigma)), sigma, **style.GUIDE, label="best possible")
        for rank, value, marker, label in (
            ("rank", ours, "o", "ours"),
            ("published_rank", theirs, "x", "published"),
        ):
            points = np.array([(getattr(row, rank), getattr(row, value)) for row in table.rows])
            ax.plot(*points.T, marker, color=color, markersize=5, label=label)
        ranks = chosen.rank, chosen.published_rank
        values = getattr(chosen, ours), getattr(chosen, theirs)
        ax.plot(ranks, values, "o-", color=style.GREEN, mfc="none", ms=12, label="chosen cell")
        legend(ax)
    return figure


def target(run: TargetRun) -> Picture:
    """The result beside the best possible, and how the error budget was spent."""
    figure, (ranks, budget) = picture(
        f"For a target of {run.target:.0e} the rank is {run.rank}, the best possible is "
        f"{run.best_rank}, and the bound is {run.error_bound / run.target:.0%} of the target.",
        (1.2, 1),
    )
    sigma = run.exact_singular_values
    panel(ranks, "Rank against error", ("rank", 0, 60), ("operator norm", 1e-13, 1e1), log="y")
    ranks.plot(np.arange(len(sigma)), sigma, **style.DOTS, label="best possible")
    ranks.axhline(run.target, **style.GUIDE, label="target")
    ranks.plot(run.rank, run.error_bound, **style.RINGS, ms=11, mew=1.5, label="incremental_pod")
    legend(ranks, 3)
    panel(budget, "Where the budget went", ("fraction of the target", 0, 1.05), ("", -0.6, 1.6))
    budget.set_yticks([0, 1], ["exact\nerror", "bound"])
    budget.barh(0, run.exact_error / run.target, 0.5, color="black")
    left = 0.0
    for part, color, hatch, label in (
        (run.bounds.sv_cuts, style.BLUE, "", "σ cuts"),
        (run.bounds.p_cuts, style.ORANGE, "///", "p cuts"),
        (run.bounds.roundoff, style.PURPLE, "...", "round-off"),
    ):
        budget.barh(1, part / run.target, 0.5, left, color=color, hatch=hatch, label=label)
        left += part / run.target
    budget.axvline(1, **style.GUIDE)
    legend(budget, 3)
    return figure
