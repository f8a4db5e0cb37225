"""Lesson 10: set a target, and compare with the best possible rank."""

import ipywidgets as widgets

from ..experiments import example_coordinates
from ..experiments.targets import target_run
from ..plots import runs
from . import controls
from .frame import Lab, View


def error_budget() -> Lab:
    """Run `incremental_pod` on Example 1."""
    Y = example_coordinates(1)

    def show(target: float, block_size: int) -> View:
        run = target_run(Y, target, block_size)
        readout = {
            "rank": f"{run.rank}",
            "best possible": f"{run.best_rank}",
            "exact error": f"{run.exact_error:.3e}",
            "error_bound": f"{run.error_bound:.3e}",
            "bound / error": f"{run.error_bound / run.exact_error:.3f}",
            "updates": f"{-(-Y.shape[1] // block_size)}",
        }
        return View(runs.target(run), readout)

    sizes = [2**n for n in range(9)]
    sliders = {
        "target": controls.log_slider("target error", 1e-6, -10, -1),
        "block_size": widgets.SelectionSlider(
            options=sizes, value=64, **controls.look("block size")
        ),
    }
    return Lab("The error budget", sliders, show)
