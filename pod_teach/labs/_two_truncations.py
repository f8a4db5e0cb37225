"""Lesson 05: each truncation costs exactly what its proposition says."""

from ..experiments.one_update import truncation_costs
from ..plots import sketches
from . import controls
from .frame import Lab, View


def two_truncations() -> Lab:
    """Move both thresholds for one update, and measure the errors from the matrices."""

    def show(tol: float, tol_sv: float) -> View:
        costs = truncation_costs(tol, tol_sv)
        readout = {
            "p, if cut": f"{costs.e_p:.14f}",
            "measured, stage 1": f"{costs.measured_p:.14f}",
            "first σ cut": f"{costs.e_sv:.14f}",
            "measured, stage 2": f"{costs.measured_sv:.14f}",
            "measured, both": f"{costs.measured_total:.6f}",
        }
        return View(sketches.truncations(costs, tol, tol_sv), readout)

    sliders = {
        "tol": controls.log_slider("tol", 0.1, -4, 0, 0.25),
        "tol_sv": controls.log_slider("tol_sv", 0.01, -4, 0, 0.25),
    }
    return Lab("The two truncations", sliders, show)
