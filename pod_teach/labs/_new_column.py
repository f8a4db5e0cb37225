"""Lesson 03: a new column leaves the span of the modes."""

import numpy as np

from ..experiments.one_update import column_at
from ..plots import sketches
from . import controls
from .frame import Lab, View


def new_column() -> Lab:
    """Turn and stretch a column that joins data with singular values 2 and 1."""

    def show(elevation: int, direction: int, length: float) -> View:
        core = column_at(elevation, direction, length)
        readout = {
            "‖d‖": f"{np.linalg.norm(core.d):.3f}",
            "p": f"{core.p:.3f}",
            "new singular values": ", ".join(f"{value:.3f}" for value in core.s_Q),
            "their product": f"{core.s_Q.prod():.3f}",
            "sum of their squares": f"{np.sum(core.s_Q**2):.3f}",
        }
        return View(sketches.new_column(core), readout)

    sliders = {
        "elevation": controls.slider("elevation (°)", 50, 0, 90, 5),
        "direction": controls.slider("direction (°)", 35, 0, 180, 5),
        "length": controls.slider("length of c", 2.4, 0.0, 2.5, 0.1),
    }
    return Lab("The new column", sliders, show)
