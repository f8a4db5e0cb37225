"""Lesson 07: two modes mix as the gap between their singular values closes."""

import math
from functools import lru_cache

import numpy as np

from ..experiments.gaps import Mixing, mixing
from ..plots import sketches
from . import controls
from .frame import Lab, View


def closing_gap() -> Lab:
    """Perturb a matrix with singular values 1 and 1 − gap by ε."""
    gaps = np.logspace(-6, -0.25, 116)

    @lru_cache(maxsize=32)
    def sweep(error: float) -> list[Mixing]:
        return [mixing(gap, error) for gap in gaps]

    def show(gap: float, error: float) -> View:
        now = mixing(gap, error)
        readout = {"ε / gap": f"{error / gap:.1e}", "exact error": f"{now.error:.2e}"}
        for name, bound in (("Theorem 3", now.theorem_3), ("Wedin", now.wedin)):
            readout[name] = f"{bound:.2e}" if math.isfinite(bound) else "does not apply"
        return View(sketches.closing_gap(now, gap, gaps, sweep(error)), readout)

    sliders = {
        "gap": controls.log_slider("gap", 1e-2, -6, -0.25, 0.25),
        "error": controls.log_slider("error ε", 1e-3, -6, -2, 0.25),
    }
    return Lab("The closing gap", sliders, show)
