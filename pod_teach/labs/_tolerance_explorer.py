"""Lesson 00: the exact error against its bounds, as the tolerances move."""

from typing import Any

from ..experiments import example_coordinates, tolerance_history
from ..fitzhugh_nagumo import EXAMPLES
from ..plots import runs
from . import controls
from .frame import Lab, View


def tolerance_explorer(tol: float = 1e-8, tol_sv: float | None = None, *, every: int = 4) -> Lab:
    """Run Example 1 anew at each position. The sliders start tied unless `tol_sv` is given.

    The exact error is measured at `every` fourth snapshot, which is about one pixel in two.
    With `every=1` the curve looks the same and takes half as long again.
    """
    Y, m = example_coordinates(1), 2 * EXAMPLES[1][0]

    def show(tol: float, tol_sv: float, tied: bool) -> View:
        run = tolerance_history(Y, tol, tol_sv, every=every)
        k, s = run.rank[-1], Y.shape[1]
        readout = {
            "rank": f"{k}",
            "exact error": f"{run.exact_error[-1]:.2e}",
            "sharp + round-off": f"{run.error_bound[-1]:.2e}",
            "paper's bound e": f"{run.paper[-1]:.2e}",
            "corollary's bound": f"{run.corollary[-1]:.2e}",
            "p cuts, σ cuts": f"{run.p_truncated.sum()}, {run.sv_truncated.sum()}",
            "memory saved": f"{1 - k * (m + 1 + s) / (m * s):.1%}",
        }
        return View(runs.history(run, tol_sv), readout)

    first = controls.log_slider("tol", tol, -14, -2, width=370, label=30)
    second = controls.log_slider("tol_sv", tol_sv or tol, -14, -2, width=390, label=50)
    tied = controls.switch("tied", tol_sv is None, width=100)

    def follow(change: Any) -> None:
        if tied.value:
            first.value = second.value = (second if change.owner is second else first).value

    for control in (first, second, tied):  # before the lab's own observer, so that it draws once
        control.observe(follow, "value")
    return Lab("The tolerance explorer", {"tol": first, "tol_sv": second, "tied": tied}, show)
