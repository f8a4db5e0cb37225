"""Lesson 04: Q loses a singular value as p goes to 0."""

import numpy as np

from ..experiments.one_update import core
from ..plots import sketches
from . import controls
from .frame import Lab, View


def vanishing_p() -> Lab:
    """Slide p to exactly 0 with Σ = diag(3, 2, 1) and d a multiple of (1, 1, 1)."""

    def show(p: float, d: float) -> View:
        now, *path = (core([3.0, 2.0, 1.0], [d] * 3, q) for q in [p, *np.linspace(0, 1, 41)])
        outside = np.abs([now.V_Q[-1, :-1], now.V_Q[:-1, -1]]).max()
        readout = {
            "smallest singular value": f"{now.s_Q[-1]:.4f}",
            "its ratio to p": f"{now.s_Q[-1] / p:.4f}" if p else "–",
            "largest entry outside the two blocks": f"{outside:.3f}",
        }
        return View(sketches.vanishing_p(now, path), readout)

    sliders = {
        "p": controls.slider("p", 0.6, 0.0, 1.0, 0.02),
        "d": controls.slider("entries of d", 0.8, 0.0, 1.4, 0.1),
    }
    return Lab("The vanishing p", sliders, show)
