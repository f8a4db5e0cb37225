"""Lesson 01: unweighted modes follow the mesh, weighted ones the function."""

from ..experiments.meshes import mesh_modes
from ..plots import results
from . import controls
from .frame import Lab, View


def graded_mesh() -> Lab:
    """Crowd the nodes to one side and compare both PODs with those on a uniform mesh."""
    uniform = mesh_modes(1.0)

    def show(grading: float, mode: int) -> View:
        graded, j = mesh_modes(grading), mode - 1
        readout = {
            "nodes left of x = 0.25": f"{(graded.x < 0.25).sum()} of {len(graded.x)}",
            "Euclidean σ, uniform → graded": (
                f"{uniform.euclidean_values[j]:.4f} → {graded.euclidean_values[j]:.4f}"
            ),
            "weighted σ, uniform → graded": (
                f"{uniform.weighted_values[j]:.4f} → {graded.weighted_values[j]:.4f}"
            ),
        }
        return View(results.meshes(uniform, graded, mode), readout)

    sliders = {
        "grading": controls.slider("grading g", 3.0, 1.0, 5.0, 0.25),
        "mode": controls.slider("mode", 1, 1, 4),
    }
    return Lab("The graded mesh", sliders, show)
