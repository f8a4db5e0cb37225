"""Lesson 09: Algorithm 1 as printed, with and without a second projection."""

from ..experiments import printed_history
from ..experiments.data import steepening_front
from ..plots import runs
from . import controls
from .frame import Lab, View


def second_projection() -> Lab:
    """Run the printed algorithm on `steepening_front` with tol = tol_sv."""
    U = steepening_front()

    def show(tol: float, project_twice: bool) -> View:
        run = printed_history(U, tol, tol, project_twice=project_twice)
        error, e = run.exact_error[-1], run.paper[-1]
        readout = {
            "worst max |VᵀV − I|": f"{run.defect.max():.1e}",
            "rank": f"{run.rank[-1]}",
            "exact error": f"{error:.2e}",
            "paper's bound e": f"{e:.2e}",
            "at the end": "e holds"
            if error <= e
            else f"e is false: the error is {error / e:.1f} e",
        }
        return View(runs.round_off(run), readout)

    switches = {
        "tol": controls.log_slider("tol = tol_sv", 1e-6, -14, -2),
        "project_twice": controls.switch("project twice", False),
    }
    return Lab("The second projection", switches, show)
